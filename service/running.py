"""The running bot: its loops, and their start and end."""

import asyncio
import logging
from collections.abc import AsyncIterator, Callable
from concurrent.futures import Executor
from contextlib import AsyncExitStack, ExitStack, asynccontextmanager, suppress
from datetime import UTC, timedelta

from apscheduler.schedulers.asyncio import AsyncIOScheduler
from sqlalchemy.orm import Session

from channels.contract import Channel, Courier
from channels.dashboard.server import Dashboard
from channels.mail.delivery import MailCourier
from channels.telegram.channel import TelegramChannel
from channels.waiting import IDLE, Clock, keep_working, system_clock
from channels.web.channel import WebChannel
from handlers import menus
from handlers.dispatch import Toast, answering_expert
from handlers.incoming import Incoming
from handlers.installation import Installation
from handlers.messenger import Messenger
from models.database import UNAVAILABLE, Database, cause_of, leave_no_trace
from models.people import TELEGRAM_CHATS
from rounds.people import guests, invitations
from service import sweep
from service.inbox import Inbox
from service.intake import Intake
from service.jobs.downloads import DashboardWorkers
from service.jobs.runner import JobRunner, release_jobs
from service.jobs.workers import Workers, worker_process
from service.listener import Listener
from service.outbox import Outbox, release_leases
from service.turn import take_turn
from settings import Settings

log = logging.getLogger(__name__)

SWEEP_SECONDS = 2
PRUNE_EVERY = timedelta(minutes=10)
SHUTDOWN_SECONDS = 3


class Service:
    """The bot once it knows who it is. `running` makes one."""

    def __init__(
        self,
        settings: Settings,
        database: Database,
        listener: Listener,
        telegram: TelegramChannel | None,
        clock: Clock,
        make_workers: Callable[[], Executor],
    ) -> None:
        self.database, self._clock = database, clock
        self.installation = installation = _installation(settings, telegram)
        self.first_moderator_link: str | None = None
        self._telegram = telegram
        self._channels: list[Channel] = []
        self._couriers: list[tuple[range, Courier]] = []
        if telegram:
            self._channels.append(telegram)
            self._couriers.append((telegram.chats, Outbox(database, telegram, installation, clock)))
        if settings.web_url:
            page = WebChannel(settings, database, installation, clock, self._wake_couriers)
            self._channels.append(page)
            self._couriers.append((page.chats, page.courier))
            if settings.smtp_url:
                mail = MailCourier(settings, database, installation, clock)
                self._couriers.append((range(0), mail))  # no tap waits for it
                page.courier.on_mail = mail.wake.set
                mail.on_notice = self._wake_couriers
        self._inbox = Inbox(database, installation, clock, self._handled)
        self.workers = Workers(make_workers, settings.job_seconds, settings.job_megabytes)
        self._jobs = JobRunner(
            database, self._channels, installation, clock, self.workers, self._wake_couriers
        )
        self._listener = listener
        if settings.web_url:
            workers = DashboardWorkers(self.workers, database)
            dashboard = Dashboard(settings, database, installation, clock, workers, self._wake_all)
            dashboard.add_routes(listener.app)
        self._toasts: set[asyncio.Task[None]] = set()
        self._loops: list[asyncio.Task[None]] = []
        self._scheduler = AsyncIOScheduler(timezone=UTC)
        self._pruned_at = clock() - PRUNE_EVERY

    async def start(self, keep_lock: Callable[[], None], *, alone: bool) -> None:
        await self.database.run(self._prepare, alone)
        await self.sweep()
        intake = Intake(self.database, self._clock, self._inbox)
        for channel in self._channels:
            channel.add_routes(self._listener.app, intake)
        await self._listener.serve()
        loops = (
            *(channel.receive(intake) for channel in self._channels),
            *(courier.run() for _chats, courier in self._couriers),
            *(self._inbox.run(), self._jobs.run(), self._guard(keep_lock)),
        )
        self._loops = [asyncio.create_task(loop) for loop in loops]
        self._scheduler.add_job(
            self._scheduled_sweep, "interval", seconds=SWEEP_SECONDS, misfire_grace_time=None
        )
        self._scheduler.start()

    async def failure(self) -> None:
        """Wait until one of the loops dies, and raise what killed it."""
        done, _running = await asyncio.wait(self._loops, return_when=asyncio.FIRST_COMPLETED)
        done.pop().result()

    async def stop(self) -> None:
        if self._scheduler.running:
            self._scheduler.shutdown(wait=False)
        await self._listener.close()
        for loop in self._loops:
            loop.cancel()
        await asyncio.gather(*self._loops, return_exceptions=True)
        for _chats, courier in self._couriers:
            with suppress(*UNAVAILABLE):
                await courier.finish(SHUTDOWN_SECONDS)
        if self._toasts:
            await asyncio.wait(self._toasts, timeout=SHUTDOWN_SECONDS)

    async def sweep(self) -> None:
        now = self._clock()
        for study_id in await self.database.run(sweep.due_studies, now):
            try:
                await self.database.run(self._attend, study_id)
            except Exception:  # one study's trouble must not cost the others their deadlines
                log.exception("The sweep failed on study %d", study_id)
        if now - self._pruned_at >= PRUNE_EVERY:
            await self.database.run(sweep.prune, now)
            await self.database.run(guests.prune, self.installation.moderator_ids, now)
            self._pruned_at = now
        self._wake_couriers()

    async def _guard(self, keep_lock: Callable[[], None]) -> None:
        async def check() -> float:
            await self.database.in_thread(keep_lock)
            return IDLE

        await keep_working(check, asyncio.Event())

    async def _scheduled_sweep(self) -> None:
        try:
            await self.sweep()
        except UNAVAILABLE as error:
            log.warning("The sweep must wait for the database (%s)", cause_of(error))
        except asyncio.CancelledError:
            pass  # we are stopping, which APScheduler would log as a failed job

    def _attend(self, session: Session, study_id: int) -> None:
        sweep.attend(Messenger(session, self._clock(), self.installation), study_id)

    def _prepare(self, session: Session, alone: bool) -> None:
        now = self._clock()
        leave_no_trace(session)  # the last run may have died just after erasing something
        if alone:
            release_leases(session, now)
            release_jobs(session, now)
        if self._telegram:
            menus.set_defaults(Messenger(session, now, self.installation))
        served = [channel.chats for channel in self._channels]
        if token := invitations.operator_token(session, self.installation.moderator_ids, served):
            self.first_moderator_link = self.installation.link(token)

    def _handled(self, incoming: Incoming, toast: Toast) -> None:
        if incoming.callback_id and self._telegram:
            task = asyncio.create_task(self._telegram.answer_tap(incoming.callback_id, toast))
            self._toasts.add(task)
            task.add_done_callback(self._toasts.discard)
        # An answer seldom brings a job, or a message for another channel.
        is_answer = answering_expert(incoming) is not None
        if not is_answer:
            self._jobs.wake.set()
        self._wake_couriers(incoming.chat_id if is_answer else None)

    def _wake_all(self) -> None:
        self._jobs.wake.set()
        self._wake_couriers()

    def _wake_couriers(self, chat_id: int | None = None) -> None:
        for chats, courier in self._couriers:
            if chat_id is None or chat_id in chats:
                courier.wake.set()


def _installation(settings: Settings, telegram: TelegramChannel | None) -> Installation:
    # Telegram's ids must not keep the first link from a bot that their owners cannot reach.
    ids = frozenset(key for key in settings.moderator_ids if telegram or key not in TELEGRAM_CHATS)
    username = telegram.username if telegram else ""
    return Installation(
        username, ids, settings.time_zone, settings.web_url, sends_mail=bool(settings.smtp_url)
    )


@asynccontextmanager
async def running(
    settings: Settings,
    clock: Clock = system_clock,
    make_workers: Callable[[], Executor] = worker_process,
) -> AsyncIterator[Service]:
    """Run the bot for the length of the block."""
    async with AsyncExitStack() as stack:
        database = Database(settings.database_url)
        stack.callback(database.close)
        held = stack.enter_context(ExitStack())
        # Work that is still in the database's thread must end before the lock is given up.
        stack.push_async_callback(database.in_thread, lambda: None)
        listener = Listener(settings, database)
        stack.push_async_callback(listener.close)
        await listener.open_early()
        replica = not settings.polls_telegram and database.path is None
        keep_lock = await take_turn(
            database, held, replica=replica, on_platform=settings.port is not None
        )

        telegram = TelegramChannel(settings) if settings.bot_token else None
        if telegram:
            stack.push_async_callback(telegram.close)
            await telegram.connect()
        service = Service(settings, database, listener, telegram, clock, make_workers)
        stack.push_async_callback(service.stop)
        await service.start(keep_lock, alone=not replica)
        yield service
