"""What experts say about a pair of items. `a` and `b` are positions, the lower first.

A rating is about one item, which is both `a` and `b`.
"""

from datetime import datetime

from sqlalchemy import CheckConstraint, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column

from models.base import Base, ExpertId, LongId, QuestionId, one_of
from models.states import RequestKind


class AboutPair(Base):
    __abstract__ = True

    id: Mapped[LongId]
    expert_id: Mapped[ExpertId]
    question_id: Mapped[QuestionId] = mapped_column(index=True)
    round: Mapped[int]
    a: Mapped[int]
    b: Mapped[int]


class Answer(AboutPair):
    """Answers are only ever added; the highest version of a pair counts."""

    __tablename__ = "answers"
    __table_args__ = (
        UniqueConstraint("expert_id", "question_id", "a", "b", "version"),
        CheckConstraint("0 <= a AND a <= b", name="pair"),
        CheckConstraint("ratio > 0 OR (a = b AND ratio = 0)", name="ratio"),
        CheckConstraint(
            "scale >= 2 AND (scale <= 9 OR a = b) AND grade BETWEEN 1 AND scale", name="grade"
        ),
    )

    version: Mapped[int]
    ratio: Mapped[float | None]
    """`a` to `b`, or `b` to `a` when flipped; a rating's share of the top. None is a skip."""
    flipped: Mapped[bool]
    scale: Mapped[int | None]
    grade: Mapped[int | None]
    given_at: Mapped[datetime]


class Request(AboutPair):
    """One pair that a follow-up round puts to one expert; see `rounds.counts.requests`."""

    __tablename__ = "requests"
    __table_args__ = (
        UniqueConstraint("expert_id", "question_id", "a", "b", "round"),
        one_of("kind", *RequestKind),
        one_of("reply", "accepted", "changed", "kept", "answered"),
        CheckConstraint("(kind = 'revise') = (grade IS NOT NULL)", name="suggestion"),
    )

    kind: Mapped[RequestKind]
    grade: Mapped[int | None]
    """The group's view on the nine-grade scale: `a` over `b`, or `b` over `a` when flipped.

    Of a rated item, it is a level of the question's scale.
    """
    flipped: Mapped[bool]
    reply: Mapped[str | None]
    replied_at: Mapped[datetime | None]


class Reason(AboutPair):
    __tablename__ = "reasons"
    __table_args__ = (UniqueConstraint("expert_id", "question_id", "a", "b"),)

    text: Mapped[str]
