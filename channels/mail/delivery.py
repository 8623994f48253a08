"""The mail's part of the outbox: its connections, and the tries that are on their way."""

import asyncio
import logging
import time
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta
from typing import Concatenate, ParamSpec, TypeVar

from aiosmtplib import SMTP

from channels.mail import queue, smtp
from channels.mail.replies import Outcome, Verdict
from channels.waiting import IDLE, Clock, keep_working
from handlers.installation import Installation
from handlers.messenger import Messenger
from models.database import UNAVAILABLE, Database
from models.health import MailTrouble
from settings import Settings

log = logging.getLogger(__name__)

P = ParamSpec("P")
T = TypeVar("T")

SLOW = 3  # seconds, after which the next mail passes a try on a connection of its own
MOST_CONNECTIONS = 8
KEEP_CONNECTION = 30  # seconds without a mail; providers throttle those who log in often
SETBACKS_IN_A_ROW = 3  # of first tries, which then say more of the server than of the mails


class MailCourier:
    def __init__(
        self, settings: Settings, database: Database, installation: Installation, clock: Clock
    ) -> None:
        self._settings, self._database = settings, database
        self._installation, self._clock = installation, clock
        self._spacing = timedelta(minutes=settings.mail_rate and 1 / settings.mail_rate)
        self._tries: dict[int, asyncio.Task[None]] = {}
        self._spare: SMTP | None = None
        self._spare_since = 0.0
        self._setbacks = 0
        self._has_begun = False
        self.wake = asyncio.Event()
        self.on_notice: Callable[[], None] = lambda: None

    async def run(self) -> None:
        await keep_working(self._send_next, self.wake)

    async def finish(self, patience: float) -> None:
        if tries := list(self._tries.values()):
            await asyncio.wait(tries, timeout=patience)
            for task in tries:
                task.cancel()
            await asyncio.gather(*tries, return_exceptions=True)
        await self._part()

    async def _send_next(self) -> float:
        if not self._has_begun:
            await self._database.run(queue.try_afresh, self._clock())
            self._has_begun = True
        for mail_id in [key for key, task in self._tries.items() if task.done()]:
            self._tries.pop(mail_id).result()
        if time.monotonic() - self._spare_since > KEEP_CONNECTION:
            await self._part()
        busy = list(self._tries)
        if len(busy) >= MOST_CONNECTIONS:
            return IDLE
        if await self._database.read(queue.first_due, self._clock(), busy) is None:
            return IDLE
        if wait := await self._transact(queue.wait_for_turn):
            return min(wait.total_seconds(), IDLE)
        # Connect first, so that an outage makes no links and uses up nobody's allowance.
        if await self._connect() and (
            taken := await self._transact(queue.take, busy, self._spacing)
        ):
            client, self._spare = self._spare, None
            assert client
            task = self._tries[taken.id] = asyncio.create_task(self._try(client, taken))
            await asyncio.wait([task], timeout=SLOW)
        return 0

    async def _connect(self) -> bool:
        if not (self._spare and self._spare.is_connected):
            client = await smtp.connect(self._settings)
            if isinstance(client, Outcome):
                await self._transact(queue.pause, client)
                return False
            self._keep(client)
        return True

    def _keep(self, client: SMTP) -> None:
        if self._spare and self._spare.is_connected:
            client.close()
        else:
            self._spare, self._spare_since = client, time.monotonic()

    async def _part(self) -> None:
        client, self._spare = self._spare, None
        if client:
            await smtp.part(client)

    async def _try(self, client: SMTP, taken: queue.Try) -> None:
        renewing = asyncio.create_task(self._keep_leased(taken.id))
        try:
            outcome = await self._send(client, taken)
        except BaseException:
            client.close()
            raise
        finally:
            renewing.cancel()
        self._keep(client)
        while True:
            with suppress(*UNAVAILABLE):  # forgetting that it went would make a copy
                await self._transact(queue.settle, taken, outcome)
                break
            await asyncio.sleep(IDLE)
        if self._is_last_straw(taken, outcome):
            with suppress(*UNAVAILABLE):
                await self._transact(queue.pause, Outcome(Verdict.TROUBLE, MailTrouble.AWAY))
        self.on_notice()

    async def _send(self, client: SMTP, taken: queue.Try) -> Outcome:
        try:
            content = smtp.encode(taken.mail, taken.key, self._settings, self._clock())
            sender = smtp.sender_of(self._settings)
            return await smtp.send(client, sender, taken.mail.address, content)
        except ValueError:
            log.exception("Mail %d cannot be written", taken.id)
            client.close()
            return Outcome(Verdict.PUT_OFF)

    async def _keep_leased(self, mail_id: int) -> None:
        while True:
            await asyncio.sleep(queue.LEASE.total_seconds() / 3)
            with suppress(*UNAVAILABLE):
                await self._transact(queue.renew, mail_id)

    def _is_last_straw(self, taken: queue.Try, outcome: Outcome) -> bool:
        if outcome.verdict == Verdict.SENT:
            self._setbacks = 0
        elif taken.is_first and outcome.verdict in (Verdict.PUT_OFF, Verdict.DOUBTFUL):
            self._setbacks += 1
            return self._setbacks % SETBACKS_IN_A_ROW == 0
        return False

    async def _transact(
        self, work: Callable[Concatenate[Messenger, P], T], /, *args: P.args, **kwargs: P.kwargs
    ) -> T:
        return await self._database.run(
            lambda session: work(
                Messenger(session, self._clock(), self._installation), *args, **kwargs
            )
        )
