"""Which pairs to ask for, and of whom, when answers leave items in separate groups."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations

from engine.matrices import Matrices
from engine.panel import SHORT_LIST, Expert, Pair, Question, pair_of
from engine.results import JoiningPair

ASKED_FOR_EACH_LINK = 3
"""Enough that one refusal does not cost a round, and few enough to leave a large panel in peace."""
MOST_LINKS = 10
"""Of a long list, one expert is asked for at most this many in a round."""


def join_panel(question: Question, matrices: Matrices, parts: list[int]) -> tuple[JoiningPair, ...]:
    """Ask for the links that join the groups, whose label for each item is in `parts`.

    Each link goes to the few experts who are best placed for it. Those who judged nothing are
    asked only when nobody else can be.
    """
    silent = sorted((e for e in question.experts if not e.judgements), key=lambda e: e.key)
    experts = [expert for expert in (*matrices.experts, *silent) if expert.available]
    if matrices.n > SHORT_LIST:
        return _join_long_list(experts, matrices.positions, parts)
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

    Someone who has left such a request unanswered is not asked again. Nor is anybody on a long
    list, where each has only a part.
    """
    if matrices.n > SHORT_LIST:
        return ()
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


def _join_long_list(
    experts: Sequence[Expert], positions: Sequence[int], parts: list[int]
) -> tuple[JoiningPair, ...]:
    """Link each group straight to the largest, and spread the work: there can be very many.

    Every group gets one expert before any gets a second. Experts keep to items that they know.
    """
    main, *others = (part for part, _ in Counter(parts[p] for p in positions).most_common())
    members = {part: [p for p in positions if parts[p] == part] for part in (main, *others)}
    known = {e.key: {item for j in e.judgements for item in j.pair} for e in experts}
    declined = {expert.key: _declined(expert) for expert in experts}
    asked: dict[str, set[int]] = {expert.key: set() for expert in experts}
    requests: list[JoiningPair] = []
    for part in others * ASKED_FOR_EACH_LINK:
        merits = {
            key: (not known[key], declined[key], known[key].isdisjoint(members[part]), len(groups))
            for key, groups in asked.items()
            if part not in groups and len(groups) < MOST_LINKS
        }
        for expert in sorted((e for e in experts if e.key in merits), key=lambda e: merits[e.key]):
            own = known[expert.key]
            turn = len(requests) % len(members[main])  # or all links would end at one item
            inside = sorted(members[main][turn:] + members[main][:turn], key=lambda p: p not in own)
            pairs = (
                pair_of(a, b)
                for a in sorted(members[part], key=lambda p: p not in own)
                for b in inside
            )
            barred = expert.asked_to_join | expert.skipped
            if pair := next((pair for pair in pairs if pair not in barred), None):
                requests.append(JoiningPair(expert.key, *pair))
                asked[expert.key].add(part)
                break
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
