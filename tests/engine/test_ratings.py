from dataclasses import replace

import numpy as np
import pytest
from pydantic import TypeAdapter

from engine.analysis import analyse
from engine.hierarchy import other_winner, synthesise
from engine.panel import Expert, Judgement, Options, Question
from engine.plan import Measure, Plan
from engine.quality.overall import overall_certainty
from engine.ratings.scale import FIVE_LEVELS, ZERO_TO_TEN, Level, RatingScale
from engine.results import Analysis


def rated(marks, scale=FIVE_LEVELS, title="Quality", **fields):
    """`marks` has a row for each expert, and each of `fields` a value for each."""
    experts = tuple(
        Expert(
            f"e{k}",
            tuple(Judgement.marked(i, m, scale) for i, m in enumerate(row) if m is not None),
            **{name: values[k] for name, values in fields.items()},
        )
        for k, row in enumerate(marks)
    )
    return Question(title, tuple("ABCDEFGHIJKL"[: len(marks[0])]), experts, scale)


def compared(title, items, weights):
    pairs = [(a, b) for b in range(len(items)) for a in range(b)]
    answers = tuple(Judgement(a, b, weights[a] / weights[b]) for a, b in pairs)
    return Question(title, tuple(items), (Expert("e0", answers), Expert("e1", answers)))


def asked(analysis):
    return [(each.expert, each.a, each.suggestion.grade) for each in analysis.revisions]


def test_a_score_is_the_mean_by_competence_and_a_skip_is_no_zero():
    found = analyse(rated([[5, 2], [2, None], [2, 4]], competence=[2, 1, 1]))
    assert found.merits == pytest.approx((14 / 4 / 5, 8 / 3 / 5))
    assert found.ratings.counts == (3, 2)
    assert found.ratings.high_shares == pytest.approx((0.5, 1 / 3))
    assert synthesise([found]).scores == pytest.approx({"A": 70, "B": 160 / 3})
    assert sum(expert.influence for expert in found.experts) == pytest.approx(1)


def test_the_spread_is_the_sample_standard_deviation():
    marks = [[3, 9], [7, 9], [8, 10], [0, 6]]
    spreads = analyse(rated(marks, ZERO_TO_TEN)).ratings.spreads
    assert np.array(spreads) * 10 == pytest.approx(np.std(marks, axis=0, ddof=1))


@pytest.mark.parametrize(
    ("spectrum", "index"),
    [
        ([0, 0, 10, 0, 0], 1),
        ([0, 5, 5, 0, 0], 0.784662),
        ([5, 0, 0, 0, 5], 0.284662),
        ([1, 2, 4, 3, 0], 0.102391),
        ([0, 1, 1, 0, 0], 0.5),
    ],
)
def test_agreement_is_the_double_entropy_index_of_the_levels(spectrum, index):
    found = analyse(rated([[mark, 3] for mark in np.repeat(range(1, 6), spectrum).tolist()]))
    assert found.agreement == pytest.approx((index, 1), abs=1e-6)
    assert found.agreed == (index > 0.7)


def test_groups_get_their_own_scores_and_can_have_an_equal_say():
    question = rated([[5, 1], [5, 1], [5, 1], [1, 3]], group="xxxy")
    assert analyse(question).merits == pytest.approx((0.8, 0.3))
    found = analyse(question, Options(equal_say=True))
    assert found.merits == pytest.approx((0.6, 0.4))
    assert found.stakeholders["y"].merits == pytest.approx((0.2, 0.6))


def test_too_few_ratings_are_asked_for_but_not_from_those_who_skipped():
    skipped = [frozenset(), frozenset({(2, 2)}), frozenset()]
    found = analyse(rated([[4, 3, None], [4, None, None], [4, None, None]], skipped=skipped))
    assert (found.verdict, found.weights, found.ratings.counts) == ("unconnected", (), (3, 1, 0))
    assert {(each.expert, each.a) for each in found.joining_pairs} == {
        ("e1", 1),
        ("e0", 2),
        ("e2", 2),
    }
    assert analyse(rated([[4, 3], [4, None]])).verdict == "unmeasured"
    assert analyse(rated([[None, None]])).verdict == "empty"


def test_revisions_go_to_the_furthest_and_never_pull_a_majority():
    assert asked(analyse(rated([[4, 3], [4, 3], [5, 3], [4, 3], [1, 3]]))) == [("e4", 0, 4)]
    split = rated([[9, 5], [9, 5], [9, 5], [0, 5], [0, 5]], ZERO_TO_TEN)
    assert asked(analyse(split)) == [("e3", 0, 6), ("e4", 0, 6)]


def test_nobody_is_asked_twice_or_asked_to_move_towards_somebody_who_kept_their_rating():
    cell, none = frozenset({(0, 0)}), frozenset()
    marks, last = [[9, 5], [8, 5], [10, 5], [0, 5]], [none, none, none, cell]
    assert asked(analyse(rated(marks, ZERO_TO_TEN, asked_to_revise=last, stood_by=last))) == []
    assert ("e3", 0, 8) in asked(analyse(rated(marks, ZERO_TO_TEN, stood_by=last)))


def test_only_a_small_panels_agreement_may_be_luck():
    assert analyse(rated([[4, 2], [4, 2]])).luck == pytest.approx(1 / 25, abs=0.006)
    assert analyse(rated([[4, 2, 5]] * 3)).luck is None


def test_rated_compared_and_measured_criteria_meet_on_one_scale():
    questions = [
        compared("Goal", ["Quality", "Look", "Price"], [5, 2, 3]),
        rated([[8, 6, 0], [6, 4, 0]], ZERO_TO_TEN),
        compared("Look", "ABC", [1, 4, 2]),
    ]
    plan = Plan(measures=(Measure("Price", "lower", {"A": 200, "B": 100, "C": 125}),))
    analyses = [analyse(question) for question in questions]
    found = synthesise(analyses, plan)
    points = {"A": 35 + 5 + 15, "B": 25 + 20 + 30, "C": 0 + 10 + 24}
    assert found.scores == pytest.approx(points)
    assert found.overall == pytest.approx({item: each / 164 for item, each in points.items()})
    assert found == synthesise(analyses, replace(plan, synthesis="ideal"))
    assert other_winner(analyses, plan) is None
    sure = overall_certainty(questions, plan=plan)
    assert all(sure.score_low[item] < each < sure.score_high[item] for item, each in points.items())
    assert max(sure.chance_first, key=sure.chance_first.get) == "B"


def test_adding_a_bidder_changes_nobody_elses_points():
    def points(marks):
        goal = compared("Goal", ["Quality", "Team"], [3, 1])
        lists = goal, rated(marks), rated([row[::-1][-2:] + row[2:] for row in marks], title="Team")
        return synthesise([analyse(question) for question in lists]).scores

    before, after = points([[2, 3], [3, 4]]), points([[2, 3, 5], [3, 4, 5]])
    assert after == pytest.approx(before | {"C": 100})


def test_all_zeros_are_a_tie_without_points():
    found = analyse(rated([[0, 0], [0, 0]], ZERO_TO_TEN))
    assert synthesise([found]).overall == {"A": 0.5, "B": 0.5}
    assert synthesise([found]).scores == {"A": 0, "B": 0}


def test_ranges_cover_the_mean_of_all_possible_experts_nine_times_in_ten():
    rng, hits = np.random.default_rng(1), []
    for _panel in range(60):
        truth = rng.uniform(3, 7, 8)
        marks = (truth + rng.normal(0, 0.7, (5, 1)) + rng.normal(0, 1, (5, 8))).round().clip(0, 10)
        found = analyse(rated(marks.tolist(), ZERO_TO_TEN)).ratings
        hits += ((found.low <= truth / 10) & (truth / 10 <= found.high)).tolist()
    assert 0.85 < np.mean(hits) < 0.96


def test_a_result_with_its_own_levels_is_stored_whole():
    scale = RatingScale((Level(0, "None"), Level(3, "Some", "With gaps"), Level(10, "All")))
    found, stored = analyse(rated([[0, 3], [10, 3]], scale)), TypeAdapter(Analysis)
    assert stored.validate_python(stored.dump_python(found, mode="json")) == found


@pytest.mark.parametrize(
    ("answers", "cause"),
    [
        ([Judgement.marked(0, 6, FIVE_LEVELS)], "not on the scale from 1 to 5"),
        ([Judgement.marked(0, 3, FIVE_LEVELS)] * 2, 'rates "A" twice'),
        ([Judgement.equal(0, 1)], "rates none"),
    ],
)
def test_malformed_ratings_are_refused(answers, cause):
    with pytest.raises(ValueError, match=cause):
        analyse(Question("Goal", ("A", "B"), (Expert("e", tuple(answers)),), FIVE_LEVELS))
