"""The panel's matrix of mean judgements, with the figures that journals print beneath it."""

import numpy as np

from engine.matrices import Matrices
from engine.panel import SHORT_LIST
from engine.quality.consistency import consistency_ratio, largest_eigenvalue
from engine.results import GroupMatrix


def group_matrix(matrices: Matrices) -> GroupMatrix:
    """Describe the competence-weighted geometric means of a connected panel's judgements.

    ``CI = (lambda_max - n) / (n - 1)``. A pair that nobody compared is treated as in
    `consistency_ratio`.
    """
    (logs, answered), n = matrices.mean_judgements, matrices.n
    largest = largest_eigenvalue(logs, answered)
    rows, known = matrices.rows.tolist(), answered | np.eye(n, dtype=bool)
    ratios = np.exp(logs).tolist()
    return GroupMatrix(
        lambda_max=largest,
        ci=(largest - n) / (n - 1),
        cr=consistency_ratio(logs, answered),
        missing=int((~known).sum()) // 2,
        cells=tuple(tuple(ratios[i][j] if known[i, j] else None for j in rows) for i in rows)
        if n <= SHORT_LIST
        else (),
    )
