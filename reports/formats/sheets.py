"""Writing worksheets in which text is always text, never a formula."""

import io
import re
import textwrap
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime, timedelta
from functools import cache, lru_cache
from itertools import repeat

from xlsxwriter import Workbook

from reports.formats.sheet_rows import Cell, RowSheet
from reports.printable import printable
from reports.tables.results import Column, Kind, Table, filled

_NUMBER_FORMATS: dict[Kind, str] = {
    "index": "0.0000",
    "ratio": "0.000",
    "share": "0.0%",
    "chance": "0%",
    "mark": "0.00",
    "points": "0.0",
    "p": "0.0000",
    "time": "yyyy-mm-dd hh:mm",
}
_WIDEST_COLUMN = 60
_LONGEST_NAME = 31
_DAY_ZERO = datetime(1899, 12, 30, tzinfo=UTC)
_A4 = 9
_PAGE_WIDTH = 84
"""In characters, between the margins of an upright A4 or Letter page."""
_LINE_HEIGHT = 15
_MOST_LINES = 27
"""A row is at most 409 points high."""


class Book:
    """A workbook in memory, which makes each style once."""

    def __init__(self) -> None:
        self._saved = io.BytesIO()
        self.workbook = Workbook(self._saved, {"in_memory": True})
        self.workbook.set_properties({"author": "pairpanel"})
        self.style = cache(lambda **traits: self.workbook.add_format(traits))

    def saved(self) -> bytes:
        self.workbook.close()
        return self._saved.getvalue()


class Sheet:
    """A worksheet that is filled from the top, and prints one page wide."""

    def __init__(self, book: Book, name: str, widths: Iterable[float]) -> None:
        self._book, self._widths, self.row = book, list(widths), 0
        name = re.sub(r"[\\/?*:\[\]]", " ", name)[:_LONGEST_NAME]
        self.worksheet: RowSheet = book.workbook.add_worksheet(name, RowSheet)
        self._cell, self._text = cache(self._new_cell), cache(self._new_text)
        for position, width in enumerate(self._widths):
            self.worksheet.set_column(position, position, width)
        self.worksheet.set_paper(_A4)
        self.worksheet.fit_to_pages(1, 0)
        self.worksheet.set_footer("&L&A&R&P / &N")
        if sum(self._widths) > _PAGE_WIDTH:
            self.worksheet.set_landscape()

    def headings(self, texts: Sequence[str], *, tinted: bool = True) -> None:
        tint = {"bg_color": "#E3ECF5"} if tinted else {}
        self._wrapped_row(texts, bold=True, **tint)

    def paragraph(self, text: str) -> None:
        """Write running text in the first column, over several rows if one cannot hold it."""
        lines = self._lines(text, 0)
        starts = range(0, len(lines), _MOST_LINES)
        parts = [" ".join(lines[start : start + _MOST_LINES]) for start in starts]
        for part in parts if len(parts) > 1 else [text]:
            self._wrapped_row([part])

    def columns(self, table: Table) -> None:
        cells = (map(self._cell, column.values, repeat(column.kind)) for column in table)
        self.row = self.worksheet.put_rows(self.row, len(table), zip(*cells, strict=True))

    def _wrapped_row(self, texts: Sequence[str], **traits: object) -> None:
        """Set the row's height too, since only some programs fit it to wrapped text on opening."""
        lines = max(1, *(len(self._lines(text, column)) for column, text in enumerate(texts)))
        cells = [self._text(text, wrap=True, **traits) for text in texts]
        height = _LINE_HEIGHT * min(lines, _MOST_LINES)
        self.row = self.worksheet.put_rows(self.row, len(cells), [cells], height)

    def _new_cell(self, value: str | float | datetime | None, kind: Kind) -> Cell:
        if value is None:
            return ""
        if isinstance(value, str):
            return self._text(value, wrap=len(value) > _WIDEST_COLUMN)
        if isinstance(value, datetime):  # Excel knows no time zones
            value = (value - _DAY_ZERO) / timedelta(days=1)
        style = self._book.style(num_format=_NUMBER_FORMATS.get(kind, "General"), align="center")
        return self.worksheet.number_cell(value, style)

    def _new_text(self, text: str, wrap: bool, **traits: object) -> Cell:
        text = printable(text)
        if text.lstrip().startswith(("=", "+", "-", "@")):
            traits["quote_prefix"] = True  # or Excel takes it for a formula once it is edited
        if wrap:
            traits |= {"text_wrap": True, "valign": "top"}
        return self.worksheet.text_cell(text, self._book.style(**traits))

    def _lines(self, text: str, column: int) -> list[str]:
        # A column's unit is a digit's width. Capitals and Cyrillic letters are wider.
        return _wrapped(text, int(0.92 * self._widths[column]))


def write_prose(book: Book, name: str, sections: Iterable[Sequence[str]]) -> None:
    """Add a sheet of running text. Each section is a heading and its paragraphs."""
    # LibreOffice clips a lone column that is wider than the page, and shrinks two to fit.
    sheet = Sheet(book, name, [_PAGE_WIDTH - 1, 1])
    sheet.worksheet.hide_gridlines(2)
    for heading, *paragraphs in sections:
        sheet.headings([heading])
        for paragraph in paragraphs:
            sheet.paragraph(paragraph)
        sheet.row += 1
    sheet.worksheet.print_area(0, 0, sheet.row, 1)


def write_table(book: Book, name: str, table: Table) -> None:
    """Add `table` as a sheet with a fixed header and filters, unless it is empty."""
    table = filled(table)
    if not table:
        return
    sheet = Sheet(book, name, map(_width, table))
    sheet.worksheet.freeze_panes(1, 0)
    sheet.worksheet.repeat_rows(0)
    sheet.headings([column.heading for column in table])
    sheet.columns(table)
    sheet.worksheet.autofilter(0, 0, sheet.row - 1, len(table) - 1)


@lru_cache(maxsize=1024)  # every expert's matrix has the same headings
def _wrapped(text: str, width: int) -> list[str]:
    return [line for part in text.splitlines() for line in textwrap.wrap(part, width) or [""]]


def _width(column: Column) -> int:
    longest = max(map(len, filter(None, column.values)), default=0) if column.kind == "text" else 0
    least = 18 if column.kind == "time" else min(len(column.heading) + 2, 14)
    return min(max(longest, least) + 2, _WIDEST_COLUMN)
