"""A table as rows of text, whatever file it came from, and how to point at a place in it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from files.formula_guard import unguarded
from files.reading.words import quoted, tidied
from locales import _

HEADER_SEARCH_ROWS = 100
"""How many rows of titles and remarks may stand above a table."""


class Place(NamedTuple):
    """A row or a cell. It is put into words only when a message needs it."""

    sheet: str
    row: int
    column: int | None = None

    @property
    def address(self) -> str:
        """As spreadsheets write it, in any language."""
        return f"{self.sheet}!{_letters(self.column or 0)}{self.row}".removeprefix("!")

    def __str__(self) -> str:
        if self.column is None:
            spot = _("Row {row}", row=self.row)
        else:
            spot = _("Row {row}, column {column}", row=self.row, column=_letters(self.column))
        if not self.sheet:
            return spot
        return _("{place} of the sheet {sheet}", place=spot, sheet=quoted(self.sheet))


class Area(NamedTuple):
    """A rectangle of cells. Rows have their numbers in the file, and columns count from 0."""

    sheet: str
    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def around(cls, places: Sequence[Place]) -> "Area":
        rows, columns = [place.row for place in places], [place.column or 0 for place in places]
        return cls(places[0].sheet, min(rows), min(columns), max(rows), max(columns))

    @property
    def address(self) -> str:
        corner = Place(self.sheet, self.top, self.left).address
        return f"{corner}:{_letters(self.right)}{self.bottom}"

    @property
    def height(self) -> int:
        return self.bottom - self.top + 1

    @property
    def width(self) -> int:
        return self.right - self.left + 1

    def overlaps(self, other: "Area") -> bool:
        share_rows = self.top <= other.bottom and other.top <= self.bottom
        share_columns = self.left <= other.right and other.left <= self.right
        return self.sheet == other.sheet and share_rows and share_columns


@dataclass(frozen=True, slots=True)
class Row:
    sheet: str
    number: int
    cells: tuple[str, ...]

    @classmethod
    def of(cls, sheet: str, number: int, texts: Iterable[str]) -> "Row":
        cells = [text and tidied(unguarded(text)) for text in texts]
        while cells and not cells[-1]:
            cells.pop()
        return cls(sheet, number, tuple(cells))

    def cell(self, column: int | None) -> str:
        """Return a cell's text; a column that the table lacks is empty."""
        return self.cells[column] if column is not None and 0 <= column < len(self.cells) else ""

    def place(self, column: int | None = None) -> Place:
        return Place(self.sheet, self.number, column)


@dataclass(frozen=True, eq=False)
class Sheet:
    name: str
    """Empty for a text file."""
    rows: list[Row]
    """Only those that hold something."""
    comma_separated: bool = False

    @property
    def area(self) -> Area:
        width = max(len(row.cells) for row in self.rows)
        return Area(self.name, self.rows[0].number, 0, self.rows[-1].number, width - 1)


def _letters(column: int) -> str:
    """Name a column as spreadsheets do: 0 is A, 26 is AA."""
    higher, last = divmod(column, 26)
    return (_letters(higher - 1) if higher else "") + chr(ord("A") + last)
