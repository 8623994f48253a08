"""What is on record about a result besides its figures. Stored as JSON, like `engine.results`."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal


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
    "share",
]


@dataclass(frozen=True)
class Change:
    """Something other than answering that was done after a result had been seen."""

    kind: ChangeKind
    expert: str | None = None
    """A key; None also for somebody who has been erased since."""
    subject: str = ""
    """An item, a question's title or the name of a setting."""
    before: float | str | None = None
    after: float | str | None = None


def adds_items(changes: Iterable[Change]) -> bool:
    return any(change.kind == "item_added" for change in changes)
