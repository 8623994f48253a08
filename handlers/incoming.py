"""The little that the bot keeps of an update, whichever channel brought it."""

from dataclasses import dataclass, field
from typing import Literal

Kind = Literal["text", "tap", "document", "edit", "other", "blocked", "unblocked", "migrated"]


@dataclass(frozen=True)
class Incoming:
    """Stored as JSON in the inbox, so a new field needs a default."""

    kind: Kind
    chat_id: int
    sender_id: int
    name: str
    language: str | None = None
    text: str = ""
    """A message's text, a button's data or a file's name."""
    message_id: int | None = None
    """The message that a tap came from, if it can be edited."""
    callback_id: str | None = None
    receipt_id: str | None = None
    """Set for a tap whose short answer is to go through the outbox, under this name."""
    session_id: int | None = None
    """Which of a guest's browsers it came from."""
    time_zone: str | None = None
    """That of the browser."""
    file_id: str | None = None
    file_size: int = 0
    new_chat_id: int | None = None
    topic_id: int | None = None
    """The topic of a forum that a command was written in."""
    anonymous: bool = False
    """Written in the name of a group or a channel, so that the sender is a stand-in."""
    sent_at: int = 0
    """A text's Unix time, by the channel's clock."""
    may_go_on: bool = False
    """The text may be one part of a longer one; see `handlers.long_texts`."""
    seams: list[str] = field(default_factory=list)
    """How each later part of a joined text begins."""

    @property
    def in_group(self) -> bool:
        return self.chat_id < 0
