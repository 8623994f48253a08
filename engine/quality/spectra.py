"""Spectra: how the trees' estimates of each item's weight are spread, under each method."""

import math
from abc import ABC, abstractmethod

import numpy as np

from engine.arrays import SLACK, Floats, Ints, weights_from_logs
from engine.matrices import Matrices
from engine.quality.entropy import double_entropy_index
from engine.quality.scatter import Scatter
from engine.results import Spectrum

LOG_BINS = 25
AMPLE_REDUNDANCY = 6
HIGHEST_FLOOR = 0.02
"""Under `balanced`, a bin with at least this share of the mass always counts as occupied."""
FAINTEST = 1e-4
"""The tails of a normal spectrum end at bins with this share of it."""
NOISE_A_BIN = 0.29
"""In a complete panel, answers with this much noise spread the estimates by about one bin."""
LUCK = {3: 10, 4: 9, 6: 10.5, 10: 17}
"""By items, set by simulation: a gappy panel with this many redundant answers must show half the
variance of a complete one."""
GAPPY = 0.2
"""The share of missing answers from which `LUCK` applies in full."""


def log_step(n: int, answers: int, missing: float = 0.0) -> float:
    """Return the width of a bin under `balanced`, for a panel with so many `answers` in all.

    Paths in a random tree have about ``sqrt(n)`` edges, so the same care in answering spreads the
    estimates as ``n ** 0.25``. The steps for two and three items are set by simulation. A handful
    of redundant answers can agree by luck, so they have to agree more closely, and more so
    when a share of the possible answers is `missing`.
    """
    if n == 2:
        return 0.105
    redundant = max(1, answers - (n - 1))
    halving = np.interp(n, list(LUCK), list(LUCK.values())) * min(1, missing / GAPPY)
    luck = max(AMPLE_REDUNDANCY / redundant, 1 + halving / redundant)
    return float(_ample_step(n) * (1 / luck) ** 0.5)


def _ample_step(n: int) -> float:
    return 0.18 if n == 3 else float(0.25 * (n / 4) ** 0.25)


class Spectra(ABC):
    """A histogram for each item, to which trees are added."""

    def __init__(self, origins: Floats, step: float, bins: int) -> None:
        self._origins = origins
        self._step = step
        self._masses = np.zeros((len(origins), bins))

    def add(self, logs: Floats, mass: float, author: int) -> None:
        """Add columns of one expert's centred log weights, each with that `mass`."""
        self.add_estimates(logs, mass, np.arange(len(logs))[:, None])

    def add_estimates(self, logs: Floats, mass: float | Floats, rows: Ints) -> None:
        """Add columns of estimates for the items in `rows`, with a mass for all or for each."""
        items, bins = self._masses.shape
        cells = (self._bins(logs, rows) + bins * rows).ravel()
        added: np.ndarray
        if isinstance(mass, np.ndarray):
            added = np.bincount(
                cells, np.broadcast_to(mass, logs.shape).ravel(), minlength=items * bins
            )
        else:
            added = mass * np.bincount(cells, minlength=items * bins)
        self._masses += added.reshape(items, bins)

    def of_item(self, item: int) -> Spectrum:
        shares = self._shares()[item]
        bins = np.flatnonzero(shares)
        return Spectrum(
            bins=tuple(bins.tolist()),
            positions=tuple((self._origins[item] + bins * self._step).tolist()),
            shares=tuple(shares[bins].tolist()),
            step=self._step,
        )

    @abstractmethod
    def indices(self) -> Floats:
        """Return each item's index of agreement."""

    @abstractmethod
    def _bins(self, logs: Floats, rows: Ints) -> Ints: ...

    def _shares(self) -> Floats:
        return np.asarray(self._masses / self._masses.sum(axis=1, keepdims=True))


class PaperSpectra(Spectra):
    """Weights rounded to a fixed precision, halves up."""

    def __init__(self, n: int, precision: float, trees: int) -> None:
        super().__init__(np.zeros(n), float(precision), int(1 / precision + 0.5 + SLACK) + 1)
        self._trees = trees

    def indices(self) -> Floats:
        return double_entropy_index(self._masses, self._trees)

    def _bins(self, logs: Floats, rows: Ints) -> Ints:
        return (weights_from_logs(logs) / self._step + (0.5 + SLACK)).astype(np.intp)


class BalancedSpectra(Spectra):
    """Centred log weights in a window about each item's mean; the end bins take all beyond.

    Silence is not agreement. An item's spectrum takes the trees only of those who compared it, and
    those hold only the share of its mass that its answers are of all possible ones. The rest stands
    for the missing answers, and is spread as if they scattered like the given ones.
    """

    def __init__(self, matrices: Matrices, voices: Floats) -> None:
        missing = _missing_shares(matrices)
        answers = int(matrices.answers.sum()) - (matrices.n - matrices.span)  # as many redundant
        step = log_step(matrices.span, answers, float(missing.mean()))
        super().__init__(voices @ matrices.own_fits - LOG_BINS // 2 * step, step, LOG_BINS)
        self._compared = matrices.compared
        self._missing = np.zeros_like(self._masses)
        if not matrices.complete:
            self._missing = missing[:, None] * _bells(_spreads(matrices) / step)

    def add(self, logs: Floats, mass: float, author: int) -> None:
        rows = np.flatnonzero(self._compared[author])
        self.add_estimates(logs if len(rows) == len(logs) else logs[rows], mass, rows[:, None])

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

    def _bins(self, logs: Floats, rows: Ints) -> Ints:
        places = logs / self._step
        places -= self._origins[rows] / self._step - (0.5 + SLACK)
        return places.clip(0, LOG_BINS - 1, out=places).astype(np.intp)

    def _shares(self) -> Floats:
        given = 1 - self._missing.sum(axis=1, keepdims=True)
        return np.asarray(given * super()._shares() + self._missing)


def _missing_shares(matrices: Matrices) -> Floats:
    """Return the share of each item's possible answers that nobody gave, by competence."""
    given = matrices.by_item(matrices.competence[matrices.cells.experts])
    shares: Floats = 1 - given / (matrices.competence.sum() * (matrices.n - 1))
    return np.where(shares > SLACK, shares, 0)


def _spreads(matrices: Matrices) -> Floats:
    """Return the deviation of each item's estimates in a complete panel with the same scatter.

    An expert's own noise adds up along a tree's paths. A difference of views does not, and half of
    it belongs to each item of a pair.
    """
    scatter = Scatter(matrices)
    paths = (_ample_step(matrices.span) / NOISE_A_BIN) ** 2
    noise = scatter.noise_share
    return np.sqrt(scatter.item_variances * (paths * noise + min(paths, 0.5) * (1 - noise)))


def _bells(deviations: Floats) -> Floats:
    """Return a normal spectrum about the middle bin for each deviation, which is in bins."""
    edges = np.arange(LOG_BINS - 1) - (LOG_BINS // 2 - 0.5)
    below = np.vectorize(math.erf)(edges / (np.maximum(deviations, SLACK)[:, None] * 2**0.5))
    shares = np.diff(below, prepend=-1, append=1) / 2
    return np.where(shares > FAINTEST, shares, 0)
