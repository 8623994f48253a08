"""Formula (6): the rating-weighted mean of the trees' vectors."""

import numpy as np

from engine.arrays import Floats, weights_from_logs
from engine.matrices import Matrices
from engine.panel import Options
from engine.weights.vectors import Vectors

FOLDS = 8
"""The sampling error comes from the spread between this many parts of the sample."""


class Aggregate:
    """Running sums of rated vectors: of the whole panel, and of the panel without each expert.

    Along the first axis of every sum run the items, and last comes the sum of the ratings.

    Authors form *blocs*, whose means count equally. Without an equal say there is only one.
    """

    def __init__(self, matrices: Matrices, options: Options) -> None:
        experts = len(matrices.experts)
        blocs = np.array([each.group if options.equal_say else "" for each in matrices.experts])
        names, self._blocs = np.unique(blocs, return_inverse=True)
        self._mean = options.mean
        self._own_fits = matrices.own_fits
        self._sums = np.zeros((matrices.n + 1, len(names), 1))
        self._without = np.zeros((matrices.n + 1, len(names), experts))
        self._held = np.zeros(experts)
        self._folds = np.zeros((matrices.n + 1, FOLDS))

    def add(self, block: Vectors, ratings: Floats) -> None:
        logs = self._recentred(block.logs, block.expert) if block.sampled else block.logs
        # A matrix product would wake BLAS's threads, which crawl when another core is busy.
        sums = np.einsum("iq,lq->il", self._terms(logs), ratings)
        total, bloc = sums.sum(axis=1, keepdims=True), self._blocs[block.expert]
        others = total - sums
        others[:, block.expert] = 0
        self._sums[:, bloc] += total
        self._without[:, bloc] += others
        self._held[block.expert] += total[-1, 0]
        if block.sampled:
            folds = self._recentred(block.logs.reshape(len(logs), FOLDS, -1), block.expert)
            fold_ratings = ratings.sum(axis=0).reshape(FOLDS, -1)
            self._folds += FOLDS * (self._terms(folds) * fold_ratings).sum(axis=2)
        else:
            self._folds += total

    def weights(self) -> Floats:
        return self._weights(self._sums)[:, 0]

    def influence(self) -> Floats:
        """Return the share of all ratings that each expert's trees hold."""
        in_bloc = self._sums[-1, self._blocs, 0]
        shares: Floats = self._held / np.where(in_bloc > 0, in_bloc, 1)
        return shares / float(shares.sum())

    def sampling_error(self) -> float:
        """Return the largest standard error of a weight."""
        return float(self._weights(self._folds[:, None]).std(axis=1, ddof=1).max() / np.sqrt(FOLDS))

    def weights_without_each(self) -> Floats:
        """Return a column of weights for the panel without each expert; two must have trees."""
        return self._weights(self._without)

    def _recentred(self, logs: Floats, expert: int) -> Floats:
        """Move a sample so that its mean is that of all the expert's trees.

        That mean is the least squares fit (Bozóki and Tsyganok, 2019). Only the ratings' small
        effect on it is then left to chance.
        """
        shift: Floats = (self._own_fits[expert] - logs.mean(axis=-1).T).T
        return logs + shift[..., None]

    def _terms(self, logs: Floats) -> Floats:
        # A tree's normalising constant drops out of a geometric mean that is normalised again.
        values = logs if self._mean == "geometric" else weights_from_logs(logs)
        return np.concatenate([values, np.ones_like(values[:1])])

    def _weights(self, sums: Floats) -> Floats:
        """Return a column of weights for each panel, from sums by item, bloc and panel."""
        present = sums[-1] > 0
        means: Floats = (sums[:-1] / np.where(present, sums[-1], 1)).mean(axis=1, where=present)
        return weights_from_logs(means) if self._mean == "geometric" else means
