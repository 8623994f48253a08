"""Which of an expert's own answers deserves a second look."""

from collections.abc import Collection, Sequence
from math import inf, log, sqrt

import numpy as np

from engine.arrays import SLACK, Floats
from engine.asking.pairs import find_contradiction
from engine.graphs import difference_variances, fit_covariance, least_squares
from engine.panel import Judgement, Pair
from engine.quality.consistency import FEWEST_TELLING
from engine.scales import BARE_SCALE

MOST_LOOKS = 3
FAR = log(4)
UNLIKE_THEM, DEVIATIONS = log(2.5), 2.5
"""A smaller miss counts too, if it is this many times the noise of the expert's other answers."""


def find_slip(judgements: Sequence[Judgement], asked: Collection[Pair] = ()) -> Pair | None:
    """Return the pair to ask afresh, after those already `asked`; None when there is no more.

    It is the answer with the largest standardised residual in the expert's own least squares fit,
    if it is far from the ratio that the other answers imply. An answer that was confirmed, or that
    the scale kept from saying more, is set aside, so that it casts no doubt on the rest.
    Failing that, the first look goes to the weakest answer of a circle.
    """
    if len(asked) >= MOST_LOOKS:
        return None
    # Of equally doubtful answers, one not yet asked goes first, and then the weakest.
    rest = sorted(judgements, key=lambda j: (j.pair in asked, abs(log(j.ratio)), j.scale, j.pair))
    while len(rest) >= 3:
        misses, doubts, noise = _misses(rest)
        worst = np.flatnonzero(doubts >= doubts.max() - SLACK).tolist()
        limit = UNLIKE_THEM if doubts.max() > DEVIATIONS * noise else FAR
        if abs(misses[worst[0]]) <= limit + SLACK:
            break
        excused = next((k for k in worst if _open_ended(rest[k], misses[k])), None)
        if excused is None and rest[worst[0]].pair not in asked:
            return rest[worst[0]].pair
        del rest[worst[0] if excused is None else excused]
    circle = None if asked else find_contradiction(judgements)
    return circle.weakest if circle else None


def _misses(judgements: Sequence[Judgement]) -> tuple[Floats, Floats, float]:
    """Return each answer's log ratio less what the others imply, and its standardised residual.

    Last comes the noise of all the answers but the most doubtful; infinite if too few show it.
    """
    items, ends = np.unique([(j.a, j.b) for j in judgements], return_inverse=True)
    a, b = ends.reshape(-1, 2).T
    given = np.log([j.ratio for j in judgements])
    logs, answered = np.zeros((2, len(items), len(items)))
    logs[a, b], answered[a, b] = given, 1
    logs, answered = logs - logs.T, answered + answered.T
    fit = least_squares(logs, answered)
    freedom = 1 - difference_variances(fit_covariance(answered), a, b)
    redundant = round(freedom.sum())
    freedom[freedom < SLACK] = np.inf  # nothing else bears on such an answer
    residuals = given - fit[a] + fit[b]
    doubts = np.abs(residuals) / np.sqrt(freedom)
    others = max(float(residuals @ residuals - doubts.max() ** 2), 0)
    noise = sqrt(others / (redundant - 1)) if redundant > FEWEST_TELLING else inf
    return residuals / freedom, doubts, noise


def _open_ended(judgement: Judgement, miss: float) -> bool:
    """Tell whether the implied ratio lies within what a top grade or a bare direction can mean."""
    side = 1 if judgement.ratio > 1 else -1
    given, implied = side * log(judgement.ratio), side * (log(judgement.ratio) - miss)
    if judgement.scale == BARE_SCALE:
        return implied > -SLACK
    return judgement.grade == judgement.scale and implied > given
