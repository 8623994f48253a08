"""Everyone's present ratings as the score sheet that `files.score_sheet` reads back."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict

from engine.panel import Expert, Judgement, Options, Question
from files.item_sheet import Cell, as_csv
from files.reading.answers import SKIP
from files.score_sheet import ABSENT, FIRST, written_scale
from reports.dossier import Dossier
from reports.formats.answers_csv import as_read_back

_Row = dict[str, Cell]


def ratings_csv(dossier: Dossier) -> bytes:
    """Return nothing if no question is rated."""
    rows = rating_rows(dossier)
    return as_csv(rows) if rows else b""


def rating_rows(dossier: Dossier) -> list[list[Cell]]:
    """Return the sheet with its headings first."""
    everything, names = as_read_back(dossier)
    questions = [question for question in everything if question.scale]
    if not questions:
        return []
    items = list(dict.fromkeys(item for question in questions for item in question.items))
    rows = [row for key in names for row in _rows_of(key, names[key], questions, items)]
    # Rows with no expert name the items that nobody has been asked about, or that a list lacks.
    absent = [
        {"item": item} | {_heading(q): ABSENT for q in questions if item not in q.items}
        for item in items
    ]
    rows += [dict(row) for row in absent if len(row) > 1 or not rows]
    revised = [q for q in questions if any(e.first_judgements is not None for e in q.experts)]
    headings = ["expert", "item", *map(_heading, questions), *map(_first_heading, revised)]
    headings += ["competence", *["group"] * any(row.get("group") for row in rows)]
    defaults = asdict(Options())
    settings: _Row = {
        name: str(value).lower() if isinstance(value, bool) else value
        for name, value in asdict(dossier.options).items()
        if value != defaults[name]
    }
    headings += settings
    return [[*headings], *([(row | settings).get(each) for each in headings] for row in rows)]


def _heading(question: Question) -> str:
    assert question.scale
    return f"{question.title} ({written_scale(question.scale)})"


def _first_heading(question: Question) -> str:
    return f"{question.title} ({FIRST})"


def _rows_of(
    key: str, name: str, questions: Sequence[Question], items: Sequence[str]
) -> Iterator[_Row]:
    """An expert has a set of rows for each of the competences that they have."""
    parts = [(q, e) for q in questions for e in q.experts if e.key == key]
    parts = [(q, e) for q, e in parts if e.judgements or e.skipped]
    for competence in dict.fromkeys(expert.competence for _question, expert in parts):
        columns = {
            heading: cells
            for question, expert in parts
            if expert.competence == competence
            for heading, cells in _columns(question, expert).items()
        }
        person: _Row = {"expert": name, "competence": competence, "group": parts[0][1].group}
        for item in items:
            yield person | {"item": item} | {h: cells.get(item) for h, cells in columns.items()}


def _columns(question: Question, expert: Expert) -> dict[str, Mapping[str, Cell]]:
    def marks(ratings: Sequence[Judgement]) -> dict[str, Cell]:
        assert question.scale
        return {question.items[each.a]: question.scale.mark_of(each.ratio) for each in ratings}

    skipped: dict[str, Cell] = {question.items[item]: SKIP for item, _same in expert.skipped}
    columns: dict[str, Mapping[str, Cell]] = {
        _heading(question): skipped | marks(expert.judgements)
    }
    if expert.first_judgements is not None:
        unseen: dict[str, Cell] = dict.fromkeys(question.items, SKIP)
        columns[_first_heading(question)] = unseen | marks(expert.first_judgements)
    return columns
