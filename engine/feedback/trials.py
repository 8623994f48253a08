"""Trying suggestions out before anybody is asked."""

from bisect import bisect_left
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Ints
from engine.matrices import Matrices, Stack
from engine.quality.scatter import Scatter
from engine.quality.spectra import BalancedSpectra
from engine.weights.trees import sample_trees
from engine.weights.vectors import SEED, share_out

TRIAL_TREES = 2**14
TRIAL_WEIGHTS = 2**19
"""Trees times items: larger trees are fewer."""
TRIAL_MARGIN = 0.005
"""A trial must clear the threshold by this much, since its trees are only a sample."""


@dataclass(frozen=True, slots=True)
class Cell:
    """An answer that may be revised. All figures are logs of the ratio of `row` to `column`."""

    expert: int
    row: int
    column: int
    current: float
    group: float
    suggested: float

    @property
    def distance(self) -> float:
        return round(abs(self.current - self.group), 9)


class Trial:
    """Tells whether the panel would agree if some suggestions were accepted.

    The index needs no ratings, and revising changes no graph, so one sample serves every trial.
    """

    def __init__(self, matrices: Matrices, voices: Floats, threshold: float) -> None:
        self._matrices, self._voices, self._threshold = matrices, voices, threshold
        sizes = share_out(min(TRIAL_TREES, TRIAL_WEIGHTS / matrices.span), voices, matrices.n)
        self._samples = [
            _Sample(stack, sizes[stack.experts], voices[stack.experts], SEED + number)
            for number, stack in enumerate(matrices.stacks)
        ]
        self._checked = Scatter(matrices).checked

    def fewest(self, cells: list[Cell]) -> list[Cell] | None:
        """Return the first few `cells` that bring agreement, by bisection; None if all do not."""
        if not self._agrees(cells):
            return None
        counts = range(1, len(cells))
        return cells[: 1 + bisect_left(counts, True, key=lambda count: self._agrees(cells[:count]))]

    def _agrees(self, accepted: list[Cell]) -> bool:
        return self.lowest_index(accepted) > self._threshold + TRIAL_MARGIN

    def lowest_index(self, accepted: list[Cell]) -> float:
        logs = self._matrices.cells.logs.copy()
        for cell in accepted:
            logs[self._matrices.places[cell.expert, cell.row, cell.column]] = cell.suggested
        revised = self._matrices.revised(logs)
        spectra = BalancedSpectra(revised, self._voices)
        for sample in self._samples:
            spectra.add_estimates(sample.vectors(revised), sample.masses, sample.rows)
        return float(spectra.indices().min(initial=1, where=self._checked))


class _Sample:
    """Trees of one stack's experts. A column holds only the items that its expert compared."""

    def __init__(self, stack: Stack, sizes: Ints, voices: Floats, seed: int) -> None:
        self._stack, self._sizes = stack, sizes
        self._trees = sample_trees(stack.graphs, sizes, seed)
        self._bounds = np.cumulative_sum(sizes, include_initial=True)
        self.masses = np.repeat(voices / sizes, sizes)
        self.rows = np.repeat(stack.items.T, sizes, axis=1)

    def vectors(self, matrices: Matrices) -> Floats:
        stack = self._stack
        vectors = self._trees.vectors(stack.antisymmetric(matrices.cells.logs))
        levels = matrices.pooled_fit[stack.items].mean(axis=1)
        vectors += np.repeat(levels, self._sizes) - vectors.mean(axis=0)
        for k in np.flatnonzero(stack.parts.any(axis=1)).tolist():
            own = slice(*self._bounds[k : k + 2])
            vectors[:, own] = matrices.placed(stack.items[k], stack.parts[k], vectors[:, own])
        return vectors
