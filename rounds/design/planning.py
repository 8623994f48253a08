"""What a moderator does to a study's plan: criteria, figures, costs, the budget and its rules."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from datetime import datetime

from sqlalchemy.orm import Session

from engine.budget.funding_rules import find_clash
from engine.names import term
from engine.panel import MAX_ITEMS
from engine.plan import Better, Mode, Plan, Rule
from files import sheet_fitting
from files.amounts import read_amount
from files.item_sheet import Column
from files.reading import FileError
from files.typed_figures import read_figures
from locales import _
from models import Question, Study
from rounds import reconcile
from rounds.design import drafts, stored_plan
from rounds.design.reshaping import alternatives_of
from rounds.limits import MAX_DESCRIPTION, MAX_NAME, checked
from rounds.panel import require_running
from rounds.reconcile import News
from rounds.refusal import Obstacle, Outdated, Refusal
from rounds.typed.outline import Outline, check_item_name, parse_outline

FEWEST_PAIRS, MOST_PAIRS = 10, 100


def with_items(study: Study, items: Mapping[str, str], *, below: bool) -> Outline:
    """Return the outline with more `items`, which come with their descriptions.

    They join the alternatives, or else the only list. With `below`, and in a hierarchy that has no
    alternatives yet, the present items are the criteria by which to compare them.
    """
    outline, alternatives = drafts.outline_of(study), alternatives_of(study)
    taken = {term(name) for name in drafts.names_in(study)}
    new = {checked(name, MAX_NAME): text for name, text in items.items() if term(name) not in taken}
    lists = dict(outline.questions)
    if alternatives:
        lists = {t: [*own, *new] if own == alternatives else own for t, own in lists.items()}
    elif below or len(lists) > 1:
        lists |= {criterion: list(new) for criterion in stored_plan.leaves_of(study)}
    else:
        lists = {title: [*own, *new] for title, own in lists.items()}
    for name in new:
        check_item_name(name)
    texts = {name: checked(text, MAX_DESCRIPTION) for name, text in new.items() if text}
    return checked_outline(Outline(study.title, lists, outline.descriptions | texts))


def add_criteria(session: Session, study: Study, text: str) -> None:
    """Make the study's only list the alternatives under the criteria in `text`."""
    if len(study.lists) > 1:
        raise Outdated
    criteria, items = parse_outline(text, study.title), study.lists[0].present_items
    names = [name for own in criteria.questions.values() for name in own]
    for name in names:
        drafts.require_unused(name, items)
    lists = criteria.questions | {name: items for name in names if name not in criteria.questions}
    outline = Outline(study.title, lists, study.descriptions | criteria.descriptions)
    drafts.replace_outline(session, study, checked_outline(outline))


def criterion_by_id(study: Study, question_id: int) -> Question:
    for row in stored_plan.lowest_criteria(study):
        if row.id == question_id:
            return row
    raise Outdated


def measure(
    session: Session, study: Study, row: Question, better: Better, text: str, now: datetime
) -> tuple[News, list[str]]:
    """Take typed figures, over those that the criterion has; also return notes on the reading."""
    require_running(study)
    plan = stored_plan.stored(study)
    old = next((m.figures for m in plan.measures if m.criterion == row.title), {})
    with refusing():
        figures, notes = read_figures(text, row.present_items, row.title)
        column = Column(row.title, better, old | figures)
        new = sheet_fitting.checked_measure(column, row.present_items)
    others = [each for each in plan.measures if each.criterion != row.title]
    return weigh_by(session, study, replace(plan, measures=(*others, new)), now), notes


def let_experts_judge(session: Session, study: Study, row: Question, now: datetime) -> News:
    plan = stored_plan.stored(study)
    others = tuple(each for each in plan.measures if each.criterion != row.title)
    return weigh_by(session, study, replace(plan, measures=others), now)


def set_synthesis(session: Session, study: Study, mode: Mode, now: datetime) -> News:
    return weigh_by(session, study, replace(stored_plan.stored(study), synthesis=mode), now)


def set_pairs_each(study: Study, text: str) -> None:
    """Shares that have been dealt keep their size."""
    if not (text.isdecimal() and len(text) < 4 and FEWEST_PAIRS <= int(text) <= MOST_PAIRS):
        raise Refusal(
            _("Type a whole number from {least} to {most}.", least=FEWEST_PAIRS, most=MOST_PAIRS)
        )
    study.pairs_each = int(text)


def set_costs(study: Study, text: str) -> list[str]:
    """Take typed costs, over those that the study has; return notes on the reading."""
    plan = stored_plan.stored(study)
    with refusing():
        costs, notes = read_figures(text, stored_plan.leaves_of(study), _("Cost"))
    fund_by(study, replace(plan, costs=plan.costs | costs))
    return notes


def set_budget(study: Study, text: str) -> None:
    """Empty text takes the budget away."""
    with refusing():
        budget = read_amount(text) if text else None
    fund_by(study, replace(stored_plan.stored(study), budget=budget))


def add_rule(study: Study, rule: Rule) -> None:
    if rule.item == rule.other:
        raise Refusal(_("Choose another item than “{name}” itself.", name=rule.item))
    plan = stored_plan.stored(study)
    fund_by(study, replace(plan, rules=tuple(dict.fromkeys([*plan.rules, rule]))))


def remove_rule(study: Study, key: int) -> None:
    plan = stored_plan.stored(study)
    stored_plan.store(
        study, replace(plan, rules=tuple(r for r in plan.rules if rule_key(r) != key))
    )


def rule_key(rule: Rule) -> int:
    return drafts.name_key(repr(rule))


def leaf_named(study: Study, text: str) -> str:
    """Find the item that was typed in full, or the only one that has those words."""
    leaves = stored_plan.leaves_of(study)
    exact = [name for name in leaves if term(name) == term(text)]
    found = exact or [name for name in leaves if term(text) in term(name)]
    if len(found) != 1:
        raise Refusal(_("I cannot tell which item that is. Type its whole name."))
    return found[0]


def require_fundable(study: Study, items: Collection[str]) -> None:
    """Refuse unless a portfolio can be chosen from a result's `items`."""
    plan = stored_plan.plan_of(study)
    if plan.budget is None:
        raise Refusal(_("There is no budget yet."), Obstacle.NO_BUDGET)
    if set(items) != set(stored_plan.leaves_of(study)):
        raise Refusal(_("The items have changed since the result. Work it out again first."))
    with refusing():
        sheet_fitting.check_funding(plan, items)


def weigh_by(session: Session, study: Study, plan: Plan, now: datetime) -> News:
    """Store a change that bears on the weights, and on what experts are asked."""
    if plan == stored_plan.stored(study):
        return News()
    require_running(study)
    stored_plan.store(study, plan)
    return reconcile.news_after_change(session, study, now, more_may_follow=True)


def fund_by(study: Study, plan: Plan) -> None:
    """Store a change of costs, budget or rules. These move no weight, so an end is no bar."""
    stored_plan.store(study, plan)
    present = stored_plan.plan_of(study)
    with refusing():
        sheet_fitting.check_costs(present.costs)
        sheet_fitting.check_budget(present.budget)
    known = dict.fromkeys(stored_plan.leaves_of(study), 0.0) | present.costs
    if clash := find_clash(present.rules, known, present.budget):
        raise Refusal(sheet_fitting.clash_in_words(clash, present.budget))


def checked_outline(outline: Outline) -> Outline:
    sizes = [len(items) for items in outline.questions.values()]
    if min(sizes) < 2:
        raise Refusal(_("A list needs at least two items."))
    if max(sizes) > MAX_ITEMS:
        raise Refusal(_("A list can have {limit} items at most.", limit=MAX_ITEMS))
    if len(sizes) > 1:
        names = [name for items in outline.questions.values() for name in items]
        drafts.require_unused(outline.title, names)
    return outline


@contextmanager
def refusing() -> Iterator[None]:
    try:
        yield
    except FileError as error:
        raise Refusal(str(error)) from None
