"""Taps in one tender with 1,000 experts, with and without a limit on time.

    python -m benchmarks.bot_minutes

Taps are timed as in `bot_load`. A tenth of the panel does the tapping, so that each of them goes
through many runs, and the others have 50 answers each stored.
"""

import asyncio
import itertools
from collections import deque
from datetime import UTC, datetime

from sqlalchemy import insert, select

from benchmarks.bot_load import RATE, SECONDS, Crowd, print_heading
from benchmarks.engine_minutes import ANSWERS, BIDDERS, CRITERIA
from benchmarks.rig import live_world
from engine.panel import Judgement
from models import Answer, Expert, Question, Study
from rounds.forms.form import answer_columns
from tests.bot.world import until

EXPERTS, TAPPING = 1000, 100
SETTLING = 6
"""Seconds for the bot to finish starting, and for the stored answers to reach the disk."""
ALTERNATIVES = [f"Item {number}" for number in range(len(BIDDERS))]  # which the crowd has views on


def store_others(session, rng):
    study = session.scalars(select(Study)).one()
    others = [Expert(study=study, name="Stored") for _ in range(EXPERTS - TAPPING)]
    session.add_all(others)
    session.flush()
    cells = [
        (question.id, pair)
        for question in session.scalars(select(Question))
        for pair in itertools.combinations(question.positions, 2)
    ]
    shared = {"round": 1, "version": 1, "given_at": datetime.now(UTC)}
    rows = [
        shared
        | {"expert_id": expert.id, "question_id": question}
        | answer_columns(pair, Judgement.graded(*pair[::-1], rng.randint(2, 5)))
        for expert in others
        for question, pair in rng.sample(cells, ANSWERS)
    ]
    session.connection().execute(insert(Answer), rows)


async def measure(minutes):
    async with live_world(None) as world:
        world.server.calls = deque(maxlen=0)
        outline = ["Tender", *CRITERIA, "Alternatives:", *ALTERNATIVES]
        await world.study("\n".join(outline), opened=False)
        await world.moderator.say(f"/minutes {minutes}")
        users = [world.person(f"Simulated {number}").user for number in range(TAPPING)]
        for user in users:
            user.open_link(world.link)
        await until(world.is_idle, 0.05)
        await world.moderator.say("/open")
        crowd = Crowd(users, world.bot.process.pid)
        with world.database.transaction() as session:
            store_others(session, crowd.rng)
        await asyncio.sleep(SETTLING)
        await crowd.offer(f"SQLite, /minutes {minutes}", RATE, SECONDS)


async def main():
    print_heading()
    for minutes in ("off", "10"):
        await measure(minutes)


if __name__ == "__main__":
    asyncio.run(main())
