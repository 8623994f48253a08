"""Whether more rounds of revision make sense for a question that is not agreed."""

from dataclasses import dataclass, replace
from math import log

import numpy as np

from engine.analysis import analyse
from engine.feedback.holdouts import AS_FAR, distances, resisting
from engine.feedback.revisions import suggestion
from engine.matrices import Matrices
from engine.panel import Expert, Question
from engine.results import Analysis

WITHIN_REACH = 0.02
"""A forecast this little under the threshold is too rough to give up on."""


@dataclass(frozen=True)
class Camp:
    size: int
    weights: tuple[float, ...]
    """Empty if the camp's own answers do not link all items."""


@dataclass(frozen=True)
class Outlook:
    """Stored as JSON, like `engine.results`."""

    camps: tuple[Camp, ...] = ()
    holdouts: tuple[str, ...] = ()
    """The furthest from the group, if they have mostly kept their answers or not replied."""
    change_rate: float | None = None
    """The share of requests that led to another answer; None before any was sent."""
    hopeless: bool = False
    """Asking about all that is left would not bring agreement at that rate."""


def outlook(question: Question, analysis: Analysis) -> Outlook:
    """`analysis` is that of `question`."""
    if analysis.verdict != "disagreed":
        return Outlook()
    sent = sum(len(e.asked_to_revise | e.stood_by) for e in question.experts)
    rate = 1 - sum(len(e.stood_by) for e in question.experts) / sent if sent else None
    if question.scale:
        return Outlook(change_rate=rate)
    return Outlook(
        camps=tuple(_camp(question, analysis, keys) for keys in analysis.camps),
        holdouts=_holdouts(question, analysis),
        change_rate=rate,
        hopeless=rate is not None and rate < 1 and _falls_short(question, analysis, rate),
    )


def _camp(question: Question, analysis: Analysis, keys: tuple[str, ...]) -> Camp:
    members = (replace(e, available=False) for e in question.experts if e.key in keys)
    own = analyse(replace(question, experts=tuple(members)), analysis.options)
    return Camp(len(keys), own.weights)


def _holdouts(question: Question, analysis: Analysis) -> tuple[str, ...]:
    matrices = Matrices.of(question)
    resists = resisting(matrices)
    far = distances(matrices, np.array(analysis.weights)[list(matrices.positions)])
    blocking = resists & (far >= AS_FAR * far[~resists].max(initial=0))
    return tuple(matrices.experts[k].key for k in np.argsort(-far, kind="stable") if blocking[k])


def _falls_short(question: Question, analysis: Analysis, rate: float) -> bool:
    """Analyse the panel as if that share of all answers not yet questioned became the group's."""
    experts = tuple(_partly_revised(e, analysis.weights, rate) for e in question.experts)
    forecast = analyse(replace(question, experts=experts), analysis.options)
    return min(forecast.agreement) <= analysis.options.threshold - WITHIN_REACH


def _partly_revised(expert: Expert, weights: tuple[float, ...], rate: float) -> Expert:
    """Revise answers that are spread evenly from the furthest to the nearest."""
    answers = {j.pair: j for j in expert.judgements}
    left = [j for j in expert.judgements if j.pair not in expert.asked_to_revise]
    left.sort(key=lambda j: -abs(log(j.ratio * weights[j.b] / weights[j.a])))
    for place, j in enumerate(left if expert.available else ()):
        if round(rate * (place + 1)) > round(rate * place):
            answers[j.pair] = suggestion(j.a, j.b, weights[j.a] / weights[j.b])
    return replace(expert, judgements=tuple(answers.values()), available=False)
