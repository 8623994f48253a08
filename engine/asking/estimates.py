"""A quick normal estimate of one question, for choosing what to ask. No result is made from it.

It is of the log weights, or of each item's worth where items are rated. A *cell* is what one
answer is about: a pair ``(a, b)``, or ``(a, a)`` for a rating.
"""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from math import log2
from typing import NamedTuple, Self

import numpy as np

from engine.arrays import Floats, Ints
from engine.graphs import parts_of_edges
from engine.panel import Pair, Question


class Beliefs(NamedTuple):
    """What is assumed before any answer."""

    mean: float
    variance: float
    noise: float
    """The variance of one answer about the panel's view."""


COMPARED, RATED = Beliefs(0.0, 1.0, 0.3), Beliefs(0.5, 0.09, 0.03)
USUAL_BITS = log2(5)
PROMISED = 0.5
"""What a cell counts for while somebody has yet to answer it."""


@dataclass(frozen=True)
class Estimate:
    """Each answer is one noisy observation of ``d'x``, with ``d = e[a] - e[b]`` or ``d = e[a]``."""

    question: Question
    experts: Ints
    """For each answer, its giver's place in the question."""
    cells: Ints
    """A row for each answer."""
    values: Floats
    strengths: Floats
    """Competence times bits, where an average expert's answer on five grades has 1."""
    promised: Ints

    @classmethod
    def of(cls, question: Question, promised: Collection[Pair] = ()) -> Self:
        rows = [
            (place, j.a, j.b, j.ratio, j.scale, expert.competence)
            for place, expert in enumerate(question.experts)
            for j in expert.judgements
        ]
        table = np.array(rows, dtype=float).reshape(-1, 6)
        places, (values, scales, strengths) = table[:, :3].astype(np.intp), table[:, 3:].T
        strengths = strengths / (strengths.mean() if rows else 1)
        if not question.scale:
            values, strengths = np.log(values), strengths * np.log2(scales) / USUAL_BITS
        pending = np.array(list(promised), dtype=np.intp).reshape(-1, 2)
        return cls(question, places[:, 0], places[:, 1:], values, strengths, pending)

    @property
    def n(self) -> int:
        return len(self.question.items)

    @property
    def is_rated(self) -> bool:
        return self.question.scale is not None

    @property
    def links_needed(self) -> int:
        """The fewest answers that give every item a figure."""
        return self.n if self.is_rated else self.n - 1

    @property
    def is_linked(self) -> bool:
        return len(set(linked_parts(self.cells, self.n)[: self.links_needed + 1])) == 1

    @property
    def beliefs(self) -> Beliefs:
        return RATED if self.is_rated else COMPARED

    @cached_property
    def design(self) -> Floats:
        """Each answer's `d`, as a row."""
        return directions(self.cells, self.n)

    @cached_property
    def covariance(self) -> Floats:
        return np.asarray(np.linalg.inv(self._precision))

    @cached_property
    def mean(self) -> Floats:
        prior, _variance, noise = self.beliefs
        misses = self.values - prior * self.design.sum(axis=1)
        return np.asarray(
            prior + self.covariance @ ((self.strengths * misses / noise) @ self.design)
        )

    @property
    def residuals(self) -> Floats:
        return self.values - self.design @ self.mean

    @property
    def pulls(self) -> Floats:
        """Each answer draws the mean by ``C d`` times this."""
        return self.strengths * self.residuals / self.beliefs.noise

    @property
    def expected_covariance(self) -> Floats:
        """With the promised cells too."""
        if not len(self.promised):
            return self.covariance
        rows = directions(self.promised, self.n)
        more = PROMISED / self.beliefs.noise * (rows.T @ rows)
        return np.asarray(np.linalg.inv(self._precision + more))

    @cached_property
    def _precision(self) -> Floats:
        _mean, variance, noise = self.beliefs
        return np.eye(self.n) / variance + (self.design.T * self.strengths) @ self.design / noise


def directions(cells: Ints, n: int) -> Floats:
    """Return each cell's `d` as a row."""
    rows, each = np.zeros((len(cells), n)), np.arange(len(cells))
    rows[each, cells[:, 1]] = -1
    rows[each, cells[:, 0]] = 1
    return rows


def along(matrix: Floats, a: Ints, b: Ints) -> Floats:
    """Return ``d' matrix d`` for each cell."""
    return np.asarray(matrix[a, a] + (a != b) * (matrix[b, b] - 2 * matrix[a, b]))


def linked_parts(cells: Ints, n: int) -> Ints:
    """Label the groups that `cells` link. A last vertex is the scale, which a rating links to."""
    a, b = cells.T
    return parts_of_edges(n + 1, a, np.where(a == b, n, b))
