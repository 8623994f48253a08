"""The real bot on the local Bot API server, with a real database, and people to talk to it."""

import asyncio
import csv
import io
import itertools
import json
import re
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import AsyncExitStack, closing
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest
from sqlalchemy import text

from demo.experts import SimulatedExpert, items_on
from models.database import Database
from rounds.forms.form import load_form
from service.running import running
from settings import Settings
from tests.bot.first_answers import fill

ROOT = Path(__file__).parents[2]
CASES = ROOT / "tests" / "cases"
MODERATOR_ID = 1
PATIENCE = 60  # seconds; only a test that is failing waits this long
MONDAY = datetime(2027, 3, 1, 10, tzinfo=UTC)
VIEW = {"Rain": 6.5, "Slope": 2.5, "Access": 1, "Cost": 1}
OPPOSITE = {item: 1 / weight for item, weight in VIEW.items()}

_BACKLOG = (
    "SELECT (SELECT count(*) FROM inbox WHERE state = 'waiting')"
    " + (SELECT count(*) FROM outbox) + (SELECT count(*) FROM chores)"
)


class Clock:
    """Runs like a real one, so that retries come due, but from a set day, and can jump."""

    def __init__(self):
        self.set(MONDAY)

    def set(self, moment):
        self._offset = moment.timestamp() - time.monotonic()

    def timestamp(self):
        return time.monotonic() + self._offset

    def __call__(self):
        return datetime.fromtimestamp(self.timestamp(), UTC)


async def until(condition, pause=0.003):
    async with asyncio.timeout(PATIENCE):
        while not condition():
            await asyncio.sleep(pause)
            pause += 0.001 * (pause < 0.03)  # asking often would slow a long job down


class World:
    def __init__(self, server, clock, database_url):
        self.server, self.clock, self.database_url = server, clock, database_url
        self.database = Database(database_url)
        self.service = None
        self.expects_errors = False
        self._stack = AsyncExitStack()
        self._ids = itertools.count(5_000_000_000)  # past 32 bits, as real ones are
        self.moderator = Actor(self, server.user(MODERATOR_ID, "Mod"))

    @property
    def settings(self):
        return {
            "bot_token": self.server.token,
            "telegram_api_url": self.server.url,
            "database_url": self.database_url,
            "moderator_ids": str(MODERATOR_ID),
            "send_rate": "0",
        }

    async def start(self, **changes):
        settings = Settings(_env_file=None, **self.settings | changes)
        bot = running(settings, self.clock, lambda: ThreadPoolExecutor(2))
        self.service = await self._stack.enter_async_context(bot)

    async def stop(self):
        await self._stack.aclose()

    async def restart(self, **changes):
        await self.stop()
        await self.start(**changes)
        await self.settle()

    async def close(self):
        await self.stop()
        self.database.close()

    def person(self, name, language="en"):
        return Actor(self, self.server.user(next(self._ids), name, language))

    def query(self, sql, **values):
        with self.database.snapshot() as session:
            return session.execute(text(sql), values).all()

    def count(self, table):
        return self.query(f"SELECT count(*) FROM {table}")[0][0]

    def is_idle(self):
        if self.server.unconfirmed:
            return False
        with closing(self.database.engine.raw_connection()) as connection:  # asked very often
            cursor = connection.cursor()
            cursor.execute(_BACKLOG)
            return cursor.fetchall() == [(0,)]

    async def settle(self):
        """Wait until every update has been handled and everything that it caused has been sent."""
        await until(self.is_idle)

    async def advance(self, to=None, **length):
        self.clock.set(to or self.clock() + timedelta(**length))
        await self.service.sweep()
        await self.settle()

    async def study(self, outline="Site\nRain\nSlope\nAccess", *names, opened=True):
        """Create a study, let experts join, open its first round and return them."""
        await self.moderator.say(f"/new {outline}")
        self.link = self.moderator.link
        experts = [await self.join(name) for name in names]
        if opened:
            await self.moderator.say("/open")
        return experts

    async def join(self, name, language="en"):
        expert = self.person(name, language)
        await expert.follow(self.link)
        return expert


class Actor:
    """A person who waits for the bot after each thing that they do."""

    def __init__(self, world, user):
        self.world, self.user = world, user

    @property
    def screen(self):
        return self.user.last

    @property
    def text(self):
        return self.screen.text

    @property
    def labels(self):
        return [button.text for button in self.screen.buttons]

    @property
    def heard(self):
        return "\n".join(message.text for message in self.user.received)

    @property
    def link(self):
        return re.findall(r"https://t\.me/\w+\?start=[\w-]+", self.heard)[-1]

    async def say(self, words):
        """Send a message, and return the text of all that came back."""
        return await self.do(self.user.send, words)

    async def follow(self, link):
        return await self.do(self.user.open_link, link)

    async def do(self, act, *arguments):
        before = len(self.user.received)
        act(*arguments)
        await self.world.settle()
        return "\n".join(message.text for message in self.user.received[before:])

    def button(self, label, message=None):
        buttons = (message or self.screen).buttons
        matches = [b for b in buttons if b.text == label] or [b for b in buttons if label in b.text]
        assert matches, f"no {label!r} among {[b.text for b in buttons]} under {self.text!r}"
        return matches[0]

    def message_with(self, label):
        return next(m for m in self.user.received[::-1] if any(label in b.text for b in m.buttons))

    async def tap(self, *labels, message=None):
        """Tap each label in turn, and return the last tap's short answer."""
        for label in labels:
            toast = await self.press(self.button(label, message).data, message)
        return toast

    async def press(self, data, message=None, **options):
        tap = self.user.press_data(message or self.screen, data, **options)
        await until(lambda: tap.answered)
        await self.world.settle()
        return tap.text or ""

    async def close_round(self):
        """Close it whoever is unfinished, and return all that came back."""
        before = len(self.user.received)
        await self.say("/close")
        if "Yes, close it" in self.labels:
            await self.tap("Yes")
        return "\n".join(message.text for message in self.user.received[before:])

    async def set(self, option, choice):
        await self.say("/settings")
        await self.tap(option)
        await (self.tap(choice) if choice in self.labels else self.say(choice))

    async def answer(self, weights, *, tapping=False, **character):
        """Answer all that is asked, as a simulated expert with these beliefs.

        Unless `tapping`, first answers but the last go past the chat, which is many times quicker.
        """
        expert = SimulatedExpert(weights, **character)
        if "Equal" in self.labels and not tapping:
            expert_id = int(self.button("Equal").data.split(":")[1])
            with self.world.database.transaction() as session:
                fill(session, load_form(session, expert_id), expert, self.world.clock(), leave=1)
            await self.press(f"resume:{expert_id}")
        while button := expert.choose(self.screen):
            await self.press(button.data)

    async def answer_as(self, rows):
        """Tap in rows of an answers table, and skip every other pair."""
        by_pair = {frozenset((row["a"], row["b"])): row for row in rows}
        while "Equal" in self.labels:
            row = by_pair.get(frozenset(names := items_on(self.screen)), {"preferred": "skip"})
            if row["preferred"] in ("equal", "skip"):
                await self.tap(row["preferred"].capitalize())
                continue
            await self.press(self.screen.buttons[names.index(row["preferred"])].data)
            scale = int(row["scale"])
            if f"Scale: {scale} grades" not in self.labels:
                await self.tap("Scale", f"{scale} grades")
            await self.press(self.screen.buttons[int(row["grade"]) - 2].data)

    def files(self):
        """Return the newest document of each kind, by its ending."""
        documents = (m.document for m in self.user.received if m.document)
        return {name.rpartition(".")[2]: content for name, content in documents}

    async def exported_rows(self):
        await self.say("/export")
        return list(csv.DictReader(io.StringIO(self.files()["csv"].decode("utf-8-sig"))))

    async def exported_result(self):
        await self.say("/export")
        return json.loads(self.files()["json"])


def rows_by_expert(path):
    experts = {}
    for row in csv.DictReader(path.read_text(encoding="utf-8").splitlines()):
        experts.setdefault(row["expert"], []).append(row)
    return experts


def shared_data(name):
    path = ROOT.parent / "shared" / "data" / name
    if not path.exists():
        pytest.skip(f"the public data set {name} is not beside this checkout")
    return path


async def split_panel(world, outline="Site\nRain\nSlope\nAccess\nCost"):
    """Close a first round in which Ann and Bob agree and Cid is against them."""
    ann, bob, cid = await world.study(outline, "Ann", "Bob", "Cid")
    await ann.answer(VIEW)
    await bob.answer(VIEW)
    await cid.answer(OPPOSITE)
    await world.moderator.close_round()
    return ann, bob, cid
