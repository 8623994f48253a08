from dataclasses import replace

import numpy as np
import pytest

from benchmarks.engine_long_lists import dealt, rank_correlation
from benchmarks.panels import answered, honest_answers, question_of, random_answers, true_logs
from engine.analysis import analyse
from engine.asking.sharing import deal
from engine.panel import Expert, Judgement, Options
from engine.weights.vectors import LIGHT


@pytest.fixture
def rng():
    return np.random.default_rng(15)


def test_a_hundred_items_are_ranked_well_although_a_quarter_never_answer(rng):
    truth, design = true_logs(rng, 100), dealt(rng, 100, 40)
    del design[::4]  # worse than in the bot, where the silent are dealt nothing
    result = analyse(answered(rng, truth, design, noise=0.3), work_limit=LIGHT)
    assert rank_correlation(result.weights, truth) >= 0.97
    assert all(each.answers == 30 and each.consistency_ratio < 0.3 for each in result.experts)
    assert result.joining_pairs == ()


def test_parts_cover_evenly_and_hang_together_from_the_first():
    cover, parts = dict.fromkeys(range(100), 0), []
    for seed in range(40):
        part = deal(cover, 30, seed)
        assert not parts or any(cover[item] for item in part)
        cover.update({item: cover[item] + 1 for item in part})
        parts.append(part)
    assert set(cover.values()) == {6}
    assert set(deal(cover, 30, 0, had=parts[0])).isdisjoint(parts[0])


def test_random_answers_and_opposite_camps_do_not_agree(rng):
    truth, design = true_logs(rng, 60), dealt(rng, 60, 20)
    camps = [answered(rng, truth * (-1) ** k, design[k::2], 0.2).experts for k in (0, 1)]
    split = [expert.judgements for camp in camps for expert in camp]
    for answers in (split, [random_answers(rng, pairs) for pairs in design]):
        assert analyse(question_of(60, answers, False), work_limit=LIGHT).verdict == "disagreed"


def test_items_that_nobody_reached_are_spread_over_the_panel_and_then_join(rng):
    question = answered(rng, true_logs(rng, 200), dealt(rng, 200, 12), noise=0.3)
    experts = {each.key: replace(each, available=True) for each in question.experts}
    asked = analyse(replace(question, experts=tuple(experts.values()))).joining_pairs
    for pair in asked:
        own = experts[pair.expert]
        experts[own.key] = replace(own, judgements=(*own.judgements, Judgement(pair.a, pair.b, 2)))
    assert max(len(each.judgements) for each in experts.values()) <= 40
    assert analyse(replace(question, experts=tuple(experts.values())), work_limit=LIGHT).weights


@pytest.mark.parametrize("method", ["balanced", "paper"])
def test_complete_matrices_of_45_items_give_the_least_squares_weights(rng, method):
    truth = true_logs(rng, 45)
    question = question_of(45, [honest_answers(rng, truth, 0.3) for _ in range(2)], False)
    result = analyse(question, Options(method=method), work_limit=LIGHT)
    assert result.weights == pytest.approx(result.cross_check, rel=0.03)
    assert result.experts[0].trees == pytest.approx(45**43, rel=1e-9)


def test_past_the_limits_the_cause_is_named():
    chain = [Judgement(i, i + 1, 1e6) for i in range(199)]
    with pytest.raises(ValueError, match="would weigh over"):
        analyse(question_of(200, [chain]))
    crowd = tuple(Expert(str(k), tuple(chain) * 2) for k in range(600))
    with pytest.raises(ValueError, match="at most 200,000 answers"):
        analyse(replace(question_of(200, []), experts=crowd))
