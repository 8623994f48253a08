"""Storing updates in the inbox, which must happen before Telegram hears that they arrived."""

import asyncio
from collections.abc import Sequence
from datetime import timedelta

from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.orm import Session

from channels.contract import Arrival
from channels.waiting import Clock
from models import InboxUpdate
from models.appending import Row
from models.database import Database
from models.states import UpdateState
from service.inbox import Inbox

_STORE = {
    "sqlite": sqlite.insert(InboxUpdate).on_conflict_do_nothing(),
    "postgresql": postgresql.insert(InboxUpdate).on_conflict_do_nothing(),
}


class Intake:
    def __init__(self, database: Database, clock: Clock, inbox: Inbox) -> None:
        self._database, self._clock, self._inbox = database, clock, inbox
        self._unstored: dict[object, list[Row]] = {}
        """By the ticket of whoever waits for them, in the order of arrival."""
        self._storing = asyncio.Lock()

    async def store(self, arrivals: Sequence[Arrival]) -> None:
        """Return only once the updates are safe. A repeated one is dropped.

        A webhook brings them one by one, so whoever gets to the database stores all that wait.
        """
        rows = self._rows(arrivals)
        if not rows:
            return
        ticket = object()
        self._unstored[ticket] = rows
        try:
            async with self._storing:
                if ticket in self._unstored:
                    # Queued behind a turn, this would get the database ahead of its replies.
                    await self._inbox.end_of_turn()
                    for served in await self._database.run(self._insert_unstored):
                        self._unstored.pop(served, None)
                    self._inbox.wake.set()
        finally:
            self._unstored.pop(ticket, None)

    async def end_of_turn(self) -> None:
        await self._inbox.end_of_turn()

    def _rows(self, arrivals: Sequence[Arrival]) -> list[Row]:
        now = self._clock()
        return [
            {
                "fingerprint": fingerprint,
                "sender_id": incoming and incoming.sender_id,
                "state": UpdateState.WAITING if incoming else UpdateState.SET_ASIDE,
                "content": incoming and vars(incoming),
                # Arrivals decide whether a tap came before /close, so no two may be the same.
                "received_at": now + timedelta(microseconds=place),
                "due_at": now,
            }
            for place, (fingerprint, incoming) in enumerate(arrivals)
        ]

    def _insert_unstored(self, session: Session) -> list[object]:
        taken = self._unstored.copy()  # the event loop goes on adding to it
        if rows := [row for rows in taken.values() for row in rows]:
            session.connection().execute(_STORE[self._database.engine.name], rows)
        return list(taken)
