"""The promise of hidden names, tested on two studies that differ only in who gave what.

The same people come in the same order and at the same times, but they play each other's roles,
and each alias goes with its role. So all that a moderator sees must be the very same. At each
moment of a story, `walk` tries every command, button and route, and takes each try back.

Another front end passes its own `look`, a function of the desk that returns what it shows, by name:

    assert_twins_alike(desk, compared, look=lambda desk: all_pages(desk), moments={"paused"})
"""

import inspect
import io
import random
import re
import secrets
import subprocess
import zipfile
from collections import Counter, defaultdict
from contextlib import contextmanager
from datetime import timedelta
from difflib import unified_diff
from typing import NamedTuple
from unittest.mock import patch

from sqlalchemy import event, select, update
from sqlalchemy.orm import Session

from handlers.routes import BUTTONS, COMMANDS, Role
from models import Expert, OutboxMessage, Person, Study
from reports.formats.answers_csv import answers_csv
from reports.formats.result_json import result_json
from tests.bot.world import MONDAY, OPPOSITE, VIEW
from tests.rounds.desk import FLAT, Actor
from tests.rounds.raters import mark_to_tap
from tests.rounds.web_desk import WebDesk

STUDY = 1
NAMES = ("Annabel", "Boris", "Cidalia", "Deirdre", "Evander")
COLLEAGUES_ADDRESS = "colette@example.org"
CASTS = ((0, 1, 2, 3, 4), (2, 4, 3, 0, 1))
"""The role of each person, in either study."""
TYPED = ("2", "Some words")
SLOW_JOBS = {"pictures", "charts", "report", "pdf"}
CHAT_TABLES = {"people", "outbox", "web_chats", "web_messages", "held_texts", "uses", "chores"}
CHAT_TABLES |= {"invitations", "personal_links"}
"""A walk goes on from any try that has changed no others."""
_WRITE = re.compile(r"(?:INSERT INTO|UPDATE|DELETE FROM) (\w+)")


class Part(NamedTuple):
    alias: int
    view: dict
    group: str
    rating: int
    proposals: str
    reason: str


ROLES = (
    Part(640, VIEW, "Staff", 5, "Rain\nSlope | how steep", "It rains all year"),
    Part(215, VIEW, "Staff", 4, "slope | its angle\nAccess\nCost", "As Boris says"),
    Part(873, OPPOSITE, "Users", 1, "Cost", "Money matters most"),
    Part(102, VIEW, "Users", 3, "ACCESS\nRain", "Lorries must turn"),
    Part(458, VIEW, "Staff", 2, "", "It is steep"),
)


class Twin(WebDesk):
    """One of the two. It has a moderator in Telegram, and one on the page who gets mail."""

    def __init__(self, database, cast):
        super().__init__(database)
        self.cast, self.panel, self.attached = cast, [], []
        self.group = Actor(self, -5, "The team's group")

    def begin(self, outline, **settings):
        mod = self.moderator
        mod.say(f"/new {outline}")
        if "\n" not in outline:
            mod.tap("Let experts propose")
        self.link = mod.link
        with self.database.transaction() as session:
            fixed = {"hides_names": True, "quiet_hours": "", "group_chat_id": self.group.id}
            session.execute(update(Study).values(fixed | settings))
        mod.press(f"colleague:{STUDY}")
        self.colleague = self.guest("Colette", mod.link)
        self.colleague.say(f"/mail {COLLEAGUES_ADDRESS}")
        with self.database.transaction() as session:
            session.execute(update(Person).filter_by(id=self.colleague.id).values(mail="on"))

    def seat(self):
        """Two come in Telegram, two by the web link and one by mail."""
        self.panel = [*map(self.join, NAMES[:2]), *map(self.guest, NAMES[2:4])]
        self.invite("evander@example.org")
        self.panel.append(self.guest(NAMES[4], self.mailed_link("evander@example.org")))
        with self.database.transaction() as session:
            for person, role in zip(self.panel, self.cast, strict=True):
                own = update(Expert).filter_by(person_id=person.id)
                session.execute(own.values(alias=ROLES[role].alias))

    def turns(self, start=0, stop=None):
        """Yield people with their roles, each in an hour of their own."""
        for person, role in list(zip(self.panel, self.cast, strict=True))[start:stop]:
            self.next_hour()
            yield person, ROLES[role]

    def playing(self, role):
        self.next_hour()
        return self.panel[self.cast.index(role)]

    def next_hour(self):
        self.now = MONDAY + timedelta(hours=(self.now - MONDAY) // timedelta(hours=1) + 1)

    def _deliver_all(self, session):
        files = select(OutboxMessage).where(OutboxMessage.attachment.is_not(None))
        for row in session.scalars(files.order_by(OutboxMessage.id)):
            self.attached.append(f"{row.content['name']}: {_readable(row.attachment)}")
        super()._deliver_all(session)

    def counts(self):
        chats = (each.received for each in (self.moderator, self.colleague, self.group))
        return [len(each) for each in (*chats, self.mails, self.attached)]

    def seen_since(self, counts):
        *heard, mails, files = counts
        chats = zip((self.moderator, self.colleague, self.group), heard, strict=True)
        messages = [message for chat, count in chats for message in chat.received[count:]]
        return [
            *(f"{message.text} {message.buttons}" for message in messages),
            *(m.body for m in self.mails[mails:] if m.address == COLLEAGUES_ADDRESS),
            *self.attached[files:],
        ]


def give_answers(person, part):
    person.say("/next")
    if person.can_tap(part.group):
        person.tap(part.group)
    for button in person.screen.buttons:
        if button.data.startswith("rate:") and button.data.endswith(f":{part.rating}"):
            person.press(button.data)
    order = sorted(part.view, key=part.view.get)
    marks = {item: order.index(item) + 1 + part.rating % 2 for item in order}
    while label := mark_to_tap(person.text, person.labels, marks):
        person.tap(label)
    person.answer(part.view, noise=0.2, seed=part.alias)
    person.say(part.reason)
    person.tap("Keep as my reason")


def compared(desk, **settings):
    """The plain story: first answers, revisions, a message, a late applicant and the end."""
    desk.begin(FLAT, stakeholder_groups=["Staff", "Users"], self_rated=True, **settings)
    desk.seat()
    yield from _rounds(desk)


def timed(desk):
    yield from compared(desk, minutes=1)


def shared_out(desk):
    desk.begin("\n".join([FLAT, *(f"Idea {number}" for number in range(16))]), pairs_each=10)
    desk.seat()
    desk.moderator.say("/open")
    for person, part in desk.turns():
        give_answers(person, part)
    desk.moderator.close_round()
    yield "closed"


def rated(desk):
    desk.begin(FLAT)
    desk.moderator.say("/plan")
    desk.moderator.tap("Rate instead", "Five named levels")
    desk.seat()
    yield from _rounds(desk)


def proposed(desk):
    desk.begin("Site")
    desk.seat()
    desk.moderator.say("/open")
    for start, stop in ((0, 3), (3, None)):
        for person, part in desk.turns(start, stop):
            person.say("/next")
            person.say(part.proposals) if part.proposals else person.tap("I have none")
        if stop:
            yield "proposing"
    desk.moderator.close_round()
    yield "sorting"


def _rounds(desk):
    mod = desk.moderator
    mod.say("/open")
    for person, part in desk.turns(0, 3):
        give_answers(person, part)
    yield "answering"
    for person, part in desk.turns(3):
        give_answers(person, part)
    mod.close_round()
    if desk.state[0] == "paused":
        mod.press(f"go_on:{STUDY}:1")
    assert desk.state == ("open", 2)
    dissenter = desk.playing(2)
    dissenter.say("Why me?")
    dissenter.tap("Send to the moderators")
    yield "revising"
    for role in range(len(ROLES)):
        person = desk.playing(role)
        person.say("/next")
        while desk.state == ("open", 2) and person.can_tap("Keep mine"):
            person.tap("Keep mine")
    if desk.state[0] == "open":
        mod.close_round()
    yield "paused"
    mod.finish()
    yield "ended"


def assert_twins_alike(desk, story, look, moments=None):
    """Return what was seen, by moment and name, so that a test can check that it is much."""
    first, second = (_play(desk.database, cast, story, look, moments) for cast in CASTS)
    telling = [where for where in first | second if first.get(where) != second.get(where)]
    assert not telling, "\n".join(
        f"{where} shows who is who:\n{_difference(first.get(where), second.get(where))}"
        for where in telling[:3]
    )
    return first


def _difference(one, other):
    lines = unified_diff(
        *(re.split(r"\\+n|\n", str(each)) for each in (one, other)), n=1, lineterm=""
    )
    return "\n".join(line[:200] for line in list(lines)[2:12])


def _play(database, cast, story, look, moments):
    database.empty()
    seen, by_size = {}, defaultdict(lambda: random.Random(2))
    with patch.multiple(
        secrets,
        choice=random.Random(1).choice,
        token_hex=lambda size: by_size[size].randbytes(size).hex(),
    ):
        desk, counts = Twin(database, cast), [0] * 5
        for moment in story(desk):
            seen[moment, "unasked"] = desk.seen_since(counts)
            desk.next_hour()
            if moments is None or moment in moments:
                with _undone_in_the_end(database):
                    seen |= {(moment, name): shown for name, shown in look(desk).items()}
            counts = desk.counts()
    # The invitee gets more or fewer mails by their role, and each uses up personal links.
    return {where: re.sub(r"[0-9a-f]{40}", "SECRET", str(shown)) for where, shown in seen.items()}


def walk(desk, who, *, most=2, jobs=False):
    """Try all that a moderator can do, `most` times for each action; return what came of each."""
    desk.skipped_jobs = set() if jobs else SLOW_JOBS
    seen, tried, state, now = {}, Counter(), desk.state, desk.now

    def attempt(path, act):
        with desk.database.attempt() as statements:
            counts, before, desk.now = desk.counts(), len(who.received), now
            toast = act()
            # A result from only some of the panel shows who they are; the manual says so.
            if state in (("open", 0), ("open", 1)) and _state(desk) != "open":
                return
            replies = who.received[before:]
            seen[path] = [toast, *desk.seen_since(counts)]
            changed = {found[1] for found in map(_WRITE.match, statements) if found}
            if changed & {"experts", "seats", "proposals"}:
                seen[path] += _aftermath(desk)
            if changed - CHAT_TABLES:
                return
            if _is_asked_to_type(desk, who) and not path.endswith(TYPED):
                for text in TYPED:
                    attempt(f"{path} > {text}", lambda text=text: who.say(text))
            for message in replies:
                for button in message.buttons:
                    press(path, button.data, message)

    def press(path, data, message=None):
        action = data.partition(":")[0]
        is_unlimited = action == "option" and most > 1  # each is another setting
        if not tried[data, "data"] and (is_unlimited or tried[action] < most):
            tried.update([(data, "data"), action])
            attempt(f"{path} > {data}", lambda: who.press(data, message))

    for command in COMMANDS:
        attempt(f"/{command}", lambda command=command: who.say(f"/{command}"))
    for data in _never_offered(desk):
        press("old keyboard", data)
    desk.skipped_jobs = {"pictures"}
    return seen


def _never_offered(desk):
    """A keyboard may be old or forged, so every route is tried, on two people if it takes one."""
    ((question,),) = desk.query("SELECT min(id) FROM questions")
    for name, route in BUTTONS.items():
        if route.role in (Role.MODERATOR, Role.OWNER):
            _visit, _study, *others = inspect.signature(route.action).parameters
            for expert in (1, 3) if "expert_id" in others else (0,):
                known = {"expert_id": expert, "question_id": question, "hundredths": 200}
                numbers = [STUDY, *(known.get(other, 0) for other in others)]
                yield ":".join(map(str, [name, *numbers]))


def _aftermath(desk):
    """What a change to somebody has done to the views of the answers."""
    if _state(desk) is None:
        return []
    counts = desk.counts()
    desk.moderator.press(f"status:{STUDY}")
    found = desk.dossier(study_id=STUDY)
    if _state(desk) == "open" or not found.rounds:
        return desk.seen_since(counts)
    return [*desk.seen_since(counts), result_json(found), answers_csv(found)]


def _state(desk):
    return next(
        (state for (state,) in desk.query(f"SELECT state FROM studies WHERE id = {STUDY}")), None
    )


def _is_asked_to_type(desk, who):
    return desk.query("SELECT id FROM people WHERE id = :id AND dialogue IS NOT NULL", id=who.id)


@contextmanager
def _undone_in_the_end(database):
    """Run all sessions within one transaction, in which `database.attempt()` is a savepoint."""
    with database.engine.connect() as connection, connection.begin() as outer:
        statements = []
        event.listen(connection, "before_cursor_execute", lambda *call: statements.append(call[2]))

        @contextmanager
        def session():
            mode = {"join_transaction_mode": "create_savepoint", "expire_on_commit": False}
            with Session(connection, **mode) as opened, opened.begin():
                yield opened

        @contextmanager
        def attempt():
            statements.clear()
            savepoint = connection.begin_nested()
            yield statements
            savepoint.rollback()

        with patch.multiple(
            database, create=True, transaction=session, snapshot=session, attempt=attempt
        ):
            yield
        outer.rollback()


def _readable(content):
    """Return a file without the time at which it was made."""
    if content.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            parts = (name for name in archive.namelist() if not name.startswith("docProps"))
            return [(name, _readable(archive.read(name))) for name in parts]
    if content.startswith(b"%PDF"):
        return subprocess.check_output(["pdftotext", "-", "-"], input=content).decode()
    return content.decode(errors="backslashreplace")
