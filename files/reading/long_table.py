"""An export that is too long to be held as cells: read a row at a time, from a zip if need be."""

import csv
import io
import re
import zipfile
import zlib
from collections.abc import Iterator

from files.reading import limits
from files.reading.answers import AnswersTable, read_answers
from files.reading.draft import Draft
from files.reading.errors import FileError
from files.reading.grid import Place, Row
from files.reading.imported import Imported
from locales import _

# Only the bot's own table, or one of several questions, can be longer than other files may be.
_HEADINGS = re.compile(rb"\xef\xbb\xbfexpert,a,b,|(?=[^\r\n]*\bquestion\b)(question,)?expert,a,b,")
_LONG = 4 * limits.MEGABYTE


def is_long_table(data: bytes) -> bool:
    is_long = len(data) > _LONG or data.count(b"\n") > limits.MAX_ROWS
    return is_long and bool(_HEADINGS.match(data[:1000])) and _is_utf8(data)


def read_long_table(data: bytes, draft: Draft) -> Imported:
    limits.check_size(len(data), limits.MAX_EXPORT_BYTES)
    limits.check_rows(data.count(b"\n"), limits.MAX_EXPORT_ROWS)
    rows = _rows(data)
    read_answers([AnswersTable(next(rows), rows)], draft)
    return draft.finish("answers")


def small_enough(name: str, table: bytes) -> tuple[str, bytes]:
    """Return a CSV file's name and content, in a zip if it could not otherwise be sent back."""
    if len(table) <= limits.MAX_FILE_BYTES:
        return name, table
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, table)
    return name.removesuffix(".csv") + ".zip", packed.getvalue()


def unzipped(data: bytes) -> bytes:
    """Return the table in an archive that holds just one CSV file, and anything else as it is."""
    if not data.startswith(b"PK\x03\x04") or data.count(b"PK\x01\x02") > 10:
        return data
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            parts = [p for p in archive.infolist() if not p.filename.startswith("__MACOSX/")]
            if len(parts) != 1 or not parts[0].filename.lower().endswith(".csv"):
                return data
            if parts[0].compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                return data  # the other methods do not unpack in bounded steps
            with archive.open(parts[0]) as stream:
                is_export = _HEADINGS.match(stream.peek(500))  # type: ignore[attr-defined]
                limit = limits.MAX_EXPORT_BYTES if is_export else limits.MAX_FILE_BYTES
                limits.check_size(parts[0].file_size, limit)
                return stream.read(parts[0].file_size)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError, UnicodeError):
        return data  # for the reader of workbooks to call damaged


def _is_utf8(data: bytes) -> bool:
    text = io.TextIOWrapper(io.BytesIO(data), "utf-8")
    try:
        while text.read(limits.MEGABYTE):
            pass
    except UnicodeDecodeError:
        return False
    return True


def _rows(data: bytes) -> Iterator[Row]:
    lines = io.TextIOWrapper(io.BytesIO(data), "utf-8-sig", newline="")
    number = 0
    try:
        for number, record in enumerate(
            csv.reader(_bounded(lines), skipinitialspace=True, strict=True), 1
        ):
            limits.check_rows(number, limits.MAX_EXPORT_ROWS)
            if (row := Row.of("", number, record)).cells:
                yield row
    except csv.Error:
        cause = _("A quotation mark is not closed properly, or a cell is far too long.")
        raise FileError(cause, Place("", number + 1)) from None


def _bounded(lines: io.TextIOWrapper) -> Iterator[str]:
    while line := lines.readline(limits.MEGABYTE):
        limits.check_columns(line.count(","))
        yield line
