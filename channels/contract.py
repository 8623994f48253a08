"""What passes between a channel and the service."""

import asyncio
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta
from typing import Any, Literal, NamedTuple, Protocol

from aiohttp import web

from handlers.incoming import Incoming


class ChannelDown(Exception):
    """The other side cannot be reached just now; the same call may succeed later."""


class Arrival(NamedTuple):
    fingerprint: str
    """Tells a repeated update from a new one."""
    incoming: Incoming | None
    """None for an update that cannot be read, which is set aside at once."""


class Receiver(Protocol):
    async def store(self, arrivals: Sequence[Arrival]) -> None:
        """Return only once the updates are safe."""

    async def end_of_turn(self) -> None:
        """Wait until the updates that are being handled are done."""


class Channel(Protocol):
    """A way for people to write to the bot."""

    chats: range
    """The ids of its people."""

    def add_routes(self, app: web.Application, receiver: Receiver) -> None:
        """Take a place on the shared listener, if updates come that way."""

    async def receive(self, receiver: Receiver) -> None:
        """Run until cancelled."""

    async def download(self, file_id: str) -> bytes: ...


class Courier(Protocol):
    """Empties one channel's part of the outbox, so that no channel waits for another."""

    wake: asyncio.Event

    async def run(self) -> None: ...

    async def finish(self, patience: float) -> None:
        """Store the fate of what is on its way, after `run` was cancelled."""


@dataclass(frozen=True)
class Letter:
    id: int
    chat_id: int
    kind: str
    content: dict[str, Any]
    attachment: bytes | None
    attempts: int


@dataclass(frozen=True)
class Fate:
    kind: Literal[
        "done", "retry", "too_slow", "flood", "send_anew", "unreachable", "moved", "refused"
    ]
    wait: timedelta = timedelta()
    new_chat_id: int = 0


def storable(text: str) -> str:
    # PostgreSQL takes no NUL, and UTF-8 no lone surrogate.
    return text.replace("\0", "").encode(errors="replace").decode()
