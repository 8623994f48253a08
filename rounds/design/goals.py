"""The goals under which experts propose items, and the outline that comes of their proposals."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from engine.hierarchy import leaves_of
from engine.names import term
from locales import _
from models import Expert, Study
from rounds.design import drafts, planning, stored_plan
from rounds.limits import MAX_LEVELS, MAX_NAME, checked
from rounds.refusal import Refusal
from rounds.typed.outline import Outline, qualified, split_outline, unqualified

WHOLE_STUDY = ""
"""Stands for the goal where none was chosen."""

Parts = Mapping[str, Mapping[str, str]]
"""By goal, the names of its new parts with their descriptions."""


def possible_goals(study: Study) -> list[str]:
    """Return the items that can be given parts, in reading order."""
    outline = drafts.outline_of(study)
    barred = outline.shared_items | {row.title for row, _measure in stored_plan.measured(study)}
    criteria = split_outline(outline)[0]
    return [name for depth, name in criteria if depth + 1 < MAX_LEVELS and name not in barred]


def goals_of(study: Study) -> list[str]:
    """Return those that proposals are asked for, and at least `WHOLE_STUDY`."""
    chosen = study.proposal_goals and [
        g for g in possible_goals(study) if g in study.proposal_goals
    ]
    return chosen or [WHOLE_STUDY]


def goal_in_hand(expert: Expert) -> str:
    goals = goals_of(expert.study)
    return goals[min(expert.goal_in_hand, len(goals) - 1)]


def parts_of(outline: Outline, goal: str) -> list[str]:
    own = outline.questions.get(goal, [])
    return [] if own == split_outline(outline)[1] else own


def namesakes(outline: Outline, parts: Parts) -> list[str]:
    """Return the new parts that would stand under several goals, and so may be one project."""
    if split_outline(outline)[1]:
        return []
    projects = _projects(outline, parts)
    new = [name for goal, own in parts.items() for name in _new(outline, goal, own)]
    others = {term(name) for name in _names(outline)} - projects.keys()
    uses = Counter([*map(term, new), *projects])
    twice = (name for name in new if uses[term(name)] > 1 and term(name) not in others)
    return list({term(name): name for name in twice}.values())


def with_parts(outline: Outline, parts: Parts, *, same: bool) -> Outline:
    """Return the outline with the new parts. With `same`, each of the `namesakes` is one item."""
    alternatives = split_outline(outline)[1]
    lists, texts = dict(outline.questions), dict(outline.descriptions)
    joined = {term(name): name for name in namesakes(outline, parts) if same}
    joined |= {key: name for key, name in _projects(outline, parts).items() if key in joined}
    new = {goal: _new(outline, goal, own) for goal, own in parts.items()}
    uses = Counter(map(term, [*_names(outline), *(name for own in new.values() for name in own)]))
    for goal in (goal for goal in new if new[goal]):
        lists[goal] = list(parts_of(outline, goal))
        for name in new[goal]:
            own = qualified(name, goal) if uses[term(name)] > 1 else name
            own = joined.get(term(name)) or checked(own, MAX_NAME)
            lists[goal].append(own)
            lists |= {own: alternatives} if alternatives else {}
            texts = ({own: parts[goal][name]} if parts[goal][name] else {}) | texts
        if len(lists[goal]) < 2:
            message = _(
                "“{item}” is alone under “{parent}”, and a comparison needs two.",
                item=lists[goal][0],
                parent=goal,
            )
            raise Refusal(message)
    ordered = {title: lists[title] for title in _downwards(lists, next(iter(lists)))}
    return planning.checked_outline(replace(outline, questions=ordered, descriptions=texts))


def _names(outline: Outline) -> set[str]:
    return {name for title, items in outline.questions.items() for name in (title, *items)}


def _new(outline: Outline, goal: str, names: Mapping[str, str]) -> list[str]:
    there = {term(unqualified(item, goal)) for item in parts_of(outline, goal)}
    return [name for name in names if term(name) not in there]


def _projects(outline: Outline, parts: Parts) -> dict[str, str]:
    """Return, by their terms, the lowest items that could come to serve another goal too."""
    barred = {*next(iter(outline.questions.values())), *parts, *outline.shares}
    return {term(name): name for name in leaves_of(outline.questions) if name not in barred}


def _downwards(lists: Mapping[str, list[str]], title: str) -> list[str]:
    lower = (item for item in lists[title] if item in lists and item != title)
    return [title, *(each for item in lower for each in _downwards(lists, item))]
