"""Find a list's two columns of items. Each rule is one kind of evidence that they are such."""

import re
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, pairwise
from typing import NamedTuple

from engine.names import term
from files.reading import vocabulary
from files.reading.grid import Row, Sheet
from files.reading.meanings import is_equal, side_of
from files.reading.numbers import as_number, is_blank, is_on_scale, is_word
from files.reading.surveys.headings import has_circle, worded_columns
from files.reading.tables.mirror import is_unit
from files.reading.tables.squares import Cell, row_at

_SAMPLE_ROWS = 400
_WIDEST = 40
_HEADING_ROWS = 10


class Line(NamedTuple):
    position: int
    row: Row
    first: str
    second: str

    @property
    def terms(self) -> tuple[str, str]:
        return term(self.first), term(self.second)


@dataclass(frozen=True)
class PairList:
    sheet: Sheet
    left: int
    right: int
    lines: list[Line]
    expert: str = ""
    question: str = ""
    """Like `expert`, only if the owner has said so."""

    @property
    def header(self) -> Row:
        return row_at(self.sheet.rows, self.lines[0].position - 1)

    @cached_property
    def terms(self) -> set[str]:
        return {key for line in self.lines for key in line.terms}

    @cached_property
    def cells(self) -> set[Cell]:
        return {(line.position, n) for line in self.lines for n in (self.left, self.right)}

    @cached_property
    def width(self) -> int:
        """Up to the empty column, if any, that parts the list from a table beside it."""
        width = max(len(line.row.cells) for line in self.lines)
        filled = [n for n in range(self.right + 1, width) if self.texts(n)]
        gaps = (n + 1 for n, following in pairwise(filled) if following > n + 1)
        ends = (
            n for n in gaps if not self.header.cell(n) and _is_another_table(self, n + 1, width)
        )
        return next(ends, width)

    def texts(self, column: int) -> list[str]:
        return [text for line in self.lines if not is_blank(text := line.row.cell(column))]

    @property
    def winner(self) -> int | None:
        """In a log of votes, whether the first item (0) or the second won."""
        return _winning_side(*(term(self.header.cell(n)) for n in (self.left, self.right)))

    @property
    def is_unfilled(self) -> bool:
        return is_unfilled_form(self)


def find_list(sheet: Sheet, taken: set[Cell], *, pointed: bool = False) -> PairList | None:
    """The cells in `taken` belong to matrices. A list that was `pointed` at needs no evidence."""
    pairs = pairs_that_close_circles(sheet, taken)
    headed = headed_as_pairs(sheet, taken)
    if headed and (not pairs or _goes_before(headed, pairs)):
        pairs = headed
    pairs = pairs or pairs_in_one_column(sheet) or (None if taken else bare_pairs(sheet))
    if pointed:
        return pairs or _first_two_columns(sheet)
    return None if not pairs or are_ratings(pairs) or are_statistics(pairs) else pairs


def pairs_that_close_circles(sheet: Sheet, taken: set[Cell]) -> PairList | None:
    """The items recur as a design's do: A meets B, B meets C, and A meets C::

    Cost,Quality,1/3
    Cost,Risk,2
    Quality,Risk,5
    """
    sample = sheet.rows[:_SAMPLE_ROWS]
    words = _word_columns(sample)
    options = [
        (len(lines), -left, -right)
        for left, right in combinations(words, 2)
        if words[left] & words[right] and (lines := _circled(sample, left, right, taken))
    ]
    if not options:
        return None
    left, right = (-column for column in max(options)[1:])
    lines = _circled(sheet.rows, left, right, taken)
    return PairList(sheet, left, right, lines) if lines else None


def headed_as_pairs(sheet: Sheet, taken: set[Cell]) -> PairList | None:
    """Two headings are the sides of a pair. Then it may be sparse, and its items numbers::

    run,item1,item2,value
    7,0,1,3
    7,2,1,0.5
    7,2,3,4
    """
    options = []
    for position, header in enumerate(sheet.rows[: min(_HEADING_ROWS, len(sheet.rows) - 1)]):
        headings = {n: term(text) for n, text in enumerate(header.cells[:_WIDEST]) if is_word(text)}
        sides = (c for c in combinations(headings, 2) if _are_sides(*map(headings.__getitem__, c)))
        options += [_headed(sheet, position, *columns, taken) for columns in sides]

    def merit(pairs: PairList) -> tuple[bool, bool, int, int]:
        is_log, are_words = pairs.winner is not None, is_word(pairs.lines[0].first)
        return is_log, are_words, len(pairs.lines), pairs.left - pairs.right

    return max(filter(None, options), key=merit, default=None)


def _headed(
    sheet: Sheet, position: int, left: int, right: int, taken: set[Cell]
) -> PairList | None:
    header = sheet.rows[position]
    lines = _lines(sheet.rows, left, right, taken, position + 1)
    lines = lines or _numbered_lines(sheet.rows, left, right, taken, position + 1)
    pairs = PairList(sheet, left, right, _under(header, lines, left, right))
    # Items may be called A and B too.
    is_a_line = as_number(header.cell(right + 1)) is not None or term(header.cell(right + 1)) in (
        term(header.cell(left)),
        term(header.cell(right)),
    )
    is_list = pairs.lines and pairs.header is header and not is_a_line and _has_outcomes(pairs)
    return pairs if is_list and _are_items(pairs) else None


def bare_pairs(sheet: Sheet) -> PairList | None:
    """Nothing but two items and a ratio in each row, where items change sides::

    Benches,Bins,3
    Trees,Benches,1/2
    Trees,Lamps,5
    """
    start = int(is_word(sheet.rows[0].cell(2)))
    rows = sheet.rows[start:]
    heading = term(sheet.rows[0].cell(2))
    if len(rows) < 2 or any(len(row.cells) != 3 for row in rows):
        return None
    lines = _lines(sheet.rows, 0, 1, set(), start=start)
    lines = lines or _numbered_lines(sheet.rows, 0, 1, set(), start)
    values = [as_number(row.cells[2]) or 0 for row in rows]
    firsts, seconds = ({line.terms[side] for line in lines} for side in (0, 1))
    # Whole numbers alone will be asked about, but under other headings they are something else.
    is_telling = min(values) < 1 < max(values) or (not start and is_word(rows[0].cells[0]))
    are_ratios = all(map(is_on_scale, values)) and is_telling
    is_called_so = bool(start and vocabulary.RATIO.search(heading) and min(values) > 0)
    is_list = len(lines) == len(rows) and firsts & seconds and (are_ratios or is_called_so)
    return PairList(sheet, 0, 1, lines) if is_list else None


def pairs_in_one_column(sheet: Sheet) -> PairList | None:
    """Each pair is written in one cell, and comes again for each person::

    name,pair,value
    Ann,A vs B,1/3
    Ann,A vs C,2
    Ann,B vs C,5
    Bob,A vs B,2
    Bob,A vs C,3
    Bob,B vs C,4
    """
    for column in _word_columns(sheet.rows[:_SAMPLE_ROWS]):
        texts = list(dict.fromkeys(row.cell(column) for row in sheet.rows))
        do_recur = len(texts) <= min(_SAMPLE_ROWS, 0.8 * len(sheet.rows))
        cuts = worded_columns(texts) if do_recur else []
        by_text = {texts[cut.column]: cut for cut in cuts}
        lines = [
            Line(position, row, cut.first, cut.second)
            for position, row in enumerate(sheet.rows if has_circle(cuts) else ())
            if (cut := by_text.get(row.cell(column)))
        ]
        # Among a thousand products' names, a few may close a circle by chance.
        if len(lines) > len(cuts) and 2 * len(lines) > len(sheet.rows):
            return PairList(sheet, column, column, lines)
    return None


def are_ratings(pairs: PairList) -> bool:
    """Answers such as "Weekly" recur too, but they meet themselves, or fill further columns::

    Id,Tram,Ferry,Mark
    1,Weekly,Rarely,4
    2,Weekly,Weekly,5
    3,Rarely,Monthly,2
    4,Monthly,Weekly,3
    """
    lines = pairs.lines[:_SAMPLE_ROWS]
    others = {*range(pairs.width)} & _word_columns([line.row for line in lines]).keys()
    others -= {pairs.left, pairs.right}
    alike = sum(
        any(term(line.row.cell(column)) in pairs.terms - {*line.terms} for line in lines)
        for column in others
    )
    ties = [line.row.cells[pairs.left :] for line in lines if line.terms[0] == line.terms[1]]
    odd_ties = sum(not any(is_unit(text) or is_equal(text) for text in tie) for tie in ties)
    headings = [term(pairs.header.cell(n)) for n in (pairs.left, pairs.right)]
    are_asked = pairs.left != pairs.right and all(text.endswith("?") for text in headings)
    is_rated = odd_ties and any(len(tie) > 2 and as_number(tie[-1]) for tie in ties)
    return (
        alike > 2
        or are_asked
        or bool(odd_ties and alike)
        or bool(is_rated and not _are_sides(*headings))
    )


def are_statistics(pairs: PairList) -> bool:
    """A list of tests or distances has pairs too, but no judgements::

    group1,group2,p_value
    A,B,0.03
    A,C,0.24
    B,C,0.61
    """
    headings = {n: term(pairs.header.cell(n)) for n in range(pairs.right + 1, pairs.width)}
    called = [n for n, heading in headings.items() if vocabulary.STATISTIC.search(heading)]
    # But a criterion may be called "Distance".
    values = (abs(as_number(text) or 1) for n in called for text in pairs.texts(n))
    outcomes = (vocabulary.VALUE_HEADING, vocabulary.WINNER)
    is_judged = any(p.search(headings[n]) for n in headings.keys() - called for p in outcomes)
    return not (all(map(is_on_scale, values)) or is_judged or pairs.winner is not None)


def is_unfilled_form(pairs: PairList) -> bool:
    """The columns for answers are empty, and a formula beside them makes ones of that::

    A,B,Which?,How much?,Worked out
    Cost,Risk,,,1
    Cost,Time,,,1
    Risk,Time,,,1
    """
    columns = range(pairs.right + 1, max(pairs.width, len(pairs.header.cells)))
    after = [pairs.texts(column) for column in columns]
    is_asked = bool(after) and not after[0] and is_word(pairs.header.cell(columns[0]))
    are_defaults = all(as_number(text) in (0, 1) for texts in after for text in texts)
    return (
        is_asked and are_defaults and not any(map(pairs.texts, range(pairs.left + 1, pairs.right)))
    )


def _is_another_table(pairs: PairList, start: int, width: int) -> bool:
    """Whether the columns from `start` on are headed by items, or have other rows than the list."""
    has_items = sum(term(text) in pairs.terms for text in pairs.header.cells[start:]) > 1
    return has_items or all(len(pairs.texts(n)) < len(pairs.lines) for n in range(start, width))


def rows_of_headings(lines: list[Line], right: int) -> list[Line]:
    """A row that goes on with further items heads another table, and is no pair::

    Cost,Risk,3
    Cost,Time,1/2
    Risk,Time,1/4
    Site,Cost,Risk,Time
    North,20,21,22
    """
    terms = {key for line in lines for key in line.terms}
    after = ((line, term(line.row.cell(right + 1))) for line in lines)
    found = [line for line, key in after if key in terms and side_of(key, *line.terms) is None]
    positions = {line.position for line in found}
    others = {key for line in lines if line.position not in positions for key in line.terms}
    return [line for line in found if others and line.terms[0] not in others]


def _word_columns(rows: list[Row]) -> dict[int, set[str]]:
    return {
        column: found
        for column in range(min(max(len(row.cells) for row in rows), _WIDEST))
        if len(found := {term(text) for row in rows if is_word(text := row.cell(column))}) > 1
    }


def _are_sides(one: str, other: str) -> bool:
    """Whether two headings are such as "winner" and "loser", or "Item A" and "Item B"."""
    if _winning_side(one, other) is not None:
        return True
    first, second = (re.findall(r"[^\W\d_]+|\d+", text) for text in (one, other))
    if len(first) != len(second):
        return False
    differing = [(a, b) for a, b in zip(first, second, strict=True) if a != b]
    return len(differing) == 1 and differing[0] in vocabulary.SIDES


def _are_items(pairs: PairList) -> bool:
    """Numbers under "x" and "y", or "Q1" and "Q2", are no items. Words that change sides are."""
    heading = term(pairs.header.cell(pairs.left))
    is_bare = heading in {side for side, _other in vocabulary.SIDES} - {"x"}
    firsts, seconds = ({line.terms[side] for line in pairs.lines} for side in (0, 1))
    do_recur = is_word(pairs.lines[0].first) and not firsts.isdisjoint(seconds)
    return is_bare or do_recur or pairs.winner is not None or bool(vocabulary.ITEM.search(heading))


def _winning_side(one: str, other: str) -> int | None:
    """Return 0 or 1 if two headings are those of a log of votes."""
    for side, (a, b) in enumerate(((one, other), (other, one))):
        if vocabulary.WON.search(a) and vocabulary.LOST.search(b) and not vocabulary.LOST.search(a):
            return side
    return None


def _has_outcomes(pairs: PairList) -> bool:
    """Whether a further column says how each pair came out."""
    for column in range(pairs.left + 1, pairs.width):
        heading, texts = term(pairs.header.cell(column)), pairs.texts(column)[:_SAMPLE_ROWS]
        patterns = (vocabulary.VALUE_HEADING, vocabulary.WINNER, vocabulary.CHOICE)
        is_called_so = vocabulary.BOUND.fullmatch(heading) or any(
            p.search(heading) for p in patterns
        )
        values = [as_number(text) or 0 for text in texts]
        are_ratios = all(map(is_on_scale, values)) and min(values, default=1) < 1 < max(values)
        if column != pairs.right and texts and (is_called_so or are_ratios):
            return True
    before = map(term, pairs.header.cells[: pairs.left])
    return pairs.winner is not None or any(map(vocabulary.RATIO.search, before))


def _goes_before(headed: PairList, other: PairList) -> bool:
    is_same = (headed.left, headed.right) == (other.left, other.right)
    headings = {term(headed.header.cell(n)) for n in (headed.left, headed.right)}
    theirs = {line.position for line in other.lines if {*line.terms} != headings}
    if not is_same:
        return headed.winner is not None
    return theirs <= {line.position for line in headed.lines}


def _under(header: Row, lines: list[Line], left: int, right: int) -> list[Line]:
    """Keep the lines that are filled in like the first, or follow such a line or the headings."""
    headings = term(header.cell(left)), term(header.cell(right))
    first = lines[0].row.cells if lines else ()
    figures = [n for n, text in enumerate(first) if n > left and as_number(text) is not None][:1]
    kept, next_number = [], header.number + 1
    for line in lines:
        is_alike = all(as_number(line.row.cell(n)) is not None for n in figures)
        # Items may be called A and B like the headings, but then they have an answer.
        is_heading = line.terms == headings and line.row.cell(right + 1) == header.cell(right + 1)
        if is_heading or is_alike or line.row.number == next_number:
            kept += [line] * (not is_heading)
            next_number = line.row.number + 1
    return kept


def _first_two_columns(sheet: Sheet) -> PairList | None:
    """Take the first two columns of words, or failing that of whole numbers, for the items."""
    body = sheet.rows[1:] or sheet.rows
    columns = [n for n in range(sheet.area.width) if any(row.cell(n) for row in body)]
    worded = [n for n in columns if any(is_word(row.cell(n)) for row in body)]
    if len(columns) < 3 or len(worded) == 1 or (not worded and len(columns) > 3):
        return None
    left, right = (worded or columns)[:2]
    is_headed = is_word(sheet.rows[0].cell(columns[-1])) and columns[-1] not in worded
    find = _lines if worded else _numbered_lines
    lines = find(sheet.rows, left, right, set(), int(is_headed))
    is_list = lines and (worded or len(lines) == len(sheet.rows) - is_headed > 2)
    return PairList(sheet, left, right, lines) if is_list else None


def _lines(rows: list[Row], left: int, right: int, taken: set[Cell], start: int = 0) -> list[Line]:
    lines: list[Line] = []
    for position, row in enumerate(rows[start:], start):
        follows = lines and lines[-1].position == position - 1
        first = row.cell(left) or (lines[-1].first if follows else "")  # merged cells
        is_free = (position, left) not in taken and (position, right) not in taken
        if is_free and is_word(first) and is_word(row.cell(right)):
            lines.append(Line(position, row, first, row.cell(right)))
    headings = {line.position for line in rows_of_headings(lines, right)}
    return [line for line in lines if line.position not in headings]


def _numbered_lines(
    rows: list[Row], left: int, right: int, taken: set[Cell], start: int
) -> list[Line]:
    lines = (
        Line(position, row, *(row.cell(n).removesuffix(".0") for n in (left, right)))
        for position, row in enumerate(rows[start:], start)
        if (position, left) not in taken and (position, right) not in taken
    )
    return [line for line in lines if line.first.isdigit() and line.second.isdigit()]


def _circled(rows: list[Row], left: int, right: int, taken: set[Cell]) -> list[Line]:
    """Return the lines, if enough of their items are in triangles, without headings and remarks."""
    lines = _lines(rows, left, right, taken)
    distinct = {line.terms for line in lines if line.terms[0] != line.terms[1]}
    partners: dict[str, set[str]] = {}
    for a, b in distinct:
        partners.setdefault(a, set()).add(b)
        partners.setdefault(b, set()).add(a)
    circled = {key for a, b in distinct if partners[a] & partners[b] for key in (a, b)}
    if not circled or 2 * len(circled) < len(partners) - 8:
        return []
    sure = (line for line in lines[:_SAMPLE_ROWS] if circled.intersection(line.terms))
    marks = {text for line in sure for text in line.row.cells[left + 1 :]}
    numbers_people = lines[0].row.cells[right + 1 : right + 3] == ("1", "2")
    return [
        line
        for line in lines
        if circled.intersection(line.terms)
        or (_is_answer(line, left, marks) and not (numbers_people and line is lines[0]))
    ]


def _is_answer(line: Line, left: int, marks: set[str]) -> bool:
    """A heading has words where an answer has a mark, or a whole row of numbers."""
    rest = [text for text in line.row.cells[left + 1 :] if text and text != line.second]
    is_mark = len(rest) == 1 and rest[0] in marks
    return is_mark or (len(rest) <= 3 and any(as_number(text) is not None for text in rest))
