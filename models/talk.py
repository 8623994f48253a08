"""What moderators and experts say to each other, apart from answers."""

from datetime import datetime

from sqlalchemy.orm import Mapped, mapped_column

from models.base import NEVER_REUSE_IDS, Base, ExpertId, Id, PersonId, StudyId


class HeldText(Base):
    """Something typed, kept until a button says what it is for."""

    __tablename__ = "held_texts"
    __table_args__ = NEVER_REUSE_IDS

    id: Mapped[Id]
    person_id: Mapped[PersonId] = mapped_column(index=True)
    study_id: Mapped[StudyId | None]
    """The study that it was typed for, and goes with; None while that is open."""
    text: Mapped[str]
    title: Mapped[str] = mapped_column(default="")
    """Of a list, if it was given apart."""
    title_expected: Mapped[bool] = mapped_column(default=False)
    typed_at: Mapped[datetime]


class Message(Base):
    """From an expert to the moderators. It goes when its writer is forgotten."""

    __tablename__ = "messages"
    __table_args__ = NEVER_REUSE_IDS

    id: Mapped[Id]
    expert_id: Mapped[ExpertId] = mapped_column(index=True)
    person_id: Mapped[PersonId] = mapped_column(index=True)
    text: Mapped[str]
    sent_at: Mapped[datetime]


class Consent(Base):
    __tablename__ = "consents"
    __table_args__ = NEVER_REUSE_IDS

    id: Mapped[Id]
    expert_id: Mapped[ExpertId] = mapped_column(index=True)
    briefing: Mapped[str]
    """As the expert read it."""
    given_at: Mapped[datetime]
