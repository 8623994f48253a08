"""The running bot: its loops, and their start and end."""

import asyncio
import logging
from collections.abc import AsyncIterator, Callable
from concurrent.futures import Executor
from contextlib import AsyncExitStack, asynccontextmanager, suppress
from datetime import UTC, timedelta

from apscheduler.schedulers.asyncio import AsyncIOScheduler
from sqlalchemy.orm import Session
from telegram import Bot

from handlers import menus, sweep
from handlers.delivery import polling, webhook
from handlers.delivery.client import make_bot
from handlers.delivery.courier import Courier, release_leases
from handlers.delivery.foreman import Foreman, release_chores, worker_processes
from handlers.delivery.inbox import Inbox
from handlers.delivery.intake import Intake
from handlers.delivery.pacing import Pacer
from handlers.delivery.sending import answer_tap
from handlers.delivery.waiting import IDLE, Clock, cause_of, keep_working, system_clock
from handlers.dispatch import Toast
from handlers.incoming import Incoming
from handlers.post import Post
from handlers.site import Site
from migrations import upgrade
from models.database import UNAVAILABLE, Database
from models.locking import instance_lock
from rounds import invitations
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
        bot: Bot,
        clock: Clock,
        make_workers: Callable[[], Executor],
    ) -> None:
        self.site = Site(bot.username, settings.moderator_ids, settings.time_zone)
        self.database = database
        self.first_moderator_link: str | None = None
        self._settings, self._bot, self._clock = settings, bot, clock
        self._inbox = Inbox(database, self.site, clock, self._handled)
        self._courier = Courier(database, bot, Pacer(settings.send_rate), clock)
        self._foreman = Foreman(
            database, bot, self.site, clock, make_workers, self._courier.wake.set
        )
        self._toasts: set[asyncio.Task[None]] = set()
        self._loops: list[asyncio.Task[None]] = []
        self._scheduler = AsyncIOScheduler(timezone=UTC)
        self._pruned_at = clock() - PRUNE_EVERY

    async def start(self, keep_lock: Callable[[], None], *, alone: bool) -> None:
        await self.database.run(self._prepare, alone)
        await self.sweep()
        intake = Intake(self.database, self._clock, self._inbox)
        if self._settings.webhook_url:
            receiving = webhook.serve(self._bot, intake, self.database, self._settings)
        else:
            receiving = polling.poll(self._bot, intake, self._inbox)
        queues = (self._inbox.run(), self._courier.run(), self._foreman.run())
        loops = (receiving, *queues, self._guard(keep_lock))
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
        for loop in self._loops:
            loop.cancel()
        await asyncio.gather(*self._loops, return_exceptions=True)
        with suppress(*UNAVAILABLE):
            await self._courier.finish(SHUTDOWN_SECONDS)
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
            self._pruned_at = now
        self._courier.wake.set()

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
        sweep.attend(Post(session, self.site, self._clock()), study_id)

    def _prepare(self, session: Session, alone: bool) -> None:
        now = self._clock()
        if alone:
            release_leases(session, now)
            release_chores(session, now)
        menus.set_defaults(Post(session, self.site, now))
        if token := invitations.operator_token(session, self.site.moderator_ids):
            self.first_moderator_link = self.site.link(token)

    def _handled(self, incoming: Incoming, toast: Toast) -> None:
        if incoming.callback_id:
            task = asyncio.create_task(answer_tap(self._bot, incoming.callback_id, toast))
            self._toasts.add(task)
            task.add_done_callback(self._toasts.discard)
        self._courier.wake.set()


@asynccontextmanager
async def running(
    settings: Settings,
    clock: Clock = system_clock,
    make_workers: Callable[[], Executor] = worker_processes,
) -> AsyncIterator[Service]:
    """Run the bot for the length of the block."""
    async with AsyncExitStack() as stack:
        database = Database(settings.database_url)
        stack.callback(database.close)
        replica = bool(settings.webhook_url) and database.path is None
        keep_lock = stack.enter_context(instance_lock(database, replica=replica))
        # Work that is still in the database's thread must end before the lock is given up.
        stack.push_async_callback(database.in_thread, lambda: None)
        upgrade(database)

        bot = make_bot(settings)
        stack.push_async_callback(bot.shutdown)
        await polling.persistently(bot.initialize)
        service = Service(settings, database, bot, clock, make_workers)
        stack.push_async_callback(service.stop)
        await service.start(keep_lock, alone=not replica)
        yield service
