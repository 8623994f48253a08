"""The inbox: an update is stored before Telegram hears that it arrived, and takes effect once."""

import asyncio
import logging
import time
from collections.abc import Callable, Sequence
from datetime import datetime, timedelta
from typing import Any

from sqlalchemy import Row, bindparam, func, select, update
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.orm import Session
from telegram import Update

from handlers import dispatch
from handlers.delivery.waiting import IDLE, Clock, keep_working
from handlers.dispatch import Toast
from handlers.incoming import Incoming, fingerprint, reduce_update
from handlers.post import Post
from handlers.site import Site
from handlers.troubles import report_set_aside
from models import InboxUpdate
from models.database import UNAVAILABLE, Database
from rounds.refusal import Refusal

log = logging.getLogger(__name__)

MAX_ATTEMPTS = 3
RETRY_AFTER = timedelta(seconds=1)
BATCH, BATCH_SECONDS = 32, 0.04
CONTENDED = 0.02  # seconds; another replica holds what is waiting, and will soon be done

_Head = Row[int, Any, datetime]

_waiting = InboxUpdate.state == "waiting"
# One update for each sender keeps their order, and gives a flood no more turns than anyone else.
_HEADS = (
    select(InboxUpdate.id, InboxUpdate.content, InboxUpdate.received_at)
    .where(
        InboxUpdate.id.in_(
            select(func.min(InboxUpdate.id)).where(_waiting).group_by(InboxUpdate.sender_id)
        ),
        InboxUpdate.due_at <= bindparam("now"),
    )
    .order_by(InboxUpdate.id)
    .limit(BATCH)
)
_CLAIM = (
    update(InboxUpdate)
    .where(
        InboxUpdate.id
        == select(InboxUpdate.id)
        .where(InboxUpdate.id == bindparam("update"), _waiting)
        .with_for_update(skip_locked=True)
        .scalar_subquery()
    )
    .values(state="done", content=None, sender_id=None)
)
_STORE = {
    "sqlite": sqlite.insert(InboxUpdate).on_conflict_do_nothing(),
    "postgresql": postgresql.insert(InboxUpdate).on_conflict_do_nothing(),
}


class Inbox:
    def __init__(
        self,
        database: Database,
        site: Site,
        clock: Clock,
        on_handled: Callable[[Incoming, Toast], None],
    ) -> None:
        self._database, self._site, self._clock = database, site, clock
        self._on_handled = on_handled
        self._wake = asyncio.Event()

    async def store(self, updates: Sequence[Update]) -> None:
        """Return only once the updates are safe. A repeated one is dropped."""
        now = self._clock()
        rows = [
            {
                "fingerprint": fingerprint(each),
                "sender_id": incoming.sender_id,
                "content": vars(incoming),
                # Arrivals decide whether a tap came before /close, so no two may be the same.
                "received_at": now + timedelta(microseconds=place),
                "due_at": now,
            }
            for place, each in enumerate(updates)
            if (incoming := reduce_update(each))
        ]
        if rows:
            statement = _STORE[self._database.engine.name]
            await self._database.run(
                lambda session: session.connection().execute(statement, rows).close()
            )
            self._wake.set()

    async def run(self) -> None:
        await keep_working(self._take_turns, self._wake)

    async def _take_turns(self) -> float:
        database, now = self._database, self._clock()
        heads = await database.run(lambda s: s.connection().execute(_HEADS, {"now": now}).all())
        if not heads:
            return IDLE
        lanes = [heads[lane :: database.lanes] for lane in range(min(database.lanes, len(heads)))]
        counts = await asyncio.gather(*map(self._run_lane, lanes))
        return 0 if any(counts) else CONTENDED

    async def _run_lane(self, heads: Sequence[_Head]) -> int:
        handled = await self._database.in_thread(lambda: self._handle_some(heads))
        for incoming, toast in handled:
            self._on_handled(incoming, toast)
        return len(handled)

    def _handle_some(self, heads: Sequence[_Head]) -> list[tuple[Incoming, Toast]]:
        """Handle updates for a short while, and return those that are done.

        Going back to the event loop after each one would make a tap half as dear again under load.
        """
        handled, stop = [], time.monotonic() + BATCH_SECONDS
        for head in heads:
            try:
                incoming = Incoming(**head.content)
                if (toast := self._handle(head, incoming)) is not None:
                    handled.append((incoming, toast))
            except Exception as error:
                log.exception("Update %d failed", head.id)
                # An outage is not the update's fault, so it is tried for as long as that lasts.
                with self._database.transaction() as session:
                    self._put_off(session, head.id, not isinstance(error, UNAVAILABLE))
            if time.monotonic() > stop:
                break
        return handled

    def _handle(self, head: _Head, incoming: Incoming) -> Toast | None:
        try:
            return self._once(head, lambda post: dispatch.handle(post, incoming))
        except Refusal as refusal:
            reason = str(refusal)
        return self._once(head, lambda post: dispatch.explain(post, incoming, reason))

    def _once(self, head: _Head, work: Callable[[Post], Toast]) -> Toast | None:
        """Do the work and mark the update done in one transaction, unless somebody else has it."""
        with self._database.transaction() as session:
            if not session.connection().execute(_CLAIM, {"update": head.id}).rowcount:
                return None
            return work(Post(session, self._site, head.received_at))

    def _put_off(self, session: Session, update_id: int, at_fault: bool) -> None:
        row = session.get(InboxUpdate, update_id, with_for_update=True)
        if row is None or row.state != "waiting":
            return
        row.attempts += at_fault
        row.due_at = self._clock() + RETRY_AFTER
        if row.attempts >= MAX_ATTEMPTS:
            row.state = "set_aside"
            log.error("Update %d failed %d times and was set aside", row.id, row.attempts)
            post = Post(session, self._site, self._clock())
            report_set_aside(post, f"update {row.id}", row.sender_id)
