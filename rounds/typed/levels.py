"""A rating scale as it is typed, in lines like ``10 = Excellent | Exceeds every need``."""

import re

from engine.names import term
from engine.ratings.scale import MOST_LEVELS, Level, RatingScale
from files.amounts import plain_amount
from locales import _
from rounds.limits import tidy
from rounds.refusal import Refusal

_MARK = r"(?P<mark>\d{1,6}(?:[.,]\d{1,2})?)\s?%?"
_SIGN = r"\s*[=:·–—-]\s*"
_LINES = (
    re.compile(rf"{_MARK}(?:{_SIGN}|[.)]?\s+)(?P<name>.*[^\d\s.,%].*)"),
    re.compile(rf"(?P<name>.+?)(?:\s*[=:]\s*|\s+[·–—-]\s+){_MARK}"),
)


def read_levels(text: str) -> RatingScale:
    """The lines can come in any order, and a mark can stand before its name or after it."""
    levels = [_level(line) for line in map(tidy, text.splitlines()) if line]
    if not 2 <= len(levels) <= MOST_LEVELS:
        raise Refusal(_("Send 2 to {most} levels, each on its own line.", most=MOST_LEVELS))
    for place, level in enumerate(levels):
        for other in levels[:place]:
            if other.mark == level.mark or term(other.name) == term(level.name):
                cause = _(
                    "“{first}” and “{second}” need different marks and different names.",
                    first=other.name,
                    second=level.name,
                )
                raise Refusal(cause)
    return RatingScale(tuple(sorted(levels, key=lambda level: level.mark)))


def written(scale: RatingScale) -> str:
    """Return the text that reads back as a scale with names."""
    return "\n".join(
        f"{plain_amount(level.mark)} = {level.name}"
        + (f" | {level.description}" if level.description else "")
        for level in reversed(scale.levels)
    )


def _level(line: str) -> Level:
    head, _bar, description = (part.strip() for part in line.partition("|"))
    # In "2 years or more = 5", the mark is the number at the sign.
    after = "=" in head and not re.match(rf"{_MARK}\s*=", head)
    for pattern in _LINES[after:]:
        if found := pattern.fullmatch(head):
            return Level(float(found["mark"].replace(",", ".")), found["name"], description)
    raise Refusal(
        _("“{line}” needs a mark from 0 up and a name, as in “7 = Good”.", line=line[:60])
    )
