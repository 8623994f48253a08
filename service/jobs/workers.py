"""The worker processes: which work may run side by side, and how much each may take."""

import asyncio
import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor
from contextlib import suppress
from enum import Enum, auto
from pathlib import Path
from typing import Literal, TypeVar

from locales import _
from rounds.refusal import Refusal

T = TypeVar("T")

NICENESS = 19
KEPT_IDLE = 2
WATCH_EVERY = 0.1  # seconds


class Lane(Enum):
    """Work waits only for other work in its own lane."""

    CLOSING = auto()
    EXPORT = auto()
    OTHER = auto()


WIDTHS = {Lane.CLOSING: 2, Lane.EXPORT: 1, Lane.OTHER: 2}


class TooHeavy(Refusal):
    """The work was stopped at a limit, where a second try would stop too."""

    def __init__(self, resource: Literal["time", "memory"], limit: float) -> None:
        self.resource, self.limit = resource, limit
        super().__init__(self.explain())

    def explain(self) -> str:
        """In the language that is spoken now."""
        if self.resource == "time":
            return _(
                "That took longer than {limit} s, so I stopped. Nothing is lost. Whoever runs "
                "this bot can raise JOB_SECONDS.",
                limit=f"{self.limit:g}",
            )
        return _(
            "That needed more than {limit} MB of memory, so I stopped. Nothing is lost. Whoever "
            "runs this bot can raise JOB_MEGABYTES.",
            limit=f"{self.limit:g}",
        )


def worker_process() -> Executor:
    # Each worker takes one core at most, and a forked child would inherit our locks and sockets.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), initializer=_become_worker)


class Workers:
    """Each has an executor to itself, since ending one process breaks the whole of its pool."""

    def __init__(self, make_worker: Callable[[], Executor], seconds: float, megabytes: int) -> None:
        self._make_worker, self._seconds, self._megabytes = make_worker, seconds, megabytes
        self._lanes = {lane: asyncio.Semaphore(width) for lane, width in WIDTHS.items()}
        self._idle: list[Executor] = []

    async def run(self, lane: Lane, function: Callable[..., T], *arguments: object) -> T:
        """Call a function from the top of a module in a worker. Raises `TooHeavy` at a limit."""
        async with self._lanes[lane]:
            worker, pid = await self._hire()
            outcome = asyncio.wrap_future(worker.submit(function, *arguments))
            try:
                await self._watch(outcome, pid)
            except BaseException:
                outcome.cancel()
                _dismiss(worker, pid)
                raise
            error = outcome.exception()
            # Python keeps much of the memory that a large job took, and would count it again.
            is_spent = _megabytes_of(pid) > self._megabytes / 3
            if is_spent or isinstance(error, BrokenExecutor) or len(self._idle) >= KEPT_IDLE:
                worker.shutdown(wait=False)
            else:
                self._idle.append(worker)
            return outcome.result()

    def close(self) -> None:
        """What they were doing is done again after the restart."""
        while self._idle:
            self._idle.pop().shutdown(wait=False)
        for process in multiprocessing.active_children():
            process.terminate()

    async def _hire(self) -> tuple[Executor, int]:
        while self._idle:
            worker = self._idle.pop()
            with suppress(BrokenExecutor):  # it has died of something while it was idle
                return worker, await asyncio.wrap_future(worker.submit(os.getpid))
        worker = self._make_worker()
        return worker, await asyncio.wrap_future(worker.submit(os.getpid))

    async def _watch(self, outcome: asyncio.Future[T], pid: int) -> None:
        """From outside, as no limit within the worker can interrupt a library's C code."""
        deadline = time.monotonic() + self._seconds
        while not (await asyncio.wait([outcome], timeout=WATCH_EVERY))[0]:
            if time.monotonic() > deadline:
                raise TooHeavy("time", self._seconds)
            if _megabytes_of(pid) > self._megabytes:
                raise TooHeavy("memory", self._megabytes)
        if isinstance(outcome.exception(), MemoryError):
            raise TooHeavy("memory", self._megabytes)


def _megabytes_of(pid: int) -> float:
    """Return a worker's resident memory; 0 for a thread, and on any system but Linux."""
    if pid != os.getpid():
        with suppress(OSError):
            pages = int(Path(f"/proc/{pid}/statm").read_text().split()[1])
            return pages * os.sysconf("SC_PAGE_SIZE") / 2**20
    return 0


def _dismiss(worker: Executor, pid: int) -> None:
    if pid != os.getpid():
        with suppress(ProcessLookupError):
            os.kill(pid, signal.SIGTERM)
    worker.shutdown(wait=False, cancel_futures=True)


def _become_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the bot, which then ends us
    if hasattr(os, "nice"):
        os.nice(NICENESS)
    with suppress(OSError):  # when Linux runs out of memory, it is to end us and not the bot
        Path("/proc/self/oom_score_adj").write_text("1000")
    threading.Thread(target=_die_with_parent, daemon=True).start()


def _die_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
