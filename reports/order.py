"""Places and leaders of a list of weights, where rounding must not decide."""

from collections.abc import Iterable, Sequence

from engine.results import Analysis

TIE = 1e-9
"""Weights closer than this differ only by rounding."""


def places(weights: Sequence[float]) -> list[int]:
    """Return each weight's place from 1; equal weights share one."""
    return [1 + sum(other > weight + TIE for other in weights) for weight in weights]


def leaders(items: Iterable[str], weights: Sequence[float]) -> list[str]:
    return [item for item, place in zip(items, places(weights), strict=True) if place == 1]


def moved(first: Analysis, latest: Analysis) -> bool:
    """Whether revisions changed the weights, so that the first answers' are worth showing."""
    pairs = zip(first.weights, latest.weights, strict=False)
    return any(abs(before - now) > TIE for before, now in pairs)
