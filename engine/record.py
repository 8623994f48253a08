"""What is on record about a result besides its figures. Stored as JSON, like `engine.results`."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from itertools import takewhile
from typing import Literal, get_args


@dataclass(frozen=True)
class Turnout:
    """Who stood behind a result when it was worked out."""

    asked: int
    """0 where it is not known, as for some results of the first format."""
    answered: int
    """Those whose answers are in the result."""
    finished: int = 0
    removed: int = 0
    """Of those asked."""
    needed: int = 0
    """The quorum: how many had to finish."""
    answers: int = 0
    revised: int = 0
    """The answers that were changed after their expert had seen a group figure."""
    maybe_twice: bool = False
    """Somebody joined after another had their name erased, and may be the same person."""
    round_asked: int | None = None
    round_answered: int | None = None
    """With `round_asked`, of this round alone. None in results of earlier versions."""

    @property
    def quorate(self) -> bool:
        return self.finished >= self.needed


ChangeKind = Literal[
    "removed",
    "restored",
    "erased",
    "imported",
    "unassigned",
    "competence",
    "regrouped",
    "item_added",
    "item_dropped",
    "setting",
    "figures",
    "measured",
    "judged",
    "rated",
    "compared",
    "share",
    "assigned",
    "restricted",
    "unrestricted",
    "reopened",
    # The others move no weight by themselves.
    "reworded",
    "admitted",
    "costs",
    "budget",
    "rules",
    "option",
    "outline",
    "consent",
    "proposals",
    "renamed",
    "revoked",
    "dismissed",
    "turned_down",
    "group_chat",
    "messaged",
    "deadline",
    "scheduled",
    "room_opened",
    "room_closed",
    "revealed",
    "asked_again",
    "opened",
    "closed",
    "recounted",
    "finishing",
    "ended",
]

WEIGHTY = frozenset(takewhile(lambda kind: kind != "reworded", get_args(ChangeKind)))
"""The kinds that a result lists as its changes."""
BRIEFING = "briefing"
"""The subject of a rewording of the briefing."""
ROUND_STEPS = frozenset({"opened", "closed", "recounted", "finishing", "ended"})
"""Every study has these."""


@dataclass(frozen=True)
class Change:
    """Something other than answering that was done to a study."""

    kind: ChangeKind
    expert: str | None = None
    """A key; None also for somebody who has been erased since."""
    subject: str = ""
    """An item, a question's title or the name of a setting."""
    before: float | str | None = None
    after: float | str | None = None


@dataclass(frozen=True)
class Event:
    """A change as the record holds it."""

    change: Change
    round: int
    """The round that was open, or the last one that had been."""
    after_tally: int
    """The number of the latest tally that had results; 0 before the first."""
    at: datetime | None = None
    """None for what an earlier version did not log."""
    by: str | None = None
    """A moderator's name, or "" where that is not known. None if no moderator did it."""


def adds_items(changes: Iterable[Change]) -> bool:
    return any(change.kind == "item_added" for change in changes)
