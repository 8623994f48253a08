"""What one expert's answers say by themselves, with nothing borrowed from the panel."""

from collections.abc import Sequence

import numpy as np

from engine.graphs import parts_of
from engine.panel import Judgement
from engine.quality.consistency import eigenvector


def own_weights(judgements: Sequence[Judgement]) -> list[dict[int, float]]:
    """Return Saaty's eigenvector for each set of items that the answers link, the largest first.

    >>> [{i: round(w, 2) for i, w in part.items()} for part in own_weights([Judgement(4, 2, 3)])]
    [{2: 0.25, 4: 0.75}]
    """
    items = sorted({item for judgement in judgements for item in judgement.pair})
    if not items:
        return []
    at = {item: place for place, item in enumerate(items)}
    logs = np.zeros((len(items), len(items)))
    answered = np.zeros_like(logs, dtype=bool)
    for each in judgements:
        a, b = at[each.a], at[each.b]
        logs[a, b], logs[b, a] = np.log(each.ratio), -np.log(each.ratio)
        answered[a, b] = answered[b, a] = True
    labels, parts = parts_of(answered), []
    for label in np.unique(labels):
        own = np.flatnonzero(labels == label)
        weights = eigenvector(logs[np.ix_(own, own)], answered[np.ix_(own, own)]).tolist()
        parts.append({items[place]: weight for place, weight in zip(own, weights, strict=True)})
    return sorted(parts, key=len, reverse=True)
