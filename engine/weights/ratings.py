"""Formula (5): how well each tree's ideally consistent matrix fits each expert's answers."""

from collections.abc import Iterable, Iterator

import numpy as np

from engine.arrays import Floats
from engine.matrices import Matrices
from engine.weights.vectors import Vectors

CACHED_CELLS = 30_000
"""Cells rated at once: two such arrays stay in the processor's cache, and BLAS uses one thread."""
MOST_RATINGS = 1_000_000
"""Ratings held at once, unless a single block of trees has more."""
MOST_CELLS = 2**20
"""Cells of the trees' matrices held at once."""
WIDEST_LOG = 300
"""A ratio of two weights within this fits a float. Only a long chain of answers goes beyond."""


def rated(matrices: Matrices, blocks: Iterable[Vectors]) -> Iterator[tuple[Vectors, Floats]]:
    """Yield each block with its ratings: a row for each rating expert, a column for each tree.

    ``R[l, q] = mass * s[q] * c[l] * s[l] / ln(e + sum |a[q][u, v] - a[l][u, v]|)``, where the sum
    runs over both triangles of the cells that `l` answered. The mass holds the competence of the
    tree's own expert.
    """
    distances = _Distances(matrices)
    scale_weights = np.exp(matrices.by_expert(np.log(matrices.cells.bits)))  # (2)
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
        cells, n, experts = matrices.cells, matrices.n, len(matrices.experts)
        pairs, places = np.unique(cells.rows * n + cells.columns, return_inverse=True)
        rows, columns = np.divmod(pairs, n)
        self._pairs = len(pairs)
        self._columns = np.split(columns, np.searchsorted(rows, np.arange(1, n - 1)))
        """For each row, the columns that anybody answered."""
        starts = np.cumsum(matrices.answers)[:-1]
        self._places = np.split(places, starts)
        self._answers = np.split(2 * np.sinh(cells.logs[:, None]), starts)
        cached = CACHED_CELLS * experts // len(places)
        self.width: int = max(1, min(cached, MOST_RATINGS // experts, MOST_CELLS // len(pairs)))
        self._scratch = np.empty(2 * len(pairs) * self.width)
        self._ones = np.ones(len(pairs))

    def of(self, logs: Floats) -> Floats:
        """Return each tree's distance from each expert's answers."""
        distances = np.empty((len(self._answers), logs.shape[1]))
        with np.errstate():  # restores the buffer size on leaving
            np.setbufsize(16)  # numpy would copy short rows into longer ones, at twice the cost
            for start in range(0, logs.shape[1], self.width):
                columns = slice(start, start + self.width)
                self._fill(
                    distances[:, columns], np.exp(logs[:, columns].clip(-WIDEST_LOG, WIDEST_LOG))
                )
        return distances

    def _fill(self, distances: Floats, weights: Floats) -> None:
        (n, trees), pairs = weights.shape, self._pairs
        cells, gaps = self._scratch[: 2 * pairs * trees].reshape(2, pairs, trees)
        inverses = 1 / weights
        end = 0
        for u, columns in enumerate(self._columns):
            start, end = end, end + len(columns)
            others = slice(u + 1, n) if len(columns) == n - 1 - u else columns  # a slice is no copy
            np.multiply(weights[u], inverses[others], out=cells[start:end])
            np.multiply(inverses[u], weights[others], out=gaps[start:end])
        cells -= gaps
        for distance, own, places in zip(distances, self._answers, self._places, strict=True):
            gap = gaps[: len(own)]
            np.subtract(cells if len(own) == pairs else cells[places], own, out=gap)
            np.abs(gap, out=gap)
            np.dot(self._ones[: len(own)], gap, out=distance)
