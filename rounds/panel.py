"""Looking up a study's people and rounds."""

from sqlalchemy import ColumnElement, exists, func, select
from sqlalchemy.orm import Session, joinedload

from locales import _
from models import COUNTED_STATES, Answer, Expert, Round, Study
from models.states import ExpertState, StudyState
from rounds.refusal import Obstacle, Refusal

HAS_CONTRIBUTED = exists().where(Answer.expert_id == Expert.id)
"""In a query of experts, those who have answered or skipped anything."""


def experts_in(session: Session, study: Study, *states: ExpertState) -> list[Expert]:
    """Return the experts in any of `states`, in the order in which they joined."""
    return _experts(session, study, Expert.state.in_(states))


def counted_experts(session: Session, study: Study) -> list[Expert]:
    return experts_in(session, study, *COUNTED_STATES)


def awaited_experts(session: Session, study: Study) -> list[Expert]:
    return _experts(session, study, Expert.awaited.expression)


def count_experts(session: Session, study: Study, *conditions: ColumnElement[bool]) -> int:
    query = select(func.count()).where(Expert.study_id == study.id, ~Expert.is_trial, *conditions)
    return session.scalars(query).one()


def has_answers(session: Session, study: Study) -> bool:
    return _anybody(session, Expert.study_id == study.id, ~Expert.is_trial, HAS_CONTRIBUTED)


def has_contributed(session: Session, expert: Expert) -> bool:
    return _anybody(session, Expert.id == expert.id, HAS_CONTRIBUTED)


def current_round(session: Session, study: Study) -> Round:
    """Return the latest round of a study that is past its draft."""
    return session.get_one(Round, (study.id, study.round_number))


def require_open(study: Study) -> None:
    require_running(study)
    if study.state == StudyState.CLOSING:
        raise Refusal(_("The round has closed, and I am working out the result."))
    if study.state != StudyState.OPEN:
        raise Refusal(_("No round is open."), Obstacle.NO_ROUND)


def require_running(study: Study) -> None:
    if study.ended:
        raise Refusal(_("This study has ended."), Obstacle.ENDED)


def _experts(session: Session, study: Study, condition: ColumnElement[bool]) -> list[Expert]:
    query = select(Expert).where(Expert.study_id == study.id, ~Expert.is_trial, condition)
    query = query.options(joinedload(Expert.person)).order_by(Expert.id)
    return list(session.scalars(query))


def _anybody(session: Session, *conditions: ColumnElement[bool]) -> bool:
    return session.scalar(select(Expert.id).where(*conditions).limit(1)) is not None
