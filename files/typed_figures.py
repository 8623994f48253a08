"""Figures typed into a message: a name and a number on each line, or just the numbers in order."""

import re
from collections.abc import Sequence
from difflib import get_close_matches

from engine.names import folded
from files.amounts import read_amounts
from files.item_sheet import place
from files.reading import FileError
from files.reading.words import quoted
from locales import _

_BULLET = re.compile(r"^(?:[-–•*]|\d+[.)])\s+")
_BETWEEN = re.compile(r"$|\s*[:=|;]\s*|,\s*|\s+[-–—]\s+|\s+")


def read_figures(
    text: str, items: Sequence[str], heading: str, *, money: bool = False
) -> tuple[dict[str, float], list[str]]:
    """Return the figures that are given, and notes on how they were read. Raises `FileError`."""
    # Lines are folded to find the names, which would make metres of the millions in "5M".
    text = re.sub(r"(?<=\d)M *$", "mn", text, flags=re.MULTILINE)
    return read_amounts(cells_by_item(text, items), lambda item: place(item, heading), money=money)


def cells_by_item(text: str, items: Sequence[str]) -> dict[str, str]:
    """Return what follows each name."""
    lines = [line for line in map(folded, text.splitlines()) if line]
    names = {folded(item): item for item in sorted(items, key=len, reverse=True)}
    found = [_split(line, names) or _split(_BULLET.sub("", line), names) for line in lines]
    cells = {}
    if len(lines) == len(items) and not any(found) and not re.search(r"[^\W\d]{4}|:", text):
        cells = dict(zip(items, lines, strict=True))
    else:
        for line, named in zip(lines, found, strict=True):
            if named is None:
                raise FileError(_unknown(line, names))
            if named[0] in cells:
                raise FileError(_("{item} has two rows. Keep one.", item=quoted(named[0])))
            cells[named[0]] = named[1]
    return cells


def _split(line: str, names: dict[str, str]) -> tuple[str, str] | None:
    """Return the longest name that the line begins with, and what follows it."""
    for name, item in names.items():
        if line.startswith(name) and (between := _BETWEEN.match(line, len(name))):
            return item, line[between.end() :]
    return None


def _unknown(line: str, names: dict[str, str]) -> str:
    cause = _(
        "The line {text} begins with no item's name. Write a name, a colon and a number.",
        text=quoted(line),
    )
    for near in get_close_matches(line.partition(":")[0], names, 1):
        cause += " " + _("Did you mean {name}?", name=quoted(names[near]))
    return cause
