"""Ordering a tally of the answers, and finding those that were made."""

from datetime import datetime

from sqlalchemy import select
from sqlalchemy.orm import Session

from engine.record import Change, Turnout
from models import Job, Result, Study, Tally
from models.states import BETWEEN_ROUNDS
from rounds.counts.basis import basis_of, changes_between, present_basis
from rounds.counts.course import ENDINGS, Wish
from rounds.panel import current_round, has_answers


def order_tally(session: Session, study: Study, wish: Wish, now: datetime) -> None:
    """Close the round if it is open, and queue the analysis."""
    round_, last = current_round(session, study), last_tally(session, study)
    round_.closed_at = round_.closed_at or min(now, round_.deadline or now)
    number = last.number + 1 if last else 1
    session.add(
        Tally(study_id=study.id, number=number, round=round_.number, wish=wish, ordered_at=now)
    )
    queue_analysis(session, study, now)


def queue_analysis(session: Session, study: Study, now: datetime) -> None:
    session.add(Job(kind="analysis", study_id=study.id, arguments={}, created_at=now, due_at=now))


def last_tally(session: Session, study: Study) -> Tally | None:
    """Return the newest, which may be under way or have failed."""
    query = select(Tally).filter_by(study_id=study.id).order_by(Tally.number.desc())
    return session.scalar(query.limit(1))


def made_tallies(session: Session, study: Study, most: int | None = None) -> list[Tally]:
    """Return those that have results, newest first."""
    query = select(Tally).where(Tally.study_id == study.id, Tally.basis.is_not(None))
    return list(session.scalars(query.order_by(Tally.number.desc()).limit(most)))


def turnout_of(tally: Tally) -> Turnout:
    return Turnout(**tally.turnout or {})


def agreed_questions(session: Session, tally: Tally) -> list[int]:
    own = Result.question_id.in_(basis_of(tally).questions) & (Result.tally == tally.number)
    return sorted(session.scalars(select(Result.question_id).where(own, Result.agreed)))


def shows_agreement(session: Session, tally: Tally) -> bool:
    if tally.basis is None or not turnout_of(tally).quorate:
        return False
    return len(agreed_questions(session, tally)) == len(basis_of(tally).questions)


def latest_changes(session: Session, study: Study) -> list[Change]:
    """Return what was done between the last two results."""
    bases = [basis_of(tally) for tally in made_tallies(session, study, 2)]
    return changes_between(session, study, bases[1], bases[0]) if len(bases) > 1 else []


def is_recount(session: Session, tally: Tally) -> bool:
    earlier = select(Tally.number).filter_by(study_id=tally.study_id, round=tally.round)
    made = earlier.where(Tally.number < tally.number, Tally.basis.is_not(None))
    return session.scalar(made.limit(1)) is not None


def uncounted_changes(session: Session, study: Study) -> list[Change]:
    """Return what has been done since the latest result."""
    for tally in made_tallies(session, study, 1):
        return changes_between(session, study, basis_of(tally), present_basis(session, study))
    return []


def is_outdated(session: Session, study: Study) -> bool:
    """Whether working out the result now could give another than the last tally did."""
    tally = last_tally(session, study)
    if tally is None or tally.basis is None:
        return has_answers(session, study)
    return basis_of(tally) != present_basis(session, study)


def can_recount(session: Session, study: Study) -> bool:
    if study.state not in BETWEEN_ROUNDS:
        return False
    tally = last_tally(session, study)
    was_reopened = tally is not None and tally.outcome in ENDINGS
    return (was_reopened or is_outdated(session, study)) and has_answers(session, study)
