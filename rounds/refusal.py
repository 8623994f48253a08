"""How a use case says no."""

from enum import Enum, auto

from locales import _


class Obstacle(Enum):
    """Why a use case refused, so that a front end can offer its own way out."""

    INVALID = auto()
    """The message itself says what is wrong."""
    FORBIDDEN = auto()
    OUTDATED = auto()
    NO_STUDY = auto()
    NO_MODERATOR = auto()
    NOT_BEGUN = auto()
    BEGUN = auto()
    NO_ROUND = auto()
    ROUND_OPEN = auto()
    ENDED = auto()
    UNSETTLED_PROPOSALS = auto()
    NO_BUDGET = auto()
    NO_CONSENT = auto()
    ANSWERED = auto()
    ALL_FINISHED = auto()
    NO_MORE_SNOOZES = auto()
    OWNS_STUDY = auto()
    NEEDS_NEW_STUDY = auto()
    UNEQUAL_PANEL = auto()
    TOO_MANY_CHATS = auto()


class Refusal(Exception):
    """Nothing was changed. The message says why, in the asker's language, and names no command."""

    def __init__(self, message: str, kind: Obstacle = Obstacle.INVALID) -> None:
        super().__init__(message)
        self.kind = kind


class Outdated(Refusal):
    """A keyboard or a form shows something that has since moved on, or that never was."""

    def __init__(self, message: str = "", kind: Obstacle = Obstacle.OUTDATED) -> None:
        super().__init__(message or _("That button is out of date, so nothing was changed."), kind)
