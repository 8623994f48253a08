"""Telegram's part of the outbox: each message is sent at least once, in order within its chat."""

import asyncio
import logging
from dataclasses import replace
from datetime import datetime, timedelta

from markupsafe import escape
from sqlalchemy import bindparam, case, delete, func, select, update
from sqlalchemy.orm import Session

from channels.contract import Fate, Letter
from channels.telegram.channel import TelegramChannel
from channels.waiting import IDLE, Clock, keep_working
from handlers import groups, prompts
from handlers.installation import Installation
from handlers.messenger import Messenger, contents_of
from handlers.screens.parts import notice
from locales import DEFAULT_LANGUAGE, _, speaking
from models import OutboxMessage, Person
from models.base import IDS
from models.database import UNAVAILABLE, Database
from rounds.people import personal_links, reachability

log = logging.getLogger(__name__)

MAX_IN_FLIGHT = 40
NOTICES_AT_ONCE = 4  # drawing them must not queue up ahead of taps
LOOK_AHEAD = 128
SOON = 0.04  # seconds until the pacer may have room again, or a message may have landed
TEXT_LEASE, FILE_LEASE = timedelta(seconds=15), timedelta(seconds=120)
LEASE_MARGIN = timedelta(seconds=3)
LONGEST_BACK_OFF = 15
FLOOD_BACKLOG = 100
MOST_SLOW_UPLOADS = 3

_is_reply = case((OutboxMessage.purpose == "reply", 1), else_=0)
_queued = (
    select(
        OutboxMessage.id,
        OutboxMessage.chat_id,
        OutboxMessage.kind,
        OutboxMessage.due_at,
        func.min(OutboxMessage.id).over(partition_by=OutboxMessage.chat_id).label("head"),
        func.count().over(partition_by=OutboxMessage.chat_id).label("backlog"),
        func.max(_is_reply).over(partition_by=OutboxMessage.chat_id).label("awaited"),
    )
    .where(OutboxMessage.for_chats(TelegramChannel.chats))
    .subquery()
)
# A chat in which somebody waits for a reply goes first, with whatever is queued before the reply.
_HEADS = (
    select(_queued.c.id, _queued.c.chat_id, _queued.c.kind, _queued.c.backlog, _queued.c.awaited)
    .where(_queued.c.id == _queued.c.head, _queued.c.due_at <= bindparam("now"))
    .order_by(_queued.c.awaited.desc(), _queued.c.id)
    .limit(LOOK_AHEAD)
)
_LEASE = (
    OutboxMessage.update_unlocked(OutboxMessage.due_at <= bindparam("now"))
    .values(leased=True, due_at=bindparam("until"))
    .returning(*(getattr(OutboxMessage, name) for name in Letter.__annotations__))
)
_REMOVE = delete(OutboxMessage).where(OutboxMessage.id.in_(IDS))


def release_leases(session: Session, now: datetime) -> None:
    """Take back what a dead process was sending. Only for one who holds the database alone."""
    session.execute(update(OutboxMessage).filter_by(leased=True).values(leased=False, due_at=now))


class Outbox:
    def __init__(
        self, database: Database, channel: TelegramChannel, installation: Installation, clock: Clock
    ) -> None:
        self._installation = installation
        self._database, self._channel, self._clock = database, channel, clock
        self._pacer = channel.pacer
        self.wake = asyncio.Event()
        self._in_flight: dict[int, asyncio.Task[tuple[Letter, Fate]]] = {}
        """By chat. A task stays here until its fate is stored."""

    async def run(self) -> None:
        await keep_working(self._dispatch, self.wake)

    async def finish(self, patience: float) -> None:
        """Store the fate of what is on its way, so that a restart does not send it again."""
        if self._in_flight:
            await asyncio.wait(self._in_flight.values(), timeout=patience)
            landed = self._landed()
            for task in self._in_flight.values():
                task.cancel()
            await self._database.run(self._settle, landed)

    async def _dispatch(self) -> float:
        landed = self._landed()
        busy = self._in_flight.keys() - {letter.chat_id for letter, _fate in landed}
        letters, held_back = await self._database.run(self._exchange, landed, busy)
        for letter, _fate in landed:
            del self._in_flight[letter.chat_id]
        for letter in letters:
            task = self._in_flight[letter.chat_id] = asyncio.create_task(self._deliver(letter))
            task.add_done_callback(self._wake_if_alone)
        return SOON if held_back or self._in_flight else IDLE

    def _wake_if_alone(self, _task: object) -> None:
        # In a crowd, its fate is stored along with the next lease, which is `SOON` at the latest.
        if len(self._in_flight) == 1:
            self.wake.set()

    def _landed(self) -> list[tuple[Letter, Fate]]:
        return [task.result() for task in self._in_flight.values() if task.done()]

    async def _deliver(self, letter: Letter) -> tuple[Letter, Fate]:
        try:
            async with asyncio.timeout((_lease(letter.kind) - LEASE_MARGIN).total_seconds()):
                return letter, await self._send(letter)
        except (TimeoutError, *UNAVAILABLE):
            return letter, Fate("retry")
        except Exception:
            log.exception("Message %d cannot be sent, and was dropped", letter.id)
            return letter, Fate("done")

    async def _send(self, letter: Letter) -> Fate:
        if "link_for" in letter.content:
            letter = await self._database.run(self._with_link, letter)
        if letter.kind != "prompt":
            return await self._channel.send(letter)
        for content in await self._database.run(prompts.draw, letter.content, self._clock()):
            fate = await self._channel.send(replace(letter, kind="text", content=content))
            if fate.kind != "done":
                return fate
        return Fate("done")

    def _with_link(self, session: Session, letter: Letter) -> Letter:
        token = personal_links.issue(session, letter.content["link_for"], "chat", self._clock())
        link = escape(self._installation.page_link("chat", token) if token else "")
        return replace(
            letter, content=letter.content | {"text": f"{letter.content['text']}\n{link}"}
        )

    def _exchange(
        self, session: Session, landed: list[tuple[Letter, Fate]], busy: set[int]
    ) -> tuple[list[Letter], bool]:
        """Store what became of sent messages and lease the next; say if any had to wait."""
        self._settle(session, landed)
        connection, now = session.connection(), self._clock()
        heads = [h for h in connection.execute(_HEADS, {"now": now}) if h.chat_id not in busy]
        chosen: dict[timedelta, list[int]] = {}
        in_flight, notices = len(busy), NOTICES_AT_ONCE
        for head in heads:
            if head.backlog > FLOOD_BACKLOG:
                _thin_out(session, head.chat_id)
            if (
                in_flight < MAX_IN_FLIGHT
                and (head.awaited or notices)
                and (
                    head.kind == "menu"
                    or self._pacer.admits(
                        head.chat_id,
                        now.timestamp(),
                        is_edit=head.kind == "edit",
                        is_reply=head.awaited,
                        in_flight=in_flight,
                    )
                )
            ):
                chosen.setdefault(_lease(head.kind), []).append(head.id)
                in_flight, notices = in_flight + 1, notices - (not head.awaited)
        letters = [
            Letter(*row)
            for lease, ids in chosen.items()
            for row in connection.execute(_LEASE, {"ids": ids, "now": now, "until": now + lease})
        ]
        return letters, len(letters) < len(heads)

    def _settle(self, session: Session, landed: list[tuple[Letter, Fate]]) -> None:
        now = self._clock()
        if done := [letter.id for letter, fate in landed if fate.kind in ("done", "refused")]:
            session.connection().execute(_REMOVE, {"ids": done})
        for letter, fate in landed:
            if letter.kind != "menu":
                self._pacer.landed(letter.chat_id, now.timestamp(), is_edit=letter.kind == "edit")
            if fate.kind == "refused":
                messenger = Messenger(session, now, self._installation)
                groups.refused(messenger, letter.chat_id, letter.content.get("topic"))
            if fate.kind in ("done", "refused"):
                continue
            changes: dict[str, object] = {"leased": False, "due_at": now + fate.wait}
            if fate.kind == "retry":
                back_off = min(0.5 * 2 ** min(letter.attempts, 10), LONGEST_BACK_OFF)
                changes |= {"attempts": letter.attempts + 1, "due_at": now + timedelta(0, back_off)}
            elif fate.kind == "too_slow":
                changes |= _after_slow_upload(session, letter)
            elif fate.kind == "flood":
                if letter.kind != "menu":  # menus have a limit of their own
                    self._pacer.hold_notices((now + fate.wait).timestamp())
            elif fate.kind == "send_anew":
                changes["kind"] = "text"
            elif fate.kind == "moved":
                reachability.move_group(session, letter.chat_id, fate.new_chat_id)
            else:
                reachability.lose_chat(session, letter.chat_id, now)
            session.execute(update(OutboxMessage).filter_by(id=letter.id).values(changes))


def _lease(kind: str) -> timedelta:
    return FILE_LEASE if kind in ("photo", "document") else TEXT_LEASE


def _after_slow_upload(session: Session, letter: Letter) -> dict[str, object]:
    """The rest of the chat waits behind a file, so in the end a word takes the file's place."""
    count = letter.content.get("slow_uploads", 0) + 1
    if count < MOST_SLOW_UPLOADS:
        return {"content": letter.content | {"slow_uploads": count}}
    person = session.get(Person, letter.chat_id)
    with speaking(person.language if person else DEFAULT_LANGUAGE):
        text = _(
            "I could not send {name}, as my connection to Telegram is too slow for it. Nothing "
            "is lost, and you can ask for it again.",
            name=letter.content["name"],
        )
    return {"kind": "text", "attachment": None, "content": contents_of(notice(text))[0]}


def _thin_out(session: Session, chat_id: int) -> None:
    """Of the replies to a flood, keep the latest. Notices all stay."""
    replies = select(OutboxMessage.id).filter_by(chat_id=chat_id, purpose="reply", leased=False)
    stale = replies.order_by(OutboxMessage.id.desc()).offset(FLOOD_BACKLOG // 10)
    ids = session.scalars(stale.limit(1000)).all()  # SQLite limits a statement's values
    session.connection().execute(_REMOVE, {"ids": ids})
