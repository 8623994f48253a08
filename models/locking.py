"""The lock that keeps a second bot off a database, and freeing the locks of a bot that is lost."""

import secrets
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from filelock import FileLock, Timeout
from sqlalchemy import Connection, Engine, event, func, select
from sqlalchemy.engine.interfaces import DBAPIConnection

from models.backup import hand_over
from models.database import UNAVAILABLE, Database, StorageError

INSTANCE_LOCK = 0x70616972  # any number that no other program uses on this database

# By default the server keeps the locks of a host that froze or lost power for over two hours.
_GIVE_UP_ON_US = (
    "SET idle_in_transaction_session_timeout = '30s';"
    "SET tcp_keepalives_idle = 10; SET tcp_keepalives_interval = 5; SET tcp_keepalives_count = 2"
)
_TAKEN = (
    "Another pairpanel is already running on this database. Two would split Telegram's updates "
    "between them, so stop the other one first. Only replicas on PostgreSQL that do not poll "
    "Telegram can share."
)


class Taken(StorageError):
    """Another instance holds the database."""


@contextmanager
def instance_lock(database: Database, *, replica: bool = False) -> Iterator[Callable[[], None]]:
    """Hold the database alone, or beside other replicas. The lock dies with the process.

    On PostgreSQL it also dies with its connection. So call the function that this gives now and
    then: it takes a lost lock again, or raises `Taken` if a rival was quicker.
    """
    if database.path:
        path = database.path.resolve()
        lock_file = path.with_name(f"{path.name}.lock")
        try:
            held = FileLock(lock_file).acquire(blocking=False)
        except Timeout:
            raise Taken(_TAKEN) from None
        with held:
            hand_over(lock_file, like=path)
            yield lambda: None
        return

    if not event.contains(database.engine, "connect", _limit_patience):
        event.listen(database.engine, "connect", _limit_patience)
        database.engine.dispose()  # for the connections that were opened before
    lock = _AdvisoryLock(database.engine, shared=replica)
    try:
        lock.keep()
        yield lock.keep
    finally:
        lock.release()


class _AdvisoryLock:
    def __init__(self, engine: Engine, *, shared: bool) -> None:
        self._engine = engine
        self._try_lock = func.pg_try_advisory_lock_shared if shared else func.pg_try_advisory_lock
        self._signature = secrets.randbits(31)
        self._connection: Connection | None = None

    def keep(self) -> None:
        if self._connection:
            with suppress(*UNAVAILABLE), self._connection.begin():
                self._connection.execute(select(1))
                return
            self.release()
        self._connection = self._engine.connect()
        taken = False
        try:
            taken = self._take(self._connection)
        finally:
            if not taken:
                self.release()

    def _take(self, connection: Connection) -> bool:
        with connection.begin():
            # A second lock tells a rival from our own old session, which the server may not have
            # missed yet, and which holds the database for us until it does.
            signed = func.pg_try_advisory_lock(INSTANCE_LOCK, self._signature)
            if not connection.scalar(select(signed)):
                return False
            if not connection.scalar(select(self._try_lock(INSTANCE_LOCK))):
                raise Taken(_TAKEN)
        return True

    def release(self) -> None:
        connection, self._connection = self._connection, None
        if connection is None:
            return
        if not connection.invalidated:
            with suppress(*UNAVAILABLE):  # closing frees them too, but only a moment later
                connection.execute(select(func.pg_advisory_unlock_all()))
            connection.invalidate()
        connection.close()


def _limit_patience(connection: DBAPIConnection, _record: object) -> None:
    connection.cursor().execute(_GIVE_UP_ON_US)
    connection.commit()
