"""200 kills of the real process, spread over 40 studies: python -m benchmarks.bot_crashes"""

import asyncio
import sys

from benchmarks.markdown import print_table
from benchmarks.rig import live_world
from tests.bot.databases import POSTGRES
from tests.bot.ordeal import run_study

STUDIES = 40


async def main(studies):
    kills = answers = 0
    async with live_world(POSTGRES, send_rate=25) as world:

        async def kill_and_restart():
            nonlocal kills
            kills += 1
            await world.bot.kill()
            await world.bot.start()

        for seed in range(studies):  # each fails loudly on anything lost, doubled or stuck
            answers += await run_study(world, seed, kill_and_restart)
        summaries = [m.text for m in world.moderator.user.received if "result of round" in m.text]
        row = {
            "database": world.database.engine.name,
            "kills": kills,
            "answers tapped": answers,
            "stored": world.count("answers"),
            "rounds": world.count("rounds"),
            "summaries sent twice": len(summaries) - len(set(summaries)),
        }
        print_table("Kills", list(row), [list(row.values())])


if __name__ == "__main__":
    asyncio.run(main(int(sys.argv[1]) if sys.argv[1:] else STUDIES))
