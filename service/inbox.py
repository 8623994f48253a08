"""The inbox: every stored update takes effect once, in order for its sender."""

import asyncio
import logging
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property, partial
from typing import Any

from sqlalchemy import bindparam, case, func, select
from sqlalchemy.orm import Session

from channels.waiting import IDLE, Clock, keep_working
from handlers import dispatch, long_texts
from handlers.dispatch import Toast
from handlers.failures import report_set_aside
from handlers.incoming import Incoming
from handlers.installation import Installation
from handlers.messenger import Messenger
from models import InboxUpdate
from models.appending import appending_at_end
from models.base import IDS
from models.database import UNAVAILABLE, Database
from models.states import UpdateState
from rounds import access
from rounds.refusal import Refusal

log = logging.getLogger(__name__)

MAX_ATTEMPTS = 3
RETRY_AFTER = timedelta(seconds=1)
BATCH = 32
LOOK_AHEAD = 256  # senders, so that taps are found also behind a crowd that is joining
LONGEST_TURN = 0.1  # seconds that anyone waits for one to end
BETWEEN_TAPS = 0.02  # seconds of a turn that go to other updates while people are answering
REST_OF_TEXT = timedelta(seconds=3)  # how long the next part of a long text is waited for
MOST_PARTS = 100
CONTENDED = 0.02  # seconds; another replica holds what is waiting, and will soon be done

_waiting = InboxUpdate.state == UpdateState.WAITING
_head = func.min(InboxUpdate.id)
_first_due = func.min(case((InboxUpdate.due_at <= bindparam("now"), InboxUpdate.id)))
# One update for each sender keeps their order, and gives a flood no more turns than anyone else.
_BACKLOGS = (
    select(_head, func.count())
    .where(_waiting)
    .group_by(InboxUpdate.sender_id)
    .having(_head == _first_due)
    .order_by(_head)
    .limit(LOOK_AHEAD)
)
_CONTENTS = (
    select(InboxUpdate.id, InboxUpdate.content, InboxUpdate.received_at)
    .where(InboxUpdate.id.in_(IDS), _waiting)
    .order_by(InboxUpdate.id)
)
_CLAIM = (
    InboxUpdate.update_unlocked(_waiting)
    .values(state=UpdateState.DONE, content=None, sender_id=None)
    .returning(InboxUpdate.id)
)


@dataclass
class _Head:
    id: int
    content: Any
    received_at: datetime
    backlog: int
    """How many updates its sender has waiting, with this one."""
    postponed: bool = False
    """The batch is full, or its study is locked and waiting would hold up everybody else."""

    @cached_property
    def incoming(self) -> Incoming:
        """Read late, so that an update that cannot be read is set aside like any other."""
        return Incoming(**self.content)


class Inbox:
    def __init__(
        self,
        database: Database,
        installation: Installation,
        clock: Clock,
        on_handled: Callable[[Incoming, Toast], None],
    ) -> None:
        self._database, self._installation, self._clock = database, installation, clock
        self._on_handled = on_handled
        self.wake, self._turn_ended = asyncio.Event(), asyncio.Event()
        self._in_turn = False
        self._started_at = clock()

    async def end_of_turn(self) -> None:
        """Wait for the batch of updates that is being handled, or is about to be, if any."""
        if self._in_turn or self.wake.is_set():
            self._turn_ended.clear()
            with suppress(TimeoutError):
                async with asyncio.timeout(LONGEST_TURN):
                    await self._turn_ended.wait()

    async def run(self) -> None:
        await keep_working(self._take_turns, self.wake)

    async def _take_turns(self) -> float:
        self._in_turn = True
        heads, toasts = await self._database.in_thread(self._begin_turn)
        ends_at = time.monotonic() + (BETWEEN_TAPS if toasts else LONGEST_TURN)
        for head in sorted(heads, key=lambda head: head.id not in toasts):
            if head.id not in toasts and not head.postponed and time.monotonic() < ends_at:
                toasts |= await self._database.in_thread(partial(self._handle_alone, head))
            if head.id in toasts:
                self._on_handled(head.incoming, toasts[head.id])
        self._in_turn = False
        self._turn_ended.set()
        if len(toasts) < len(heads):
            return 0 if toasts else CONTENDED
        # The intake wakes us for anything newer, and a look at an empty inbox would delay replies.
        has_more = len(heads) == LOOK_AHEAD or any(head.backlog > 1 for head in heads)
        return 0 if has_more else IDLE

    def _begin_turn(self) -> tuple[list[_Head], dict[int, Toast]]:
        """Find whose turn it is, and handle their taps on questions at once.

        Those are nearly all updates, and loading and committing is most of their cost. So they
        share a transaction, and the busier it gets, the less each costs.
        """
        heads: list[_Head] = []
        try:
            with self._database.transaction() as session:
                heads = _find_heads(session, self._clock())
                return heads, self._handle_taps(session, heads)
        except Exception:
            if not heads:
                raise
            return heads, {}  # alone, each will succeed or fail by itself

    def _handle_taps(self, session: Session, heads: list[_Head]) -> dict[int, Toast]:
        named = [(h, key) for h in heads if (key := dispatch.answering_expert(h.incoming))]
        if not named:
            return {}
        for head, _key in named[BATCH:]:
            head.postponed = True
        named = named[:BATCH]
        found = access.free_forms(session, [key for _head, key in named])
        taps = []
        for head, key in named:
            form = found.get(key)
            head.postponed = key in found and form is None
            if form and access.is_own(form, head.incoming.sender_id):
                taps.append((head, form))
        claimed = _claim(session, [head.id for head, _form in taps])
        with appending_at_end(session):
            return {
                head.id: dispatch.handle(self._messenger(session, head), head.incoming, form)
                for head, form in taps
                if head.id in claimed
            }

    def _handle_alone(self, head: _Head) -> dict[int, Toast]:
        try:
            if head.incoming.may_go_on and not self._complete(head):
                return {}
            try:
                return self._once(head, lambda messenger: dispatch.handle(messenger, head.incoming))
            except Refusal as caught:
                refusal = caught
            return self._once(
                head, lambda messenger: dispatch.explain(messenger, head.incoming, refusal)
            )
        except Exception as error:
            log.exception("Update %d failed", head.id)
            # An outage is not the update's fault, so it is tried for as long as that lasts.
            with self._database.transaction() as session:
                self._put_off(session, head.id, not isinstance(error, UNAVAILABLE))
            return {}

    def _complete(self, head: _Head) -> bool:
        """Join a long text to its other parts, and say whether it is whole. If not, it waits."""
        with self._database.transaction() as session:
            queue = select(InboxUpdate).filter_by(sender_id=head.incoming.sender_id).where(_waiting)
            rows = session.scalars(
                queue.order_by(InboxUpdate.id).limit(MOST_PARTS).with_for_update()
            ).all()
            if not rows or (rows[0].id, rows[0].content) != (head.id, head.content):
                return False  # another replica was quicker
            parts = [head.incoming]
            for following in (Incoming(**row.content or {}) for row in rows[1:]):
                if not long_texts.continues(parts[-1], following):
                    break
                parts.append(following)
            if parts[-1].may_go_on and len(parts) == len(rows):
                # After a restart, Telegram has yet to hand over what came meanwhile.
                due_at = max(rows[-1].received_at, self._started_at) + REST_OF_TEXT
                if self._clock() < due_at:
                    rows[0].due_at = due_at
                    return False
            head.incoming = long_texts.joined(parts)
            rows[0].content = vars(head.incoming)
            _claim(session, [row.id for row in rows[1 : len(parts)]])
            return True

    def _once(self, head: _Head, work: Callable[[Messenger], Toast]) -> dict[int, Toast]:
        """Do the work and mark the update done in one transaction, unless somebody else has it."""
        with self._database.transaction() as session:
            return {key: work(self._messenger(session, head)) for key in _claim(session, [head.id])}

    def _messenger(self, session: Session, head: _Head) -> Messenger:
        return Messenger(session, head.received_at, self._installation)

    def _put_off(self, session: Session, update_id: int, at_fault: bool) -> None:
        row = session.get(InboxUpdate, update_id, with_for_update=True)
        if row is None or row.state != UpdateState.WAITING:
            return
        row.attempts += at_fault
        row.due_at = self._clock() + RETRY_AFTER
        if row.attempts >= MAX_ATTEMPTS:
            row.state = UpdateState.SET_ASIDE
            log.error("Update %d failed %d times and was set aside", row.id, row.attempts)
            messenger = Messenger(session, self._clock(), self._installation)
            report_set_aside(messenger, f"update {row.id}", row.sender_id)


def _find_heads(session: Session, now: datetime) -> list[_Head]:
    connection = session.connection()
    backlogs = dict(connection.execute(_BACKLOGS, {"now": now}).all())
    if not backlogs:
        return []
    rows = connection.execute(_CONTENTS, {"ids": list(backlogs)})
    return [_Head(row.id, row.content, row.received_at, backlogs[row.id]) for row in rows]


def _claim(session: Session, ids: list[int]) -> Sequence[int]:
    """Mark updates done, and return those that nobody else has done or is doing."""
    return session.connection().scalars(_CLAIM, {"ids": ids}).all()
