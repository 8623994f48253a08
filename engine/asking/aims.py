"""What a study is to decide, and how that depends on each of its questions, to first order."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from engine.arrays import SLACK, Floats, weights_from_logs
from engine.asking.estimates import Estimate
from engine.budget.funding_rules import forced
from engine.hierarchy import leaves_of
from engine.plan import Plan

Aim = Literal["winner", "portfolio", "weights"]

ON_THE_DECISION = 0.8
"""The rest of the effort goes on all the weights, so that an underrated rival can come forward."""


def aim_of(lists: Mapping[str, Sequence[str]], plan: Plan) -> Aim:
    """Tell what the answers should decide, from each list's items by its title.

    Items that stand under several criteria are alternatives, of which one is to win. Any other
    study is there for all its weights.
    """
    if plan.budget is not None:
        return "portfolio"
    measured = {measure.criterion: list(measure.figures) for measure in plan.measures}
    places = Counter(item for items in (measured | dict(lists)).values() for item in items)
    return "winner" if max(places.values(), default=0) > 1 else "weights"


@dataclass(frozen=True)
class Stakes:
    """The overall weights that the `estimates` give, and their derivatives.

    `lists` holds every list's items by its title, whether it is judged, measured or fixed.
    """

    lists: Mapping[str, Sequence[str]]
    estimates: Sequence[Estimate]
    plan: Plan

    @cached_property
    def aim(self) -> Aim:
        return aim_of(self.lists, self.plan)

    @cached_property
    def leaves(self) -> list[str]:
        return leaves_of(self.lists)

    @property
    def overall(self) -> Floats:
        """For each leaf, in proportion to its overall weight."""
        return self._synthesis[0]

    @property
    def slopes(self) -> list[Floats]:
        """For each estimate, the derivatives of `overall`: a row for each leaf."""
        return self._synthesis[1]

    @cached_property
    def concerns(self) -> list[Floats]:
        """For each estimate, the `K` for which its covariance `C` costs ``trace(K C)``.

        The cost is the variance of all the weights, and of the decision's margins. A margin of `z`
        standard deviations counts with ``exp(-z**2 / 2) / sd``, which is how fast the expected loss
        from a wrong decision grows with its variance.
        """
        parts = [(1 - ON_THE_DECISION, self.slopes)]
        if len(margins := self.margins):
            moves = [margins @ slope for slope in self.slopes]
            spreads = np.sqrt(self._variances(moves) + SLACK**2)
            squares = (margins @ self.overall / spreads) ** 2
            closeness = np.exp((squares.min() - squares) / 2) / spreads
            parts.append((ON_THE_DECISION, [np.sqrt(closeness)[:, None] * m for m in moves]))
        shares = [share / (self._variances(moves).sum() or 1) for share, moves in parts]
        return [
            np.sum([s * (move.T @ move) for s, move in zip(shares, own, strict=True)], axis=0)
            for own in zip(*(moves for _share, moves in parts), strict=True)
        ]

    def _variances(self, moves: Sequence[Floats]) -> Floats:
        pairs = zip(moves, self.estimates, strict=True)
        return np.asarray(sum(((m @ each.covariance) * m).sum(axis=1) for m, each in pairs))

    @cached_property
    def margins(self) -> Floats:
        """A row for each difference of overall weights whose sign bears on the decision.

        For a budget, weight for money is set against that of the first item that does not fit.
        """
        unit = np.eye(len(self.leaves))
        if self.aim == "winner":
            leader = int(self.overall.argmax())
            return np.asarray(np.delete(unit[leader] - unit, leader, axis=0))
        if self.plan.budget is None or not set(self.leaves) <= self.plan.costs.keys():
            return unit[:0]
        costs = np.array([self.plan.costs[leaf] for leaf in self.leaves], dtype=float)
        taken = np.isin(self.leaves, list(forced(self.plan.rules)))
        barred = np.isin(self.leaves, [rule.item for rule in self.plan.rules if rule.kind == "out"])
        money = self.plan.budget - costs[taken].sum()
        free = np.flatnonzero(~taken & ~barred & (costs > 0) & (costs <= money))
        free = free[np.argsort(-self.overall[free] / costs[free], kind="stable")]
        fitting = int((costs[free].cumsum() <= money).sum())
        if fitting == len(free):
            return unit[:0]
        edge, others = free[fitting], np.delete(free, fitting)
        return np.asarray(unit[others] - np.outer(costs[others] / costs[edge], unit[edge]))

    @cached_property
    def _synthesis(self) -> tuple[Floats, list[Floats]]:
        judged = {estimate.question.title: estimate for estimate in self.estimates}
        unit = dict(zip(self.leaves, np.eye(len(self.leaves)), strict=True))
        slopes = {title: np.zeros((len(unit), each.n)) for title, each in judged.items()}

        def below(title: str, reach: float) -> Floats:
            """Return what a list gives each leaf, and note its slopes."""
            scores, derivatives = self._scores(title, judged.get(title))
            branches = np.array(
                [
                    below(item, reach * score) if self._refined(item, title) else unit[item]
                    for item, score in zip(self.lists[title], scores, strict=True)
                ]
            ).T
            if title in judged:
                slopes[title] += reach * branches @ derivatives
            return np.asarray(branches @ scores)

        overall = np.sum([below(title, 1.0) for title in self.tops], axis=0)
        return overall, list(slopes.values())

    def _scores(self, title: str, estimate: Estimate | None) -> tuple[Floats, Floats]:
        """Return what a list gives its items, and the derivatives of that by its estimate.

        A weight `w` whose log has the variance `v` is taken at its root mean square, ``w exp(v)``,
        in a derivative. So an item that one answer has put low is not written off.
        """
        items = self.lists[title]
        if estimate and estimate.is_rated:
            return estimate.mean, np.eye(estimate.n)
        given = next((m.weights for m in self.plan.measures if m.criterion == title), {})
        given |= next((each.shares for each in self.plan.fixed if each.parent == title), {})
        free = [place for place, item in enumerate(items) if item not in given]
        scores = np.array([given.get(item, 0.0) for item in items])
        rest = 1 - scores.sum()
        derivatives = np.zeros((len(items), estimate.n if estimate else 0))
        if estimate:
            weights = weights_from_logs(estimate.mean)
            scores[free] = rest * weights
            shifts = np.eye(estimate.n) - weights  # the derivatives of the log weights
            doubts = ((shifts @ estimate.covariance) * shifts).sum(axis=1)
            derivatives[free] = (rest * weights * np.exp(doubts))[:, None] * shifts
        elif free:
            scores[free] = rest / len(free)
        is_lowest = title not in self.tops and not any(self._refined(i, title) for i in items)
        if self._is_ideal and is_lowest:
            best = scores.argmax()
            derivatives = derivatives - np.outer(scores / scores[best], derivatives[best])
            return scores / scores[best], derivatives / scores[best]
        return scores, derivatives

    def _refined(self, item: str, title: str) -> bool:
        return item != title and item in self.lists

    @cached_property
    def tops(self) -> list[str]:
        lower = {item for title, items in self.lists.items() for item in items if item != title}
        return [title for title in self.lists if title not in lower]

    @cached_property
    def _is_ideal(self) -> bool:
        rated = any(estimate.is_rated for estimate in self.estimates)
        return rated or self.plan.synthesis == "ideal"
