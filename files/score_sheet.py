"""The score sheet: a row for each expert and item, and a column for each rated criterion.

A heading may end with its scale, as in ``Quality (0-10)`` or ``Team (0/6/10)``. A column headed
``Quality (first)`` holds the marks that were given before any revision. A form's export, with
a row for each expert, is read too.
"""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import PureWindowsPath
from typing import Any

from engine.names import folded, term
from engine.panel import MAX_EXPERTS, MAX_ITEMS, Expert, Judgement, Options, Question
from engine.ratings.scale import ZERO_TO_TEN, Level, RatingScale
from files import score_forms
from files.amounts import plain_amount
from files.reading import Ask, FileError, Imported, ReplyNeeded, limits, numbers
from files.reading.answers import SETTINGS, SKIP, read_setting
from files.reading.grid import HEADER_SEARCH_ROWS, Place, Row, Sheet
from files.reading.load import read_tables
from files.reading.words import listed, numbered_expert, quoted, tidied
from locales import _

ABSENT = "absent"
"""In a row without an expert: the item does not stand under this criterion."""
FIRST = "first"
ANY = ""
"""In `scales`, stands for every criterion that is not named."""

_HEADINGS = {
    "expert": "expert evaluator rater judge assessor respondent experto evaluador експерт",
    "item": "item alternative option project bidder supplier elemento alternativa proyecto "
    "елемент об’єкт об'єкт альтернатива проєкт",
    "competence": "competence",
    "group": "group",
    **{name: name for name in SETTINGS},
}
_TOTALS = frozenset(
    {"total", "totals", "sum", "mean", "average", "suma", "promedio", "разом", "сума", "середнє"}
)
_GENERIC = ("rating", "score", "mark", "valoración", "оцінка")
_COMMON_SCALES = ("1-5", "0-5", "0-10", "0-100")
LARGEST_COMMON_MARK = 100
_NUMBER = r"\d+(?:\.\d+)?"
_RANGE = re.compile(rf"({_NUMBER}) ?(?:[-–—]|\.\.|to) ?({_NUMBER})")
_LEVELS = re.compile(rf"{_NUMBER}(?: ?[/,;] ?{_NUMBER})+")
_REMARK = re.compile(r"(.+?)\s*[(\[]([^()\[\]]*)[)\]]")
_LABELLED = re.compile(r"([\d.,]+)\s*(?:[-–—·:=(]\s*)?[^\W\d_].*")  # "4 - Good", from a form
_MEASURED = re.compile(r".*[(\[](lower|higher)[)\]]")

_BESIDE_MARKS = 1 + MAX_ITEMS
"""The marks of the largest panel fill the limit. An export adds headings, and a row an item."""

_Item = tuple[int, str]
"""An item's position and name."""
_Marks = dict[str, dict[int, float | None]]
"""By expert and item; None is a skip."""


class NoScoreSheet(FileError):
    """The file is no faulty score sheet, but something else."""


@dataclass
class _Column:
    title: str
    scale: RatingScale
    is_assumed: bool
    absent: set[int] = field(default_factory=set)
    marks: _Marks = field(default_factory=dict)
    firsts: _Marks = field(default_factory=dict)
    competences: dict[str, float] = field(default_factory=dict)


@dataclass
class _Reading:
    scales: Mapping[str, RatingScale]
    likely: RatingScale
    notes: list[str]
    columns: dict[str, _Column] = field(default_factory=dict)
    items: dict[str, _Item] = field(default_factory=dict)
    """Each one's position and first spelling, by its term."""
    experts: dict[str, str] = field(default_factory=dict)
    groups: dict[str, str] = field(default_factory=dict)
    settings: dict[str, Any] = field(default_factory=dict)


def read_scale(text: str) -> RatingScale:
    """Read a range such as ``0-10``, or the marks of the levels, such as ``0/6/10``."""
    scale = _scale_in(text)
    if scale is None:
        raise FileError(
            _(
                "{text} is no rating scale. Write its ends, as in 0-10, or its marks, "
                "as in 0/6/10.",
                text=quoted(text),
            )
        )
    return scale


def written_scale(scale: RatingScale) -> str:
    """The inverse of `read_scale`, but for the levels' names."""
    if scale.marks == RatingScale.between(scale.low, scale.top).marks:
        return f"{plain_amount(scale.low)}-{plain_amount(scale.top)}"
    return "/".join(map(plain_amount, scale.marks))


def is_score_sheet(
    data: bytes, criteria: Collection[str] = (), items: Collection[str] = ()
) -> bool:
    """Tell whether the file evidently begins with one, and not with comparisons.

    `criteria` are titles that are known to be rated, and `items` are what they rate.
    """
    try:
        sheets = read_tables(data)[0][:1]
    except FileError:
        return False
    tables = [(sheet, at) for sheet in sheets if (at := _header_at(sheet)) is not None]
    if items and not tables:
        return any(score_forms.asks_about(sheet, items) for sheet in sheets)
    return any(_is_evident(sheet.rows[at], sheet.rows[at + 1 :], criteria) for sheet, at in tables)


def read_score_sheet(
    data: bytes,
    name: str,
    scales: Mapping[str, RatingScale] | None = None,
    *,
    likely: RatingScale = ZERO_TO_TEN,
    encoding: str | None = None,
    only_list: str | None = _GENERIC[0],
) -> Imported:
    """Return a rated question for each criterion, or raise `FileError`.

    `scales` are those of the criteria whose headings name none, by title or under `ANY`. What has
    none is taken to be the `likely` one, and a doubt with the key "scale" offers others.
    A form whose headings are just items rates the list titled `only_list`; None refuses such a one.
    """
    sheets, notes = read_tables(data, encoding, spare_rows=_BESIDE_MARKS)
    reading = _Reading({term(k): scale for k, scale in (scales or {}).items()}, likely, list(notes))
    tables = [(sheet, at) for sheet in sheets if (at := _header_at(sheet)) is not None]
    titles = [title for title in scales or () if title != ANY]
    if not (tables or any(_read_form(sheet, titles, only_list, reading) for sheet in sheets)):
        raise NoScoreSheet(
            _("A score sheet needs a row of headings: expert, item, and each rated criterion.")
        )
    for sheet, at in tables:
        _read_table(sheet.rows[at], sheet.rows[at + 1 :], reading)
    if not reading.columns:
        raise NoScoreSheet(_("The score sheet has no column of marks."))
    stem = PureWindowsPath(tidied(name)).stem.strip()[:200] or _("Study")
    questions = tuple(_question(column, reading) for column in reading.columns.values())
    is_titled = len(questions) > 1 or term(questions[0].title) not in _GENERIC
    if not is_titled:
        questions = (replace(questions[0], title=stem),)
    doubts: tuple[Ask, ...] = ()
    if assumed := [column.title for column in reading.columns.values() if column.is_assumed]:
        scale = written_scale(likely)
        note = _(
            "The scale of {names} was taken to be {scale}.", names=listed(assumed), scale=scale
        )
        reading.notes.append(note)
        doubts = (_scale_ask(_("On which scale are the marks?"), but=scale),)
    return Imported(
        questions[0].title if len(questions) == 1 else stem,
        questions,
        "scores",
        Options(**reading.settings) if reading.settings else None,
        tuple(dict.fromkeys(reading.notes)),
        is_titled,
        doubts,
    )


def _scale_ask(text: str, but: str) -> Ask:
    choices = {each: _("Scale: {scale}", scale=each) for each in _COMMON_SCALES if each != but}
    return Ask("scale", text, choices)


def _scale_in(text: str) -> RatingScale | None:
    try:
        if ends := _RANGE.fullmatch(text := folded(text)):
            return RatingScale.between(float(ends[1]), float(ends[2]))
        if _LEVELS.fullmatch(text):
            return RatingScale(tuple(map(Level, sorted(map(float, re.findall(_NUMBER, text))))))
    except (ValueError, OverflowError):
        return None
    return None


def _meaning(heading: str) -> str | None:
    word = re.sub(r"[ _](name|id)$", "", term(heading))
    return next((key for key, words in _HEADINGS.items() if word in words.split()), None)


def _header_at(sheet: Sheet) -> int | None:
    rows = enumerate(sheet.rows[:HEADER_SEARCH_ROWS])
    return next((at for at, row in rows if {"expert", "item"} <= {*map(_meaning, row.cells)}), None)


def _names_a_scale(header: Row) -> bool:
    return any(_scale_in(_remark(heading)[1]) for heading in header.cells)


def _is_evident(header: Row, rows: list[Row], criteria: Collection[str]) -> bool:
    """Comparisons name the items a second time, and a survey has one row for each expert."""
    meanings = [*map(_meaning, header.cells)]
    expert, item = meanings.index("expert"), meanings.index("item")
    names = [row.cell(expert) for row in rows if row.cell(item)]
    items = {term(row.cell(item)) for row in rows} - {"", term(header.cell(item))}
    others = (cell for row in (header, *rows) for at, cell in enumerate(row.cells) if at != item)
    repeats = {term(cell) for cell in others if numbers.is_word(cell)} & items
    has_blocks = "" in names or len(set(names)) < len(names)
    is_expected = not {*map(term, criteria)}.isdisjoint(map(term, header.cells))
    has_blocks |= is_expected
    return _names_a_scale(header) or (has_blocks and len(items) > 1 and len(repeats) < 2)


def _read_table(header: Row, rows: list[Row], reading: _Reading) -> None:
    places: dict[str, int] = {}
    for at, meaning in enumerate(map(_meaning, header.cells)):
        if meaning and places.setdefault(meaning, at) != at:
            cause = _("There are two columns named {name}.", name=quoted(meaning))
            raise FileError(cause, header.place(at))
    rows = [row for row in rows if row.cells != header.cells]  # tables pasted one under another
    columns = list(_columns(header, rows, reading))
    # An export has no totals, and may have an item of any name.
    totals = frozenset() if _names_a_scale(header) and "competence" in places else _TOTALS
    expert = ""
    for row in rows:
        numbers.check_not_shifted(row, header)
        name, item = row.cell(places["expert"]), row.cell(places["item"])
        cells = [(at, column, is_first) for at, column, is_first in columns if row.cell(at)]
        if not item or {term(name), term(item)} & totals:
            expert = "" if term(name) in totals else _expert(row, places, reading) or expert
            if any(numbers.as_number(row.cell(at)) is not None for at, *_rest in cells):
                reading.notes.append(_("Rows of totals, and rows without an item, were left out."))
            continue
        position = _item(item, row.place(places["item"]), reading)
        for key in SETTINGS:
            if text := row.cell(places.get(key)):
                read_setting(key, text, row.place(places[key]), reading.settings)
        if not name and all(term(row.cell(at)) == ABSENT for at, *_rest in cells):
            for _at, column, _is_first in cells:
                column.absent.add(position)
            continue
        expert = _expert(row, places, reading) or expert  # a name may span its rows
        if not expert:
            raise FileError(_("This row has marks, but no expert."), row.place(places["expert"]))
        for at, column, is_first in cells:
            if not numbers.is_blank(row.cell(at)):
                marks = column.firsts if is_first else column.marks
                _take_mark(row, at, expert, (position, item), column, marks)
                _competence(row, places.get("competence"), expert, column)


def _read_form(sheet: Sheet, titles: list[str], only_list: str | None, reading: _Reading) -> bool:
    """Read a sheet with a row for each expert, and return whether it is one."""
    header, *rows = sheet.rows[score_forms.header_at(sheet) :]
    rows = [row for row in rows if not row.cell(0).startswith('{"ImportId"')]  # of Qualtrics
    names_at, cells = (
        score_forms.name_column(header, rows),
        score_forms.grid_columns(header, titles),
    )
    if not cells and only_list and score_forms.is_of_people(header):
        names = [name for row in rows if (name := folded(row.cell(names_at)))]
        if len(set(names)) == len(names):  # or else it has a column of items by another name
            cells = score_forms.item_columns(header, only_list)
    places = {key: at for at, key in enumerate(map(_meaning, header.cells)) if key}
    columns = _form_columns(header, rows, cells, reading)
    if len(columns) < 2:
        return False
    for number, row in enumerate(rows, 1):
        numbers.check_not_shifted(row, header)
        name = row.cell(names_at) or numbered_expert(number)
        if {term(name), term(row.cell(0))} & _TOTALS:
            reading.notes.append(_("Rows of totals, and rows without an item, were left out."))
            continue
        expert = _seat(name, row, places, reading)
        for at, (column, item) in columns.items():
            if not numbers.is_blank(row.cell(at)):
                _take_mark(row, at, expert, item, column, column.marks)
                _competence(row, places.get("competence"), expert, column)
    return True


def _form_columns(
    header: Row, rows: list[Row], cells: Mapping[int, score_forms.Cell], reading: _Reading
) -> dict[int, tuple[_Column, _Item]]:
    """Return the criterion and the item of each column that holds marks."""
    answers: dict[str, list[str]] = {}
    for at, cell in cells.items():
        answers.setdefault(cell.criterion, []).extend(row.cell(at) for row in rows)
    columns = {}
    for at, (question, item) in cells.items():
        title, remark = _remark(question)
        scale = None if term(question) in reading.scales else _scale_in(remark)
        title = title if scale else question
        scale = scale or reading.scales.get(term(title)) or reading.scales.get(ANY)
        is_grid = header.cell(at) != item
        own = answers[question] if is_grid else [row.cell(at) for row in rows]
        levels = {term(level.name) for level in scale.levels if level.name} if scale else set()
        has_marks = _holds_marks(item, own) or not levels.isdisjoint(map(term, own))
        if not has_marks or (_meaning(item) and not is_grid):
            continue
        new = _Column(title, scale or reading.likely, is_assumed=scale is None)
        column = reading.columns.setdefault(term(title), new)
        columns[at] = column, (_item(item, header.place(at), reading), item)
    limits.check_questions(len(reading.columns))
    for column in reading.columns.values():
        listed_here = {item[0] for own, item in columns.values() if own is column}
        column.absent = set(range(len(reading.items))) - listed_here
    others = (
        cell.item for at, cell in score_forms.item_columns(header, "").items() if at not in columns
    )
    if left_out := [heading for heading in others if not _meaning(heading)]:
        reading.notes.append(_("These columns were left out: {names}.", names=listed(left_out)))
    return columns


def _take_mark(row: Row, at: int, expert: str, item: _Item, column: _Column, marks: _Marks) -> None:
    (position, name), own = item, marks.setdefault(expert, {})
    if position in own:
        cause = _("{name} rates {item} twice.", name=quoted(expert), item=quoted(name))
        raise FileError(cause, row.place(at))
    own[position] = _mark(row.cell(at), row.place(at), column)


def _columns(
    header: Row, rows: list[Row], reading: _Reading
) -> Iterator[tuple[int, _Column, bool]]:
    """Yield where each column of marks is, its criterion, and whether its marks are first ones."""
    seen: set[tuple[str, bool]] = set()
    left_out = []
    others = [(at, heading) for at, heading in enumerate(header.cells) if not _meaning(heading)]
    for at, heading in sorted(others, key=lambda column: _remark(column[1])[1] == FIRST):
        (title, remark), key = _remark(heading), term(heading)
        scale = None if key in reading.scales else _scale_in(remark)
        is_first = remark == FIRST and term(title) in reading.columns
        title = title if scale or is_first else heading
        is_named = bool(scale or is_first or (key and key in reading.scales))
        if not is_named and not _holds_marks(heading, [row.cell(at) for row in rows]):
            left_out += [heading] if heading else []
            continue
        if not title:
            raise FileError(_("A column of marks has no heading."), header.place(at))
        if (term(title), is_first) in seen:
            cause = _("There are two columns named {name}.", name=quoted(title))
            raise FileError(cause, header.place(at))
        seen.add((term(title), is_first))
        limits.check_questions(len(seen) // 2)
        scale = scale or reading.scales.get(term(title)) or reading.scales.get(ANY)
        new = _Column(title, scale or reading.likely, is_assumed=scale is None)
        yield at, reading.columns.setdefault(term(title), new), is_first
    if left_out:
        reading.notes.append(_("These columns were left out: {names}.", names=listed(left_out)))


def _remark(heading: str) -> tuple[str, str]:
    found = _REMARK.fullmatch(heading)
    return (found[1], term(found[2])) if found else (heading, "")


def _holds_marks(heading: str, cells: list[str]) -> bool:
    """Tell a criterion from comments, dates, totals and the figures of an item sheet."""
    given = [cell for cell in cells if not numbers.is_blank(cell) and term(cell) != SKIP]
    numeric = sum(_number(cell) is not None for cell in given)
    is_other = term(heading) in _TOTALS | {"#", "no", "id", "rank"} or _MEASURED.match(
        term(heading)
    )
    return not is_other and 2 * numeric >= len(given) > 0


def _number(text: str) -> float | None:
    """A fraction is no mark: 7/10 would be read as 0.7."""
    value = None if "/" in text else numbers.as_number(text)
    if value is None and (labelled := _LABELLED.fullmatch(text)):
        return numbers.as_number(labelled[1])
    return value


def _mark(text: str, place: Place, column: _Column) -> float | None:
    if term(text) == SKIP:
        return None
    scale = column.scale
    named = {term(level.name): level.mark for level in scale.levels if level.name}
    mark = named.get(term(text), _number(text))
    if mark is None:
        cause = _("{text} is not a mark. Write one number, or nothing.", text=quoted(text))
        raise FileError(cause, place)
    if not scale.low <= mark <= scale.top:
        cause = _(
            "The mark {text} is not on the scale from {low} to {top}.",
            text=quoted(text),
            low=plain_amount(scale.low),
            top=plain_amount(scale.top),
        )
        if column.is_assumed and 0 <= mark <= LARGEST_COMMON_MARK:
            text = f"{place}: {cause} {_('On which scale are the marks?')}"
            raise ReplyNeeded(f"{place}: {cause}", [_scale_ask(text, but=written_scale(scale))])
        raise FileError(cause, place)
    return mark


def _item(name: str, place: Place, reading: _Reading) -> int:
    position, _spelling = reading.items.setdefault(term(name), (len(reading.items), name))
    if len(name) > limits.MAX_NAME_LENGTH:
        raise FileError(_("{text} is too long for a name.", text=quoted(name)), place)
    if position >= MAX_ITEMS * max(1, len(reading.columns)):
        raise FileError(_("A list can have {limit} items at most.", limit=MAX_ITEMS), place)
    return position


def _expert(row: Row, places: Mapping[str, int], reading: _Reading) -> str:
    name = row.cell(places["expert"])
    return name and _seat(name, row, places, reading)


def _seat(name: str, row: Row, places: Mapping[str, int], reading: _Reading) -> str:
    name = reading.experts.setdefault(folded(name), name)
    if len(reading.experts) > MAX_EXPERTS:
        raise FileError(_("There are more than {limit} experts.", limit=MAX_EXPERTS), row.place())
    group = row.cell(places.get("group"))
    group = next((each for each in reading.groups.values() if term(each) == term(group)), group)
    if group and reading.groups.setdefault(name, group) != group:
        cause = _("{name} is in two groups.", name=quoted(name))
        raise FileError(cause, row.place(places["group"]))
    return name


def _competence(row: Row, at: int | None, expert: str, column: _Column) -> None:
    if not numbers.is_blank(text := row.cell(at)):
        figure = numbers.competence(text, row.place(at))
        if column.competences.setdefault(expert, figure) != figure:
            cause = _(
                "{name} has two competences for {title}.",
                name=quoted(expert),
                title=quoted(column.title),
            )
            raise FileError(cause, row.place(at))


def _question(column: _Column, reading: _Reading) -> Question:
    names = {at: name for at, name in reading.items.values() if at not in column.absent}
    index = {at: place for place, at in enumerate(names)}
    if len(names) < 2:
        raise FileError(_("A list needs at least two items."), quoted(column.title))
    if len(names) > MAX_ITEMS:
        raise FileError(_("A list can have {limit} items at most.", limit=MAX_ITEMS))

    def ratings(marks: Mapping[int, float | None]) -> tuple[Judgement, ...]:
        given = ((index[at], mark) for at, mark in marks.items() if at in index)
        return tuple(Judgement.marked(i, m, column.scale) for i, m in given if m is not None)

    experts = tuple(
        Expert(
            name,
            ratings(marks),
            column.competences.get(name, 1.0),
            frozenset((index[at],) * 2 for at, m in marks.items() if m is None and at in index),
            group=reading.groups.get(name, ""),
            first_judgements=ratings(column.firsts[name]) if name in column.firsts else None,
        )
        for name, marks in column.marks.items()
    )
    return Question(column.title, tuple(names.values()), experts, column.scale)
