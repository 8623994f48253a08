"""A person's place on one panel, and on each of its questions."""

from datetime import datetime

from sqlalchemy import JSON, CheckConstraint, ForeignKey, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from models.base import NEVER_REUSE_IDS, Base, ExpertId, Id, QuestionId, StudyId, TelegramId, one_of
from models.people import Person
from models.states import ExpertState, SeatState
from models.studies import Study


class Expert(Base):
    __tablename__ = "experts"
    __table_args__ = (
        one_of("state", *ExpertState),
        CheckConstraint("competence > 0", name="competence"),
        CheckConstraint("self_rating BETWEEN 1 AND 5", name="self_rating"),
        UniqueConstraint("study_id", "person_id", "is_trial"),
        NEVER_REUSE_IDS,
    )

    id: Mapped[Id]
    study_id: Mapped[StudyId]
    person_id: Mapped[TelegramId | None] = mapped_column(
        ForeignKey("people.id", ondelete="SET NULL"), index=True
    )
    """None for an expert from a file, and for one who asked to be forgotten."""
    name: Mapped[str]
    state: Mapped[ExpertState] = mapped_column(default=ExpertState.ACTIVE)
    has_left: Mapped[bool] = mapped_column(default=False)
    """Outlasts a removal, so that undoing one does not enrol the person again."""
    is_trial: Mapped[bool] = mapped_column(default=False)
    """A moderator trying the questions, who is never counted."""
    competence: Mapped[float] = mapped_column(default=1.0)
    self_rating: Mapped[int | None]
    group: Mapped[str] = mapped_column(default="")
    """The stakeholder group."""
    chose_group: Mapped[bool] = mapped_column(default=False)
    """Tells "none of these" from not having been asked."""
    alias: Mapped[int | None]
    scale: Mapped[int | None]
    consented_at: Mapped[datetime | None]
    upload_id: Mapped[int | None] = mapped_column(
        ForeignKey("uploads.id", ondelete="CASCADE"), index=True
    )
    """Set only while "importing", so that a half-stored import goes with its upload."""
    forgotten_after: Mapped[int | None]
    """The study's newest expert when this one's name was erased. A later one may be the same."""
    saw_result_at: Mapped[datetime | None]
    """When they were first told a final ranking, which matters if the study is reopened."""

    awaited: Mapped[bool] = mapped_column(default=False)
    """Has something left to answer in the open round. Derived by `rounds.reconcile`."""
    was_asked: Mapped[bool] = mapped_column(default=False)
    """Has ever been awaited."""
    asked_in: Mapped[int | None]
    """The last round that called them."""
    has_proposed: Mapped[bool] = mapped_column(default=False)
    """Has sent a proposal, or said that they have none."""
    goal_in_hand: Mapped[int] = mapped_column(default=0)
    """Which of the study's `proposal_goals` they are proposing for."""
    remind_at: Mapped[datetime | None] = mapped_column(index=True)
    reminders_sent: Mapped[int] = mapped_column(default=0)
    snoozes: Mapped[int] = mapped_column(default=0)
    message_id: Mapped[TelegramId | None]
    """The message that the expert last tapped in."""

    run: Mapped[list[list[int]]] = mapped_column(JSON, default=list)
    """Under a limit on time, the cells that were dealt last: a question's id and two positions."""
    dealt_at: Mapped[datetime | None]
    answers_offered: Mapped[int] = mapped_column(default=0)
    """The count of answers that the expert has offered to reach, beyond the limit."""

    study: Mapped[Study] = relationship()
    person: Mapped[Person | None] = relationship()

    @property
    def seed(self) -> int:
        """For whatever is drawn for this expert. From the id, their pairs would tell who it is."""
        return self.alias or self.id


class Seat(Base):
    """What is special about one expert on one question. Most experts need no row."""

    __tablename__ = "seats"
    __table_args__ = (
        one_of("state", *SeatState),
        CheckConstraint("competence > 0", name="competence"),
    )

    expert_id: Mapped[ExpertId] = mapped_column(primary_key=True)
    question_id: Mapped[QuestionId] = mapped_column(primary_key=True, index=True)
    assigned: Mapped[bool | None]
    """None follows the question: everyone has it unless it is restricted."""
    competence: Mapped[float | None]
    state: Mapped[SeatState] = mapped_column(default=SeatState.OPEN)
    last_worked_in: Mapped[int] = mapped_column(default=0)
    """The last round after the first in which the expert went on with their first answers."""
    second_looks: Mapped[list[int]] = mapped_column(default=list)
    dealt: Mapped[list[list[int]]] = mapped_column(JSON, default=list)
    """The items of each part that the expert got of a long list; none in one yet to be dealt."""


class NameTrace(Base):
    """A word of a forgotten name that is still in others' texts, for exports to blank out."""

    __tablename__ = "name_traces"

    study_id: Mapped[StudyId] = mapped_column(primary_key=True)
    digest: Mapped[str] = mapped_column(primary_key=True)
