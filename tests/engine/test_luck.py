"""Agreement that random answers could have matched."""

from dataclasses import replace
from itertools import combinations_with_replacement, permutations

import numpy as np
import pytest

from benchmarks.engine_verdicts import honest
from engine.analysis import analyse
from engine.matrices import Matrices
from engine.panel import Expert, Judgement, Options
from engine.quality.luck import chance_of_luck
from engine.quality.scatter import Scatter
from tests.engine.helpers import expert, question


def luck_of(panel):
    """Whatever the verdict."""
    matrices = Matrices.of(panel)
    return chance_of_luck(matrices, Scatter(matrices))


def on_two_items(*steps, scale=9):
    """Each expert's answer is so many grades from "equal"."""
    answers = (Judgement.graded(int(s < 0), int(s >= 0), abs(s) + 1, scale) for s in steps)
    return question(2, *(Expert(str(key), (answer,)) for key, answer in enumerate(answers)))


@pytest.mark.parametrize(
    ("scale", "experts", "chance"), [(9, 2, 1 / 17), (5, 2, 1 / 9), (2, 3, 1 / 9)]
)
def test_the_chance_of_the_very_same_answer_follows_the_scale(scale, experts, chance):
    result = analyse(on_two_items(*[1] * experts, scale=scale))
    assert result.agreed
    assert result.luck == pytest.approx(chance, rel=0.1)


@pytest.mark.parametrize(("scale", "experts"), [(9, 2), (5, 3), (3, 5)])
def test_of_all_possible_panels_at_most_one_in_a_hundred_is_beyond_luck(scale, experts):
    beyond = sum(
        len(set(permutations(steps)))
        for steps in combinations_with_replacement(range(1 - scale, scale), experts)
        if luck_of(on_two_items(*steps, scale=scale)) is None
    )
    assert beyond <= 0.01 * (2 * scale - 1) ** experts


@pytest.mark.parametrize(("n", "experts"), [(2, 5), (3, 2), (6, 40)])
def test_careful_panels_are_beyond_luck(n, experts):
    rng = np.random.default_rng(n)
    panels = [honest(rng, n, experts, 0.2) for _ in range(30)]
    assert sum(luck_of(panel) is None for panel in panels) >= 28


def test_a_great_competence_does_not_hide_the_others():
    chief = expert("chief", (0, 1, 3), (1, 2, 3), (0, 2, 9), competence=1000)
    against = (expert(key, (1, 0, 3), (2, 1, 3), (2, 0, 9)) for key in "ab")
    result = analyse(question(3, chief, *against))
    assert result.agreed
    assert result.luck > 0.5


def test_a_lenient_threshold_does_not_hide_luck():
    scattered = on_two_items(1, 2, 4, 6, 8, -1)
    assert analyse(scattered).luck is None  # only an agreement has one
    assert analyse(scattered, Options(threshold=0.2)).luck > 0.01


def test_a_small_stakeholder_group_may_agree_by_luck_where_the_panel_does_not():
    panel = on_two_items(*[2] * 7)
    groups = (replace(e, group="Few" if e.key < "2" else "Many") for e in panel.experts)
    result = analyse(replace(panel, experts=tuple(groups)))
    assert (result.luck, result.stakeholders["Many"].luck) == (None, None)
    assert result.stakeholders["Few"].luck == pytest.approx(1 / 17, rel=0.1)


def test_the_order_of_experts_and_the_size_of_the_batches_decide_nothing(monkeypatch):
    forwards, backwards = on_two_items(2, 3, 4), on_two_items(4, 3, 2)
    assert analyse(forwards).luck == analyse(backwards).luck > 0.01
    monkeypatch.setattr("engine.quality.luck.ANSWERS_AT_ONCE", 1)
    assert luck_of(on_two_items(*[3] * 8)) is None
    assert luck_of(on_two_items(*[8, -8] * 4)) > 0.9
