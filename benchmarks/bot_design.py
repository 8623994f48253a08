"""What proposals and changes of design cost the database's thread, at the stated limits.

python -m benchmarks.bot_design; with TEST_POSTGRES_URL set, on PostgreSQL.
"""

import random
import string
import tempfile
import time
from contextlib import closing

from sqlalchemy import select

from benchmarks.bot_actions import CRITERIA, answer, seat_panel
from benchmarks.markdown import print_table
from migrations import upgrade
from models import Expert, Proposal, Study
from models.appending import append
from models.database import Database
from rounds.design.proposals import MOST_EACH
from rounds.typed.proposals import key_of
from tests.bot.databases import temporary_database
from tests.rounds.desk import Desk

BIDDERS = [f"Bidder {number}" for number in range(4)]
PROJECTS = [f"Project {number}" for number in range(200)]


class Stopwatch(Desk):
    """Notes the processor time of each action's longest transaction."""

    def __init__(self, database):
        super().__init__(database)
        self.longest, self._action = {}, None

    def do(self, name, action, *arguments):
        self._action = name
        action(*arguments)
        self._action = None

    def _within(self, work, *arguments, **options):
        begun = time.thread_time()
        try:
            return super()._within(work, *arguments, **options)
        finally:
            if name := self._action:
                self.longest[name] = max(self.longest.get(name, 0), time.thread_time() - begun)


def among_proposals(desk):
    mod, rng = desk.moderator, random.Random(1)
    mod.say("/new Town")
    mod.tap("Let experts propose")
    desk.link = mod.link
    ann = desk.join("Ann")
    seat_panel(desk)
    mod.tap("Open the proposals")

    def phrase():
        return " ".join("".join(rng.choices(string.ascii_lowercase, k=7)) for _word in range(3))

    with desk.database.transaction() as session:
        texts = [
            (key, phrase()) for key in session.scalars(select(Expert.id)).all()[1:] * MOST_EACH
        ]
        same = {"description": "", "goal": "", "wording": None, "dropped": False}
        rows = (
            same | {"expert_id": key, "text": text, "key": key_of(text), "idea": number}
            for number, (key, text) in enumerate(texts, 1)
        )
        append(session, Proposal, rows)
    desk.do("a new proposal", ann.say, phrase())
    desk.do("29 more at once", ann.say, "\n".join(phrase() for _line in range(MOST_EACH - 1)))
    desk.do("/close", mod.close_round)
    desk.do("/status", mod.say, "/status")
    desk.do("open an idea", mod.tap, "1. ")
    desk.do("find its duplicates", mod.tap, "Merge")
    desk.do("merge", mod.press, mod.screen.buttons[0].data)
    desk.do("reword", lambda: (mod.tap("Reword"), mod.say("Library")))
    desk.do("split", mod.tap, "Split")
    desk.do("drop", mod.tap, "1. ", "Drop")
    desk.do("use the list", mod.tap, "Use this list")
    desk.do("ask for more", mod.tap, "Ask for more")


def in_a_hierarchy(desk):
    mod = desk.moderator
    _begin(desk, f"Tender\n{CRITERIA}\nAlternatives:\n" + "\n".join(BIDDERS))
    with desk.database.snapshot() as session:
        top, *_others, last = (row.id for row in session.get(Study, 1).lists)
    desk.do("add an alternative", lambda: (mod.press(f"add_to:1:{last}"), mod.say("Latecomer")))
    desk.do("fix a weight", lambda: (mod.press(f"share:1:{top}"), mod.say("Area 0 = 20%")))
    desk.do("free it", mod.press, f"unshare:1:{top}")
    desk.do("rename", lambda: (mod.say("/edit"), mod.tap("Area 1", "Rename"), mod.say("Zone")))
    headings = [f"Aim {area}.{aim} (lower)" for area in range(8) for aim in range(10)]
    rows = [["item", *headings], *([name, *["5"] * 80] for name in (*BIDDERS, "Latecomer"))]
    desk.do("measure 80 criteria", _send_sheet, mod, rows)


def in_a_long_list(desk):
    _begin(desk, "Plan\n" + "\n".join(PROJECTS))
    rows = [["item", "description", "cost"], *([name, "New words", "5"] for name in PROJECTS)]
    desk.do("describe and cost 200 items", _send_sheet, desk.moderator, rows)


def _begin(desk, outline):
    desk.study(outline, opened=False)
    seat_panel(desk)
    desk.moderator.say("/open")
    answer(desk)


def _send_sheet(mod, rows):
    mod.send_file("items.csv", "\n".join(map(",".join, rows)).encode())
    mod.tap("Use it")


def main():
    for title, play in (
        ("30,000 different proposals", among_proposals),
        ("100 questions", in_a_hierarchy),
        ("200 items", in_a_long_list),
    ):
        with (
            tempfile.TemporaryDirectory() as folder,
            temporary_database(folder) as url,
            closing(Database(url)) as database,
        ):
            upgrade(database)
            desk = Stopwatch(database)
            play(desk)
        rows = ((action, f"{seconds:.2f}") for action, seconds in desk.longest.items())
        print_table(f"1,000 experts, {title}", ["action", "processor time, s"], rows)


if __name__ == "__main__":
    main()
