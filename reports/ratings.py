"""A rated question's figures item by item, in the marks of its scale."""

from collections.abc import Sequence
from dataclasses import dataclass

from engine.results import Analysis

KEEP_FROM = 0.7
"""The share of high ratings from which a screening proposes to keep an item."""


@dataclass(frozen=True)
class Rated:
    item: str
    mean: float
    spread: float | None
    """The standard deviation. This and the rest are None once an expert has been erased."""
    high_share: float | None
    count: int | None
    agreement: float | None


def rated_items(analysis: Analysis) -> list[Rated]:
    """Return them by their means, best first; nothing unless every item has a rating."""
    if not (ratings := analysis.ratings):
        return []
    top, whole = ratings.scale.top, bool(ratings.spreads)
    rows = [
        Rated(
            item=analysis.items[i],
            mean=ratings.scale.mark_of(merit),
            spread=ratings.spreads[i] * top if whole and ratings.counts[i] > 1 else None,
            high_share=ratings.high_shares[i] if whole else None,
            count=ratings.counts[i] if whole else None,
            agreement=analysis.measured_agreement[i],
        )
        for i, merit in enumerate(ratings.merits)
    ]
    return sorted(rows, key=lambda row: -round(row.mean, 9))


def screening_order(analysis: Analysis) -> list[Rated]:
    """Return them by their shares of high ratings, and then by their means."""
    return sorted(rated_items(analysis), key=lambda row: -round(row.high_share or 0, 9))


def passing(rows: Sequence[Rated]) -> list[Rated]:
    return [row for row in rows if round(row.high_share or 0, 9) >= KEEP_FROM]
