"""The pages that are open on this replica, each with its stream of server-sent events."""

import asyncio
import json
from collections import Counter, defaultdict, deque
from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from aiohttp import web
from sqlalchemy import select
from sqlalchemy.orm import Session

from channels.web.markup import Json
from channels.web.views import Change
from models.base import IDS
from models.guests import WebChat

HEARTBEAT_SECONDS = 20
WRITE_SECONDS = 30
FAREWELL_SECONDS = 0.4  # the reply to /forget may still be in the outbox when the chat has gone
BACKLOG = 20  # a page that is further behind reads its chat anew
ERASED = -1

_REVISIONS = select(WebChat.person_id, WebChat.revision).where(WebChat.person_id.in_(IDS))


@dataclass(eq=False)
class Stream:
    transport: asyncio.BaseTransport
    proof: tuple[int, str | None]
    """The session and the browser that opened it."""
    revision: int = 0
    changes: deque[Change] = field(default_factory=lambda: deque(maxlen=BACKLOG))
    is_behind: bool = False
    is_poll: bool = False
    """It ends after its first event, for a proxy that passes on only whole replies."""
    stirred: asyncio.Event = field(default_factory=asyncio.Event)

    async def serve(
        self, response: web.StreamResponse, read_whole: Callable[[], Awaitable[Change | None]]
    ) -> None:
        """Keep the page in step until it goes, or loses the right to its chat."""
        has_written = False
        while not self.transport.is_closing():
            self.stirred.clear()
            while self.changes:
                change = self.changes.popleft()
                if change.base in (None, self.revision):
                    self.revision = change.revision
                    await _write(response, change.event | {"revision": change.revision})
                    has_written = True
                elif change.revision > self.revision:
                    self.is_behind = True
            if self.is_behind:
                whole = await read_whole()
                if whole is None:
                    await asyncio.sleep(FAREWELL_SECONDS)
                    for last_words in (c for c in list(self.changes) if c.base is None):
                        await _write(response, last_words.event)
                    await _write(response, {"gone": True})
                    return
                self.is_behind = False
                self.changes.appendleft(whole)
                continue
            if self.is_poll and has_written:
                return
            try:
                async with asyncio.timeout(HEARTBEAT_SECONDS):
                    await self.stirred.wait()
            except TimeoutError:
                await _write(response, {})
                has_written = True


class Streams:
    def __init__(self) -> None:
        self._by_chat: dict[int, set[Stream]] = defaultdict(set)
        self._by_proof: dict[tuple[int, str | None], tuple[int, Stream]] = {}
        self.by_client: Counter[str] = Counter()

    def count(self, chat_id: int) -> int:
        return sum(not each.transport.is_closing() for each in self._by_chat.get(chat_id, ()))

    def vouch_for(self, proof: tuple[int, str | None]) -> int | None:
        """Return the chat that this browser is watching. A revoked page ends within a second."""
        chat_id, stream = self._by_proof.get(proof, (None, None))
        return chat_id if stream and not stream.is_behind else None

    @contextmanager
    def opened(self, chat_id: int, client: str, stream: Stream) -> Iterator[None]:
        self._by_chat[chat_id].add(stream)
        self._by_proof[stream.proof] = (chat_id, stream)
        self.by_client[client] += 1
        try:
            yield
        finally:
            self._by_chat[chat_id].discard(stream)
            if not self._by_chat[chat_id]:
                del self._by_chat[chat_id]
            self._by_proof.pop(stream.proof, None)
            self.by_client[client] -= 1
            if not self.by_client[client]:
                del self.by_client[client]

    def publish(self, changes: dict[int, Change]) -> None:
        for chat_id, change in changes.items():
            for stream in self._by_chat.get(chat_id, ()):
                stream.changes.append(change)
                stream.is_behind |= change.revision == ERASED
                stream.stirred.set()

    def open_chats(self) -> list[int]:
        return list(self._by_chat)

    def catch_up(self, revisions: dict[int, int]) -> None:
        """Stir the pages that have gone, and those whose chat another replica has changed."""
        for chat_id, revision in revisions.items():
            for stream in self._by_chat.get(chat_id, ()):
                known = max([stream.revision, *(change.revision for change in stream.changes)])
                stream.is_behind |= revision == ERASED or revision > known
                if stream.is_behind or stream.transport.is_closing():
                    stream.stirred.set()

    def close_all(self) -> None:
        for streams in self._by_chat.values():
            for stream in streams:
                stream.transport.close()
                stream.stirred.set()


def stored_revisions(session: Session, chat_ids: list[int]) -> dict[int, int]:
    found = session.connection().execute(_REVISIONS, {"ids": chat_ids})
    return dict.fromkeys(chat_ids, ERASED) | dict(found.all())


async def _write(response: web.StreamResponse, event: Json) -> None:
    async with asyncio.timeout(WRITE_SECONDS):
        await response.write(f"data: {json.dumps(event, ensure_ascii=False)}\n\n".encode())
