"""Formula (5): how well each tree's ideally consistent matrix fits each expert's answers."""

from collections.abc import Iterable, Iterator

import numpy as np

from engine.arrays import Floats
from engine.matrices import Matrices
from engine.vectors import Vectors

CACHED_CELLS = 30_000
"""Cells rated at once: two such arrays stay in the processor's cache, and BLAS uses one thread."""
MOST_RATINGS = 1_000_000
"""Ratings held at once, unless a single block of trees has more."""


def rated(matrices: Matrices, blocks: Iterable[Vectors]) -> Iterator[tuple[Vectors, Floats]]:
    """Yield each block with its ratings: a row for each rating expert, a column for each tree.

    ``R[l, q] = mass * s[q] * c[l] * s[l] / ln(e + sum |a[q][u, v] - a[l][u, v]|)``, where the sum
    runs over both triangles of the cells that `l` answered. The mass holds the competence of the
    tree's own expert.
    """
    distances = _Distances(matrices)
    scale_weights = np.exp(matrices.log_bits.sum(axis=(1, 2)) / (2 * matrices.answers))  # (2)
    authority = (matrices.competence * scale_weights)[:, None]
    for batch in _batches(blocks, distances.width):
        ratings = distances.of(np.hstack([block.logs for block in batch]))
        ratings += np.e
        np.divide(authority, np.log(ratings, out=ratings), out=ratings)
        ratings *= np.hstack([block.mass * block.scale_weights for block in batch])
        starts = np.cumsum([block.logs.shape[1] for block in batch])[:-1]
        yield from zip(batch, np.split(ratings, starts, axis=1), strict=True)


def _batches(blocks: Iterable[Vectors], width: int) -> Iterator[list[Vectors]]:
    """Gather small blocks, so that a large panel's many experts are not each rated alone."""
    batch: list[Vectors] = []
    size = 0
    for block in blocks:
        if batch and size + block.logs.shape[1] > width:
            yield batch
            batch, size = [], 0
        batch.append(block)
        size += block.logs.shape[1]
    yield batch


class _Distances:
    """The sums in (5). This is where the method spends its time, so working arrays are reused.

    ``r - 1/r`` rises with `r`, so ``|r - a| + |1/r - 1/a| = |(r - 1/r) - (a - 1/a)|`` and the upper
    triangle does the work of both.
    """

    def __init__(self, matrices: Matrices) -> None:
        upper = np.triu_indices(matrices.n, 1)
        self._answers = 2 * np.sinh(matrices.logs[:, *upper, None])
        self._answered = np.ascontiguousarray(matrices.answered[:, *upper], dtype=float)
        experts, pairs = self._answered.shape
        self.width: int = min(CACHED_CELLS // pairs, MOST_RATINGS // experts)
        self._scratch = np.empty(2 * pairs * self.width)

    def of(self, logs: Floats) -> Floats:
        """Return each tree's distance from each expert's answers."""
        distances = np.empty((len(self._answers), logs.shape[1]))
        with np.errstate():  # restores the buffer size on leaving
            np.setbufsize(16)  # numpy would copy short rows into longer ones, at twice the cost
            for start in range(0, logs.shape[1], self.width):
                columns = slice(start, start + self.width)
                self._fill(distances[:, columns], np.exp(logs[:, columns]))
        return distances

    def _fill(self, distances: Floats, weights: Floats) -> None:
        (n, trees), pairs = weights.shape, self._answered.shape[1]
        cells, gaps = self._scratch[: 2 * pairs * trees].reshape(2, pairs, trees)
        inverses = 1 / weights
        end = 0
        for u in range(n - 1):
            start, end = end, end + n - 1 - u
            np.multiply(weights[u], inverses[u + 1 :], out=cells[start:end])
            np.multiply(inverses[u], weights[u + 1 :], out=gaps[start:end])
        cells -= gaps
        for distance, own, answered in zip(distances, self._answers, self._answered, strict=True):
            np.subtract(cells, own, out=gaps)
            np.abs(gaps, out=gaps)
            np.dot(answered, gaps, out=distance)
