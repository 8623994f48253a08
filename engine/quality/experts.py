"""Each expert's own figures, and who is left out for them."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from engine.arrays import SLACK, Flags, Floats, Ints
from engine.first_answers import at_first
from engine.matrices import Matrices
from engine.panel import SHORT_LIST, Options, Question
from engine.quality.consistency import consistency_ratio, eigenvector, pattern_of
from engine.results import Analysis, ExpertFigures
from engine.scales import BARE_SCALE


def own_figures(matrices: Matrices, options: Options) -> dict[str, ExpertFigures]:
    """Describe each expert by their answers alone: so far they have no trees and no influence."""
    pairs = matrices.n * (matrices.n - 1) // 2
    figures = {}
    for k, items, logs, answered in _own_matrices(matrices):
        expert, fit = matrices.experts[k], matrices.own_fits[k, items]
        # Nobody is expected to compare all of a long list, so their own part is judged.
        has_ratio = matrices.connected[k] or matrices.n > SHORT_LIST
        ratio = consistency_ratio(logs, answered) if has_ratio else None
        own = eigenvector(logs, answered)[matrices.rows].tolist() if matrices.connected[k] else []
        figures[expert.key] = ExpertFigures(
            key=expert.key,
            competence=float(expert.competence),
            answers=len(expert.judgements),
            completeness=len(expert.judgements) / pairs,
            trees=0,
            influence=0.0,
            consistency_ratio=ratio,
            eigenvector=tuple(own),
            group=expert.group,
            bare_answers=sum(judgement.scale == BARE_SCALE for judgement in expert.judgements),
            pattern=pattern_of(logs, answered, fit, int(matrices.redundant[k])),
            left_out=_exceeds(ratio, options.max_inconsistency),
        )
    return figures


def judged_figures(
    question: Question, matrices: Matrices, options: Options
) -> dict[str, ExpertFigures]:
    """Return `own_figures`, with care and the cut-off judged on each expert's first answers."""
    figures = own_figures(matrices, options)
    revisers = tuple(e for e in question.experts if e.judgements and e.first_judgements is not None)
    first = at_first(replace(question, experts=revisers))
    answered = any(expert.judgements for expert in first.experts)
    before = own_figures(Matrices.of(first), options) if answered else {}
    return figures | {e.key: judged_by(figures[e.key], before.get(e.key)) for e in revisers}


def judged_by(present: ExpertFigures, first: ExpertFigures | None) -> ExpertFigures:
    """Give an expert who has revised the marks of their `first` answers, if they gave any."""
    return replace(
        present,
        revised=True,
        first_ratio=first.consistency_ratio if first else None,
        pattern=first.pattern if first else None,
        left_out=first is not None and first.left_out,
    )


def rejudged(analysis: Analysis, first: Analysis) -> Analysis:
    """Mend an older result, which judged care on revised answers. Who counted stays as it was."""
    if first is analysis or any(expert.revised for expert in analysis.experts):
        return analysis
    before = {expert.key: expert for expert in first.experts}

    def mended(now: ExpertFigures) -> ExpertFigures:
        then = before.get(now.key, now)
        same = (then.consistency_ratio, then.pattern) == (now.consistency_ratio, now.pattern)
        return now if same else replace(judged_by(now, then), left_out=now.left_out)

    result = replace(analysis, experts=tuple(map(mended, analysis.experts)))
    if [each.key for each in result.suspects] == [each.key for each in analysis.suspects]:
        return result
    return replace(result, without_suspects=None)


def _own_matrices(matrices: Matrices) -> Iterator[tuple[int, Ints, Floats, Flags]]:
    """Yield each expert with the items that they compared, their log ratios and which exist."""
    for stack in matrices.stacks:
        logs = stack.antisymmetric(matrices.cells.logs)
        yield from zip(stack.experts.tolist(), stack.items, logs, stack.answered, strict=True)


def within_cut_off(question: Question, options: Options) -> Question:
    if options.max_inconsistency is None or not any(e.judgements for e in question.experts):
        return question
    figures = judged_figures(question, Matrices.of(question), options)
    return without(question, {key for key, own in figures.items() if own.left_out})


def without(question: Question, keys: Collection[str]) -> Question:
    return replace(question, experts=tuple(e for e in question.experts if e.key not in keys))


def _exceeds(ratio: float | None, limit: float | None) -> bool:
    return ratio is not None and limit is not None and ratio > limit + SLACK
