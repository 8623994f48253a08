"""What the method refuses, and why."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from typing import get_args

import numpy as np

from engine.matrices import Matrices
from engine.panel import (
    MAX_ANSWERS,
    MAX_EXPERTS,
    MAX_ITEMS,
    Expert,
    Mean,
    Method,
    Options,
    Question,
)
from engine.ratings.scale import RatingScale
from engine.scales import SCALES

MAX_RATIO = 1e12
MAX_SPREAD = 1e250
"""Of the weights. On a long list, a chain of large ratios could go past what a float holds."""
MAX_COMPETENCE_RATIO = 1e9
"""Beyond it, the pooled fit would lose the least competent expert's answers to rounding."""
FINEST_PRECISION = 0.0001
COARSEST_PRECISION = 0.5


def check_options(options: Options) -> None:
    """Raise ValueError unless the method can run with `options`."""
    if options.method not in get_args(Method):
        raise ValueError(f"the method is balanced or paper, not {options.method}")
    if options.mean not in get_args(Mean):
        raise ValueError(f"the mean is geometric or arithmetic, not {options.mean}")
    if not 0 <= options.threshold < 1:
        raise ValueError(f"the threshold is at least 0 and under 1, not {options.threshold}")
    if not FINEST_PRECISION <= options.precision <= COARSEST_PRECISION:
        raise ValueError(
            f"the precision is between {FINEST_PRECISION} and {COARSEST_PRECISION}, "
            f"not {options.precision}"
        )
    if options.max_inconsistency is not None and not 0 <= options.max_inconsistency < math.inf:
        raise ValueError(
            f"the max_inconsistency is a number from 0 up, not {options.max_inconsistency}"
        )


def check_question(question: Question) -> None:
    """Raise ValueError if `question` is malformed or past the limits."""
    items, experts = question.items, question.experts
    if not 2 <= len(items) <= MAX_ITEMS:
        raise ValueError(
            f'a question compares 2 to {MAX_ITEMS} items, and "{question.title}" has {len(items)}'
        )
    if (item := repeated(items)) is not None:
        raise ValueError(f'"{question.title}" lists the item "{item}" twice')
    competences = [expert.competence for expert in experts if expert.judgements]
    if len(competences) > MAX_EXPERTS:
        raise ValueError(
            f"at most {MAX_EXPERTS:,} experts can be analysed at once, "
            f'and {len(competences):,} answered "{question.title}"'
        )
    if (answers := sum(len(expert.judgements) for expert in experts)) > MAX_ANSWERS:
        raise ValueError(
            f"at most {MAX_ANSWERS:,} answers can be analysed at once, "
            f'and "{question.title}" has {answers:,}'
        )
    if (key := repeated(expert.key for expert in experts)) is not None:
        raise ValueError(f'"{question.title}" lists the expert "{key}" twice')
    for expert in experts:
        if not 0 < expert.competence < math.inf:
            raise ValueError(
                f'the expert "{expert.key}" needs a positive competence, not {expert.competence}'
            )
        for given in filter(None, (expert.judgements, expert.first_judgements)):
            if question.scale:
                _check_ratings(replace(expert, judgements=given), items, question.scale)
            else:
                _check_comparisons(replace(expert, judgements=given), items)
    if competences and max(competences) > MAX_COMPETENCE_RATIO * min(competences):
        raise ValueError(
            f"the competences {min(competences):g} and {max(competences):g} are too far apart: "
            f"one can be at most {MAX_COMPETENCE_RATIO:g} times another"
        )


def check_spread(matrices: Matrices) -> None:
    """Raise ValueError if an expert's answers imply weights too far apart to compute with."""
    spreads = np.ptp(matrices.own_fits, axis=1)
    if spreads.max() > math.log(MAX_SPREAD):
        raise ValueError(
            f'by the ratios of the expert "{matrices.experts[spreads.argmax()].key}", one item '
            f"would weigh over {MAX_SPREAD:g} times another"
        )


def repeated(names: Iterable[str]) -> str | None:
    """Return the first name that occurs more than once."""
    return next((name for name, count in Counter(names).items() if count > 1), None)


def _check_ratings(expert: Expert, items: tuple[str, ...], scale: RatingScale) -> None:
    who = f'the expert "{expert.key}"'
    for rating in expert.judgements:
        if not (rating.is_rating and 0 <= rating.a < len(items)):
            raise ValueError(f"{who} has an answer that rates none of the {len(items)} items")
        mark = scale.mark_of(rating.ratio)
        if not (scale.low <= mark <= scale.top and 1 <= (rating.grade or 0) <= len(scale.levels)):
            raise ValueError(
                f'{who} gives "{items[rating.a]}" the mark {mark:g}, '
                f"which is not on the scale from {scale.low:g} to {scale.top:g}"
            )
    if (item := repeated(items[rating.a] for rating in expert.judgements)) is not None:
        raise ValueError(f'{who} rates "{item}" twice')


def _check_comparisons(expert: Expert, items: tuple[str, ...]) -> None:
    who = f'the expert "{expert.key}"'
    judged = set()
    for judgement in expert.judgements:
        a, b = pair = judgement.pair
        if a < 0 or b >= len(items):
            raise ValueError(f"{who} compares positions {a} and {b} of only {len(items)} items")
        if a == b:
            raise ValueError(f'{who} compares "{items[a]}" with itself')
        if pair in judged:
            raise ValueError(f'{who} compares "{items[a]}" and "{items[b]}" twice')
        if not 1 / MAX_RATIO <= judgement.ratio <= MAX_RATIO:
            raise ValueError(
                f'{who} gives "{items[a]}" and "{items[b]}" the ratio {judgement.ratio:g}; '
                f"a ratio lies between {1 / MAX_RATIO:g} and {MAX_RATIO:g}"
            )
        if judgement.scale not in SCALES:
            raise ValueError(f"{who} uses a scale of {judgement.scale} grades; a scale has 2 to 9")
        judged.add(pair)
