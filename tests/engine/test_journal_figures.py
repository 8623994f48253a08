"""Kendall's W, the group matrix and disputed pairs, against SciPy and published figures."""

import numpy as np
import pytest

from engine.analysis import analyse
from engine.panel import Options, Question
from engine.quality.concordance import chi_square_tail, concordance_of, kendalls_w
from tests.engine.helpers import expert
from tests.engine.test_published import read_square

UP, DOWN = [(0, 1, 3), (1, 2, 3), (0, 2, 9)], [(1, 0, 3), (2, 1, 3), (2, 0, 9)]
CIRCLE = [(0, 1, 9), (1, 2, 9), (2, 0, 9)]


def panel(*answers, items="ABC"):
    experts = (expert(str(key), *own) for key, own in enumerate(answers))
    return Question("Q", tuple(items), tuple(experts))


@pytest.mark.parametrize(("experts", "items"), [(2, 3), (5, 4), (15, 5), (9, 8), (40, 21)])
def test_w_with_ties_is_scipys_friedman_test(experts, items):
    stats = pytest.importorskip("scipy.stats")
    weights = np.random.default_rng(items).integers(1, 5, (experts, items)) + np.arange(items) // 2
    found, reference = kendalls_w(weights.tolist()), stats.friedmanchisquare(*weights.T)
    assert found.w == pytest.approx(reference.statistic / (experts * (items - 1)))
    assert (found.chi_square, found.p) == pytest.approx(tuple(reference), rel=1e-9)


@pytest.mark.parametrize("df", [1, 2, 3, 4, 7, 50, 199])
def test_the_chi_square_tail_is_scipys(df):
    stats = pytest.importorskip("scipy.stats")
    for statistic in (0, 0.01, 3.84, df, 4 * df, 900):
        assert chi_square_tail(statistic, df) == pytest.approx(stats.chi2.sf(statistic, df), 1e-9)


def test_w_takes_only_those_who_count_and_link_all_items():
    question = panel(UP, UP, [(2, 0, 5)], CIRCLE)
    found = concordance_of(analyse(question, Options(max_inconsistency=0.5)))
    assert (found.w, found.experts, found.df) == (1, 2, 2)
    assert concordance_of(analyse(panel(UP, DOWN))).w == 0


def test_rounding_breaks_no_tie_and_nothing_but_ties_has_no_w():
    twins = [(0, 1, 1), (1, 2, 7), (0, 2, 7)], [(0, 1, 1), (1, 2, 3), (0, 2, 3)]
    assert concordance_of(analyse(panel(*twins))).w == 1
    assert concordance_of(analyse(panel(*[[(0, 1, 1), (1, 2, 1)]] * 3))) is None
    assert concordance_of(analyse(panel(UP))) is None


def test_the_group_matrix_is_that_of_a_plain_eigenvalue_solver():
    other = [(0, 1, 1 / 2), (1, 2, 5), (0, 2, 1)]
    found = analyse(panel(UP, other, items="ZAM")).group_matrix
    ab, bc, ac = 1.5**0.5, 15**0.5, 3
    matrix = np.array([[1, ab, ac], [1 / ab, 1, bc], [1 / ac, 1 / bc, 1]])
    largest = np.linalg.eigvals(matrix).real.max()
    assert np.array(found.cells) == pytest.approx(matrix)
    assert (found.lambda_max, found.ci) == pytest.approx((largest, (largest - 3) / 2))
    assert found.cr == pytest.approx(found.ci / 0.525)


def test_saatys_drinks_have_their_published_consistency_ratio():
    found = analyse(read_square("saaty_drinks.csv")).group_matrix
    assert found.cr == pytest.approx(0.022, abs=0.0005)


def test_a_pair_that_nobody_compared_is_missing_and_not_one():
    found = analyse(panel([(0, 1, 2)], [(1, 2, 3)])).group_matrix
    assert (found.cells[0][2], found.missing, found.cr) == (None, 1, None)


def test_opposed_answers_are_more_disputed_than_scattered_ones():
    views = [(2, 1.5), (9, 1 / 1.5), (2, 1 / 2), (9, 1)]
    question = panel(*([(0, 1, ab), (1, 2, bc), (0, 2, 4)] for ab, bc in views))
    splits = analyse(question, Options(threshold=0.99)).splits
    assert [(s.a, s.b, s.for_a, s.equal, s.for_b) for s in splits] == [
        (2, 1, 2, 1, 1),
        (0, 1, 4, 0, 0),
    ]
    assert (splits[1].least, splits[1].most) == (2, 9)
