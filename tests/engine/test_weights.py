"""The aggregate: against the formulas read literally, and under changes that must not matter."""

import math
from dataclasses import replace
from itertools import combinations
from statistics import geometric_mean

import numpy as np
import pytest

from benchmarks.panels import careless_answers, honest_answers, honest_panel, question_of, true_logs
from engine.analysis import analyse
from engine.panel import Expert, Judgement, Options, Question
from engine.weights.vectors import WorkLimit
from tests.engine.helpers import expert, question

SAMPLED = WorkLimit(exact_work=0, sampled_weights=2**16)


def varied_panel(seed, n, skip):
    """Four experts who differ in scale and competence, and may leave items unconnected."""
    rng = np.random.default_rng(seed)
    truth = true_logs(rng, n)
    answers = [honest_answers(rng, truth, 0.7, 0.4, skip * k / 3, 9 - 2 * k) for k in range(4)]
    panel = question_of(n, answers)
    experts = (replace(e, competence=rng.uniform(1, 3)) for e in panel.experts)
    return replace(panel, experts=tuple(experts))


def literal_weights(panel, options):
    """Formulas (1), (2), (5) and (6), one subset of answers at a time."""
    n, vectors, ratings = len(panel.items), [], []

    def scale_weight(judgements):
        return geometric_mean(math.log2(j.scale) for j in judgements)

    def rating(w, rater):
        gap = sum(
            abs(w[j.a] / w[j.b] - j.ratio) + abs(w[j.b] / w[j.a] - 1 / j.ratio)
            for j in rater.judgements
        )
        return rater.competence * scale_weight(rater.judgements) / math.log(gap + math.e)

    for author in panel.experts:
        own = []
        for tree in combinations(author.judgements, n - 1):
            system = np.array([np.eye(n)[j.a] - j.ratio * np.eye(n)[j.b] for j in tree])
            incidence = np.sign(system)
            if np.linalg.matrix_rank(incidence) == n - 1:
                w = np.linalg.solve(np.vstack([system, np.ones(n)]), np.eye(n)[-1])
                vectors.append(w)
                own.append(scale_weight(tree) * sum(rating(w, rater) for rater in panel.experts))
        voice = len(author.judgements) / len(own) if options.method == "balanced" else 1
        ratings += [author.competence * voice * value for value in own]
    if options.mean == "arithmetic":
        return np.average(vectors, axis=0, weights=ratings)
    weights = np.exp(np.average(np.log(vectors), axis=0, weights=ratings))
    return weights / weights.sum()


def rewritten(panel, rng, rename_items):
    """Return the same answers written down another way, and each old item's new position."""
    place = rng.permutation(len(panel.items)).tolist()
    items = [name for _, name in sorted(zip(place, panel.items, strict=True))]

    def moved(j):
        a, b = place[j.a], place[j.b]
        return replace(j, a=a, b=b) if rng.random() < 0.5 else Judgement(b, a, 1 / j.ratio, j.scale)

    experts = [
        Expert(f"{rng.random()} was {e.key}", tuple(map(moved, e.judgements[::-1])), e.competence)
        for e in panel.experts[::-1]
    ]
    return Question("Other", panel.items if rename_items else tuple(items), tuple(experts)), place


@pytest.mark.parametrize("mean", ["geometric", "arithmetic"])
@pytest.mark.parametrize("method", ["balanced", "paper"])
def test_weights_follow_the_formulas(method, mean):
    panel, options = varied_panel(1, 5, skip=0.3), Options(method, mean)
    assert analyse(panel, options).weights == pytest.approx(literal_weights(panel, options))


@pytest.mark.parametrize("method", ["balanced", "paper"])
@pytest.mark.parametrize("seed", range(6))
def test_renaming_and_reordering_change_no_exact_result(seed, method):
    panel = varied_panel(seed, 3 + seed % 3, skip=0.7)
    other, place = rewritten(panel, np.random.default_rng(seed), rename_items=True)
    before, after = analyse(panel, Options(method)), analyse(other, Options(method))
    assert after.verdict == before.verdict
    for name in ("weights", "agreement", "cross_check"):
        assert np.take(getattr(after, name), place) == pytest.approx(getattr(before, name))
    influence = [figures.influence for figures in after.experts[::-1]]
    assert influence == pytest.approx([figures.influence for figures in before.experts])


@pytest.mark.parametrize("method", ["balanced", "paper"])
def test_keys_and_order_change_no_sampled_result_or_request(method):
    panel = varied_panel(7, 10, skip=0.85)
    other, place = rewritten(panel, np.random.default_rng(7), rename_items=False)
    before, after = (analyse(q, Options(method), work_limit=SAMPLED) for q in (panel, other))
    assert not before.exact
    assert np.take(after.weights, place) == pytest.approx(before.weights, abs=1e-12)
    assert np.take(after.agreement, place) == pytest.approx(before.agreement, abs=1e-12)
    assert np.take(after.certainty.low, place) == pytest.approx(before.certainty.low, abs=1e-12)

    def requests(result):
        return [
            (request.expert.split(" was ")[-1], {result.items[request.a], result.items[request.b]})
            for request in (*result.revisions, *result.joining_pairs)
        ]

    assert before.revisions
    assert before.joining_pairs
    assert requests(after) == requests(before)


@pytest.mark.parametrize("mean", ["geometric", "arithmetic"])
@pytest.mark.parametrize("seed", range(3))
def test_sampled_results_are_near_exact_ones_and_state_their_error(seed, mean):
    panel, options = varied_panel(seed, 7, skip=0.7), Options(mean=mean)
    exact, sampled = analyse(panel, options), analyse(panel, options, work_limit=SAMPLED)
    assert (exact.exact, exact.sampling_error, sampled.exact) == (True, 0, False)
    gap = np.abs(np.subtract(exact.weights, sampled.weights)).max()
    assert gap < min(0.002, 5 * sampled.sampling_error)
    assert sampled.sampling_error < 0.002
    assert sampled.agreement == pytest.approx(exact.agreement, abs=0.02)
    assert [e.trees for e in sampled.experts] == [e.trees for e in exact.experts]


@pytest.mark.slow
def test_ten_complete_matrices_of_eight_items_are_exact_and_eleven_are_sampled():
    panel, _ = honest_panel(np.random.default_rng(0), 8, 11, noise=0.2)
    assert analyse(replace(panel, experts=panel.experts[:10])).exact
    assert not analyse(panel).exact


@pytest.mark.parametrize("mean", ["geometric", "arithmetic"])
def test_consistent_answers_give_their_own_weights(mean):
    weights = np.arange(1, 21) / 210
    answers = [(a, b, weights[a] / weights[b]) for a, b in combinations(range(20), 2)]
    panel = question(20, expert("all", *answers), expert("star", *answers[:19]))
    result = analyse(panel, Options(mean=mean), work_limit=SAMPLED)
    assert result.weights == pytest.approx(weights)
    assert result.cross_check == pytest.approx(weights)
    assert [figures.trees for figures in result.experts] == [20**18, 1]
    assert result.agreed


def test_cross_check_is_the_competence_weighted_geometric_mean():
    panel = question(2, expert("a", (0, 1, 8), competence=2), expert("b", (0, 1, 1)))
    assert analyse(panel).cross_check == pytest.approx([0.8, 0.2])


def test_skipping_silences_an_expert_under_paper_only():
    rng = np.random.default_rng(0)
    panel = question_of(
        6, [honest_answers(rng, true_logs(rng, 6), 0.2)[:7], careless_answers(rng, 6)]
    )
    assert analyse(panel, Options("paper")).experts[0].influence < 0.02
    assert analyse(panel).experts[0].influence > 0.3
