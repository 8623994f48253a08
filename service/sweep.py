"""The one scheduled job: open, close and remind whatever the database says is due.

It remembers nothing, so it can run late, twice, or on two replicas at once.
"""

from datetime import datetime, timedelta

from sqlalchemy import delete, select, union
from sqlalchemy.orm import Session

from handlers.messenger import Messenger
from models import Expert, InboxUpdate, Round, Study, Upload
from models.states import StudyState, UpdateState
from rounds import access, reconcile
from rounds.panel import current_round
from rounds.running import lifecycle, reminders
from rounds.typed import held_texts

# Telegram may repeat an update for a day.
KEEP_DONE = timedelta(days=2)
KEEP_SET_ASIDE = timedelta(days=7)
KEEP_UPLOADS = timedelta(days=1)


def due_studies(session: Session, now: datetime) -> list[int]:
    opening = select(Study.id).where(Study.opens_at <= now)
    is_due = (Round.deadline <= now) | (Round.review_at <= now) | Round.review_from.is_not(None)
    closing = select(Round.study_id).where(Round.closed_at.is_(None), is_due)
    reminding = select(Expert.study_id).where(Expert.remind_at <= now)
    return sorted(session.scalars(union(opening, closing, reminding)))


def attend(messenger: Messenger, study_id: int) -> None:
    session, now = messenger.session, messenger.now
    study = access.lock_study(session, study_id)
    if study is None:
        return
    if study.state == StudyState.OPEN:
        _attend_round(messenger, study, current_round(session, study))
    elif study.opens_at and study.opens_at <= now and study.state != StudyState.CLOSING:
        lifecycle.open_next_round(messenger, study)


def _attend_round(messenger: Messenger, study: Study, round_: Round) -> None:
    session, now = messenger.session, messenger.now
    if not round_.accepts(now):
        # An update that came in time, and is still in the inbox, may move the deadline.
        waiting = select(InboxUpdate.id).filter_by(state=UpdateState.WAITING)
        if not session.scalar(waiting.where(InboxUpdate.received_at < round_.deadline).limit(1)):
            lifecycle.close_round(messenger, study)
        return
    reconcile.catch_up(messenger, study)
    if study.state == StudyState.OPEN:
        reminders.send_due(messenger, study)


def prune(session: Session, now: datetime) -> None:
    for state, age in ((UpdateState.DONE, KEEP_DONE), (UpdateState.SET_ASIDE, KEEP_SET_ASIDE)):
        old = delete(InboxUpdate).where(InboxUpdate.received_at < now - age)
        session.execute(old.filter_by(state=state))
    session.execute(delete(Upload).where(Upload.received_at < now - KEEP_UPLOADS))
    held_texts.prune(session, now)
