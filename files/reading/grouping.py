"""Which of a file's tables answer the same question."""

from collections.abc import Sequence, Set
from typing import Protocol, TypeVar

from files.reading.words import free_name, term


class Table(Protocol):
    @property
    def terms(self) -> Set[str]:
        """The terms of the items that it compares."""

    @property
    def names(self) -> Sequence[str]:
        """What the file calls it, such as its sheet's name; some may be empty."""


T = TypeVar("T", bound=Table)


def by_question(tables: list[T], fallback: str) -> dict[str, list[T]]:
    """Group tables under their questions' titles, of which "" is the unnamed one.

    A table named after another's item refines that item. The rest go together if they share items.
    """
    items = {key for table in tables for key in table.terms}
    refining: dict[str, list[T]] = {}
    rest = []
    for table in tables:
        names = (term(name) for name in table.names)
        if item := next((name for name in names if name in items - table.terms), None):
            refining.setdefault(item, []).append(table)
        else:
            rest.append(table)
    groups = sharing_items(rest, [table.terms for table in rest])
    if len(groups) == 1:
        return {"": groups[0], **refining}
    tops: dict[str, list[T]] = {}
    for group in groups:
        name = next(filter(None, group[0].names), fallback)
        tops[free_name(name, items | set(map(term, tops)))] = group
    return tops | refining


Member = TypeVar("Member")


def sharing_items(members: Sequence[Member], terms: Sequence[Set[str]]) -> list[list[Member]]:
    """Split `members` into the groups that their `terms` join, keeping their order."""
    groups: list[tuple[set[str], list[int]]] = []
    for position, own in enumerate(terms):
        joined, positions = set(own), [position]
        for group in [group for group in groups if group[0] & joined]:
            groups.remove(group)
            joined |= group[0]
            positions += group[1]
        groups.append((joined, positions))
    ordered = sorted(sorted(positions) for _joined, positions in groups)
    return [[members[position] for position in positions] for positions in ordered]
