"""Tell a file's format from its bytes, and read it."""

import re
from collections.abc import Mapping, Sequence
from pathlib import PureWindowsPath
from typing import Literal

from files.reading import limits
from files.reading.ahp_os import read_project
from files.reading.ahp_yaml import is_ahp_yaml, read_ahp_yaml
from files.reading.decoding import decode
from files.reading.delimited import read_delimited
from files.reading.draft import Draft
from files.reading.errors import FileError
from files.reading.grid import Sheet
from files.reading.imported import Imported
from files.reading.layouts import read_layout
from files.reading.long_table import is_long_table, read_long_table, unzipped
from files.reading.pointing import CELLS, SKIP_CELLS
from files.reading.spaced import read_text
from files.reading.words import tidied
from files.reading.workbooks import is_workbook, read_workbook
from locales import _

Negative = Literal["first", "second"]
"""Which item of a survey's heading a negative number favours."""

_JSON = re.compile(
    r'\s*(\{\s*["}]|\[\s*[\[{\]](?! *[\d.]+ +\d))'
)  # but no matrix that NumPy printed
_LONGEST_TITLE = 200


def read_file(
    data: bytes,
    name: str,
    *,
    negative: Negative | None = None,
    encoding: str | None = None,
    replies: Mapping[str, str] | None = None,
    cells: Sequence[str] = (),
    skip_cells: Sequence[str] = (),
) -> Imported:
    """Read a table, a workbook or a project whole, or raise `FileError`.

    `name` stands in for a question or an expert that the file does not name. A file that cannot say
    what it means raises `ReplyNeeded`; call again with `replies`, by the keys of its asks. Two have
    arguments of their own: `negative`, for a signed table, and `encoding`, which replaces the guess
    for text that has no byte-order mark.

    `cells` names the only blocks to read, each as ``Sheet1!B2:F6``, or with whose it is and which
    question it answers as ``Sheet1!B2:F6; Ann; Cost``. `skip_cells` names blocks to leave out.
    """
    given = {"negative": negative, CELLS: "\n".join(cells), SKIP_CELLS: "\n".join(skip_cells)}
    replies = {**(replies or {}), **{key: value for key, value in given.items() if value}}
    data = unzipped(data) if len(data) <= limits.MAX_EXPORT_BYTES else data
    path = PureWindowsPath(tidied(name))  # which knows both kinds of slash
    draft = Draft(path.stem.strip()[:_LONGEST_TITLE] or _("Study"), replies)
    if is_long_table(data) and not replies.keys() & {CELLS, SKIP_CELLS, "encoding"}:
        return read_long_table(data, draft)
    limits.check_size(len(data))
    if is_workbook(data):
        sheets, notes = read_workbook(data)
        draft.notes += notes
    else:
        text, notes = _text(data, encoding or replies.get("encoding"))
        draft.notes += notes
        if _JSON.match(text) or (path.suffix.lower() == ".json" and "{" in text):
            return read_project(text, draft)
        if is_ahp_yaml(text):
            return read_ahp_yaml(text, draft)
        sheets = [read_text(text)]
    try:
        return draft.finish(read_layout([sheet for sheet in sheets if sheet.rows], draft))
    except FileError as error:
        error.is_about_cells = any(sheet.rows for sheet in sheets)
        raise


def read_rows(data: bytes, *, split: bool = True) -> list[tuple[str, ...]]:
    """Return the rows of a text file, or of a workbook's first sheet that holds any, as text.

    Empty rows and the empty cells that end a row are dropped. Without `split`, each line of a text
    file is one cell, with its indentation. Raises `FileError` past the limits of `read_file`.
    """
    if split or is_workbook(data):
        return next(iter(read_sheets(data)), [])
    limits.check_size(len(data))
    return [(line.rstrip(),) for line in _text(data)[0].splitlines() if line.strip()]


def read_sheets(data: bytes) -> list[list[tuple[str, ...]]]:
    """Like `read_rows`, for every visible sheet that holds anything."""
    return [[row.cells for row in sheet.rows] for sheet in read_tables(data)[0]]


def read_tables(
    data: bytes, encoding: str | None = None, *, spare_rows: int = 0
) -> tuple[list[Sheet], Sequence[str]]:
    """Return the sheets that hold anything, with their rows' numbers, and notes on the reading.

    A text may be longer than the limit by `spare_rows`.
    """
    limits.check_size(len(data))
    notes: Sequence[str]
    if is_workbook(data):
        sheets, notes = read_workbook(data)
    else:
        text, notes = _text(data, encoding, spare_rows)
        sheets = [read_delimited(text)]
    return [sheet for sheet in sheets if sheet.rows], notes


def _text(
    data: bytes, encoding: str | None = None, spare_rows: int = 0
) -> tuple[str, tuple[str, ...]]:
    limits.check_rows(_line_count(data) - spare_rows)
    return decode(data, encoding)


def _line_count(data: bytes) -> int:
    """Count on the bytes, since the text can be four times their size. An empty tail is free."""
    end = len(data.rstrip(b",;|\t \r\n\0"))
    return max(data.count(b"\n", 0, end), data.count(b"\r", 0, end)) + 1
