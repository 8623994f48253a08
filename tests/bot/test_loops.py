import asyncio
from contextlib import suppress

from channels.waiting import keep_working


async def test_a_loop_stops_although_its_step_swallowed_the_cancellation():
    begun = asyncio.Event()

    async def step():
        if not begun.is_set():
            begun.set()
            with suppress(asyncio.CancelledError):
                await asyncio.Event().wait()
        await asyncio.sleep(0)
        return 0

    loop = asyncio.create_task(keep_working(step, asyncio.Event()))
    await begun.wait()
    loop.cancel()
    await asyncio.wait([loop], timeout=5)
    assert loop.cancelled()
