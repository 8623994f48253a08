"""The results that tallies have stored."""

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from pydantic import TypeAdapter
from sqlalchemy import ColumnElement, Text, cast, insert, select, type_coerce
from sqlalchemy.orm import Session

from engine.feedback.outlook import Outlook
from engine.hierarchy import synthesise
from engine.plan import Plan
from engine.record import Turnout
from engine.results import Analysis, OverallCertainty, Ratings, Synthesis
from models import Question, Result, Study, Tally
from rounds.counts import tallies
from rounds.counts.basis import Basis, basis_of, plan_of
from rounds.refusal import Outdated

FEWEST_TO_HIDE_AMONG = 3
"""The result of fewer experts tells what each of them thinks."""

_ANALYSIS, _OUTLOOK, _OVERALL = (
    TypeAdapter(Analysis),
    TypeAdapter(Outlook),
    TypeAdapter(OverallCertainty),
)


class Storable(NamedTuple):
    """A result with its analyses as text: a large one takes too long to write in a transaction."""

    question_id: int
    agreed: bool
    analysis: str
    fingerprint: str
    first_view: str | None
    first_fingerprint: str
    outlook: Outlook


class Stored(NamedTuple):
    """A result as it is read back. Its analyses are parsed only when they are needed."""

    analysis: str
    fingerprint: str
    first_view: str | None
    first_fingerprint: str
    outlook: dict[str, Any] | None


@dataclass
class Results:
    """All of one tally. Its questions and items are those of that time, in today's wording."""

    tally: Tally
    basis: Basis
    questions: list[Question]
    rows: dict[int, Stored]
    plan: Plan

    @cached_property
    def synthesis(self) -> Synthesis:
        return synthesise(self.analyses, self.plan)

    @cached_property
    def analyses(self) -> list[Analysis]:
        pairs = zip(self._as_stored, self.questions, strict=True)
        return [self._reworded(analysis, question) for analysis, question in pairs]

    @cached_property
    def first_views(self) -> list[Analysis]:
        """What the same experts' answers gave before they had seen any group figure."""
        stored = (self.rows[question.id].first_view for question in self.questions)
        return [
            self._reworded(_ANALYSIS.validate_json(first), question) if first else analysis
            for first, question, analysis in zip(stored, self.questions, self.analyses, strict=True)
        ]

    @property
    def outlooks(self) -> list[Outlook]:
        return [_OUTLOOK.validate_python(self.rows[q.id].outlook or {}) for q in self.questions]

    @property
    def overall(self) -> OverallCertainty | None:
        """How sure a hierarchy's ranking is, from the same answers as `first_views`."""
        if self.tally.overall is None:
            return None
        names = {
            then: now
            for stored, analysis in zip(self._as_stored, self.analyses, strict=True)
            for then, now in zip(stored.items, analysis.items, strict=True)
        }
        overall = _OVERALL.validate_python(self.tally.overall).renamed(names)
        # An item that is in no judged list has no stored name to find its new one by.
        return overall if overall.weights.keys() == self.synthesis.overall.keys() else None

    @property
    def turnout(self) -> Turnout:
        return tallies.turnout_of(self.tally)

    def index_of(self, question_id: int) -> int:
        if question_id not in self.rows:
            raise Outdated
        return list(self.basis.questions).index(question_id)

    @cached_property
    def _as_stored(self) -> list[Analysis]:
        return [_ANALYSIS.validate_json(self.rows[each.id].analysis) for each in self.questions]

    def _reworded(self, analysis: Analysis, question: Question) -> Analysis:
        positions = self.basis.questions[question.id].positions
        items = tuple(question.items[position] for position in positions)
        return replace(analysis, title=question.title, items=items)


def to_json(analysis: Analysis) -> dict[str, Any]:
    stored: dict[str, Any] = _ANALYSIS.dump_python(analysis, mode="json")
    return stored


def to_text(analysis: Analysis) -> str:
    return json.dumps(to_json(analysis))


def store(session: Session, tally: Tally, results: Sequence[Storable]) -> None:
    for result in results:
        row = result._asdict() | {
            "analysis": type_coerce(result.analysis, Text),
            "first_view": type_coerce(result.first_view, Text),
            "outlook": asdict(result.outlook),
        }
        session.execute(insert(Result).values(**row, tally=tally.number, round=tally.round))


def of_tally(session: Session, study: Study, tally: Tally) -> Results:
    basis, questions = basis_of(tally), {question.id: question for question in study.all_questions}
    own = select(
        Result.question_id,
        cast(Result.analysis, Text),
        Result.fingerprint,
        cast(Result.first_view, Text),
        Result.first_fingerprint,
        Result.outlook,
    ).where(_of(tally, basis))
    rows = {row[0]: Stored._make(row[1:]) for row in session.execute(own)}
    return Results(
        tally, basis, [questions[key] for key in basis.questions], rows, plan_of(basis, study)
    )


def latest(session: Session, study: Study) -> Results | None:
    made = tallies.made_tallies(session, study, 1)
    return of_tally(session, study, made[0]) if made else None


def erase_expert(session: Session, study: Study, key: str) -> None:
    """Leave of every result that an expert had a part in only what hides them among the others."""
    for tally in tallies.made_tallies(session, study):
        if int(key) not in (basis := basis_of(tally)).experts:
            continue
        tally.overall = None
        for result in session.scalars(select(Result).where(_of(tally, basis))):
            if any(figures["key"] == key for figures in result.analysis["experts"]):
                result.fingerprint, result.first_fingerprint, result.outlook = "", "", None
                result.analysis = _without(result.analysis, key)
            if result.first_view:
                result.first_view = _without(result.first_view, key)


def _of(tally: Tally, basis: Basis) -> ColumnElement[bool]:
    return Result.question_id.in_(basis.questions) & (Result.tally == tally.number)


def _without(stored: dict[str, Any], key: str) -> dict[str, Any]:
    """Name what stays, so that a figure that is added to `Analysis` one day is erased too."""
    old = _ANALYSIS.validate_python(stored)
    others = tuple(figures for figures in old.experts if figures.key != key)
    if others == old.experts:
        return stored
    ratings = old.ratings and Ratings(old.ratings.scale)
    bare = Analysis(old.title, old.items, old.options, "empty", erased=old.erased + 1)
    bare = replace(bare, ratings=ratings)
    if old.weights and len(old.experts) + old.erased < FEWEST_TO_HIDE_AMONG:
        return to_json(replace(bare, experts=tuple(replace(e, influence=0) for e in others)))
    bare = replace(bare, ratings=ratings and replace(ratings, merits=old.merits))
    kept = ("verdict", "groups", "weights", "agreement", "luck", "exact", "sampling_error")
    return to_json(replace(bare, experts=others, **{name: getattr(old, name) for name in kept}))
