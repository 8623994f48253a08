"""Fixed weights in an outline: `Price = 30%`."""

import re
from collections import Counter
from collections.abc import Sequence

from engine.names import term
from files.shares import PERCENT, read_share
from rounds.typed.pasting.guesses import Guesses, Point
from rounds.typed.pasting.lines import Line

_FIXED = re.compile(rf"(?P<name>.*?[^\s<>!=])\s*=\s*(?P<share>{PERCENT})(?P<colon>:?)")
_REMARKED = re.compile(
    rf"(?P<name>.*?\S)(?:\s*[(\[:]|\s+[-–—]?)\s*(?P<share>{PERCENT})[)\]]?(?P<colon>:?)"
)


def has_share(name: str) -> bool:
    return bool(_FIXED.fullmatch(name))


def literal(name: str) -> str:
    """Write a name so that no part of it is read as a weight."""
    return f'"{name}"' if has_share(name.strip('"')) else name


def take_shares(criteria: Sequence[Line], guesses: Guesses) -> None:
    """Move weights from the lines' names to their shares. `Price (30%)` is only perhaps one."""
    _move(_matching(criteria, _FIXED))
    remarked = _matching([line for line in criteria if line.share is None], _REMARKED)
    if len(remarked) > 1:
        example = next(iter(remarked.values()))["share"]
        if guesses.decide(Point.SHARES, example, likely=False):
            _move(remarked)


def unquote(lines: Sequence[Line]) -> None:
    """Undo `literal`."""
    for line in lines:
        if line.name == literal(line.name[1:-1]):
            line.name = line.name[1:-1]


def _matching(lines: Sequence[Line], form: re.Pattern[str]) -> dict[Line, re.Match[str]]:
    """Neighbours such as "Discount = 5%" and "Discount = 10%" are told apart by their figures."""
    found = {line: match for line in lines if (match := form.fullmatch(line.name))}
    places, parent = {}, 0
    for above, line in zip([None, *lines], lines, strict=False):
        parent += above is None or above.level != line.level or line.name.endswith(":")
        if line in found:
            places[line] = parent, term(found[line]["name"])
    uses = Counter(places.values())
    return {line: match for line, match in found.items() if uses[places[line]] == 1}


def _move(found: dict[Line, re.Match[str]]) -> None:
    for line, match in found.items():
        line.name, line.share = match["name"] + match["colon"], read_share(match["share"])
