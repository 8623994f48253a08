"""The real process on the local Bot API server, for the bot's benchmarks."""

import tempfile
from contextlib import asynccontextmanager
from datetime import UTC, datetime
from pathlib import Path

from demo.botapi import BotApiServer
from tests.bot.databases import temporary_database
from tests.bot.process import BotProcess
from tests.bot.world import Clock, World


@asynccontextmanager
async def live_world(postgres, **settings):
    clock = Clock()
    clock.set(datetime.now(UTC))
    with tempfile.TemporaryDirectory() as folder, temporary_database(folder, postgres) as url:
        async with BotApiServer() as server:
            world = World(server, clock, url)
            try:
                async with BotProcess(Path(folder), world.settings | settings) as world.bot:
                    yield world
            finally:
                await world.close()
            assert server.rejected == []
