"""Surveys that ask of each pair first which item, and then by how much."""

from collections import Counter

from files.reading.grid import Row
from files.reading.meanings import is_equal, side_of, template
from files.reading.numbers import as_number, is_blank
from files.reading.surveys.headings import PairColumn

_SHORT = 12  # letters, within which an answer is no comment


def with_strengths(
    header: Row, cuts: list[PairColumn], rows: list[Row]
) -> tuple[list[PairColumn], dict[int, list[int]]]:
    """Return the columns of sides or answers, and by each the columns of its strengths."""
    comments = columns_of_comments(cuts, rows)
    by_column = {cut.column: cut for cut in cuts if cut not in comments}
    # Each column follows a pair of its own: "By how much?"
    followed = sum(column + 1 not in by_column for column in by_column) == len(by_column) > 1
    strengths: dict[int, list[int]] = {}
    used: set[int] = set()
    for cut in by_column.values():
        partner = None if cut.column in used else _partner(cut, by_column, followed)
        if partner and header.cell(partner) and side_then_strength(cut, partner, by_column, rows):
            is_own = by_column.get(partner + 1, cut).terms == cut.terms
            has_twin = is_own and _are_branches(partner, rows)
            strengths[cut.column] = [partner, partner + 1][: 1 + has_twin]
            used.update(strengths[cut.column])
    rest = [cut for cut in by_column.values() if cut.column not in used]
    return (rest, strengths) if 2 * len(strengths) >= len(rest) else ([*by_column.values()], {})


def columns_of_comments(cuts: list[PairColumn], rows: list[Row]) -> set[PairColumn]:
    """A pair's second column holds comments if its texts are long, and come nowhere else::

    A vs B,A vs C,B vs C,Why? A vs B
    1/3,2,5,My neighbour told me so
    """
    said = {c: {template(t, c.first, c.second)[0] for t in _texts(c.column, rows)} for c in cuts}
    shared = Counter(text for each in said.values() for text in each)
    repeats = Counter(cut.terms for cut in cuts)

    def is_comment(text: str) -> bool:
        return shared[text] == 1 and len(text) >= _SHORT and "[x]" not in text[:4]

    return {c for c in cuts if repeats[c.terms] > 1 and said[c] and all(map(is_comment, said[c]))}


def _partner(cut: PairColumn, by_column: dict[int, PairColumn], followed: bool) -> int | None:
    """Return the column that might hold a pair's strengths."""
    later = (n for n, other in by_column.items() if n > cut.column and other.terms == cut.terms)
    return cut.column + 1 if followed else next(later, None)


def side_then_strength(
    cut: PairColumn, partner: int, by_column: dict[int, PairColumn], rows: list[Row]
) -> bool:
    """One column holds only sides, and its partner none::

    A or B?,How much?,A or C?,How much?,B or C?,How much?
    B,3,A,2,B,5
    """
    own, theirs = _texts(cut.column, rows), _texts(partner, rows)
    is_sides = all(is_equal(t) or side_of(t, cut.first, cut.second) is not None for t in own)
    # Sides may be codes or sentences too, but there are no more than three of them.
    is_few = len(own) <= 3 and partner == cut.column + 1
    is_few &= {*map(as_number, own)} <= {None, 0, 1, 2, 3, -1}
    is_asked_again = partner in by_column and by_column[partner].context == cut.context
    is_strengths = all(side_of(t, cut.first, cut.second) is None for t in theirs)
    is_choice = is_sides or (is_few and not is_asked_again)
    return is_choice and is_strengths and not _are_branches(cut.column, rows)


def _texts(column: int, rows: list[Row]) -> set[str]:
    return {text for row in rows if not is_blank(text := row.cell(column))}


def _are_branches(column: int, rows: list[Row]) -> bool:
    """Whether some fill in the next column, but nobody fills in both it and this one."""
    filled = {(is_blank(row.cell(column)), is_blank(row.cell(column + 1))) for row in rows}
    return (True, False) in filled and (False, False) not in filled
