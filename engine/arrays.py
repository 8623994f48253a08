"""Names for the kinds of array that the method uses, and the one conversion that all need."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Flags = NDArray[np.bool_]

SLACK = 1e-9
"""Figures closer than this are equal: rounding must never decide a bin, a request or a winner."""


def weights_from_logs(logs: Floats) -> Floats:
    """Return the weights, of sum 1, whose logarithms run along the first axis of `logs`."""
    weights: Floats = np.exp(logs - logs.max(axis=0))
    weights /= weights.sum(axis=0)
    return weights
