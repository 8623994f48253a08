"""The states that rows can be in, and the sets of them that rules speak of."""

from enum import StrEnum, auto


class StudyState(StrEnum):
    DRAFT = auto()
    OPEN = auto()
    CLOSING = auto()
    """The round has closed, and its result is being worked out."""
    PAUSED = auto()
    """The study waits for its moderator."""
    AGREED = auto()
    FINISHED = auto()


ENDED = (StudyState.AGREED, StudyState.FINISHED)
BETWEEN_ROUNDS = (StudyState.DRAFT, StudyState.PAUSED)


class ProposalStage(StrEnum):
    PLANNED = auto()
    OPEN = auto()
    SORTING = auto()


class QuestionKind(StrEnum):
    COMPARED = auto()
    RATED = auto()
    MEASURED = auto()
    """Its alternatives have figures, so nobody is asked."""
    FIXED = auto()
    """Fixed weights leave no two items to compare."""


ASKED_KINDS = (QuestionKind.COMPARED, QuestionKind.RATED)
"""Experts are asked about these."""


class ExpertState(StrEnum):
    APPLIED = auto()
    ACTIVE = auto()
    LEFT = auto()
    REMOVED = auto()
    OFFLINE = auto()
    """Their answers came from a file."""
    IMPORTING = auto()
    """Their file is still being stored."""


COUNTED_STATES = (ExpertState.ACTIVE, ExpertState.LEFT, ExpertState.OFFLINE)
"""Their answers are in the result."""
PRESENT_STATES = (ExpertState.ACTIVE, ExpertState.APPLIED)
"""They are on the panel or wait to be, and the bot writes to them."""


class SeatState(StrEnum):
    OPEN = auto()
    FINISHED = auto()
    DECLINED = auto()


class RequestKind(StrEnum):
    REVISE = auto()
    JOIN = auto()
    AGAIN = auto()
    """A pair that everyone votes on afresh, after it was discussed in a room."""


class MailState(StrEnum):
    NONE = auto()
    UNCONFIRMED = auto()
    ON = auto()
    STOPPED = auto()
    REFUSED = auto()


class UpdateState(StrEnum):
    WAITING = auto()
    DONE = auto()
    SET_ASIDE = auto()
