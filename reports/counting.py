"""Counting answers that no running study holds, such as those of a file."""

from collections.abc import Sequence
from dataclasses import replace

from engine import analysis
from engine.first_answers import at_first, is_revised
from engine.panel import Options, Question
from engine.plan import PLAIN, Plan
from engine.quality.overall import overall_certainty
from engine.results import Analysis
from engine.weights.weighing import Progress
from reports.dossier import Tally


def count(
    questions: Sequence[Question],
    options: Options,
    plan: Plan = PLAIN,
    progress: Progress | None = None,
) -> Tally:
    """Analyse the present answers, and the first ones where those differ.

    `progress` is called with the share of the work done. Raises ValueError as `analyse` does.
    """
    total, done = len(questions) + sum(map(is_revised, questions)), 0

    def analysed(question: Question) -> Analysis:
        nonlocal done
        result = analysis.analyse(
            question, options, progress and (lambda share: progress((done + share) / total))
        )
        done += 1
        return result

    analyses = tuple(map(analysed, questions))
    if not any(map(is_revised, questions)):
        return Tally(1, analyses, plan=plan)
    firsts = [at_first(question) for question in questions]
    views = (
        replace(analysed(first), revisions=(), joining_pairs=()) if is_revised(question) else latest
        for question, first, latest in zip(questions, firsts, analyses, strict=True)
    )
    overall = overall_certainty(firsts, options, plan)
    return Tally(1, analyses, first_views=tuple(views), overall=overall, plan=plan)
