"""The whole method for one rated question.

An item's *merit* is the mean of its ratings' worths, weighted by competence, so it depends on no
other item. Its agreement is the double entropy index of the levels that the experts chose.
"""

from dataclasses import replace

import numpy as np

from engine.arrays import Floats
from engine.panel import Options, Question
from engine.quality.certainty import ranges, resample_together
from engine.ratings.certainty import can_resample, certainty_of, chance_of_luck, sample_of
from engine.ratings.requests import RATINGS_NEEDED, missing_ratings, revisions
from engine.ratings.table import Table, weights_of
from engine.results import Analysis, ExpertFigures, Ratings, SideResult


def analyse_ratings(question: Question, options: Options) -> Analysis:
    """Return the result of a question that has a `scale`, and has been checked."""
    table = Table.of(question, options)
    analysis = weigh_ratings(question, table, options)
    if analysis.verdict == "empty":
        return analysis
    analysis = replace(
        analysis,
        experts=_figures(table),
        joining_pairs=missing_ratings(table),
        revisions=revisions(table, options.threshold) if analysis.verdict == "disagreed" else (),
        stakeholders=_by_group(question, table, options),
    )
    if not can_resample(table):
        return analysis
    assert analysis.ratings
    panels = resample_together([sample_of(table)])[0]
    low, high = ranges(table.merits, panels)
    return replace(
        analysis,
        ratings=replace(analysis.ratings, low=low, high=high),
        certainty=certainty_of(table, panels),
        luck=chance_of_luck(table) if analysis.agreed else None,
    )


def weigh_ratings(question: Question, table: Table, options: Options) -> Analysis:
    """Return just the verdict and each item's figures."""
    scale, counts, items = table.scale, table.counts, range(len(question.items))
    ratings = Ratings(scale, counts=tuple(counts.tolist()))
    analysis = Analysis(question.title, question.items, options, "empty", ratings=ratings)
    if not counts.all():
        if not counts.any():
            return analysis
        rated = tuple(item for item in items if counts[item])
        groups = sorted([rated, *((item,) for item in items if not counts[item])])
        return replace(analysis, verdict="unconnected", groups=tuple(groups))
    indices = tuple(table.index(item) for item in items)
    unchecked = tuple(item for item in items if counts[item] < RATINGS_NEEDED)
    disputed = min(indices) <= options.threshold
    is_high = table.worths * scale.top >= scale.high_from
    return replace(
        analysis,
        verdict="disagreed" if disputed else "unmeasured" if unchecked else "agreed",
        weights=_listed(weights_of(table.merits)),
        agreement=indices,
        unchecked=unchecked,
        ratings=replace(
            ratings,
            merits=_listed(table.merits),
            spreads=_listed(np.sqrt(table.variances)),
            high_shares=_listed((table.says * is_high).sum(axis=1)),
        ),
    )


def _figures(table: Table) -> tuple[ExpertFigures, ...]:
    items, rated = len(table.counts), np.count_nonzero(table.counts)
    return tuple(
        ExpertFigures(
            key=expert.key,
            competence=float(expert.competence),
            answers=len(expert.judgements),
            completeness=len(expert.judgements) / items,
            trees=0,
            influence=float(says.sum() / rated),
            consistency_ratio=None,
            group=expert.group,
        )
        for expert, says in zip(table.experts, table.says.T, strict=True)
    )


def _by_group(question: Question, table: Table, options: Options) -> dict[str, SideResult]:
    groups = sorted({each.group for each in table.experts}, key=lambda group: (not group, group))
    results = {}
    for group in groups if any(groups) else ():
        members = replace(question, experts=tuple(e for e in table.experts if e.group == group))
        own_table = Table.of(members, options)
        own = weigh_ratings(members, own_table, options)
        results[group] = SideResult(
            len(members.experts),
            own.verdict,
            own.weights,
            own.measured_agreement,
            luck=chance_of_luck(own_table) if own.agreed else None,
            merits=own.merits,
        )
    return results


def _listed(figures: Floats) -> tuple[float, ...]:
    return tuple(figures.tolist())
