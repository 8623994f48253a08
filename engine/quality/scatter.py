"""How far the answers lie from the panel's pooled fit, and how many there are to tell by."""

from functools import cached_property

import numpy as np

from engine.arrays import Flags, Floats
from engine.graphs import difference_variances, fit_covariance
from engine.matrices import Matrices

BORROWED = 12
"""A figure for a part of the answers leans on that for all, as if on this many more answers."""
NO_FREEDOM = 1e-6


class Scatter:
    """The residuals of a connected panel, answer by answer.

    The fit leans towards each answer, and wholly so towards one that nothing else bears on. An
    answer's *freedom*, 1 less its leverage, is the share of its variance that its residual shows.

    In a variance, an expert counts as the square root of their number of answers. One person's many
    answers that fit each other then cannot drown everyone else's few.
    """

    def __init__(self, matrices: Matrices) -> None:
        self._matrices = matrices
        cells = matrices.cells
        self._experts, self._rows, self._columns = cells.experts, cells.rows, cells.columns
        says = matrices.strengths / np.sqrt(matrices.answers[self._experts])
        self._says = says / says.mean()
        fit = matrices.pooled_fit
        self._residuals = cells.logs - fit[self._rows] + fit[self._columns]
        self.covariance = fit_covariance(matrices.by_pair(np.ones_like(cells.logs)))
        """Of the log weights, if every answer had the variance 1."""
        leverage = difference_variances(self.covariance, self._rows, self._columns)
        self._freedom = np.maximum(1 - leverage, 0)
        self.redundant = len(self._rows) - (matrices.n - 1)

    @cached_property
    def variance(self) -> float:
        """Of one answer's log ratio about the panel's view."""
        if not self.redundant:
            return 0.0
        return float(self._says @ self._residuals**2 / (self._says @ self._freedom))

    @cached_property
    def item_variances(self) -> Floats:
        """The same for the answers about each item."""
        squares = self._matrices.by_item(self._says * self._residuals**2) + BORROWED * self.variance
        return squares / (self._matrices.by_item(self._says * self._freedom) + BORROWED)

    @cached_property
    def noise_share(self) -> float:
        """The share of `variance` that experts' answers have about their own views too."""
        if not self.variance:
            return 1.0
        matrices, experts = self._matrices, self._experts
        own = matrices.own_fits[experts, self._rows] - matrices.own_fits[experts, self._columns]
        squares = float(self._says @ (matrices.cells.logs - own) ** 2) / self.variance
        redundant = float(self._says @ (matrices.redundant / matrices.answers)[experts])
        return min(1.0, (squares + BORROWED) / (redundant + BORROWED))

    @cached_property
    def checked(self) -> Flags:
        """The items that two experts compared, and whose every answer some others bear on."""
        sole_links = self._matrices.by_item((self._freedom < NO_FREEDOM).astype(float))
        return np.asarray((self._matrices.compared.sum(axis=0) >= 2) & (sole_links == 0))

    def pulls(self) -> Floats:
        """Return how far each expert draws the pooled fit, to first order: a column for each."""
        matrices = self._matrices
        forces = (
            matrices.strengths * self._residuals / np.sqrt(np.maximum(self._freedom, NO_FREEDOM))
        )
        on_items = np.zeros((matrices.n, len(matrices.experts)))
        np.add.at(on_items, (self._rows, self._experts), forces)
        np.add.at(on_items, (self._columns, self._experts), -forces)
        return fit_covariance(matrices.by_pair(matrices.strengths)) @ on_items
