"""The result as `pairpanel analyse` prints it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from rich import box
from rich.console import Console
from rich.table import Table as RichTable
from rich.text import Text

from locales import _, ngettext
from reports.dossier import Dossier
from reports.names import distinct_names
from reports.outcome import Ranked, overall, standings
from reports.printable import one_line
from reports.sentences import summary
from reports.sentences.experts import expert_findings
from reports.sentences.phrases import agreement_findings
from reports.sentences.planning import portfolio_findings
from reports.sentences.settled import settled_sentence
from reports.sentences.stakeholders import (
    MOST_GROUPS,
    equal_say_findings,
    group_views,
    stakeholder_findings,
)
from reports.sentences.sureness import certainty_findings, range_note
from reports.tables import planning, results, review

MOST_ROWS = 12
"""Of experts, and of revisions: more would push the ranking off the screen."""


def print_result(dossier: Dossier, console: Console) -> None:
    names = distinct_names(dossier)
    method = _("method: {method}", method=dossier.options_used.method)
    console.print(_text(dossier.title, "bold"))
    console.print(_text(f"{summary.status(dossier)} · {summary.size_of(dossier)} · {method}"))
    if dossier.is_hierarchy or dossier.latest(0).weights:
        _print_sentences(summary.answer(dossier), console, "bold")
    record = summary.turnout_findings(dossier) + summary.change_findings(dossier, names, None)
    notes = summary.warnings(dossier) + equal_say_findings(dossier.analyses) + record
    _print_sentences(notes, console)
    _print_table(planning.portfolio_table(dossier), console, _("What the budget funds"))
    _print_sentences(portfolio_findings(dossier), console)
    _print_table(planning.facts_table(dossier), console, _("Measured criteria"))
    if not dossier.is_hierarchy:
        _print_question(dossier, 0, names, console)
        return
    result = overall(dossier)
    _print_table(results.overall_table(result), console)
    _print_certainty(result.standings, summary.overall_findings(dossier), console)
    _print_comparisons(dossier, None, result.standings, console)
    for question, analysis in enumerate(dossier.analyses):
        console.print()
        console.rule(style="dim")
        label = summary.question_label(dossier, question)
        console.print(_text(f"{analysis.title} · {label}", "bold"))
        if settled := settled_sentence(standings(dossier, question)):
            _print_sentences([settled], console)
        _print_question(dossier, question, names, console)


def _print_question(
    dossier: Dossier, question: int, names: Mapping[str, str], console: Console
) -> None:
    first, latest = dossier.first(question), dossier.latest(question)
    rows = standings(dossier, question)
    _print_table(results.ranking_table(rows), console)
    said = [] if dossier.is_hierarchy else summary.luck_warnings(dossier)
    agreement = agreement_findings(latest, quorate=dossier.quorate)
    _print_sentences([sentence for sentence in agreement if sentence not in said], console)
    _print_certainty(rows, certainty_findings(first, latest, names), console)
    _print_comparisons(dossier, question, rows, console)
    _print_beginning(results.experts_table(latest, names), console, _("The panel"))
    _print_sentences(expert_findings(latest, names), console)
    own = review.own_rankings_table(latest, names)
    _print_beginning(own, console, _("Each expert's own ranking, by Saaty's eigenvector"))
    _print_beginning(results.revisions_table(latest, names), console, _("Answers to reconsider"))
    _print_beginning(results.joining_table(latest, names), console, _("Comparisons to ask for"))


def _print_certainty(rows: Sequence[Ranked], sentences: list[str], console: Console) -> None:
    if any(row.interval or row.first_weight for row in rows):
        _print_table(results.certainty_table(rows), console, _("How sure is the result?"))
    _print_sentences(
        [*sentences, range_note()] if rows and rows[0].interval else sentences, console
    )


def _print_comparisons(
    dossier: Dossier, question: int | None, rows: Sequence[Ranked], console: Console
) -> None:
    for title, table in (
        (_("By other methods"), review.methods_table(dossier, question)),
        (_("With other experts"), review.choices_table(dossier, question)),
    ):
        if review.compares(table):
            _print_table(table, console, title)
    views = group_views(dossier, question)
    _print_beginning(review.groups_table(views), console, _("Stakeholder groups"))
    _print_table(review.group_weights_table(rows, views[:MOST_GROUPS]), console)
    _print_sentences(stakeholder_findings(views), console)


def _print_beginning(table: results.Table, console: Console, title: str) -> None:
    _print_table([replace(each, values=each.values[:MOST_ROWS]) for each in table], console, title)
    if (rest := len(table[0].values) - MOST_ROWS) > 0:
        more = ngettext(
            "… and {n} more row; --json lists all.", "… and {n} more rows; --json lists all.", rest
        )
        console.print(_text(more, "dim"))


def _print_table(table: results.Table, console: Console, title: str = "") -> None:
    table = results.filled(table)
    if not table:
        return
    console.print()
    if title:
        console.print(_text(title, "bold"))
    shown = RichTable(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for column in table:
        shown.add_column(
            _text(column.heading),
            justify="left" if column.kind == "text" else "right",
            overflow="fold",
        )
    for row in results.text_rows(table):
        shown.add_row(*map(_text, row))
    console.print(shown)


def _print_sentences(sentences: Iterable[str], console: Console, style: str = "") -> None:
    for position, sentence in enumerate(sentences):
        if position == 0:
            console.print()
        console.print(_text(sentence, style))


def _text(text: str, style: str = "") -> Text:
    """Rich reads a `str` as markup and emoji codes, but takes a `Text` as it is."""
    return Text(one_line(text), style)
