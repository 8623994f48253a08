"""Sharing a long list out: which items each expert gets, and how many experts it takes.

Inside a part, `engine.asking.pairs.next_pair` chooses the pairs as it does for a short list.
"""

import math
import random
from collections.abc import Collection, Mapping

from engine.asking.pairs import enough_answers
from engine.panel import SHORT_LIST

PAIRS_EACH = 30
PAIRS_AN_ITEM = 2
"""In a part. Each of its items is then in four answers."""
ANCHORS = 2
"""Items that a part shares with earlier ones, even while some items have no judge at all."""
AMPLE_JUDGES = 4
FEWEST_JUDGES = 3
"""An item with fewer is thinly covered."""
TURNOUT = 0.75
"""The share of invited experts that a moderator can count on."""


def part_size(n: int, pairs: int) -> int:
    """Return how many of `n` items go into a part of about so many `pairs`."""
    return min(n, max(5, pairs // PAIRS_AN_ITEM))


def deal(
    cover: Mapping[int, float],
    pairs: int,
    seed: int,
    had: Collection[int] = (),
    keep: Collection[int] = (),
) -> list[int]:
    """Return the items of one more part: those to `keep`, and those with the least `cover` so far.

    Ties fall at random, so that the parts cross each other in many ways and the loss of any few
    leaves the list connected. An expert who asks for more gets what they have `had` last of all.
    """
    items = sorted(cover)
    random.Random(seed).shuffle(items)
    items.sort(key=lambda item: (item in had, cover[item]))
    anchors = [item for item in items if cover[item] > 0][:ANCHORS]
    chosen = list(dict.fromkeys([*keep, *anchors, *items]))
    return sorted(chosen[: part_size(len(items), pairs)])


def experts_needed(n: int, pairs: int = PAIRS_EACH) -> tuple[int, int]:
    """Return how many experts must answer to give each item ample judges, and how many to invite.

    >>> experts_needed(100)
    (27, 36)
    """
    answering = math.ceil(AMPLE_JUDGES * n / part_size(n, pairs))
    return answering, math.ceil(answering / TURNOUT)


def pairs_asked(n: int, pairs: int = PAIRS_EACH) -> tuple[int, int]:
    """Return how many pairs an expert gets of `n` items, and after how many they may finish."""
    if n > SHORT_LIST:
        return (enough_answers(part_size(n, pairs)),) * 2
    return math.comb(n, 2), enough_answers(n)
