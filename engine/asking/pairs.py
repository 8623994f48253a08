"""What to ask one expert next, when they may stop, and whether they contradict themselves."""

import random
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations

import numpy as np

from engine.arrays import SLACK
from engine.graphs import difference_variances, laplacian, parts_of
from engine.panel import Judgement, Pair, pair_of


@dataclass(frozen=True)
class Contradiction:
    cycle: tuple[int, int, int]
    """Three items, each preferred to the next, and the last to the first."""
    weakest: Pair


def next_pair(
    n: int, answered: Collection[Pair], skipped: Collection[Pair], seed: int
) -> tuple[int, int] | None:
    """Return the most useful pair not yet seen, in the order to show it; None when none is left.

    Pairs that link separate groups of items come first, so ``n - 1`` answers connect them all.
    After that comes the pair that most lowers the summed variance of the least squares log weights.
    `seed` breaks ties and chooses sides, so give each expert their own.
    """
    seen = {*answered, *skipped}
    candidates = [sides for pair, sides in _shuffled(n, seed) if pair not in seen]
    if not candidates:
        return None
    a, b = np.array(candidates).T
    graph = np.zeros((n, n))
    for i, j in answered:
        graph[i, j] = graph[j, i] = 1
    parts = parts_of(graph > 0)
    linking = parts[a] != parts[b]
    if linking.any():
        # An item that was skipped waits until the rest are linked; then the least seen go first.
        wear = graph.sum(axis=1)
        for pair in skipped:
            wear[list(pair)] += n
        merit = np.where(linking, -wear[a] - wear[b], -np.inf)
    else:
        # With covariance C, an answer on d = e[a] - e[b] lowers the trace by |Cd|^2 / (1 + d'Cd).
        covariance = np.linalg.inv(laplacian(graph) + (parts[:, None] == parts))
        moved = covariance[a] - covariance[b]
        variance = difference_variances(covariance, a, b)
        merit = (moved**2).sum(axis=1) / (1 + variance)
    return candidates[int(np.argmax(merit >= merit.max() - SLACK))]


@lru_cache(maxsize=1024)
def _shuffled(n: int, seed: int) -> tuple[tuple[Pair, tuple[int, int]], ...]:
    """Return every pair with its sides, in the order of one expert's luck."""
    rng = random.Random(seed)
    pairs = list(combinations(range(n), 2))
    rng.shuffle(pairs)
    return tuple(((a, b), (a, b) if rng.random() < 0.5 else (b, a)) for a, b in pairs)


def enough_answers(n: int) -> int:
    """Return the number of answers after which more add little: ``2n``, or all the pairs."""
    return min(2 * n, n * (n - 1) // 2)


def may_finish(n: int, answered: Collection[Pair]) -> bool:
    """Tell whether the expert has answered enough to be offered an early finish.

    The answers need not be connected. `next_pair` puts every linking pair first, so an item that is
    still apart by now is one that the expert will not judge.
    """
    return len(answered) >= enough_answers(n)


def find_contradiction(judgements: Sequence[Judgement]) -> Contradiction | None:
    """Return the case of A over B over C over A whose weakest answer is the strongest.

    Of equally weak answers, the one in the most such cycles is named, then the coarsest.
    """
    wins = {
        ((j.a, j.b) if j.ratio > 1 else (j.b, j.a)): (round(max(j.ratio, 1 / j.ratio), 9), j.scale)
        for j in judgements
        if j.ratio != 1
    }
    items = sorted({item for win in wins for item in win})
    cycles = {
        (a, b, c): ((a, b), (b, c), (c, a))
        for a, b in sorted(wins)
        for c in items
        if a < min(b, c) and (b, c) in wins and (c, a) in wins
    }
    if not cycles:
        return None
    blame = Counter(win for steps in cycles.values() for win in steps)
    cycle = max(cycles, key=lambda cycle: sorted(wins[win][0] for win in cycles[cycle]))
    weakest = min(cycles[cycle], key=lambda win: (wins[win][0], -blame[win], wins[win][1]))
    return Contradiction(cycle, pair_of(*weakest))
