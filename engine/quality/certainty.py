"""How much the weights depend on who sat on the panel.

Other panels are made by a multiplier bootstrap. An expert's *pull* is how far the log weights move
when they are left out, and a resampled panel adds every pull times a normal multiplier. Unlike
drawing seats, that never leaves an item without its judges, and it is smooth for two experts.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from engine.arrays import SLACK, Floats, weights_from_logs
from engine.results import Certainty
from engine.weights.vectors import SEED
from engine.weights.weighing import Weighing

RESAMPLES = 2000
"""Each is also used with its signs reversed."""
LEVEL = 0.9
"""Of the ranges, and of the cuts between tiers."""
LEAST_NOISE = 0.2
"""An answer is rounded to a grade, so even identical ones are this unsure in log ratio."""


class Sample(NamedTuple):
    """What it takes to resample one question."""

    keys: list[str]
    pulls: Floats
    """A column for the expert of each key."""
    panels: Callable[[Floats, Floats, np.random.Generator], Floats]
    """Makes the panels from the pulls of all seats and their multipliers."""


def certainty_of(weighing: Weighing) -> Certainty:
    """Resample the experts of a `comparable` panel, and leave out each in turn."""
    matrices = weighing.matrices
    weights = weighing.weights[matrices.rows]
    without = weighing.aggregate.weights_without_each()[matrices.rows]
    leading = without >= without.max(axis=0) - SLACK
    upset = ~leading[weights >= weights.max() - SLACK].any(axis=0)
    return replace(
        summarise(weights, resample([weighing])[0]),
        pivotal={matrices.experts[k].key: int(leading[:, k].argmax()) for k in upset.nonzero()[0]},
        may_tie=bool((leading.sum(axis=0) > 1).any()),
    )


def resample(weighings: Sequence[Weighing]) -> list[Floats]:
    """Return each question's weights, in its own order, with a column for each resampled panel."""
    return resample_together([sample_of(weighing) for weighing in weighings])


def sample_of(weighing: Weighing) -> Sample:
    keys = [each.key for each in weighing.matrices.experts]
    return Sample(keys, _pulls(weighing), partial(_panels, weighing))


def resample_together(samples: Sequence[Sample]) -> list[Floats]:
    """An expert has one multiplier for all the questions, so views that go together stay so."""
    keys = {key for sample in samples for key in sample.keys}
    seats = {key: seat for seat, key in enumerate(sorted(keys))}
    pulls = [np.zeros((len(sample.pulls), len(seats))) for sample in samples]
    for own, sample in zip(pulls, samples, strict=True):
        own[:, [seats[key] for key in sample.keys]] = sample.pulls
    order = np.lexsort(np.vstack(pulls).round(6))  # so that experts' names decide nothing
    rng = np.random.default_rng(SEED)
    multipliers = rng.standard_normal((len(seats), RESAMPLES))
    return [
        sample.panels(own[:, order], multipliers, rng)
        for sample, own in zip(samples, pulls, strict=True)
    ]


def ranges(figures: Floats, panels: Floats) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """Return the low and the high ends of intervals that always hold the `figures`."""
    low, high = np.quantile(panels, [(1 - LEVEL) / 2, (1 + LEVEL) / 2], axis=1)
    return tuple(np.minimum(low, figures).tolist()), tuple(np.maximum(high, figures).tolist())


def summarise(weights: Floats, panels: Floats) -> Certainty:
    """Return the ranges, chances and tiers of `weights`, from a column for each resampled panel."""
    low, high = ranges(weights, panels)
    first = panels >= panels.max(axis=0) - SLACK
    chances = (first / first.sum(axis=0)).mean(axis=1)
    tied = np.abs(weights[:, None] - weights) <= SLACK * weights  # luck must not part these
    ranking = np.argsort(-weights, kind="stable")
    least_above = np.minimum.accumulate(panels[ranking])[:-1]
    most_below = np.maximum.accumulate(panels[ranking[::-1]])[::-1][1:]
    cuts = np.flatnonzero((least_above > most_below).mean(axis=1) >= LEVEL) + 1
    return Certainty(
        low=low,
        high=high,
        chance_first=tuple((tied @ chances / tied.sum(axis=1)).tolist()),
        pivotal={},
        tiers=tuple(tuple(tier.tolist()) for tier in np.split(ranking, cuts)),
    )


def _pulls(weighing: Weighing) -> Floats:
    """Return a column for each expert, scaled so that the squares sum to the jackknife variance.

    The parts of unconnected experts are placed by the pooled fit, and move when that does.
    """
    matrices, influence = weighing.matrices, weighing.aggregate.influence()
    without = weighing.aggregate.weights_without_each()
    pulls = _logs(weighing.weights)[:, None] - _logs(without)
    pulls *= np.sqrt(max(1 - float(influence @ influence), 0.5))
    if not matrices.connected.all():
        pulls += matrices.placing(influence) @ weighing.scatter.pulls()
    return np.asarray(pulls - pulls.mean(axis=0))


def _panels(
    weighing: Weighing, pulls: Floats, multipliers: Floats, rng: np.random.Generator
) -> Floats:
    """Resample one question. Student's t allows for a spread that is judged from few experts.

    Experts can coincide by luck, so an item's variance is raised, where need be, to what the
    scatter of single answers would give it by itself.
    """
    scatter, freedom = weighing.scatter, max(_judges(weighing) - 1, 1)
    noise = max(LEAST_NOISE**2, scatter.variance * freedom / (freedom + 2))
    lacking = np.maximum(noise - (pulls**2).sum(axis=1) / scatter.covariance.diagonal(), 0)
    n = len(pulls)
    errors = np.linalg.cholesky(scatter.covariance + 1 / n) @ rng.standard_normal((n, RESAMPLES))
    moves = pulls @ multipliers + np.sqrt(lacking)[:, None] * (errors - errors.mean(axis=0))
    # Sorted, so that a panel which is far off on one question is far off on the others too.
    moves *= np.sqrt(freedom / np.sort(rng.chisquare(freedom, RESAMPLES)))
    logs = _logs(weighing.weights)[:, None] + np.hstack([moves, -moves])
    return weights_from_logs(logs)[weighing.matrices.rows]


def _judges(weighing: Weighing) -> float:
    """Return the effective number of experts behind a typical item: few, if a few hold sway."""
    held = weighing.aggregate.influence()[:, None] * weighing.matrices.compared
    return float(np.median(held.sum(axis=0) ** 2 / (held**2).sum(axis=0)))


def _logs(weights: Floats) -> Floats:
    return np.log(np.maximum(weights, np.finfo(float).tiny))
