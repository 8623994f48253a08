"""Handing jobs to worker processes, so that no analysis or drawing holds up a tap."""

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
from models import InboxUpdate, Job
from models.database import UNAVAILABLE, Database
from models.states import UpdateState
from service.jobs import kinds
from service.jobs.work import Stage

log = logging.getLogger(__name__)

WORKERS = 2
LOOK_EVERY = 0.25  # seconds
LEASE = timedelta(seconds=15)  # renewed for as long as the job runs
RETRY_AFTER = timedelta(seconds=2)
MAX_ATTEMPTS = 3
NICENESS = 19
REST = 3  # times as long as a stage took, in which the database is left to the taps


def worker_processes() -> Executor:
    # Each worker takes one core at most, and a forked child would inherit our locks and sockets.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    context = multiprocessing.get_context("spawn")
    return ProcessPoolExecutor(WORKERS, context, initializer=_become_worker)


def release_jobs(session: Session, now: datetime) -> None:
    """Take back what a dead process was doing. Only for one who holds the database alone."""
    session.execute(update(Job).values(due_at=now))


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
                worker.terminate()  # its job is done again after the restart

    async def _hand_out(self) -> float:
        self._running = {key: task for key, task in self._running.items() if not task.done()}
        for job in await self._database.run(self._claim, list(self._running)):
            task = self._running[job.id] = asyncio.create_task(self._oversee(job))
            task.add_done_callback(self._ended)
        return LOOK_EVERY

    def _ended(self, _task: asyncio.Task[None]) -> None:
        self.wake.set()
        self._on_done()

    def _claim(self, session: Session, running: list[int]) -> list[Job]:
        now = self._clock()
        if running:
            ageing = select(Job).where(Job.id.in_(running), Job.due_at < now + LEASE / 2)
            for job in session.scalars(ageing.with_for_update(skip_locked=True)):
                job.due_at = now + LEASE
        # A round is analysed only once every tap that arrived before its closing has counted.
        earlier_taps = exists().where(
            InboxUpdate.state == UpdateState.WAITING, InboxUpdate.received_at < Job.created_at
        )
        due = session.scalars(
            select(Job)
            .where(Job.due_at <= now, Job.id.not_in(running))
            .where((Job.kind != "analysis") | ~earlier_taps)
            .order_by(Job.kind != "analysis", Job.id)
            .limit(WORKERS - len(running))
            .with_for_update(skip_locked=True, of=Job)
        ).all()
        for job in due:
            job.due_at, job.claims = now + LEASE, job.claims + 1
        return list(due)

    async def _oversee(self, job: Job) -> None:
        workers = self._workers
        try:
            download = await self._download(job)
            url = self._database.url.render_as_string(hide_password=False)
            work = await self._database.run(kinds.begin, job, download)
            stages = await asyncio.wrap_future(workers.submit(kinds.perform, url, work))
            await self._run_stages(job, stages)
        except Exception as error:
            log.exception("Job %d (%s) failed", job.id, job.kind)
            if isinstance(error, BrokenExecutor) and workers is self._workers:
                self._workers = self._make_workers()
            is_outage = isinstance(error, (ChannelDown, *UNAVAILABLE))
            with suppress(*UNAVAILABLE):  # then the lease runs out, to the same effect
                await self._database.run(self._put_off, job.id, not is_outage)

    async def _run_stages(self, job: Job, stages: list[Stage]) -> None:
        for stage in stages:
            begun, last = time.monotonic(), stage is stages[-1]
            await self._database.run_aside(self._run_stage, job, stage, last)
            if not last:
                await asyncio.sleep(REST * (time.monotonic() - begun))

    def _run_stage(self, session: Session, job: Job, stage: Stage, last: bool) -> None:
        kinds.run_stage(
            Messenger(session, self._clock(), self._installation), job, stage, last=last
        )

    async def _download(self, job: Job) -> bytes:
        if not (file_id := job.arguments.get("file_id")):
            return b""
        (channel,) = (each for each in self._channels if (job.person_id or 0) in each.chats)
        return await channel.download(file_id)

    def _put_off(self, session: Session, job_id: int, at_fault: bool) -> None:
        job = session.get(Job, job_id)
        if job is None:
            return
        job.attempts += at_fault
        job.due_at = self._clock() + RETRY_AFTER
        if job.attempts >= MAX_ATTEMPTS:
            log.error("Job %d failed %d times and was given up", job.id, job.attempts)
            kinds.give_up(Messenger(session, self._clock(), self._installation), job)


def _become_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the bot, which then ends us
    if hasattr(os, "nice"):
        os.nice(NICENESS)
    threading.Thread(target=_die_with_parent, daemon=True).start()


def _die_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
