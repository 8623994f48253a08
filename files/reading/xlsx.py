"""An xlsx workbook's visible sheets as rows of text."""

import io
import warnings
from contextlib import closing
from datetime import datetime, time
from typing import Any

from openpyxl import load_workbook

from files.reading import limits
from files.reading.archive import checked_copy
from files.reading.errors import FileError
from files.reading.grid import Row, Sheet
from files.reading.words import listed, tidied
from locales import _

_MAX_SLOTS = 5_000_000  # openpyxl also walks through the gaps between rows and between cells

_Address = tuple[str, int, int]


def read_workbook(data: bytes) -> tuple[list[Sheet], tuple[str, ...]]:
    """Return the visible sheets, and a note if there are hidden ones."""
    try:
        with warnings.catch_warnings():
            # It warns of features that it drops, and we need none of them.
            warnings.filterwarnings("ignore", module="openpyxl")
            archive = checked_copy(data)
            texts, formulas, hidden = _cells(archive, computed=False)
            if formulas:
                texts |= _cells(archive, computed=True)[0]
    except FileError:
        raise
    except Exception as error:  # a damaged workbook makes openpyxl raise almost anything
        raise FileError(
            _("The file is damaged or is not an xlsx workbook. Save it again as xlsx or CSV.")
        ) from error
    notes = (_("Hidden sheets were left out: {names}.", names=listed(hidden)),) if hidden else ()
    return _sheets(texts), notes


def _cells(archive: io.BytesIO, *, computed: bool) -> tuple[dict[_Address, str], bool, list[str]]:
    """Return each filled cell's text, whether any is a formula, and the hidden sheets' names.

    openpyxl gives either formulas or their saved values. Both are needed, since a formula that
    has no saved value must not pass for an empty cell.
    """
    texts, formulas, hidden, slots = {}, False, [], 0
    book = load_workbook(archive, read_only=True, data_only=computed, keep_links=False)
    with closing(book):
        if book.properties.creator == "pairpanel" and len(book.sheetnames) > 1:
            # Its matrices could be read, but without scales and competence the weights differ.
            raise FileError(
                _("This is a workbook of results. Use the answers table (.csv) exported with it.")
            )
        for sheet in book.worksheets:
            if sheet.sheet_state != "visible":
                hidden.append(tidied(sheet.title))
                continue
            sheet.reset_dimensions()  # some writers state them wrongly
            for number, cells in enumerate(sheet.iter_rows(), 1):
                slots += 1 + len(cells)
                limits.check_cells(slots, _MAX_SLOTS)
                for column, cell in enumerate(cells):
                    # "str" without a value is a formula whose result is the empty text.
                    if cell.value is not None or cell.data_type == "str":
                        limits.check_columns(column + 1)
                        texts[sheet.title, number, column] = _text(cell.value)
                        formulas |= cell.data_type == "f"
    return texts, formulas, hidden


def _text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    if isinstance(value, datetime) and value.time() == time.min:
        return value.date().isoformat()
    return str(getattr(value, "text", value))  # an array formula is an object with a text


def _sheets(texts: dict[_Address, str]) -> list[Sheet]:
    grids: dict[str, dict[int, list[str]]] = {}
    for (title, number, column), text in texts.items():
        cells = grids.setdefault(title, {}).setdefault(number, [])
        cells += [""] * (column - len(cells)) + [text]
    sheets = []
    for title, grid in grids.items():
        name = tidied(title)
        rows = (Row.of(name, number, cells) for number, cells in grid.items())
        sheets.append(Sheet(name, [row for row in rows if row.cells]))
    return sheets
