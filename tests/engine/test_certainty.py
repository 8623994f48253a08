"""Intervals, pivotal experts, camps and consistency ratios."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from benchmarks.engine_verdicts import careless, two_camps
from benchmarks.panels import honest_answers, honest_panel, question_of
from engine.analysis import analyse
from engine.panel import Options
from engine.quality.consistency import RANDOM_INDEX, consistency_ratio
from tests.engine.helpers import expert, question


@pytest.mark.slow
def test_intervals_hold_the_truth_about_nine_times_in_ten():
    rng, held = np.random.default_rng(11), []
    for _ in range(150):
        panel, truth = honest_panel(rng, 4, 5, noise=0.3, bias=0.3, available=False)
        certainty = analyse(panel).certainty
        held.append((certainty.low <= truth) & (truth <= certainty.high))
    assert 0.85 < np.mean(held) < 0.95


def test_a_clear_winner_is_certain_and_a_split_vote_is_even():
    clear = analyse(question(2, *(expert(str(k), (1, 0, 7 + k % 2)) for k in range(6))))
    assert clear.certainty.chance_first == (0, 1)
    split = analyse(question(2, *(expert(str(k), (k % 2, 1 - k % 2, 3)) for k in range(6))))
    assert split.certainty.chance_first == pytest.approx([0.5, 0.5], abs=0.05)


def test_two_identical_experts_are_not_certain():
    answers = (0, 1, 2), (1, 2, 2), (0, 2, 4)
    few, many = (
        analyse(question(3, *(expert(str(k), *answers) for k in range(m)))).certainty
        for m in (2, 20)
    )
    assert few.high[0] - few.low[0] > 0.2 > many.high[0] - many.low[0] > 0.01
    assert few.chance_first[0] < 0.97 < many.chance_first[0]


def test_tiers_are_cut_only_where_the_answers_tell_items_apart():
    rng = np.random.default_rng(1)
    truth = np.log([3, 9, 3, 1, 3])
    panel = question_of(5, [honest_answers(rng, truth, 0.3, bias=0.3) for _ in range(8)])
    assert [set(tier) for tier in analyse(panel).certainty.tiers] == [{1}, {0, 2, 4}, {3}]


@pytest.mark.parametrize("options", [Options(), Options("paper", "arithmetic")])
def test_pivotal_experts_are_those_whose_absence_changes_the_winner(options):
    rng, found = np.random.default_rng(12), 0
    for _ in range(8):
        panel = careless(rng, 4, 4)
        result, expected = analyse(panel, options), {}
        for absent in panel.experts:
            rest = replace(panel, experts=tuple(e for e in panel.experts if e is not absent))
            winner = np.argmax(analyse(rest, options).weights)
            if winner != np.argmax(result.weights):
                expected[absent.key] = winner
        assert result.certainty.pivotal == expected
        found += len(expected)
    assert found


def test_opposite_rankings_are_two_camps():
    assert analyse(two_camps(np.random.default_rng(0), 5, 7)).camps == (
        ("Expert 1", "Expert 3", "Expert 5", "Expert 7"),
        ("Expert 2", "Expert 4", "Expert 6"),
    )


def test_scatter_and_a_lone_dissenter_are_not_camps():
    rng = np.random.default_rng(0)
    split = two_camps(rng, 5, 9)
    lone = replace(split, experts=(*split.experts[::2], split.experts[1]))
    for panel in (careless(rng, 5, 9), lone):
        result = analyse(panel)
        assert (result.verdict, result.camps) == ("disagreed", ())


def test_consistency_needs_connected_answers_with_a_cycle():
    cycle = (0, 1, 2), (1, 2, 2), (0, 2, 4)
    panel = question(
        4,
        expert("tree", *cycle[:2], (2, 3, 2)),
        expert("apart", *cycle),
        expert("consistent", *cycle, (2, 3, 2)),
    )
    ratios = [figures.consistency_ratio for figures in analyse(panel).experts]
    assert ratios == [None, None, pytest.approx(0, abs=1e-9)]


@pytest.mark.parametrize(("n", "missing"), [*((n, 0) for n in RANDOM_INDEX), (6, 4), (10, 18)])
def test_random_answers_have_a_consistency_ratio_near_one(n, missing):
    rng, ratios = np.random.default_rng(n), []
    pairs = np.array(list(combinations(range(n), 2)))
    for _ in range(12_000 // n**2):
        a, b = rng.permutation(pairs)[missing:].T
        logs, answered = np.zeros((n, n)), np.zeros((n, n), dtype=bool)
        steps = rng.integers(-8, 9, len(a))
        logs[a, b], answered[a, b] = np.sign(steps) * np.log(abs(steps) + 1), True
        ratios.append(consistency_ratio(logs - logs.T, answered | answered.T))
    mean = np.mean([ratio for ratio in ratios if ratio is not None])
    assert mean == pytest.approx(1, abs=0.15 if missing else 0.08)
