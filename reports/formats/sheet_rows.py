"""An XlsxWriter worksheet that takes whole rows.

A large panel has a million cells but few distinct ones. XlsxWriter's own loop over the cells takes
twice as long as the analysis, so here each distinct cell becomes XML once. This is the only module
that uses XlsxWriter's private names.
"""

from collections.abc import Iterable, Sequence
from typing import Any

from xlsxwriter.utility import xl_col_to_name
from xlsxwriter.worksheet import Worksheet

Cell = str
"""A cell's XML after its address; "" for an empty one."""

_LONGEST_TEXT = 32_767


class RowSheet(Worksheet):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        self._lines: list[str] = []

    def text_cell(self, text: str, style: Any) -> Cell:
        index = self.str_table._get_shared_string_index(text[:_LONGEST_TEXT])
        return f' s="{style._get_xf_index()}" t="s"><v>{index}</v></c>'

    def number_cell(self, number: float, style: Any) -> Cell:
        return f' s="{style._get_xf_index()}"><v>{number:.16G}</v></c>'

    def put_rows(
        self, first: int, width: int, rows: Iterable[Sequence[Cell]], height: float | None = None
    ) -> int:
        """Write rows of `width` cells below all earlier ones, and return the next free row."""
        starts = [f'<c r="{xl_col_to_name(column)}' for column in range(width)]
        tall = f' ht="{height}" customHeight="1"' if height else ""
        number = first
        for number, row in enumerate(rows, first + 1):
            at = f'{number}"'
            cells = [start + at + cell for start, cell in zip(starts, row, strict=True) if cell]
            self._lines.append(f'<row r="{at}{tall}>{"".join(cells)}</row>')
        if self._check_dimensions(first, 0) or self._check_dimensions(number - 1, width - 1):
            raise ValueError(f"a sheet holds {self.xls_rowmax:,} rows, and this needs {number:,}")
        return number

    def _write_rows(self) -> None:
        self.fh.writelines(self._lines)
