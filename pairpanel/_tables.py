"""Paths, pandas tables and matrices as sources.

A table in memory is written out as text, so that the readers' rules hold for it too.
"""

import csv
import io
import math
import os
from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from pathlib import Path
from typing import Any

from pairpanel._input import InputError, Source, from_argument


def sources_of(given: Any) -> list[Source]:
    """Take one source or a list of them. Several matrices or tables are one expert's each."""
    if given is None or isinstance(given, str | os.PathLike) or _is_frame(given):
        return [] if given is None else [_answers(given, "Table")]
    if not hasattr(given, "__len__") or isinstance(given, Mapping | bytes):
        raise TypeError(f"analyse takes a path, a table or a matrix, not {type(given).__name__}")
    if len(given) and not any(map(_is_whole, given)):
        return [_answers(given, "Matrix")]
    return [_answers(each, f"Expert {number}") for number, each in enumerate(given, 1)]


def source_of(given: Any, name: str) -> Source:
    if isinstance(given, str | os.PathLike):
        return Source(Path(given).expanduser())
    return _from_frame(given, name) if _is_frame(given) else _from_matrix(given, name)


def _answers(given: Any, name: str) -> Source:
    is_path = isinstance(given, str | os.PathLike)
    return from_argument(os.fspath(given)) if is_path else source_of(given, name)


def _is_whole(part: Any) -> bool:
    """Tell a source in a list of them from a row of a matrix."""
    if isinstance(part, str | os.PathLike) or _is_frame(part):
        return True
    return isinstance(part, Iterable) and any(
        isinstance(cell, Iterable) and not isinstance(cell, str) for cell in part
    )


def _is_frame(source: object) -> bool:
    """Tell a pandas table without importing pandas."""
    return hasattr(source, "to_csv") and hasattr(source, "columns")


def _from_frame(frame: Any, name: str) -> Source:
    """An index is a column of the table, unless it only numbers the rows."""
    is_numbered = frame.index.dtype.kind in "iu" and frame.index.name is None
    if is_numbered and len(frame) and frame.columns.dtype.kind in "iu":
        return _from_matrix(frame.to_numpy(), name)
    text = frame.to_csv(index=not is_numbered, float_format=_plainly)
    return Source(Path(name), content=text.encode("utf-8-sig"))


def _from_matrix(matrix: Any, name: str) -> Source:
    """Call the items "Item 1" and so on. None and NaN are missing answers."""
    try:
        rows = [list(row) for row in matrix]
    except TypeError:
        raise InputError("A matrix needs a row of numbers for each item.") from None
    if not rows or any(len(row) != len(rows) for row in rows):
        raise InputError("A matrix must be square, with a row and a column for each item.")
    items = [f"Item {number}" for number in range(1, len(rows) + 1)]
    named = ([item, *map(_cell, row)] for item, row in zip(items, rows, strict=True))
    return Source(Path(name), content=_as_csv([["", *items], *named]))


def _cell(value: object) -> str:
    if isinstance(value, Real):
        return "" if math.isnan(value) else _plainly(float(value))
    return "" if value is None else str(value)


def _plainly(number: float) -> str:
    """A column with gaps holds its whole numbers as floats."""
    return f"{number:.15g}"


def _as_csv(rows: Sequence[Sequence[str]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue().encode("utf-8-sig")
