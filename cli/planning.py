"""The flags of `analyse` for the item sheet, the budget and the mode of synthesis."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from cli.sources import fail
from engine.plan import PLAIN, Mode, Plan
from locales import _

if TYPE_CHECKING:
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
SynthesisFlag = Annotated[
    Mode | None,
    typer.Option(help="How a hierarchy's criteria are added up.", show_default="distributive"),
]


def read_plan(
    imported: "Imported", items: Path | None, budget: str | None, synthesis: Mode | None
) -> tuple["Imported", Plan, dict[str, str]]:
    """Return the questions that are left to analyse, the plan and the items' descriptions."""
    from engine.hierarchy import leaves_of
    from files.amounts import read_amount
    from files.reading import FileError
    from files.sheet_fitting import check_funding

    if budget is not None and items is None:
        fail(
            _("A budget needs costs. Add --items with a sheet that has the columns item and cost.")
        )
    plan, descriptions = _read_sheet(items, imported) if items else (PLAIN, {})
    measured = {measure.criterion: list(measure.figures) for measure in plan.measures}
    for question in imported.questions:
        if question.title in measured:
            _note(_("The figures of “{name}” replace the answers about it.", name=question.title))
    judged = tuple(question for question in imported.questions if question.title not in measured)
    lists = {question.title: list(question.items) for question in judged} | measured
    _note_bare_criteria(lists)
    try:
        plan = replace(
            plan,
            synthesis=synthesis or plan.synthesis,
            budget=plan.budget if budget is None else read_amount(budget),
        )
        if plan.budget is not None:
            check_funding(plan, leaves_of(lists))
    except FileError as error:
        fail(str(error))
    return replace(imported, questions=judged), plan, descriptions


def _read_sheet(path: Path, imported: "Imported") -> tuple[Plan, dict[str, str]]:
    from files.item_sheet import read_item_sheet
    from files.reading import MAX_FILE_BYTES, FileError
    from files.sheet_fitting import fit_sheet

    try:
        with path.open("rb") as file:
            sheet = read_item_sheet(file.read(MAX_FILE_BYTES + 1))
        fitted = fit_sheet(sheet, {each.title: each.items for each in imported.questions})
    except OSError as error:
        fail(f"{path}: {error.strerror}.")
    except FileError as error:
        fail(f"{path}: {error}")
    for note in fitted.notes:
        _note(f"{path.name}: {note}")
    return fitted.plan, fitted.descriptions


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
