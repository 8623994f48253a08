"""The report: one HTML file with nothing to fetch, to read or to print.

Its first page stands alone. Whatever grows with the panel or the list is cut short in the rest,
and is whole in the workbook.
"""

from collections import defaultdict

from babel.dates import format_date

from locales import _, current_language
from reports.dossier import Dossier
from reports.findings import findings
from reports.formats import what_if
from reports.formats.first_page import PURPOSE_LENGTH, first_page
from reports.formats.templating import environment
from reports.names import distinct_names
from reports.outcome import Outcome
from reports.sentences.methods import REFERENCES, authors_note, methods_paragraphs
from reports.tables import results, review

MOST_CELLS = 2000
"""Of all the group matrices together."""
MOST_REASONS = 60
_LIMITS = {
    "purpose_length": PURPOSE_LENGTH,
    "most_rows": 20,
    "most_columns": 6,
    "most_compared": 8,
    "most_reasons": MOST_REASONS,
}


def html_report(dossier: Dossier, *, for_browser: bool = True) -> str:
    names, closed_at = distinct_names(dossier), dossier.last_tally.closed_at
    found, outcome = findings(dossier, names), Outcome(dossier)
    return (
        environment()
        .get_template("report.html")
        .render(
            _LIMITS,
            language=current_language(),
            for_browser=for_browser,
            dossier=dossier,
            outcome=outcome,
            names=names,
            date=closed_at and format_date(closed_at, "long", locale=current_language()),
            found=found,
            first_page=first_page(outcome, found),
            matrices=_matrices_shown(dossier),
            comparisons=_comparisons(dossier),
            reasons=_reasons(dossier),
            methods=methods_paragraphs(dossier),
            authors_note=authors_note(),
            references=REFERENCES,
            script=what_if.script(),
            script_source=what_if.script_source(),
        )
    )


def _matrices_shown(dossier: Dossier) -> list[int]:
    shown, cells = [], 0
    for question in range(len(dossier.analyses)):
        if (matrix := dossier.group_matrix(question)) and matrix.cells:
            cells += len(matrix.cells) ** 2
            shown += [question] * (cells <= MOST_CELLS)
    return shown


def _comparisons(dossier: Dossier) -> results.Table:
    question = None if dossier.is_hierarchy else 0
    methods, choices = (
        review.methods_table(dossier, question),
        review.choices_table(dossier, question),
    )
    table = [*methods, *choices[2:]] if methods[0].values else choices
    return table if review.compares(table) else []


def _reasons(dossier: Dossier) -> dict[tuple[str, str, str], list[tuple[str, str]]]:
    """Group the latest reasons by question and pair, each with what its writer did.

    Their writers were promised that others see no names.
    """
    latest = sorted(dossier.reasons, key=lambda reason: reason.round)[-MOST_REASONS:]
    replies = {(e.round, e.expert, e.question, e.pair): e for e in dossier.entries if latest}
    by_pair = defaultdict(list)
    for reason in sorted(latest, key=lambda reason: (reason.question, reason.pair)):
        items, scale = dossier.items_ever(reason.question), dossier.questions[reason.question].scale
        context = [_("Round {number}", number=reason.round)]
        if reply := replies.get((reason.round, reason.expert, reason.question, reason.pair)):
            context.append(results.action_label(reply.action))
            if reply.judgement:
                context.append(results.answer_in_words(reply.judgement, items, scale))
        title, (a, b) = dossier.questions[reason.question].title, reason.pair
        by_pair[title, items[a], items[b]].append((reason.text, " · ".join(context)))
    return by_pair
