"""Simulated panels, and simulated experts' replies to requests.

True log weights are uniform on [0, ln 9]. An expert's view adds normal *bias* to each item. Each
answer adds normal *noise* to the log ratio and is rounded to a grade. A *careless* expert gives any
of the 17 answers of the nine-grade scale with equal chance.
"""

from collections.abc import Iterable
from dataclasses import replace
from itertools import combinations, pairwise

import numpy as np

from engine.arrays import Floats, weights_from_logs
from engine.panel import Expert, Judgement, Pair, Question, pair_of
from engine.results import Revision
from engine.scales import FINEST_SCALE, nearest_grade, unified_value

Rng = np.random.Generator


def true_logs(rng: Rng, n: int) -> Floats:
    return rng.uniform(0, np.log(9), n)


def graded(pair: Pair, log_ratio: float, scale: int = FINEST_SCALE) -> Judgement:
    grade = nearest_grade(np.exp(abs(log_ratio)), scale)
    winner, loser = pair if log_ratio > 0 else pair[::-1]
    return Judgement.equal(*pair) if grade == 1 else Judgement.graded(winner, loser, grade, scale)


def honest_answers(
    rng: Rng,
    truth: Floats,
    noise: float,
    bias: float = 0.0,
    skip: float = 0.0,
    scale: int = FINEST_SCALE,
) -> list[Judgement]:
    view = truth + rng.normal(0, bias, len(truth))
    return [
        graded((a, b), view[a] - view[b] + rng.normal(0, noise), scale)
        for a, b in _not_skipped(rng, len(truth), skip)
    ]


def careless_answers(rng: Rng, n: int, skip: float = 0.0) -> list[Judgement]:
    return random_answers(rng, _not_skipped(rng, n, skip))


def random_answers(rng: Rng, pairs: list[Pair], scale: int = FINEST_SCALE) -> list[Judgement]:
    steps = rng.integers(1 - scale, scale, len(pairs)).tolist()
    return [
        graded(pair, np.sign(step) * np.log(unified_value(abs(step) + 1, scale)), scale)
        for pair, step in zip(pairs, steps, strict=True)
    ]


def shared_out(rng: Rng, n: int, each: int, judges: int, chain: bool = False) -> list[list[Pair]]:
    """Give experts the `each` items least covered so far, until all items have so many `judges`.

    An expert gets all the pairs of those items, or only a `chain` through them.
    """
    covered, design = np.zeros(n), []
    while covered.min() < judges:
        items = rng.permutation(np.argsort(covered + rng.random(n))[:each]).tolist()
        covered[items] += 1
        design.append([pair_of(*p) for p in (pairwise(items) if chain else combinations(items, 2))])
    return design


def answered(rng: Rng, truth: Floats, design: list[list[Pair]], noise: float, bias: float = 0.0):
    """Return the question in which an honest expert answers each list of pairs."""
    views = truth + rng.normal(0, bias, (len(design), len(truth)))
    answers = (
        [graded((a, b), view[a] - view[b] + rng.normal(0, noise)) for a, b in pairs]
        for view, pairs in zip(views, design, strict=True)
    )
    return question_of(len(truth), answers, available=False)


def question_of(n: int, answers: Iterable[list[Judgement]], available: bool = True) -> Question:
    """Seat an expert for each list of answers. Unavailable ones spare the choice of revisions."""
    experts = tuple(
        Expert(f"Expert {k + 1}", tuple(own), available=available) for k, own in enumerate(answers)
    )
    return Question("Goal", tuple(f"Item {i + 1:02}" for i in range(n)), experts)


def honest_panel(
    rng: Rng, n: int, experts: int, noise: float, available: bool = True, **habits: float
) -> tuple[Question, Floats]:
    """Return a question and its true weights. `habits` go to `honest_answers`."""
    truth = true_logs(rng, n)
    answers = [honest_answers(rng, truth, noise, **habits) for _ in range(experts)]
    return question_of(n, answers, available), weights_from_logs(truth)


def after_replies(
    question: Question, accepted: Iterable[Revision], kept: Iterable[Revision] = ()
) -> Question:
    """Return the question as it stands once the experts have replied."""
    experts = {expert.key: expert for expert in question.experts}
    for revision, accepts in [*((r, True) for r in accepted), *((r, False) for r in kept)]:
        expert, pair = experts[revision.expert], revision.suggestion.pair
        experts[expert.key] = replace(
            expert,
            judgements=tuple(
                revision.suggestion if accepts and j.pair == pair else j for j in expert.judgements
            ),
            asked_to_revise=expert.asked_to_revise | {pair},
            stood_by=expert.stood_by if accepts else expert.stood_by | {pair},
        )
    return replace(question, experts=tuple(experts.values()))


def error(weights: Iterable[float], truth: Floats) -> float:
    """Return the L1 distance from the true weights."""
    return float(np.abs(np.array(weights) - truth).sum())


def _not_skipped(rng: Rng, n: int, skip: float) -> list[Pair]:
    return [pair for pair in combinations(range(n), 2) if rng.random() >= skip]
