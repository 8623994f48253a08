"""How much a hierarchy's overall weights depend on who sat on the panel."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.arrays import Floats
from engine.checks import check_options, check_question
from engine.hierarchy import add_up_points, local_weights, multiply_down, synthesise, with_plan
from engine.panel import Options, Question
from engine.plan import PLAIN, Plan
from engine.quality.certainty import Sample, ranges, resample_together, sample_of, summarise
from engine.quality.experts import within_cut_off
from engine.ratings import certainty as rated
from engine.ratings.analysis import weigh_ratings
from engine.ratings.table import Table
from engine.results import Analysis, OverallCertainty, Synthesis
from engine.weights.vectors import LIGHT
from engine.weights.weighing import weigh


class _Resampled(NamedTuple):
    synthesis: Synthesis
    lists: list[Analysis]
    local: dict[str, Floats]
    """Each list's weights or merits, with a column for each panel."""

    def weights(self, plan: Plan) -> Floats:
        _criteria, parts = multiply_down(self.lists, self.local, plan.synthesis)
        return _rows([np.asarray(sum(parts[leaf].values())) for leaf in self.synthesis.overall])

    def points(self) -> Floats:
        points = add_up_points(self.lists, self.local)
        return _rows([points[leaf] for leaf in self.synthesis.scores])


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
    if len(questions) + len(plan.measures) + len(plan.fixed) < 2:
        return None
    resampled = _resample(questions, options, plan)
    if resampled is None:
        return None
    overall, scores = resampled.synthesis.overall, resampled.synthesis.scores
    leaves = list(overall)
    found = summarise(np.array(list(overall.values())), resampled.weights(plan))
    low, high = ranges(np.array(list(scores.values())), resampled.points()) if scores else ((), ())
    return OverallCertainty(
        weights=overall,
        low=dict(zip(leaves, found.low, strict=True)),
        high=dict(zip(leaves, found.high, strict=True)),
        chance_first=dict(zip(leaves, found.chance_first, strict=True)),
        tiers=tuple(tuple(leaves[leaf] for leaf in tier) for tier in found.tiers),
        score_low=dict(zip(scores, low, strict=True)),
        score_high=dict(zip(scores, high, strict=True)),
    )


def overall_panels(
    questions: Sequence[Question], options: Options, plan: Plan
) -> tuple[dict[str, float], Floats] | None:
    """Return the overall weights, and the same with a column for each resampled panel.

    The result is None unless the questions form one hierarchy, and each has two experts and a
    redundant answer. Large questions use a smaller sample of trees than `analyse`.
    """
    resampled = _resample(questions, options, plan)
    return (resampled.synthesis.overall, resampled.weights(plan)) if resampled else None


def _resample(questions: Sequence[Question], options: Options, plan: Plan) -> _Resampled | None:
    analyses, samples = [], []
    for question in sorted(questions, key=lambda question: question.title):
        check_question(question)
        weighed = (_rated if question.scale else _compared)(question, options)
        if weighed is None:
            return None
        analyses.append(weighed[0])
        samples.append(weighed[1])
    synthesis = synthesise(analyses, plan)
    if not (synthesis.overall and samples):
        return None
    judged = dict(zip((each.title for each in analyses), resample_together(samples), strict=True))
    return _Resampled(synthesis, with_plan(analyses, plan), local_weights(analyses, plan, judged))


def _compared(question: Question, options: Options) -> tuple[Analysis, Sample] | None:
    weighing = weigh(within_cut_off(question, options), options, LIGHT)
    if weighing is None or not weighing.comparable:
        return None
    weights = weighing.listed(weighing.weights)
    analysis = Analysis(question.title, question.items, options, weighing.verdict, weights=weights)
    return analysis, sample_of(weighing)


def _rated(question: Question, options: Options) -> tuple[Analysis, Sample] | None:
    table = Table.of(question, options)
    if not rated.can_resample(table):
        return None
    return weigh_ratings(question, table, options), rated.sample_of(table)


def _rows(leaves: list[Floats]) -> Floats:
    """A leaf that rests on facts alone has one column, which stands for all panels."""
    return np.array(np.broadcast_arrays(*leaves))
