"""What a moderator brings to a study besides its experts: facts, weights, costs and rules.

It is stored as JSON, so a new field needs a default. Items are named, as in a hierarchy.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, Self

import numpy as np

from engine.arrays import Floats

Mode = Literal["distributive", "ideal"]
Better = Literal["lower", "higher"]
RuleKind = Literal["in", "out", "needs", "excludes"]

ROUNDING = 0.001
"""By how much a whole list of fixed weights may miss 1, as three times 33.3% does."""


@dataclass(frozen=True)
class Measure:
    """A lowest criterion on which each alternative has a figure, so nobody is asked."""

    criterion: str
    better: Better
    figures: dict[str, float]
    """Empty while any is missing, and then there are no weights. Only a higher one can be 0."""

    @property
    def weights(self) -> dict[str, float]:
        """In proportion to the figures, or to their reciprocals where lower is better.

        >>> Measure("Price", "lower", {"A": 10, "B": 30}).weights
        {'A': 0.75, 'B': 0.25}
        """
        most, higher = max(self.figures.values(), default=1), self.better == "higher"
        merits = {item: x / most if higher else most / x for item, x in self.figures.items()}
        total = sum(merits.values())
        return {item: merit / total for item, merit in merits.items()}


@dataclass(frozen=True)
class Fixed:
    """A list in which some items have a given share. The others divide the rest as judged."""

    parent: str
    items: tuple[str, ...]
    """The whole list."""
    shares: dict[str, float]

    @property
    def free(self) -> tuple[str, ...]:
        return tuple(item for item in self.items if item not in self.shares)

    @property
    def rest(self) -> float:
        """What the given shares leave, and so negative if they are too large."""
        return round(1 - sum(self.shares.values()), 12)

    @property
    def adds_up(self) -> bool:
        positive = all(share > 0 for share in self.shares.values())
        return positive and (self.rest > 0 if self.free else abs(self.rest) <= ROUNDING)

    def weights(self, judged: Mapping[str, float | Floats]) -> Floats:
        """Return the weights of `items`, from those that the `free` ones were `judged` to have.

        Each of these may be a row of many panels' weights. A lone free item needs none.

        >>> Fixed("Tender", ("Price", "A", "B"), {"Price": 0.2}).weights({"A": 0.75, "B": 0.25})
        array([0.2, 0.6, 0.2])
        """
        own = {item: judged[item] if len(self.free) > 1 else 1.0 for item in self.free}
        total = sum(own.values())
        parts = self.shares | {item: self.rest * weight / total for item, weight in own.items()}
        weights = np.array(np.broadcast_arrays(*(parts[item] for item in self.items)))
        return weights if self.free else weights / weights.sum()


@dataclass(frozen=True)
class Rule:
    """`item` is forced in or out, or is funded only with `other`, or never together with it."""

    kind: RuleKind
    item: str
    other: str | None = None

    @property
    def items(self) -> tuple[str, ...]:
        return (self.item,) if self.other is None else (self.item, self.other)


@dataclass(frozen=True)
class Proposed:
    """What came of a round in which the experts proposed the items."""

    proposals: int
    experts: int
    ideas: int
    """The proposals that were left once duplicates had been merged."""
    kept: int


@dataclass(frozen=True)
class Plan:
    synthesis: Mode = "distributive"
    measures: tuple[Measure, ...] = ()
    costs: dict[str, float] = field(default_factory=dict)
    budget: float | None = None
    rules: tuple[Rule, ...] = ()
    proposed: Proposed | None = None
    fixed: tuple[Fixed, ...] = ()

    @property
    def shares(self) -> dict[str, float]:
        """Each fixed weight, as a share of its parent."""
        return {item: share for each in self.fixed for item, share in each.shares.items()}

    def renamed(self, names: Mapping[str, str]) -> Self:
        """Return it with the items and criteria that are in `names` under their new names."""

        def new(name: str) -> str:
            return names.get(name, name)

        def moved(figures: Mapping[str, float]) -> dict[str, float]:
            return {new(item): figure for item, figure in figures.items()}

        return replace(
            self,
            measures=tuple(
                Measure(new(m.criterion), m.better, moved(m.figures)) for m in self.measures
            ),
            fixed=tuple(
                Fixed(new(f.parent), tuple(map(new, f.items)), moved(f.shares)) for f in self.fixed
            ),
            costs=moved(self.costs),
            rules=tuple(Rule(r.kind, new(r.item), r.other and new(r.other)) for r in self.rules),
        )


PLAIN = Plan()
"""Of a study that is all judgement."""
