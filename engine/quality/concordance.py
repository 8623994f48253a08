"""Kendall's W: how far the experts put the items in the same order, whatever the gaps."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats
from engine.results import Analysis

STRONG = 0.7
"""From here on W is read as strong agreement on the order (Schmidt, 1997)."""
SAME_WEIGHT = 1e-7
"""Log weights closer than this are tied, and differ only by rounding."""


@dataclass(frozen=True)
class Concordance:
    w: float
    chi_square: float
    df: int
    p: float
    """The chance of so high a W if every expert ranked at random, by the chi-square test."""
    experts: int


def concordance_of(analysis: Analysis) -> Concordance | None:
    """Compare the own rankings of the experts who count and whose answers link all the items.

    It is None after an erasure, since it would be the figure of another panel.
    """
    rankings = [expert.eigenvector for expert in analysis.counted if expert.eigenvector]
    return None if analysis.erased else kendalls_w(rankings)


def kendalls_w(weights: Sequence[Sequence[float]]) -> Concordance | None:
    """Return the concordance of `m` experts, from each one's positive weights of `n` items.

    With `r` the ranks less their mean, where tied items share the mean of their ranks, ``W =
    sum_items(sum_experts(r) ** 2) / (m * sum(r ** 2))``. That is Kendall's formula with its
    correction for ties, and ``m * (n - 1) * W`` is Friedman's statistic. The result is None with
    fewer than two experts, or if all of them tie all the items.

    >>> kendalls_w([[0.5, 0.3, 0.2], [0.5, 0.2, 0.3]]).w
    0.75
    """
    if len(weights) < 2:
        return None
    ranks = _centred_ranks(np.log(weights))
    m, n = ranks.shape
    if not ranks.any():
        return None
    w = float((ranks.sum(axis=0) ** 2).sum() / (m * (ranks**2).sum()))
    statistic = m * (n - 1) * w
    return Concordance(w, statistic, n - 1, chi_square_tail(statistic, n - 1), m)


def chi_square_tail(statistic: float, df: int) -> float:
    """Return the chance that a chi-square variable exceeds `statistic`.

    For whole `df` that is a finite sum (Abramowitz and Stegun, 26.4.4 and 26.4.5).
    """
    if statistic <= 0:
        return 1.0
    half = statistic / 2
    powers = (k + df % 2 / 2 for k in range(df // 2))
    terms = [math.exp(k * math.log(half) - half - math.lgamma(k + 1)) for k in powers]
    return min(1.0, math.fsum(terms) + (math.erfc(math.sqrt(half)) if df % 2 else 0))


def _centred_ranks(logs: Floats) -> Floats:
    """Rank each row. The ties of all rows are numbered in one sequence."""
    order, n = np.argsort(logs, axis=1), logs.shape[1]
    steps = np.diff(np.take_along_axis(logs, order, axis=1), axis=1, prepend=-np.inf)
    tie = np.cumsum(steps > SAME_WEIGHT) - 1
    means = np.bincount(tie, np.arange(logs.size) % n) / np.bincount(tie)
    ranks = means[tie].reshape(logs.shape) - (n - 1) / 2
    return np.take_along_axis(ranks, np.argsort(order, axis=1), axis=1)
