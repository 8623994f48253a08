"""Taps beside open dashboards, and a hall that joins: python -m benchmarks.bot_dashboard_load

The load is that of `bot_load`, by turns without and with dashboards. Each of the 20 studies then
has its Overview open, one also a room's screen and its controls, and every five seconds somebody
opens the Panel, Design or Results of a study with 400 experts. Linux only.
"""

import asyncio
import itertools
import re
import time
from collections import deque

from sqlalchemy import select

from benchmarks import bot_load as load
from benchmarks.markdown import REPEATS, print_table
from benchmarks.rig import live_world
from models import Expert, Question
from tests.bot.guests import Browser, http_session, web_url
from tests.bot.world import until

HALL = 100
LARGE = load.STUDIES + 1


async def signed_in(world):
    browser = Browser(world)
    token = re.search(r"open#(\w+)", await world.moderator.say("/dashboard"))[1]
    await submit(browser, "dashboard/open/enter", token=token)
    return browser


async def submit(browser, path, **fields):
    reply = await browser.request("POST", path, data=fields, allow_redirects=False)
    assert reply.status == 303, reply.body
    return reply.headers["Location"]


async def read(browser, path):
    reply = await browser.request("GET", path)
    assert reply.ok, reply.body
    return reply.body.decode()


async def follow(browser, page, pulse, every, delay=0):
    """As the page's script does."""
    await asyncio.sleep(delay)
    beat = None
    while True:
        if (latest := await read(browser, pulse)) != beat:
            beat = latest
            await read(browser, page)
        await asyncio.sleep(every)


async def browse(browser):
    for page in itertools.cycle(("panel", "results", "design")):
        await read(browser, f"dashboard/{LARGE}/{page}")
        await asyncio.sleep(5)


async def join_as_a_hall(world, code):
    """All come from one address in the same instant, and each waits for their first question."""

    async def join(number):
        phone = Browser(world)
        await phone.enter(await submit(phone, "room/join", code=code), f"Simulated guest {number}")
        async for _event in (events := phone.events()):
            if phone.last and phone.last.buttons:
                await events.aclose()

    begun = time.monotonic()
    await asyncio.gather(*map(join, range(HALL)))
    return time.monotonic() - begun


async def main():
    url = web_url()
    async with live_world(None, web_url=url) as world, http_session() as world.http:
        world.web_url, world.server.calls, users = url, deque(maxlen=0), []
        for number in range(load.STUDIES):
            users += await load.gather_panel(
                world, f"Study {number}", load.ITEMS, load.EXPERTS_EACH
            )
        await load.gather_panel(world, "Large", load.LARGE_ITEMS, load.LARGE_EXPERTS)
        crowd = load.Crowd(users, world.bot.process.pid)
        with world.database.transaction() as session:
            large = session.scalars(select(Question).filter_by(study_id=LARGE)).one()
            ids = session.scalars(select(Expert.id).filter_by(study_id=LARGE)).all()
            load.fill_in(session, large, ids, crowd.rng)
        first, *others = browsers = [await signed_in(world) for _study in range(load.STUDIES)]
        for study in (1, LARGE):  # a room keeps the large study's requests from going out
            await submit(first, f"dashboard/{study}/room/open")
        world.moderator.user.press_data(world.moderator.screen, f"close_yes:{LARGE}:1")
        await until(lambda: world.count("results"), 0.1)
        await world.settle()
        ((code, key),) = world.query("SELECT code, screen_key FROM rooms WHERE study_id = 1")
        await read(first, f"dashboard/{LARGE}/results")

        load.print_heading()
        for _repeat in range(REPEATS):
            await crowd.offer("no dashboard", load.RATE, load.SECONDS)
            pages = [
                follow(each, f"dashboard/{n}/overview", f"dashboard/{n}/pulse", 2, delay=n / 10)
                for n, each in enumerate(browsers, 1)
            ]
            pages.append(follow(first, "dashboard/1/room", "dashboard/1/pulse", 1))
            pages.append(follow(Browser(world), f"screen/{key}", f"screen/{key}/pulse", 1))
            async with asyncio.TaskGroup() as group:
                tasks = [group.create_task(page) for page in (*pages, browse(others[0]))]
                await crowd.offer("open dashboards", load.RATE, load.SECONDS)
                for task in tasks:
                    task.cancel()
        load.print_medians()
        seconds = await join_as_a_hall(world, code)
        print_table("Joining by a room's code", ["people", "seconds"], [(HALL, f"{seconds:.1f}")])


if __name__ == "__main__":
    asyncio.run(main())
