"""A synthesis as a tree: its items in order, and the ranking with one weight moved."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

from engine.results import Synthesis
from reports.order import places


@dataclass(frozen=True)
class Node:
    """An item of one list of a hierarchy."""

    item: str
    parent: str
    level: int
    """From 1, for the goal's own items."""
    local: float
    overall: float
    """Of an alternative, just the part that it gets under `parent`."""
    local_rank: int
    has_parts: bool
    rank: int | None = None
    """Among the lowest items; None for the others."""


def nodes(synthesis: Synthesis, *, alternatives: bool = True) -> list[Node]:
    """Walk down a hierarchy, each list from its heaviest item.

    Without `alternatives`, the lists of items that stand under several criteria are left out.
    """

    def walk(title: str, level: int) -> Iterator[Node]:
        weights = synthesis.local[title]
        place = dict(zip(weights, places(list(weights.values())), strict=True))
        for item in sorted(weights, key=place.__getitem__):
            is_criterion = _is_criterion(synthesis, item, title)
            share = (
                synthesis.criteria[item] if is_criterion else synthesis.contributions[item][title]
            )
            opens = is_criterion and (alternatives or not holds_alternatives(synthesis, item))
            yield Node(item, title, level, weights[item], share, place[item], opens)
            if opens:
                yield from walk(item, level + 1)

    rows = list(walk(synthesis.tops[0], 1)) if synthesis.overall else []
    lowest: dict[str, float] = defaultdict(float)
    for row in rows:
        if not row.has_parts:
            lowest[row.item] += row.overall
    ranks = dict(zip(lowest, places(list(lowest.values())), strict=True))
    return [row if row.has_parts else replace(row, rank=ranks[row.item]) for row in rows]


def holds_alternatives(synthesis: Synthesis, title: str) -> bool:
    return any(len(synthesis.contributions.get(i, ())) > 1 for i in synthesis.local.get(title, ()))


@dataclass(frozen=True)
class Branch:
    """An item with its local weight. A leaf adds its weight times its `gain` to its own result."""

    name: str
    weight: float
    gain: float = 0.0
    parts: tuple["Branch", ...] = ()


def branches(synthesis: Synthesis) -> tuple[Branch, ...]:
    """Return the goal's items. Gains hold the mode of synthesis, and turn weights into points."""
    unit = sum(synthesis.scores.values()) if synthesis.scores else 1.0

    def under(title: str) -> Iterator[Branch]:
        for item, weight in synthesis.local[title].items():
            if _is_criterion(synthesis, item, title):
                yield Branch(item, weight, parts=tuple(under(item)))
            else:
                plain = weight * synthesis.criteria.get(title, 1.0)
                yield Branch(
                    item, weight, plain and unit * synthesis.contributions[item][title] / plain
                )

    return tuple(under(synthesis.tops[0]))


def result_with(synthesis: Synthesis, criterion: str, weight: float) -> dict[str, float]:
    """Return the leaves' weights, or points, if `criterion` had this local weight.

    Its siblings keep their proportions. templates/what_if.js does the same in a browser.
    """
    totals: dict[str, float] = defaultdict(float)

    def add(siblings: tuple[Branch, ...], reach: float) -> None:
        moved = next((each for each in siblings if each.parts and each.name == criterion), None)
        rest = sum(each.weight for each in siblings if each is not moved)
        for each in siblings:
            scaled = each.weight * (1 - weight) / rest if moved and rest else each.weight
            share = reach * (weight if each is moved else scaled)
            if each.parts:
                add(each.parts, share)
            else:
                totals[each.name] += share * each.gain

    add(branches(synthesis), 1.0)
    whole = 1.0 if synthesis.scores else sum(totals.values())
    return {item: total / whole for item, total in totals.items()}


def _is_criterion(synthesis: Synthesis, item: str, parent: str) -> bool:
    return item != parent and item in synthesis.criteria
