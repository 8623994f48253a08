"""Which mail goes next and when, and what follows from each try. Each function is a transaction.

Beside its occasion, a mail's row notes its `key`, when it was `first_tried`, and how many `copies`
may have arrived. A copy is counted before the try, so that one cut off by a kill counts too.
"""

import logging
import secrets
from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from sqlalchemy import Select, select, update
from sqlalchemy.orm import Session

from channels.mail.replies import Outcome, Verdict
from handlers import mailing
from handlers.mailing import Mail
from handlers.messenger import Messenger
from models import OutboxMessage
from models.database import UNAVAILABLE
from models.health import MailSender, MailTrouble
from rounds.people import mailboxes

log = logging.getLogger(__name__)

LEASE = timedelta(seconds=60)  # renewed for as long as the try lasts
FIRST_PAUSE, LONGEST_WAIT = timedelta(seconds=5), timedelta(minutes=15)
PAUSES_UNTOLD = 2  # of a trouble that may pass by itself
FIRST_BACK_OFF = timedelta(seconds=30)
BETWEEN_COPIES = (timedelta(minutes=1), timedelta(minutes=15))
MOST_COPIES = len(BETWEEN_COPIES) + 1
GIVE_UP_AFTER = timedelta(days=5)  # as mail servers do


@dataclass(frozen=True)
class Try:
    id: int
    mail: Mail
    key: str
    is_first: bool


def first_due(session: Session, now: datetime, busy: Collection[int]) -> int | None:
    return session.scalar(_due(now, busy).with_only_columns(OutboxMessage.id))


def wait_for_turn(messenger: Messenger) -> timedelta:
    """Return how long mail that is due must wait. A study that has just joined it is told why."""
    sender = _sender(messenger.session)
    _tell_new_studies(messenger, sender)
    return max((sender.next_at or messenger.now) - messenger.now, timedelta())


def take(messenger: Messenger, busy: Collection[int], spacing: timedelta) -> Try | None:
    """Lease the next mail. None means that none goes just now, though the next may at once."""
    session, now = messenger.session, messenger.now
    sender = _sender(session)
    row = session.scalar(_due(now, busy).with_for_update(skip_locked=True))
    if row is None or (sender.next_at and now < sender.next_at):
        return None
    copies = row.content.get("copies", 0)
    if copies >= MOST_COPIES:
        _give_up(messenger, row)
        return None
    mail = _compose(messenger, row)
    if mail is None:
        session.delete(row)
    elif isinstance(mail, datetime):
        row.leased, row.due_at = False, mail
    else:
        notes: dict[str, Any] = {"key": secrets.token_hex(16), "first_tried": now.timestamp()}
        row.content = notes | row.content | {"copies": copies + 1}
        row.leased, row.due_at, row.attempts = True, now + LEASE, row.attempts + 1
        sender.next_at = now + spacing
        return Try(row.id, mail, row.content["key"], is_first=row.attempts == 1)
    _tell_if_over(messenger, sender)
    return None


def renew(messenger: Messenger, mail_id: int) -> None:
    lease = update(OutboxMessage).filter_by(id=mail_id).values(due_at=messenger.now + LEASE)
    messenger.session.execute(lease)


def settle(messenger: Messenger, tried: Try, outcome: Outcome) -> None:
    session, now, verdict = messenger.session, messenger.now, outcome.verdict
    sender, row = _sender(session), session.get(OutboxMessage, tried.id)
    if row is None:  # it was stopped or erased meanwhile
        return
    first_tried = row.content["first_tried"]
    row.leased, row.due_at = False, now
    if verdict != Verdict.DOUBTFUL:
        row.content = row.content | {"copies": row.content["copies"] - 1}
    # A refusal of the sender looks the same as a ban on one recipient, until other mail goes.
    others_went = sender.last_sent_at is not None and sender.last_sent_at.timestamp() > first_tried
    if verdict == Verdict.SENT:
        session.delete(row)
        sender.last_sent_at, sender.pauses, sender.trouble, sender.reply = now, 0, None, ""
    elif verdict == Verdict.BAD_ADDRESS:
        log.info("The address of mail %d was refused (%s)", row.id, outcome.codes)
        session.delete(row)
        mailboxes.mark_refused(messenger, row.chat_id, tried.mail.address)
    elif verdict == Verdict.DOUBTFUL:
        log.warning("The mail server has not said whether it takes mail %d", row.id)
        row.due_at = now + (*BETWEEN_COPIES, timedelta())[row.content["copies"] - 1]
    elif outcome.trouble and not (outcome.trouble == MailTrouble.REFUSAL and others_went):
        pause(messenger, outcome)
    elif now.timestamp() - first_tried > GIVE_UP_AFTER.total_seconds():
        _give_up(messenger, row)
    else:
        log.warning("The mail server has put off mail %d (%s)", row.id, outcome.codes or "silence")
        row.due_at = now + min(FIRST_BACK_OFF * 2 ** min(row.attempts - 1, 10), LONGEST_WAIT)
    _tell_if_over(messenger, sender)


def pause(messenger: Messenger, outcome: Outcome) -> None:
    """Hold all mail, each time for three times as long."""
    sender = _sender(messenger.session)
    wait = min(FIRST_PAUSE * 3 ** min(sender.pauses, 10), LONGEST_WAIT)
    sender.next_at, sender.pauses = messenger.now + wait, sender.pauses + 1
    cause = f"{outcome.trouble} {outcome.codes}".strip()
    log.warning("Mail waits for %d s (%s); see `pairpanel check`", wait.total_seconds(), cause)
    if sender.pauses > PAUSES_UNTOLD or not outcome.is_for_now:
        sender.trouble, sender.reply = outcome.trouble, outcome.codes
        _tell_new_studies(messenger, sender)


def try_afresh(session: Session, now: datetime) -> None:
    """The settings may have been mended, so what has certainly not gone need not wait."""
    sender = _sender(session)
    if sender.pauses:
        sender.next_at, sender.pauses = None, 0
    failed = select(OutboxMessage).filter_by(kind="mail", leased=False)
    for row in session.scalars(failed.where(OutboxMessage.attempts > 0)):
        if not row.content.get("copies"):
            row.due_at = min(row.due_at, now)


def clear_trouble(session: Session, now: datetime) -> None:
    """A mail has gone outside the queue, which shows that the trouble is over."""
    try_afresh(session, now)
    sender = _sender(session)
    sender.trouble, sender.reply = None, ""


def _sender(session: Session) -> MailSender:
    return session.scalars(select(MailSender).with_for_update()).one()


def _due(now: datetime, busy: Collection[int]) -> Select[OutboxMessage]:
    due = select(OutboxMessage).filter_by(kind="mail")
    due = due.where(OutboxMessage.due_at <= now, OutboxMessage.id.not_in(busy))
    # What has failed goes last, and a guest who has asked for a mail does not wait for a list.
    is_asked_for = OutboxMessage.content["occasion"].as_string().in_(("confirmation", "way_back"))
    return due.order_by(OutboxMessage.attempts, ~is_asked_for, OutboxMessage.id).limit(1)


def _compose(messenger: Messenger, row: OutboxMessage) -> Mail | datetime | None:
    try:
        return mailing.compose(messenger, row)
    except UNAVAILABLE:
        raise
    except Exception:  # or it would come again for ever, ahead of all others
        log.exception("Mail %d cannot be written, and was dropped", row.id)
        return None


def _give_up(messenger: Messenger, row: OutboxMessage) -> None:
    log.warning("Mail %d was given up after %d tries", row.id, row.attempts)
    messenger.session.delete(row)
    mailing.tell_of_giving_up(messenger, row)


def _tell_new_studies(messenger: Messenger, sender: MailSender) -> None:
    if sender.trouble:
        new = sorted(mailing.waiting_studies(messenger.session) - set(sender.told))
        mailing.tell_of_trouble(messenger, new, sender.trouble, sender.reply)
        sender.told = [*sender.told, *new]


def _tell_if_over(messenger: Messenger, sender: MailSender) -> None:
    """Not at the first mail that goes, or a throttle would be announced each time that it bites."""
    if sender.told and not (sender.trouble or first_due(messenger.session, messenger.now, ())):
        mailing.tell_of_recovery(messenger, sender.told)
        sender.told = []
