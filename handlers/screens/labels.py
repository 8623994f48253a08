"""Labels for buttons whose names are too long to show whole."""

from collections import defaultdict
from collections.abc import Sequence

from handlers.screens.parts import shortened

START = 14
"""The characters that are kept of a beginning that several names share."""


def distinct_labels(names: Sequence[str]) -> dict[str, str]:
    """Shorten each name, and keep the part in which it differs from those that begin alike.

    >>> road = "Resurfacing of the main road and pavements, "
    >>> list(distinct_labels([road + "north", road + "south"]).values())
    ['Resurfacing of…north', 'Resurfacing of…south']
    """
    labels = {name: shortened(name) for name in names}
    for group in _alike(labels):
        columns = enumerate(zip(*group, strict=False))
        shared = next((at for at, own in columns if len(set(own)) > 1), min(map(len, group)))
        start = max(group[0].rfind(" ", 0, shared) + 1, shared - START)
        labels |= {name: f"{name[:START].rstrip()}…{shortened(name[start:], 25)}" for name in group}
    for group in _alike(labels):
        labels |= {name: f"{labels[name]} ({number})" for number, name in enumerate(group, 1)}
    return labels


def _alike(labels: dict[str, str]) -> list[list[str]]:
    groups = defaultdict(list)
    for name, label in labels.items():
        groups[label].append(name)
    return [group for group in groups.values() if len(group) > 1]
