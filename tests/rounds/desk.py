"""The real conversation, database and jobs, called directly: no server, thread or waiting."""

import csv
import html
import itertools
import json
import re
from dataclasses import dataclass
from datetime import timedelta
from typing import NamedTuple

from sqlalchemy import delete, func, select, text

from demo.experts import SimulatedExpert, items_on
from handlers import dispatch, prompts
from handlers.incoming import Incoming
from handlers.installation import Installation
from handlers.messenger import Messenger
from models import Job, OutboxMessage, Study
from reports.formats.answers_csv import answers_csv
from reports.formats.result_json import result_json
from reports.names import with_aliases
from rounds.forms.form import load_form
from rounds.refusal import Refusal
from service import sweep
from service.jobs import dossiers, kinds
from service.jobs.hidden_names import without_mentions
from tests.bot.first_answers import fill
from tests.bot.world import MODERATOR_ID, MONDAY, OPPOSITE, VIEW

FLAT = "Site\nRain\nSlope\nAccess\nCost"
TREE = "Office\nCost\nCommute\nAlternatives:\nDocks\nCentre\nPark"
TREE_VIEW = {"Cost": 3, "Commute": 1, "Docks": 6.5, "Centre": 2.5, "Park": 1}


class Button(NamedTuple):
    text: str
    data: str


@dataclass
class Message:
    id: int
    text: str
    buttons: list[Button]
    silent: bool = False


class Desk:
    def __init__(self, database):
        self.database, self.now = database, MONDAY
        self.installation = Installation("pairpanel_bot", frozenset({MODERATOR_ID}), "UTC")
        self.people, self.uploads = {}, {}
        self.runs_jobs = self.delivers = True
        self._ids, self._message_ids = itertools.count(5_000_000_000), itertools.count(1)
        self.moderator = Actor(self, MODERATOR_ID, "Mod")

    def person(self, name, language="en"):
        return Actor(self, next(self._ids), name, language)

    def study(self, outline=FLAT, *names, opened=True):
        """Create a study, let experts join, open its first round and return them."""
        self.moderator.say(f"/new {outline}")
        self.link = self.moderator.link
        experts = [self.join(name) for name in names]
        if opened:
            self.moderator.say("/open")
        return experts

    def join(self, name, language="en"):
        expert = self.person(name, language)
        expert.follow(self.link)
        return expert

    def split_panel(self, outline=FLAT):
        """Close a first round in which Ann and Bob agree and Cid is against them."""
        experts = self.study(outline, "Ann", "Bob", "Cid")
        for expert, view in zip(experts, (VIEW, VIEW, OPPOSITE), strict=True):
            expert.answer(view)
        self.moderator.close_round()
        return experts

    def query(self, sql, **values):
        with self.database.snapshot() as session:
            return session.execute(text(sql), values).all()

    def count(self, table):
        return self.query(f"SELECT count(*) FROM {table}")[0][0]

    @property
    def state(self):
        """The newest study's state and round."""
        return tuple(self.query("SELECT state, round_number FROM studies ORDER BY id")[-1])

    @property
    def outcome(self):
        return self.query("SELECT outcome FROM tallies ORDER BY study_id, number")[-1][0]

    def dossier(self, *, aliases=False, study_id=None):
        """What a study's exports are made from; by default the newest one's."""
        with self.database.snapshot() as session:
            study = session.get(Study, study_id or session.scalar(select(func.max(Study.id))))
            found = dossiers.gather(session, study)
            return with_aliases(without_mentions(session, study, found)) if aliases else found

    def result(self, *, aliases=False):
        return json.loads(result_json(self.dossier(aliases=aliases)))

    def report(self, *, aliases=False):
        """The report's text. It draws charts, which takes a second."""
        from reports.formats.report import html_report

        body = html_report(self.dossier(aliases=aliases)).split("<body")[1]
        body = re.sub(r"<(svg|style).*?</\1>", "", body, flags=re.DOTALL)
        return " ".join(html.unescape(re.sub("<[^>]*>", " ", body)).split())

    def advance(self, **length):
        self.now += timedelta(**length)
        with self.database.snapshot() as session:
            due = sweep.due_studies(session, self.now)
        for study_id in due:
            self._within(sweep.attend, study_id)
        self.settle()

    def receive(self, incoming):
        self.now += timedelta(seconds=1)
        try:
            toast = self._within(dispatch.handle, incoming)
        except Refusal as refusal:
            toast = self._within(dispatch.explain, incoming, refusal)
        self.settle()
        return toast.text

    def settle(self):
        while job := self._deliver_and_claim():
            self.work(job)

    def work(self, job, meanwhile=lambda: None):
        with self.database.transaction() as session:
            work = kinds.begin(
                session, job, *(self.uploads.get(key, b"") for key in kinds.file_ids(job))
            )
        stages = kinds.perform(str(self.database.url), work)
        meanwhile()
        for stage in stages:
            self._within(kinds.run_stage, job, stage, last=stage is stages[-1])

    def _within(self, work, *arguments, **options):
        with self.database.transaction() as session:
            return work(Messenger(session, self.now, self.installation), *arguments, **options)

    def _deliver_and_claim(self):
        with self.database.transaction() as session:
            if self.delivers:
                sent = delete(OutboxMessage.__table__).returning(OutboxMessage.__table__)
                for row in sorted(session.execute(sent), key=lambda row: row.id):
                    self._deliver(session, row)
            waiting = session.scalars(select(Job).order_by(Job.id)).all()
            for job in waiting if self.runs_jobs else ():
                if job.kind != "pictures":  # slow, and tested by themselves
                    session.expunge(job)
                    return job
                session.delete(job)
        return None

    def _deliver(self, session, row):
        reader = self.people.get(row.chat_id)
        if reader is None or row.kind == "menu":
            return
        if row.attachment is not None:
            reader.files[row.content["name"].rpartition(".")[2]] = row.attachment
            return
        drawn = (
            prompts.draw(session, row.content, self.now) if row.kind == "prompt" else [row.content]
        )
        for content in drawn:
            words = html.unescape(re.sub("<[^>]*>", "", content["text"]))
            buttons = [Button(*key[:2]) for keys in content.get("keyboard", ()) for key in keys]
            number = content.get("message_id") or next(self._message_ids)
            reader.received.append(Message(number, words, buttons, content.get("silent", False)))


class Actor:
    """As in `tests.bot.world`. An edit shows here as one more message with the same id."""

    def __init__(self, desk, chat_id, name, language="en"):
        self.desk, self.id, self.name, self.language = desk, chat_id, name, language
        self.received, self.files = [], {}
        desk.people[chat_id] = self

    @property
    def screen(self):
        return self.received[-1]

    @property
    def text(self):
        return self.screen.text

    @property
    def labels(self):
        return [button.text for button in self.screen.buttons]

    @property
    def heard(self):
        return self._since(0)

    @property
    def link(self):
        return re.findall(r"https://t\.me/\w+\?start=[\w-]+", self.heard)[-1]

    def say(self, words):
        """Send a message, and return the text of all that came back."""
        before = len(self.received)
        self._send("text", text=words)
        return self._since(before)

    def send_file(self, name, content):
        before, key = len(self.received), str(len(self.desk.uploads))
        self.desk.uploads[key] = content
        self._send("document", text=name, file_id=key, file_size=len(content))
        return self._since(before)

    def follow(self, link):
        return self.say(f"/start {link.partition('=')[2]}")

    def button(self, label, message=None):
        buttons = (message or self.screen).buttons
        matches = [b for b in buttons if b.text == label] or [b for b in buttons if label in b.text]
        assert matches, f"no {label!r} among {[b.text for b in buttons]} under {self.text!r}"
        return matches[0]

    def can_tap(self, label):
        return any(label in each for each in self.labels)

    def tap(self, *labels, message=None):
        """Tap each label in turn, and return the last tap's short answer."""
        for label in labels:
            toast = self.press(self.button(label, message).data, message)
        return toast

    def press(self, data, message=None):
        shown = message or (self.screen if self.received else None)
        return self._send("tap", text=data, message_id=shown and shown.id)

    def set(self, option, choice):
        self.say("/settings")
        while not self.can_tap(option):
            self.tap("More")
        self.tap(option)
        self.tap(choice) if choice in self.labels else self.say(choice)

    def close_round(self):
        """Close it whoever is unfinished, and return all that came back."""
        before = len(self.received)
        self.say("/close")
        if "Yes, close it" in self.labels:
            self.tap("Yes")
        return self._since(before)

    def finish(self):
        self.say("/finish")
        self.tap("Yes")

    def remove(self, name):
        self.say("/experts")
        self.tap(name, "Remove", "Yes")

    def answer(self, weights, *, tapping=False, **character):
        """Answer all that is asked, as a simulated expert with these beliefs."""
        expert = SimulatedExpert(weights, **character)
        if "Equal" in self.labels and not tapping:
            expert_id = int(self.button("Equal").data.split(":")[1])
            with self.desk.database.transaction() as session:
                fill(session, load_form(session, expert_id), expert, self.desk.now, leave=1)
            self.press(f"resume:{expert_id}")
        while button := expert.choose(self.screen):
            self.press(button.data)

    def answer_as(self, rows):
        """Tap in rows of an answers table, and skip every other pair."""
        by_pair = {frozenset((row["a"], row["b"])): row for row in rows}
        while "Equal" in self.labels:
            row = by_pair.get(frozenset(names := items_on(self.screen)), {"preferred": "skip"})
            if row["preferred"] in ("equal", "skip"):
                self.tap(row["preferred"].capitalize())
            else:
                _pick, *spot = self.screen.buttons[names.index(row["preferred"])].data.split(":")
                self.press(":".join(["grade", *spot, row["grade"], row["scale"]]))

    def exported_rows(self):
        table = answers_csv(self.desk.dossier()).decode("utf-8-sig")
        return list(csv.DictReader(table.splitlines()))

    def exported_result(self):
        return self.desk.result()

    def _send(self, kind, **details):
        return self.desk.receive(
            Incoming(kind, self.id, self.id, self.name, self.language, **details)
        )

    def _since(self, count):
        return "\n".join(message.text for message in self.received[count:])
