"""What the dashboard keeps: who is signed in, the forms that they sent, and open rooms."""

from datetime import datetime

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from models.base import Base, PersonId, StudyId


class DashboardLink(Base):
    """Signs one browser in, once."""

    __tablename__ = "dashboard_links"

    digest: Mapped[str] = mapped_column(primary_key=True)
    person_id: Mapped[PersonId] = mapped_column(index=True)
    study_id: Mapped[int | None] = mapped_column(ForeignKey("studies.id", ondelete="SET NULL"))
    """The study to show first."""
    expires_at: Mapped[datetime]


class DashboardSession(Base):
    __tablename__ = "dashboard_sessions"

    digest: Mapped[str] = mapped_column(primary_key=True)
    """Of the browser's cookie."""
    person_id: Mapped[PersonId] = mapped_column(index=True)
    expires_at: Mapped[datetime]


class SentForm(Base):
    """A form that has had its effect, so that sending it again has none."""

    __tablename__ = "sent_forms"

    digest: Mapped[str] = mapped_column(primary_key=True)
    person_id: Mapped[PersonId] = mapped_column(index=True)
    location: Mapped[str]
    """The page that it led to."""
    notice: Mapped[str]
    """What that page says of it. It names no person and no item."""
    expires_at: Mapped[datetime] = mapped_column(index=True)


class Room(Base):
    """A study that is being held in front of a shared screen. The row goes when the room closes."""

    __tablename__ = "rooms"

    study_id: Mapped[StudyId] = mapped_column(primary_key=True, autoincrement=False)
    code: Mapped[str] = mapped_column(unique=True)
    """What people type to join."""
    screen_key: Mapped[str] = mapped_column(unique=True)
    """The secret in the screen's address."""
    revealed: Mapped[int | None]
    """The number of the last tally that the moderator has put on the screen."""
