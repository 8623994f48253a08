"""Items that experts propose, before any are compared."""

from sqlalchemy.orm import Mapped, mapped_column

from models.base import NEVER_REUSE_IDS, Base, ExpertId, Id


class Proposal(Base):
    """The last three columns are the same for all proposals of one idea."""

    __tablename__ = "proposals"
    __table_args__ = NEVER_REUSE_IDS

    id: Mapped[Id]
    expert_id: Mapped[ExpertId] = mapped_column(index=True)
    text: Mapped[str]
    description: Mapped[str]
    goal: Mapped[str] = mapped_column(default="")
    """The item that it would be a part of; empty for the study as a whole."""
    key: Mapped[str | None] = mapped_column(index=True)
    """What its duplicates have in common. None until a later proposal needs it."""
    idea: Mapped[int] = mapped_column(index=True)
    """Duplicates share this number, which was the id of the first of them."""
    wording: Mapped[str | None]
    """The moderator's."""
    dropped: Mapped[bool] = mapped_column(default=False)
