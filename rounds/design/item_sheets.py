"""What an item sheet does to a study."""

from dataclasses import replace

from sqlalchemy.orm import Session

from engine.names import term
from files import sheet_fitting
from files.item_sheet import ItemSheet
from locales import _
from models import Study
from rounds import access
from rounds.act import Act
from rounds.design import drafts, planning, stored_plan
from rounds.limits import MAX_NAME, MAX_TITLE, checked
from rounds.refusal import Refusal
from rounds.typed.figures import refusing
from rounds.typed.outline import Outline, check_item_name


def concerns(sheet: ItemSheet, study: Study) -> bool:
    """Tell whether the sheet names any item or criterion of the study, or the study has none."""
    known = {term(name) for name in drafts.names_in(study)}
    named = [*sheet.items, *(column.criterion for column in sheet.columns)]
    return not known or not known.isdisjoint(map(term, named))


def fit_new(title: str, sheet: ItemSheet) -> tuple[Outline, sheet_fitting.Fitted]:
    """Return the study that `sheet` makes by itself: any measured columns are its criteria."""
    items = [checked(item, MAX_NAME) for item in sheet.items if not sheet.is_sum(item)]
    criteria = [checked(column.criterion, MAX_NAME) for column in sheet.columns]
    if len(criteria) == 1:
        raise Refusal(
            _(
                "“{name}” is not a criterion of your current study. Create a study with all its "
                "criteria first, and then send the sheet.",
                name=criteria[0],
            )
        )
    for name in criteria:
        drafts.require_unused(name, items)
    for name in (*items, *criteria):
        check_item_name(name)
    title = checked(title, MAX_TITLE)
    lists = {title: criteria or items} | dict.fromkeys(criteria, items)
    outline = planning.checked_outline(Outline(title, lists))
    with refusing():
        return outline, sheet_fitting.fit_sheet(sheet, lists)


def fit(
    session: Session, study: Study, sheet: ItemSheet
) -> tuple[Outline | None, sheet_fitting.Fitted]:
    """Return what `sheet` would make of the study: in a draft, its new rows become items."""
    known, outline = {term(name) for name in drafts.names_in(study)}, None
    new = {item: "" for item in sheet.items if term(item) not in known and not sheet.is_sum(item)}
    if new and drafts.can_restructure(session, study):
        below = bool(known) and known.isdisjoint(map(term, sheet.items))
        outline = planning.with_items(study, new, below=below)
    with refusing():
        fitted = sheet_fitting.fit_sheet(sheet, (outline or drafts.outline_of(study)).questions)
        sheet_fitting.check_costs(fitted.plan.costs)
    return outline, fitted


def create(act: Act, title: str, sheet: ItemSheet, host: drafts.Host) -> Study:
    study = drafts.create(act, fit_new(title, sheet)[0], host)
    take(act, study, sheet)
    return study


def take(act: Act, study: Study, sheet: ItemSheet) -> None:
    """What the sheet has no column for stays as it is."""
    access.require_moderator(act, study)
    outline, fitted = fit(act.session, study, sheet)
    if outline:
        drafts.replace_outline(act, study, outline)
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
            rules=old.rules if sheet.rules is None else new.rules,
        ),
    )
    measures = {each.criterion: each for each in (*old.measures, *new.measures)}
    weighed = replace(
        stored_plan.stored(study),
        measures=tuple(measures.values()),
        synthesis=sheet.synthesis or old.synthesis,
    )
    planning.weigh_by(act, study, weighed)
