"""A matrix's cells, and whether two mirrored ones say the same."""

import re
from functools import lru_cache

from files.reading.numbers import as_number, is_blank

_RECIPROCAL_SLACK = 0.02
_GRADES = range(1, 10)


def positive(text: str) -> float | None:
    value = as_number(text)
    return value if value and 0 < value < float("inf") else None


@lru_cache(maxsize=4096)
def is_unit(text: str) -> bool:
    """Whether a cell can say that an item is compared with itself: a one or a dash."""
    return bool(text) and (as_number(text) == 1 or is_blank(text))


def is_unsaved(text: str) -> bool:
    """Whether a cell is a formula whose value the workbook lacks."""
    return text.startswith("=") and as_number(text) is None


@lru_cache(maxsize=4096)
def exact_one(first: str, second: str) -> int | None:
    """Return which of two reciprocal cells counts (0 or 1), or None if they are not reciprocal.

    The more exact one does: 3 rather than 0.33, which was rounded.
    """
    one, other = positive(first), positive(second)
    if not (one and other):
        return None
    (small, at, small_text), (large, _, large_text) = sorted([(one, 0, first), (other, 1, second)])
    if _rounds_to(1 / large, small, small_text) or abs(small * large - 1) < _RECIPROCAL_SLACK:
        return at if "/" in small_text and _decimals(large_text) else 1 - at
    return at if _rounds_to(1 / small, large, large_text) else None


def zeros_for_reciprocals(pairs: list[tuple[str, str]]) -> bool:
    """Each pair has a grade in the row of the better item, and a zero in that of the other::

    1,5,3
    0,1,0
    0,2,1
    """
    values = [sorted(as_number(text) or 0 for text in pair) for pair in pairs]
    has_zeros = all(0 in map(as_number, pair) for pair in pairs)
    are_grades = all(grade in _GRADES for _zero, grade in values)
    return len(pairs) > 2 and has_zeros and are_grades and max(values)[1] > 1


def _decimals(text: str) -> int:
    digits = re.fullmatch(r"\d*[.,](\d*[1-9])0*", text)
    return len(digits[1]) if digits else 0


def _rounds_to(exact: float, value: float, text: str) -> bool:
    """Whether `text` is `exact` rounded, or with two decimals or more, cut off (0.16 for 1/6)."""
    decimals = _decimals(text)
    error = round((exact - value) * 10**decimals, 6)
    return decimals > 0 and (abs(error) <= 0.5 or (decimals > 1 and 0 < error < 1))
