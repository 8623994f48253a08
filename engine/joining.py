"""Which pairs to ask for, and of whom, when answers leave items in separate groups."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations

from engine.matrices import Matrices
from engine.panel import Expert, Pair, Question, pair_of
from engine.results import JoiningPair

ASKED_FOR_EACH_LINK = 3
"""Enough that one refusal does not cost a round, and few enough to leave a large panel in peace."""


def join_panel(question: Question, matrices: Matrices, parts: list[int]) -> tuple[JoiningPair, ...]:
    """Ask for the links that join the groups, whose label for each item is in `parts`.

    Each link goes to the few experts who are best placed for it. Those who judged nothing are
    asked only when nobody else can be.
    """
    silent = sorted((e for e in question.experts if not e.judgements), key=lambda e: e.key)
    experts = [expert for expert in (*matrices.experts, *silent) if expert.available]
    ranked = sorted(
        (
            (not expert.judgements, doubts, -expert.competence, place, order, pair)
            for place, expert in enumerate(experts)
            for doubts, order, pair in _open_pairs(expert, matrices.positions, parts)
        ),
    )
    offers = [(experts[place], pair) for *_, place, _, pair in ranked]
    requests: list[JoiningPair] = []
    while offers:
        best, link = offers[0]
        groups = {parts[item] for item in link}
        chosen: dict[str, Pair] = {}
        for expert, (a, b) in offers:
            if len(chosen) == ASKED_FOR_EACH_LINK or (best.judgements and not expert.judgements):
                break
            if {parts[a], parts[b]} == groups:
                chosen.setdefault(expert.key, (a, b))
        requests += [JoiningPair(key, *pair) for key, pair in chosen.items()]
        parts = _merged(parts, link)
        offers = [(expert, (a, b)) for expert, (a, b) in offers if parts[a] != parts[b]]
    return tuple(requests)


def join_experts(matrices: Matrices) -> tuple[JoiningPair, ...]:
    """Ask each expert whose own answers are unconnected for the fewest pairs that connect them.

    Someone who has left such a request unanswered is not asked again.
    """
    requests = []
    for expert, parts in zip(
        matrices.experts, matrices.parts[:, matrices.rows].tolist(), strict=True
    ):
        if not expert.available or _declined(expert):
            continue
        for *_, (a, b) in sorted(_open_pairs(expert, matrices.positions, parts)):
            if parts[a] != parts[b]:
                requests.append(JoiningPair(expert.key, a, b))
                parts = _merged(parts, (a, b))
    return tuple(requests)


def _open_pairs(
    expert: Expert, positions: Sequence[int], parts: list[int]
) -> Iterator[tuple[tuple[int, ...], int, Pair]]:
    """Yield the joining pairs that `expert` may be asked, after the doubts that they would answer.

    The doubts, gravest first: they declined before, they skipped this pair, they never judged its
    items, they often skipped its items.
    """
    if len(set(parts)) == 1:
        return
    declined = _declined(expert)
    judged = {item for judgement in expert.judgements for item in judgement.pair}
    skips = Counter(item for pair in expert.skipped for item in pair)
    for order, (a, b) in enumerate(combinations(positions, 2)):
        pair = pair_of(a, b)
        if parts[a] != parts[b] and pair not in expert.asked_to_join:
            doubts = declined, pair in expert.skipped, len({a, b} - judged), skips[a] + skips[b]
            yield doubts, order, pair


def _declined(expert: Expert) -> int:
    return len(expert.asked_to_join - {judgement.pair for judgement in expert.judgements})


def _merged(parts: list[int], link: Pair) -> list[int]:
    kept, absorbed = (parts[item] for item in link)
    return [kept if part == absorbed else part for part in parts]
