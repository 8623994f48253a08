"""Spectra: how the trees' estimates of each item's weight are spread, under each method."""

from abc import ABC, abstractmethod

import numpy as np

from engine.arrays import SLACK, Floats, Ints, weights_from_logs
from engine.entropy import double_entropy_index
from engine.matrices import Matrices
from engine.results import Spectrum

LOG_BINS = 25
AMPLE_REDUNDANCY = 6
HIGHEST_FLOOR = 0.02
"""Under `balanced`, a bin with at least this share of the mass always counts as occupied."""


def log_step(n: int, answers: int) -> float:
    """Return the width of a bin under `balanced`, for a panel with so many `answers` in all.

    Paths in a random tree have about ``sqrt(n)`` edges, so the same care in answering spreads the
    estimates as ``n ** 0.25``. The steps for two and three items are set by simulation. A handful
    of redundant answers can agree by luck, so they have to agree more closely.
    """
    if n == 2:
        return 0.105
    step = 0.18 if n == 3 else 0.25 * (n / 4) ** 0.25
    redundant = max(1, answers - (n - 1))
    return float(step * min(1, redundant / AMPLE_REDUNDANCY) ** 0.5)


class Spectra(ABC):
    """A histogram for each item, to which trees are added."""

    def __init__(self, origins: Floats, step: float, bins: int) -> None:
        self._origins = origins
        self._step = step
        self._masses = np.zeros((len(origins), bins))

    def add(self, logs: Floats, mass: float | Floats) -> None:
        """Add columns of centred log weights, with one `mass` for all or a mass for each."""
        items, bins = self._masses.shape
        cells = (self._bins(logs) + bins * np.arange(items)[:, None]).ravel()
        added: np.ndarray
        if isinstance(mass, np.ndarray):
            added = np.bincount(cells, np.tile(mass, items), minlength=items * bins)
        else:
            added = mass * np.bincount(cells, minlength=items * bins)
        self._masses += added.reshape(items, bins)

    def of_item(self, item: int) -> Spectrum:
        bins = np.flatnonzero(self._masses[item])
        return Spectrum(
            bins=tuple(bins.tolist()),
            positions=tuple((self._origins[item] + bins * self._step).tolist()),
            shares=tuple(self._shares()[item, bins].tolist()),
            step=self._step,
        )

    @abstractmethod
    def indices(self) -> Floats:
        """Return each item's index of agreement."""

    @abstractmethod
    def _bins(self, logs: Floats) -> Ints: ...

    def _shares(self) -> Floats:
        return np.asarray(self._masses / self._masses.sum(axis=1, keepdims=True))


class PaperSpectra(Spectra):
    """Weights rounded to a fixed precision, halves up."""

    def __init__(self, n: int, precision: float, trees: int) -> None:
        super().__init__(np.zeros(n), float(precision), int(1 / precision + 0.5 + SLACK) + 1)
        self._trees = trees

    def indices(self) -> Floats:
        return double_entropy_index(self._masses, self._trees)

    def _bins(self, logs: Floats) -> Ints:
        return (weights_from_logs(logs) / self._step + (0.5 + SLACK)).astype(np.intp)


class BalancedSpectra(Spectra):
    """Centred log weights in a window about each item's mean; the end bins take all beyond."""

    def __init__(self, matrices: Matrices, voices: Floats) -> None:
        step = log_step(matrices.n, int(matrices.answers.sum()))
        super().__init__(voices @ matrices.own_fits - LOG_BINS // 2 * step, step, LOG_BINS)

    def indices(self) -> Floats:
        """Return the index without the bins under a floor, averaged over floors up to the highest.

        The plain index jumps when a far bin gains its first estimate, and with one fixed floor it
        jumps when a bin crosses that. This mean moves smoothly, so stray trees decide no verdict.
        """
        shares = self._shares()
        floors = np.sort(shares, axis=1)  # between two of these, the same bins are kept
        spans = np.diff(np.minimum(floors / HIGHEST_FLOOR, 1), prepend=0)
        kept = np.where(shares[:, None] >= floors[..., None], shares[:, None], 0)
        return np.asarray(np.average(double_entropy_index(kept, LOG_BINS), axis=1, weights=spans))

    def _bins(self, logs: Floats) -> Ints:
        places = logs / self._step
        places -= self._origins[:, None] / self._step - (0.5 + SLACK)
        return places.clip(0, LOG_BINS - 1, out=places).astype(np.intp)
