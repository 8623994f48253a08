"""How the loops wait: for more work, and for the database to come back."""

import asyncio
import logging
from collections.abc import Awaitable, Callable
from contextlib import suppress
from datetime import UTC, datetime
from typing import NoReturn

from models.database import UNAVAILABLE, cause_of

log = logging.getLogger(__name__)

Clock = Callable[[], datetime]

IDLE = 1.0
"""Seconds between looks at a queue, for retries and for what another replica has left."""


def system_clock() -> datetime:
    return datetime.now(UTC)


async def keep_working(step: Callable[[], Awaitable[float]], wake: asyncio.Event) -> NoReturn:
    """Repeat `step`, which returns how long to rest unless `wake` is set."""
    task = asyncio.current_task()
    assert task
    while True:
        # Before Python 3.12, `wait_for` in a library swallows a cancellation that meets an error.
        if task.cancelling():
            raise asyncio.CancelledError
        wake.clear()
        try:
            rest = await step()
        except UNAVAILABLE as error:
            log.warning("The database is not available; trying again (%s)", cause_of(error))
            await asyncio.sleep(IDLE)
            continue
        if rest:
            with suppress(TimeoutError):
                async with asyncio.timeout(rest):
                    await wake.wait()
