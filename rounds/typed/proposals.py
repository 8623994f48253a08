"""Reading the items that an expert proposes in a message."""

import re
from typing import NamedTuple

from rounds.limits import MAX_NAME, tidy

_BULLET = re.compile(r"^(?:[-–—•*·]|\d{1,2}[.)])\s+")


class Suggestion(NamedTuple):
    name: str
    description: str = ""


def read_proposals(text: str) -> list[Suggestion]:
    """Take an item from each line. One that is too long for a name is kept as a description."""
    return [_read(line) for line in map(tidy, text.splitlines()) if re.search(r"\w", line)]


def _read(line: str) -> Suggestion:
    name, _bar, description = (part.strip() for part in _BULLET.sub("", line).partition("|"))
    name = name.rstrip(",;") if name.count(".") > 1 else name.rstrip(".,;")
    if len(name) > MAX_NAME:
        description = f"{name} {description}"
        name = name[: MAX_NAME - 1].rsplit(" ", 1)[0] + "…"
    return Suggestion(name, description)
