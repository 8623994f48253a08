"""Who stands furthest from the group, and who of them will not move.

The group's view is a mean, so one distant expert pulls it their way. Asking the others to accept
it, round after round, would hand that expert the result.
"""

from collections.abc import Sequence

import numpy as np

from engine.arrays import Flags, Floats
from engine.feedback.trials import Cell
from engine.graphs import laplacian
from engine.matrices import Matrices

AS_FAR = 0.95
"""Distances within this ratio count as the same."""
LEAD_SLACK = 0.05
"""In log weight. A lead that is no larger is a tie, which any revision may tip."""


def distances(matrices: Matrices, weights: Floats) -> Floats:
    """Return each expert's root mean square of ``ln a[i, j] - ln(w[i] / w[j])``."""
    scores, cells = np.log(weights), matrices.cells
    gaps = cells.logs - (scores[cells.rows] - scores[cells.columns])
    return np.sqrt(matrices.by_expert(gaps**2))


def resisting(matrices: Matrices) -> Flags:
    """Tell who has kept, or left unanswered, more than half of what they were asked to revise."""
    return np.array(
        [2 * len(e.stood_by) > len(e.stood_by | e.asked_to_revise) for e in matrices.experts]
    )


def askable(matrices: Matrices, weights: Floats) -> Flags:
    """Tell who may be asked: nobody who is nearer to the group than somebody who resists."""
    resists, far = resisting(matrices), distances(matrices, weights)
    furthest = far[resists].max(initial=-1)
    return np.asarray(np.where(resists, far >= AS_FAR * furthest, AS_FAR * far > furthest))


def guarding_the_lead(matrices: Matrices, weights: Floats, cells: Sequence[Cell]) -> list[Cell]:
    """Return `cells`, or just those of the furthest experts if one refusal could undo the winner.

    The least squares fit is linear in the answers, which tells what would become of the lead if
    everyone but expert `k` accepted. Where it would be halved, nobody nearer than `k` is asked.
    """
    pushes = np.zeros((len(matrices.experts), matrices.n))
    for cell in cells:
        place = matrices.places[cell.expert, cell.row, cell.column]
        push = matrices.strengths[place] * (cell.suggested - cell.current)
        pushes[cell.expert, cell.row] += push
        pushes[cell.expert, cell.column] -= push
    response = np.linalg.pinv(laplacian(matrices.by_pair(matrices.strengths)), hermitian=True)
    scores, winner = np.log(weights), int(weights.argmax())
    outcomes = np.vstack([scores, scores + (pushes.sum(axis=0) - pushes) @ response])
    lead, *leads = outcomes[:, winner] - np.delete(outcomes, winner, axis=1).max(axis=1)
    far = distances(matrices, weights)
    least = AS_FAR * far[np.array(leads) < lead / 2 - LEAD_SLACK].max(initial=0)
    return [cell for cell in cells if far[cell.expert] >= least]
