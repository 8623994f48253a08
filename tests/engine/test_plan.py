import numpy as np
import pytest

from benchmarks.panels import honest_panel
from engine.hierarchy import other_winner, synthesise
from engine.panel import Options
from engine.plan import Measure, Plan
from engine.quality.overall import overall_certainty
from engine.results import Analysis

IDEAL = Plan("ideal")


def weighed(title, **scores):
    weights = tuple(score / sum(scores.values()) for score in scores.values())
    return Analysis(title, tuple(scores), Options(), "agreed", weights=weights)


def belton_and_gear(copy, x=1):
    scores = {"X": (1, 9, 1), "Y": (9, 1, 1), "Z": (8, 9, 1)}
    lists = [
        weighed(k, A=a, B=b, C=c, **({"D": b} if copy else {})) for k, (a, b, c) in scores.items()
    ]
    return [weighed("Goal", X=x, Y=1, Z=1), *lists]


def test_a_copy_reverses_two_alternatives_only_in_the_distributive_mode():
    before, after = (synthesise(belton_and_gear(copy)).overall for copy in (False, True))
    assert (before["B"] > before["A"], after["B"] > after["A"]) == (True, False)
    for copy in (False, True):
        ideal = synthesise(belton_and_gear(copy), IDEAL).overall
        assert ideal["B"] / ideal["A"] == pytest.approx(19 / 18)
        assert sum(ideal.values()) == pytest.approx(1)


def test_the_other_modes_winner_is_named_only_when_it_differs():
    assert other_winner(belton_and_gear(copy=False)) is None
    assert other_winner(belton_and_gear(copy=True)) == "B"
    assert other_winner(belton_and_gear(copy=True), IDEAL) == "A"


def test_an_ideal_tipping_point_is_where_the_winner_changes():
    tipping = next(
        t for t in synthesise(belton_and_gear(False), IDEAL).tippings if t.criterion == "X"
    )
    x = 2 * tipping.tipping_weight / (1 - tipping.tipping_weight)
    overall = synthesise(belton_and_gear(False, x), IDEAL).overall
    assert overall[tipping.new_winner] == pytest.approx(overall["B"])


def test_measured_criteria_weigh_in_proportion_or_by_reciprocals():
    price = Measure("Price", "lower", {"A": 10, "B": 40})
    reach = Measure("Range", "higher", {"A": 100, "B": 300})
    result = synthesise([weighed("Goal", Price=1, Range=1)], Plan(measures=(price, reach)))
    assert result.contributions["A"] == pytest.approx({"Price": 0.4, "Range": 0.125})


def test_facts_add_no_doubt_of_their_own():
    question = honest_panel(np.random.default_rng(1), 2, 5, noise=0.5)[0]
    same = tuple(Measure(item, "higher", {"A": 3, "B": 1}) for item in question.items)
    certainty = overall_certainty([question], plan=Plan(measures=same))
    assert (certainty.low["A"], certainty.high["A"]) == pytest.approx((0.75, 0.75))
