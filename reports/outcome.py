"""A dossier's figures item by item, best first: what every table and chart is drawn from."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from engine.results import Analysis, Synthesis
from engine.hierarchy import with_plan
from reports.dossier import Dossier
from reports.order import TIE, moved, places

Pick = Callable[[Analysis], Sequence[float]]
"""Chooses other weights for a question, such as one stakeholder group's; none if it has none."""


@dataclass(frozen=True)
class Ranked:
    """One item of a ranking. `interval` and `chance_first` are those of the first answers."""

    item: str
    place: int
    weight: float
    first_weight: float | None
    """None unless revisions changed the weights."""
    interval: tuple[float, float] | None
    chance_first: float | None
    tier: int | None
    """From 1. The answers tell items apart only across tiers."""

    @property
    def first_or_only_weight(self) -> float:
        """The weight that `interval` belongs to."""
        return self.weight if self.first_weight is None else self.first_weight


@dataclass(frozen=True)
class Standing(Ranked):
    """One item of one question."""

    position: int
    """In the question's items."""
    agreement: float | None
    earlier_agreement: list[float]
    """Oldest first, from the counts whose figures differ from the latest."""
    cross_check: float | None


@dataclass(frozen=True)
class OverallStanding(Ranked):
    """One leaf item of a hierarchy."""

    parts: dict[str, float]
    """The part of the weight that comes through each top criterion."""


@dataclass(frozen=True)
class Overall:
    synthesis: Synthesis
    standings: list[OverallStanding]
    """Empty unless the questions form one hierarchy and all have weights."""
    top_criteria: dict[str, float]
    """The goal's items and their weights, heaviest first."""


def ranking(dossier: Dossier) -> Sequence[Ranked]:
    """Return the answer of the whole study; empty if it has none."""
    return overall(dossier).standings if dossier.is_hierarchy else standings(dossier, 0)


def standings(dossier: Dossier, question: int) -> list[Standing]:
    """Rank a question's items; without weights the list is empty."""
    first, latest = dossier.first(question), dossier.latest(question)
    if not latest.weights:
        return []
    certainty, revised, items = first.certainty, moved(first, latest), latest.items
    tiers = tiers_of(
        dict(zip(items, latest.weights, strict=True)),
        [[items[i] for i in tier] for tier in certainty.tiers] if certainty else [],
    )
    earlier = [
        dict(zip(each.items, each.measured_agreement, strict=False))
        for _closed, each in dossier.history(question)
        if each.agreement != latest.agreement
    ]
    agreement = latest.measured_agreement
    rows = [
        Standing(
            item=items[i],
            place=place,
            weight=latest.weights[i],
            first_weight=first.weights[i] if revised else None,
            interval=(certainty.low[i], certainty.high[i]) if certainty else None,
            chance_first=certainty.chance_first[i] if certainty else None,
            tier=tiers.get(items[i]),
            position=i,
            agreement=agreement[i],
            earlier_agreement=[k for each in earlier if (k := each.get(items[i])) is not None],
            cross_check=latest.cross_check[i] if latest.cross_check else None,
        )
        for i, place in enumerate(places(latest.weights))
    ]
    return sorted(rows, key=lambda row: row.place)


def overall(dossier: Dossier) -> Overall:
    """Rank the leaf items of all questions together."""
    synthesis, firsts = dossier.synthesis, dossier.first_views
    if not synthesis.overall:
        return Overall(synthesis, [], {})
    revised = any(map(moved, firsts, dossier.analyses))
    before = dossier.synthesised(firsts).overall if revised else {}
    certainty = dossier.overall_certainty
    tiers = tiers_of(synthesis.overall, certainty.tiers if certainty else ())
    parts = _parts_by_top_criterion(with_plan(dossier.analyses, dossier.plan_used), synthesis)
    rows = [
        OverallStanding(
            item=item,
            place=place,
            weight=weight,
            first_weight=before.get(item),
            interval=(certainty.low[item], certainty.high[item]) if certainty else None,
            chance_first=certainty.chance_first[item] if certainty else None,
            tier=tiers.get(item),
            parts={top: leaves[item] for top, leaves in parts.items() if item in leaves},
        )
        for (item, weight), place in zip(
            synthesis.overall.items(), places(list(synthesis.overall.values())), strict=True
        )
    ]
    top_criteria = {
        top: synthesis.criteria.get(top, sum(own.values())) for top, own in parts.items()
    }
    return Overall(synthesis, sorted(rows, key=lambda row: row.place), top_criteria)


def tiers_of(weights: Mapping[str, float], tiers: Sequence[Iterable[str]]) -> dict[str, int]:
    """Number each item's tier. A cut that revisions have since crossed is no longer settled."""
    numbers: dict[str, int] = {}
    above: set[str] = set()
    for tier in tiers:
        above.update(tier)
        below = max((weights[item] for item in weights.keys() - above), default=-1.0)
        if min(weights[item] for item in above) > below + TIE:
            numbers = dict.fromkeys(above, max(numbers.values(), default=0) + 1) | numbers
    return numbers


def other_weights(dossier: Dossier, question: int | None, pick: Pick) -> dict[str, float]:
    """Return the weights that `pick` gives a question's items, or for None a hierarchy's leaves."""
    if question is not None:
        latest = dossier.latest(question)
        return dict(zip(latest.items, pick(latest), strict=False))
    others = [replace(each, weights=tuple(pick(each))) for each in dossier.analyses]
    return dossier.synthesised(others).overall


def _parts_by_top_criterion(
    analyses: Sequence[Analysis], synthesis: Synthesis
) -> dict[str, dict[str, float]]:
    """Return, for the goal's items from the heaviest down, what each gives to each leaf item."""
    parent = {item: each.title for each in analyses for item in each.items if item != each.title}
    goal = next(each for each in analyses if each.title == synthesis.tops[0])
    ranked = sorted(zip(goal.items, goal.weights, strict=True), key=lambda each: -each[1])
    parts: dict[str, dict[str, float]] = {item: defaultdict(float) for item, _weight in ranked}
    for leaf, by_question in synthesis.contributions.items():
        for title, part in by_question.items():
            top = leaf
            while title != goal.title:
                top, title = title, parent[title]
            parts[top][leaf] += part
    return parts
