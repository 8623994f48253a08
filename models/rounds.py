"""Rounds, and the results that they left."""

from datetime import datetime
from typing import Any

from sqlalchemy.orm import Mapped, mapped_column

from models.base import Base, QuestionId, StudyId


class Round(Base):
    __tablename__ = "rounds"

    study_id: Mapped[StudyId] = mapped_column(primary_key=True)
    number: Mapped[int] = mapped_column(primary_key=True)
    is_follow_up: Mapped[bool] = mapped_column(default=False)
    is_last: Mapped[bool] = mapped_column(default=False)
    """The moderator asked to finish with whatever this round gives."""
    opened_at: Mapped[datetime]
    deadline: Mapped[datetime | None]
    closed_at: Mapped[datetime | None] = mapped_column(index=True)
    sealed: Mapped[bool] = mapped_column(default=False)
    """The analysis has begun. Until then, a tap that arrived before `closed_at` still counts."""
    outcome: Mapped[str | None]

    def accepts(self, arrival: datetime) -> bool:
        end = self.closed_at or self.deadline
        return not self.sealed and (end is None or arrival < end)


class Result(Base):
    __tablename__ = "results"

    question_id: Mapped[QuestionId] = mapped_column(primary_key=True)
    round: Mapped[int] = mapped_column(primary_key=True)
    analysis: Mapped[dict[str, Any]]
    """An `engine.results.Analysis`, with the options and competences that made it."""
    fingerprint: Mapped[str]
    """A digest of the input, so that a question at rest is not analysed again."""
