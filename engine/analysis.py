"""The whole method for one question."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from engine.aggregate import Aggregate
from engine.arrays import Floats, weights_from_logs
from engine.camps import find_camps
from engine.certainty import certainty_of
from engine.checks import check_options, check_question
from engine.consistency import consistency_ratio
from engine.graphs import parts_of
from engine.joining import join_experts, join_panel
from engine.matrices import Matrices
from engine.panel import Options, Question
from engine.ratings import rated
from engine.results import Analysis, ExpertFigures, Verdict
from engine.revisions import balanced_revisions, paper_revisions
from engine.spectra import BalancedSpectra, PaperSpectra, Spectra
from engine.vectors import Budget, Plan, plan_trees, tree_vectors

Progress = Callable[[float], None]

TREES_SHARE = 0.8
"""Roughly the part of a long analysis that goes on the trees."""


def analyse(
    question: Question,
    options: Options = Options(),  # noqa: B008 (frozen)
    progress: Progress | None = None,
    *,
    budget: Budget = Budget(),  # noqa: B008 (frozen)
) -> Analysis:
    """Return the weights, the verdict and what to ask next.

    `progress` is called with the share of the work done, rising to 1. Raises ValueError, naming the
    cause, for malformed input and for input past the limits.
    """
    check_options(options)
    check_question(question)
    report = progress or (lambda _share: None)
    if not any(expert.judgements for expert in question.experts):
        analysis = Analysis(question.title, question.items, options, "empty")
    else:
        matrices = Matrices.of(question)
        plan = plan_trees(matrices, options.method, budget)
        parts = parts_of(matrices.bits.sum(axis=0) > 0)[matrices.rows].tolist()
        if any(parts):
            analysis = _unconnected(question, options, matrices, plan, parts)
        else:
            analysis = _weighed(question, options, matrices, plan, report)
    report(1.0)
    return analysis


def _unconnected(
    question: Question, options: Options, matrices: Matrices, plan: Plan, parts: list[int]
) -> Analysis:
    groups = {tuple(item for item, own in enumerate(parts) if own == part) for part in parts}
    return Analysis(
        question.title,
        question.items,
        options,
        "unconnected",
        experts=_figures(question, matrices, plan, influence=np.zeros(len(matrices.experts))),
        groups=tuple(sorted(groups)),
        joining_pairs=join_panel(question, matrices, parts),
    )


def _weighed(
    question: Question, options: Options, matrices: Matrices, plan: Plan, report: Progress
) -> Analysis:
    aggregate, spectra = _run_trees(matrices, plan, options, report)
    weights, indices, rows = aggregate.weights(), spectra.indices(), matrices.rows
    verdict = _verdict(matrices, plan, indices, options.threshold)
    analysis = Analysis(
        question.title,
        question.items,
        options,
        verdict,
        experts=_figures(question, matrices, plan, aggregate.influence()),
        weights=tuple(weights[rows].tolist()),
        agreement=tuple(indices[rows].tolist()),
        spectra=tuple(spectra.of_item(row) for row in rows),
        exact=plan.exact,
        sampling_error=0.0 if plan.exact else aggregate.sampling_error(),
        cross_check=tuple(weights_from_logs(matrices.mean_judgement_fit)[rows].tolist()),
        certainty=None if verdict == "unmeasured" else certainty_of(matrices, aggregate),
        joining_pairs=() if verdict == "agreed" else join_experts(matrices),
    )
    if verdict != "disagreed":
        return analysis
    if options.method == "paper":
        revisions = paper_revisions(matrices, weights, indices, options.threshold)
    else:
        revisions = balanced_revisions(matrices, plan.voices, weights, options.threshold)
    return replace(analysis, camps=find_camps(matrices), revisions=revisions)


def _run_trees(
    matrices: Matrices, plan: Plan, options: Options, report: Progress
) -> tuple[Aggregate, Spectra]:
    aggregate = Aggregate(matrices, options.mean)
    spectra = (
        PaperSpectra(matrices.n, options.precision, sum(plan.trees))
        if options.method == "paper"
        else BalancedSpectra(matrices, plan.voices)
    )
    done, total = 0, sum(plan.sizes)
    for block, ratings in rated(matrices, tree_vectors(matrices, plan)):
        aggregate.add(block, ratings)
        spectra.add(block.logs, block.mass)
        done += block.logs.shape[1]
        report(TREES_SHARE * done / total)
    return aggregate, spectra


def _verdict(matrices: Matrices, plan: Plan, indices: Floats, threshold: float) -> Verdict:
    if np.count_nonzero(plan.voices) < 2 or matrices.answers.sum() < matrices.n:
        return "unmeasured"
    return "agreed" if indices.min() > threshold else "disagreed"


def _figures(
    question: Question, matrices: Matrices, plan: Plan, influence: Floats
) -> tuple[ExpertFigures, ...]:
    """Describe those who judged something, in the question's order."""
    pairs = matrices.n * (matrices.n - 1) // 2
    figures = {
        expert.key: ExpertFigures(
            key=expert.key,
            competence=float(expert.competence),
            answers=len(expert.judgements),
            completeness=len(expert.judgements) / pairs,
            trees=plan.trees[k],
            influence=float(influence[k]),
            consistency_ratio=consistency_ratio(matrices.logs[k], matrices.answered[k]),
        )
        for k, expert in enumerate(matrices.experts)
    }
    return tuple(figures[expert.key] for expert in question.experts if expert.judgements)
