"""Verdicts and ranges when experts answer only some of the pairs."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from benchmarks.engine_verdicts import QUICK, honest, sparse
from benchmarks.panels import after_replies, answered, shared_out, true_logs
from engine.analysis import analyse
from engine.arrays import weights_from_logs
from engine.panel import Options
from tests.engine.helpers import expert, question


def steady(n):
    return [(a, b, 1.3 ** (b - a)) for a, b in combinations(range(n), 2)]


@pytest.mark.parametrize(
    ("n", "each", "chain"), [(20, 4, False), (20, 2, False), (10, 2, False), (8, 8, True)]
)
def test_with_five_judges_an_item_only_careful_panels_pass(n, each, chain):
    rng = np.random.default_rng(n + each)
    for noise, verdict in [(0.2, "agreed"), (0.6, "disagreed"), (None, "disagreed")] * 2:
        assert analyse(sparse(rng, n, each, noise, chain), work_limit=QUICK).verdict == verdict


def test_paper_does_not_take_the_placing_of_forests_for_agreement():
    rng = np.random.default_rng(0)
    for noise in (None, 0.2):
        assert not analyse(sparse(rng, 20, 4, noise), Options("paper", precision=0.05)).agreed


@pytest.mark.parametrize("n", [3, 4, 7])
def test_one_complete_expert_beside_one_contrary_answer(n):
    result = analyse(question(n, expert("whole", *steady(n)), expert("against", (1, 0, 9))))
    assert (result.verdict, result.unchecked) == ("disagreed", tuple(range(2, n)))


def test_one_consistent_expert_does_not_drown_the_others_few_answers():
    others = (expert(str(a), (a + 1, a, 5)) for a in range(0, 12, 2))
    result = analyse(question(12, expert("whole", *steady(12)), *others), work_limit=QUICK)
    assert (result.verdict, result.unchecked) == ("disagreed", ())


def test_an_item_that_one_expert_compared_is_not_agreed_on():
    result = analyse(question(4, expert("a", *steady(4)), *(expert(k, *steady(3)) for k in "bcd")))
    assert (result.verdict, result.unchecked, result.disputed) == ("unmeasured", (3,), (3,))
    assert [index is None for index in result.measured_agreement] == [False, False, False, True]
    assert {pair.b for pair in result.joining_pairs} == {3}


def test_a_single_link_between_two_well_judged_lists_is_not_agreed_on():
    right = [(a + 3, b + 3, ratio) for a, b, ratio in steady(3)]
    experts = [*(expert(k, *steady(3)) for k in "abc"), *(expert(k, *right) for k in "def")]
    result = analyse(question(6, *experts, expert("link", (2, 3, 2))))
    assert (result.verdict, result.unchecked) == ("unmeasured", (2, 3))


def test_one_check_that_passes_is_too_little():
    ring = expert("a", (0, 1, 2)), expert("b", (1, 2, 2)), expert("c", (0, 2, 4))
    assert analyse(question(3, *ring)).verdict == "unmeasured"
    assert analyse(question(3, *ring[:2], expert("c", (2, 0, 4)))).verdict == "disagreed"


def test_one_skip_hardly_moves_the_index():
    panel = honest(np.random.default_rng(3), 6, 7, 0.2, bias=0.3)
    first, *others = panel.experts
    skipped = replace(panel, experts=(replace(first, judgements=first.judgements[1:]), *others))
    assert analyse(skipped).agreement == pytest.approx(analyse(panel).agreement, abs=0.015)


def test_accepted_suggestions_bring_a_sparse_panel_to_agreement():
    panel = sparse(np.random.default_rng(1), 10, 4, 0.6)
    panel = replace(panel, experts=tuple(replace(e, available=True) for e in panel.experts))
    first = analyse(panel)
    assert first.verdict == "disagreed"
    assert analyse(after_replies(panel, first.revisions)).agreed


def test_ranges_of_a_shared_list_hold_about_nine_times_in_ten():
    rng, held = np.random.default_rng(2), []
    for _ in range(25):
        logs = true_logs(rng, 12)
        certainty = analyse(answered(rng, logs, shared_out(rng, 12, 3, 5), 0.3, 0.3)).certainty
        truth = weights_from_logs(logs)
        held.append((certainty.low <= truth) & (truth <= certainty.high))
    assert 0.83 < np.mean(held) < 0.97
