"""The double entropy index of agreement (Olenko and Tsyganok, 2016)."""

import numpy as np

from engine.arrays import Floats


def double_entropy_index(masses: Floats, estimates: int) -> Floats:
    """Return ``1 - (H*(P) + H*(Q)) / 2`` for each spectrum along the last axis of `masses`.

    `H*(P)` grows as the occupied bins move apart, and `H*(Q)` as the mass evens out between them.
    The latter is the masses' entropy over ``ln min(bins, estimates)``. One occupied bin gives 1.

    >>> round(float(double_entropy_index(np.array([0.0, 5, 5, 0, 0]), estimates=10)), 6)
    0.784662
    """
    total = masses.sum(axis=-1, keepdims=True)
    if (masses < 0).any() or not (total > 0).all():
        raise ValueError("a spectrum needs some mass, and none of it negative")
    most = np.log(max(2, min(masses.shape[-1], estimates)))
    evenness = -_x_log_x(masses / total).sum(axis=-1) / most
    index = np.clip(1 - (_scatter(masses) + evenness) / 2, 0, 1)
    return np.where(np.count_nonzero(masses, axis=-1) == 1, 1.0, index)


def _scatter(masses: Floats) -> Floats:
    """Return `H*(P)`: the entropy of the gaps between `k` occupied bins, scaled to 0..1.

    One last gap brings their sum to ``d = N - 1 + (N - 1) // (k - 1)``. Their entropy is
    ``ln d - sum(g ln g) / d``, so the sums ``g ln g`` can be scaled in its place.
    """
    occupied = masses > 0
    n = occupied.shape[-1]
    k = np.maximum(occupied.sum(axis=-1), 2)
    d = n - 1 + (n - 1) // (k - 1)
    latest = np.maximum.accumulate(np.where(occupied, np.arange(n), -1), axis=-1)
    gaps = np.where(latest[..., :-1] >= 0, np.diff(latest), 0)
    actual = _x_log_x(gaps).sum(axis=-1) + _x_log_x(d - gaps.sum(axis=-1))
    huddled = _x_log_x(d - k + 1)
    gap, wider = np.divmod(d, k)
    even = wider * _x_log_x(gap + 1) + (k - wider) * _x_log_x(gap)
    one_split = d - k <= 1  # k whole numbers can then make d in one way only
    return np.where(one_split, 1.0, (huddled - actual) / np.where(one_split, 1, huddled - even))


def _x_log_x(x: np.ndarray) -> Floats:
    return np.asarray(x * np.log(np.where(x > 0, x, 1)))
