"""One question's ratings as arrays, with a row for each item and a column for each expert."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from engine.arrays import Flags, Floats, Ints
from engine.panel import Expert, Options, Question
from engine.quality.entropy import double_entropy_index
from engine.ratings.scale import RatingScale


@dataclass(frozen=True)
class Table:
    scale: RatingScale
    experts: tuple[Expert, ...]
    """Those who rated anything."""
    worths: Floats
    grades: Ints
    """0 where there is no rating."""
    says: Floats
    """Each expert's share of an item's mean. A row sums to 1, unless nobody rated its item."""

    @classmethod
    def of(cls, question: Question, options: Options) -> Self:
        assert question.scale
        experts = tuple(expert for expert in question.experts if expert.judgements)
        shape = len(question.items), len(experts)
        worths, grades = np.zeros(shape), np.zeros(shape, dtype=np.intp)
        for k, expert in enumerate(experts):
            for rating in expert.judgements:
                worths[rating.a, k], grades[rating.a, k] = rating.ratio, rating.grade or 0
        says = (grades > 0) * np.array([expert.competence for expert in experts], dtype=float)
        for group in {expert.group for expert in experts} if options.equal_say else ():
            members = [expert.group == group for expert in experts]
            says[:, members] = _shares(says[:, members])
        return cls(question.scale, experts, worths, grades, _shares(says))

    @property
    def given(self) -> Flags:
        return self.grades > 0

    @cached_property
    def counts(self) -> Ints:
        return np.asarray(self.given.sum(axis=1))

    @cached_property
    def merits(self) -> Floats:
        """Each item's mean worth, by competence."""
        return np.asarray((self.says * self.worths).sum(axis=1))

    @cached_property
    def deviations(self) -> Floats:
        return np.asarray((self.worths - self.merits[:, None]) * self.given)

    @cached_property
    def unbiasing(self) -> Floats:
        """``1 / (1 - sum(say ** 2))``: for equal says, ``m / (m - 1)``; 0 for a lone rating."""
        rest = 1 - (self.says**2).sum(axis=1)
        several = (self.counts > 1) & (rest > 0)
        return np.asarray(np.divide(1, rest, out=np.zeros(len(rest)), where=several))

    @cached_property
    def variances(self) -> Floats:
        return np.asarray((self.says * self.deviations**2).sum(axis=1) * self.unbiasing)

    def spectrum(self, item: int, grades: Ints | None = None) -> Floats:
        """Return the share of the say that each level has; `grades` replace the item's own."""
        grades = self.grades[item] if grades is None else grades
        masses = np.bincount(grades, self.says[item], len(self.scale.levels) + 1)
        return np.asarray(masses[1:], dtype=float)

    def index(self, item: int, grades: Ints | None = None) -> float:
        return float(double_entropy_index(self.spectrum(item, grades), int(self.counts[item])))


def weights_of(merits: Floats) -> Floats:
    """Return shares of sum 1 along the first axis. Where every merit is 0, they are equal."""
    even = merits + (merits.sum(axis=0) == 0)
    return np.asarray(even / even.sum(axis=0))


def _shares(rows: Floats) -> Floats:
    totals = rows.sum(axis=1, keepdims=True)
    return np.asarray(np.divide(rows, totals, out=np.zeros_like(rows), where=totals > 0))
