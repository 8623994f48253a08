from datetime import UTC, datetime

import pytest

from demo.botapi import BotApiServer
from tests.bot.databases import temporary_database
from tests.bot.process import BotProcess
from tests.bot.world import Clock, World


@pytest.fixture
def database_url(tmp_path):
    with temporary_database(tmp_path) as url:
        yield url


@pytest.fixture
async def stage(database_url):
    """A world in which the bot has not been started."""
    clock = Clock()
    async with BotApiServer(clock=clock.timestamp) as server:
        world = World(server, clock, database_url)
        try:
            yield world
        finally:
            await world.close()
        assert server.rejected == []


@pytest.fixture
async def world(stage, caplog):
    await stage.start()
    yield stage
    errors = [r for r in caplog.get_records("call") if r.levelname in ("ERROR", "CRITICAL")]
    assert stage.expects_errors or errors == []


@pytest.fixture
def mod(world):
    return world.moderator


@pytest.fixture
async def live(stage, tmp_path):
    """A world on the real clock, and the bot as a process that has not been started."""
    stage.clock.set(datetime.now(UTC))
    stage.bot = BotProcess(tmp_path, stage.settings | {"log_level": "DEBUG"})
    yield stage
    await stage.bot.kill()
