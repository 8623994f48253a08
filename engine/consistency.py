"""Saaty's consistency ratio of one expert's answers."""

import numpy as np

from engine.arrays import Flags, Floats
from engine.graphs import least_squares, parts_of

# The mean consistency index of matrices filled at random from 1/9..9, by their number of items.
RANDOM_INDEX = {
    3: 0.525, 4: 0.884, 5: 1.109, 6: 1.249, 7: 1.341, 8: 1.405, 9: 1.451, 10: 1.486, 11: 1.514,
    12: 1.536, 13: 1.555, 14: 1.570, 15: 1.584, 16: 1.596, 17: 1.606, 18: 1.615, 19: 1.622,
    20: 1.629,
}  # fmt: skip


def consistency_ratio(logs: Floats, answered: Flags) -> float | None:
    """Return ``(lambda_max - n) / (n - 1) / RANDOM_INDEX[n]`` for a matrix of log ratios.

    Missing cells take the least squares fit's ratios. They add no inconsistency, so the random
    index shrinks to the share of a complete matrix's redundant answers that were given. The result
    is None where the answers are unconnected or hold no cycle.
    """
    n = len(logs)
    redundant = int(answered.sum()) // 2 - (n - 1)
    if redundant < 1 or parts_of(answered).any():
        return None
    fit = least_squares(logs, answered.astype(float))
    # Dividing out the fit keeps the eigenvalues, and keeps extreme ratios from swamping them.
    residuals = np.exp(np.where(answered, logs - fit[:, None] + fit, 0))
    index = (float(np.linalg.eigvals(residuals).real.max()) - n) / (n - 1)
    return max(0.0, index) / (RANDOM_INDEX[n] * redundant / ((n - 1) * (n - 2) / 2))
