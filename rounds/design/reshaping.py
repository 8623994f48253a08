"""Adding and dropping items, also in mid-study.

Answers and earlier results refer to items by position, so nothing is taken out of a list that has
answers: an item is marked as dropped, and the question that refined it as retired.
"""

from collections.abc import Sequence
from dataclasses import replace

from sqlalchemy import func, select

from engine.names import term
from engine.record import Change
from locales import _
from models import Answer, Question, Study
from rounds import access, reconcile, record
from rounds.act import Act
from rounds.design import drafts, stored_plan, stored_scales
from rounds.limits import MAX_DESCRIPTION, MAX_NAME, checked
from rounds.panel import require_running
from rounds.refusal import Outdated, Refusal
from rounds.typed.items import NewItem
from rounds.typed.outline import (
    Outline,
    check_item_name,
    check_outline,
    qualified,
    split_outline,
    unqualified,
)


def alternatives_of(study: Study) -> list[str]:
    return split_outline(drafts.outline_of(study))[1]


def lists_of(study: Study) -> list[Question]:
    """Return the questions that an item can be added to. One stands for all with alternatives."""
    alternatives = alternatives_of(study)
    shared = [question for question in study.lists if question.listed_items == alternatives]
    return [question for question in study.lists if question not in shared[1:]]


def list_by_id(study: Study, question_id: int) -> Question:
    for question in study.lists:
        if question.id == question_id:
            return question
    raise Outdated


def add_item(act: Act, study: Study, to: Question, name: str, *, same: bool = False) -> None:
    add_items(act, study, to, [NewItem(name)], same=same)


def add_items(
    act: Act, study: Study, to: Question, items: Sequence[NewItem], *, same: bool = False
) -> None:
    """Add alternatives, or criteria with their own questions, or bring back dropped items.

    With `same`, any of the `namesakes` comes to stand in this list too, and stays one item.
    """
    access.require_moderator(act, study)
    list_by_id(study, to.id)
    outline, alternatives = drafts.outline_of(study), alternatives_of(study)
    lists, texts, shares = dict(outline.questions), dict(outline.descriptions), dict(outline.shares)
    taken = [*drafts.names_in(study), *([study.title] if len(lists) > 1 else [])]
    joined = {term(n): n for n in namesakes(study, to, [each.name for each in items]) if same}
    grown = [title for title, own in lists.items() if own == alternatives == to.listed_items]
    changes = []
    for item in items:
        name = checked(item.name, MAX_NAME)
        check_item_name(name)
        is_shared = term(name) in joined
        if is_shared:
            name = joined.pop(term(name))
        else:
            name = _name_in(study, to, name, alternatives)
            drafts.require_unused(name, taken)
        taken.append(name)
        changes.append(Change("item_added", subject=name, after=to.title if is_shared else None))
        lists |= {title: [*lists[title], name] for title in grown or [to.title]}
        lists |= {} if grown else _former_lists(study, name, alternatives)
        if item.description:
            texts[name] = checked(item.description, MAX_DESCRIPTION)
        if item.share is not None:
            shares[name] = item.share
            changes.append(Change("share", subject=name, after=item.share))
    reshape(act, study, Outline(study.title, lists, texts, shares), *changes)


def namesakes(study: Study, to: Question, names: Sequence[str]) -> list[str]:
    """Return the projects under other goals that these `names` might mean."""
    if alternatives_of(study) or not to.position:
        return []
    typed, fixed = set(map(term, names)), drafts.outline_of(study).shares
    elsewhere = (n for n in stored_plan.leaves_of(study) if n not in (*to.listed_items, *fixed))
    return [name for name in elsewhere if term(name) in typed]


def goals_served(study: Study, name: str) -> list[Question]:
    """Return the lists of a project that stands under several goals; none for any other item."""
    rows = [row for row in study.lists if name in row.listed_items]
    return rows if len(rows) > 1 and name not in alternatives_of(study) else []


def drop_from(act: Act, study: Study, name: str, goal: Question) -> None:
    """Take a project from under one of its goals. It keeps the others, its cost and its rules."""
    access.require_moderator(act, study)
    if goal not in goals_served(study, name):
        raise Outdated
    outline = drafts.outline_of(study)
    lists = outline.questions | {goal.title: [item for item in goal.listed_items if item != name]}
    _require_pairs(lists)
    change = Change("item_dropped", subject=name, before=goal.title)
    reshape(act, study, replace(outline, questions=lists), change)


def drop_item(act: Act, study: Study, name: str) -> None:
    """Drop an item wherever it stands, and whatever refines it."""
    access.require_moderator(act, study)
    drafts.require_item(study, name)
    outline = drafts.outline_of(study)
    lists = {title: [i for i in items if i != name] for title, items in outline.questions.items()}
    goal = next(iter(lists))
    reached = [goal]
    for title in reached:
        reached += [item for item in lists[title] if item in lists and item not in reached]
    lists = {title: items for title, items in lists.items() if title in reached}
    _require_pairs(lists)
    reshape(act, study, replace(outline, questions=lists), Change("item_dropped", subject=name))


def _require_pairs(lists: dict[str, list[str]]) -> None:
    if any(len(items) < 2 for items in lists.values()):
        raise Refusal(_("A list needs at least two items, so add another before you drop this."))


def _name_in(study: Study, to: Question, name: str, alternatives: list[str]) -> str:
    """Return the name that the list has had for it, or one that tells two sub-criteria apart."""
    for item in to.items:
        if term(name) in (term(item), term(unqualified(item, to.title))):
            return item
    lower = [row for row in study.lists[1:] if row.listed_items != alternatives]
    used = {term(unqualified(item, row.title)) for row in lower for item in row.listed_items}
    return (
        checked(qualified(name, to.title), MAX_NAME) if to in lower and term(name) in used else name
    )


def _former_lists(study: Study, name: str, alternatives: list[str]) -> dict[str, list[str]]:
    """Return the lists under a criterion: those that it had when it was dropped, if any."""
    old = next((q for q in study.all_questions if q.retired and q.title == name), None)
    refined = {question.title for question in study.all_questions}
    if old is None or (alternatives and refined.isdisjoint(old.items)):
        return {name: alternatives} if alternatives else {}
    lists = {name: old.listed_items}
    for item in old.listed_items:
        lists |= _former_lists(study, item, alternatives)
    return lists


def reshape(act: Act, study: Study, outline: Outline, *changes: Change) -> None:
    """Give the study this outline, and keep all the answers that it has."""
    session, lists = act.session, outline.questions
    require_running(study)
    check_outline(outline)
    record.append(act, study, *changes)
    if drafts.can_restructure(session, study):
        names = {item for items in lists.values() for item in items}
        descriptions = {name: text for name, text in outline.descriptions.items() if name in names}
        drafts.lay_out_anew(session, study, replace(outline, descriptions=descriptions))
        return
    rows = {question.title: question for question in study.all_questions}
    rating = stored_scales.rateable(study), stored_scales.common_scale(study)
    last_answer = session.scalar(select(func.max(Answer.id))) or 0
    for question in rows.values():
        question.retired = question.title not in lists
    for position, (title, items) in enumerate(lists.items()):
        if title in rows:
            _set_items(rows[title], items, outline.shares, last_answer)
            rows[title].position = position
        else:
            study.all_questions.append(Question(title=title, items=items, position=position))
    study.descriptions = outline.descriptions
    session.flush()
    session.expire(study, ["all_questions"])  # to have them in their new order
    stored_scales.follow_outline(study, *rating)
    stored_plan.store(study, stored_plan.stored(study))
    drafts.require_questions(study)
    reconcile.after_change(act, study, more_may_follow=True)


def _set_items(
    question: Question, items: list[str], shares: dict[str, float], last_answer: int
) -> None:
    before = set(question.positions)
    question.items = [*question.items, *(item for item in items if item not in question.items)]
    drafts.set_apart(question, set(items), shares)
    new = (position for position in question.positions if position not in before)
    question.added = question.added | {str(position): last_answer for position in new}
