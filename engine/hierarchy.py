"""Overall weights from a hierarchy of questions, and how firmly the winner stands."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from engine.arrays import SLACK, Floats
from engine.checks import repeated
from engine.panel import Options
from engine.plan import PLAIN, Mode, Plan
from engine.results import Analysis, Synthesis, Tipping

Shares = dict[str, float]


def synthesise(
    analyses: Sequence[Analysis], plan: Plan = PLAIN, *, brief: Plan | None = None
) -> Synthesis:
    """Multiply local weights down the hierarchy, and add up each leaf's parts.

    A question titled as another question's item refines that item, and so does a measure or a list
    with fixed weights in the `plan`. A leaf name that stands under several questions is one
    alternative. Several top questions give no overall weights, since nobody weighed them against
    each other; `Synthesis.tops` then names them.

    In the ideal mode, each lowest criterion's weights are divided by their largest, so that a copy
    of one alternative cannot reorder the others (Belton and Gear, 1983). The overall weights are
    then brought back to a sum of 1.

    Where anything is rated, the mode is always the ideal one, except that a rated criterion gives
    each alternative its mean mark over the scale's top, whatever the others got. The sums, times
    100, are the `Synthesis.scores`.

    Raises ValueError for a repeated title, an ambiguous parent or a cycle. `brief` is another name
    for `plan`.
    """
    plan = brief or plan
    analyses = with_plan(analyses, plan)
    parents = _parents(analyses)
    downwards = _top_down(analyses, parents)
    tops = tuple(analysis.title for analysis in analyses if analysis.title not in parents)
    if len(tops) != 1 or not all(analysis.weights for analysis in analyses):
        return Synthesis({}, {}, {}, (), tops)

    local = {a.title: np.array(a.merits or a.weights) for a in analyses}
    reach, parts = multiply_down(analyses, local, plan.synthesis)
    criteria = _plain(reach)
    contributions = {leaf: _plain(own) for leaf, own in parts.items()}
    overall = {leaf: sum(own.values()) for leaf, own in contributions.items()}
    scores = _scores(analyses, local, plan.synthesis)
    points = _plain(add_up_points(analyses, local)) if any_rated(analyses) else {}
    scored = [replace(a, weights=tuple(scores[a.title].tolist())) for a in downwards]
    tippings = sorted(
        _tippings(scored, {tops[0]: 1.0} | criteria),
        key=lambda tipping: round(abs(tipping.tipping_weight - tipping.weight), 9),
    )
    lists = {a.title: dict(zip(a.items, a.weights, strict=True)) for a in downwards}
    return Synthesis(overall, criteria, contributions, tuple(tippings), tops, points, lists)


def other_winner(analyses: Sequence[Analysis], plan: Plan = PLAIN) -> str | None:
    """Return the item that the other mode of synthesis puts first, if this one does not.

    The choice of mode is a real one only where alternatives stand under several criteria.
    """
    own = synthesise(analyses, plan)
    if own.scores or all(len(parts) < 2 for parts in own.contributions.values()):
        return None
    mode: Mode = "distributive" if plan.synthesis == "ideal" else "ideal"
    firsts = _firsts(synthesise(analyses, replace(plan, synthesis=mode)).overall)
    return firsts[0] if set(firsts).isdisjoint(_firsts(own.overall)) else None


def leaves_of(lists: Mapping[str, Sequence[str]]) -> list[str]:
    """Return the items that get an overall weight, from each question's items by its title."""
    items = (i for title, own in lists.items() for i in own if i == title or i not in lists)
    return list(dict.fromkeys(items))


def with_plan(analyses: Sequence[Analysis], plan: Plan) -> list[Analysis]:
    """Return the whole hierarchy, with the measures and fixed weights that needed no experts.

    A question whose list has fixed weights gives way to that whole list, of which only the title,
    the items and the weights mean anything.
    """
    lists = {analysis.title: analysis for analysis in analyses}
    for fixed in plan.fixed:
        own = lists.get(fixed.parent)
        judged = dict(zip(own.items, own.weights, strict=True)) if own and own.weights else {}
        is_known = len(fixed.free) < 2 or judged.keys() >= set(fixed.free)
        weights = fixed.weights(judged).tolist() if is_known else []
        lists[fixed.parent] = _given(fixed.parent, fixed.items, weights)
    asked, parents = {each.title for each in analyses}, {fixed.parent for fixed in plan.fixed}
    return [
        *(whole for title, whole in lists.items() if title not in asked),
        *(lists[each.title] if each.title in parents else each for each in analyses),
        *(_given(m.criterion, m.weights, m.weights.values()) for m in plan.measures),
    ]


def local_weights(
    analyses: Sequence[Analysis], plan: Plan, judged: Mapping[str, Floats]
) -> dict[str, Floats]:
    """Return every list's weights in many panels, a column for each, for `multiply_down`.

    `judged` holds those of the `analyses`, by title. What was given has one column for all.
    """
    local = {each.title: np.array(each.weights)[:, None] for each in with_plan(analyses, plan)}
    local.update(judged)
    items = {analysis.title: analysis.items for analysis in analyses}
    for fixed in plan.fixed:
        if fixed.parent in judged:
            rows = dict(zip(items[fixed.parent], judged[fixed.parent], strict=True))
            local[fixed.parent] = fixed.weights(rows).reshape(len(fixed.items), -1)
    return local


def multiply_down(
    analyses: Sequence[Analysis], local: Mapping[str, Floats], mode: Mode = "distributive"
) -> tuple[dict[str, Floats], dict[str, dict[str, Floats]]]:
    """Return each lower question's overall weight, and each leaf's parts by question.

    `local` holds each question's weights by its title, and a rated one's merits: a vector, or a
    column for each of many panels.
    """
    reach, contributions = _multiplied(analyses, _scores(analyses, local, mode))
    if mode == "ideal" or any_rated(analyses):
        every = [part for parts in contributions.values() for part in parts.values()]
        nothing = sum(every) == 0  # all ratings are zero, which is a tie
        total = sum(every) + nothing * len(every)
        for parts in contributions.values():
            parts.update({title: (part + nothing) / total for title, part in parts.items()})
    return reach, contributions


def add_up_points(analyses: Sequence[Analysis], local: Mapping[str, Floats]) -> dict[str, Floats]:
    """Return each leaf's ``100 * sum(criterion's weight * merit)``; see `multiply_down`."""
    _reach, contributions = _multiplied(analyses, _scores(analyses, local, "ideal"))
    return {leaf: 100 * np.asarray(sum(own.values())) for leaf, own in contributions.items()}


def any_rated(analyses: Sequence[Analysis]) -> bool:
    return any(analysis.ratings for analysis in analyses)


def _multiplied(
    analyses: Sequence[Analysis], scores: Mapping[str, Floats]
) -> tuple[dict[str, Floats], dict[str, dict[str, Floats]]]:
    parents = _parents(analyses)
    reach: dict[str, Floats] = {}
    contributions: dict[str, dict[str, Floats]] = defaultdict(dict)
    for question in _top_down(analyses, parents):
        for item, weight in zip(question.items, scores[question.title], strict=True):
            part = reach[question.title] * weight if question.title in reach else weight
            if parents.get(item) is question:
                reach[item] = part
            else:
                contributions[item][question.title] = part
    return reach, dict(contributions)


def _scores(
    analyses: Sequence[Analysis], local: Mapping[str, Floats], mode: Mode
) -> dict[str, Floats]:
    """Return `local`; in the ideal mode, the best of each unrated lowest criterion scores 1."""
    if mode != "ideal" and not any_rated(analyses):
        return dict(local)
    parents = _parents(analyses)
    lowest = set(parents) - {parent.title for parent in parents.values()}
    relative = lowest - {analysis.title for analysis in analyses if analysis.ratings}
    return {
        title: weights / weights.max(axis=0) if title in relative else weights
        for title, weights in local.items()
    }


def _given(title: str, items: Iterable[str], weights: Iterable[float]) -> Analysis:
    return Analysis(title, tuple(items), Options(), "agreed", weights=tuple(weights))


def _plain(weights: Mapping[str, Floats]) -> Shares:
    return {name: float(weight) for name, weight in weights.items()}


def _firsts(overall: Shares) -> list[str]:
    most = max(overall.values())
    return [item for item, weight in overall.items() if weight >= most - SLACK]


def _parents(analyses: Sequence[Analysis]) -> dict[str, Analysis]:
    """Return, by title, the question whose item each question refines."""
    if (title := repeated(analysis.title for analysis in analyses)) is not None:
        raise ValueError(f'two questions are titled "{title}"')
    parents = {}
    for child in analyses:
        above = [other for other in analyses if other is not child and child.title in other.items]
        if len(above) > 1:
            raise ValueError(
                f'the question "{child.title}" could refine an item of "{above[0].title}" or of '
                f'"{above[1].title}"; give those two items different names'
            )
        if above:
            parents[child.title] = above[0]
    return parents


def _top_down(analyses: Sequence[Analysis], parents: dict[str, Analysis]) -> list[Analysis]:
    """Return the questions with each one after its parent."""

    def depth(analysis: Analysis) -> int:
        path = [analysis.title]
        while path[-1] in parents:
            title = parents[path[-1]].title
            if title in path:
                circle = " refines ".join(f'"{t}"' for t in [*path[path.index(title) :], title])
                raise ValueError(f"the questions form a cycle: {circle}")
            path.append(title)
        return len(path)

    return sorted(analyses, key=depth)


def _tippings(downwards: list[Analysis], reach: Shares) -> Iterator[Tipping]:
    """Move each criterion's local weight, while its siblings keep their proportions.

    Every leaf's score is linear in that move, so each rival catches the winner at one point.
    """
    parents = _parents(downwards)
    branches: dict[str, list[tuple[float, Shares]]] = {}
    for question in reversed(downwards):
        branches[question.title] = [
            (weight, _summed(branches[item]) if parents.get(item) is question else {item: 1.0})
            for item, weight in zip(question.items, question.weights, strict=True)
        ]
    overall = _summed(branches[downwards[0].title])
    winner = max(overall, key=overall.__getitem__)
    for question in reversed(downwards):
        for place, criterion in enumerate(question.items):
            if parents.get(criterion) is not question:
                continue
            siblings = branches[question.title].copy()
            weight, own = siblings.pop(place)
            rest = _summed(siblings, sum(share for share, _ in siblings))
            slopes = {
                leaf: reach[question.title] * (own.get(leaf, 0) - rest.get(leaf, 0))
                for leaf in overall
            }
            moves = [
                ((overall[winner] - overall[rival]) / gain, rival)
                for rival in overall
                if abs(gain := slopes[rival] - slopes[winner]) > SLACK
            ]
            if possible := [move for move in moves if SLACK < weight + move[0] < 1 - SLACK]:
                move, rival = min(possible, key=lambda move: abs(move[0]))
                yield Tipping(criterion, weight, weight + move, rival)


def _summed(branches: list[tuple[float, Shares]], total: float = 1.0) -> Shares:
    """Add up the branches' scores, each times its weight's share of `total`."""
    summed: Shares = defaultdict(float)
    for weight, shares in branches:
        for leaf, share in shares.items():
            summed[leaf] += weight / total * share
    return summed
