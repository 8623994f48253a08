"""Which answers to ask the experts to reconsider."""

from collections import Counter
from collections.abc import Sequence
from math import log

import numpy as np

from engine.arrays import SLACK, Floats
from engine.feedback.holdouts import askable, guarding_the_lead
from engine.feedback.trials import TRIAL_MARGIN, Cell, Trial
from engine.matrices import Matrices
from engine.panel import Judgement, Pair, pair_of
from engine.results import Revision
from engine.scales import nearest_grade

EXTRA_CELLS = 1.3
"""To save a round, up to this many times the fewest cells may be asked for."""
FAR = log(2)
"""When agreement is out of reach, only answers this far from the group are worth a question."""


def paper_revisions(
    matrices: Matrices, weights: Floats, indices: Floats, threshold: float
) -> tuple[Revision, ...]:
    """Formula (7): the one cell furthest from the group in the row of the least agreed item.

    When that row has nothing left to ask, the next failing item's row is searched.
    """
    cells = _open_cells(matrices, weights)
    for item in np.argsort(indices.round(9), kind="stable"):
        row = [cell for cell in cells if item in (cell.row, cell.column)]
        if row and indices[item] <= threshold:
            sides = np.array([1 if cell.row == item else -1 for cell in row])
            group, current = np.exp(sides * np.array([(c.group, c.current) for c in row]).T)
            gaps = np.abs(group - current)
            return _requests(matrices, [row[np.argmax(gaps >= gaps.max() * (1 - SLACK))]], weights)
    return ()


def balanced_revisions(
    matrices: Matrices, voices: Floats, weights: Floats, threshold: float
) -> tuple[Revision, ...]:
    """Ask for the cells furthest from the group: as many as agreement needs, `n` an expert at most.

    The number comes from trying the suggestions. Where an expert has more to revise than a round
    allows, others are asked for somewhat more if that saves a round. What was asked and has had no
    reply is asked again.
    """
    cells = _open_cells(matrices, weights)
    if not cells:
        return ()
    cells.sort(key=lambda cell: -cell.distance)
    due = [c for c in cells if _pair(matrices, c) in matrices.experts[c.expert].stood_by]
    needed = _needed(cells, Trial(matrices, voices, threshold), matrices.span, threshold)
    chosen = _capped(list(dict.fromkeys([*due, *needed])), matrices.span)
    return _requests(matrices, guarding_the_lead(matrices, weights, chosen), weights)


def _needed(cells: list[Cell], trial: Trial, n: int, threshold: float) -> list[Cell]:
    if trial.lowest_index(cells) < threshold - TRIAL_MARGIN:
        return [cell for cell in cells if cell.distance > FAR]
    needed = trial.fewest(cells) or cells
    busiest = max(Counter(cell.expert for cell in needed).values())
    for quota in range(n, busiest, n):
        if quicker := trial.fewest(_capped(cells, quota)[: int(EXTRA_CELLS * len(needed))]):
            return quicker
    return needed


def _pair(matrices: Matrices, cell: Cell) -> Pair:
    return pair_of(matrices.positions[cell.row], matrices.positions[cell.column])


def _open_cells(matrices: Matrices, weights: Floats) -> list[Cell]:
    """Return the answers not yet questioned which their suggestion would bring nearer the group."""
    given, cells, may_ask = matrices.cells, [], askable(matrices, weights)
    pairs = given.rows * matrices.n + given.columns
    order = np.argsort(pairs, kind="stable")
    for answers in np.split(order, np.flatnonzero(np.diff(pairs[order])) + 1):
        row, column = int(given.rows[answers[0]]), int(given.columns[answers[0]])
        pair = pair_of(matrices.positions[row], matrices.positions[column])
        group = log(weights[row] / weights[column])
        view = suggestion(row, column, weights[row] / weights[column])
        suggested = log(view.ratio) * (1 if view.a == row else -1)
        nearer = answers[np.abs(given.logs[answers] - group) > abs(suggested - group) + SLACK]
        experts, currents = given.experts[nearer].tolist(), given.logs[nearer].tolist()
        cells += [
            Cell(k, row, column, current, group, suggested)
            for k, current in zip(experts, currents, strict=True)
            if matrices.experts[k].available
            and pair not in matrices.experts[k].asked_to_revise
            and (may_ask[k] or pair in matrices.experts[k].stood_by)
        ]
    return cells


def suggestion(a: int, b: int, ratio: float) -> Judgement:
    """Return the ratio of `a` to `b` on the nearest grade of the finest scale."""
    grade = nearest_grade(max(ratio, 1 / ratio) + SLACK)
    if grade == 1:
        return Judgement.equal(a, b)
    return Judgement.graded(a, b, grade) if ratio > 1 else Judgement.graded(b, a, grade)


def _capped(cells: list[Cell], quota: int) -> list[Cell]:
    """Keep each expert's first `quota` cells."""
    taken: Counter[int] = Counter()
    kept = []
    for cell in cells:
        taken[cell.expert] += 1
        if taken[cell.expert] <= quota:
            kept.append(cell)
    return kept


def _requests(matrices: Matrices, cells: Sequence[Cell], weights: Floats) -> tuple[Revision, ...]:
    """Put `cells` in the question's own terms."""
    weight = weights[matrices.rows].tolist()
    requests = []
    for cell in cells:
        expert = matrices.experts[cell.expert]
        a, b = _pair(matrices, cell)
        answer = next(j for j in expert.judgements if j.a in (a, b) and j.b in (a, b))
        current = float(answer.ratio if answer.a == a else 1 / answer.ratio)
        group = weight[a] / weight[b]
        requests.append(Revision(expert.key, a, b, current, group, suggestion(a, b, group)))
    return tuple(requests)
