"""Weights that a file prints beside a matrix: evidence for its reading, or against it."""

from collections.abc import Iterator, Sequence
from enum import Enum, auto

import numpy as np
from numpy.typing import NDArray

from engine.names import term
from files.reading.draft import Draft
from files.reading.errors import Ask
from files.reading.grid import Area, Row, Sheet
from files.reading.numbers import as_number, is_word
from files.reading.tables.squares import Square, row_at
from files.reading.tables.table import Printed, Table
from files.reading.vocabulary import WEIGHTS
from files.reading.words import quoted
from locales import _, ngettext

_ROUNDING = 0.015  # of a weight printed with two decimals, from ratios that were rounded too
_ANOTHER_RESULT = 0.1  # more than the usual methods differ by
_COLUMNS_BESIDE = 12  # besides room for a normalised copy

_Vector = NDArray[np.float64]


class _Verdict(Enum):
    MATCH = auto()
    TRANSPOSED = auto()
    OTHER = auto()


def find_weights(sheet: Sheet, square: Square, others: list[Square]) -> list[Printed]:
    """Return the lines of shares that stand by a matrix, up to the next of the `others`."""
    if None in square.rows or None in square.columns or square.spread[0]:
        return []
    rows, columns, size = square.own_rows, square.own_columns, len(square.rows)
    beside = [s.own_columns[0] for s in others if not {*s.own_rows}.isdisjoint(rows)]
    end = min([n for n in beside if n > columns[0]] + [columns[-1] + size + _COLUMNS_BESIDE])
    under = [s.own_rows[0] for s in others if s.own_columns[0] < end]
    bottom = min([n for n in under if n > rows[-1]] + [rows[-1] + 3 * size + 10])
    found = list(_columns(sheet.rows, [n or 0 for n in square.rows], columns[-1] + 1, end))
    found += _repeated(sheet.rows[:bottom], square, end)
    for row in sheet.rows[rows[-1] + 1 : min(bottom, rows[-1] + 4)]:
        if WEIGHTS.search(term(row.cell(columns[0] - 1))):
            found += _shares([(row, n or 0) for n in square.columns], is_called_so=True)
    return found


def check_weights(tables: list[Table], draft: Draft) -> None:
    """Say where the file's own weights match, and ask where they do not."""
    verdicts = {table: _verdict(table, table.printed or [], draft) for table in tables}
    by_kind = {
        kind: {table: said[1] for table, said in verdicts.items() if said and said[0] is kind}
        for kind in _Verdict
    }
    turned = by_kind[_Verdict.TRANSPOSED]
    if turned and transposed_weights(turned, draft):
        for table in (
            turned if by_kind[_Verdict.MATCH] else [t for t in tables if t.printed is not None]
        ):
            table.transpose()
    if by_kind[_Verdict.OTHER]:
        other_weights(by_kind[_Verdict.OTHER], draft)
    if by_kind[_Verdict.MATCH]:
        matching_weights(list(by_kind[_Verdict.MATCH]), draft)


def matching_weights(tables: list[Table], draft: Draft) -> None:
    """The reading gives the printed weights, by one of the usual methods::

    ,Cost,Quality,Risk,Weight
    Cost,1,3,5,0.65
    Quality,1/3,1,2,0.23
    Risk,1/5,1/2,1,0.12
    """
    draft.last_notes.append(
        ngettext(
            "The file's own weights match the reading of {n} matrix.",
            "The file's own weights match the reading of {n} matrices.",
            len(tables),
        )
    )


def transposed_weights(tables: dict[Table, Printed], draft: Draft) -> bool:
    """The weights come out only if each cell says how much its column outweighs its row::

    ,Cost,Quality,Risk,Weight
    Cost,1,1/3,1/5,0.65
    Quality,3,1,1/2,0.23
    Risk,5,2,1,0.12
    """
    table, printed = next(iter(tables.items()))
    text = _(
        "The weights in {cells} fit the matrix {matrix} only if each cell says how many times "
        "its column outweighs its row. How are such matrices meant?",
        cells=printed.area.address,
        matrix=table.area.address,
    )
    choices = {"columns": _("Column over row"), "rows": _("Row over column")}
    return draft.dialogue.ask_later(Ask("direction", text, choices)) == "columns"


def other_weights(tables: dict[Table, Printed], draft: Draft) -> None:
    """Figures that are headed as weights are far from what the reading gives::

    ,Cost,Quality,Risk,Weight
    Cost,1,3,5,0.2
    Quality,1/3,1,2,0.7
    Risk,1/5,1/2,1,0.1
    """
    table, printed = next(iter(tables.items()))
    own = _methods(_matrix(table))[0]
    at = int(np.argmax(abs(own - printed.weights)))
    text = _(
        "The file gives {item} a weight of {printed} in {cells}, but the matrix {matrix} gives "
        "it {own}. Either I have misread the matrix, or those weights are not its own.",
        item=quoted(list(table.items.values())[at]),
        printed=f"{printed.weights[at]:.2f}",
        cells=printed.area.address,
        matrix=table.area.address,
        own=f"{own[at]:.2f}",
    )
    draft.dialogue.ask_later(Ask("weights", text, {"ignore": _("Ignore the file's weights")}))
    places = ", ".join(each.area.address for each in list(tables.values())[:5])
    draft.last_notes.append(_("The weights in {cells} differ from this reading.", cells=places))


def _verdict(table: Table, found: list[Printed], draft: Draft) -> tuple[_Verdict, Printed] | None:
    size = len(table.items)
    if not found or len(table.comparisons) < size * (size - 1) // 2:
        return None
    matrix = _matrix(table)
    # The columns of a normalised copy add up to one too, and prove nothing.
    shares = list((matrix / matrix.sum(axis=0)).T)
    found = [p for p in found if p.is_called_so or _distance(p, shares) > _ROUNDING / 10]
    direct, turned = _methods(matrix), _methods(matrix.T)
    for printed in found:
        if _distance(printed, direct) <= _ROUNDING:
            return _Verdict.MATCH, printed
    far = [p for p in found if p.is_called_so and _distance(p, direct) > _ANOTHER_RESULT]
    for printed in far:
        if _distance(printed, turned) <= _ROUNDING:
            return _Verdict.TRANSPOSED, printed
    # Fuzzy methods give other weights by design, and global weights stand beside local ones.
    is_sure = len(far) == sum(p.is_called_so for p in found) and not draft.is_fuzzy(table.place)
    return (_Verdict.OTHER, far[0]) if far and is_sure else None


def _matrix(table: Table) -> _Vector:
    return np.array(
        [[table.ratios.get((a, b), 1) for b in table.items] for a in table.items], float
    )


def _methods(matrix: _Vector) -> list[_Vector]:
    """Return the weights by geometric means, normalised columns, the eigenvector and row sums."""
    eigenvector = np.linalg.matrix_power(matrix / matrix.sum(axis=1).max(), 16).sum(axis=1)
    vectors = (
        np.exp(np.log(matrix).mean(axis=1)),
        (matrix / matrix.sum(axis=0)).sum(axis=1),
        eigenvector,
        matrix.sum(axis=1),
    )
    return [vector / vector.sum() for vector in vectors]


def _distance(printed: Printed, vectors: Sequence[_Vector]) -> float:
    return min(float(abs(vector - printed.weights).max()) for vector in vectors)


def _repeated(rows: list[Row], square: Square, end: int) -> Iterator[Printed]:
    """Yield the shares in the tables further down that have the matrix's labels again."""
    names = [*map(term, square.down)]
    for top in range(square.own_rows[-1] + 1, len(rows) - len(names) + 1) if names else ():
        own = list(range(top, top + len(names)))
        for column in range(max((square.label_column or 0) - 1, 0), min(len(rows[top].cells), end)):
            if all(
                term(rows[at].cell(column)) == name for at, name in zip(own, names, strict=True)
            ):
                yield from _columns(rows, own, column + 1, end)
                break


def _columns(rows: list[Row], own: list[int], start: int, end: int) -> Iterator[Printed]:
    for column in range(start, min(end, len(rows[own[0]].cells))):
        above = (row_at(rows, min(own) - n).cell(column) for n in (1, 2))
        heading = term(next(filter(is_word, above), ""))
        cells = [(rows[at], column) for at in own]
        yield from _shares(cells, is_called_so=bool(WEIGHTS.search(heading)))


def _shares(cells: list[tuple[Row, int]], *, is_called_so: bool) -> list[Printed]:
    values = np.array([as_number(row.cell(n).rstrip("% ")) or 0 for row, n in cells], float)
    total = values.sum() if 0 < values.min() <= values.max() <= 100 else 0
    if not (abs(total - 1) < 0.03 or abs(total - 100) < 3):
        return []
    area = Area.around([row.place(n) for row, n in cells])
    return [Printed(area, tuple(values / total), is_called_so)]
