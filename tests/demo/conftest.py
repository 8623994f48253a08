import pytest

from demo.botapi import BotApiServer
from tests.demo.helpers import bot_on


class Clock:
    def __init__(self):
        self.now = 1_800_000_000.0

    def __call__(self):
        return self.now


@pytest.fixture
def clock():
    return Clock()


@pytest.fixture
async def server(clock):
    async with BotApiServer(clock=clock) as server:
        yield server


@pytest.fixture
async def bot(server):
    async with bot_on(server) as bot:
        yield bot


@pytest.fixture
def ann(server):
    """A user who has pressed Start, with no update left waiting."""
    ann = server.user(1001, "Ann")
    ann.send("/start")
    server.updates.clear()
    return ann
