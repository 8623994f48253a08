"""What the method returns.

These classes are stored as JSON with every closed round, so they hold only plain values, and a
new field needs a default. Tuples of figures follow the order of the question's items.
"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, Self

import numpy as np

from engine.arrays import weights_from_logs
from engine.panel import Judgement, Options
from engine.ratings.scale import RatingScale

Verdict = Literal[
    "empty",  # nobody judged any pair
    "unconnected",  # the answers leave the items in separate groups, so there are no weights
    "unmeasured",  # weights, but too few answers to tell whether the panel agrees on every item
    "disagreed",
    "agreed",
]
Pattern = Literal["random", "equal"]


@dataclass(frozen=True)
class Revision:
    """A request to reconsider one answer. `current` and `group` are ratios of `a` to `b`.

    For a rating they are the worths of the expert's own and of the mean.
    """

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
    eigenvector: tuple[float, ...] = ()
    """The expert's own weights by Saaty's method; empty where the answers are unconnected."""
    group: str = ""
    bare_answers: int = 0
    """How many answers give a direction and no strength."""
    pattern: Pattern | None = None
    """Set where the first answers look random, or are all "equal"."""
    left_out: bool = False
    """By the cut-off on `judged_ratio`."""
    revised: bool = False
    """Whether the answers differ from the expert's first ones."""
    first_ratio: float | None = None
    """The consistency ratio of the first answers, if they were `revised`."""

    @property
    def judged_ratio(self) -> float | None:
        """The consistency ratio that tells how careful the expert is: that of their first answers.

        Accepting some suggestions mixes two views, which need not fit each other.
        """
        return self.first_ratio if self.revised else self.consistency_ratio


@dataclass(frozen=True)
class Split:
    """How the answers to one pair fall. No fewer experts favour `a` than `b`."""

    a: int
    b: int
    for_a: int
    equal: int
    for_b: int
    least: float
    most: float
    """With `least`, the extreme answers, as ratios of `a` to `b`."""
    scatter: float
    """The sum of the log ratios' squared distances from their mean."""


@dataclass(frozen=True)
class GroupMatrix:
    """The geometric means of the judgements, and Saaty's figures for their consistency."""

    lambda_max: float
    ci: float
    cr: float | None
    """None where the compared pairs hold no cycle, as with two items."""
    missing: int
    """The pairs that nobody compared."""
    cells: tuple[tuple[float | None, ...], ...]
    """Each row's ratio to each column; None if missing. A long list's cells are not kept."""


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
    tiers: tuple[tuple[int, ...], ...] = ()
    """The ranking, cut wherever all above outweigh all below with a chance of at least 90%."""
    may_tie: bool = False
    """Whether first place would be shared without one of the experts."""


@dataclass(frozen=True)
class OverallCertainty:
    """The same for a whole hierarchy, by the names of its leaf items."""

    weights: dict[str, float]
    low: dict[str, float]
    high: dict[str, float]
    chance_first: dict[str, float]
    tiers: tuple[tuple[str, ...], ...]
    score_low: dict[str, float] = field(default_factory=dict)
    score_high: dict[str, float] = field(default_factory=dict)
    """With `score_low`, the range of each one's points. Empty unless anything is rated."""

    def renamed(self, names: Mapping[str, str]) -> Self:
        """Return it with the leaves that are in `names` under their new names."""
        weights, low, high, chance_first, *scores = (
            {names.get(leaf, leaf): figure for leaf, figure in figures.items()}
            for figures in (
                *(self.weights, self.low, self.high, self.chance_first),
                *(self.score_low, self.score_high),
            )
        )
        tiers = tuple(tuple(names.get(leaf, leaf) for leaf in tier) for tier in self.tiers)
        return type(self)(weights, low, high, chance_first, tiers, *scores)


@dataclass(frozen=True)
class Ratings:
    """A rated question's own figures. Merits, spreads and ranges are shares of the top mark."""

    scale: RatingScale
    merits: tuple[float, ...] = ()
    """The mean ratings, by competence; empty unless every item has one."""
    counts: tuple[int, ...] = ()
    spreads: tuple[float, ...] = ()
    """Standard deviations; 0 for a lone rating."""
    high_shares: tuple[float, ...] = ()
    """The share of the say that is in the scale's upper third."""
    low: tuple[float, ...] = ()
    high: tuple[float, ...] = ()
    """With `low`, a 90% interval for each merit."""


@dataclass(frozen=True)
class SideResult:
    """What the method gives for another choice of the experts."""

    experts: int
    verdict: Verdict
    weights: tuple[float, ...] = ()
    agreement: tuple[float | None, ...] = ()
    """None for an item on which it cannot be measured."""
    cross_check: tuple[float, ...] = ()
    luck: float | None = None
    merits: tuple[float, ...] = ()
    """Of a rated question."""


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
    """None with fewer than two experts, or without a redundant answer."""
    camps: tuple[tuple[str, ...], ...] = ()
    """The experts of each camp, when the panel splits."""
    revisions: tuple[Revision, ...] = ()
    joining_pairs: tuple[JoiningPair, ...] = ()
    unchecked: tuple[int, ...] = ()
    """The items with too few answers for their index to mean anything."""
    mean_judgements: tuple[float, ...] = ()
    """Saaty's eigenvector of the geometric means of judgements."""
    stakeholders: dict[str, SideResult] = field(default_factory=dict)
    """Each stakeholder group by itself. Those in no group are under ""."""
    everyone: SideResult | None = None
    """The result without the cut-off, if that left anyone out."""
    without_suspects: SideResult | None = None
    """The result without the `suspects`, if there are any."""
    erased: int = 0
    """How many experts have had their answers erased since.

    Only the group's weights and indices stay, and with too few experts not even those.
    """
    typical_miss: float | None = None
    """The factor by which answers differ from the group's ratios: a root mean square of logs."""
    luck: float | None = None
    """For an agreement that may be luck, how often random answers would fit together as well."""
    ratings: Ratings | None = None
    """Set for every rated question, whose weights are in proportion to its merits."""
    group_matrix: GroupMatrix | None = None
    splits: tuple[Split, ...] = ()
    """Where the panel does not agree, the few pairs that are most in dispute."""
    thin: bool = False
    """Whether few answers were asked for, since the question hardly bears on the decision."""

    @property
    def unrated(self) -> tuple[str, ...]:
        """The items of a rated question that have no rating."""
        counts = self.ratings.counts if self.ratings else ()
        return tuple(item for item, count in zip(self.items, counts, strict=False) if not count)

    @property
    def merits(self) -> tuple[float, ...]:
        return self.ratings.merits if self.ratings else ()

    @property
    def agreed(self) -> bool:
        return self.verdict == "agreed"

    @property
    def needs_cut_off(self) -> bool:
        """Whether the cut-off leaves out experts with whom the panel would not agree."""
        return self.everyone is not None and self.everyone.verdict != "agreed"

    @property
    def disputed(self) -> tuple[int, ...]:
        """The items not agreed on: unchecked, or with an index that is not above the threshold."""
        limit, indices = self.options.threshold, self.measured_agreement
        return tuple(item for item, index in enumerate(indices) if index is None or index <= limit)

    @property
    def measured_agreement(self) -> tuple[float | None, ...]:
        """Each item's index, or None where it means nothing."""
        none = self.verdict == "unmeasured" and not self.unchecked  # older results list no items
        return tuple(
            None if none or item in self.unchecked else index
            for item, index in enumerate(self.agreement)
        )

    @property
    def counted(self) -> tuple[ExpertFigures, ...]:
        return tuple(expert for expert in self.experts if not expert.left_out)

    @property
    def suspects(self) -> tuple[ExpertFigures, ...]:
        """Those who count although their answers look random or are all "equal"."""
        return tuple(expert for expert in self.counted if expert.pattern)

    @property
    def mean_priorities(self) -> tuple[float, ...]:
        """The competence-weighted geometric mean of the experts' eigenvectors, normalised.

        It is not stored, since an erased expert's eigenvector could be worked out from it.
        """
        experts = [expert for expert in self.counted if expert.eigenvector]
        if not experts:
            return ()
        says = [expert.competence for expert in experts]
        if self.options.equal_say:
            totals: dict[str, float] = defaultdict(float)
            for expert in experts:
                totals[expert.group] += expert.competence
            says = [expert.competence / totals[expert.group] for expert in experts]
        logs = np.log([expert.eigenvector for expert in experts])
        return tuple(weights_from_logs(np.average(logs, axis=0, weights=says)).tolist())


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
    scores: dict[str, float] = field(default_factory=dict)
    """Each leaf item's points out of 100; empty unless anything is rated."""
    local: dict[str, dict[str, float]] = field(default_factory=dict)
    """The weights within each list, by its title, from the top down; empty with `overall`."""
