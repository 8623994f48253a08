"""The lock that keeps a second bot off a database."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

from filelock import FileLock, Timeout
from sqlalchemy import func, select

from models.database import UNAVAILABLE, Database, StorageError

INSTANCE_LOCK = 0x70616972  # any number that no other program uses on this database

_TAKEN = (
    "Another pairpanel is already running on this database. Two would split Telegram's updates "
    "between them, so stop the other one first. Only webhook replicas on PostgreSQL can share."
)


@contextmanager
def instance_lock(database: Database, *, replica: bool = False) -> Iterator[None]:
    """Hold the database alone, or beside other replicas. The lock dies with the process."""
    if database.path:
        try:
            held = FileLock(f"{database.path.resolve()}.lock").acquire(blocking=False)
        except Timeout:
            raise StorageError(_TAKEN) from None
        with held:
            yield
        return

    take = func.pg_try_advisory_lock_shared if replica else func.pg_try_advisory_lock
    connection = database.engine.connect()
    try:
        if not connection.scalar(select(take(INSTANCE_LOCK))):
            raise StorageError(_TAKEN)
        connection.commit()
        yield
    finally:
        with suppress(*UNAVAILABLE):
            connection.execute(select(func.pg_advisory_unlock_all()))
        connection.invalidate()
        connection.close()
