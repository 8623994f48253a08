"""The web's part of the outbox. One transaction moves a message into its chat, exactly once."""

import asyncio
import logging
import struct
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from datetime import datetime
from typing import Any

from markupsafe import escape
from sqlalchemy import Insert, bindparam, case, delete, func, select, update
from sqlalchemy import Row as Result
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.orm import Session

from channels.waiting import IDLE, Clock, keep_working
from channels.web import views
from channels.web.markup import Json
from channels.web.streams import ERASED, Streams
from channels.web.views import Change
from handlers import mailing, prompts
from handlers.installation import Installation
from handlers.messenger import Messenger, marked
from models import OutboxMessage, marks
from models.appending import Row
from models.base import IDS
from models.database import UNAVAILABLE, Database
from models.guests import WebChat, WebMessage
from models.people import WEB_CHATS
from models.states import MailState

log = logging.getLogger(__name__)

CHATS_AT_ONCE = 64
NOTICES_AT_ONCE = 4  # drawing them must not queue up ahead of taps
BETWEEN_NOTICES = 0.02  # seconds
RECEIPTS_KEPT = 5
TRIM_EVERY = 50  # revisions

Queued = Result[*tuple[Any, ...]]

_for_web = OutboxMessage.for_chats(WEB_CHATS)
_awaited = func.max(case((OutboxMessage.purpose == "reply", 1), else_=0))
_WAITING = (
    select(OutboxMessage.chat_id, _awaited)
    .where(_for_web)
    .group_by(OutboxMessage.chat_id)
    .order_by(_awaited.desc(), func.min(OutboxMessage.id))
    .limit(CHATS_AT_ONCE)
)
_LOCK = (
    views.HEADING.where(WebChat.person_id.in_(IDS))
    .order_by(WebChat.person_id)
    .with_for_update(key_share=True, of=WebChat)
)
_TAKE = (
    delete(OutboxMessage)
    .where(OutboxMessage.chat_id.in_(IDS), OutboxMessage.kind != "mail")
    .returning(*OutboxMessage.__table__.columns)
)
_ADVANCE = update(WebChat).where(WebChat.person_id == bindparam("chat"))


def _upsert(insert: sqlite.Insert | postgresql.Insert) -> Insert:
    changes = {
        name: insert.excluded[name] for name in ("content", "study_id", "sent_at", "attachment")
    }
    return insert.on_conflict_do_update(index_elements=["person_id", "number"], set_=changes)


_STORE = {
    "sqlite": _upsert(sqlite.insert(WebMessage)),
    "postgresql": _upsert(postgresql.insert(WebMessage)),
}


class WebCourier:
    def __init__(
        self, database: Database, streams: Streams, installation: Installation, clock: Clock
    ) -> None:
        self._database, self._streams = database, streams
        self._installation, self._clock = installation, clock
        self.wake = asyncio.Event()
        self.on_mail: Callable[[], None] = lambda: None

    async def run(self) -> None:
        await keep_working(self._deliver, self.wake)

    async def finish(self, patience: float) -> None:
        """Nothing is ever on its way."""

    async def _deliver(self) -> float:
        changes, rest, has_news = await self._database.run(self._move)
        self._streams.publish(changes)
        if has_news:
            self.on_mail()
        return rest

    def _move(self, session: Session) -> tuple[dict[int, Change], float, bool]:
        connection = session.connection()
        waiting = connection.execute(_WAITING).all()
        notified = [chat_id for chat_id, awaited in waiting if not awaited]
        ids = [chat_id for chat_id, awaited in waiting if awaited] + notified[:NOTICES_AT_ONCE]
        if not ids:
            return {}, IDLE, False
        chats = {chat.person_id: chat for chat in connection.execute(_LOCK, {"ids": ids})}
        taken = sorted(connection.execute(_TAKE, {"ids": ids}), key=lambda row: row.id)
        by_chat = defaultdict(list)
        for row in taken:
            by_chat[row.chat_id].append(row)

        batch = _Batch(Messenger(session, self._clock(), self._installation))
        changes = {key: batch.add(chats.get(key), rows) for key, rows in by_chat.items()}
        batch.store(_STORE[self._database.engine.name])
        has_more = len(ids) < len(waiting) or len(ids) == CHATS_AT_ONCE
        return changes, BETWEEN_NOTICES if has_more else IDLE, batch.has_mail


class _Batch:
    """The changes to several chats, gathered for one statement a table."""

    def __init__(self, messenger: Messenger) -> None:
        self._messenger = messenger
        self._messages: list[Row] = []
        self._chats: list[Row] = []
        self.has_mail = False

    def add(self, chat: Queued | None, rows: Sequence[Queued]) -> Change:
        """A chat that is gone stores nothing, but its open pages hear the farewell."""
        messenger = self._messenger
        session, installation, now = messenger.session, messenger.installation, messenger.now
        revision = chat.revision if chat else 0
        receipts = [row.content for row in rows if row.kind == "receipt"]
        written: dict[int, Row] = {}
        for row in rows:
            for content in _contents(session, row, now):
                revision += 1
                number = min(content.pop("message_id", revision), revision) if chat else -revision
                written[number] = {
                    "person_id": row.chat_id,
                    "number": number,
                    "content": content,
                    "study_id": row.study_id,
                    "sent_at": now,
                    "attachment": row.attachment,
                }
        messages = [views.message(n, m["content"], now) for n, m in written.items()]
        event = {"messages": messages, "receipts": receipts}
        if chat is None:
            return Change(None, ERASED, event)

        revision += 1
        self._messages += written.values()
        kept = [*chat.receipts, *receipts][-RECEIPTS_KEPT:]
        self._chats.append({"chat": chat.person_id, "revision": revision, "receipts": kept})
        if revision // TRIM_EVERY > chat.revision // TRIM_EVERY:
            _trim(session, chat.person_id)
        if chat.mail == MailState.ON and installation.sends_mail:
            for row in rows:
                if row.purpose != "reply":
                    mailing.follow_notice(self._messenger, row.chat_id, row.study_id, row.content)
                    self.has_mail = True
        return Change(chat.revision, revision, views.heading(chat, installation) | event)

    def store(self, upsert: Insert) -> None:
        connection = self._messenger.session.connection()
        if self._messages:
            connection.execute(upsert, self._messages)
        if self._chats:
            connection.execute(_ADVANCE, self._chats)


def _contents(session: Session, row: Queued, now: datetime) -> Iterator[Json]:
    try:
        if row.kind == "prompt":
            for content in prompts.draw(session, row.content, now):
                yield marked(session, content, row.study_id)
        elif row.attachment is not None:
            caption = str(escape(row.content["caption"]))
            yield {"text": caption, row.kind: _describe_file(row), marks.FIELD: []}
        elif row.kind in ("text", "edit"):
            yield row.content
    except UNAVAILABLE:
        raise
    except Exception:  # or it would come again for ever, and hold up every chat
        log.exception("Message %d cannot be shown, and was dropped", row.id)


def _describe_file(row: Queued) -> Json:
    name = row.content["name"]
    if row.kind == "photo":
        width, height = struct.unpack(">II", row.attachment[16:24])  # a PNG's header
        return {"width": width, "height": height}
    return {"name": name, "size": len(row.attachment), "page": name.endswith(".html")}


def _trim(session: Session, chat_id: int) -> None:
    numbers = select(WebMessage.number).filter_by(person_id=chat_id)
    oldest_shown = numbers.order_by(WebMessage.number.desc()).offset(views.MOST_SHOWN).limit(1)
    old = delete(WebMessage).where(WebMessage.number < oldest_shown.scalar_subquery())
    session.connection().execute(old.filter_by(person_id=chat_id))
