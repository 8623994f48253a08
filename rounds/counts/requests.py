"""The pairs that a follow-up round puts to its experts.

A large panel has thousands, which one transaction could not store without holding up every tap. So
they are stored in parts while the study is closing, under the number of the round to come. They
count only once that round has opened, which may be for the moderator to decide. From then on they
are never removed: one that had no reply is asked again in a row of its own.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sqlalchemy import ColumnElement, delete, func, select
from sqlalchemy.orm import Session

from engine.results import Analysis
from models import Expert, Request, Study
from models.appending import append
from models.states import ExpertState, RequestKind
from rounds.people import readers


class Ask(NamedTuple):
    expert_id: int
    question_id: int
    a: int
    b: int
    grade: int | None
    """The group's view of `a` over `b`; None asks for a joining pair."""


def asks_of(analysis: Analysis, question_id: int, positions: Sequence[int]) -> Iterator[Ask]:
    """`positions` tell where the analysis's items stand in the question."""
    for pair in analysis.joining_pairs:
        yield Ask(int(pair.expert), question_id, positions[pair.a], positions[pair.b], None)
    for revision in analysis.revisions:
        view = revision.suggestion
        a, b = positions[view.a], positions[view.b]
        yield Ask(int(revision.expert), question_id, a, b, view.grade)


def prepare(session: Session, study: Study, asks: Sequence[Ask]) -> None:
    """Store requests for the next round, but none for an expert who has just been erased."""
    named = select(Expert.id).where(Expert.id.in_({ask.expert_id for ask in asks}))
    existing = set(session.scalars(named))
    rows = (
        {
            "expert_id": expert_id,
            "question_id": question_id,
            "round": study.round_number + 1,
            "kind": RequestKind.REVISE if grade else RequestKind.JOIN,
            "a": min(a, b),
            "b": max(a, b),
            "flipped": a > b,
            "grade": grade,
        }
        for expert_id, question_id, a, b, grade in asks
        if expert_id in existing
    )
    append(session, Request, rows)


def count_held(session: Session, study: Study) -> int:
    """Count the requests that wait for the next round, and have somebody to go to."""
    held = select(func.count()).select_from(Request).join(Expert).where(_prepared(study))
    return session.scalars(held.where(Expert.state == ExpertState.ACTIVE)).one()


def count_unanswered(session: Session, study: Study) -> int:
    """Count the latest round's requests that had no reply from somebody who may still give one."""
    own = _of(study) & (Request.round == study.round_number) & Request.reply.is_(None)
    unanswered = select(func.count()).select_from(Request).join(Expert).where(own)
    return session.scalars(unanswered.where(Expert.state == ExpertState.ACTIVE)).one()


def of_round(session: Session, study: Study, number: int, most: int) -> tuple[list[Request], int]:
    """Return the requests of a round's first few experts, and how many more experts have any."""
    own = _of(study) & (Request.round == number)
    asked = select(Expert.id).join(Request).where(own, Expert.state == ExpertState.ACTIVE)
    order = readers.ORDER
    experts = session.scalars(asked.group_by(*order).order_by(*order)).all()
    listed = select(Request).where(own, Request.expert_id.in_(experts[:most]))
    requests = session.scalars(listed.join(Expert).order_by(*order, Request.id))
    return list(requests), len(experts[most:])


def discard_for_absent(session: Session, study: Study) -> None:
    """Drop what was prepared for those who have left meanwhile."""
    absent = select(Expert.id).where(
        Expert.study_id == study.id, Expert.state != ExpertState.ACTIVE
    )
    ids = session.scalars(absent).all()  # a subquery might be read again for each request
    session.execute(delete(Request).where(_prepared(study), Request.expert_id.in_(ids)))


def discard_prepared(session: Session, study: Study) -> None:
    session.execute(delete(Request).where(_prepared(study)))


def discard_new(session: Session, study: Study) -> None:
    """Of what was prepared, keep only what was asked before and had no reply."""
    cell = (Request.expert_id, Request.question_id, Request.a, Request.b)
    unanswered = select(Request.id, Request.round, *cell).where(_of(study), Request.reply.is_(None))
    rows = session.execute(unanswered).all()
    before = {row[2:] for row in rows if row.round <= study.round_number}
    new = [row.id for row in rows if row[2:] not in before]
    for start in range(0, len(new), 1000):  # SQLite limits a statement's values
        session.execute(delete(Request).where(Request.id.in_(new[start : start + 1000])))


def _of(study: Study) -> ColumnElement[bool]:
    return Request.question_id.in_([question.id for question in study.all_questions])


def _prepared(study: Study) -> ColumnElement[bool]:
    return _of(study) & (Request.round > study.round_number)
