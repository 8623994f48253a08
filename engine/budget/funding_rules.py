"""What the rules of a budget imply by themselves, and which of them cannot hold together."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from engine.plan import Rule


@dataclass(frozen=True)
class Clash:
    """Rules that cannot all hold, although they could without any one of them."""

    rules: tuple[Rule, ...]
    cost: float | None = None
    """What they call for, if only the budget stands in their way."""


def total(costs: Mapping[str, float], items: Iterable[str]) -> Decimal:
    """Add costs as they were written, so that 0.1 and 0.2 fit a budget of 0.3."""
    return sum((written(costs[item]) for item in items), Decimal(0))


def written(amount: float) -> Decimal:
    return Decimal(str(amount))


def with_needs(items: Iterable[str], rules: Sequence[Rule]) -> set[str]:
    """Return `items` with all that they need, and all that those need in turn."""
    needs = [(rule.item, rule.items[1]) for rule in rules if rule.kind == "needs"]
    reached = set(items)
    while more := {other for item, other in needs if item in reached} - reached:
        reached |= more
    return reached


def forced(rules: Sequence[Rule]) -> set[str]:
    """Return the items that every portfolio must hold."""
    return with_needs((rule.item for rule in rules if rule.kind == "in"), rules)


def barred(items: Collection[str], rules: Sequence[Rule]) -> bool:
    """Tell whether a rule forbids one of `items`, or two of them together."""
    forbidden = (rule.items for rule in rules if rule.kind in ("out", "excludes"))
    return any(all(item in items for item in together) for together in forbidden)


def find_clash(
    rules: Sequence[Rule], costs: Mapping[str, float], budget: float | None
) -> Clash | None:
    """Return the fewest rules to blame; None if some portfolio keeps them all.

    Funding more never mends a breach, so it is enough to try the forced items alone.
    """

    def impossible(some: Sequence[Rule]) -> bool:
        items = forced(some)
        return barred(items, some) or (budget is not None and total(costs, items) > written(budget))

    if not impossible(rules):
        return None
    blamed = list(dict.fromkeys(rules))
    for rule in blamed.copy():
        if impossible(others := [each for each in blamed if each != rule]):
            blamed = others
    items = forced(blamed)
    return Clash(tuple(blamed), None if barred(items, blamed) else float(total(costs, items)))
