"""The mail's part of the outbox: each mail is sent at least once, and holds up nothing else."""

import asyncio
import logging
from datetime import timedelta

from aiosmtplib import SMTP, SMTPDataError, SMTPRecipientsRefused
from sqlalchemy import Select, delete, select, update
from sqlalchemy.orm import Session

from channels.mail import smtp
from channels.waiting import IDLE, Clock, keep_working
from handlers import mailing
from handlers.installation import Installation
from handlers.mailing import Mail
from handlers.messenger import Messenger
from models import OutboxMessage
from models.database import UNAVAILABLE, Database
from rounds.people import mailboxes
from settings import Settings

log = logging.getLogger(__name__)

LEASE = timedelta(seconds=90)
BETWEEN_MAILS = 0.1  # seconds
PER_CONNECTION = 50
LONGEST_PAUSE = 15  # seconds, while the server is away
LONGEST_BACK_OFF = 900  # seconds, for one mail that is put off
MOST_ATTEMPTS = 500  # five days, as mail servers wait
OUR_FAULT = (530, 534, 535, 538)  # the server wants a login or TLS, whoever the mail is for


class MailCourier:
    def __init__(
        self, settings: Settings, database: Database, installation: Installation, clock: Clock
    ) -> None:
        self._settings, self._database = settings, database
        self._installation, self._clock = installation, clock
        self._pause, self._stopping = 0.0, False
        self._on_its_way: asyncio.Task[None] | None = None
        self.wake = asyncio.Event()

    async def run(self) -> None:
        await keep_working(self._send_due, self.wake)

    async def finish(self, patience: float) -> None:
        self._stopping = True
        if task := self._on_its_way:
            await asyncio.wait([task], timeout=patience)
            task.cancel()
            await asyncio.gather(task, return_exceptions=True)

    async def _send_due(self) -> float:
        if await self._database.read(self._first_due) is None:
            return IDLE
        self._on_its_way = asyncio.create_task(self._visit_server())
        try:
            await asyncio.shield(self._on_its_way)
        except smtp.FAULTS as error:
            if not self._pause:
                log.warning("Mail waits for its server (%s); see `pairpanel check`", _cause(error))
            self._pause = min(2 * self._pause or 0.5, LONGEST_PAUSE)
            await asyncio.sleep(self._pause)
        else:
            self._pause = 0
        return 0

    async def _visit_server(self) -> None:
        """Connect first, so that an outage makes no links and uses up nobody's allowance."""
        client = await smtp.connect(self._settings)
        try:
            for _count in range(PER_CONNECTION):
                taken = None if self._stopping else await self._database.run(self._take)
                if taken is None:
                    break
                if mail := taken[1]:
                    await self._send(client, taken[0], mail)
                    await asyncio.sleep(BETWEEN_MAILS)
            await smtp.part(client)
        finally:
            client.close()

    async def _send(self, client: SMTP, row: OutboxMessage, mail: Mail) -> None:
        code = 0
        try:
            content = smtp.encode(mail, self._settings, self._clock())
            await client.sendmail(smtp.sender_of(self._settings), [mail.address], content)
            code = 250
        except SMTPRecipientsRefused as error:
            code = error.recipients[0].code
        except SMTPDataError as error:
            code = error.code
        except ValueError:
            log.exception("Mail %d cannot be written", row.id)
            code = 550
        finally:
            await self._database.run(self._settle, row, mail.address, code)

    def _first_due(self, session: Session) -> OutboxMessage | None:
        return session.scalar(self._due())

    def _due(self) -> Select[OutboxMessage]:
        due = select(OutboxMessage).filter_by(kind="mail")
        due = due.where(OutboxMessage.due_at <= self._clock())
        # Somebody is waiting for a confirmation, which belongs to no study.
        return due.order_by(OutboxMessage.study_id.is_not(None), OutboxMessage.id).limit(1)

    def _take(self, session: Session) -> tuple[OutboxMessage, Mail | None] | None:
        row = session.scalar(self._due().with_for_update(skip_locked=True))
        if row is None:
            return None
        messenger = Messenger(session, self._clock(), self._installation)
        try:
            outcome = mailing.compose(messenger, row)
        except UNAVAILABLE:
            raise
        except Exception:  # or it would come again for ever, ahead of all others
            log.exception("Mail %d cannot be written, and was dropped", row.id)
            outcome = None
        if isinstance(outcome, Mail):
            row.leased, row.due_at = True, messenger.now + LEASE
            return row, outcome
        if outcome is None:
            session.delete(row)
        else:
            row.leased, row.due_at = False, outcome
        return row, None

    def _settle(self, session: Session, row: OutboxMessage, address: str, code: int) -> None:
        """`code` is the server's reply, or 0 if there was none about this mail."""
        now = self._clock()
        is_for_good = (code >= 500 and code not in OUR_FAULT) or row.attempts >= MOST_ATTEMPTS
        if code == 250 or (code and is_for_good):
            session.execute(delete(OutboxMessage).filter_by(id=row.id))
            if code != 250:
                log.info("Mail %d was refused (%d)", row.id, code)
                messenger = Messenger(session, now, self._installation)
                mailboxes.mark_refused(messenger, row.chat_id, address)
            return
        if code:
            log.warning("The mail server has put off mail %d (%d)", row.id, code)
        back_off = min(2 ** min(row.attempts, 10), LONGEST_BACK_OFF) if code else 1
        changes = {"attempts": row.attempts + 1 if code else row.attempts or 1, "leased": False}
        later = update(OutboxMessage).filter_by(id=row.id)
        session.execute(later.values(**changes, due_at=now + timedelta(seconds=back_off)))


def _cause(error: Exception) -> str:
    # A server's own words may quote an address.
    return f"{type(error).__name__} {getattr(error, 'code', '')}".strip()
