"""Best-worst sheets: the best item against each other one, and each against the worst."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import count, groupby, takewhile
from typing import NamedTuple

from engine.names import term
from engine.panel import Judgement
from engine.scales import FINEST_SCALE
from files.reading import numbers
from files.reading.dialogue import Dialogue
from files.reading.errors import Ask, FileError
from files.reading.grid import Area, Place, Sheet
from files.reading.numbers import as_number, is_word
from files.reading.tables.captions import captions_above
from files.reading.tables.squares import LABEL_DISTANCE, Cell, row_at
from files.reading.tables.table import Comparison, Table
from files.reading.vocabulary import (
    BEST,
    BEST_TO_OTHERS,
    OTHERS_TO_WORST,
    SUMMARY_WORDS,
    WORST,
    is_name_heading,
)
from files.reading.words import numbered_expert, quoted
from locales import _

_HEADING_ROWS = 3
_MOST_ROWS = 20_000
_LONGEST_CUE = 100
_HEADED_ITEM = re.compile(r"(.{2,30}?) ?[_:\[] ?(.+?)\]?")
_LARGEST = 10
_NEAR = 2  # rows or columns between a heading and what it heads


class _Vector(NamedTuple):
    """A number for each item."""

    cue: Cell
    cells: dict[str, Cell]
    """By the item's name."""
    labels: list[Cell]
    tags: tuple[str, ...]
    """The words at its head, which may name the best or worst item, and the person."""
    person: str = ""
    """From a column of names."""

    @property
    def terms(self) -> frozenset[str]:
        return frozenset(map(term, self.cells))


class _Turned(NamedTuple):
    """A sheet, with or without its rows and columns changed over."""

    sheet: Sheet
    is_turned: bool

    def cell(self, line: int, step: int) -> Cell:
        return (step, line) if self.is_turned else (line, step)

    def text(self, line: int, step: int) -> str:
        row, column = self.cell(line, step)
        return row_at(self.sheet.rows, row).cell(column)

    def steps(self, start: int) -> Iterator[int]:
        """Count from `start`. After an empty row, only one that is like the first goes on."""
        rows, first = self.sheet.rows, row_at(self.sheet.rows, start)

        def goes_on(at: int) -> bool:
            row = row_at(rows, at)
            is_alike = len(row.cells) == len(first.cells) and sum(map(is_word, row.cells)) == 1
            return at == start or row.number == rows[at - 1].number + 1 or is_alike

        return takewhile(
            lambda at: not self.is_turned or (at < len(rows) and goes_on(at)), count(start)
        )


def read_best_worst(sheet: Sheet, dialogue: Dialogue) -> tuple[list[Table], set[Cell]]:
    """Return a table for each pair of vectors over the same items, and the cells that they take::

    factor,best_to_others,others_to_worst
    Rent,2,4
    Footfall,1,8
    Noise,8,1
    """
    bests = [*_all_vectors(sheet, BEST_TO_OTHERS), *a_row_for_each_person(sheet, BEST_TO_OTHERS)]
    worsts = [*_all_vectors(sheet, OTHERS_TO_WORST), *a_row_for_each_person(sheet, OTHERS_TO_WORST)]
    tables, taken = [], set[Cell]()
    pairs = _paired(bests, worsts) if bests else best_and_worst_that_agree(sheet)
    if bests and worsts and not pairs:
        cause = _("The two parts of this best-worst table do not name the same items.")
        raise FileError(cause, sheet.rows[worsts[0].cue[0]].place(worsts[0].cue[1]))
    for best, worst in pairs:
        own = {c for v in (best, worst) for c in (v.cue, *v.labels, *v.cells.values())}
        taken |= own
        tables.append(_table(sheet, best, worst, own, dialogue))
    return tables, taken


def _paired(bests: list[_Vector], worsts: list[_Vector]) -> list[tuple[_Vector, _Vector]]:
    waiting: dict[tuple[frozenset[str], str], list[_Vector]] = defaultdict(list)
    for worst in reversed(worsts):
        waiting[worst.terms, worst.person].append(worst)
    usable = (best for best in bests if len(best.terms) > 1)
    return [(best, own.pop()) for best in usable if (own := waiting[best.terms, best.person])]


def best_and_worst_that_agree(sheet: Sheet) -> list[tuple[_Vector, _Vector]]:
    """ "Best" and "Worst" may head counts too, so each must have its 1 at the other's largest::

    Criterion,Best,Worst
    Rent,2,4
    Light,1,8
    Noise,8,1
    """

    def agree(best: _Vector, worst: _Vector) -> bool:
        pairs = [*zip(_values(sheet, best), _values(sheet, worst), strict=True)]
        top = max(map(max, pairs))
        return (
            1 < top <= FINEST_SCALE
            and min(map(min, pairs)) == 1
            and {(1, top), (top, 1)} <= {*pairs}
        )

    bests = _all_vectors(sheet, BEST)
    return [
        each for each in _paired(bests, _all_vectors(sheet, WORST) if bests else []) if agree(*each)
    ]


def a_row_for_each_person(sheet: Sheet, cue: re.Pattern[str]) -> Iterator[_Vector]:
    """Each heading names its vector, and then its item::

    name,BO_Rent,BO_Light,BO_Noise,OW_Rent,OW_Light,OW_Noise
    Ann,2,1,8,4,8,1
    Bob,1,3,5,5,2,1
    """
    for position, header in enumerate(sheet.rows[:_HEADING_ROWS]):
        cuts = {n: _HEADED_ITEM.fullmatch(text) for n, text in enumerate(header.cells)}
        columns = {cut[2]: n for n, cut in cuts.items() if cut and cue.fullmatch(term(cut[1]))}
        names = [n for n, text in enumerate(header.cells) if is_name_heading(term(text))]
        for at in range(position + 1, len(sheet.rows)) if len(columns) > 2 else ():
            row = sheet.rows[at]
            if cells := {item: (at, n) for item, n in columns.items() if row.cell(n)}:
                person = row.cell(min(names, default=None)) or numbered_expert(at - position)
                yield _Vector(min(cells.values()), cells, [], (), person)


def _all_vectors(sheet: Sheet, cue: re.Pattern[str]) -> list[_Vector]:
    texts = {text for row in sheet.rows for text in row.cells}
    cues = {text for text in texts if len(text) < _LONGEST_CUE and cue.fullmatch(term(text))}
    return [
        vector
        for position, row in enumerate(sheet.rows[:_MOST_ROWS] if cues else ())
        for column, text in enumerate(row.cells)
        if text in cues
        for vector in _vectors(sheet, (position, column))
    ]


def _values(sheet: Sheet, vector: _Vector) -> list[float]:
    """In the order of the items' terms."""
    cells = sorted(vector.cells.items(), key=lambda each: term(each[0]))
    return [as_number(sheet.rows[row].cell(column)) or 0 for _name, (row, column) in cells]


def _vectors(sheet: Sheet, cue: Cell) -> list[_Vector]:
    """The heading stands at the head of the numbers, of the items, or above a table of both."""
    options = []
    for view in (_Turned(sheet, False), _Turned(sheet, True)):
        line, step = view.cell(*cue)
        for start in range(step + 1, step + 2 + _NEAR):
            if start > step + 1 and _is_cue(view.text(line, start - 1)):
                break
            options.append(list(_numbers_after(view, cue, line, start)))
            options.append(list(_items_after(view, cue, line, start)))
        if sum(map(bool, sheet.rows[cue[0]].cells)) == 1:
            line, step = view.cell(cue[0] + 1, cue[1])
            options += [list(_items_after(view, cue, line, step + n)) for n in range(_NEAR + 1)]

    def merit(own: list[_Vector]) -> tuple[bool, int]:
        return all(1 in _values(sheet, each) for each in own), len(own[0].cells)

    return max(filter(None, options), key=merit, default=[])


def _is_label(text: str) -> bool:
    return is_word(text) and not _is_cue(text)


def _is_cue(text: str) -> bool:
    return any(cue.fullmatch(term(text)) for cue in (BEST_TO_OTHERS, OTHERS_TO_WORST))


def _numbers_after(view: _Turned, cue: Cell, line: int, start: int) -> Iterator[_Vector]:
    """The numbers are in the heading's own line, and the items in an earlier one."""
    if not any(as_number(view.text(line, n)) for n in (start, start + 1)):
        return
    reach = LABEL_DISTANCE + 1 if view.is_turned else line
    near = [*range(line - 1, line - 1 - reach, -1), *[line + 1, line + 2] * view.is_turned]
    labels = next(
        (n for n in near if all(_is_label(view.text(n, start + k)) for k in (0, 1))), None
    )
    if labels is None or as_number(view.text(line, start - 1)) is not None:
        return
    # A cell that is empty or wrong ends nothing, or the items after it would be lost.
    steps = list(
        takewhile(
            lambda n: _is_label(view.text(labels, n)) and not _is_cue(view.text(line, n)),
            view.steps(start),
        )
    )
    while steps and not any(as_number(view.text(n, steps[-1])) for n in range(line - 1, line + 2)):
        steps.pop()
    heading = view.cell(*cue)[1]
    people = [n for n in range(line) if is_name_heading(term(view.text(n, heading)))]
    if view.is_turned and people:  # one table for everybody
        for name, own in groupby(steps, lambda step: view.text(people[0], step)):
            yield _vector(view, cue, labels, line, list(own), ())._replace(person=name)
    elif len({term(view.text(labels, step)) for step in steps}) == len(steps):
        tags = () if view.is_turned else tuple(view.text(line, n) for n in range(start))
        yield _vector(view, cue, labels, line, steps, tags)


def _items_after(view: _Turned, cue: Cell, line: int, start: int) -> Iterator[_Vector]:
    """The items are in the heading's line, and each of the next lines has a person's numbers."""
    steps = list(takewhile(lambda n: is_word(view.text(line, n)), view.steps(start)))
    for below in count(line + 1):
        values = {step: as_number(view.text(below, step)) for step in steps}
        grades = [step for step, value in values.items() if value and 1 <= value <= _LARGEST]
        own = [step for step in steps if step <= max(grades, default=0)]
        names = {term(view.text(line, step)) for step in own}
        is_whole = as_number(view.text(below, start - 1)) is None and len(names) == len(own)
        if (
            not is_whole
            or _is_label(view.text(below, start))
            or len(grades) < 2
            or 3 * len(grades) < 2 * len(own)
        ):
            return
        tags = tuple(view.text(below, n) for n in range(max(start - 1 - view.is_turned, 0), start))
        before = () if view.is_turned else (view.text(below, start - 2),)
        yield _vector(view, cue, line, below, own, before + tags[view.is_turned :])


def _vector(
    view: _Turned, cue: Cell, labels: int, line: int, steps: list[int], tags: tuple[str, ...]
) -> _Vector:
    steps = [step for step in steps if term(view.text(labels, step)) not in SUMMARY_WORDS]
    cells = {view.text(labels, step): view.cell(line, step) for step in steps}
    named = tuple(tag for tag in tags if is_word(tag) and not _is_cue(tag))
    return _Vector(cue, cells, [view.cell(labels, step) for step in steps], named)


def _table(
    sheet: Sheet, best: _Vector, worst: _Vector, own: set[Cell], dialogue: Dialogue
) -> Table:
    places = [sheet.rows[row].place(column) for row, column in own]
    items = {term(name): name for name in best.cells}
    area = Area.around(places)
    row, column = next(iter(best.cells.values()))
    span = range(area.left, area.right + 1)
    tags = tuple(tag for tag in best.tags if term(tag) not in items)
    captions = tags or captions_above(sheet, min(own)[0], span, span, own, items)
    table = Table(sheet.rows[row].place(column), area, items, captions=captions)
    table.expert = best.person
    try:
        _compare(table, _read(sheet, best), _read(sheet, worst), (best, worst), dialogue)
    except FileError as error:
        table.mistake = error
    return table


def _read(sheet: Sheet, vector: _Vector) -> dict[str, tuple[float, Place]]:
    cells = {term(name): (sheet.rows[row], n) for name, (row, n) in vector.cells.items()}
    return {
        key: (numbers.ratio(row.cell(n), row.place(n)), row.place(n))
        for key, (row, n) in cells.items()
        if not numbers.is_blank(row.cell(n))
    }


def _compare(
    table: Table,
    over: dict[str, tuple[float, Place]],
    under: dict[str, tuple[float, Place]],
    vectors: tuple[_Vector, _Vector],
    dialogue: Dialogue,
) -> None:
    if not (over and under):  # a form that nobody filled in
        return
    best = _anchor(table, vectors[0], over, under)
    worst = _anchor(table, vectors[1], under, over)
    said = {(best, key): given for key, given in over.items() if key != best}
    again = {(key, worst): given for key, given in under.items() if key != worst}
    if (best, worst) in said.keys() & again.keys() and over[worst][0] != under[best][0]:
        ask = _contradiction(table.items[best], table.items[worst], over[worst], under[best])
        if dialogue.ask_later(ask) == "best":
            del again[best, worst]
    for terms, (ratio, place) in (said | again if best != worst else said).items():
        table.comparisons.append(Comparison(terms, Judgement(0, 1, ratio), place))


def _anchor(
    table: Table,
    vector: _Vector,
    own: dict[str, tuple[float, Place]],
    other: dict[str, tuple[float, Place]],
) -> str:
    """Return the item that the vector names, or else one with 1 in it and most in `other`."""
    named = [term(tag) for tag in vector.tags if term(tag) in own]
    key = named[0] if named else min(own, key=lambda key: (own[key][0], -other.get(key, (0,))[0]))
    value, place = own[key]
    if value != 1:
        cause = _(
            "In a best-worst table, the best or the worst item has 1 against itself, and no item "
            "has less. Here {item} has {value}.",
            item=quoted(table.items[key]),
            value=f"{value:g}",
        )
        raise FileError(cause, place)
    return key


def _contradiction(
    best: str, worst: str, one: tuple[float, Place], two: tuple[float, Place]
) -> Ask:
    text = _(
        "{best} against {worst} is {first} in {here}, but {second} in {there}. "
        "Which counts, in all such pairs?",
        best=quoted(best),
        worst=quoted(worst),
        first=f"{one[0]:g}",
        second=f"{two[0]:g}",
        here=one[1].address,
        there=two[1].address,
    )
    choices = {"best": _("Best to others"), "worst": _("Others to worst")}
    return Ask("best-worst", text, choices)
