"""How the answers to a pair fall on its two sides, and which pairs are most in dispute."""

from collections import defaultdict
from collections.abc import Iterable
from math import fsum, log

from engine.arrays import SLACK
from engine.panel import Judgement, Pair, Question
from engine.results import Split

MOST_KEPT = 10


def split_of(pair: Pair, judgements: Iterable[Judgement]) -> Split:
    """Count one pair's judgements, of which there is at least one. The side with more is `a`."""
    a, b = pair
    ratios = [j.ratio if j.a == a else 1 / j.ratio for j in judgements]
    logs = [log(ratio) for ratio in ratios]
    mean = fsum(logs) / len(logs)
    for_a, for_b = sum(x > SLACK for x in logs), sum(x < -SLACK for x in logs)
    equal, scatter = len(logs) - for_a - for_b, fsum((x - mean) ** 2 for x in logs)
    if (for_a, mean) >= (for_b, 0):
        return Split(a, b, for_a, equal, for_b, min(ratios), max(ratios), scatter)
    return Split(b, a, for_b, equal, for_a, 1 / max(ratios), 1 / min(ratios), scatter)


def most_disputed(question: Question) -> tuple[Split, ...]:
    """Return the few pairs with the largest minority, and among equals the widest scatter."""
    by_pair = defaultdict(list)
    for expert in question.experts:
        for judgement in expert.judgements:
            by_pair[judgement.pair].append(judgement)

    def order(split: Split) -> tuple[object, ...]:
        names = sorted(question.items[item] for item in (split.a, split.b))
        return -split.for_b, -round(split.scatter, 9), names

    splits = (split_of(pair, given) for pair, given in by_pair.items() if len(given) > 1)
    return tuple(sorted((each for each in splits if each.scatter > SLACK), key=order)[:MOST_KEPT])
