"""The queue of updates that the bot has not confirmed, and long polling on it."""

import asyncio
import contextlib
from collections import OrderedDict
from collections.abc import Callable
from dataclasses import dataclass

from demo.botapi.wire import ApiError, Clock, Json, Malformed

TAP_LIFETIME = 150
UPDATE_LIFETIME = 24 * 3600
MAX_BATCH = 100
MAX_POLL_SECONDS = 50
FAR = 1_000_000
"""An offset this far from an update's id says nothing about that update."""


@dataclass(slots=True)
class Update:
    id: int
    chat_id: int
    body: Json
    expires: float
    deliveries_left: int


class UpdateQueue:
    def __init__(self, clock: Clock) -> None:
        self.allowed: list[str] = []
        """The kinds of update that the bot asked for; empty means all."""
        self.duplicate_next = False
        self.on_update: Callable[[Update], None] | None = None
        self._clock = clock
        self._next_id = 900_000_001
        self._pending: OrderedDict[int, Update] = OrderedDict()
        self._poll: asyncio.Future[ApiError | None] | None = None

    def put(self, chat_id: int, kind: str, content: Json) -> None:
        if self.allowed and kind not in self.allowed:
            return
        update = Update(
            self._next_id,
            chat_id,
            {"update_id": self._next_id, kind: content},
            self._clock() + (TAP_LIFETIME if kind == "callback_query" else UPDATE_LIFETIME),
            deliveries_left=2 if self.duplicate_next else 1,
        )
        self._pending[update.id] = update
        self._next_id += 1
        self.duplicate_next = False
        self._wake_poll()
        if self.on_update:
            self.on_update(update)

    def allow(self, kinds: list[str] | None) -> None:
        if kinds is None:  # Telegram remembers the previous choice
            return
        if not all(isinstance(kind, str) for kind in kinds):
            raise Malformed("allowed_updates must be an Array of String")
        self.allowed = kinds

    def lower_ids(self) -> None:
        self._next_id -= 2 * FAR

    def pending(self) -> list[Update]:
        return [update for update in list(self._pending.values()) if self.is_pending(update)]

    def is_pending(self, update: Update) -> bool:
        if update.expires < self._clock():
            self._pending.pop(update.id, None)
        return update.id in self._pending

    def confirm(self, update: Update) -> None:
        update.deliveries_left -= 1
        if not update.deliveries_left:
            self._pending.pop(update.id, None)

    def clear(self) -> None:
        self._pending.clear()

    async def poll(self, offset: int, limit: int, seconds: int) -> list[Json]:
        self.displace_poll(
            "other getUpdates request; make sure that only one bot instance is running"
        )
        self._confirm_before(offset)
        limit = min(max(limit, 1), MAX_BATCH)
        if (batch := self._batch(limit)) or seconds <= 0:
            return batch
        self._poll = asyncio.get_running_loop().create_future()
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(min(seconds, MAX_POLL_SECONDS)):
                if conflict := await self._poll:
                    raise conflict
        return self._batch(limit)

    def displace_poll(self, by: str) -> None:
        self._wake_poll(ApiError(409, f"Conflict: terminated by {by}"))

    def _wake_poll(self, conflict: ApiError | None = None) -> None:
        if self._poll and not self._poll.done():
            self._poll.set_result(conflict)

    def _confirm_before(self, offset: int) -> None:
        if offset < 0:
            confirmed = self.pending()[:offset]
        else:
            confirmed = []
            for update in self._pending.values():
                if not update.id < offset < update.id + FAR:
                    break
                confirmed.append(update)
        for update in confirmed:
            self.confirm(update)

    def _batch(self, limit: int) -> list[Json]:
        now = self._clock()
        batch: list[Update] = []
        expired = []
        for update in self._pending.values():
            if update.expires < now:
                expired.append(update.id)
            # One offset cannot confirm both sides of a drop in the ids.
            elif len(batch) == limit or (batch and update.id < batch[-1].id):
                break
            else:
                batch.append(update)
        for update_id in expired:
            del self._pending[update_id]
        return [update.body for update in batch]
