"""The log of what was done to a study; see `rounds.record`."""

from datetime import datetime
from typing import Any

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column, relationship

from models.base import Base, LongId, StudyId, TelegramId
from models.people import Person


class RecordEntry(Base):
    """It holds no name, so whoever is forgotten leaves it without its being rewritten."""

    __tablename__ = "record"

    id: Mapped[LongId]
    study_id: Mapped[StudyId] = mapped_column(index=True)
    made_at: Mapped[datetime]
    round: Mapped[int]
    after_tally: Mapped[int]
    """The number of the latest tally that had results; 0 before the first."""
    by_moderator: Mapped[bool]
    person_id: Mapped[TelegramId | None] = mapped_column(
        ForeignKey("people.id", ondelete="SET NULL"), index=True
    )
    kind: Mapped[str]
    """This and the rest are an `engine.record.Change`."""
    expert_id: Mapped[int | None] = mapped_column(
        ForeignKey("experts.id", ondelete="SET NULL"), index=True
    )
    subject: Mapped[str]
    values: Mapped[dict[str, Any]]

    person: Mapped[Person | None] = relationship()
