"""Experts' own figures, the cut-off, suspects and stakeholder groups."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from benchmarks.panels import careless_answers, honest_answers, question_of, true_logs
from engine.analysis import analyse
from engine.panel import Expert, Judgement, Options
from tests.engine.helpers import expert, question

UP, DOWN = [(0, 1, 2), (1, 2, 2), (0, 2, 4)], [(1, 0, 2), (2, 1, 2), (2, 0, 4)]
CIRCLE = [(0, 1, 9), (1, 2, 9), (2, 0, 9)]


def four_honest_and_one_careless():
    rng = np.random.default_rng(0)
    truth = true_logs(rng, 5)
    answers = [honest_answers(rng, truth, 0.2) for _ in range(4)]
    return question_of(5, [*answers, careless_answers(rng, 5)])


def test_eigenvectors_and_their_mean_match_the_textbook_computation():
    panel = four_honest_and_one_careless()
    matrices = np.ones((5, 5, 5))
    for matrix, each in zip(matrices, panel.experts, strict=True):
        for j in each.judgements:
            matrix[j.a, j.b], matrix[j.b, j.a] = j.ratio, 1 / j.ratio

    def by_powers(matrix):
        sums = np.linalg.matrix_power(matrix / 5, 200).sum(axis=1)
        return sums / sums.sum()

    result, vectors = analyse(panel), np.array([by_powers(matrix) for matrix in matrices])
    assert np.array([each.eigenvector for each in result.experts]) == pytest.approx(vectors)
    mean = vectors.prod(axis=0) ** (1 / 5)
    assert result.mean_priorities == pytest.approx(mean / mean.sum())
    assert result.mean_judgements == pytest.approx(by_powers(matrices.prod(axis=0) ** (1 / 5)))


def test_an_unconnected_expert_has_no_ranking_of_their_own():
    result = analyse(question(3, expert("whole", *UP), expert("part", UP[0])))
    assert result.experts[1].eigenvector == ()
    assert result.mean_priorities == pytest.approx([4 / 7, 2 / 7, 1 / 7])


def test_the_cut_off_gives_the_result_both_ways():
    panel = four_honest_and_one_careless()
    result = analyse(panel, Options(max_inconsistency=0.2))
    assert [each.left_out for each in result.experts] == [False] * 4 + [True]
    assert result.experts[4].influence == 0
    assert result.weights == analyse(replace(panel, experts=panel.experts[:4])).weights
    assert result.everyone.weights == analyse(panel).weights
    assert (result.verdict, result.everyone.verdict, result.suspects) == ("agreed", "disagreed", ())
    assert analyse(panel, Options(max_inconsistency=9)).everyone is None


def test_a_cut_off_that_leaves_nobody_gives_no_weights():
    result = analyse(question(3, expert("a", *CIRCLE)), Options(max_inconsistency=0.1))
    assert (result.verdict, result.weights, result.counted) == ("empty", (), ())
    assert result.everyone.weights == pytest.approx([1 / 3] * 3)


def test_a_cut_off_of_zero_keeps_the_perfectly_consistent():
    assert analyse(question(3, expert("a", *UP)), Options(max_inconsistency=0)).counted


def test_random_and_all_equal_answers_are_named_with_the_result_without_them():
    panel = four_honest_and_one_careless()
    flat = expert("flat", *((a, b, 1) for a, b in combinations(range(5), 2)))
    result = analyse(replace(panel, experts=(*panel.experts, flat)))
    assert {e.key: e.pattern for e in result.suspects} == {"Expert 5": "random", "flat": "equal"}
    alone = analyse(replace(panel, experts=panel.experts[:4]))
    assert result.without_suspects.weights == pytest.approx(alone.weights)
    assert alone.without_suspects is None


def test_one_equal_answer_and_bare_directions_in_order_are_not_suspect():
    bare = Expert("bare", tuple(Judgement.graded(a, b, 2, 2) for a, b in combinations(range(6), 2)))
    result = analyse(question(6, bare, expert("plan", (0, 1, 1))))
    assert result.suspects == ()
    assert [each.bare_answers for each in result.experts] == [15, 0]


def farmers_and_an_official():
    farmers = (expert(key, *UP, group="Farmers") for key in "abcd")
    return question(3, *farmers, expert("e", *DOWN, group="Officials"))


def test_each_stakeholder_group_has_its_own_weights_and_agreement():
    panel = farmers_and_an_official()
    groups = analyse(replace(panel, experts=(*panel.experts, expert("f", UP[0])))).stakeholders
    assert [(name, each.experts, each.verdict) for name, each in groups.items()] == [
        ("Farmers", 4, "agreed"),
        ("Officials", 1, "unmeasured"),
        ("", 1, "unconnected"),
    ]
    assert groups["Farmers"].weights == pytest.approx([4 / 7, 2 / 7, 1 / 7])
    assert groups["Officials"].agreement == (None, None, None)
    assert analyse(question(3, expert("a", *UP))).stakeholders == {}


@pytest.mark.parametrize("method", ["balanced", "paper"])
def test_an_equal_say_makes_a_small_group_count_as_much_as_a_large_one(method):
    panel = farmers_and_an_official()
    assert analyse(panel, Options(method)).weights[0] > 0.45
    result = analyse(panel, Options(method, equal_say=True))
    for weights in (result.weights, result.cross_check, result.mean_priorities):
        assert weights == pytest.approx([1 / 3] * 3)
    assert [e.influence for e in result.experts] == pytest.approx([0.125] * 4 + [0.5])
    assert {e.competence for e in result.experts} == {1}


def test_an_equal_say_changes_nothing_without_groups():
    panel = four_honest_and_one_careless()
    assert analyse(panel, Options(equal_say=True)).weights == pytest.approx(analyse(panel).weights)
