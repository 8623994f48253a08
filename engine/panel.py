"""What the method is given: a question, its experts' judgements and the options."""

from dataclasses import dataclass
from typing import Literal, Self

from engine.ratings.scale import RatingScale
from engine.scales import FINEST_SCALE, unified_value

MAX_ITEMS = 200
SHORT_LIST = 20
"""Up to this many items, each expert is asked about all. A longer list is shared out."""
MAX_EXPERTS = 1000
MAX_ANSWERS = 200_000
"""To one question: enough for every expert to compare all pairs of a short list."""

Method = Literal["balanced", "paper"]
Mean = Literal["geometric", "arithmetic"]
Pair = tuple[int, int]
"""Two positions in a question's items, the lower first. A rating has its item's twice."""


def pair_of(a: int, b: int) -> Pair:
    return (a, b) if a < b else (b, a)


@dataclass(frozen=True, slots=True)
class Judgement:
    """One comparison: `ratio` estimates ``w[a] / w[b]``.

    Or one rating, where ``a == b``: `ratio` is then the mark's share of its scale's top.
    """

    a: int
    b: int
    ratio: float
    scale: int = FINEST_SCALE
    grade: int | None = None
    """The grade that was chosen (1 for "equal"), or None for a ratio read from a file."""

    @classmethod
    def graded(cls, winner: int, loser: int, grade: int, scale: int = FINEST_SCALE) -> Self:
        return cls(winner, loser, unified_value(grade, scale), scale, grade)

    @classmethod
    def equal(cls, a: int, b: int) -> Self:
        return cls(a, b, 1.0, FINEST_SCALE, 1)

    @classmethod
    def rating(cls, item: int, grade: int, scale: RatingScale) -> Self:
        if not 1 <= grade <= len(scale.levels):
            raise ValueError(f"a scale of {len(scale.levels)} levels has no level {grade}")
        return cls.marked(item, scale.marks[grade - 1], scale)

    @classmethod
    def marked(cls, item: int, mark: float, scale: RatingScale) -> Self:
        """A mark between two levels keeps its worth, and has the grade of the nearer."""
        return cls(item, item, mark / scale.top, len(scale.levels), scale.nearest_grade(mark))

    @property
    def is_rating(self) -> bool:
        return self.a == self.b

    @property
    def pair(self) -> Pair:
        return pair_of(self.a, self.b)


@dataclass(frozen=True)
class Expert:
    """One expert's present answers to one question, at most one for each pair."""

    key: str
    """Tells the expert from all others, in every question."""
    judgements: tuple[Judgement, ...]
    competence: float = 1.0
    skipped: frozenset[Pair] = frozenset()
    asked_to_revise: frozenset[Pair] = frozenset()
    asked_to_join: frozenset[Pair] = frozenset()
    available: bool = True
    """False for someone whose answers count but who cannot be asked anything more."""
    group: str = ""
    """The expert's stakeholder group, or "" for none."""
    stood_by: frozenset[Pair] = frozenset()
    """Asked to revise, and kept or left without a reply.

    Only a reply puts a pair in `asked_to_revise`.
    """
    first_judgements: tuple[Judgement, ...] | None = None
    """All that the expert said before seeing any group figure; None if that is `judgements`."""


@dataclass(frozen=True)
class Question:
    """Items to rank. A question whose title is another question's item refines that item."""

    title: str
    items: tuple[str, ...]
    experts: tuple[Expert, ...]
    scale: RatingScale | None = None
    """Set where the items are rated, and not compared."""


@dataclass(frozen=True)
class Options:
    method: Method = "balanced"
    mean: Mean = "geometric"
    threshold: float = 0.7
    precision: float = 0.01
    """The width of a spectrum's bins under `paper`."""
    max_inconsistency: float | None = None
    """Experts whose consistency ratio exceeds this are left out of that question."""
    equal_say: bool = False
    """Whether each stakeholder group has the same influence, whatever its size."""
