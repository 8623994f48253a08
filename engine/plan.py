"""What a moderator brings to a study besides its experts: facts, costs, a budget and rules.

It is stored as JSON, so a new field needs a default. Items are named, as in a hierarchy.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, Self

Mode = Literal["distributive", "ideal"]
Better = Literal["lower", "higher"]
RuleKind = Literal["in", "out", "needs", "excludes"]


@dataclass(frozen=True)
class Measure:
    """A lowest criterion on which each alternative has a positive figure, so nobody is asked."""

    criterion: str
    better: Better
    figures: dict[str, float]
    """Empty while any is missing, and then there are no weights."""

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
            costs=moved(self.costs),
            rules=tuple(Rule(r.kind, new(r.item), r.other and new(r.other)) for r in self.rules),
        )


PLAIN = Plan()
"""Of a study that is all judgement."""
