"""Connections and transactions, on SQLite and PostgreSQL alike."""

import asyncio
import sqlite3
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress
from contextvars import copy_context
from functools import partial
from pathlib import Path
from typing import Concatenate, ParamSpec, TypeVar

from sqlalchemy import URL, Connection, create_engine, event, make_url
from sqlalchemy.exc import InterfaceError, OperationalError
from sqlalchemy.orm import Session

P = ParamSpec("P")
T = TypeVar("T")

UNAVAILABLE = (OperationalError, InterfaceError)
"""A full disk, a lost connection, a lock or a deadlock: the same work may succeed later."""

OLDEST_SQLITE = (3, 35)  # the first with RETURNING
_ERASED = "erased"


class StorageError(Exception):
    """The database cannot be used; the message tells the operator what to do."""


def database_url(text: str) -> URL:
    """Return the URL with the driver that pairpanel uses, whichever one `text` names."""
    url = make_url(text)
    backend = url.get_backend_name()
    if backend in ("postgres", "postgresql"):
        return url.set(drivername="postgresql+psycopg2")
    if backend != "sqlite":
        raise ValueError("only sqlite:/// and postgresql:// are supported")
    if url.database in (None, "", ":memory:"):
        raise ValueError("SQLite needs a file, as in sqlite:///pairpanel.db")
    return url.set(drivername="sqlite")


class Database:
    def __init__(self, url: str) -> None:
        self.url = database_url(url)
        self.path = Path(self.url.database or "") if self.url.drivername == "sqlite" else None
        self._journal_holds_erased = False
        if self.path:
            if sqlite3.sqlite_version_info < OLDEST_SQLITE:
                raise StorageError(
                    f"This Python has SQLite {sqlite3.sqlite_version}, and pairpanel needs 3.35 or "
                    "later. Use a newer Python or system, the Docker image, or PostgreSQL."
                )
            if not self.path.resolve().parent.is_dir():
                raise StorageError(f"The folder of {self.path} does not exist. Check DATABASE_URL.")
            self.engine = create_engine(
                self.url, hide_parameters=True, connect_args={"timeout": 30}
            )
            event.listen(self.engine, "connect", _configure_sqlite)
            event.listen(self.engine, "begin", _begin_sqlite)
            self._reader = self.engine.execution_options(reading=True)
        else:
            try:
                self.engine = create_engine(
                    self.url,
                    hide_parameters=True,
                    executemany_mode="values_plus_batch",  # or each row is a round trip
                    client_encoding="utf8",  # or a SQL_ASCII database would take nothing else
                    # Without these, a server that vanishes holds a thread for many minutes.
                    connect_args={
                        "connect_timeout": 5,
                        "tcp_user_timeout": 15_000,
                        "keepalives_idle": 5,
                        "keepalives_interval": 5,
                    },
                )
            except ImportError as error:
                raise StorageError(
                    "PostgreSQL needs its driver: run pip install '.[postgres]'"
                ) from error
            self._reader = self.engine.execution_options(isolation_level="REPEATABLE READ")
        # SQLite has one writer at a time anyway. On PostgreSQL, more threads mostly fight over
        # the interpreter's lock and make every tap slower.
        self._thread = ThreadPoolExecutor(1, "database")
        self._reading_thread = ThreadPoolExecutor(1, "reading")

    @contextmanager
    def transaction(self) -> Iterator[Session]:
        """Commit what the block did, or none of it."""
        with Session(self.engine, expire_on_commit=False) as session, session.begin():
            yield session
        if self.path and (session.info.get(_ERASED) or self._journal_holds_erased):
            self._journal_holds_erased = not self._empty_journal()

    def _empty_journal(self) -> bool:
        """Say whether it worked. Waiting for a long reader would hold up every tap."""
        with suppress(sqlite3.Error), closing(sqlite3.connect(self.path or "", timeout=0)) as own:
            _configure_sqlite(own, None)
            return not own.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()[0]
        return False

    @contextmanager
    def snapshot(self) -> Iterator[Session]:
        """Read one consistent state without holding up any writer."""
        with Session(self._reader) as session:
            yield session

    async def run(
        self, work: Callable[Concatenate[Session, P], T], /, *args: P.args, **kwargs: P.kwargs
    ) -> T:
        """Run `work` as one transaction, off the event loop.

        A whole transaction crosses to a thread once. With an async driver every statement waits
        for the event loop, and all that time SQLite's one write lock is held.
        """

        return await self.in_thread(partial(self._transact, work, *args, **kwargs))

    async def run_aside(
        self, work: Callable[Concatenate[Session, P], T], /, *args: P.args, **kwargs: P.kwargs
    ) -> T:
        """Like `run`, for a long transaction, which on PostgreSQL need not hold up the others."""
        transact = partial(self._transact, work, *args, **kwargs)
        return await (self.in_thread if self.path else asyncio.to_thread)(transact)

    async def read(
        self, work: Callable[Concatenate[Session, P], T], /, *args: P.args, **kwargs: P.kwargs
    ) -> T:
        """Run `work` on a snapshot, in a thread where no crowd of readers delays a tap."""

        def on_snapshot() -> T:
            with self.snapshot() as session:
                return work(session, *args, **kwargs)

        return await _call_in(self._reading_thread, on_snapshot)

    def _transact(self, work: Callable[..., T], /, *args: object, **kwargs: object) -> T:
        with self.transaction() as session:
            return work(session, *args, **kwargs)

    async def in_thread(self, work: Callable[[], T]) -> T:
        """Run work that opens its own transactions."""
        return await _call_in(self._thread, work)

    def close(self) -> None:
        self._thread.shutdown(cancel_futures=True)
        self._reading_thread.shutdown(cancel_futures=True)
        self.engine.dispose()


async def _call_in(thread: ThreadPoolExecutor, work: Callable[[], T]) -> T:
    """With the caller's context, which holds the language that is being spoken."""
    return await asyncio.get_running_loop().run_in_executor(thread, copy_context().run, work)


def leave_no_trace(session: Session) -> None:
    """Once this transaction is committed, clear SQLite's journal of the rows as they were."""
    session.info[_ERASED] = True


def _configure_sqlite(connection: sqlite3.Connection, _record: object) -> None:
    connection.isolation_level = None  # `_begin_sqlite` starts the transactions
    connection.execute("PRAGMA foreign_keys = ON")
    connection.execute("PRAGMA synchronous = FULL")  # a saved answer survives a power cut
    connection.execute("PRAGMA fullfsync = ON")  # on macOS too
    connection.execute("PRAGMA secure_delete = ON")  # an erased one leaves the file


def _begin_sqlite(connection: Connection) -> None:
    # Writers lock at once, which gives them what FOR UPDATE gives on PostgreSQL.
    reading = connection.get_execution_options().get("reading")
    connection.exec_driver_sql("BEGIN" if reading else "BEGIN IMMEDIATE")


def cause_of(error: Exception) -> str:
    """The driver's first line, which names the trouble and holds no data."""
    return str(getattr(error, "orig", error)).partition("\n")[0]
