"""Waiting for the database while the instance before this one is still running."""

import asyncio
import logging
import time
from collections.abc import Callable
from contextlib import ExitStack

from migrations import latest_revision, stored_revision, upgrade
from models.database import Database
from models.locking import Taken, instance_lock

log = logging.getLogger(__name__)

LOOK_EVERY = 0.5  # seconds
PATIENCE = 15  # seconds, off a platform; after that the second start was probably a mistake


async def take_turn(
    database: Database, held: ExitStack, *, replica: bool, on_platform: bool
) -> Callable[[], None]:
    """Lock the database for as long as `held`, and upgrade it. Return what keeps the lock."""
    begun, has_waited = time.monotonic(), False
    while True:
        try:
            # Older replicas could not work with the new tables.
            if replica and stored_revision(database) not in (None, latest_revision()):
                with instance_lock(database):
                    await _upgrade(database)
            keep_lock = held.enter_context(instance_lock(database, replica=replica))
            break
        except Taken:
            if not on_platform and time.monotonic() - begun > PATIENCE:
                raise
            if not has_waited:
                log.warning("Another pairpanel has the database; waiting for it to stop")
            has_waited = True
            await asyncio.sleep(LOOK_EVERY)
    await _upgrade(database)
    return keep_lock


async def _upgrade(database: Database) -> None:
    await database.in_thread(lambda: upgrade(database))
