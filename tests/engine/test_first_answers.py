"""Care, consistency and the cut-off are judged on what an expert said on their own."""

from dataclasses import replace
from itertools import combinations

import pytest

from engine.analysis import analyse
from engine.first_answers import at_first, with_first_answers
from engine.panel import Options, Question
from tests.engine.helpers import expert

PAIRS = list(combinations(range(5), 2))
USUAL = [(a, b, 1.7 ** (b - a)) for a, b in PAIRS]
OPPOSITE = [(b, a, ratio) for a, b, ratio in USUAL]
MIXED = [USUAL[k] if k in (1, 3, 6, 8) else OPPOSITE[k] for k in range(10)]


def panel(dissent):
    return Question(
        "Q", tuple("ABCDE"), (*(expert(k, *USUAL) for k in "xyz"), expert("d", *dissent))
    )


def test_a_consistent_dissenter_who_accepts_four_suggestions_is_not_careless():
    options = Options(max_inconsistency=0.1)
    assert analyse(panel(MIXED), options).experts[3].pattern == "random"
    figures = analyse(with_first_answers(panel(MIXED), panel(OPPOSITE)), options).experts[3]
    assert (figures.pattern, figures.left_out) == (None, False)
    assert figures.judged_ratio == pytest.approx(0)
    assert figures.consistency_ratio > 0.4


def test_copying_the_group_does_not_make_random_answers_careful():
    question = with_first_answers(panel(USUAL), panel(MIXED))
    figures = analyse(question, Options(max_inconsistency=0.1)).experts[3]
    assert (figures.pattern, figures.left_out) == ("random", True)


def test_only_those_who_revised_hold_first_answers():
    question = with_first_answers(panel(MIXED), panel(OPPOSITE))
    assert [each.first_judgements is None for each in question.experts] == [True] * 3 + [False]
    assert at_first(question).experts[3].judgements == panel(OPPOSITE).experts[3].judgements


def test_an_expert_without_first_answers_is_not_judged():
    *others, late = panel(MIXED).experts
    question = Question("Q", tuple("ABCDE"), (*others, replace(late, first_judgements=())))
    figures = analyse(question).experts[3]
    assert (figures.pattern, figures.judged_ratio) == (None, None)
