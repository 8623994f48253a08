from itertools import combinations

import numpy as np
import pytest

from benchmarks.panels import honest_panel
from engine.analysis import analyse
from engine.budget.funding_rules import find_clash
from engine.budget.knapsack import Knapsack
from engine.budget.portfolio import choose_portfolio
from engine.plan import Plan, Rule


def keeps(chosen, rule):
    has, has_other = rule.item in chosen, rule.other in chosen
    holds = {"in": has, "out": not has, "needs": has_other or not has}
    return holds.get(rule.kind, not (has and has_other))


def allowed(costs, budget, rules):
    every = (set(some) for size in range(len(costs) + 1) for some in combinations(costs, size))
    affordable = (s for s in every if sum(costs[item] for item in s) <= budget)
    return [s for s in affordable if all(keeps(s, rule) for rule in rules)]


@pytest.mark.parametrize("seed", range(4))
def test_the_choice_is_that_of_brute_force(seed):
    rng, clashes = np.random.default_rng(seed), 0
    for _ in range(30):
        items = list("ABCDEFGHI"[: rng.integers(2, 10)])
        weights = dict(zip(items, rng.dirichlet(np.ones(len(items))).tolist(), strict=True))
        costs = {item: int(rng.integers(0, 20)) * 10**seed for item in items}
        budget, rules = int(rng.integers(0, sum(costs.values()) + 2)), []
        for kind in rng.choice(["in", "out", "needs", "excludes"], rng.integers(0, 6)).tolist():
            rules.append(Rule(kind, *rng.permutation(items)[: 1 + (len(kind) > 3)].tolist()))
        sets, clash = allowed(costs, budget, rules), find_clash(rules, costs, budget)
        assert bool(sets) == (clash is None)
        if clash:
            clashes += 1
            assert not allowed(costs, budget, clash.rules)
            assert all(allowed(costs, budget, set(clash.rules) - {rule}) for rule in clash.rules)
        else:
            best = max(sets, key=lambda some: sum(weights[item] for item in some))
            assert Knapsack(weights, costs, budget, rules).best() == (best, 0)
    assert 0 < clashes < 20


def test_two_cheaper_items_beat_the_top_of_the_ranking():
    plan = Plan(costs={"A": 60, "B": 50, "C": 45}, budget=100)
    portfolio = choose_portfolio({"A": 0.4, "B": 0.35, "C": 0.25}, plan)
    assert (portfolio.chosen, portfolio.cost, portfolio.left_over, portfolio.top_down) == (
        ("B", "C"),
        95,
        5,
        ("A",),
    )
    assert portfolio.gain == pytest.approx(0.2)
    assert (portfolio.curve[0], portfolio.curve[-1], dict(portfolio.curve)[100]) == (
        (0, 0),
        (155, 1),
        0.6,
    )
    assert portfolio.chance_funded == {}


@pytest.mark.parametrize(
    ("costs", "budget", "chosen"),
    [
        ((0.1, 0.2), 0.3, "AB"),
        ((1e13, 1), 1e13, "A"),
        ((5e12, 5e12 + 1), 1e13, "A"),
        ((1, 0), 0, "B"),
    ],
)
def test_the_budget_holds_to_the_last_digit(costs, budget, chosen):
    costs = dict(zip("AB", costs, strict=True))
    assert Knapsack({"A": 0.6, "B": 0.4}, costs, budget, ()).best()[0] == set(chosen)


def test_of_equal_sets_the_cheaper_is_chosen():
    for costs in ({"A": 9, "B": 8}, {"A": 8, "B": 9}):
        assert Knapsack({"A": 0.5, "B": 0.5}, costs, 10, ()).best()[0] == {
            min(costs, key=costs.get)
        }


def test_resampling_is_sure_of_clear_cases_and_unsure_at_the_margin():
    question = honest_panel(np.random.default_rng(2), 6, 4, noise=0.4, bias=0.7, skip=0.3)[0]
    weights = dict(zip(question.items, analyse(question).weights, strict=True))
    portfolio = choose_portfolio(
        weights, Plan(costs=dict.fromkeys(weights, 1), budget=3), [question]
    )
    chances = list(portfolio.chance_funded.values())
    assert sum(chances) == pytest.approx(3)
    assert chances[0] > 0.85 > 0.1 > chances[-1]
    assert any(0.05 < chance < 0.95 for chance in chances)


def test_the_quick_search_of_a_long_list_keeps_the_rules_and_loses_next_to_nothing():
    rng = np.random.default_rng(5)
    weights = {str(i): weight for i, weight in enumerate(rng.dirichlet([3] * 200).tolist())}
    costs = {item: int(rng.integers(10, 500)) for item in weights}
    rules = [Rule(("needs", "excludes")[i % 2], str(i), str(i + 7)) for i in range(40)]
    problem = weights, costs, 15_000, [*rules, Rule("in", "100"), Rule("out", "101")]
    near, (best, shortfall) = Knapsack(*problem).nearly_best(), Knapsack(*problem).best()
    assert all(keeps(near, rule) and keeps(best, rule) for rule in problem[3])
    assert shortfall == 0
    assert -1e-9 <= sum(map(weights.get, best)) - sum(map(weights.get, near)) < 1e-3
