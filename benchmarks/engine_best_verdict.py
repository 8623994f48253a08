"""How well any rule could tell noise 0.2 from 0.6, with one answer an expert and five judges.

By the Neyman–Pearson lemma, the best rule passes the panels with the lowest likelihood ratio of
noisy to calm answers. The noisy share that it passes is the mean, over calm panels, of that ratio
where they pass and of 0 elsewhere.
"""

import math
from functools import partial

import numpy as np

from benchmarks.engine_verdicts import JUDGES, honest, measured, passing
from benchmarks.markdown import print_table
from benchmarks.panels import Rng, shared_out, true_logs
from engine.arrays import Floats, Ints

SEED = 1225
PANELS, TRUTHS = 3000, 1500
COMPLETE_PANELS = 20_000  # so few of them pass that a smaller sample cannot be set against the rule
CALM, NOISY, CALM_PASSING = 0.2, 0.6, 0.9

_UP, _CUTS = np.log(np.arange(2, 10)), np.log(np.arange(1.5, 9))
ANSWERS = np.hstack([-_UP[::-1], 0, _UP])
EDGES = np.hstack([-np.inf, -_CUTS[::-1], _CUTS, np.inf])
_DEVIATIONS = np.linspace(-8, 8, 4001)
_BELOW = np.array([math.erfc(-z / math.sqrt(2)) / 2 for z in _DEVIATIONS])


def likelihood(rng: Rng, design: Floats, answers: Ints, noise: float) -> float:
    """Up to a factor, integrate over the true weights by sampling about the least squares fit."""
    strengths, axes = (each[..., 1:] for each in np.linalg.eigh(design.T @ design))
    spreads = 1.25 * math.hypot(noise, 0.15) / np.sqrt(strengths)  # wider than the answers allow
    draws = rng.standard_normal((TRUTHS, len(spreads)))
    truths = np.linalg.pinv(design) @ ANSWERS[answers] + (draws * spreads) @ axes.T
    drawn = np.exp(-(draws**2).sum(axis=1) / 2) / spreads.prod()
    prior = np.maximum(np.log(9) - np.ptp(truths, axis=1), 0)
    low, high = (
        np.interp((EDGES[edge] - truths @ design.T) / noise, _DEVIATIONS, _BELOW)
        for edge in (answers, answers + 1)
    )
    return float((prior * (high - low).prod(axis=1) / drawn).mean())


def fewest_passing(rng: Rng, n: int) -> float:
    ratios, ends = [], np.eye(n)
    while len(ratios) < PANELS:
        design = np.array([ends[a] - ends[b] for ((a, b),) in shared_out(rng, n, 2, JUDGES)])
        if np.linalg.matrix_rank(design) == n - 1:
            logs = design @ true_logs(rng, n) + rng.normal(0, CALM, len(design))
            answers = np.searchsorted(EDGES, logs) - 1
            noisy, calm = (likelihood(rng, design, answers, noise) for noise in (NOISY, CALM))
            ratios.append(noisy / calm if calm else math.inf)
    return sum(sorted(ratios)[: round(CALM_PASSING * PANELS)]) / PANELS


def complete_passing(rng: Rng, n: int) -> str:
    return passing(measured(partial(honest, rng, n, JUDGES, NOISY), COMPLETE_PANELS), digits=2)


def main() -> None:
    rng = np.random.default_rng(SEED)
    (other,) = rng.spawn(1)
    rows = ((n, f"{fewest_passing(rng, n):.2%}", complete_passing(other, n)) for n in (7, 8, 10))
    header = ["items", "best rule, one answer an expert", "complete panels"]
    print_table("Panels with noise 0.6 that pass", header, rows)


if __name__ == "__main__":
    main()
