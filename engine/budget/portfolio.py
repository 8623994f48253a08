"""Sharing a budget: what to fund, what that gains, and how firm the choice is."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from engine.arrays import SLACK, Floats
from engine.budget.funding_rules import barred, find_clash, forced, total, with_needs, written
from engine.panel import Options, Question
from engine.plan import Plan, Rule
from engine.quality.overall import overall_panels

PANELS = 100
"""Resampled ones. Each is a problem for the solver."""
CURVE_STEPS = 16


@dataclass(frozen=True)
class Portfolio:
    """Items are listed from the heaviest down. A value is a sum of overall weights."""

    budget: float
    chosen: tuple[str, ...]
    cost: float
    value: float
    left_over: float
    shortfall: float
    """The most value that a better set could add: 0 where this one is proved the best."""
    top_down: tuple[str, ...]
    """What going down the ranking funds, passing over whatever no longer fits."""
    top_down_value: float
    curve: tuple[tuple[float, float], ...]
    """Budgets up to the cost of everything, each with the value that it buys."""
    chance_funded: dict[str, float]
    """Each item's share of resampled panels that fund it; empty if experts cannot be resampled."""

    @property
    def gain(self) -> float:
        gain = self.value - self.top_down_value
        return gain if gain > SLACK else 0.0


def choose_portfolio(
    weights: Mapping[str, float],
    plan: Plan,
    questions: Sequence[Question] = (),
    options: Options = Options(),  # noqa: B008 (frozen)
) -> Portfolio:
    """Fund the items with the greatest total of the overall `weights`, within the plan.

    The experts of `questions` are resampled, and their spread is laid about `weights`. Raises
    ValueError without a budget, for a missing or negative cost, and for rules that cannot hold.
    """
    from engine.budget.knapsack import Knapsack

    budget, costs, rules = _checked_budget(weights, plan), plan.costs, plan.rules
    ranking = sorted(weights, key=lambda item: (-round(weights[item], 12), item))

    def value(items: set[str]) -> float:
        return math.fsum(weights[item] for item in items)

    def roughly(weights: Mapping[str, float], budget: float) -> set[str]:
        return Knapsack(weights, costs, budget, rules).nearly_best()

    chosen, shortfall = Knapsack(weights, costs, budget, rules).best()
    top_down = _top_down(ranking, costs, budget, rules)
    least, most = float(total(costs, forced(rules))), float(total(costs, weights))
    curve = {
        b: value(roughly(weights, b)) for b in np.linspace(least, most, CURVE_STEPS + 1).tolist()
    }
    budgets, values = zip(*sorted((curve | {budget: value(chosen)}).items()), strict=True)
    panels = _resampled(weights, plan, questions, options)
    funded = Counter(item for panel in panels for item in roughly(panel, budget))
    return Portfolio(
        budget=budget,
        chosen=tuple(item for item in ranking if item in chosen),
        cost=float(total(costs, chosen)),
        value=value(chosen),
        left_over=float(written(budget) - total(costs, chosen)),
        shortfall=shortfall,
        top_down=tuple(item for item in ranking if item in top_down),
        top_down_value=value(top_down),
        curve=tuple(zip(budgets, np.maximum.accumulate(values).tolist(), strict=True)),
        chance_funded={item: funded[item] / len(panels) for item in ranking} if panels else {},
    )


def _checked_budget(weights: Mapping[str, float], plan: Plan) -> float:
    if plan.budget is None or not 0 <= plan.budget < math.inf:
        raise ValueError(f"the budget is a number from 0 up, not {plan.budget}")
    for item in weights:
        if not 0 <= plan.costs.get(item, math.nan) < math.inf:
            raise ValueError(f'"{item}" needs a cost from 0 up')
    for rule in plan.rules:
        if len(set(rule.items) & weights.keys()) != (1 if rule.kind in ("in", "out") else 2):
            raise ValueError(f"{rule} does not name as many alternatives as it should")
    if clash := find_clash(plan.rules, plan.costs, plan.budget):
        raise ValueError(f"within the budget, these rules cannot all hold: {clash.rules}")
    return plan.budget


def _top_down(
    ranking: Sequence[str], costs: Mapping[str, float], budget: float, rules: Sequence[Rule]
) -> set[str]:
    funded = forced(rules)
    for item in ranking:
        more = with_needs({*funded, item}, rules)
        if not barred(more, rules) and total(costs, more) <= written(budget):
            funded = more
    return funded


def _resampled(
    weights: Mapping[str, float], plan: Plan, questions: Sequence[Question], options: Options
) -> list[dict[str, float]]:
    resampled = overall_panels(questions, options, plan) if questions else None
    if resampled is None or resampled[0].keys() != weights.keys():
        return []
    centre, panels = resampled
    shifts = np.array([weights[item] / weight if weight else 1 for item, weight in centre.items()])
    spaced: Floats = panels[:, np.linspace(0, panels.shape[1] - 1, PANELS).astype(int)]
    return [dict(zip(centre, (panel * shifts).tolist(), strict=True)) for panel in spaced.T]
