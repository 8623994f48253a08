"""Formula (5): how well each tree's ideally consistent matrix fits each expert's answers."""

from collections.abc import Iterable, Iterator

import numpy as np

from engine.arrays import Floats
from engine.matrices import Matrices
from engine.vectors import Vectors

CACHED_CELLS = 60_000
"""Cells rated at once: two such arrays stay in the processor's cache, and BLAS uses one thread."""
MOST_RATINGS = 1_000_000
"""Ratings held at once, unless a single block of trees has more."""


def rated(matrices: Matrices, blocks: Iterable[Vectors]) -> Iterator[tuple[Vectors, Floats]]:
    """Yield each block with its ratings: a row for each rating expert, a column for each tree.

    ``R[l, q] = mass * s[q] * c[l] * s[l] / ln(e + sum |a[q][u, v] - a[l][u, v]|)``, where the sum
    runs over both triangles of the cells that `l` answered. The mass holds the competence of the
    tree's own expert.
    """
    upper = np.triu_indices(matrices.n, 1)
    answers = 2 * np.sinh(matrices.logs[:, *upper])
    answered = matrices.answered[:, *upper].astype(float)
    scale_weights = np.exp(matrices.log_bits[:, *upper].sum(axis=1) / matrices.answers)  # (2)
    authority = (matrices.competence * scale_weights)[:, None]
    width = min(CACHED_CELLS // len(upper[0]), MOST_RATINGS // len(answers))

    for batch in _batches(blocks, width):
        logs = np.concatenate([block.logs for block in batch], axis=1)
        ratings = np.empty((len(answers), logs.shape[1]))
        for start in range(0, logs.shape[1], width):
            columns = slice(start, start + width)
            distances = _distances(logs[:, columns], answers, answered)
            np.divide(authority, np.log(distances + np.e), out=ratings[:, columns])
        ratings *= np.concatenate([block.mass * block.scale_weights for block in batch])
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


def _distances(logs: Floats, answers: Floats, answered: Floats) -> Floats:
    """Return the sums in (5), given ``a - 1/a`` for each expert's upper triangle.

    ``r - 1/r`` rises with `r`, so ``|r - a| + |1/r - 1/a| = |(r - 1/r) - (a - 1/a)|`` and one
    triangle does the work of both.
    """
    weights = np.exp(logs)
    inverses = 1 / weights
    cells, gaps = np.empty((2, answers.shape[1], logs.shape[1]))
    end = 0
    for u in range(len(logs) - 1):
        start, end = end, end + len(logs) - 1 - u
        np.multiply(weights[u], inverses[u + 1 :], out=cells[start:end])
        np.multiply(inverses[u], weights[u + 1 :], out=gaps[start:end])
    cells -= gaps

    distances = np.empty((len(answers), logs.shape[1]))
    for distance, own, counted in zip(distances, answers[:, :, None], answered, strict=True):
        np.subtract(cells, own, out=gaps)
        np.abs(gaps, out=gaps)
        np.dot(counted, gaps, out=distance)
    return distances
