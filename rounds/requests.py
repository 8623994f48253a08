"""The pairs that a follow-up round puts to its experts.

A large panel has thousands, which one transaction could not store without holding up every tap. So
they are stored in parts while the study is closing, under the number of the round to come. They
count only once that round has opened, which at the round limit is for the moderator to decide.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from sqlalchemy import ColumnElement, delete, exists, select
from sqlalchemy.orm import Session

from engine.results import Analysis
from models import Expert, Request, Study
from models.appending import append


class Ask(NamedTuple):
    expert_id: int
    position: int
    """Of the question in its study."""
    a: int
    b: int
    grade: int | None
    """The group's view of `a` over `b`; None asks for a joining pair."""


def asks_of(analyses: Sequence[Analysis]) -> Iterator[Ask]:
    for position, analysis in enumerate(analyses):
        for pair in analysis.joining_pairs:
            yield Ask(int(pair.expert), position, pair.a, pair.b, None)
        for revision in analysis.revisions:
            view = revision.suggestion
            yield Ask(int(revision.expert), position, view.a, view.b, view.grade)


def prepare(session: Session, study: Study, asks: Iterable[Ask]) -> None:
    """Store requests for the next round."""
    question_ids, number = [question.id for question in study.questions], study.round_number + 1
    rows = (
        {
            "expert_id": expert_id,
            "question_id": question_ids[position],
            "round": number,
            "kind": "revise" if grade else "join",
            "a": min(a, b),
            "b": max(a, b),
            "flipped": a > b,
            "grade": grade,
        }
        for expert_id, position, a, b, grade in asks
    )
    append(session, Request, rows)


def is_asked(study: Study) -> ColumnElement[bool]:
    """Match the experts who have a request in the present round."""
    return exists().where(Request.expert_id == Expert.id, Request.round == study.round_number)


def discard_for_absent(session: Session, study: Study) -> None:
    """Drop what was prepared for those who have left meanwhile."""
    absent = select(Expert.id).where(Expert.study_id == study.id, Expert.state != "active")
    ids = session.scalars(absent).all()  # a subquery might be read again for each request
    _discard(session, study, _prepared(study) & Request.expert_id.in_(ids))


def discard_prepared(session: Session, study: Study) -> None:
    _discard(session, study, _prepared(study))


def discard_unanswered(session: Session, study: Study) -> None:
    _discard(session, study, Request.reply.is_(None))


def _discard(session: Session, study: Study, condition: ColumnElement[bool]) -> None:
    questions = [question.id for question in study.questions]
    session.execute(delete(Request).where(Request.question_id.in_(questions), condition))


def _prepared(study: Study) -> ColumnElement[bool]:
    return Request.round > study.round_number
