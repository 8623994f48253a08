"""What is waiting in the queues, and what has waited for too long."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from sqlalchemy import ColumnElement, func, select
from sqlalchemy.orm import Session

from models import InboxUpdate, Job, OutboxMessage
from models.health import MailSender
from models.states import UpdateState

OVERDUE = timedelta(minutes=5)
LONG_JOB = timedelta(minutes=30)
MANY_TRIES = 5

_IS_WAITING = InboxUpdate.state == UpdateState.WAITING
_IS_MAIL = OutboxMessage.kind == "mail"


def summary(session: Session) -> str:
    waiting = _count(session, _IS_WAITING)
    set_aside = _count(session, InboxUpdate.state == UpdateState.SET_ASIDE)
    unsent = _count(session, OutboxMessage.id.is_not(None))
    return f"updates waiting: {waiting}, set aside: {set_aside}; messages unsent: {unsent}"


def stuck(session: Session, now: datetime) -> Iterator[str]:
    is_late, keeps_failing = (
        OutboxMessage.due_at < now - OVERDUE,
        OutboxMessage.attempts >= MANY_TRIES,
    )
    sender = session.scalars(select(MailSender)).one()
    # A long list of invitations is late too, but it moves.
    mail_moves = sender.last_sent_at is not None and sender.last_sent_at > now - OVERDUE
    is_mail_stuck = keeps_failing if mail_moves else keeps_failing | is_late
    for what, condition in (
        ("updates that are not handled", _IS_WAITING & (InboxUpdate.received_at < now - OVERDUE)),
        ("jobs, such as closings, that are not done", Job.created_at < now - LONG_JOB),
        ("messages that are not sent", ~_IS_MAIL & (is_late | keeps_failing)),
        ("mails that are not sent", _IS_MAIL & is_mail_stuck),
    ):
        if count := _count(session, condition):
            yield f"{what}: {count}"


def held_mail(session: Session) -> tuple[int, MailSender]:
    """Return how many mails a trouble of the sender holds up."""
    sender = session.scalars(select(MailSender)).one()
    return _count(session, _IS_MAIL) if sender.trouble else 0, sender


def _count(session: Session, condition: ColumnElement[bool]) -> int:
    return session.scalars(select(func.count()).where(condition)).one()
