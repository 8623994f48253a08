"""The real process on the local Bot API server, for the bot's benchmarks."""

import tempfile
from contextlib import asynccontextmanager
from pathlib import Path

from demo.botapi import BotApiServer
from tests.bot.databases import temporary_database
from tests.bot.process import LiveWorld


@asynccontextmanager
async def live_world(postgres, **settings):
    with tempfile.TemporaryDirectory() as folder, temporary_database(folder, postgres) as url:
        async with BotApiServer() as server:
            world = LiveWorld(server, url, Path(folder))
            try:
                await world.start(**settings)
                yield world
            finally:
                await world.close()
            assert server.rejected == []
