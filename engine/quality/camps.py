"""Whether a panel splits into two camps, rather than just scattering."""

import numpy as np

from engine.arrays import SLACK, Flags, Floats
from engine.matrices import Matrices

SMALLEST_SHARE = 0.15
"""A camp holds at least this share of the panel, and at least two experts."""
SMALLEST_GAP = np.log(3)
"""The camps' views of some pair differ by at least this log ratio."""


def find_camps(matrices: Matrices) -> tuple[tuple[str, ...], ...]:
    """Return the keys in each of two camps, the larger first, or nothing.

    Each expert is the point of their own log weights. The points are cut in two across their
    principal axis. The halves are camps if they lie far apart, both in themselves and when measured
    by how far experts stand from the middle of their own half.
    """
    points = matrices.own_fits
    m, n = points.shape
    if m < 4:
        return ()
    side = _best_cut(points)
    if min(side.sum(), (~side).sum()) < max(2, SMALLEST_SHARE * m):
        return ()
    one, other = points[side].mean(axis=0), points[~side].mean(axis=0)
    spread = np.sqrt(((points - np.where(side[:, None], one, other)) ** 2).sum() / (m - 2))
    # Few points in few dimensions fall into two clumps by chance.
    separation = 2 + 2 / (n - 1) + 16 / ((n - 1) * (m - 2))
    if np.ptp(one - other) < SMALLEST_GAP or np.linalg.norm(one - other) < separation * spread:
        return ()
    keys = np.array([expert.key for expert in matrices.experts], dtype=object)
    camps = (tuple(sorted(keys[members])) for members in (side, ~side))
    return tuple(sorted(camps, key=lambda camp: (-len(camp), camp)))


def _best_cut(points: Floats) -> Flags:
    """Split the points where most of the variance along their principal axis lies between."""
    centred = points - points.mean(axis=0)
    along = centred @ np.linalg.eigh(centred.T @ centred).eigenvectors[:, -1]
    ordered = np.sort(along)
    below = np.arange(1, len(points))
    between = np.cumsum(ordered)[:-1] ** 2 / (below * below[::-1])
    return np.asarray(along <= ordered[between.argmax()] + SLACK)
