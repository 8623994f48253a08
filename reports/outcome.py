"""A dossier's figures item by item, best first: what every table and chart is drawn from."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from engine.budget.portfolio import Portfolio
from engine.quality.certainty import LEVEL
from engine.results import Analysis, Synthesis, Tipping
from reports.dossier import Dossier
from reports.order import TIE, moved, places

Pick = Callable[[Analysis], Sequence[float]]
"""Chooses other weights for a question, such as one stakeholder group's; none if it has none."""


@dataclass(frozen=True)
class Figure:
    """A weight, or points out of 100. `interval` is that of the first answers."""

    value: float
    first: float | None
    """None unless revisions changed the result."""
    interval: tuple[float, float] | None

    @property
    def first_or_only(self) -> float:
        return self.value if self.first is None else self.first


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
    points: Figure | None = field(default=None, kw_only=True)
    """Where anything is rated."""

    @property
    def shown(self) -> Figure:
        """What a ranking shows: the points if there are any, or else the weight."""
        return self.points or Figure(self.weight, self.first_weight, self.interval)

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


@dataclass(frozen=True)
class Outcome:
    """What a whole study has decided."""

    dossier: Dossier

    @cached_property
    def rows(self) -> Sequence[Ranked]:
        return ranking(self.dossier)

    @cached_property
    def contenders(self) -> list[str]:
        return contenders(self.rows)

    @property
    def top_criteria(self) -> dict[str, float]:
        synthesis = self.dossier.synthesis
        return synthesis.local[synthesis.tops[0]]

    @property
    def funded(self) -> tuple[str, ...] | None:
        return self.dossier.funded

    @property
    def portfolio(self) -> Portfolio | None:
        """None also on a screen, whose dossier has no answers to tell how firm the choice is."""
        return self.dossier.portfolio if self.dossier.questions else None

    @property
    def weighs_criteria(self) -> bool:
        """Whether this is a hierarchy with no alternatives that compete under its criteria."""
        synthesis = self.dossier.synthesis
        is_shared = any(len(parts) > 1 for parts in synthesis.contributions.values())
        return self.dossier.is_hierarchy and not (is_shared or synthesis.scores)

    @property
    def seeks_winner(self) -> bool:
        return not self.weighs_criteria and self.dossier.plan.budget is None

    @property
    def has_winner(self) -> bool:
        """Whether one item is ahead, and has no rival for first place."""
        return bool(self.rows) and self.rows[1].place > 1 and self.contenders == [self.rows[0].item]

    @property
    def is_open(self) -> bool:
        """Whether first place is known to be unsettled."""
        is_known = bool(self.contenders) or (bool(self.rows) and self.rows[1].place == 1)
        return is_known and not self.has_winner

    @property
    def tippings(self) -> Sequence[Tipping]:
        """The criteria whose weight could change the winner, if the study is to have one."""
        return self.dossier.synthesis.tippings if self.seeks_winner else ()

    @property
    def sought(self) -> list[Analysis]:
        """The questions on which the panel was to agree."""
        return [analysis for analysis in self.dossier.analyses if not analysis.thin]


def contenders(rows: Sequence[Ranked]) -> list[str]:
    """Return the fewest items, likeliest first, that hold 90% of the chance of first place."""
    found, total = [], 0.0
    for row in sorted(rows, key=lambda row: -round(row.chance_first or 0, 9)):
        if row.chance_first is None or total >= LEVEL - TIE:
            break
        found.append(row.item)
        total += row.chance_first
    return found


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
            points=_points(first, latest, i) if latest.ratings else None,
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
    before = dossier.synthesised(firsts) if revised else Synthesis({}, {}, {}, ())
    certainty = dossier.overall_certainty
    tiers = tiers_of(synthesis.overall, certainty.tiers if certainty else ())
    parts = _parts_by_top_criterion(synthesis)
    lows, highs = (certainty.score_low, certainty.score_high) if certainty else ({}, {})
    points = {
        item: Figure(score, before.scores.get(item), (lows[item], highs[item]) if lows else None)
        for item, score in synthesis.scores.items()
    }
    rows = [
        OverallStanding(
            item=item,
            place=place,
            weight=weight,
            first_weight=before.overall.get(item),
            interval=(certainty.low[item], certainty.high[item]) if certainty else None,
            chance_first=certainty.chance_first[item] if certainty else None,
            tier=tiers.get(item),
            points=points.get(item),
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


def other_weights(
    dossier: Dossier, question: int | None, pick: Pick, merits: Pick = lambda each: each.merits
) -> dict[str, float]:
    """Return the weights that `pick` gives a question's items, or for None a hierarchy's leaves.

    A rated question enters a hierarchy by its `merits`.
    """
    if question is not None:
        latest = dossier.latest(question)
        return dict(zip(latest.items, pick(latest), strict=False))
    return other_synthesis(dossier, pick, merits).overall


def other_points(
    dossier: Dossier, question: int | None, pick: Pick, merits: Pick
) -> dict[str, float]:
    """The same for points, of which there are none unless something is rated."""
    if question is None:
        return other_synthesis(dossier, pick, merits).scores if dossier.synthesis.scores else {}
    latest = dossier.latest(question)
    return {item: 100 * merit for item, merit in zip(latest.items, merits(latest), strict=False)}


def other_synthesis(dossier: Dossier, pick: Pick, merits: Pick) -> Synthesis:
    others = [
        replace(
            each,
            weights=tuple(pick(each)),
            ratings=each.ratings and replace(each.ratings, merits=tuple(merits(each))),
        )
        for each in dossier.analyses
    ]
    return dossier.synthesised(others)


def _points(first: Analysis, latest: Analysis, item: int) -> Figure:
    before = first.ratings
    is_revised = first.merits and first.merits != latest.merits
    return Figure(
        100 * latest.merits[item],
        100 * first.merits[item] if is_revised else None,
        (100 * before.low[item], 100 * before.high[item]) if before and before.low else None,
    )


def _parts_by_top_criterion(synthesis: Synthesis) -> dict[str, dict[str, float]]:
    """Return, for the goal's items from the heaviest down, what each gives to each leaf item."""
    lists, goal = synthesis.local, synthesis.tops[0]
    parent = {item: title for title, items in lists.items() for item in items if item != title}
    ranked = sorted(lists[goal], key=lambda item: -lists[goal][item])
    parts: dict[str, dict[str, float]] = {item: defaultdict(float) for item in ranked}
    for leaf, by_question in synthesis.contributions.items():
        for title, part in by_question.items():
            top = leaf
            while title != goal:
                top, title = title, parent[title]
            parts[top][leaf] += part
    return parts
