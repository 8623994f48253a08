"""One person's comparisons and ratings come in two files, and make one expert."""

from datetime import timedelta

from sqlalchemy import delete, exists, select, update
from sqlalchemy.orm import Session

from engine.names import term
from models import Answer, Expert, Seat, Study, Upload
from models.states import ExpertState
from rounds.people import readers

MOMENT = timedelta(milliseconds=1)
"""An imported first answer is dated this long before its expert is taken to have seen a result."""


def lacking(session: Session, study: Study, *, rated: bool) -> dict[str, Expert]:
    """Return, by their names' terms, the experts from files with no question of this kind yet."""
    same_kind = [row.id for row in study.all_questions if row.is_rated == rated]
    has_some = exists().where(Seat.expert_id == Expert.id, Seat.question_id.in_(same_kind))
    query = select(Expert).filter_by(study_id=study.id, state=ExpertState.OFFLINE).where(~has_some)
    return {term(readers.name_of(expert)): expert for expert in session.scalars(query)}


def unite(session: Session, study: Study, upload: Upload, *, rated: bool) -> list[int]:
    """Hand the upload's answers to the namesakes who are `lacking` them, and return their ids."""
    known, united = lacking(session, study, rated=rated), []
    if known:
        for new in session.scalars(select(Expert).filter_by(upload_id=upload.id)).all():
            if old := known.pop(term(readers.name_of(new)), None):
                _hand_over(session, new, old)
                united.append(old.id)
    return united


def _hand_over(session: Session, new: Expert, old: Expert) -> None:
    seats = update(Seat).filter_by(expert_id=new.id)
    answers = update(Answer).filter_by(expert_id=new.id)
    if new.competence != old.competence:
        session.execute(seats.filter_by(competence=None).values(competence=new.competence))
    if old.saw_result_at:
        session.execute(answers.filter_by(version=1).values(given_at=old.saw_result_at - MOMENT))
    old.saw_result_at, old.group = old.saw_result_at or new.saw_result_at, old.group or new.group
    session.execute(seats.values(expert_id=old.id))
    session.execute(answers.values(expert_id=old.id))
    session.execute(delete(Expert).filter_by(id=new.id))
