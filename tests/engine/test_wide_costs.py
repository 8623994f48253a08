"""Budgets whose costs lie too far apart for the solver's tolerances."""

import itertools
import random

from engine.budget.funding_rules import total, written
from engine.budget.knapsack import Knapsack


def test_what_still_fits_is_funded_and_no_proof_is_claimed():
    costs = {"a": 0.0161, "b": 48.1, "c": 2.62e9}
    chosen, shortfall = Knapsack({"a": 0.2, "b": 0.5, "c": 0.3}, costs, 2620000000.0161, []).best()
    assert (chosen, shortfall > 0) == ({"a", "b"}, True)


def test_no_set_is_better_by_more_than_is_admitted():
    rng = random.Random(0)
    for _case in range(150):
        costs = {item: float(f"{10 ** rng.uniform(-3, 10):.3g}") for item in "abcd"}
        weights = {item: rng.random() for item in costs}
        budget = float(total(costs, rng.sample(sorted(costs), 2)))
        sets = (some for size in range(5) for some in itertools.combinations(costs, size))
        fitting = [some for some in sets if total(costs, some) <= written(budget)]
        chosen, shortfall = Knapsack(weights, costs, budget, []).best()
        assert tuple(sorted(chosen)) in fitting
        best = max(sum(map(weights.get, some)) for some in fitting)
        assert sum(map(weights.get, chosen)) + shortfall >= best - 1e-6
