"""Adding and dropping items, also in mid-study.

Answers and earlier results refer to items by position, so nothing is taken out of a list that has
answers: an item is marked as dropped, and the question that refined it as retired.
"""

from sqlalchemy import func, select

from engine.names import term
from engine.panel import MAX_ITEMS
from engine.record import Change
from locales import _
from models import Answer, Question, Study
from rounds import access, reconcile, record
from rounds.act import Act
from rounds.design import drafts, stored_scales
from rounds.limits import MAX_NAME, MAX_QUESTIONS, checked
from rounds.panel import require_running
from rounds.refusal import Outdated, Refusal
from rounds.typed.outline import Outline, check_item_name, qualified, split_outline, unqualified


def alternatives_of(study: Study) -> list[str]:
    return split_outline(drafts.outline_of(study))[1]


def lists_of(study: Study) -> list[Question]:
    """Return the questions that an item can be added to. One stands for all with alternatives."""
    alternatives = alternatives_of(study)
    shared = [question for question in study.lists if question.present_items == alternatives]
    return [question for question in study.lists if question not in shared[1:]]


def list_by_id(study: Study, question_id: int) -> Question:
    for question in study.lists:
        if question.id == question_id:
            return question
    raise Outdated


def add_item(act: Act, study: Study, to: Question, name: str) -> None:
    """Add an alternative, or a criterion with its own question, or bring back a dropped item."""
    access.require_moderator(act, study)
    list_by_id(study, to.id)
    name = checked(name, MAX_NAME)
    check_item_name(name)
    lists, alternatives = dict(drafts.outline_of(study).questions), alternatives_of(study)
    name = _name_in(study, to, name, alternatives)
    taken = [*drafts.names_in(study), *([study.title] if len(lists) > 1 else [])]
    drafts.require_unused(name, taken)
    if len(to.present_items) >= MAX_ITEMS:
        raise Refusal(_("A list can have {limit} items at most.", limit=MAX_ITEMS))
    if to.present_items == alternatives:
        lists = {
            t: [*items, name] if items == alternatives else items for t, items in lists.items()
        }
    else:
        lists[to.title] = [*lists[to.title], name]
        lists |= _former_lists(study, name, alternatives)
    if len(lists) > MAX_QUESTIONS:
        raise Refusal(
            _("That makes too many lists to compare; the limit is {limit}.", limit=MAX_QUESTIONS)
        )
    _reshape(act, study, lists, Change("item_added", subject=name))


def drop_item(act: Act, study: Study, name: str) -> None:
    """Drop an item wherever it stands, and whatever refines it."""
    access.require_moderator(act, study)
    drafts.require_item(study, name)
    lists = {
        title: [item for item in items if item != name]
        for title, items in drafts.outline_of(study).questions.items()
    }
    goal = next(iter(lists))
    reached = [goal]
    for title in reached:
        reached += [item for item in lists[title] if item in lists and item not in reached]
    lists = {title: items for title, items in lists.items() if title in reached}
    if any(len(items) < 2 for items in lists.values()):
        raise Refusal(_("A list needs at least two items, so add another before you drop this."))
    _reshape(act, study, lists, Change("item_dropped", subject=name))


def _name_in(study: Study, to: Question, name: str, alternatives: list[str]) -> str:
    """Return the name that the list has had for it, or one that tells two sub-criteria apart."""
    for item in to.items:
        if term(name) in (term(item), term(unqualified(item, to.title))):
            return item
    lower = [row for row in study.lists[1:] if row.present_items != alternatives]
    used = {term(unqualified(item, row.title)) for row in lower for item in row.present_items}
    return (
        checked(qualified(name, to.title), MAX_NAME) if to in lower and term(name) in used else name
    )


def _former_lists(study: Study, name: str, alternatives: list[str]) -> dict[str, list[str]]:
    """Return the lists under a criterion: those that it had when it was dropped, if any."""
    old = next((q for q in study.all_questions if q.retired and q.title == name), None)
    refined = {question.title for question in study.all_questions}
    if old is None or (alternatives and refined.isdisjoint(old.items)):
        return {name: alternatives} if alternatives else {}
    lists = {name: old.present_items}
    for item in old.present_items:
        lists |= _former_lists(study, item, alternatives)
    return lists


def _reshape(act: Act, study: Study, lists: dict[str, list[str]], change: Change) -> None:
    session = act.session
    require_running(study)
    record.append(act, study, change)
    if drafts.can_restructure(session, study):
        names = {item for items in lists.values() for item in items}
        descriptions = {name: text for name, text in study.descriptions.items() if name in names}
        drafts.lay_out_anew(session, study, Outline(study.title, lists, descriptions))
        return
    rows = {question.title: question for question in study.all_questions}
    rating = stored_scales.rateable(study), stored_scales.common_scale(study)
    last_answer = session.scalar(select(func.max(Answer.id))) or 0
    for question in rows.values():
        question.retired = question.title not in lists
    for position, (title, items) in enumerate(lists.items()):
        if title in rows:
            _set_items(rows[title], items, last_answer)
            rows[title].position = position
        else:
            study.all_questions.append(Question(title=title, items=items, position=position))
    session.flush()
    session.expire(study, ["all_questions"])  # to have them in their new order
    stored_scales.follow_outline(study, *rating)
    reconcile.after_change(act, study, more_may_follow=True)


def _set_items(question: Question, items: list[str], last_answer: int) -> None:
    before = question.present_items
    question.items = [*question.items, *(item for item in items if item not in question.items)]
    question.dropped = [p for p, item in enumerate(question.items) if item not in items]
    new = (question.items.index(item) for item in items if item not in before)
    question.added = question.added | {str(position): last_answer for position in new}
