"""Adding rows that nobody reads back, in as few statements as possible."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from itertools import islice
from typing import Any

from sqlalchemy import Insert, insert
from sqlalchemy.orm import Session

from models.base import Base

Row = dict[str, Any]

ROWS_AT_ONCE = 1000  # preparing 100,000 takes so long that PostgreSQL might think us lost
_HELD = "held rows"


def append(session: Session, model: type[Base], rows: Iterable[Row]) -> None:
    """Insert rows, at a third of the cost of `Session.add`. All must name the same columns."""
    if _HELD in session.info:
        session.info[_HELD][model].extend(rows)
        return
    left = iter(rows)
    while part := list(islice(left, ROWS_AT_ONCE)):
        session.connection().execute(_insert(model), part)


@contextmanager
def appending_at_end(session: Session) -> Iterator[None]:
    """Hold back what the block appends, which no query in it will see, for one insert a table."""
    held = session.info[_HELD] = defaultdict[type[Base], list[Row]](list)
    try:
        yield
    finally:
        del session.info[_HELD]
    for model, rows in held.items():
        append(session, model, rows)


@cache
def _insert(model: type[Base]) -> Insert:
    return insert(model).inline()
