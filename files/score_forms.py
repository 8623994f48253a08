"""The headings of a form's export, which has a row for each expert and a column for each mark.

Google Forms heads a grid's columns ``Quality [Alder]``, and Qualtrics ``Quality - Alder``. A plain
list may have just the items' names, as Microsoft Forms writes them.
"""

import re
from collections import Counter
from collections.abc import Collection
from itertools import chain
from typing import NamedTuple

from engine.names import term
from files.reading.grid import Row, Sheet
from files.reading.vocabulary import NAME_HEADING, OTHER_NAME_HEADING, SURVEY_HEADING

_HEADER_ROWS = 10
_GRID = re.compile(r"(.+?)\s*\[([^\[\]]+)\]|(.+) - (.+)")
_PAIR = re.compile(r"\b(vs|versus)\b")
_NAMING = NAME_HEADING, OTHER_NAME_HEADING, re.compile(r"e-?mail( address)?")


class Cell(NamedTuple):
    criterion: str
    item: str


def header_at(sheet: Sheet) -> int:
    """Pass over titles, and over a row of codes above a grid's headings."""
    top = list(enumerate(sheet.rows[:_HEADER_ROWS]))
    grids = (at for at, row in top if grid_columns(row))
    plain = (at for at, row in top if len(row.cells) > 2 and is_of_people(row))
    return next(chain(grids, plain), 0)


def asks_about(sheet: Sheet, items: Collection[str]) -> bool:
    """Tell whether its headings name `items` one at a time, and head no matrix of them."""
    headers, keys = sheet.rows[header_at(sheet) :][:_HEADER_ROWS], set(map(term, items))
    if cells := grid_columns(headers[0]).values():
        return any(term(c.item) in keys and not _named_in(c.criterion, items) for c in cells)
    first, *below = (keys.intersection(map(term, row.cells)) for row in headers)
    return len(first) > 1 and not any(below)


def grid_columns(header: Row, titles: Collection[str] = ()) -> dict[int, Cell]:
    """Return what each column of a grid rates. A question that names one of `titles` means it."""
    parts = {at: _GRID.fullmatch(heading) for at, heading in enumerate(header.cells)}
    cells = {at: Cell(m[1] or m[3], m[2] or m[4]) for at, m in parts.items() if m}
    sizes = Counter(term(cell.criterion) for cell in cells.values())
    return {
        at: Cell(_title_in(cell.criterion, titles), cell.item)
        for at, cell in cells.items()
        if sizes[term(cell.criterion)] > 1 and not _PAIR.search(term(cell.item))
    }


def item_columns(header: Row, criterion: str) -> dict[int, Cell]:
    """Take every heading that is not about the respondent for an item."""
    return {
        at: Cell(criterion, heading)
        for at, heading in enumerate(header.cells)
        if heading and not _PAIR.search(term(heading)) and not _is_about_people(heading)
    }


def is_of_people(header: Row) -> bool:
    return any(map(_is_about_people, header.cells))


def name_column(header: Row, rows: list[Row]) -> int | None:
    """Prefer a name to an address. A running number, as under "ID", names nobody."""
    for pattern in _NAMING:
        for at, heading in enumerate(map(term, header.cells)):
            given = {term(row.cell(at)) for row in rows} - {"", "anonymous"}
            if heading != "id" and pattern.fullmatch(heading) and given:
                return at
    return None


def _is_about_people(heading: str) -> bool:
    key = term(heading)
    return bool(SURVEY_HEADING.search(key)) or any(each.fullmatch(key) for each in _NAMING)


def _title_in(question: str, titles: Collection[str]) -> str:
    named = _named_in(question, titles)
    longest = max(named, key=len, default=question)
    return longest if all(term(each) in term(longest) for each in named) else question


def _named_in(question: str, names: Collection[str]) -> list[str]:
    text = term(question)
    return [name for name in names if re.search(rf"(?<!\w){re.escape(term(name))}(?!\w)", text)]
