"""The flags of `analyse` for the item sheet, fixed weights, the budget and the synthesis."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from cli.sources import fail
from engine.panel import Question
from engine.plan import PLAIN, Fixed, Mode, Plan
from locales import _

if TYPE_CHECKING:
    from files.item_sheet import ItemSheet
    from files.reading import Imported

ItemsFlag = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE", help="The item sheet: descriptions, measured criteria, costs and rules."
    ),
]
BudgetFlag = Annotated[
    str | None,
    typer.Option(metavar="N", help="Choose the items to fund. The item sheet has their costs."),
]
WeightFlag = Annotated[
    list[str] | None,
    typer.Option(
        metavar="NAME=PERCENT", help="Fix a criterion's share of its parent. It can be repeated."
    ),
]
SynthesisFlag = Annotated[
    Mode | None,
    typer.Option(help="How a hierarchy's criteria are added up.", show_default="distributive"),
]


def read_plan(
    imported: "Imported",
    items: Path | None,
    budget: str | None,
    synthesis: Mode | None,
    weights: Sequence[str] | None = None,
) -> tuple["Imported", Plan, dict[str, str]]:
    """Return the questions that are left to analyse, the plan and the items' descriptions."""
    from engine.hierarchy import leaves_of
    from files.amounts import read_amount
    from files.reading import FileError
    from files.share_fitting import judged_part
    from files.sheet_fitting import check_funding

    if budget is not None and items is None:
        fail(
            _("A budget needs costs. Add --items with a sheet that has the columns item and cost.")
        )
    sheet = _read_sheet(items) if items else None
    fixed = _fixed_weights(weights or (), sheet, imported)
    whole = {each.parent: list(each.items) for each in fixed}
    plan, descriptions = (
        _fit_sheet(items, sheet, imported, whole) if items and sheet else (PLAIN, {})
    )
    measured = {measure.criterion: list(measure.figures) for measure in plan.measures}
    for question in imported.questions:
        if question.title in measured:
            _note(_("The figures of “{name}” replace the answers about it.", name=question.title))
        elif question.experts and (given := _fixed_in(question, fixed)):
            _note(_("The fixed weights replace the answers about {names}.", names=given))
    parts = (judged_part(q, fixed) for q in imported.questions if q.title not in measured)
    judged = tuple(filter(None, parts))
    if not judged:
        fail(_("Every weight is fixed or measured, so the experts would have nothing to judge."))
    lists = {question.title: list(question.items) for question in judged} | measured | whole
    _note_bare_criteria(lists)
    try:
        plan = replace(
            plan,
            fixed=fixed,
            synthesis=synthesis or plan.synthesis,
            budget=plan.budget if budget is None else read_amount(budget),
        )
        if plan.budget is not None:
            check_funding(plan, leaves_of(lists))
    except FileError as error:
        fail(str(error))
    tops = (title for title in whole if not any(title in own for own in lists.values()))
    return replace(imported, title=next(tops, imported.title), questions=judged), plan, descriptions


def _read_sheet(path: Path) -> "ItemSheet":
    from files.item_sheet import read_item_sheet
    from files.reading import MAX_FILE_BYTES, FileError

    try:
        with path.open("rb") as file:
            return read_item_sheet(file.read(MAX_FILE_BYTES + 1))
    except OSError as error:
        fail(f"{path}: {error.strerror}.")
    except FileError as error:
        fail(f"{path}: {error}")


def _fit_sheet(
    path: Path, sheet: "ItemSheet", imported: "Imported", whole: dict[str, list[str]]
) -> tuple[Plan, dict[str, str]]:
    from files.reading import FileError
    from files.sheet_fitting import fit_sheet

    try:
        fitted = fit_sheet(sheet, {q.title: list(q.items) for q in imported.questions} | whole)
    except FileError as error:
        fail(f"{path}: {error}")
    for note in fitted.notes:
        _note(f"{path.name}: {note}")
    return fitted.plan, fitted.descriptions


def _fixed_weights(
    flags: Sequence[str], sheet: "ItemSheet | None", imported: "Imported"
) -> tuple[Fixed, ...]:
    """The flags override the item sheet."""
    from files.reading import FileError
    from files.reading.words import listed
    from files.score_fitting import equal_shares
    from files.share_fitting import fit_shares, with_measured_columns
    from files.shares import read_assignments

    lists = {question.title: list(question.items) for question in imported.questions}
    try:
        given = [*(sheet.shares if sheet else ()), *read_assignments(flags)]
        rated = [question.title for question in imported.questions if question.scale]
        if (given or rated) and sheet:
            lists = with_measured_columns(lists, sheet, given)
        if equal := equal_shares(given, lists, rated):
            names = listed([each.criterion for each in equal])
            _note(_("{names} count equally. --weight gives them other weights.", names=names))
        given += equal
        return fit_shares(given, lists, imported.title)
    except FileError as error:
        fail(str(error))


def _fixed_in(question: Question, fixed: Sequence[Fixed]) -> str:
    from files.reading.words import listed

    names = [item for item in question.items if any(item in each.shares for each in fixed)]
    return listed(names) if names else ""


def _note_bare_criteria(lists: dict[str, list[str]]) -> None:
    """Answers that were exported without their item sheet rank a measured criterion as an item."""
    from engine.hierarchy import leaves_of
    from files.reading.words import listed

    leaves = leaves_of(lists)
    shared = [leaf for leaf in leaves if sum(leaf in items for items in lists.values()) > 1]
    mixed = (items for items in lists.values() if not set(items) <= set(leaves))
    if shared and (bare := [item for items in mixed for item in items if item in leaves]):
        _note(
            _(
                "Nothing is compared under {names}, so it is ranked among the alternatives. If it "
                "is a measured criterion, give its figures with --items.",
                names=listed(bare),
            )
        )


def _note(note: str) -> None:
    typer.echo(_("Note: {note}", note=note), err=True)
