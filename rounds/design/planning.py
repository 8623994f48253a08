"""What a moderator does to a study's plan: criteria, figures, costs, the budget and its rules."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

from engine.budget.funding_rules import find_clash
from engine.hierarchy import leaves_of
from engine.names import term
from engine.plan import Better, Mode, Plan, Rule
from files import sheet_fitting
from files.item_sheet import Column
from locales import _
from models import Question, Study
from rounds import access, reconcile, record
from rounds.act import Act
from rounds.design import drafts, stored_plan
from rounds.design.plan_changes import plan_changes
from rounds.design.reshaping import alternatives_of
from rounds.limits import MAX_DESCRIPTION, MAX_NAME, checked
from rounds.panel import require_running
from rounds.refusal import Obstacle, Outdated, Refusal
from rounds.typed.figures import refusing
from rounds.typed.items import NewItem
from rounds.typed.outline import Outline, check_item_name, check_outline, split_outline


def with_items(outline: Outline, items: Mapping[str, str], *, below: bool) -> Outline:
    """Return the outline with more `items`, which come with their descriptions.

    They join the alternatives, or else the only list. With `below`, and in a hierarchy that has no
    alternatives yet, the present items are the criteria by which to compare them.
    """
    alternatives = split_outline(outline)[1]
    taken = {term(name) for own in outline.questions.values() for name in own}
    fresh = {term(name): name for name in items if term(name) not in taken}
    new = {checked(name, MAX_NAME): items[name] for name in fresh.values()}
    lists = dict(outline.questions)
    if alternatives:
        lists = {t: [*own, *new] if own == alternatives else own for t, own in lists.items()}
    elif below or len(lists) > 1:
        lists |= {criterion: list(new) for criterion in leaves_of(outline.questions)}
    else:
        lists = {title: [*own, *new] for title, own in lists.items()}
    for name in new:
        check_item_name(name)
    texts = {name: checked(text, MAX_DESCRIPTION) for name, text in new.items() if text}
    return checked_outline(
        replace(outline, questions=lists, descriptions=outline.descriptions | texts)
    )


def add_criteria(act: Act, study: Study, criteria: Outline) -> None:
    """Make the study's only list the alternatives under `criteria`."""
    access.require_moderator(act, study)
    if len(study.lists) > 1:
        raise Outdated
    items = study.lists[0].listed_items
    names = [name for own in criteria.questions.values() for name in own]
    for name in names:
        drafts.require_unused(name, items)
    lists = criteria.questions | {name: items for name in names if name not in criteria.questions}
    outline = Outline(
        study.title,
        lists,
        study.descriptions | criteria.descriptions,
        drafts.outline_of(study).shares | criteria.shares,
    )
    drafts.replace_outline(act, study, checked_outline(outline))


def add_alternatives(act: Act, study: Study, items: Sequence[NewItem]) -> None:
    """Make the study's items the criteria by which to compare these."""
    access.require_moderator(act, study)
    if alternatives_of(study):
        raise Outdated
    for item in items:
        drafts.require_unused(item.name, drafts.names_in(study))
    named = {item.name: item.description for item in items}
    drafts.replace_outline(act, study, with_items(drafts.outline_of(study), named, below=True))


def criterion_by_id(study: Study, question_id: int) -> Question:
    for row in stored_plan.lowest_criteria(study):
        if row.id == question_id:
            return row
    raise Outdated


def measure(
    act: Act, study: Study, row: Question, better: Better, figures: Mapping[str, float]
) -> None:
    """Take figures, over those that the criterion has."""
    access.require_moderator(act, study)
    require_running(study)
    criterion_by_id(study, row.id)
    _require_numbers(figures.values())
    plan = stored_plan.stored(study)
    old = next((m.figures for m in plan.measures if m.criterion == row.title), {})
    with refusing():
        column = Column(row.title, better, {**old, **figures})
        new = sheet_fitting.checked_measure(column, row.present_items)
    others = [each for each in plan.measures if each.criterion != row.title]
    weigh_by(act, study, replace(plan, measures=(*others, new)))


def let_experts_judge(act: Act, study: Study, row: Question) -> None:
    access.require_moderator(act, study)
    plan = stored_plan.stored(study)
    others = tuple(each for each in plan.measures if each.criterion != row.title)
    weigh_by(act, study, replace(plan, measures=others))


def set_synthesis(act: Act, study: Study, mode: Mode) -> None:
    access.require_moderator(act, study)
    weigh_by(act, study, replace(stored_plan.stored(study), synthesis=mode))


def set_costs(act: Act, study: Study, costs: Mapping[str, float | None]) -> None:
    """Take costs, over those that the study has. None takes one away."""
    access.require_moderator(act, study)
    _require_leaves(study, costs)
    _require_numbers(costs.values())
    plan = stored_plan.stored(study)
    merged = {item: cost for item, cost in {**plan.costs, **costs}.items() if cost is not None}
    fund_by(act, study, replace(plan, costs=merged))


def set_budget(act: Act, study: Study, budget: float | None) -> None:
    access.require_moderator(act, study)
    _require_numbers([budget])
    fund_by(act, study, replace(stored_plan.stored(study), budget=budget))


def add_rule(act: Act, study: Study, rule: Rule) -> None:
    access.require_moderator(act, study)
    _require_leaves(study, rule.items)
    if rule.item == rule.other:
        raise Refusal(_("Choose another item than “{name}” itself.", name=rule.item))
    plan = stored_plan.stored(study)
    fund_by(act, study, replace(plan, rules=tuple(dict.fromkeys([*plan.rules, rule]))))


def remove_rule(act: Act, study: Study, rule: Rule) -> None:
    access.require_moderator(act, study)
    plan = stored_plan.stored(study)
    fewer = replace(plan, rules=tuple(r for r in plan.rules if r != rule))
    record.append(act, study, *plan_changes(plan, fewer))
    stored_plan.store(study, fewer)


def rule_key(rule: Rule) -> int:
    return drafts.name_key(repr(rule))


def require_fundable(study: Study, items: Collection[str]) -> None:
    """Refuse unless a portfolio can be chosen from a result's `items`."""
    plan = stored_plan.plan_of(study)
    if plan.budget is None:
        raise Refusal(_("There is no budget yet."), Obstacle.NO_BUDGET)
    if set(items) != set(stored_plan.leaves_of(study)):
        raise Refusal(_("The items have changed since the result. Work it out again first."))
    with refusing():
        sheet_fitting.check_funding(plan, items)


def weigh_by(act: Act, study: Study, plan: Plan) -> None:
    """Store a change that bears on the weights, and on what experts are asked."""
    if plan == stored_plan.stored(study):
        return
    require_running(study)
    record.append(act, study, *plan_changes(stored_plan.stored(study), plan))
    stored_plan.store(study, plan)
    drafts.keep_questions(act.session, study)
    reconcile.after_change(act, study, more_may_follow=True)


def fund_by(act: Act, study: Study, plan: Plan) -> None:
    """Store a change of costs, budget or rules. These move no weight, so an end is no bar."""
    record.append(act, study, *plan_changes(stored_plan.stored(study), plan))
    stored_plan.store(study, plan)
    require_affordable(study, stored_plan.plan_of(study))


def require_affordable(study: Study, present: Plan) -> None:
    """Refuse costs or a budget that are out of range, or with which the rules cannot hold."""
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
    check_outline(outline)
    if len(sizes) > 1:
        names = [name for items in outline.questions.values() for name in items]
        drafts.require_unused(outline.title, names)
    return outline


def _require_leaves(study: Study, names: Collection[str]) -> None:
    for name in set(names).difference(stored_plan.leaves_of(study)):
        raise Outdated(_("“{name}” is not in this study.", name=name))


def _require_numbers(figures: Iterable[float | None]) -> None:
    for figure in figures:
        if figure is not None and not math.isfinite(figure):
            raise Refusal(_("{text} is not a number.", text=figure))
