"""Whether answers given at random could fit together as well as a panel's do."""

from functools import cache

import numpy as np

from engine.arrays import SLACK, Floats, Ints
from engine.matrices import Matrices
from engine.quality.scatter import Scatter
from engine.scales import FINEST_SCALE, SCALES, unified_value
from engine.weights.vectors import SEED

RARE = 0.0075
"""An agreement that random answers match no more often is beyond luck. The promise is 1%, and the
rest allows for the error of the estimate."""
ANSWERS_AT_ONCE = 2**18
FEWEST_PANELS, MOST_PANELS = 150, 20_000
"""Large panels need few: all their random twins miss by nearly the same."""
FIRST_PANELS, OUT_OF_REACH = 20, 6
"""A misfit so many deviations under the mean of a few random panels needs no more of them."""


def chance_of_luck(matrices: Matrices, scatter: Scatter) -> float | None:
    """Return how often random answers to the same pairs fit as closely; None if that is `RARE`.

    The answers must connect the items. The misfit is ``sum((g(a[i,j]) - g(w[i] / w[j])) ** 2)``,
    where `g` counts grades from "equal" and `w` is the least squares fit. Every answer counts the
    same in both, so no competence can hide one. On a scale of N grades, a random answer is any of
    its ``2N - 1`` with equal chance. If `k` of `B` random panels fit as closely, the chance is
    ``(k + 1) / (B + 1)``, so at most `RARE` of random panels are beyond luck.
    """
    cells, covariance, rng = matrices.cells, scatter.covariance, np.random.default_rng(SEED)
    given = _misfits(matrices, covariance, cells.logs[None])[0]
    scales = np.rint(2**cells.bits).astype(np.intp)
    at_once = max(1, ANSWERS_AT_ONCE // len(scales))

    def random_misfits(panels: int) -> Floats:
        sizes = (min(at_once, panels - done) for done in range(0, panels, at_once))
        answers = (_random_answers(rng, scales, size) for size in sizes)
        return np.hstack([_misfits(matrices, covariance, logs) for logs in answers])

    first = random_misfits(FIRST_PANELS)
    if given < first.mean() - OUT_OF_REACH * first.std():
        return None
    misfits = random_misfits(min(max(at_once, FEWEST_PANELS), MOST_PANELS))
    chance = (np.count_nonzero(misfits <= given + SLACK) + 1) / (len(misfits) + 1)
    return float(chance) if chance > RARE else None


def _random_answers(rng: np.random.Generator, scales: Ints, panels: int) -> Floats:
    """Return a row of log ratios for each panel."""
    steps = rng.integers(1 - scales, scales, (panels, len(scales)))
    return np.asarray(np.sign(steps) * _grade_logs()[scales, np.abs(steps)])


@cache
def _grade_logs() -> Floats:
    """Return the log ratios by scale and by the number of grades above "equal"."""
    logs = np.zeros((FINEST_SCALE + 1, FINEST_SCALE))
    for scale in SCALES:
        logs[scale, :scale] = np.log([unified_value(grade + 1, scale) for grade in range(scale)])
    return logs


def _misfits(matrices: Matrices, covariance: Floats, logs: Floats) -> Floats:
    """Return the misfit of each row of `logs`."""
    cells, n = matrices.cells, matrices.n
    starts = n * np.arange(len(logs))[:, None]
    won, lost = (
        np.bincount((starts + ends).ravel(), logs.ravel(), n * len(logs)).reshape(-1, n)
        for ends in (cells.rows, cells.columns)
    )
    fits = (won - lost) @ covariance
    misses = _grades(logs) - _grades(fits[:, cells.rows] - fits[:, cells.columns])
    return np.asarray((misses**2).sum(axis=1))


def _grades(logs: Floats) -> Floats:
    """Random answers spread evenly over grades. In logs, the high ones would seem to agree."""
    return np.asarray(np.sign(logs) * np.expm1(np.minimum(np.abs(logs), np.log(FINEST_SCALE))))
