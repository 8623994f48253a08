"""Lists that come as tables: from a spreadsheet, a file or Markdown."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from engine.names import term
from rounds.limits import MAX_LEVELS, MAX_NAME
from rounds.typed.pasting.guesses import Guesses, Point
from rounds.typed.pasting.lines import Line

MOST_CHARACTERS = 100_000
WORDS_OF_A_DESCRIPTION = 4
MOST_ABOVE = 6
"""Rows of captions that may stand above a header."""

# In every language at once, since a list may come from a colleague.
_ITEMS = re.compile(
    r"(sub[- ]?|під)?(items?|names?|criteri(on|a|os?)|factor(e?s)?|categor(y|ies|ías?)|level \d"
    r"|elementos?|nombres?|елементи?|назв[аи]|критері[йї]|чинники?)"
)
_LONE_HEADERS = ("item", "items", "name", "criterion", "criteria")
_ALTERNATIVES = re.compile(r"alternativ[ea]s?|options?|opci(ón|ones)|альтернатив[аи]|варіанти?")
_DESCRIPTIONS = re.compile(r"descrip(tions?|ción)|details|definition|not[ea]s?|comments?|опис")
_COUNTERS = re.compile(r"#|№|no|n\.?º|id")
_FIGURE = re.compile(r"[-+]?[\d.,/% ]+")


def text_of_rows(rows: Iterable[Sequence[str]]) -> str:
    """Return a file's rows as they would be pasted."""
    return "\n".join("\t".join(re.sub(r"[\r\n]+", " ", cell) for cell in row) for row in rows)


def is_list(text: str) -> bool:
    """Tell a list of things to rank from a table of answers or figures, by its shape alone."""
    if len(text) > MOST_CHARACTERS:
        return False
    rows = [row.strip().split("\t") for row in text.splitlines() if row.strip()]
    further = [cell for row in rows for cell in row[1:] if cell]
    words = {term(cell) for row in rows[:3] for cell in row}
    return (
        len(rows) + len(further) > 1
        and (len(rows) == 1 or max(map(len, rows)) <= MAX_LEVELS + 2)
        and not ({"expert", "preferred"} & words and further)
        and 3 * sum(bool(_FIGURE.fullmatch(cell)) for cell in further) <= len(further)
    )


def without_columns(lines: list[Line], guesses: Guesses, *, titled: bool) -> list[Line]:
    """Return the lines with each row of a table as the lines that one would have typed for it.

    In a `titled` list, a lone word on top is the title, and no column's header.
    """
    rows = [line for line in lines if len(_filled(line)) > 1]
    top = next((row for row in rows[:MOST_ABOVE] if _known_words(row) > 1), None)
    if not top and len(rows) == 1 and rows[0] is lines[-1] and len(lines) <= 2:  # side by side
        return [*lines[:-1], *(_line(rows[0], 0, cell) for cell in _filled(rows[0]))]
    start = lines.index(top or rows[0]) if rows else 0
    above, table, header = lines[:start], lines[start:], []
    if table and _is_header(table[0], alone=not rows, titled=titled):
        caption = above[:1] if titled or len(above) == 1 == len(_filled(above[0])) else []
        first = next((line for line in above if line not in caption), table[0])
        if guesses.decide(Point.HEADING, first.name, likely=True):
            header = [term(cell) for cell in table.pop(0).cells]
            above = [replace(line, marker="#") for line in caption]
    if not rows:
        return table
    if header and _COUNTERS.fullmatch(header[0]):
        header = header[1:]  # the numbers below it are taken for numbering
    table = [_uncounted(line) for line in table]
    header = _keep_named_columns(table, header)
    alternatives = _take_alternatives(table, header)
    table = [line for line in table if _filled(line)]
    subject = next((_filled(line)[1] for line in table if len(_filled(line)) > 1), "")
    if subject and guesses.decide(Point.LEVELS, subject, likely=_has_levels(table, header)):
        return [*above, *_as_levels(table, _description_column(table, header)), *alternatives]
    return [*above, *map(_described, table), *alternatives]


def _is_header(line: Line, *, alone: bool, titled: bool) -> bool:
    if alone:
        return not (titled or line.marker) and term(line.name) in _LONE_HEADERS
    return _known_words(line) > 0


def _known_words(line: Line) -> int:
    kinds = _ITEMS, _DESCRIPTIONS, _ALTERNATIVES
    return sum(any(kind.fullmatch(term(cell)) for kind in kinds) for cell in line.cells)


def _keep_named_columns(table: list[Line], header: list[str]) -> list[str]:
    """Where the header names one column of items and one of descriptions, the rest can go."""
    items, descriptions = (
        [at for at, word in enumerate(header) if kind.fullmatch(word)]
        for kind in (_ITEMS, _DESCRIPTIONS)
    )
    if len(items) != 1 or not descriptions or any(map(_ALTERNATIVES.fullmatch, header)):
        return header
    kept = items[0], descriptions[0]
    for line in table:
        line.indent = 0
        line.cells = [line.cells[at] if at < len(line.cells) else "" for at in kept]
    return [header[at] for at in kept]


def _uncounted(line: Line) -> Line:
    """Drop the counting column of a Markdown table."""
    counts = len(_filled(line)) > 1 and line.cells[0].isdecimal() and len(line.cells[0]) < 3
    return replace(line, cells=line.cells[counts:])


def _take_alternatives(table: list[Line], header: list[str]) -> list[Line]:
    """Move a column of alternatives that stands beside the criteria to below them."""
    column = next((at for at, word in enumerate(header) if _ALTERNATIVES.fullmatch(word)), 0)
    rows = [line for line in table if column and any(line.cells[column:])]
    found = [_described(replace(line, indent=0, cells=line.cells[column:])) for line in rows]
    for line in rows:
        line.cells = line.cells[:column]
    return [_line(rows[0], 0, "Alternatives:"), *found] if rows else []


def _has_levels(table: list[Line], header: list[str]) -> bool:
    """A parent is written again on each of its rows, or left empty after the first."""
    if len(header) > 1 and _DESCRIPTIONS.fullmatch(header[1]):
        return False
    return any(
        len(_filled(upper)) > 1
        and len(upper.cells) == len(lower.cells)
        and (lower.cells[0] == upper.cells[0] != "" or len(_filled(lower)) < len(_filled(upper)))
        for upper, lower in pairwise(table)
    ) or (len(header) > 1 and bool(_ITEMS.fullmatch(header[0]) and _ITEMS.fullmatch(header[1])))


def _description_column(table: list[Line], header: list[str]) -> int:
    width = max(len(line.cells) for line in table)
    last = [line.cells[-1] for line in table if len(line.cells) == width]
    wordy = sum(len(cell.split()) for cell in last) >= WORDS_OF_A_DESCRIPTION * len(last)
    guessed = width - 1 if width > 2 and (wordy or max(map(len, last)) > MAX_NAME) else width
    return next((at for at, word in enumerate(header) if _DESCRIPTIONS.fullmatch(word)), guessed)


def _as_levels(table: list[Line], descriptions_from: int) -> Iterator[Line]:
    path: dict[int, str] = {}
    for row in table:
        names = [
            (column, cell) for column, cell in enumerate(row.cells[:descriptions_from]) if cell
        ]
        for column, name in names:
            is_last = column == names[-1][0]
            if is_last or path.get(column) != name:
                path = {at: above for at, above in path.items() if at < column} | {column: name}
                rest = row.cells[descriptions_from:] if is_last else []
                yield _line(row, 4 * column, name, rest)


def _described(row: Line) -> Line:
    if len(cells := _filled(row)) < 2 and " | " in row.whole and not row.whole.startswith("|"):
        return row
    indent = row.indent or 4 * row.cells.index(cells[0])
    return replace(_line(row, indent, cells[0], cells[1:]), marker=row.marker)


def _line(row: Line, indent: int, name: str, rest: Sequence[str] = ()) -> Line:
    return Line(row.number, indent, "", name, "; ".join(filter(None, rest)), name)


def _filled(line: Line) -> list[str]:
    return [cell for cell in line.cells if cell]
