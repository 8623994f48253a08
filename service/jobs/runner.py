"""Handing chores to worker processes, so that no analysis or drawing holds up a tap."""

import asyncio
import logging
import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor
from contextlib import suppress
from datetime import datetime, timedelta

from sqlalchemy import exists, select, update
from sqlalchemy.orm import Session

from channels.contract import Channel, ChannelDown
from channels.waiting import Clock, keep_working
from handlers.installation import Installation
from handlers.messenger import Messenger
from models import Chore, InboxUpdate
from models.database import UNAVAILABLE, Database
from service.jobs import kinds
from service.jobs.job import Stage

log = logging.getLogger(__name__)

WORKERS = 2
LOOK_EVERY = 0.25  # seconds
LEASE = timedelta(seconds=15)  # renewed for as long as the chore runs
RETRY_AFTER = timedelta(seconds=2)
MAX_ATTEMPTS = 3
NICENESS = 19
REST = 3  # times as long as a stage took, in which the database is left to the taps


def worker_processes() -> Executor:
    # Each worker takes one core at most, and a forked child would inherit our locks and sockets.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    context = multiprocessing.get_context("spawn")
    return ProcessPoolExecutor(WORKERS, context, initializer=_become_worker)


def release_chores(session: Session, now: datetime) -> None:
    """Take back what a dead process was doing. Only for one who holds the database alone."""
    session.execute(update(Chore).values(due_at=now))


class JobRunner:
    def __init__(
        self,
        database: Database,
        channels: Sequence[Channel],
        installation: Installation,
        clock: Clock,
        make_workers: Callable[[], Executor],
        on_done: Callable[[], None],
    ) -> None:
        self._database, self._channels, self._clock = database, channels, clock
        self._installation = installation
        self._make_workers, self._on_done = make_workers, on_done
        self._workers = make_workers()
        self._running: dict[int, asyncio.Task[None]] = {}
        self.wake = asyncio.Event()

    async def run(self) -> None:
        try:
            await keep_working(self._hand_out, self.wake)
        finally:
            for task in self._running.values():
                task.cancel()
            self._workers.shutdown(wait=False, cancel_futures=True)
            for worker in multiprocessing.active_children():
                worker.terminate()  # its chore is done again after the restart

    async def _hand_out(self) -> float:
        self._running = {key: task for key, task in self._running.items() if not task.done()}
        for chore in await self._database.run(self._claim, list(self._running)):
            task = self._running[chore.id] = asyncio.create_task(self._oversee(chore))
            task.add_done_callback(self._ended)
        return LOOK_EVERY

    def _ended(self, _task: asyncio.Task[None]) -> None:
        self.wake.set()
        self._on_done()

    def _claim(self, session: Session, running: list[int]) -> list[Chore]:
        now = self._clock()
        if running:
            ageing = select(Chore).where(Chore.id.in_(running), Chore.due_at < now + LEASE / 2)
            for chore in session.scalars(ageing.with_for_update(skip_locked=True)):
                chore.due_at = now + LEASE
        # A round is analysed only once every tap that arrived before its closing has counted.
        earlier_taps = exists().where(
            InboxUpdate.state == "waiting", InboxUpdate.received_at < Chore.created_at
        )
        due = session.scalars(
            select(Chore)
            .where(Chore.due_at <= now, Chore.id.not_in(running))
            .where((Chore.kind != "analysis") | ~earlier_taps)
            .order_by(Chore.kind != "analysis", Chore.id)
            .limit(WORKERS - len(running))
            .with_for_update(skip_locked=True, of=Chore)
        ).all()
        for chore in due:
            chore.due_at, chore.claims = now + LEASE, chore.claims + 1
        return list(due)

    async def _oversee(self, chore: Chore) -> None:
        workers = self._workers
        try:
            download = await self._download(chore)
            url = self._database.url.render_as_string(hide_password=False)
            job = await self._database.run(kinds.begin, chore, download)
            stages = await asyncio.wrap_future(workers.submit(kinds.perform, url, job))
            await self._run_stages(chore, stages)
        except Exception as error:
            log.exception("Chore %d (%s) failed", chore.id, chore.kind)
            if isinstance(error, BrokenExecutor) and workers is self._workers:
                self._workers = self._make_workers()
            is_outage = isinstance(error, (ChannelDown, *UNAVAILABLE))
            with suppress(*UNAVAILABLE):  # then the lease runs out, to the same effect
                await self._database.run(self._put_off, chore.id, not is_outage)

    async def _run_stages(self, chore: Chore, stages: list[Stage]) -> None:
        for stage in stages:
            begun, last = time.monotonic(), stage is stages[-1]
            await self._database.run_aside(self._run_stage, chore, stage, last)
            if not last:
                await asyncio.sleep(REST * (time.monotonic() - begun))

    def _run_stage(self, session: Session, chore: Chore, stage: Stage, last: bool) -> None:
        kinds.run_stage(
            Messenger(session, self._installation, self._clock()), chore, stage, last=last
        )

    async def _download(self, chore: Chore) -> bytes:
        if not (file_id := chore.arguments.get("file_id")):
            return b""
        (channel,) = (each for each in self._channels if (chore.person_id or 0) in each.chats)
        return await channel.download(file_id)

    def _put_off(self, session: Session, chore_id: int, at_fault: bool) -> None:
        chore = session.get(Chore, chore_id)
        if chore is None:
            return
        chore.attempts += at_fault
        chore.due_at = self._clock() + RETRY_AFTER
        if chore.attempts >= MAX_ATTEMPTS:
            log.error("Chore %d failed %d times and was given up", chore.id, chore.attempts)
            kinds.give_up(Messenger(session, self._installation, self._clock()), chore)


def _become_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the bot, which then ends us
    if hasattr(os, "nice"):
        os.nice(NICENESS)
    threading.Thread(target=_die_with_parent, daemon=True).start()


def _die_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
