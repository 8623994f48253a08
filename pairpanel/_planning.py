"""What `analyse` is given besides answers: the item sheet, fixed weights and a budget."""

from collections.abc import Sequence
from dataclasses import replace

from engine.hierarchy import leaves_of
from engine.panel import Question
from engine.plan import PLAIN, Fixed, Mode, Plan
from files.amounts import read_budget
from files.item_sheet import ItemSheet, read_item_sheet
from files.reading import Imported
from files.reading.words import listed
from files.score_fitting import equal_shares
from files.share_fitting import fit_shares, judged_part, with_measured_columns
from files.shares import read_assignments
from files.sheet_fitting import check_funding, fit_sheet
from locales import _
from pairpanel._input import InputError, Source, Tell, blaming


def read_plan(
    imported: Imported,
    items: Source | None,
    budget: str | None,
    synthesis: Mode | None,
    weights: Sequence[str],
    note: Tell,
) -> tuple[Imported, Plan, dict[str, str]]:
    """Return the questions that are left to analyse, the plan and the items' descriptions."""
    if budget is not None and items is None:
        raise InputError(
            _("A budget needs costs. Add --items with a sheet that has the columns item and cost.")
        )
    sheet = _read_sheet(items) if items else None
    fixed = _fixed_weights(weights, sheet, imported, note)
    whole = {each.parent: list(each.items) for each in fixed}
    plan, descriptions = (
        _fit_sheet(items, sheet, imported, whole, note) if items and sheet else (PLAIN, {})
    )
    measured = {measure.criterion: list(measure.figures) for measure in plan.measures}
    for question in imported.questions:
        if question.title in measured:
            note(_("The figures of “{name}” replace the answers about it.", name=question.title))
        elif question.experts and (given := _fixed_in(question, fixed)):
            note(_("The fixed weights replace the answers about {names}.", names=given))
    parts = (judged_part(q, fixed) for q in imported.questions if q.title not in measured)
    judged = tuple(filter(None, parts))
    if not judged:
        raise InputError(
            _("Every weight is fixed or measured, so the experts would have nothing to judge.")
        )
    lists = {question.title: list(question.items) for question in judged} | measured | whole
    _note_bare_criteria(lists, note)
    with blaming():
        plan = replace(
            plan,
            fixed=fixed,
            synthesis=synthesis or plan.synthesis,
            budget=plan.budget if budget is None else read_budget(budget, plan.costs.values()),
        )
        if plan.budget is not None:
            check_funding(plan, leaves_of(lists))
    tops = (title for title in whole if not any(title in own for own in lists.values()))
    return replace(imported, title=next(tops, imported.title), questions=judged), plan, descriptions


def _read_sheet(source: Source) -> ItemSheet:
    with blaming(source):
        return read_item_sheet(source.read())


def _fit_sheet(
    source: Source, sheet: ItemSheet, imported: Imported, whole: dict[str, list[str]], note: Tell
) -> tuple[Plan, dict[str, str]]:
    with blaming(source):
        fitted = fit_sheet(sheet, {q.title: list(q.items) for q in imported.questions} | whole)
    for remark in fitted.notes:
        note(f"{source.path.name}: {remark}")
    return fitted.plan, fitted.descriptions


def _fixed_weights(
    flags: Sequence[str], sheet: ItemSheet | None, imported: Imported, note: Tell
) -> tuple[Fixed, ...]:
    """The flags override the item sheet."""
    lists = {question.title: list(question.items) for question in imported.questions}
    with blaming():
        given = [*(sheet.shares if sheet else ()), *read_assignments(flags)]
        rated = [question.title for question in imported.questions if question.scale]
        if (given or rated) and sheet:
            lists = with_measured_columns(lists, sheet, given)
        if equal := equal_shares(given, lists, rated):
            names = listed([each.criterion for each in equal])
            note(_("{names} count equally. --weight gives them other weights.", names=names))
        given += equal
        return fit_shares(given, lists, imported.title)


def _fixed_in(question: Question, fixed: Sequence[Fixed]) -> str:
    names = [item for item in question.items if any(item in each.shares for each in fixed)]
    return listed(names) if names else ""


def _note_bare_criteria(lists: dict[str, list[str]], note: Tell) -> None:
    """Answers that were exported without their item sheet rank a measured criterion as an item."""
    leaves = leaves_of(lists)
    shared = [leaf for leaf in leaves if sum(leaf in items for items in lists.values()) > 1]
    mixed = (items for items in lists.values() if not set(items) <= set(leaves))
    if shared and (bare := [item for items in mixed for item in items if item in leaves]):
        note(
            _(
                "Nothing is compared under {names}, so it is ranked among the alternatives. If it "
                "is a measured criterion, give its figures with --items; if a rated one, its "
                "marks with --ratings.",
                names=listed(bare),
            )
        )
