"""How a square's mirrored cells agree, and where its items end and its sums begin."""

from typing import NamedTuple

from engine.names import term
from files.reading.grid import Row
from files.reading.numbers import as_number, is_blank, is_near, is_on_scale
from files.reading.tables.mirror import exact_one, is_unit, is_unsaved, positive
from files.reading.vocabulary import SUMMARY_WORDS


class Tally(NamedTuple):
    """Counts of mirrored pairs."""

    reciprocal: int
    ones: int
    lone: int
    """Given on one side only."""
    wrong: int

    @property
    def sound(self) -> int:
        return self.reciprocal + self.ones + self.lone


def tally(pairs: list[tuple[str, str]]) -> Tally:
    reciprocal = ones = lone = wrong = 0
    for pair in pairs:
        given = [t for t in pair if not (is_blank(t) or is_unsaved(t) or as_number(t) == 0)]
        if len(given) == 2 and exact_one(*given) is not None:
            both_one = as_number(given[0]) == as_number(given[1])
            reciprocal, ones = reciprocal + (not both_one), ones + both_one
        elif len(given) == 1 and positive(given[0]):
            lone += 1
        elif given and "#DIV/0!" not in given:
            wrong += 1
    return Tally(reciprocal, ones, lone, wrong)


def without_margins(
    rows: list[Row], at_rows: list[int], at_columns: list[int], down: list[str], across: list[str]
) -> int:
    """Sums and weights are no further item, though a consistent matrix makes them reciprocal::

    ,A,B,C,Bobot
    A,1,1,2,.4
    B,1,1,2,.4
    C,.5,.5,1,.2
    Jumlah,2.5,2.5,5,1

    Return how many items come before them.
    """
    for last in range(len(at_rows) - 1, 1, -1):
        grid = [[rows[at].cell(n) for n in at_columns[: last + 1]] for at in at_rows[: last + 1]]
        if not _ends_in_a_margin(grid, term(down[last]), term(across[last])):
            return last + 1
    return 2


def _ends_in_a_margin(grid: list[list[str]], name: str, heading: str) -> bool:
    *above, bottom = [[as_number(text) or 0 for text in line[:-1]] for line in grid]
    is_sums = all(bottom) and all(map(is_near, map(sum, zip(*above, strict=True)), bottom))
    counts = tally([(line[-1], grid[-1][n]) for n, line in enumerate(grid[:-1])])
    if is_unit(grid[-1][-1]) or not (grid[-1][-1] or grid[0][0]):
        is_named = name == heading and name not in SUMMARY_WORDS
        return is_sums and not (is_named and not counts.wrong and all(map(is_on_scale, bottom)))
    return is_sums or counts.wrong > counts.reciprocal + counts.ones or name in SUMMARY_WORDS
