"""Ranges, chances and tiers of a whole hierarchy."""

from dataclasses import replace

import numpy as np
import pytest
from pydantic import TypeAdapter

from benchmarks.engine_certainty import ALTERNATIVES, hierarchy_of
from engine.analysis import analyse
from engine.hierarchy import synthesise
from engine.panel import Options, Question
from engine.quality.overall import overall_certainty
from engine.results import OverallCertainty
from tests.engine.helpers import expert


@pytest.mark.slow
def test_ranges_hold_about_nine_times_in_ten_when_views_go_together():
    rng, held = np.random.default_rng(0), []
    for _ in range(50):
        questions, truth = hierarchy_of(rng, 8, halo=0.5)
        found = overall_certainty(questions)
        held += [
            found.low[a] <= w <= found.high[a] for a, w in zip(ALTERNATIVES, truth, strict=True)
        ]
    assert 0.83 < np.mean(held) < 0.97


def test_an_expert_is_resampled_in_all_questions_at_once():
    def width(second):
        goal = Question("Goal", ("X", "Y"), tuple(expert(str(k), (0, 1, 1)) for k in range(8)))
        below = [
            Question(
                title, ("A", "B"), tuple(expert(str(k), (0, 1, ratios[k % 2])) for k in range(8))
            )
            for title, ratios in (("X", (4, 1 / 4)), ("Y", second))
        ]
        found = overall_certainty([goal, *below])
        return found.high["A"] - found.low["A"]

    assert width((4, 1 / 4)) > 10 * width((1 / 4, 4))


@pytest.mark.parametrize("options", [Options(), Options(max_inconsistency=0.05)])
def test_it_is_about_the_synthesis_and_can_be_stored(options):
    questions, _ = hierarchy_of(np.random.default_rng(1), 9, halo=0)
    found = overall_certainty(questions, options)
    overall = synthesise([analyse(question, options) for question in questions]).overall
    assert found.weights == pytest.approx(overall)
    assert sum(found.chance_first.values()) == pytest.approx(1)
    assert [leaf for tier in found.tiers for leaf in tier] == sorted(overall, key=overall.get)[::-1]
    stored = TypeAdapter(OverallCertainty)
    assert stored.validate_json(stored.dump_json(found)) == found
    assert found.renamed({"A": "Z"}).low["Z"] == found.low["A"]


def test_names_and_order_decide_nothing():
    questions, _ = hierarchy_of(np.random.default_rng(2), 4, halo=0.3)
    shuffled = [
        replace(q, experts=tuple(replace(e, key=str(9 - int(e.key[-1]))) for e in q.experts[::-1]))
        for q in questions[::-1]
    ]
    assert overall_certainty(shuffled).low == pytest.approx(overall_certainty(questions).low)


def test_there_is_none_without_a_hierarchy_or_with_a_lone_expert():
    (goal, *below), _ = hierarchy_of(np.random.default_rng(3), 3, halo=0)
    assert overall_certainty([goal]) is None
    assert overall_certainty(below) is None
    assert overall_certainty([replace(goal, experts=goal.experts[:1]), *below]) is None
