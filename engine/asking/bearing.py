"""How far the answers that are still missing could bear on the decision."""

from collections.abc import Hashable
from statistics import NormalDist

import numpy as np

from engine.arrays import SLACK, Floats
from engine.asking.aims import Stakes
from engine.asking.estimates import Estimate, along
from engine.panel import Pair

RISK = 0.05
"""A change of the decision that is less likely than this is unlikely."""
DRAWS, PORTFOLIO_DRAWS = 1000, 20
FEWEST_EXPERTS = 3
SEED = 2018
THIN, THINNER = 4, 0.75
"""A thin question has under `THIN` answers for each link, and under this share of the study's."""
NOTICEABLE = 0.01
"""In an overall weight."""


def is_settled(stakes: Stakes) -> bool:
    """Tell whether more answers are unlikely to change which item is first, or what is funded.

    The decision must hold in other panels, of which half are drawn from the noise of single
    answers, and half from how the experts differ. Every estimate must seat the same experts.
    """
    estimates, plan = stakes.estimates, stakes.plan
    heard = {expert for each in estimates for expert in each.experts.tolist()}
    lacks_costs = plan.budget is not None and not set(stakes.leaves) <= plan.costs.keys()
    if len(heard) < FEWEST_EXPERTS or len(stakes.tops) > 1 or lacks_costs:
        return False
    if not all(each.is_linked for each in estimates) or not all(m.figures for m in plan.measures):
        return False
    draws = DRAWS if plan.budget is None else PORTFOLIO_DRAWS
    panels = stakes.overall[:, None] + _errors(stakes, len(heard), draws)
    decision, upsets = _decision(stakes, stakes.overall), 0
    for panel in panels.T:
        upsets += _decision(stakes, panel) != decision
        if upsets > RISK * 2 * draws:
            return False
    return True


def thin_questions(stakes: Stakes) -> set[int]:
    """Return the places of the questions that have few answers, and hardly bear on the decision.

    What is unsure in such a question is by itself unlikely to change the sign of any margin. Where
    all the weights are wanted, it is unlikely to move any of them noticeably.
    """
    estimates = stakes.estimates
    usual = sum(len(e.cells) for e in estimates) / sum(e.links_needed for e in estimates)
    return {
        place
        for place, (each, slope) in enumerate(zip(estimates, stakes.slopes, strict=True))
        if len(each.cells) / each.links_needed < min(THIN, THINNER * usual)
        and _risk_from(stakes, each, slope) < RISK
    }


class Leverage:
    """How much one more answer to a question, or a revised one, could move what is at stake."""

    def __init__(self, estimate: Estimate, concern: Floats) -> None:
        self._estimate = estimate
        self._moved = estimate.covariance @ concern @ estimate.covariance
        keys = [expert.key for expert in estimate.question.experts]
        given = zip(estimate.experts.tolist(), np.sort(estimate.cells).tolist(), strict=True)
        answers = ((keys[expert], (a, b)) for expert, (a, b) in given)
        self._pulls = dict(zip(answers, estimate.pulls.tolist(), strict=True))

    def of(self, expert: str, cell: Pair) -> float:
        """Return the expected square of the move, were the expert to answer or to give way."""
        a, b = np.array(cell)
        moved = float(along(self._moved, a, b))
        if (expert, cell) in self._pulls:
            return moved * float(self._pulls[expert, cell]) ** 2
        return moved / float(along(self._estimate.covariance, a, b) + self._estimate.beliefs.noise)


def _risk_from(stakes: Stakes, estimate: Estimate, slope: Floats) -> float:
    if len(stakes.margins):
        moves, room, sides = stakes.margins @ slope, np.abs(stakes.margins @ stakes.overall), 1
    else:
        moves, room, sides = slope, NOTICEABLE * stakes.overall.sum(), 2
    variances = ((moves @ estimate.covariance) * moves).sum(axis=1) * _roughness(estimate)
    distances = room / np.sqrt(variances + SLACK**2)
    return sides * sum(NormalDist().cdf(-z) for z in distances.tolist())


def _roughness(estimate: Estimate) -> float:
    """Return how many times noisier the answers are than was assumed; at least 1."""
    freedom = len(estimate.cells) - estimate.links_needed
    squares = float(estimate.pulls @ estimate.residuals)
    return max(1.0, squares / freedom) if freedom > 0 else 1.0


def _errors(stakes: Stakes, experts: int, draws: int) -> Floats:
    """Return errors of the overall weights, a column for each panel."""
    rng, seats = np.random.default_rng(SEED), len(stakes.estimates[0].question.experts)
    by_answer = np.zeros((len(stakes.leaves), draws))
    by_expert = np.zeros((len(stakes.leaves), seats))
    for each, slope in zip(stakes.estimates, stakes.slopes, strict=True):
        spread = np.linalg.cholesky(each.covariance * _roughness(each))
        by_answer += slope @ spread @ rng.standard_normal((each.n, draws))
        forces = np.zeros((seats, each.n))
        np.add.at(forces, each.experts, each.design * each.pulls[:, None])
        by_expert += slope @ each.covariance @ forces.T
    students = np.sqrt(experts / rng.chisquare(experts - 1, draws))
    return np.hstack([by_answer, by_expert @ rng.standard_normal((seats, draws)) * students])


def _decision(stakes: Stakes, overall: Floats) -> Hashable:
    plan = stakes.plan
    if plan.budget is None:
        return int(overall.argmax())
    from engine.budget.knapsack import Knapsack

    weights = dict(zip(stakes.leaves, (overall / overall.sum()).tolist(), strict=True))
    return frozenset(Knapsack(weights, plan.costs, plan.budget, plan.rules).nearly_best())
