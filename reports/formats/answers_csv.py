"""Everyone's present answers as the table that `files.reading` reads back."""

import csv
import io
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import asdict
from itertools import chain, count, pairwise

from engine.first_answers import at_first, is_revised
from engine.names import folded, term
from engine.panel import Judgement, Options, Pair, Question, pair_of
from files.formula_guard import guarded
from files.reading.answers import EQUAL, SKIP
from files.reading.item_order import item_order
from files.reading.words import tidied
from reports.dossier import Dossier
from reports.names import distinct_names

_COLUMNS = ("expert", "a", "b", "preferred", "grade", "scale", "competence")

_Row = dict[str, str | float]


def answers_csv(dossier: Dossier) -> bytes:
    """Return the answers table in UTF-8, with the byte-order mark by which Excel knows it."""
    questions, names = as_read_back(dossier)
    compared = [question for question in questions if not question.scale]
    rows = [row for question in compared for row in _rows(question, names)]
    defaults = asdict(Options())
    settings = {k: value for k, value in asdict(dossier.options).items() if value != defaults[k]}
    columns = list(_COLUMNS)
    if len(dossier.questions) > 1 or dossier.plan.fixed:
        columns.append("question")
    columns.append("ratio")
    if any(row.get("group") for row in rows):
        columns.append("group")
    if any(map(is_revised, compared)):
        columns += ["first_ratio", "first_scale"]

    table = io.StringIO()
    writer = csv.DictWriter(table, [*columns, *settings], extrasaction="ignore")
    writer.writeheader()
    writer.writerows({k: _cell(value) for k, value in (row | settings).items()} for row in rows)
    return table.getvalue().encode("utf-8-sig")


def as_read_back(dossier: Dossier) -> tuple[list[Question], dict[str, str]]:
    """Return the questions, and the experts' names by key, spelt so that no two read as one."""
    experts = distinct_names(dossier)
    spellings = _kept_apart(experts.values(), folded)
    return [*_respelt(dossier.questions)], {key: spellings[name] for key, name in experts.items()}


def _kept_apart(names: Iterable[str], key: Callable[[str], str]) -> dict[str, str]:
    """Number the names that reading would take for one, such as "IT" and "it"."""
    spellings, taken = {}, set()
    for name in dict.fromkeys(names):
        numbered = (f"{name} ({number})" for number in count(2))
        for spelling in chain([name], numbered):
            if (read := key(tidied(spelling))) and read not in taken:
                break
        spellings[name] = spelling
        taken.add(read)
    return spellings


def _respelt(questions: tuple[Question, ...]) -> Iterator[Question]:
    items = (item for question in questions for item in question.items)
    spellings = _kept_apart(chain(items, (question.title for question in questions)), term)
    for question in questions:
        yield Question(
            spellings[question.title],
            tuple(spellings[item] for item in question.items),
            question.experts,
            question.scale,
        )


def _rows(question: Question, names: Mapping[str, str]) -> Iterator[_Row]:
    def about(pair: Pair) -> _Row:
        a, b = (question.items[item] for item in pair)
        return {"question": question.title, "a": a, "b": b}

    pairs = []
    for expert, at_start in zip(question.experts, at_first(question).experts, strict=True):
        answers: dict[Pair, _Row] = {pair_of(*pair): {"preferred": SKIP} for pair in expert.skipped}
        answers |= {each.pair: _answer(each, question.items) for each in expert.judgements}
        firsts: dict[Pair, _Row] = {each.pair: {"first_ratio": SKIP} for each in expert.judgements}
        firsts |= {each.pair: _first_answer(each) for each in at_start.judgements}
        person: _Row = {
            "expert": names[expert.key],
            "competence": expert.competence,
            "group": expert.group,
        }
        for pair in sorted(answers.keys() | firsts.keys()):
            pairs.append(pair)
            answer = answers.get(pair, {"preferred": SKIP})
            yield about(pair) | answer | firsts.get(pair, {}) | person
    # Rows with no expert keep the items that nobody has compared, and the items' order, on which
    # a sampled result depends.
    positions = list(range(len(question.items)))
    if item_order(pairs) != positions:
        yield from map(about, sorted(set(pairwise(positions)).difference(pairs)))


def _answer(judgement: Judgement, items: tuple[str, ...]) -> _Row:
    if judgement.grade == 1:
        return {"preferred": EQUAL, "ratio": 1}
    row: _Row = {"ratio": _ratio(judgement), "scale": judgement.scale}
    if judgement.grade is None:
        return row
    return row | {"preferred": items[judgement.a], "grade": judgement.grade}


def _first_answer(judgement: Judgement) -> _Row:
    return {"first_ratio": _ratio(judgement), "first_scale": judgement.scale}


def _ratio(judgement: Judgement) -> float:
    """Of the row's `a` to its `b`."""
    return judgement.ratio if judgement.a < judgement.b else 1 / judgement.ratio


def _cell(value: str | float) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return guarded(value) if isinstance(value, str) else str(value).removesuffix(".0")
