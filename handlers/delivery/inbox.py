"""The inbox: an update is stored before Telegram hears that it arrived, and takes effect once."""

import asyncio
import logging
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
BATCH = 64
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
        now = self._clock()
        heads = await self._database.run(
            lambda session: session.execute(_HEADS, {"now": now}).all()
        )
        if not heads:
            return IDLE
        turns = iter(heads)

        async def lane() -> int:
            return sum([await self._handle(head) for head in turns])

        lanes = (lane() for _lane in range(self._database.lanes))
        handled = await asyncio.gather(*lanes, return_exceptions=True)
        for outcome in handled:
            if isinstance(outcome, BaseException):
                raise outcome
        return 0 if any(handled) else CONTENDED

    async def _handle(self, head: _Head) -> bool:
        try:
            incoming = Incoming(**head.content)
            try:
                toast = await self._once(head, lambda post: dispatch.handle(post, incoming))
            except Refusal as refusal:
                reason = refusal.__str__
                toast = await self._once(
                    head, lambda post: dispatch.explain(post, incoming, reason)
                )
        except Exception as error:
            log.exception("Update %d failed", head.id)
            # An outage is not the update's fault, so it is tried for as long as that lasts.
            await self._database.run(self._put_off, head.id, not isinstance(error, UNAVAILABLE))
            return True
        if toast is not None:
            self._on_handled(incoming, toast)
        return toast is not None

    async def _once(self, head: _Head, work: Callable[[Post], Toast]) -> Toast | None:
        """Do the work and mark the update done in one transaction, unless somebody else has it."""

        def transact(session: Session) -> Toast | None:
            if not session.connection().execute(_CLAIM, {"update": head.id}).rowcount:
                return None
            return work(Post(session, self._site, head.received_at))

        return await self._database.run(transact)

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
