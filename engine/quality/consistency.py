"""One expert's answers by themselves: Saaty's eigenvector and ratio, and signs of carelessness."""

import numpy as np

from engine.arrays import Flags, Floats, weights_from_logs
from engine.graphs import least_squares, parts_of
from engine.results import Pattern

# The mean consistency index of matrices filled at random from 1/9..9, by their number of items.
RANDOM_INDEX = {
    3: 0.525, 4: 0.884, 5: 1.109, 6: 1.249, 7: 1.341, 8: 1.405, 9: 1.451, 10: 1.486, 11: 1.514,
    12: 1.536, 13: 1.555, 14: 1.570, 15: 1.584, 16: 1.596, 17: 1.606, 18: 1.615, 19: 1.622,
    20: 1.629,
}  # fmt: skip
FEWEST_TELLING = 3
"""Fewer answers, or fewer redundant ones, show no pattern."""
RANDOM_NOISE = 1.0
"""Answers at random miss their own fit by about 1.65 in log ratio, and careful ones by 0.3."""
RANDOM_SHARE = 0.5
"""The fit leaves all the variance of random answers unexplained, on average."""


def random_index(n: int) -> float:
    """Past the table, the index nears the mean of 1/9..9, less 1."""
    return RANDOM_INDEX.get(n, 1.755 - 2.5 / n)


def consistency_ratio(logs: Floats, answered: Flags) -> float | None:
    """Return ``(lambda_max - n) / (n - 1) / random_index(n)`` for a matrix of log ratios.

    Missing cells take the least squares fit's ratios. They add no inconsistency, so the random
    index shrinks to the share of a complete matrix's redundant answers that were given. The result
    is None where the answers are unconnected or hold no cycle.
    """
    n = len(logs)
    redundant = int(answered.sum()) // 2 - (n - 1)
    if redundant < 1 or parts_of(answered).any():
        return None
    index = (largest_eigenvalue(logs, answered) - n) / (n - 1)
    return index / (random_index(n) * redundant / ((n - 1) * (n - 2) / 2))


def largest_eigenvalue(logs: Floats, answered: Flags) -> float:
    """Return ``lambda_max`` of a connected matrix, which is `n` if it is consistent."""
    return max(float(len(logs)), float(np.linalg.eigvals(_misfit(logs, answered)[1]).real.max()))


def eigenvector(logs: Floats, answered: Flags) -> Floats:
    """Return the principal right eigenvector, of sum 1, of a connected matrix of log ratios.

    Missing cells take the least squares fit's ratios.

    >>> eigenvector(np.log([[1, 3], [1 / 3, 1]]), ~np.eye(2, dtype=bool)).round(2).tolist()
    [0.75, 0.25]
    """
    fit, residuals = _misfit(logs, answered)
    values, vectors = np.linalg.eig(residuals)
    tiny = np.finfo(float).tiny  # extreme ratios can round a weight to 0, which has no logarithm
    principal = np.maximum(np.abs(vectors[:, values.real.argmax()]), tiny)
    return np.maximum(weights_from_logs(fit + np.log(principal)), tiny)


def pattern_of(logs: Floats, answered: Flags, fit: Floats, redundant: int) -> Pattern | None:
    """Tell whether the answers are all "equal", or fit each other about as badly as random ones.

    `fit` is their least squares fit, and `redundant` their number less that of a forest's edges.
    """
    rows, columns = np.nonzero(np.triu(answered))
    given = logs[rows, columns]
    if len(given) >= FEWEST_TELLING and not given.any():
        return "equal"
    if redundant < FEWEST_TELLING:
        return None
    variance = ((given - fit[rows] + fit[columns]) ** 2).sum() / redundant
    return "random" if variance > max(RANDOM_NOISE**2, RANDOM_SHARE * (given**2).mean()) else None


def _misfit(logs: Floats, answered: Flags) -> tuple[Floats, Floats]:
    """Return the least squares fit, and the matrix of ratios with the fit divided out.

    That keeps the eigenvalues, and keeps extreme ratios from swamping them.
    """
    fit = least_squares(logs, answered.astype(float))
    return fit, np.exp(np.where(answered, logs - fit[:, None] + fit, 0))
