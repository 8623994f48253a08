"""How much a hierarchy's overall weights depend on who sat on the panel."""

from collections.abc import Sequence

import numpy as np

from engine.arrays import Floats
from engine.checks import check_options, check_question
from engine.hierarchy import multiply_down, synthesise, with_measures
from engine.panel import Options, Question
from engine.plan import PLAIN, Plan
from engine.quality.certainty import resample, summarise
from engine.quality.experts import within_cut_off
from engine.results import Analysis, OverallCertainty
from engine.weights.vectors import LIGHT
from engine.weights.weighing import weigh


def overall_certainty(
    questions: Sequence[Question],
    options: Options = Options(),  # noqa: B008 (frozen)
    plan: Plan = PLAIN,
) -> OverallCertainty | None:
    """Resample the experts across all the questions at once, and synthesise each such panel.

    The result is None without a hierarchy, and where `overall_panels` has none.
    Raises ValueError as `analyse` and `synthesise` do.
    """
    check_options(options)
    if len(questions) + len(plan.measures) < 2:
        return None
    resampled = overall_panels(questions, options, plan)
    if resampled is None:
        return None
    overall, panels = resampled
    leaves, found = list(overall), summarise(np.array(list(overall.values())), panels)
    return OverallCertainty(
        weights=overall,
        low=dict(zip(leaves, found.low, strict=True)),
        high=dict(zip(leaves, found.high, strict=True)),
        chance_first=dict(zip(leaves, found.chance_first, strict=True)),
        tiers=tuple(tuple(leaves[leaf] for leaf in tier) for tier in found.tiers),
    )


def overall_panels(
    questions: Sequence[Question], options: Options, plan: Plan
) -> tuple[dict[str, float], Floats] | None:
    """Return the overall weights, and the same with a column for each resampled panel.

    The result is None unless the questions form one hierarchy, and each has two experts and a
    redundant answer. Large questions use a smaller sample of trees than `analyse`.
    """
    analyses, weighings = [], []
    for question in sorted(questions, key=lambda question: question.title):
        check_question(question)
        weighing = weigh(within_cut_off(question, options), options, LIGHT)
        if weighing is None or not weighing.comparable:
            return None
        weights = weighing.listed(weighing.weights)
        analyses.append(
            Analysis(question.title, question.items, options, weighing.verdict, weights=weights)
        )
        weighings.append(weighing)
    overall = synthesise(analyses, plan).overall
    if not overall:
        return None
    everything = with_measures(analyses, plan)
    local = {each.title: np.array(each.weights)[:, None] for each in everything}  # facts stay put
    local.update(zip((each.title for each in analyses), resample(weighings), strict=True))
    _criteria, parts = multiply_down(everything, local, plan.synthesis)
    return overall, np.array([sum(parts[leaf].values()) for leaf in overall])
