"""Reading the score sheet that `analyse` is given."""

from dataclasses import replace

from files.reading import FileError, Imported, ReplyNeeded
from files.score_fitting import with_ratings
from files.score_sheet import ANY, read_scale, read_score_sheet
from locales import _
from pairpanel._input import InputError, Source, Tell
from pairpanel._sources import account


def read_ratings(
    compared: Imported | None,
    source: Source | None,
    scale: str | None,
    encoding: str | None,
    tell: Tell,
    *,
    named: bool,
) -> Imported:
    """Return what was `compared` together with the score sheet; either may be missing."""
    if source is None:
        if compared is None:
            raise InputError(_("Give a file of comparisons, or a score sheet with --ratings."))
        if scale is not None:
            raise InputError(_("--rating-scale needs a score sheet. Add --ratings FILE."))
        return compared
    hint = _("Name the scale, as in --rating-scale 1-5.")
    path, data = source.path, source.read()
    try:
        scales = {} if scale is None else {ANY: read_scale(scale)}
        sheet = read_score_sheet(data, path.name, scales, encoding=encoding)
        whole = with_ratings(compared, sheet) if compared else sheet
    except FileError as error:
        needs_scale = isinstance(error, ReplyNeeded) and any(a.key == "scale" for a in error.asks)
        raise InputError(f"{path}: {error}" + f"\n{hint}" * needs_scale) from error
    notes = (*sheet.notes, hint) if sheet.doubts else sheet.notes
    for line in account(replace(sheet, notes=notes, doubts=()), named=named):
        tell(line)
    return whole
