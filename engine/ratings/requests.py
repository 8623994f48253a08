"""Which ratings to ask for, and which to ask the experts to reconsider."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from engine.arrays import SLACK, Flags
from engine.panel import Judgement
from engine.ratings.table import Table
from engine.results import JoiningPair, Revision

RATINGS_NEEDED = 2
"""With fewer, an item's agreement cannot be measured."""


def missing_ratings(table: Table) -> tuple[JoiningPair, ...]:
    """Ask for the items that have too few ratings, from those who have not passed them over."""
    load: Counter[str] = Counter()
    requests = []
    for item in np.flatnonzero(table.counts < RATINGS_NEEDED).tolist():
        cell = item, item
        free = [
            expert
            for expert, rated in zip(table.experts, table.given[item], strict=True)
            if expert.available and not rated and cell not in expert.skipped | expert.asked_to_join
        ]
        free.sort(key=lambda expert: load[expert.key])
        for expert in free[: RATINGS_NEEDED - table.counts[item]]:
            load[expert.key] += 1
            requests.append(JoiningPair(expert.key, item, item))
    return tuple(requests)


def revisions(table: Table, threshold: float) -> tuple[Revision, ...]:
    items = np.flatnonzero(table.counts >= RATINGS_NEEDED).tolist()
    disputed = (item for item in items if table.index(item) <= threshold)
    return tuple(each for item in disputed for each in _revisions(table, item, threshold))


def _revisions(table: Table, item: int, threshold: float) -> Iterator[Revision]:
    """Ask from the furthest inwards, until accepting would bring agreement on the item.

    The suggestion is the level nearest to the mean. Those who are equally far are asked together,
    and what was asked and had no reply is asked again.
    """
    merit, scale = float(table.merits[item]), table.scale
    suggestion = Judgement.rating(item, scale.nearest_grade(scale.mark_of(merit)), scale)
    far = np.abs(table.deviations[item]).round(9)
    askable = _askable(table, item) & (table.grades[item] != suggestion.grade)
    asked = askable & np.array([(item, item) in expert.stood_by for expert in table.experts])
    for distance in np.unique(far[askable])[::-1]:
        if (
            table.index(item, np.where(asked, suggestion.grade or 0, table.grades[item]))
            > threshold
        ):
            break
        asked |= askable & (far == distance)
    for k in np.flatnonzero(asked):
        current = float(table.worths[item, k])
        yield Revision(table.experts[k].key, item, item, current, merit, suggestion)


def _askable(table: Table, item: int) -> Flags:
    """Tell who may be asked about the item.

    One distant expert pulls the mean their way, and asking the others to accept it would hand that
    expert the result. So a majority on one level is never asked, and neither is anybody who is
    nearer to the mean than somebody who has kept their rating.
    """
    cell, far = (item, item), np.abs(table.deviations[item])
    available, replied, stood_by = np.array(
        [(e.available, cell in e.asked_to_revise, cell in e.stood_by) for e in table.experts]
    ).T
    in_majority = table.spectrum(item)[table.grades[item] - 1] > 0.5 + SLACK
    as_far = far >= far[replied & stood_by].max(initial=0) - SLACK
    return np.asarray(table.given[item] & available & ~replied & ~in_majority & as_far)
