"""The second look at an expert's own answers."""

from itertools import combinations

import numpy as np

from benchmarks.engine_accuracy import slipping_panel
from engine.asking.slips import find_slip
from engine.panel import Judgement


def steady(n, **slipped):
    ratios = {(a, b): 1.5 ** (b - a) for a, b in combinations(range(n), 2)}
    return [Judgement(a, b, slipped.get(f"p{a}{b}", ratio)) for (a, b), ratio in ratios.items()]


def test_answers_that_fit_or_cannot_be_checked_get_no_second_look():
    assert find_slip(steady(5)) is None
    assert find_slip([]) is None
    assert find_slip([Judgement(0, 1, 9), Judgement(1, 2, 1 / 9), Judgement(2, 3, 9)]) is None


def test_a_far_answer_is_found_though_it_makes_no_circle():
    assert find_slip(steady(5, p12=9)) == (1, 2)
    assert find_slip(steady(5, p12=3)) is None


def test_a_confirmed_answer_casts_no_doubt_on_its_neighbours():
    assert find_slip(steady(4, p03=1 / 9)) == (0, 3)
    assert find_slip(steady(4, p03=1 / 9), asked=[(0, 3)]) is None


def test_each_answer_of_a_lone_circle_gets_its_turn_the_weakest_first():
    circle, asked = [Judgement(0, 1, 5), Judgement(1, 2, 3), Judgement(2, 0, 7)], []
    while pair := find_slip(circle, asked):
        asked.append(pair)
    assert asked == [(1, 2), (0, 1), (0, 2)]


def test_three_looks_are_the_most():
    assert find_slip(steady(6, p05=1 / 9), asked=[(0, 1), (0, 2), (0, 3)]) is None


def test_a_faint_circle_is_still_found():
    ratios = {(0, 1): 2, (1, 2): 2, (0, 2): 1 / 2}
    answers = [Judgement(*pair, ratios.get(pair, 1)) for pair in combinations(range(6), 2)]
    assert find_slip(answers) in ratios


def test_the_end_of_the_scale_and_bare_directions_are_no_slips():
    for n in (3, 6):
        pairs = list(combinations(range(n), 2))
        assert find_slip([Judgement.graded(a, b, 2, 2) for a, b in pairs]) is None
    assert find_slip([Judgement.graded(a, b, 9) for a, b in combinations(range(3), 2)]) is None
    circle = [Judgement.graded(a, (a + 1) % 3, 2, 2) for a in range(3)]
    assert find_slip(circle)


def test_a_second_look_takes_back_most_of_the_harm_of_slips():
    def outcome(slips, second_look):
        rng = np.random.default_rng(0)
        return np.mean([slipping_panel(rng, slips, second_look) for _ in range(30)], axis=0)

    (clean, _), (harmed, _), (mended, extra) = (
        outcome(0, False),
        outcome(0.05, False),
        outcome(0.05, True),
    )
    assert mended - clean < (harmed - clean) / 2
    assert extra < 1
