"""Whether the database takes writes, and how the mail server treats the sender."""

import os
import shutil
from datetime import datetime
from enum import StrEnum, auto

from sqlalchemy import delete, inspect, select
from sqlalchemy.exc import DBAPIError
from sqlalchemy.orm import Mapped, Session, mapped_column

from models.base import Base, EnumText, Id
from models.database import Database, cause_of

PROBE_BYTES = 2**16
"""More than a tap writes, as a full disk may still have room for a page or two in the journal."""
LEAST_FREE_BYTES = 2**20


class MailTrouble(StrEnum):
    """A fault of the sender or the server, for which no guest is to blame."""

    AWAY = auto()
    ENCRYPTION = auto()
    LOGIN = auto()
    LIMIT = auto()
    REFUSAL = auto()


class MailSender(Base):
    """Its one row lets replicas keep one pace and one pause, and `check` see them."""

    __tablename__ = "mail_sender"

    id: Mapped[Id]
    next_at: Mapped[datetime | None]
    """No mail goes before then."""
    last_sent_at: Mapped[datetime | None]
    pauses: Mapped[int] = mapped_column(default=0)
    """Since the last mail that went."""
    trouble: Mapped[MailTrouble | None] = mapped_column(EnumText(MailTrouble))
    reply: Mapped[str] = mapped_column(default="")
    """The server's codes, without its words, which may quote an address."""
    told: Mapped[list[int]] = mapped_column(default=list)
    """The studies whose moderators know that mail is waiting."""


def mail_trouble(session: Session) -> MailTrouble | None:
    return session.scalar(select(MailSender.trouble))


class WriteProbe(Base):
    __tablename__ = "write_probes"

    id: Mapped[Id]
    padding: Mapped[bytes]


def why_unwritable(database: Database) -> str | None:
    """Try a write, unless that would create the database or it has no table for that yet."""
    if path := database.path and database.path.resolve():
        if shutil.disk_usage(path.parent).free < LEAST_FREE_BYTES:
            return "the disk is full"
        if not all(os.access(each, os.W_OK) for each in (path, path.parent) if each.exists()):
            return "its file or folder is read-only"
        if not path.exists():
            return None
    try:
        with database.transaction() as session:
            if inspect(session.connection()).has_table(WriteProbe.__tablename__):
                session.execute(delete(WriteProbe))
                session.add(WriteProbe(padding=os.urandom(PROBE_BYTES)))
    except DBAPIError as error:
        return cause_of(error)
    return None
