"""The points on which a list can be read in two ways."""

from dataclasses import dataclass, field
from enum import IntFlag
from typing import NamedTuple


class Point(IntFlag):
    """Buttons hold these numbers, so each keeps its meaning."""

    TITLE = 1
    """The first line is the title, and not an item."""
    HEADING = 2
    """A line above the items is left out."""
    TRIMMED = 4
    """The first line has lost its indent, and is an item like those below it."""
    CLOSING = 8
    """A remark below the items is left out."""
    LEVELS = 16
    """A table's further columns are lower levels, and not descriptions."""
    DESCRIPTIONS = 32
    """What follows a colon or a dash is a description."""
    ALTERNATIVES = 64
    """Items that stand under every criterion are the alternatives."""
    SHARES = 128
    """Percentages beside the names are fixed weights."""
    SAME = 256
    """A name that stands under several criteria means one thing."""
    SECTIONS = 512
    """Two lines head the criteria and the alternatives, and are not items."""


class Guess(NamedTuple):
    point: Point
    holds: bool
    subject: str
    """The words that it is about."""


@dataclass
class Guesses:
    reversed: int = 0
    """The points on which the moderator has asked for the less likely reading."""
    made: dict[Point, Guess] = field(default_factory=dict)

    def decide(self, point: Point, subject: str, *, likely: bool) -> bool:
        holds = likely != bool(self.reversed & point)
        self.made.setdefault(point, Guess(point, holds, subject))
        return holds
