from contextlib import closing

import pytest
from sqlalchemy import event

from migrations import upgrade
from models import Base
from models.database import Database
from service.jobs import kinds
from tests.bot.databases import temporary_database
from tests.rounds.desk import Desk


class Kept(Database):
    """One for all tests and their jobs, as a new one compiles every statement afresh."""

    def close(self):
        pass

    def empty(self):
        tables = [table.name for table in reversed(Base.metadata.sorted_tables)]
        with self.engine.begin() as connection:
            if self.path:
                for table in (*tables, "sqlite_sequence"):
                    connection.exec_driver_sql(f"DELETE FROM {table}")
            else:
                connection.exec_driver_sql(f"TRUNCATE {', '.join(tables)} RESTART IDENTITY")


@pytest.fixture(scope="session")
def kept_database(tmp_path_factory):
    with temporary_database(tmp_path_factory.mktemp("desk")) as url:
        with closing(Database(url)) as database:
            upgrade(database)
        kept = Kept(url)
        if kept.path:
            event.listen(kept.engine, "connect", lambda c, _: c.execute("PRAGMA synchronous = OFF"))
        yield kept
        Database.close(kept)


@pytest.fixture
def desk(kept_database, monkeypatch):
    kept_database.empty()
    monkeypatch.setattr(kinds, "Database", lambda _url: kept_database)
    return Desk(kept_database)


@pytest.fixture
def mod(desk):
    return desk.moderator
