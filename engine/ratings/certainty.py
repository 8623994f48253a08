"""How much mean ratings depend on who sat on the panel, and whether agreement may be luck."""

from dataclasses import replace
from functools import partial

import numpy as np

from engine.arrays import SLACK, Floats
from engine.quality.certainty import RESAMPLES, Sample, summarise
from engine.quality.luck import ANSWERS_AT_ONCE, FEWEST_PANELS, MOST_PANELS, RARE
from engine.ratings.table import Table, weights_of
from engine.results import Certainty
from engine.weights.vectors import SEED


def can_resample(table: Table) -> bool:
    return bool(table.counts.min() > 0 and table.counts.max() > 1)


def sample_of(table: Table) -> Sample:
    """Its panels hold merits. The squares of an item's pulls sum to the variance of its mean."""
    pulls = table.says * table.deviations * np.sqrt(table.unbiasing)[:, None]
    return Sample([expert.key for expert in table.experts], pulls, partial(_panels, table))


def certainty_of(table: Table, panels: Floats) -> Certainty:
    """Summarise resampled merits as weights, and leave out each expert in turn."""
    merits, rest = table.merits[:, None], 1 - table.says
    shifts = np.divide(
        table.says * table.deviations, rest, out=np.zeros_like(rest), where=rest > SLACK
    )
    without = merits - shifts
    leading = without >= without.max(axis=0) - SLACK
    upset = ~leading[table.merits >= table.merits.max() - SLACK].any(axis=0)
    return replace(
        summarise(weights_of(table.merits), weights_of(panels)),
        pivotal={table.experts[k].key: int(leading[:, k].argmax()) for k in upset.nonzero()[0]},
        may_tie=bool((leading.sum(axis=0) > 1).any()),
    )


def chance_of_luck(table: Table) -> float | None:
    """Return how often random ratings of the same items lie as close; None if that is `RARE`.

    Closeness is the sum of squares of the grades about each item's mean, whoever gave them.
    """
    given, rng = table.given, np.random.default_rng(SEED)
    count = min(max(ANSWERS_AT_ONCE // given.size, FEWEST_PANELS), MOST_PANELS)

    def misfit(grades: np.ndarray) -> Floats:
        return np.asarray(((grades**2).sum(-1) - grades.sum(-1) ** 2 / table.counts).sum(-1))

    own, levels = misfit(table.grades), len(table.scale.levels)
    at_once = max(1, ANSWERS_AT_ONCE // given.size)
    sizes = (min(at_once, count - done) for done in range(0, count, at_once))
    random = (rng.integers(1, levels + 1, (size, *given.shape)) * given for size in sizes)
    as_close = sum(np.count_nonzero(misfit(grades) <= own + SLACK) for grades in random)
    chance = (as_close + 1) / (count + 1)
    return float(chance) if chance > RARE else None


def _panels(table: Table, pulls: Floats, multipliers: Floats, rng: np.random.Generator) -> Floats:
    """Resample the merits, with Student's t as for comparisons.

    Experts can coincide by luck, so an item's variance is raised, where need be, to what the
    scatter of all the question's ratings would give it, or their rounding to a level.
    """
    worths, squares = np.array(table.scale.worths), (table.says**2).sum(axis=1)
    freedom = max(float(np.median(1 / squares)) - 1, 1)
    pooled = float(np.average(table.variances, weights=table.counts - 1))
    noise = max(np.diff(worths).mean() ** 2 / 12, pooled * freedom / (freedom + 2))
    lacking = np.maximum(noise * squares - (pulls**2).sum(axis=1), 0)
    errors = np.sqrt(lacking)[:, None] * rng.standard_normal((len(pulls), RESAMPLES))
    moves = (pulls @ multipliers + errors) * np.sqrt(
        freedom / np.sort(rng.chisquare(freedom, RESAMPLES))
    )
    return np.asarray(np.clip(table.merits[:, None] + np.hstack([moves, -moves]), worths[0], 1))
