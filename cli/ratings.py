"""The flags of `analyse` for a score sheet."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from cli.sources import account, fail
from locales import _

if TYPE_CHECKING:
    from files.reading import Imported

RatingsFlag = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE", help="A score sheet: the columns expert, item, and each rated criterion."
    ),
]
ScaleFlag = Annotated[
    str | None,
    typer.Option(
        metavar="LOW-TOP",
        help="The score sheet's scale. A mark is worth its share of the top.",
        show_default="0-10",
    ),
]


def read_ratings(
    compared: "Imported | None",
    path: Path | None,
    scale: str | None,
    encoding: str | None,
    *,
    named: bool,
) -> "Imported":
    """Return what was `compared` together with the score sheet; either may be missing."""
    from files.reading import MAX_FILE_BYTES, FileError, ReplyNeeded
    from files.score_fitting import with_ratings
    from files.score_sheet import ANY, read_scale, read_score_sheet

    if path is None:
        if compared is None:
            fail(_("Give a file of comparisons, or a score sheet with --ratings."))
        if scale is not None:
            fail(_("--rating-scale needs a score sheet. Add --ratings FILE."))
        return compared
    hint = _("Name the scale, as in --rating-scale 1-5.")
    try:
        scales = {} if scale is None else {ANY: read_scale(scale)}
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
        sheet = read_score_sheet(data, path.name, scales, encoding=encoding)
        whole = with_ratings(compared, sheet) if compared else sheet
    except OSError as error:
        fail(f"{path}: {error.strerror}.")
    except FileError as error:
        needs_scale = isinstance(error, ReplyNeeded) and any(a.key == "scale" for a in error.asks)
        fail(f"{path}: {error}" + f"\n{hint}" * needs_scale)
    notes = (*sheet.notes, hint) if sheet.doubts else sheet.notes
    for line in account(replace(sheet, notes=notes, doubts=()), named=named):
        typer.echo(line, err=True)
    return whole
