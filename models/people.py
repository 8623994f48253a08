"""People who write to the bot, and the files that they are about to import."""

from datetime import datetime
from typing import Any

from sqlalchemy import BigInteger, ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from models.base import NEVER_REUSE_IDS, Base, Id, PersonId, StudyId, one_of
from models.states import MailState

# A person's id is also their chat's, and each channel has a range of its own. Telegram's ids have
# 52 bits at most and are used as they come, negative ones for groups.
TELEGRAM_CHATS = range(-(2**60), 2**60)
WEB_CHATS = range(2**60, 2**61)


class Person(Base):
    __tablename__ = "people"
    __table_args__ = (one_of("mail", *MailState),)

    id: Mapped[int] = mapped_column(BigInteger, primary_key=True, autoincrement=False)
    name: Mapped[str]
    telegram_language: Mapped[str]
    """That of their app or browser."""
    chosen_language: Mapped[str | None]
    claimed_bot: Mapped[bool] = mapped_column(default=False)
    """Opened the one-time link that stands in for an empty MODERATOR_IDS."""
    unreachable_since: Mapped[datetime | None]
    scale: Mapped[int] = mapped_column(default=5)
    current_study_id: Mapped[int | None] = mapped_column(
        ForeignKey("studies.id", ondelete="SET NULL")
    )
    """The study that a moderator's commands act on."""
    shown_study_id: Mapped[int | None]
    """The one that they last had a message about, which may have gone since."""
    dialogue: Mapped[dict[str, Any] | None]
    """What the bot has asked this person to type."""
    menu: Mapped[str] = mapped_column(default="")
    """Which command menu was last set for this chat; empty for the default one."""

    only_study_id: Mapped[StudyId | None] = mapped_column(index=True)
    """Set if a moderator made this chat, which then takes on no other study and no role."""
    never_came: Mapped[bool] = mapped_column(default=False)
    """Was invited by mail, and has not opened the link."""
    address: Mapped[str | None]
    mail: Mapped[MailState] = mapped_column(default=MailState.NONE)
    """Whether the address is written to."""
    invited_as: Mapped[str] = mapped_column(default="")
    """The name in their invitation, once they have given their own."""
    human: Mapped[int | None] = mapped_column(BigInteger, index=True)
    """The same for all chats that were made for one human, by new links and copies of a study."""
    earlier_marks: Mapped[list[str]] = mapped_column(default=list)
    """Those of the chats that this one has replaced; see `models.marks`."""
    handed_over: Mapped[bool] = mapped_column(default=False)
    """A moderator has seen a link to this chat, and so may be the one who is in it."""

    @property
    def is_guest(self) -> bool:
        return self.id in WEB_CHATS

    @property
    def owns_address(self) -> bool:
        """Anybody can type anybody's address. It is theirs if mail to it made or confirmed them."""
        is_invited = self.only_study_id is not None and not self.handed_over
        is_written_to = self.mail in (MailState.ON, MailState.STOPPED)
        return is_written_to or (is_invited and self.mail == MailState.REFUSED)

    @property
    def language(self) -> str:
        return self.chosen_language or self.telegram_language


class Upload(Base):
    """A file that a moderator has sent and not yet confirmed."""

    __tablename__ = "uploads"
    __table_args__ = NEVER_REUSE_IDS

    id: Mapped[Id]
    person_id: Mapped[PersonId] = mapped_column(index=True)
    file_id: Mapped[str]
    name: Mapped[str]
    received_at: Mapped[datetime]
    content: Mapped[dict[str, Any] | None]
    """What was read from the file."""
    dialogue: Mapped[dict[str, Any] | None]
    """What the moderator has said about how to read it."""
    confirmed: Mapped[bool] = mapped_column(default=False)
