"""What an item sheet does to a study."""

from collections import defaultdict
from dataclasses import replace

from sqlalchemy.orm import Session

from engine.hierarchy import leaves_of
from engine.names import term
from engine.plan import Rule
from engine.record import Change
from files import sheet_fitting
from files.item_sheet import ItemSheet
from files.reading.words import listed
from files.sheet_headings import without_unit
from locales import _
from models import Study
from rounds import access
from rounds.act import Act
from rounds.design import drafts, planning, reshaping, shares, stored_plan
from rounds.limits import MAX_NAME, MAX_TITLE, checked
from rounds.refusal import Obstacle, Refusal
from rounds.typed.figures import refusing
from rounds.typed.outline import Outline, check_item_name, check_shares, split_outline, unqualified


def concerns(sheet: ItemSheet, study: Study) -> bool:
    """Tell whether the sheet names any item or criterion of the study, or the study has none."""
    known = {term(name) for name in drafts.names_in(study)}
    named = [*sheet.items, *(column.criterion for column in sheet.columns)]
    has_twins = bool(_twins(drafts.outline_of(study), sheet))
    return not known or has_twins or not known.isdisjoint(map(term, named))


def fit_new(title: str, sheet: ItemSheet) -> tuple[Outline, sheet_fitting.Fitted]:
    """Return the study that `sheet` makes by itself: any measured columns are its criteria."""
    items = [checked(item, MAX_NAME) for item in sheet.items if not sheet.is_sum(item)]
    criteria = [column.criterion for column in sheet.columns]
    if len({given.parent for given in sheet.shares}) == 1:
        known = {term(name) for name in (*items, *criteria, *map(without_unit, criteria))}
        criteria += [g.criterion for g in sheet.shares if term(g.criterion) not in known]
    for name in items:
        check_item_name(name)
    title = checked(title, MAX_TITLE)
    outline = Outline(title, {title: items})
    outline = _with_criteria(outline, criteria, judged=len(criteria) == 1) if criteria else outline
    return _fitted(planning.checked_outline(outline), sheet)


def fit(session: Session, study: Study, sheet: ItemSheet) -> tuple[Outline, sheet_fitting.Fitted]:
    """Return what `sheet` would make of the study.

    Its new columns become criteria. In a draft, its new rows become items too.
    """
    outline, is_draft = drafts.outline_of(study), drafts.can_restructure(session, study)
    if is_draft:
        outline = _with_rows(_with_projects_joined(outline, sheet), sheet)
    elif twins := _twins(outline, sheet):
        name, places = next(iter(twins.items()))
        message = _(
            "In this study “{name}” is several items: {names}. Give each its own row.",
            name=name,
            names=listed(places),
        )
        raise Refusal(message)
    criteria = sheet_fitting.new_criteria(sheet, outline.questions)
    if criteria and not sheet_fitting.slips(criteria, list(outline.questions)):
        if len(outline.questions) == 1 and not is_draft:
            message = _(
                "“{name}” is not a criterion, and a plain list can get criteria only as a draft.",
                name=criteria[0],
            )
            raise Refusal(message, Obstacle.NEEDS_NEW_STUDY)
        if len(outline.questions) == 1 or split_outline(outline)[1]:
            outline = _with_criteria(outline, criteria, judged=len(outline.questions) == 1)
    return _fitted(outline, sheet)


def create(act: Act, title: str, sheet: ItemSheet, host: drafts.Host) -> Study:
    study = drafts.create(act, fit_new(title, sheet)[0], host)
    take(act, study, sheet)
    return study


def take(act: Act, study: Study, sheet: ItemSheet) -> None:
    """What the sheet has no column for stays as it is."""
    access.require_moderator(act, study)
    outline, fitted = fit(act.session, study, sheet)
    before = drafts.outline_of(study)
    if outline != before:
        added = sorted(set(outline.questions) - set(before.questions))
        changes = [Change("item_added", subject=name) for name in added]
        reshaping.reshape(act, study, outline, *changes, *shares.share_changes(before, outline))
    for name, text in fitted.descriptions.items():
        drafts.describe(act, study, name, text)
    old, new = stored_plan.stored(study), fitted.plan
    planning.fund_by(
        act,
        study,
        replace(
            old,
            costs=old.costs | new.costs,
            budget=old.budget if new.budget is None else new.budget,
            rules=(*(rule for rule in old.rules if not _replaces(sheet, rule)), *new.rules),
        ),
    )
    measures = {each.criterion: each for each in (*old.measures, *new.measures)}
    weighed = replace(
        stored_plan.stored(study),
        measures=tuple(measures.values()),
        synthesis=sheet.synthesis or old.synthesis,
    )
    planning.weigh_by(act, study, weighed)


def _replaces(sheet: ItemSheet, rule: Rule) -> bool:
    """Whether the sheet has a cell for the rule."""
    has_column = sheet.rules is not None and rule.kind in sheet.rule_kinds
    return has_column and term(rule.item) in map(term, sheet.items)


def _fitted(outline: Outline, sheet: ItemSheet) -> tuple[Outline, sheet_fitting.Fitted]:
    names = {term(item): item for items in outline.questions.values() for item in items}
    given = {names[term(g.criterion)]: g.share for g in sheet.shares if term(g.criterion) in names}
    merged = {name: share for name, share in (outline.shares | given).items() if share is not None}
    outline = replace(outline, shares=merged)
    with refusing():
        fitted = sheet_fitting.fit_sheet(sheet, outline.questions)
        sheet_fitting.check_costs(fitted.plan.costs)
    check_shares(outline)
    if unknown := [each.criterion for each in sheet.shares if term(each.criterion) not in names]:
        fitted.notes.append(_("These rows are not in the study: {names}.", names=listed(unknown)))
    return outline, fitted


def _twins(outline: Outline, sheet: ItemSheet) -> dict[str, list[str]]:
    """Return the rows that name a project which the outline has apart under each of its goals."""
    leaves, places = set(leaves_of(outline.questions)), defaultdict(list)
    for title, items in outline.questions.items():
        for item in leaves.intersection(items):
            places[term(unqualified(item, title))].append(item)
    rows = (row for row in sheet.items if len(set(places.get(term(row), ()))) > 1)
    return {
        row: places[term(row)] for row in rows if not set(places[term(row)]) <= set(sheet.items)
    }


def _with_projects_joined(outline: Outline, sheet: ItemSheet) -> Outline:
    """One row, with one cost, says that a name under several goals means one thing."""
    names = {
        item: checked(row, MAX_NAME) for row, own in _twins(outline, sheet).items() for item in own
    }
    lists = {t: [names.get(item, item) for item in own] for t, own in outline.questions.items()}
    texts = {names.get(name, name): text for name, text in outline.descriptions.items()}
    return replace(outline, questions=lists, descriptions=texts)


def _with_rows(outline: Outline, sheet: ItemSheet) -> Outline:
    """Add the rows that are new, unless it is unclear where they belong or they are misspelt."""
    names = {term(item): item for items in outline.questions.values() for item in items}
    rows = {term(item): item for item in sheet.items if not sheet.is_sum(item)}
    new = [item for key, item in rows.items() if key not in names]
    misspelt = sheet_fitting.slips(new, [item for key, item in names.items() if key not in rows])
    new = [item for item in new if item not in misspelt]
    all_new = names.keys().isdisjoint(rows)
    has_one_place = len(outline.questions) == 1 or split_outline(outline)[1]
    if not (new and (all_new or has_one_place)):
        return outline
    return planning.with_items(outline, dict.fromkeys(new, ""), below=bool(names) and all_new)


def _with_criteria(outline: Outline, criteria: list[str], *, judged: bool) -> Outline:
    """Put `criteria` at the top. A list that was to be `judged` as a whole becomes one of them."""
    (goal, top), *lower = outline.questions.items()
    alternatives = split_outline(outline)[1] or top
    new = [_("Experts' view")] * judged + [checked(name, MAX_NAME) for name in criteria]
    for place, name in enumerate(new):
        check_item_name(name)
        drafts.require_unused(name, [*alternatives, *new[:place]])
    lists = {goal: [*(top if lower else ()), *new], **dict(lower)} | dict.fromkeys(
        new, alternatives
    )
    return planning.checked_outline(replace(outline, questions=lists))
