"""How long a moderator's actions hold the database, and so every tap, at the stated limits.

python -m benchmarks.bot_actions; with TEST_POSTGRES_URL set, on PostgreSQL.
"""

import tempfile
import time
from collections import defaultdict
from contextlib import closing
from itertools import pairwise

import numpy as np
from sqlalchemy import select

from benchmarks.markdown import print_table
from engine.panel import MAX_EXPERTS
from migrations import upgrade
from models import Answer, Expert, Person, Study
from models.appending import append
from models.database import Database
from tests.bot.databases import temporary_database
from tests.rounds.desk import Desk

SHOWN = 8
BIDDERS = "\n".join(f"Bidder {number}" for number in range(4))
CRITERIA = "\n".join(
    f"Area {area}" + "".join(f"\n- Aim {area}.{aim}" for aim in range(10)) for area in range(9)
)
TENDER = f"Tender\n{CRITERIA}\nAlternatives:\n{BIDDERS}"
PROJECTS = "Plan\n" + "\n".join(f"Project {number}" for number in range(199))
STUDIES = {
    "1,000 experts, 200 items": (MAX_EXPERTS, PROJECTS),
    "100 experts, 100 questions": (100, TENDER),
    "1,000 experts, 100 questions": (MAX_EXPERTS, TENDER),
}


class TimedDesk(Desk):
    """Notes the longest transaction of each action, those of its jobs and of the sweep too."""

    def __init__(self, database):
        super().__init__(database)
        self.longest, self.action = defaultdict(float), ""

    def _within(self, work, *arguments, **options):
        begun = time.perf_counter()
        try:
            return super()._within(work, *arguments, **options)
        finally:
            took = time.perf_counter() - begun
            self.longest[self.action] = max(self.longest[self.action], took)


def seat_panel(desk, size):
    with desk.database.transaction() as session:
        study = session.get(Study, 1)
        for number in range(size):
            person = Person(id=10**9 + number, name=f"Person {number}", telegram_language="en")
            session.add(Expert(study=study, person=person, name=person.name))


def answer(desk):
    """Have everybody answer a chain of each question, of 30 pairs at most."""
    rng = np.random.default_rng(1)
    with desk.database.transaction() as session:
        experts = session.scalars(select(Expert.id).filter_by(is_trial=False)).all()
        for question in session.get(Study, 1).questions:
            shared = {"question_id": question.id, "round": 1, "version": 1, "given_at": desk.now}
            chains = ((key, rng.permutation(question.positions)[:31].tolist()) for key in experts)
            rows = (
                {"expert_id": key, "a": min(pair), "b": max(pair), "ratio": rng.uniform(1, 9)}
                | {"flipped": rng.random() < 0.5, "scale": 9, "grade": None, **shared}
                for key, chain in chains
                for pair in pairwise(chain)
            )
            append(session, Answer, rows)


def play(desk, size, outline):
    mod = desk.moderator

    def do(name, action=None):
        desk.action = name
        action() if action else mod.say(name)
        desk.advance(seconds=2)

    def add_item():
        with desk.database.snapshot() as session:
            last = session.get(Study, 1).lists[-1].id
        mod.press(f"add_to:1:{last}")
        mod.say("Latecomer")

    def drop_item():
        mod.say("/edit")
        while not mod.can_tap("Latecomer"):
            mod.tap("More ›")
        mod.tap("Latecomer", "Drop", "Yes")

    desk.study(outline, opened=False)
    seat_panel(desk, size)
    do("/open")
    answer(desk)
    for command in ("/status", "/experts", "/remind", "/deadline 3d", "/plan", "/settings"):
        do(command)
    do("add an item", add_item)
    do("drop an item", drop_item)
    do("change a setting", lambda: mod.set("Quorum", "Off"))
    mod.set("Round limit", "1")
    do("/message", lambda: (mod.say("/message Hello"), mod.tap("Yes")))
    do("/close", mod.close_round)
    do("remove an expert", lambda: mod.press("remove_yes:1:1"))
    do("set a competence", lambda: mod.press("competence:1:2:0:200"))
    do("/status after a result", lambda: mod.say("/status"))
    do("/results")
    do("reopen to everyone", lambda: mod.press(f"reopen:1:{desk.state[1]}"))
    do("/copy")
    do("bring the panel along", lambda: mod.press("bring_along:2:1"))
    do("/delete", lambda: mod.press("delete_yes:1"))


def main():
    for name, study in STUDIES.items():
        with (
            tempfile.TemporaryDirectory() as folder,
            temporary_database(folder) as url,
            closing(Database(url)) as database,
        ):
            upgrade(database)
            desk = TimedDesk(database)
            play(desk, *study)
        slowest = sorted(desk.longest.items(), key=lambda pair: -pair[1])[:SHOWN]
        rows = ((action, f"{seconds:.2f}") for action, seconds in slowest)
        print_table(name, ["action", "longest transaction, s"], rows)


if __name__ == "__main__":
    main()
