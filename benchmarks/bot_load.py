"""1,000 simulated experts in 20 studies: python -m benchmarks.bot_load [RUN ...]

Taps arrive at random at a set rate, whether or not the bot keeps up, and each is timed from when it
was due until its next screen is shown. The runs are sqlite, postgres, webhook and echo.
The middle two need TEST_POSTGRES_URL. Linux only.
"""

import asyncio
import gc
import itertools
import os
import random
import statistics
import sys
import tempfile
import time
from collections import defaultdict, deque
from datetime import UTC, datetime
from pathlib import Path

from sqlalchemy import insert, select

from benchmarks.markdown import REPEATS, print_table, spread
from benchmarks.rig import live_world
from demo.botapi import BotApiServer
from demo.experts import SimulatedExpert
from engine.panel import Judgement
from models import Answer, Expert, InboxUpdate, Question, Study
from rounds.forms.form import answer_columns
from tests.bot.databases import POSTGRES
from tests.bot.disrupted_study import ANSWERS, look
from tests.bot.process import BotProcess, free_port
from tests.bot.world import ROOT, until

STUDIES, EXPERTS_EACH, ITEMS = 20, 50, 12
LARGE_EXPERTS, LARGE_ITEMS, LATE_RATE = 400, 8, 10
RATE, SECONDS = 100, 15
RATES, STEP_SECONDS = (50, 75, 100, 150, 200, 250, 300, 400), 8
LIMIT_MS = 250

ROWS = defaultdict(list)
"""By label and rate, the figures of each repeat."""


def stolen_seconds():
    """How long the host has kept this virtual machine's cores waiting."""
    return int(Path("/proc/stat").read_text().split()[8]) / os.sysconf("SC_CLK_TCK")


class Crowd:
    def __init__(self, users, pid):
        self.rng, self.pid, self.answers = random.Random(0), pid, 0
        weights = {f"Item {number}": 1.4**number for number in range(ITEMS)}
        self.idle = deque((user, SimulatedExpert(weights, 0.3, seed=user.id)) for user in users)
        self.rng.shuffle(self.idle)

    async def offer(self, label, rate, seconds, done=lambda: True):
        """Tap for `seconds` and until `done`; print a row, and say whether the rate was held."""
        delays, cpu, stolen = [], self._cpu_seconds(), stolen_seconds()
        gc.freeze()  # the pauses of this process are not the bot's
        start = due = time.monotonic()
        async with asyncio.timeout(seconds + 600), asyncio.TaskGroup() as taps:
            while self.idle and (due < start + seconds or not done()):
                due += self.rng.expovariate(rate)
                await asyncio.sleep(due - time.monotonic())
                if self.idle:
                    taps.create_task(self._tap(*self.idle.popleft(), due, delays))
        percentiles = statistics.quantiles(delays, n=100)
        cost = 1000 * (self._cpu_seconds() - cpu) / len(delays)
        stolen = (stolen_seconds() - stolen) / os.cpu_count() / (time.monotonic() - start)
        ROWS[label, rate].append((percentiles[49], percentiles[98], max(delays), cost))
        print(
            f"| {label} | {rate} | {len(delays)} | {percentiles[49]:.0f} | {percentiles[98]:.0f} "
            f"| {max(delays):.0f} | {cost:.1f} | {self._megabytes():.0f} | {stolen:.0%} |",
            flush=True,
        )
        return percentiles[98] < LIMIT_MS

    async def climb(self, name, rates):
        for rate in rates:
            if not await self.offer(name, rate, STEP_SECONDS):
                break

    async def press(self, user, button):
        """Return once the next screen is shown."""
        seen = look(user)
        user.press(user.last, button)
        while look(user) == seen:
            await user.changed(user.revision)

    async def _tap(self, user, expert, due, delays):
        button = expert.choose(user.last)
        self.answers += button.data.partition(":")[0] in ANSWERS
        await self.press(user, button)
        delays.append(1000 * (time.monotonic() - due))
        self.idle.append((user, expert))

    def _status(self):
        return Path(f"/proc/{self.pid}/stat").read_text().rpartition(")")[2].split()

    def _cpu_seconds(self):
        return sum(map(int, self._status()[11:13])) / os.sysconf("SC_CLK_TCK")

    def _megabytes(self):
        return int(self._status()[21]) * os.sysconf("SC_PAGE_SIZE") / 2**20


async def gather_panel(world, title, items, size):
    await world.study("\n".join([title, *(f"Item {n}" for n in range(items))]), opened=False)
    users = [world.person(f"Simulated {number}").user for number in range(size)]
    for user in users:
        user.open_link(world.link)
    await until(world.is_idle, 0.05)
    await world.moderator.say("/open")
    return users


def fill_in(session, question, expert_ids, rng):
    """Store complete answers, with enough noise that many experts must revise."""
    shared = {"question_id": question.id, "round": 1, "version": 1, "given_at": datetime.now(UTC)}
    rows = [
        shared
        | {"expert_id": expert_id}
        | answer_columns(
            pair, Judgement.graded(*pair[:: rng.choice((1, 1, 1, -1))], rng.randint(2, 9))
        )
        for expert_id in expert_ids
        for pair in itertools.combinations(range(len(question.items)), 2)
    ]
    session.connection().execute(insert(Answer), rows)
    return len(rows)


def add_history(world, rng):
    """Multiply the stored answers and finished updates by ten, in studies that have ended."""
    answers, updates, now = 9 * world.count("answers"), 9 * world.count("inbox"), datetime.now(UTC)
    while answers > 0:
        with world.database.transaction() as session:
            question = Question(position=0, title="Old", items=list("ABCDEFGHIJKL"))
            study = Study(
                title="Old",
                state="agreed",
                created_at=now,
                time_zone="UTC",
                all_questions=[question],
            )
            experts = [Expert(study=study, name="Old", state="left") for _ in range(EXPERTS_EACH)]
            session.add_all(experts)
            session.flush()
            answers -= fill_in(session, question, [expert.id for expert in experts], rng)
    done = {"state": "done", "received_at": now, "due_at": now}
    with world.database.transaction() as session:
        rows = [done | {"fingerprint": rng.randbytes(16).hex()} for _ in range(updates)]
        session.connection().execute(insert(InboxUpdate), rows)


async def tap_late(users, rng):
    """These taps want the very study that is being closed."""
    for user in users:
        await asyncio.sleep(rng.expovariate(LATE_RATE))
        user.press(user.last, user.last.buttons[0])


async def close_large_round(world, name, crowd, panel):
    mod = world.moderator
    mod.user.press_data(mod.screen, f"close_yes:{STUDIES + 1}:1")
    late = asyncio.create_task(tap_late(panel, random.Random(1)))
    await crowd.offer(f"{name}, large round analysed", RATE, 0, lambda: "result of" in mod.text)
    late.cancel()
    ((last,),) = world.query("SELECT max(person_id) FROM experts WHERE awaited")
    last_asked = next(user for user in panel if user.id == last)
    seen = len(last_asked.received)
    await crowd.offer(f"{name}, its prompts sent", RATE, 0, lambda: len(last_asked.received) > seen)


async def measure_bot(name, postgres, **settings):
    async with live_world(postgres, **settings) as world:
        world.server.calls = deque(maxlen=0)
        users = []
        for number in range(STUDIES):
            users += await gather_panel(world, f"Study {number}", ITEMS, EXPERTS_EACH)
        large_panel = await gather_panel(world, "Large", LARGE_ITEMS, LARGE_EXPERTS)
        crowd = Crowd(users, world.bot.process.pid)
        with world.database.transaction() as session:
            large = session.scalars(select(Question).filter_by(title="Large")).one()
            ids = session.scalars(select(Expert.id).filter_by(study_id=large.study_id)).all()
            fill_in(session, large, ids, crowd.rng)

        await crowd.offer(name, RATE, SECONDS)
        await close_large_round(world, name, crowd, large_panel)
        await asyncio.to_thread(add_history, world, crowd.rng)
        await crowd.offer(f"{name}, ten times the history", RATE, SECONDS)
        await crowd.climb(f"{name}, faster", [rate for rate in RATES if rate > RATE])

        await world.settle()
        tapped = "SELECT count(*) FROM answers WHERE question_id <= :last"
        assert world.query(tapped, last=STUDIES) == [(crowd.answers,)], "an answer was lost"


async def measure_echo():
    with tempfile.TemporaryDirectory() as folder:
        async with BotApiServer() as server:
            server.calls = deque(maxlen=0)
            settings = {"bot_token": server.token, "telegram_api_url": server.url}
            async with BotProcess(folder, settings, [ROOT / "benchmarks" / "echo.py"]) as echo:
                users = [server.user(n + 1, "Simulated") for n in range(STUDIES * EXPERTS_EACH)]
                for user in users:
                    user.send("/start")
                    await user.changed(0)
                await Crowd(users, echo.process.pid).climb("bare echo", RATES)


def print_heading():
    times = ["median ms", "99% ms", "slowest ms", "CPU ms a tap"]
    header = ["run", "taps a second", "taps", *times, "MB", "stolen"]
    print_table("From a tap to the next screen", header, [])


def print_medians():
    rows = (
        (label, rate, len(runs), *map(spread, zip(*runs, strict=True), (0, 0, 0, 1)))
        for (label, rate), runs in ROWS.items()
    )
    header = [
        "run",
        "taps a second",
        "repeats",
        "median ms",
        "99% ms",
        "slowest ms",
        "CPU ms a tap",
    ]
    print_table("Medians, with the least and the greatest", header, rows)


async def main(wanted):
    print_heading()
    if {"postgres", "webhook"} & set(wanted) and not POSTGRES:
        print("PostgreSQL is left out, as TEST_POSTGRES_URL is not set.", file=sys.stderr)
    for _repeat in range(REPEATS):
        if "sqlite" in wanted:
            await measure_bot("SQLite", None)
        if "postgres" in wanted and POSTGRES:
            await measure_bot("PostgreSQL", POSTGRES)
        if "webhook" in wanted and POSTGRES:
            hook = f"http://127.0.0.1:{free_port()}/hook"
            await measure_bot("PostgreSQL by webhook", POSTGRES, webhook_url=hook)
        if "echo" in wanted:
            await measure_echo()
    print_medians()


if __name__ == "__main__":
    asyncio.run(main(sys.argv[1:] or ["sqlite", "postgres", "webhook", "echo"]))
