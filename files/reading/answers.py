"""The answers table: a row for each comparison."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, fields
from difflib import get_close_matches
from itertools import chain
from typing import Any, NamedTuple

from engine.checks import check_options
from engine.names import term
from engine.panel import Judgement, Options, pair_of
from engine.scales import FINEST_SCALE, SCALES
from files.reading import numbers
from files.reading.draft import Draft, QuestionDraft
from files.reading.errors import FileError
from files.reading.fuzzy import middle_of
from files.reading.grid import HEADER_SEARCH_ROWS, Area, Place, Row, Sheet
from files.reading.item_order import item_order
from files.reading.vocabulary import BOUND, VALUE_HEADING
from files.reading.words import listed, quoted
from locales import _

EQUAL, SKIP = "equal", "skip"
SETTINGS = tuple(setting.name for setting in fields(Options))
_YES, _NO = ("true", "yes", "1"), ("false", "no", "0")
_MOST_TYPOS = 5
_ANSWER_COLUMNS = ("a", "b", "preferred", "grade", "ratio", "first_ratio", "first_scale")
_EXPERT_COLUMNS = ("expert", "competence", "group")
_COLUMNS = frozenset({"question", "scale", *_EXPERT_COLUMNS, *_ANSWER_COLUMNS, *SETTINGS})


@dataclass(frozen=True)
class _Record:
    """A row whose cells go by their columns' names."""

    row: Row
    columns: dict[str, int]

    def __getitem__(self, name: str) -> str:
        return self.row.cell(self.columns.get(name))

    def given(self, name: str) -> bool:
        return not numbers.is_blank(self[name])

    def place(self, name: str) -> Place:
        return self.row.place(self.columns.get(name))


def is_answers_table(sheet: Sheet) -> bool:
    return _header_position(sheet) is not None


class AnswersTable(NamedTuple):
    header: Row
    rows: Iterable[Row]
    expert: str = ""
    question: str = ""
    """Like `expert`, what the owner has said for all its rows."""

    @classmethod
    def on(cls, sheet: Sheet, expert: str = "", question: str = "") -> "AnswersTable":
        header, *rows = sheet.rows[_header_position(sheet) :]
        return cls(header, rows, expert, question)


def read_answers(tables: list[AnswersTable], draft: Draft) -> None:
    mentions: dict[str, Counter[tuple[int, int]]] = defaultdict(Counter)
    settings: dict[str, Any] = {}
    for header, rows, expert, question in tables:
        columns, row = _columns(header, draft), header
        said = [name for name, given in (("expert", expert), ("question", question)) if given]
        if "expert" not in (*columns, *said):
            draft.notes.append(
                _("There is no column “expert”, so a table is one person's answers.")
            )
        columns = {name: column for name, column in columns.items() if name not in said}
        lone_expert = expert or (header.sheet if len(tables) > 1 else "") or draft.title
        for row in rows:
            if _holds_a_pair(record := _Record(row, columns), header, draft):
                title = _required(record, "question") if "question" in columns else question
                pair = _read_row(record, draft.question(title, row.place()), draft, lone_expert)
                mentions[term(title)][pair] += 1
                _read_settings(record, settings)
        corners = [header.place(min(columns.values())), row.place(max(columns.values()))]
        draft.add_block(
            Area.around(corners), expert, draft.questions.get(term(question)) if question else None
        )
    for key, pairs in mentions.items():
        draft.notes += _likely_typos(draft.questions[key], pairs)
        draft.questions[key].reorder(item_order(pairs))
    if settings:
        draft.options = Options(**settings)


def _holds_a_pair(record: _Record, header: Row, draft: Draft) -> bool:
    if record.row.cells == header.cells:  # tables pasted one under another
        return False
    if not (record["a"] or record["b"] or record["preferred"] or record["ratio"]):
        draft.leave_out(record.row.place())
        return False
    numbers.check_not_shifted(record.row, header)
    return True


def _header_position(sheet: Sheet) -> int | None:
    """Find the headings, even with one missing, so that the message can say which."""
    for position, row in enumerate(sheet.rows[:HEADER_SEARCH_ROWS]):
        names = _COLUMNS.intersection(map(term, row.cells))
        is_marked = names & {"expert", "preferred", "ratio"} or names >= {"grade", "scale"}
        if len(names) >= 3 and is_marked and names & {"a", "b"}:
            # With its answers under other headings, it is a list of pairs like any other.
            others = (BOUND.fullmatch(h) or VALUE_HEADING.search(h) for h in map(term, row.cells))
            is_list = names <= {"expert", "question", "a", "b"} and any(others)
            return None if is_list else position
    return None


def _columns(header: Row, draft: Draft) -> dict[str, int]:
    columns: dict[str, int] = {}
    for column, heading in enumerate(header.cells):
        name = term(heading)
        if name in _COLUMNS and columns.setdefault(name, column) != column:
            cause = _("There are two columns named {name}.", name=quoted(name))
            raise FileError(cause, header.place(column))
    for name in ("a", "b") if "ratio" in columns else ("a", "b", "preferred", "grade"):
        if name not in columns:
            cause = _(
                "The column {name} is missing. An answers table needs expert, a, b, "
                "and either preferred and grade, or ratio.",
                name=quoted(name),
            )
            raise FileError(cause, header.place())
    if unknown := [heading for heading in header.cells if heading and term(heading) not in columns]:
        draft.notes.append(_("These columns were left out: {names}.", names=listed(unknown)))
    return columns


def _read_row(
    record: _Record, question: QuestionDraft, draft: Draft, lone_expert: str
) -> tuple[int, int]:
    """Record a row's answer, and return its pair. A row with no answer only names its items."""
    a, b = (question.item(_required(record, side), record.place(side)) for side in "ab")
    place = record.row.place()
    if a == b:
        raise FileError(_("{item} is compared with itself.", item=quoted(record["a"])), place)
    if record["preferred"] or record.given("grade") or record.given("ratio"):
        name = _required(record, "expert") if "expert" in record.columns else lone_expert
        expert = draft.expert(question, name, place)
        question.record(expert, a, b, _answer(record, a, b), place)
        if record.given("first_ratio"):
            expert.firsts[pair_of(a, b)] = _first_answer(
                record, a, b, expert.answers[pair_of(a, b)]
            )
        if middle_of(record["ratio"]):
            draft.fuzzy.add(place)
        if record.given("competence"):
            cell = record.place("competence")
            expert.rate(numbers.competence(record["competence"], cell), cell)
        if record["group"]:
            draft.assign_group(name, record["group"], record.place("group"))
    elif record["expert"]:
        draft.leave_out(place)
    return a, b


def _required(record: _Record, name: str) -> str:
    if not record[name]:
        raise FileError(_("The cell under {name} is empty.", name=quoted(name)), record.place(name))
    return record[name]


def _answer(record: _Record, a: int, b: int) -> Judgement | None:
    """Return the row's judgement, or None for a skip."""
    if not record.given("ratio"):
        return _chosen(record, a, b)
    if not record["preferred"] and term(record["ratio"]) in (EQUAL, SKIP):
        return Judgement.equal(a, b) if term(record["ratio"]) == EQUAL else None
    ratio = numbers.ratio(middle_of(record["ratio"]) or record["ratio"], record.place("ratio"))
    if record.given("grade"):
        chosen = _chosen(record, a, b)
        expected = ratio if chosen and chosen.a == a else 1 / ratio
        if chosen and math.isclose(chosen.ratio, expected, rel_tol=0.05):
            return chosen
    elif ratio == 1 and term(record["preferred"]) == EQUAL:
        return Judgement.equal(a, b)
    else:
        implied = EQUAL if ratio == 1 else record["a" if ratio > 1 else "b"]
        if term(record["preferred"]) in ("", term(implied)):
            return Judgement(a, b, ratio, _scale(record))
    cause = _("The ratio of a to b contradicts the preferred item or the grade in its row.")
    raise FileError(cause, record.place("ratio"))


def _first_answer(record: _Record, a: int, b: int, now: Judgement | None) -> Judgement | None:
    """Return what was said before any revision, with the grade that gives its ratio, if any."""
    if term(record["first_ratio"]) == SKIP:
        return None
    ratio = numbers.ratio(record["first_ratio"], record.place("first_ratio"))
    scale = _scale(record, "first_scale")
    sides = (a, b) if ratio > 1 else (b, a)
    graded = (Judgement.graded(*sides, grade, scale) for grade in range(2, scale + 1))
    for each in chain([now] if now else [], [Judgement.equal(a, b)], graded):
        if each.scale == scale and math.isclose(each.ratio, ratio if each.a == a else 1 / ratio):
            return each
    return Judgement(a, b, ratio, scale)


def _chosen(record: _Record, a: int, b: int) -> Judgement | None:
    """Read `preferred`, `grade` and `scale`. A grade tells an item called "Skip" from a skip."""
    preferred = term(_required(record, "preferred"))
    sides = {term(record["a"]): (a, b), term(record["b"]): (b, a)}
    graded = record.given("grade")
    if preferred in (EQUAL, SKIP) and not (graded and preferred in sides):
        if graded and (preferred == SKIP or numbers.as_number(record["grade"]) != 1):
            cause = _("The answer {answer} takes no grade.", answer=quoted(preferred))
            raise FileError(cause, record.place("grade"))
        return Judgement.equal(a, b) if preferred == EQUAL else None
    if preferred not in sides:
        cause = _(
            "The preferred item must be {a}, {b}, “equal” or “skip”, not {text}.",
            a=quoted(record["a"]),
            b=quoted(record["b"]),
            text=quoted(record["preferred"]),
        )
        raise FileError(cause, record.place("preferred"))
    scale = _scale(record)
    grade = 2.0  # the only one that a bare direction can have
    if graded or scale > 2:
        grade = numbers.number(_required(record, "grade"), record.place("grade"))
    if grade not in range(1, scale + 1):
        cause = _(
            "The grade must be a whole number from 1 to {scale}, not {text}.",
            scale=scale,
            text=quoted(record["grade"]),
        )
        raise FileError(cause, record.place("grade"))
    if grade == 1:
        return Judgement.equal(a, b)
    return Judgement.graded(*sides[preferred], int(grade), scale)


def _scale(record: _Record, name: str = "scale") -> int:
    if not record.given(name):
        return FINEST_SCALE
    scale = numbers.number(record[name], record.place(name))
    if scale not in SCALES:
        cause = _("A scale has 2 to 9 grades, not {text}.", text=quoted(record[name]))
        raise FileError(cause, record.place(name))
    return int(scale)


def _read_settings(record: _Record, settings: dict[str, Any]) -> None:
    for name in SETTINGS:
        if record[name]:
            read_setting(name, record[name], record.place(name), settings)


def read_setting(name: str, text: str, place: Place, settings: dict[str, Any]) -> None:
    """Add one of `SETTINGS` to those that earlier cells gave."""
    value = _setting(name, text, place)
    if name not in settings:
        settings[name] = value
        try:
            check_options(Options(**settings))
        except ValueError as error:
            raise FileError(f"{error}.", place) from None
    elif settings[name] != value:
        raise FileError(_("{name} must be the same in every row.", name=quoted(name)), place)


def _setting(name: str, text: str, place: Place) -> str | float | bool:
    default = getattr(Options(), name)
    if isinstance(default, bool):
        if term(text) not in _YES + _NO:
            raise FileError(_("{name} must be “true” or “false”.", name=quoted(name)), place)
        return term(text) in _YES
    return term(text) if isinstance(default, str) else numbers.number(text, place)


def _likely_typos(question: QuestionDraft, pairs: Counter[tuple[int, int]]) -> list[str]:
    """The table has no list of items or experts to check against, so a misspelt one is new."""
    items: Counter[str] = Counter()
    for pair, count in pairs.items():
        items.update({question.items[side]: count for side in pair})
    experts = Counter({expert.name: len(expert.answers) for expert in question.experts.values()})
    notes = []
    for rows in (items, experts):
        common = [name for name, count in rows.items() if count >= 4]
        rare = [name for name, count in rows.items() if count == 1 and not name[-1].isdigit()]
        notes += [
            _(
                "{name} is in only one row, and is counted apart from {other}. Is it a typo?",
                name=quoted(name),
                other=quoted(other),
            )
            for name in rare[:_MOST_TYPOS]
            for other in get_close_matches(name, common, n=1, cutoff=0.75)
        ]
    return notes
