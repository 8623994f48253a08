"""Choosing cells when time is short."""

from collections import Counter
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from benchmarks import engine_minutes
from benchmarks.panels import true_logs
from engine.analysis import analyse
from engine.asking.aims import Stakes, aim_of
from engine.asking.bearing import Leverage, is_settled, thin_questions
from engine.asking.estimates import Estimate
from engine.asking.runs import Opening, next_run
from engine.hierarchy import synthesise
from engine.panel import Expert, Judgement, Question
from engine.plan import PLAIN, Fixed, Measure, Plan, Rule
from engine.ratings.scale import ZERO_TO_TEN
from files.reading import read_file
from tests.engine.helpers import published

ITEMS = ("A", "B", "C", "D", "E")


def compared(title, items, weights, experts=5):
    pairs = combinations(range(len(items)), 2)
    answers = tuple(Judgement(a, b, weights[a] / weights[b]) for a, b in pairs)
    return Question(title, items, tuple(Expert(str(k), answers) for k in range(experts)))


def rated(title, marks, experts=5):
    answers = tuple(Judgement.marked(item, mark, ZERO_TO_TEN) for item, mark in enumerate(marks))
    panel = tuple(Expert(str(k), answers) for k in range(experts))
    return Question(title, ITEMS, panel, ZERO_TO_TEN)


def stakes_of(questions, plan=PLAIN):
    lists = {each.title: each.items for each in questions}
    lists |= {each.criterion: tuple(each.figures) for each in plan.measures}
    lists |= {each.parent: each.items for each in plan.fixed}
    return Stakes(lists, [Estimate.of(each) for each in questions], plan)


def first_run(stakes):
    openings = dict.fromkeys(range(len(stakes.estimates)), Opening((), (), 3))
    run = next_run(stakes.estimates, stakes.concerns, openings, seed=1)
    question = stakes.estimates[run.question].question
    return question.title, [{question.items[a], question.items[b]} for a, b in run.cells]


def test_the_aim_follows_the_shape_of_the_study():
    assert aim_of({"Goal": "AB"}, PLAIN) == "weights"
    assert aim_of({"Goal": "AB", "A": "CD", "B": "EF"}, PLAIN) == "weights"
    assert aim_of({"Goal": "AB", "A": "CD", "B": "CD"}, PLAIN) == "winner"
    assert aim_of({"Goal": "AB"}, Plan(budget=1)) == "portfolio"


@pytest.mark.parametrize("kind", ["distributive", "ideal", "rated"])
def test_the_quick_estimate_follows_the_synthesis_and_its_slopes_are_derivatives(kind):
    plan = Plan(
        "ideal" if kind == "ideal" else "distributive",
        measures=(Measure("Price", "lower", dict(zip(ITEMS, (5, 4, 9, 7, 6), strict=True))),),
        fixed=(Fixed("Goal", ("Fit", "Price", "Risk"), {"Price": 0.3}),),
    )
    last = rated("Risk", (2, 9, 5, 7, 1), 200) if kind == "rated" else None
    questions = [
        compared("Goal", ("Fit", "Risk"), (3, 1), 200),
        compared("Fit", ITEMS, (5, 1, 2, 3, 1), 200),
        last or compared("Risk", ITEMS, (1, 4, 2, 1, 3), 200),
    ]
    stakes = stakes_of(questions, plan)
    few = [replace(each, experts=each.experts[:1]) for each in questions]
    exact = synthesise([analyse(each) for each in few], plan).overall
    shares = stakes.overall / stakes.overall.sum()
    assert dict(zip(stakes.leaves, shares, strict=True)) == pytest.approx(exact, abs=1e-3)
    for place, estimate in enumerate(stakes.estimates):
        moved = stakes_of(questions, plan)
        moved.estimates[place].mean[1] += 1e-6
        slope = (moved.overall - stakes.overall) / 1e-6
        assert slope == pytest.approx(stakes.slopes[place][:, 1], abs=1e-3), estimate.question.title


@pytest.mark.parametrize("make", [rated, lambda title, marks: compared(title, ITEMS, marks)])
def test_the_winner_is_sought_among_close_rivals_under_the_heavy_criterion(make):
    plan = Plan(fixed=(Fixed("Goal", ("Light", "Heavy"), {"Light": 0.2, "Heavy": 0.8}),))
    questions = [make(title, (2, 8, 1, 8, 3)) for title in ("Light", "Heavy")]
    title, cells = first_run(stakes_of(questions, plan))
    assert title == "Heavy"
    assert cells[0] <= {"B", "D"}


def test_a_budget_sends_answers_to_its_edge_unless_a_rule_has_decided_that():
    question = compared("Goal", ITEMS, (9, 6, 3, 3, 1))
    plan = Plan(costs=dict.fromkeys(ITEMS, 1), budget=3)
    assert "A" in first_run(stakes_of([question]))[1][0]
    assert first_run(stakes_of([question], plan))[1][0] == {"C", "D"}
    assert not is_settled(stakes_of([question], plan))
    decided = stakes_of([question], replace(plan, rules=(Rule("out", "D"),)))
    assert "D" not in first_run(decided)[1][0]
    assert is_settled(decided)


def test_nothing_is_settled_while_the_experts_differ_or_a_figure_is_missing():
    clear = compared("Goal", ITEMS, (9, 3, 2, 1, 1))
    assert is_settled(stakes_of([clear]))
    assert not is_settled(stakes_of([replace(clear, experts=clear.experts[:2])]))
    contrary = compared("Goal", ITEMS, (3, 9, 2, 1, 1))
    split = replace(clear, experts=clear.experts[:3] + contrary.experts[3:])
    assert not is_settled(stakes_of([split]))
    lacking = Plan(measures=(Measure("E", "lower", {}),))
    assert not is_settled(Stakes({"Goal": ITEMS, "E": "XY"}, [Estimate.of(clear)], lacking))


@pytest.mark.parametrize(("rival", "thin"), [(3, {0}), (9, set())])
def test_a_question_with_few_answers_is_thin_only_if_it_cannot_turn_the_decision(rival, thin):
    plan = Plan(fixed=(Fixed("Goal", ("Light", "Heavy"), {"Light": 0.1, "Heavy": 0.9}),))
    light = compared("Light", ITEMS, (1, 1, 1, 1, 1), experts=1)
    heavy = compared("Heavy", ITEMS, (9, rival, 1, 1, 1))
    assert thin_questions(stakes_of([light, heavy], plan)) == thin


def test_an_equally_odd_answer_matters_more_between_the_rivals():
    plan = Plan(fixed=(Fixed("Goal", ("X", "Y"), {"X": 0.5, "Y": 0.5}),))
    x, y = (compared(title, ITEMS, (8, 8, 2, 1, 1)) for title in "XY")
    odd = Expert("odd", (Judgement(1, 0, 4.0), Judgement(3, 4, 4.0)))
    stakes = stakes_of([replace(x, experts=(*x.experts, odd)), y], plan)
    leverage = Leverage(stakes.estimates[0], stakes.concerns[0])
    assert leverage.of("odd", (0, 1)) > 10 * leverage.of("odd", (3, 4))
    assert leverage.of("odd", (0, 1)) > 10 * leverage.of("0", (0, 1))


def test_an_item_that_an_expert_keeps_skipping_is_left_to_others():
    answers = (Judgement(0, 1, 2.0), Judgement(1, 2, 2.0), Judgement(2, 3, 2.0))
    stakes = stakes_of([Question("Goal", ITEMS, (Expert("0", answers),))])
    skipped = [(0, 4), (1, 4)]
    opening = Opening([*(each.pair for each in answers), *skipped], skipped, 2)
    run = next_run(stakes.estimates, stakes.concerns, {0: opening}, seed=1)
    assert all(4 not in cell for cell in run.cells)


def test_a_blind_choice_is_even_and_links_the_tender():
    rng = np.random.default_rng(3)
    truths = [true_logs(rng, len(items)) for items in engine_minutes.TENDER.values()]
    judges = [engine_minutes.simulated(rng, truths) for _ in range(10)]
    answers = engine_minutes.within_limit(rng, engine_minutes.TENDER, judges, 50, blind=True)
    counts = Counter(place for own in answers for place, some in enumerate(own) for _ in some)
    assert max(counts.values()) < 1.5 * min(counts.values())
    estimates = engine_minutes.stakes_of(engine_minutes.TENDER, answers).estimates
    assert all(each.is_linked for each in estimates)


def test_ten_pairs_each_keep_the_winner_of_the_climate_panel():
    path = published("climate_stations_answers.csv")
    (panel,) = read_file(path.read_bytes(), path.name).questions
    kept, _error = engine_minutes.replays(panel, 10, runs=10)
    assert kept >= 9
