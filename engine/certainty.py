"""How much the weights depend on who sat on the panel."""

import numpy as np

from engine.aggregate import Aggregate
from engine.arrays import SLACK, Floats
from engine.matrices import Matrices
from engine.results import Certainty
from engine.vectors import SEED

RESAMPLES = 1000
# 95th percentiles. Student's, by degrees of freedom, is nearly linear in their reciprocal.
NORMAL = 1.645
STUDENT = {np.inf: NORMAL, 20: 1.725, 10: 1.812, 6: 1.943, 4: 2.132, 3: 2.353, 2: 2.920, 1: 6.314}


def certainty_of(matrices: Matrices, aggregate: Aggregate) -> Certainty:
    """Resample the experts with replacement, and leave out each in turn.

    At least two experts must have trees.
    """
    m, rows = len(matrices.experts), matrices.rows
    weights, influence = aggregate.weights()[rows], aggregate.influence()
    seats = np.random.default_rng(SEED).multinomial(m, np.full(m, 1 / m), RESAMPLES).astype(float)
    resampled = aggregate.weights_of_panels(seats[seats @ influence > 0])[rows]
    stretch = _stretch(experts=1 / float(influence @ influence))
    low, high = _interval(weights, stretch * _log_odds(resampled).std(axis=1))
    scores = np.log(weights)[:, None] + stretch * np.log(resampled / weights[:, None])
    first = scores >= scores.max(axis=0) - SLACK

    without = aggregate.weights_without_each()[rows]
    leading = without >= without.max(axis=0) - SLACK
    upset = ~leading[weights >= weights.max() - SLACK].any(axis=0)
    return Certainty(
        low=tuple(low.tolist()),
        high=tuple(high.tolist()),
        chance_first=tuple((first / first.sum(axis=0)).mean(axis=1).tolist()),
        pivotal={matrices.experts[k].key: int(leading[:, k].argmax()) for k in upset.nonzero()[0]},
    )


def _stretch(experts: float) -> float:
    """Return how much wider than its resamples a small panel's real uncertainty is.

    Resampling divides the variance by `m` instead of ``m - 1``, and takes it as known, where
    Student's t allows for its error. `experts` is the effective number, which is lower when a few
    hold most of the influence.
    """
    freedom = max(experts - 1, 1)
    t = np.interp(1 / freedom, [1 / key for key in STUDENT], list(STUDENT.values()))
    return float(t / NORMAL * np.sqrt(1 + 1 / freedom))


def _interval(weights: Floats, deviations: Floats) -> tuple[Floats, Floats]:
    """Return the normal 90% interval on the log odds, whose standard `deviations` are given."""
    ends = _log_odds(weights) + NORMAL * np.stack([-deviations, deviations])
    low, high = np.exp(-np.logaddexp(0, -ends))
    return np.minimum(low, weights), np.maximum(high, weights)


def _log_odds(weights: Floats) -> Floats:
    others = (1 - np.eye(len(weights))) @ weights  # 1 - w would round to 0 for a dominant item
    return np.asarray(np.log(weights) - np.log(others))
