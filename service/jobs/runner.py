"""Handing jobs to worker processes, so that no analysis or drawing holds up a tap."""

import asyncio
import logging
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import datetime, timedelta
from functools import partial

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
from service.jobs.workers import WIDTHS, Lane, TooHeavy, Workers

log = logging.getLogger(__name__)

LOOK_EVERY = 0.25  # seconds
LEASE = timedelta(seconds=15)  # renewed for as long as the job runs
RETRY_AFTER = timedelta(seconds=2)
MAX_ATTEMPTS = 3
LONG_EXPORTS = ("report", "pdf", "charts")
REST = 3  # times as long as a stage took, in which the database is left to the taps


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
        workers: Workers,
        on_done: Callable[[], None],
    ) -> None:
        self._database, self._channels, self._clock = database, channels, clock
        self._installation = installation
        self._workers, self._on_done = workers, on_done
        self._running: dict[asyncio.Task[None], Job] = {}
        self.wake = asyncio.Event()

    async def run(self) -> None:
        try:
            await keep_working(self._hand_out, self.wake)
        finally:
            for task in self._running:
                task.cancel()
            self._workers.close()

    async def _hand_out(self) -> float:
        self._running = {task: job for task, job in self._running.items() if not task.done()}
        running = {job.id: _lane(job) for job in self._running.values()}
        for job in await self._database.run(self._claim, running):
            task = asyncio.create_task(self._oversee(job))
            task.add_done_callback(self._ended)
            self._running[task] = job
        return LOOK_EVERY

    def _ended(self, _task: asyncio.Task[None]) -> None:
        self.wake.set()
        self._on_done()

    def _claim(self, session: Session, running: dict[int, Lane]) -> list[Job]:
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
            .order_by(Job.id)
            .with_for_update(skip_locked=True, of=Job)
        )
        claimed, taken = [], list(running.values())
        for job in due.all():
            if taken.count(lane := _lane(job)) < WIDTHS[lane]:
                job.due_at, job.claims = now + LEASE, job.claims + 1
                claimed.append(job)
                taken.append(lane)
        return claimed

    async def _oversee(self, job: Job) -> None:
        try:
            downloads = [await self._download(job, f) for f in kinds.file_ids(job)]
            url = self._database.url.render_as_string(hide_password=False)
            work = await self._database.run(kinds.begin, job, *downloads)
            stages = await self._workers.run(_lane(job), kinds.perform, url, work)
            await self._run_stages(job, stages)
        except TooHeavy as excess:
            log.warning("Job %d (%s) met its limit of %s", job.id, job.kind, excess.resource)
            with suppress(*UNAVAILABLE):
                await self._run_stages(job, [partial(kinds.cut_short, excess.explain)])
        except Exception as error:
            log.exception("Job %d (%s) failed", job.id, job.kind)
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

    async def _download(self, job: Job, file_id: str | None) -> bytes:
        if not file_id:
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


def _lane(job: Job) -> Lane:
    if job.kind == "analysis":
        return Lane.CLOSING
    return Lane.EXPORT if job.kind in LONG_EXPORTS else Lane.OTHER
