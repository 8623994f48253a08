from collections import Counter
from itertools import combinations

import numpy as np
import pytest

from engine.asking.pairs import enough_answers, find_contradiction, may_finish, next_pair
from engine.panel import Judgement, pair_of


def interview(n, seed, skips=lambda pair: False):
    """Return the sides shown and the pairs answered, in order."""
    shown, answered, skipped = [], [], []
    while sides := next_pair(n, answered, skipped, seed):
        shown.append(sides)
        (skipped if skips(pair_of(*sides)) else answered).append(pair_of(*sides))
    return shown, answered


def incidence(n, pairs):
    return np.array([np.eye(n)[a] - np.eye(n)[b] for a, b in pairs])


@pytest.mark.parametrize("n", [2, 3, 8, 20])
def test_every_pair_comes_once_and_the_first_answers_connect(n):
    _, answered = interview(n, seed=-(2**70) + n)
    assert sorted(answered) == list(combinations(range(n), 2))
    assert np.linalg.matrix_rank(incidence(n, answered[: n - 1])) == n - 1


@pytest.mark.parametrize("seed", range(5))
def test_skips_are_routed_around(seed):
    shown, answered = interview(8, seed, skips=lambda pair: sum(pair) % 3 == 0)
    assert len(shown) == 28
    assert np.linalg.matrix_rank(incidence(8, answered[:7])) == 7


def test_a_skipped_item_waits_until_the_others_are_linked():
    for seed in range(10):
        shown, _ = interview(8, seed, skips=lambda pair: 0 in pair)
        assert sum(0 in sides for sides in shown[:7]) <= 2


def test_each_later_pair_lowers_the_variance_most():
    _, order = interview(7, seed=1)

    def variance(pairs):
        return np.trace(np.linalg.pinv(incidence(7, pairs).T @ incidence(7, pairs), rtol=1e-9))

    for count in range(6, len(order)):
        best = min(variance([*order[:count], pair]) for pair in order[count:])
        assert variance(order[: count + 1]) == pytest.approx(best)


def test_order_and_sides_vary_between_experts():
    firsts = Counter(next_pair(4, (), (), seed) for seed in range(600))
    assert len(firsts) == 12
    assert min(firsts.values()) > 25


def test_sides_do_not_depend_on_the_way_there():
    assert set(interview(6, 5)[0]) == set(interview(6, 5, skips=lambda pair: 2 in pair)[0])


def test_finishing_is_offered_after_twice_the_items():
    assert [enough_answers(n) for n in (2, 4, 5, 6, 15)] == [1, 6, 10, 12, 30]
    _, order = interview(15, seed=0)
    assert not may_finish(15, order[:29])
    assert may_finish(15, order[:30])


def test_a_cycle_is_found_with_its_weakest_answer():
    found = find_contradiction([Judgement(0, 1, 1 / 5), Judgement(0, 2, 2), Judgement(2, 1, 7)])
    assert (found.cycle, found.weakest) == ((0, 2, 1), (0, 2))


@pytest.mark.parametrize("last", [Judgement(0, 2, 2), Judgement.equal(2, 0), Judgement(2, 3, 9)])
def test_only_a_strict_cycle_is_a_contradiction(last):
    assert find_contradiction([Judgement(0, 1, 9), Judgement(1, 2, 9), last]) is None


def test_the_plainest_cycle_is_chosen():
    faint = [Judgement(0, 1, 2), Judgement(1, 2, 2), Judgement(2, 0, 2)]
    plain = [Judgement(2, 3, 9), Judgement(3, 4, 5), Judgement(4, 2, 7)]
    found = find_contradiction(faint + plain)
    assert (found.cycle, found.weakest) == ((2, 3, 4), (3, 4))


def test_of_equal_answers_the_one_in_most_cycles_is_weakest():
    wins = [(0, 1), (0, 2), (1, 3), (2, 3), (3, 0)]
    assert find_contradiction([Judgement(*win, 3) for win in wins]).weakest == (0, 3)
