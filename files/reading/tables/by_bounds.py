"""Fuzzy matrices that give each of a pair's three numbers a cell of its own."""

from collections.abc import Iterator
from itertools import combinations, product
from typing import NamedTuple

from engine.names import term
from files.reading.fuzzy import are_bounds
from files.reading.grid import Row
from files.reading.numbers import as_number, is_blank, is_near
from files.reading.tables.mirror import exact_one
from files.reading.tables.squares import LONGEST_GAP, REACH, Cell, Square, labelled_around, row_at

_BESIDE, _BELOW = (0, 1), (1, 0)


class _Grid(NamedTuple):
    rows: list[Row]
    top: int
    left: int
    """Of the first middle number."""
    spread: Cell

    def middle(self, a: int, b: int) -> Cell:
        return self.top + a * (1 + 2 * self.spread[0]), self.left + b * (1 + 2 * self.spread[1])

    def texts(self, a: int, b: int) -> list[str]:
        (row, column), (down, across) = self.middle(a, b), self.spread
        return [row_at(self.rows, row + n * down).cell(column + n * across) for n in (-1, 0, 1)]

    def values(self, a: int, b: int) -> list[float]:
        return [as_number(text) or 0 for text in self.texts(a, b)]

    def square(self, size: int) -> Square:
        rows, columns = zip(*(self.middle(n, n) for n in range(size)), strict=True)
        return Square([*rows], [*columns], [], [], None, None, spread=self.spread)

    def is_unit(self, item: int) -> bool:
        low, middle, high = self.values(item, item)
        # One bound may be spoilt, as it does not count.
        return bool(low or high) and 0 <= low <= middle == 1 <= (high or 1)


def squares_by_bounds(rows: list[Row]) -> Iterator[Square]:
    """Three columns, or three rows, for each item hold numbers in order around a diagonal of ones::

    ,Cost,,,Risk,,
    Cost,1,1,3,1,3,5
    Risk,1/5,1/3,1,1,1,3
    """
    taken: set[Cell] = set()
    latest = 0
    for top, row in enumerate(rows):
        if top > latest + LONGEST_GAP:
            return
        ones = (column for column, text in enumerate(row.cells) if as_number(text) == 1)
        for left, spread in product(ones, (_BESIDE, _BELOW)):
            grid = _Grid(rows, top, left, spread)
            if (top, left) in taken or not (size := _size(grid)):
                continue
            square = labelled_around(rows, grid.square(size))
            # Two items without names are too little to go by, unless they are all that there is.
            is_clear = size > 2 or square.down or square.across or len(rows) == len(square.own_rows)
            is_clear = is_clear and not _has_more_numbers(grid, size)
            is_found = _is_named_twice(square) or (is_clear and _is_fuzzy(grid, size))
            if is_found or size > 3:  # a field of ones is searched only once
                taken |= square.cells
            if is_found:
                latest = top
                yield square


def _has_more_numbers(grid: _Grid, size: int) -> bool:
    """Whether the ones go on past the first or the last item, as with four numbers for a pair."""
    (down, across), (row, column) = grid.spread, grid.middle(size - 1, size - 1)
    after = row_at(grid.rows, row + 2 * down).cell(column + 2 * across)
    before = [
        row_at(grid.rows, at[0] - 2 * down).cell(at[1] - 2 * across)
        for at in (grid.middle(n * across, n * down) for n in range(2))
    ]
    # A column that numbers the items begins with a one too.
    return as_number(after) == 1 or (as_number(before[0]) == 1 and as_number(before[1]) != 2)


def _is_named_twice(square: Square) -> bool:
    return bool(square.down) and [*map(term, square.down)] == [*map(term, square.across)]


def _size(grid: _Grid) -> int:
    """Count the items, up to the first whose numbers are mostly out of order."""
    if not (grid.is_unit(0) and grid.is_unit(1)):
        return 0
    for last in range(1, REACH):
        cells = [cell for n in range(last) for cell in ((n, last), (last, n))]
        given = [grid.values(*cell) for cell in cells if not all(map(is_blank, grid.texts(*cell)))]
        sound = sum(are_bounds(*values) and min(values) > 0 for values in given)
        if not grid.is_unit(last) or 3 * sound <= 2 * len(given):
            return last if last > 1 else 0
    return REACH


def _is_fuzzy(grid: _Grid, size: int) -> bool:
    """Some bounds must differ, and mirrored pairs agree. A plain matrix is no fuzzy one."""
    pairs = list(combinations(range(size), 2))
    mirrored = [(a, b) for a, b in pairs if all(grid.values(a, b) + grid.values(b, a))]
    agree = sum(
        exact_one(grid.texts(a, b)[1], grid.texts(b, a)[1]) is not None for a, b in mirrored
    )
    triples = [grid.values(*cell) for a, b in pairs for cell in ((a, b), (b, a))]
    differ = any(low != middle != high and middle != 1 for low, middle, high in triples)
    top, left = grid.top - grid.spread[0], grid.left - grid.spread[1]
    diagonal = (as_number(row_at(grid.rows, top + n).cell(left + n)) for n in range(3 * size))
    is_plain = all(is_near(value or 0, 1) for value in diagonal)
    is_evident = len(mirrored) in (0, len(pairs)) or size > 2
    return differ and 2 * agree >= len(mirrored) and is_evident and not is_plain
