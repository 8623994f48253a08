"""What is kept for people who come by the web: their chats, and the secrets that open them."""

from datetime import datetime
from typing import Any

from sqlalchemy import JSON, BigInteger, ForeignKey, Index, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column

from models.base import NEVER_REUSE_IDS, Base, Id, LongId, PersonId, StudyId, one_of


class WebChat(Base):
    __tablename__ = "web_chats"

    person_id: Mapped[PersonId] = mapped_column(primary_key=True, autoincrement=False)
    created_at: Mapped[datetime]
    greeted: Mapped[bool] = mapped_column(default=False)
    revision: Mapped[int] = mapped_column(default=0)
    """Grows with every change. A page that has missed a step reads the whole chat again."""
    receipts: Mapped[list[dict[str, Any]]] = mapped_column(JSON, default=list)
    """The short answers to the latest taps."""


class WebMessage(Base):
    __tablename__ = "web_messages"

    person_id: Mapped[int] = mapped_column(
        BigInteger, ForeignKey("web_chats.person_id", ondelete="CASCADE"), primary_key=True
    )
    number: Mapped[int] = mapped_column(primary_key=True)
    """The chat's revision when the message first appeared."""
    content: Mapped[dict[str, Any]]
    study_id: Mapped[StudyId | None] = mapped_column(index=True)
    sent_at: Mapped[datetime] = mapped_column(index=True)
    attachment: Mapped[bytes | None]


class WebSession(Base):
    """One browser's hold on one chat. A browser may hold several."""

    __tablename__ = "web_sessions"
    __table_args__ = (UniqueConstraint("browser", "person_id"), NEVER_REUSE_IDS)

    id: Mapped[Id]
    browser: Mapped[str]
    """The digest of its cookie."""
    person_id: Mapped[PersonId] = mapped_column(index=True)
    used_at: Mapped[datetime]


class WebFile(Base):
    """A moderator's file, waiting to be read."""

    __tablename__ = "web_files"

    key: Mapped[str] = mapped_column(primary_key=True)
    person_id: Mapped[PersonId] = mapped_column(index=True)
    received_at: Mapped[datetime]
    content: Mapped[bytes]


class PersonalLink(Base):
    __tablename__ = "personal_links"
    __table_args__ = (one_of("purpose", "chat", "confirm", "stop"),)

    digest: Mapped[str] = mapped_column(primary_key=True)
    person_id: Mapped[PersonId] = mapped_column(index=True)
    purpose: Mapped[str]
    expires_at: Mapped[datetime] = mapped_column(index=True)


class Use(Base):
    """One use of an allowance; see `rounds.people.allowances`."""

    __tablename__ = "uses"
    __table_args__ = (Index(None, "digest", "expires_at"),)

    id: Mapped[LongId]
    digest: Mapped[str]
    expires_at: Mapped[datetime]


class AddressList(Base):
    """Those whom a moderator is about to invite by mail."""

    __tablename__ = "address_lists"
    __table_args__ = NEVER_REUSE_IDS

    id: Mapped[Id]
    study_id: Mapped[StudyId]
    names: Mapped[dict[str, str]]
    """By address; empty where none was given."""
    received_at: Mapped[datetime]
