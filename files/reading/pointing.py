"""How an owner points at a block: ``Sheet1!B2:F6; Ann; Cost``.

After the cells may come whose answers they are, which question they answer, and the items' names.
"""

import re
from typing import NamedTuple

from engine.names import folded
from files.reading import limits
from files.reading.errors import FileError
from files.reading.grid import Area, Sheet
from files.reading.words import listed, quoted, tidied
from locales import _

CELLS, SKIP_CELLS = "cells", "skip cells"
"""The keys of `replies` under which blocks are named, one on each line."""

_CORNER = r"\$?([a-z]{1,3})\$?([1-9][0-9]{0,6})"
_POINTER = re.compile(rf"(?:(.+?)!)? ?{_CORNER} ?: ?{_CORNER} ?(?:([;,|])(.*))?", re.IGNORECASE)


class Pointer(NamedTuple):
    area: Area
    expert: str = ""
    question: str = ""
    items: tuple[str, ...] = ()


def read_pointers(text: str) -> list[Pointer]:
    """Read a pointer from each line.

    >>> read_pointers("'My sheet'!f6:b2; ; Cost")[0].area.address
    'My sheet!B2:F6'
    """
    lines = [line for line in map(tidied, text.splitlines()) if line]
    limits.check_matrices(len(lines))
    return [_pointer(line) for line in lines]


def on_sheets(pointers: list[Pointer], sheets: list[Sheet]) -> list[tuple[Pointer, Sheet]]:
    """Find each pointer's sheet, which need not be named if there is only one."""
    by_name = {folded(sheet.name): sheet for sheet in sheets}
    found = []
    for pointer in pointers:
        name = pointer.area.sheet
        is_only = len(sheets) == 1 and not (name and sheets[0].name)
        sheet = sheets[0] if is_only else by_name.get(folded(name))
        if sheet is None:
            cause = _(
                "Begin with one of this file's sheets, as in {example}. They are {names}.",
                example=pointer.area._replace(sheet=sheets[0].name).address,
                names=listed([each.name for each in sheets], most=12),
            )
            raise FileError(cause, pointer.area.address)
        found.append((pointer._replace(area=pointer.area._replace(sheet=sheet.name)), sheet))
    return found


def _pointer(line: str) -> Pointer:
    match = _POINTER.fullmatch(line)
    if not match:
        raise FileError(
            _(
                "{text} is no range of cells. Write it as B2:F6, or as Sheet1!B2:F6.",
                text=quoted(line),
            )
        )
    sheet, first, top, last, bottom, separator, rest = match.groups("")
    if len(sheet) > 1 and sheet[0] == sheet[-1] == "'":
        sheet = sheet[1:-1].replace("''", "'")
    rows, columns = sorted(map(int, (top, bottom))), sorted(map(_column, (first, last)))
    expert, question, items, *_none = [*rest.split(separator or ";", 2), "", ""]
    names = tuple(filter(None, map(str.strip, re.split("[;,]", items))))
    area = Area(sheet.strip(), rows[0], columns[0], rows[1], columns[1])
    return Pointer(area, expert.strip(), question.strip(), names)


def _column(letters: str) -> int:
    places = enumerate(reversed(letters.upper()))
    return sum((ord(letter) - ord("A") + 1) * int(26**place) for place, letter in places) - 1
