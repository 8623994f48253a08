"""The scales on which items are rated."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Self

MOST_LEVELS = 11
HIGH_FROM = 2 / 3
"""A rating is high in the upper third of its scale: 4 and 5 of 1 to 5, or 7 to 10 of 0 to 10."""


@dataclass(frozen=True)
class Level:
    mark: float
    name: str = ""
    description: str = ""


@dataclass(frozen=True)
class RatingScale:
    """Levels from the lowest up, whose *grades* count from 1. It is stored as JSON.

    A mark is *worth* its share of the top mark.
    """

    levels: tuple[Level, ...]

    def __post_init__(self) -> None:
        marks = self.marks
        if not 2 <= len(marks) <= MOST_LEVELS:
            raise ValueError(f"a rating scale has 2 to {MOST_LEVELS} levels, not {len(marks)}")
        if not (marks[0] >= 0 and all(a < b < math.inf for a, b in pairwise(marks))):
            raise ValueError(f"the marks of a rating scale rise from 0 or more, unlike {marks}")

    @classmethod
    def between(cls, low: float, top: float) -> Self:
        """Return a level for each whole step, or `MOST_LEVELS` even ones if that is not possible.

        >>> RatingScale.between(1, 3).marks, RatingScale.between(0, 100).marks[:3]
        ((1.0, 2.0, 3.0), (0.0, 10.0, 20.0))
        """
        span = float(top - low)
        steps = int(span) if span.is_integer() and 0 < span < MOST_LEVELS else MOST_LEVELS - 1
        marks = (round(low + span * step / steps, 9) for step in range(steps + 1))
        return cls(tuple(map(Level, marks)))

    @property
    def marks(self) -> tuple[float, ...]:
        return tuple(level.mark for level in self.levels)

    @property
    def low(self) -> float:
        return self.levels[0].mark

    @property
    def top(self) -> float:
        return self.levels[-1].mark

    @property
    def worths(self) -> tuple[float, ...]:
        return tuple(mark / self.top for mark in self.marks)

    @property
    def high_from(self) -> float:
        """The least mark that is high."""
        return round(self.low + HIGH_FROM * (self.top - self.low), 9) - 1e-9

    def mark_of(self, worth: float) -> float:
        return round(worth * self.top, 9)

    def nearest_grade(self, mark: float) -> int:
        """Halves go up."""
        return 1 + sum(mark >= round((a + b) / 2, 9) for a, b in pairwise(self.marks))


FIVE_LEVELS = RatingScale.between(1, 5)
"""Experts see these under names."""
ZERO_TO_TEN = RatingScale.between(0, 10)
