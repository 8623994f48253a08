"""Rounds, the tallies of their answers, and the results that those left."""

from datetime import datetime
from typing import Any

from sqlalchemy.orm import Mapped, mapped_column

from models.base import Base, QuestionId, StudyId, one_of


class Round(Base):
    __tablename__ = "rounds"

    study_id: Mapped[StudyId] = mapped_column(primary_key=True)
    number: Mapped[int] = mapped_column(primary_key=True)
    is_follow_up: Mapped[bool] = mapped_column(default=False)
    """It calls only those who owe something, and closes by itself once nobody does."""
    opened_at: Mapped[datetime]
    deadline: Mapped[datetime | None]
    closed_at: Mapped[datetime | None] = mapped_column(index=True)
    sealed: Mapped[bool] = mapped_column(default=False)
    """The analysis has begun. Until then, a tap that arrived before `closed_at` still counts."""
    resting: Mapped[list[int]] = mapped_column(default=list)
    """The agreed questions that a follow-up leaves alone. Derived by `rounds.reconcile`."""
    review_at: Mapped[datetime | None]
    """When the sweep is to reconcile the round."""
    review_from: Mapped[int | None]
    """The id of the first expert whom the sweep has yet to look at, on a large panel."""

    def accepts(self, arrival: datetime) -> bool:
        end = self.closed_at or self.deadline
        return not self.sealed and (end is None or arrival < end)


class Tally(Base):
    """One working out of the result. A round has one when it closes, and one for each recount."""

    __tablename__ = "tallies"
    __table_args__ = (one_of("wish", "none", "count", "recount", "go_on", "finish"),)

    study_id: Mapped[StudyId] = mapped_column(primary_key=True)
    number: Mapped[int] = mapped_column(primary_key=True)
    round: Mapped[int]
    wish: Mapped[str]
    """What a moderator asked for; see `rounds.counts.course`."""
    ordered_at: Mapped[datetime]
    outcome: Mapped[str | None]
    """None while it is being worked out."""
    basis: Mapped[dict[str, Any] | None]
    """A `rounds.counts.basis.Basis`. This and the rest are None unless there are results."""
    turnout: Mapped[dict[str, Any] | None]
    """An `engine.record.Turnout`."""
    overall: Mapped[dict[str, Any] | None]
    """How sure the overall ranking of a hierarchy is."""


class Result(Base):
    __tablename__ = "results"

    question_id: Mapped[QuestionId] = mapped_column(primary_key=True)
    tally: Mapped[int] = mapped_column(primary_key=True)
    round: Mapped[int]
    agreed: Mapped[bool]
    analysis: Mapped[dict[str, Any]]
    """An `engine.results.Analysis`, with the options and competences that made it."""
    fingerprint: Mapped[str]
    """A digest of the input, so that a question at rest is not analysed again."""
    first_view: Mapped[dict[str, Any] | None]
    """The analysis of the answers given before any group figure; None where those are all."""
    first_fingerprint: Mapped[str]
    outlook: Mapped[dict[str, Any] | None]
    """An `engine.feedback.outlook.Outlook`."""
