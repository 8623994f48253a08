"""Fitting an item sheet to a study's lists: the names must match, and no figure may be missing."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches

from engine.budget.funding_rules import Clash, find_clash
from engine.names import term
from engine.panel import MAX_ITEMS
from engine.plan import Measure, Plan, Rule
from files.amounts import amount
from files.item_sheet import Column, ItemSheet, place
from files.reading import FileError
from files.reading.words import listed, quoted
from locales import _

Lists = Mapping[str, Sequence[str]]
"""Each question's items, by its title."""


@dataclass(frozen=True)
class Fitted:
    """What a sheet says, in the study's own spelling."""

    plan: Plan
    alternatives: list[str]
    descriptions: dict[str, str]
    notes: list[str]


def fit_sheet(sheet: ItemSheet, lists: Lists) -> Fitted:
    """A measured criterion takes the place of its list in `lists`, if it has one."""
    spelling = {term(item): item for items in lists.values() for item in items}
    criteria = [_criterion(column.criterion, spelling, lists) for column in sheet.columns]
    if twice := [name for name in criteria if criteria.count(name) > 1]:
        raise FileError(_("Two columns are headed {heading}.", heading=quoted(twice[0])))
    for heading in sheet.unread:
        if (name := spelling.get(term(heading))) and name not in lists:
            raise FileError(
                _(
                    "Say which is better in the column {heading}: head it “{name} (lower)” or "
                    "“{name} (higher)”.",
                    heading=quoted(heading),
                    name=name,
                )
            )
    names = {item: spelling.get(term(item), item) for item in sheet.items}
    rows = [name for name in names.values() if term(name) in spelling or not sheet.is_sum(name)]
    alternatives = _alternatives(rows, lists, criteria)
    strangers = [
        item for item in sheet.items if names[item] not in {*spelling.values(), *alternatives}
    ]

    def own(figures: Mapping[str, float]) -> dict[str, float]:
        given = {names[item]: figure for item, figure in figures.items()}
        return {item: given[item] for item in alternatives if item in given}

    measures = tuple(
        checked_measure(Column(name, column.better, own(column.figures)), alternatives, strangers)
        for name, column in zip(criteria, sheet.columns, strict=True)
    )
    rules = Plan(rules=sheet.rules or ()).renamed(names).rules
    for rule in rules:
        if not set(rule.items) <= set(alternatives):
            cause = _("A rule names an item that is not in the study: {rule}.", rule=in_words(rule))
            raise FileError(cause)
    notes = list(sheet.notes)
    if strangers:
        notes.append(_("These rows are not in the study: {names}.", names=listed(strangers)))
    if sheet.unread:
        notes.append(_("These columns were not read: {names}.", names=listed(list(sheet.unread))))
    plan = Plan(measures=measures, costs=own(sheet.costs), budget=sheet.budget, rules=rules)
    descriptions = {names[i]: text for i, text in sheet.descriptions.items() if i not in strangers}
    plan = replace(plan, synthesis=sheet.synthesis or plan.synthesis)
    return Fitted(plan, alternatives, descriptions, notes)


def checked_measure(
    column: Column, alternatives: Sequence[str], strangers: Collection[str] = ()
) -> Measure:
    """`strangers` are names that matched nothing: one of them may be a slip of the pen."""
    for item in alternatives:
        figure = column.figures.get(item)
        if figure is None:
            cause = _("The figure is missing. Give one, or let the experts judge this criterion.")
            for near in get_close_matches(item, strangers, 1):
                cause += " " + _("Is {name} meant to be this item?", name=quoted(near))
        elif figure <= 0:
            cause = _(
                "The figure is {figure}, but weights follow the figures in proportion, so each "
                "must be above zero. Measure it in a way that makes all of them positive, or let "
                "the experts judge this criterion.",
                figure=amount(figure),
            )
        else:
            continue
        raise FileError(cause, place(item, column.criterion))
    return Measure(column.criterion, column.better, {i: column.figures[i] for i in alternatives})


def check_funding(plan: Plan, alternatives: Collection[str]) -> None:
    """Raise `FileError` unless a portfolio can be chosen."""
    if missing := [item for item in alternatives if item not in plan.costs]:
        cause = _("A budget needs every cost, and these have none: {names}.", names=listed(missing))
        raise FileError(cause)
    check_costs(plan.costs)
    check_budget(plan.budget)
    if clash := find_clash(plan.rules, plan.costs, plan.budget):
        raise FileError(clash_in_words(clash, plan.budget))


def check_budget(budget: float | None) -> None:
    if budget is not None and budget < 0:
        raise FileError(_("The budget cannot be negative."))


def check_costs(costs: Mapping[str, float]) -> None:
    for item, cost in costs.items():
        if cost < 0:
            cause = _("A cost cannot be negative. Write 0 for an item that costs nothing.")
            raise FileError(cause, quoted(item))


def clash_in_words(clash: Clash, budget: float | None) -> str:
    rules = "; ".join(map(in_words, clash.rules))
    if clash.cost is None or budget is None:
        return _("These rules cannot all hold: {rules}. Take one away.", rules=rules)
    return _(
        "These rules call for {cost}, and the budget is {budget}: {rules}. "
        "Raise the budget, or take a rule away.",
        cost=amount(clash.cost),
        budget=amount(budget),
        rules=rules,
    )


def in_words(rule: Rule) -> str:
    item, other = quoted(rule.item), quoted(rule.other or "")
    return {
        "in": _("{item} must be funded", item=item),
        "out": _("{item} must not be funded", item=item),
        "needs": _("{item} needs {other}", item=item, other=other),
        "excludes": _("{item} excludes {other}", item=item, other=other),
    }[rule.kind]


def _criterion(heading: str, spelling: Mapping[str, str], lists: Lists) -> str:
    """Find the criterion, whose heading may add a unit: "Price, $" or "Range (km)"."""
    for text in (heading, re.split(r"\s*[(\[,]", heading)[0]):
        name = spelling.get(term(text))
        if name and not any(item in lists for item in lists.get(name, ())):
            return name
    raise FileError(
        _(
            "{name} is not one of the study's lowest criteria. Spell it as the study does, "
            "or remove the column.",
            name=quoted(heading),
        )
    )


def _alternatives(rows: list[str], lists: Lists, measured: Collection[str]) -> list[str]:
    """Return the study's own; they are the sheet's `rows` only if all criteria are measured."""
    leaves = [
        [i for i in items if i not in lists and i not in measured] for items in lists.values()
    ]
    if not any(leaves):
        if not 2 <= len(rows) <= MAX_ITEMS:
            raise FileError(_("An item sheet needs 2 to {limit} items.", limit=MAX_ITEMS))
        return rows
    named = [item for items in leaves if not set(items).isdisjoint(rows) for item in items]
    if not named:
        raise FileError(
            _(
                "None of the sheet's items is in the study. It has {names}.",
                names=listed([item for items in reversed(leaves) for item in items]),
            )
        )
    return list(dict.fromkeys(named))
