"""Work that must outlive the process: updates in, messages out, and slow jobs.

Never join a queue to itself. PostgreSQL plans by how full it was when last analysed, which is
mostly empty, and then reads all of a burst once for each of its rows.
"""

from datetime import datetime
from typing import Any

from sqlalchemy import ColumnElement, Index, Update, select, update
from sqlalchemy.orm import Mapped, mapped_column

from models.base import IDS, NEVER_REUSE_IDS, Base, LongId, PersonId, StudyId, TelegramId, one_of
from models.states import UpdateState


class Queued(Base):
    __abstract__ = True

    id: Mapped[LongId]
    due_at: Mapped[datetime]
    attempts: Mapped[int] = mapped_column(default=0)

    @classmethod
    def update_unlocked(cls, condition: ColumnElement[bool]) -> Update:
        """Update the rows among `ids` that meet the condition and that no other replica holds."""
        named = cls.id.in_(IDS)
        locked = select(cls.id).where(named, condition).with_for_update(skip_locked=True)
        # PostgreSQL would turn a bare IN into a join.
        return update(cls).where(named, cls.id.in_(locked).is_(True))


class InboxUpdate(Queued):
    __tablename__ = "inbox"
    __table_args__ = (
        one_of("state", *UpdateState),
        Index(None, "state", "sender_id", "id"),
        NEVER_REUSE_IDS,
    )

    fingerprint: Mapped[str] = mapped_column(unique=True)
    state: Mapped[UpdateState] = mapped_column(default=UpdateState.WAITING)
    sender_id: Mapped[TelegramId | None]
    content: Mapped[dict[str, Any] | None]
    """Erased with the sender once the update is done; the fingerprint catches a repeat."""
    received_at: Mapped[datetime] = mapped_column(index=True)


class OutboxMessage(Queued):
    __tablename__ = "outbox"
    __table_args__ = (
        one_of("purpose", "reply", "notice", "reminder"),
        one_of("kind", "text", "edit", "photo", "document", "menu", "prompt", "receipt", "mail"),
        Index(None, "chat_id", "id"),
        NEVER_REUSE_IDS,
    )

    chat_id: Mapped[TelegramId]
    study_id: Mapped[StudyId | None]
    purpose: Mapped[str]
    kind: Mapped[str]
    content: Mapped[dict[str, Any]]
    attachment: Mapped[bytes | None]
    leased: Mapped[bool] = mapped_column(default=False)
    """Somebody is sending it, and has until `due_at` to do so."""

    @classmethod
    def for_chats(cls, chats: range) -> ColumnElement[bool]:
        return cls.chat_id.between(chats[0], chats[-1]) & (cls.kind != "mail")


class Job(Queued):
    """Something too slow for a handler, which a worker process does."""

    __tablename__ = "chores"
    __table_args__ = NEVER_REUSE_IDS

    kind: Mapped[str]
    study_id: Mapped[StudyId | None]
    person_id: Mapped[PersonId | None]
    arguments: Mapped[dict[str, Any]]
    created_at: Mapped[datetime]
    claims: Mapped[int] = mapped_column(default=0)
    """How often it was handed out. Only the latest taker may finish it."""
