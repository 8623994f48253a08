"""The order of a question's items, as far as a list of their pairs tells it."""

from collections.abc import Iterable
from typing import TypeVar

Item = TypeVar("Item")


def item_order(pairs: Iterable[tuple[Item, Item]]) -> list[Item]:
    """Put each pair's first item before its second; where that leaves a choice, go by mention.

    A table may list its pairs either way round. Then no such order exists, and mention decides.

    >>> item_order([("A", "C"), ("B", "C"), ("A", "B")])
    ['A', 'B', 'C']
    """
    earlier: dict[Item, set[Item]] = {}
    for first, second in pairs:
        earlier.setdefault(first, set())
        earlier.setdefault(second, set()).add(first)
    order: list[Item] = []
    while len(order) < len(earlier):
        ready = [item for item in earlier if item not in order and earlier[item] <= set(order)]
        if not ready:
            return list(earlier)
        order.append(ready[0])
    return order
