"""Fitting an item sheet to a study's lists: the names must match, and no figure may be missing."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches

from engine.budget.funding_rules import Clash, find_clash
from engine.names import term
from engine.panel import MAX_ITEMS
from engine.plan import Measure, Plan, Rule
from files.amounts import amount
from files.item_sheet import Column, ItemSheet, place, which_is_better
from files.reading import FileError
from files.reading.words import listed, quoted
from files.sheet_headings import without_unit
from locales import _

Lists = Mapping[str, Sequence[str]]
"""Each question's items, by its title."""

SLIP_LIKENESS = 0.85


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
    for heading in (*sheet.unread, sheet.cost_heading):
        if (name := spelling.get(term(heading))) and (
            name not in lists or heading == sheet.cost_heading
        ):
            raise which_is_better(heading, name)
    names = {item: spelling.get(term(item), item) for item in sheet.items}
    rows = [name for name in names.values() if term(name) in spelling or not sheet.is_sum(name)]
    alternatives = _alternatives(rows, lists, criteria)
    for name, column in zip(criteria, sheet.columns, strict=True):
        if column.outside and name not in lists:  # a goal may have projects of its own
            alternatives += [names[i] for i in column.figures if names[i] not in alternatives]
    strangers = [
        item for item in sheet.items if names[item] not in {*spelling.values(), *alternatives}
    ]

    def own(figures: Mapping[str, float]) -> dict[str, float]:
        given = {names[item]: figure for item, figure in figures.items()}
        return {item: given[item] for item in alternatives if item in given}

    def measure(name: str, column: Column) -> Measure:
        outside = {names[item] for item in column.outside}
        under = lists.get(name) or [item for item in alternatives if item not in outside]
        return checked_measure(Column(name, column.better, own(column.figures)), under, strangers)

    measures = tuple(map(measure, criteria, sheet.columns))
    rules = Plan(rules=sheet.rules or ()).renamed(names).rules
    for rule in rules:
        if not set(rule.items) <= set(alternatives):
            cause = _("A rule names an item that is not in the study: {rule}.", rule=in_words(rule))
            raise FileError(cause)
    notes = list(sheet.notes)
    if strangers:
        notes.append(_("These rows are not in the study: {names}.", names=listed(strangers)))
    for row, item in slips(strangers, [item for item in alternatives if item not in rows]).items():
        notes.append(_slip_in_words(row, item))
    if sheet.unread:
        notes.append(_("These columns were not read: {names}.", names=listed(list(sheet.unread))))
    plan = Plan(measures=measures, costs=own(sheet.costs), budget=sheet.budget, rules=rules)
    descriptions = {names[i]: text for i, text in sheet.descriptions.items() if i not in strangers}
    plan = replace(plan, synthesis=sheet.synthesis or plan.synthesis)
    return Fitted(plan, alternatives, descriptions, notes)


def new_criteria(sheet: ItemSheet, lists: Lists) -> list[str]:
    """Return the measured columns that the lists do not name."""
    headings = [column.criterion for column in sheet.columns]
    known = {term(name) for title, items in lists.items() for name in (title, *items)}
    return [h for h in headings if known.isdisjoint((term(h), term(without_unit(h))))]


def checked_measure(
    column: Column, alternatives: Sequence[str], strangers: Collection[str] = ()
) -> Measure:
    """`strangers` are names that matched nothing: one of them may be a slip of the pen."""
    takes_zero = column.better == "higher" and any(column.figures.get(i) for i in alternatives)
    for item in alternatives:
        figure = column.figures.get(item)
        if figure is None:
            cause = _("The figure is missing. Give one, or let the experts judge this criterion.")
            for near in get_close_matches(item, strangers, 1):
                raise FileError(_slip_in_words(near, item))
        elif figure < 0 or (figure == 0 and not takes_zero):
            cause = _(
                "The figure is {figure}, but weights follow the figures in proportion, so each "
                "must be above zero; where higher is better, some may be zero. Measure it in "
                "another way, or let the experts judge this criterion.",
                figure=amount(figure),
            )
        else:
            continue
        raise FileError(cause, place(item, column.criterion))
    return Measure(column.criterion, column.better, {i: column.figures[i] for i in alternatives})


def slips(unknown: Sequence[str], missing: Sequence[str]) -> dict[str, str]:
    """Return the `unknown` names that look like misspellings of `missing` ones, with those.

    "Phase 2" is no misspelling of "Phase 1", nor "Site B" of "Site A".
    """
    by_labels: dict[tuple[str, ...], dict[str, str]] = defaultdict(dict)
    for name in missing:
        by_labels[_labels(name)][term(name)] = name
    return {
        name: alike[near]
        for name in unknown
        if (alike := by_labels.get(_labels(name)))
        for near in get_close_matches(term(name), alike, 1, SLIP_LIKENESS)
    }


def _labels(name: str) -> tuple[str, ...]:
    return tuple(re.findall(r"\d+|\b\w{1,2}\b", term(name)))


def _slip_in_words(row: str, item: str) -> str:
    return _(
        "The row {row} names no item of the study. Is it meant to be {item}?",
        row=quoted(row),
        item=quoted(item),
    )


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
    for text in (heading, without_unit(heading)):
        name = spelling.get(term(text))
        if name and not any(item in lists for item in lists.get(name, ())):
            return name
    raise FileError(
        _(
            "{name} is not one of the study's lowest criteria. Spell it as the study does, add it "
            "as a criterion with its own weight, or remove the column.",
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
