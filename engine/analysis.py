"""The whole method for one question."""

from collections.abc import Mapping
from dataclasses import replace
from math import exp, fsum, log, sqrt

import numpy as np

from engine.arrays import Floats
from engine.checks import check_options, check_question
from engine.feedback.joining import join_experts, join_panel
from engine.feedback.revisions import balanced_revisions, paper_revisions
from engine.matrices import Matrices
from engine.panel import Options, Question
from engine.quality.camps import find_camps
from engine.quality.certainty import certainty_of
from engine.quality.consistency import eigenvector
from engine.quality.experts import judged_figures, without
from engine.quality.group_matrix import group_matrix
from engine.quality.splits import most_disputed
from engine.ratings.analysis import analyse_ratings
from engine.results import Analysis, ExpertFigures, SideResult
from engine.weights.vectors import LIGHT, TreePlan, WorkLimit
from engine.weights.weighing import Progress, Weighing, panel_parts, planned, side_result

TREES_SHARE = 0.8
"""Roughly the part of a long analysis that goes on the trees."""


def analyse(
    question: Question,
    options: Options = Options(),  # noqa: B008 (frozen)
    progress: Progress | None = None,
    *,
    work_limit: WorkLimit = WorkLimit(),  # noqa: B008 (frozen)
    budget: WorkLimit | None = None,
) -> Analysis:
    """Return the weights, the verdict and what to ask next.

    `progress` is called with the share of the work done, rising to 1. Raises ValueError, naming the
    cause, for malformed input and for input past the limits. `budget` is another name for
    `work_limit`.
    """
    work_limit = budget or work_limit
    check_options(options)
    check_question(question)
    report = progress or (lambda _share: None)
    analysis = Analysis(question.title, question.items, options, "empty")
    if question.scale:
        analysis = analyse_ratings(question, options)
    elif any(expert.judgements for expert in question.experts):
        matrices = Matrices.of(question)
        figures = judged_figures(question, matrices, options)
        left_out = {key for key, own in figures.items() if own.left_out}
        counted = without(question, left_out)
        if len(left_out) < len(figures):
            matrices, plan = planned(
                Matrices.of(counted) if left_out else matrices, options, work_limit
            )
            analysis, influence = _result(counted, options, matrices, plan, report)
            figures |= _with_trees(figures, matrices, plan, influence)
        experts = tuple(figures[each.key] for each in question.experts if each.judgements)
        analysis = _with_side_results(replace(analysis, experts=experts), question, work_limit)
    report(1.0)
    return analysis


def _result(
    question: Question, options: Options, matrices: Matrices, plan: TreePlan, report: Progress
) -> tuple[Analysis, Floats]:
    """Return the panel's figures, and each expert's influence on them."""
    if any(parts := panel_parts(matrices)):
        return _unconnected(question, options, matrices, parts), np.zeros(len(matrices.experts))
    weighing = Weighing.of(matrices, plan, options, lambda share: report(TREES_SHARE * share))
    return _weighed(question, weighing), weighing.aggregate.influence()


def _unconnected(
    question: Question, options: Options, matrices: Matrices, parts: list[int]
) -> Analysis:
    groups = {tuple(item for item, own in enumerate(parts) if own == part) for part in parts}
    return Analysis(
        question.title,
        question.items,
        options,
        "unconnected",
        groups=tuple(sorted(groups)),
        joining_pairs=join_panel(question, matrices, parts),
    )


def _weighed(question: Question, weighing: Weighing) -> Analysis:
    matrices, plan, options = weighing.matrices, weighing.plan, weighing.options
    weights, indices, verdict = weighing.weights, weighing.indices, weighing.verdict
    analysis = Analysis(
        question.title,
        question.items,
        options,
        verdict,
        weights=weighing.listed(weights),
        agreement=weighing.listed(indices),
        spectra=tuple(weighing.spectra.of_item(row) for row in matrices.rows),
        exact=plan.exact,
        sampling_error=0.0 if plan.exact else weighing.aggregate.sampling_error(),
        cross_check=weighing.cross_check,
        certainty=certainty_of(weighing) if weighing.comparable else None,
        joining_pairs=() if verdict == "agreed" else join_experts(matrices),
        unchecked=tuple(np.flatnonzero(~weighing.checked[matrices.rows]).tolist()),
        mean_judgements=weighing.listed(eigenvector(*matrices.mean_judgements)),
        typical_miss=_typical_miss(question, weighing.listed(weights)),
        luck=weighing.luck,
        group_matrix=group_matrix(matrices),
    )
    if verdict != "disagreed":
        return analysis
    if options.method == "paper":
        revisions = paper_revisions(matrices, weights, indices, options.threshold)
    else:
        revisions = balanced_revisions(matrices, plan.voices, weights, options.threshold)
    splits = most_disputed(question)
    return replace(analysis, camps=find_camps(matrices), revisions=revisions, splits=splits)


def _typical_miss(question: Question, weights: tuple[float, ...]) -> float:
    scores = np.log(np.maximum(weights, np.finfo(float).tiny)).tolist()
    answers = (judgement for expert in question.experts for judgement in expert.judgements)
    squares = [(log(j.ratio) - scores[j.a] + scores[j.b]) ** 2 for j in answers]
    return exp(sqrt(fsum(squares) / len(squares)))


def _with_trees(
    figures: Mapping[str, ExpertFigures], matrices: Matrices, plan: TreePlan, influence: Floats
) -> dict[str, ExpertFigures]:
    return {
        expert.key: replace(figures[expert.key], trees=trees, influence=share)
        for expert, trees, share in zip(
            matrices.experts, plan.trees, influence.tolist(), strict=True
        )
    }


def _with_side_results(analysis: Analysis, question: Question, work_limit: WorkLimit) -> Analysis:
    """Add the results of other choices of experts. Those asked for are exact if the panel's is."""
    counted, asked_for = analysis.counted, work_limit if analysis.exact else LIGHT

    def result_of(experts: list[ExpertFigures], work_limit: WorkLimit) -> SideResult:
        others = {each.key for each in analysis.experts} - {each.key for each in experts}
        return side_result(without(question, others), analysis.options, work_limit)

    if len(counted) < len(analysis.experts):
        analysis = replace(analysis, everyone=result_of(list(analysis.experts), asked_for))
    if analysis.suspects:
        others = [each for each in counted if not each.pattern]
        analysis = replace(analysis, without_suspects=result_of(others, LIGHT))
    groups = sorted({each.group for each in counted}, key=lambda group: (not group, group))
    if any(groups):
        members = {group: [each for each in counted if each.group == group] for group in groups}
        results = {group: result_of(experts, asked_for) for group, experts in members.items()}
        analysis = replace(analysis, stakeholders=results)
    return analysis
