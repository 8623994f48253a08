"""What the method returns.

These classes are stored as JSON with every closed round, so they hold only plain values, and a
new field needs a default. Tuples of figures follow the order of the question's items.
"""

from dataclasses import dataclass
from typing import Literal

from engine.panel import Judgement, Options

Verdict = Literal[
    "empty",  # nobody judged any pair
    "unconnected",  # the answers leave the items in separate groups, so there are no weights
    "unmeasured",  # weights, but agreement means nothing: one expert, or no redundant answer
    "disagreed",
    "agreed",
]


@dataclass(frozen=True)
class Revision:
    """A request to reconsider one answer. `current` and `group` are ratios of `a` to `b`."""

    expert: str
    a: int
    b: int
    current: float
    group: float
    suggestion: Judgement
    """The group's ratio on the nearest grade of the nine-grade scale."""


@dataclass(frozen=True)
class JoiningPair:
    """A request for a comparison that would join two separate groups of items."""

    expert: str
    a: int
    b: int


@dataclass(frozen=True)
class ExpertFigures:
    key: str
    competence: float
    answers: int
    completeness: float
    """The share of all pairs that the expert judged."""
    trees: int
    influence: float
    consistency_ratio: float | None
    """Saaty's ratio; None where the answers are unconnected or hold no cycle."""


@dataclass(frozen=True)
class Spectrum:
    """How the trees' estimates of one item's weight are spread; only occupied bins are kept."""

    bins: tuple[int, ...]
    positions: tuple[float, ...]
    """Each bin's middle: a weight under `paper`, a centred log weight under `balanced`."""
    shares: tuple[float, ...]
    step: float
    """The width of a bin."""


@dataclass(frozen=True)
class Certainty:
    """How much the weights depend on who sat on the panel."""

    low: tuple[float, ...]
    high: tuple[float, ...]
    """With `low`, a 90% interval for each weight."""
    chance_first: tuple[float, ...]
    pivotal: dict[str, int]
    """The experts without whom another item would win, and that item."""


@dataclass(frozen=True)
class Analysis:
    """One question's result. Without weights, every tuple of figures is empty."""

    title: str
    items: tuple[str, ...]
    options: Options
    verdict: Verdict
    experts: tuple[ExpertFigures, ...] = ()
    """Those who judged at least one pair."""
    groups: tuple[tuple[int, ...], ...] = ()
    """The separate groups of items, when the verdict is "unconnected"."""
    weights: tuple[float, ...] = ()
    agreement: tuple[float, ...] = ()
    spectra: tuple[Spectrum, ...] = ()
    exact: bool = True
    sampling_error: float = 0.0
    """The largest standard error of a weight, when trees were sampled."""
    cross_check: tuple[float, ...] = ()
    """The weights by the geometric mean of judgements."""
    certainty: Certainty | None = None
    """None when the verdict is "unmeasured", as it is with fewer than two experts."""
    camps: tuple[tuple[str, ...], ...] = ()
    """The experts of each camp, when the panel splits."""
    revisions: tuple[Revision, ...] = ()
    joining_pairs: tuple[JoiningPair, ...] = ()

    @property
    def agreed(self) -> bool:
        return self.verdict == "agreed"

    @property
    def disputed(self) -> tuple[int, ...]:
        """The items whose index is not above the threshold."""
        limit = self.options.threshold
        return tuple(item for item, index in enumerate(self.agreement) if index <= limit)


@dataclass(frozen=True)
class Tipping:
    """The nearest local weight of a criterion at which another item wins overall."""

    criterion: str
    weight: float
    tipping_weight: float
    new_winner: str


@dataclass(frozen=True)
class Synthesis:
    """A whole hierarchy's result. For one question, `overall` is that question's weights."""

    overall: dict[str, float]
    """Each leaf item's weight; empty while any question has no weights, or with several `tops`."""
    criteria: dict[str, float]
    """The overall weight of each item that a further question refines."""
    contributions: dict[str, dict[str, float]]
    """For each leaf item, the part of its weight that comes from each question it is in."""
    tippings: tuple[Tipping, ...]
    """Smallest change first; a criterion that cannot change the winner is left out."""
    tops: tuple[str, ...] = ()
    """The questions that refine no other. Several are unrelated, and each stands by itself."""
