"""A study, its questions and those who run it."""

from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from sqlalchemy import JSON, CheckConstraint, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from models.base import NEVER_REUSE_IDS, Base, Id, PersonId, StudyId, TelegramId, one_of
from models.people import Person
from models.states import ASKED_KINDS, ENDED, ProposalStage, QuestionKind, StudyState


class Study(Base):
    __tablename__ = "studies"
    __table_args__ = (
        one_of("state", *StudyState),
        one_of("method", "balanced", "paper"),
        one_of("mean", "geometric", "arithmetic"),
        NEVER_REUSE_IDS,
    )

    id: Mapped[Id]
    title: Mapped[str]
    descriptions: Mapped[dict[str, str]] = mapped_column(default=dict)
    """By item name. An alternative is an item of several questions and has one description."""
    state: Mapped[StudyState] = mapped_column(default=StudyState.DRAFT, index=True)
    """Derived by `rounds.reconcile`."""
    round_number: Mapped[int] = mapped_column(default=0)
    created_at: Mapped[datetime]
    ended_at: Mapped[datetime | None]
    opens_at: Mapped[datetime | None] = mapped_column(index=True)
    planned_deadline: Mapped[datetime | None]
    nudged_at: Mapped[datetime | None]
    group_chat_id: Mapped[TelegramId | None] = mapped_column(index=True)
    group_topic_id: Mapped[TelegramId | None]
    group_language: Mapped[str | None]

    method: Mapped[str] = mapped_column(default="balanced")
    mean: Mapped[str] = mapped_column(default="geometric")
    threshold: Mapped[float] = mapped_column(default=0.7)
    precision: Mapped[float] = mapped_column(default=0.01)
    max_inconsistency: Mapped[float | None]
    equal_say: Mapped[bool] = mapped_column(default=False)
    stakeholder_groups: Mapped[list[str]] = mapped_column(default=list)
    asks_group: Mapped[bool] = mapped_column(default=True)
    """Whether experts choose among them on joining."""
    round_limit: Mapped[int] = mapped_column(default=6)
    follow_up_hours: Mapped[int] = mapped_column(default=72)
    wording: Mapped[str] = mapped_column(default="important")
    """The name of a stock wording, or the moderator's own question."""
    quorum: Mapped[float] = mapped_column(default=2 / 3)
    """The share of those asked who must finish."""
    previews_requests: Mapped[bool] = mapped_column(default=False)
    self_rated: Mapped[bool] = mapped_column(default=False)
    needs_approval: Mapped[bool] = mapped_column(default=False)
    briefing: Mapped[str] = mapped_column(default="")
    needs_consent: Mapped[bool] = mapped_column(default=False)
    hides_names: Mapped[bool] = mapped_column(default=False)
    starting_scale: Mapped[int | None]
    time_zone: Mapped[str]
    reminder_hours: Mapped[int] = mapped_column(default=24)
    reminder_limit: Mapped[int] = mapped_column(default=3)
    quiet_hours: Mapped[str] = mapped_column(default="21-8")
    """From which hour to which, in the study's zone; empty for none."""
    pairs_each: Mapped[int] = mapped_column(default=30)
    """What one expert gets of a long list."""
    minutes: Mapped[int | None]
    """The most time that each expert is asked for in a round."""
    plan: Mapped[dict[str, Any]] = mapped_column(default=dict)
    """An `engine.plan.Plan`; see `rounds.design.stored_plan`."""
    proposal_stage: Mapped[ProposalStage | None]
    """Until the proposals have become items. They are made in round 0."""
    proposal_goals: Mapped[list[str]] = mapped_column(default=list)
    """The items whose parts are to be proposed; empty for the study as a whole."""

    all_questions: Mapped[list["Question"]] = relationship(
        order_by="Question.position", cascade="all, delete-orphan", passive_deletes=True
    )
    moderators: Mapped[list["Moderator"]] = relationship(
        order_by="Moderator.id", cascade="all, delete-orphan", passive_deletes=True
    )

    @property
    def lists(self) -> list["Question"]:
        """All in use, whether they are judged or measured."""
        return [question for question in self.all_questions if not question.retired]

    @property
    def questions(self) -> list["Question"]:
        """The lists that experts are asked about."""
        return [question for question in self.lists if question.kind in ASKED_KINDS]

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)

    @property
    def ended(self) -> bool:
        return self.state in ENDED


class Question(Base):
    """Items to compare. A question titled as another question's item refines that item."""

    __tablename__ = "questions"
    __table_args__ = NEVER_REUSE_IDS

    id: Mapped[Id]
    study_id: Mapped[StudyId] = mapped_column(index=True)
    position: Mapped[int]
    title: Mapped[str]
    kind: Mapped[QuestionKind] = mapped_column(default=QuestionKind.COMPARED)
    scale: Mapped[dict[str, Any] | None]
    """The `engine.ratings.scale.RatingScale` on which it is rated, or last was."""
    items: Mapped[list[str]]
    """Answers refer to these by position, so once an answer exists they are only added to."""
    dropped: Mapped[list[int]] = mapped_column(default=list)
    """The positions that nobody is asked about: taken off the list, or with a fixed weight."""
    shares: Mapped[dict[str, float]] = mapped_column(JSON, default=dict)
    """The fixed weights, by position."""
    added: Mapped[dict[str, int]] = mapped_column(default=dict)
    """By the position of each item that came in mid-study, the id of the last answer before it."""
    retired: Mapped[bool] = mapped_column(default=False)
    """Its criterion was dropped. It stays for the sake of earlier results."""
    restricted: Mapped[bool] = mapped_column(default=False)
    """Only the experts who were given this question see it."""

    @property
    def is_rated(self) -> bool:
        return self.kind == QuestionKind.RATED

    @property
    def positions(self) -> list[int]:
        dropped = self.dropped  # reading a column is slow, and this is on the path of a tap
        return [position for position in range(len(self.items)) if position not in dropped]

    @property
    def present_items(self) -> list[str]:
        return [self.items[position] for position in self.positions]

    @property
    def listed_positions(self) -> list[int]:
        """Of the whole list: the items that are judged, and those with a fixed weight."""
        return sorted([*self.positions, *map(int, self.shares)])

    @property
    def listed_items(self) -> list[str]:
        return [self.items[position] for position in self.listed_positions]


class Moderator(Base):
    __tablename__ = "moderators"
    __table_args__ = (UniqueConstraint("study_id", "person_id"), NEVER_REUSE_IDS)

    id: Mapped[Id]
    study_id: Mapped[StudyId]
    person_id: Mapped[PersonId] = mapped_column(index=True)
    is_owner: Mapped[bool] = mapped_column(default=False)

    person: Mapped[Person] = relationship()


class Invitation(Base):
    """The secret of a link. Only an expert's invitation can be used more than once."""

    __tablename__ = "invitations"
    __table_args__ = (
        one_of("role", "expert", "moderator", "operator"),
        CheckConstraint("(role = 'operator') = (study_id IS NULL)", name="study"),
        UniqueConstraint("study_id", "role"),
    )

    token: Mapped[str] = mapped_column(primary_key=True)
    role: Mapped[str]
    study_id: Mapped[StudyId | None]
