"""The result as `pairpanel analyse` prints it."""

from collections.abc import Iterable

from rich import box
from rich.console import Console
from rich.table import Table as RichTable
from rich.text import Text

from locales import _, ngettext
from reports.dossier import Dossier
from reports.findings import findings, label, leading
from reports.hierarchy import nodes
from reports.names import distinct_names
from reports.outcome import Outcome, standings
from reports.printable import one_line
from reports.sentences import summary
from reports.sentences.stakeholders import MOST_GROUPS, group_views
from reports.tables import journal, planning, ratings, results, review

MOST_COLUMNS = 8
MOST_CRITERIA = 4
"""Side by side in a table of points, so that no heading is cut at 80 columns."""
MOST_ROWS = 12
"""Of experts, and of revisions: more would push the ranking off the screen."""


def print_result(dossier: Dossier, console: Console) -> None:
    """Print the decision and the ranking, then the figures that a reviewer looks at first."""
    names, outcome = distinct_names(dossier), Outcome(dossier)
    found = findings(dossier, names)
    headline, *others = (finding.text for finding in leading(found))
    method = _("method: {method}", method=dossier.options_used.method)
    console.print(_text(dossier.title, "bold"))
    console.print(_text(f"{label(dossier)} · {summary.size_of(dossier)} · {method}"))
    _print_sentences([headline], console, "bold")
    _print_table([*results.ranking_table(outcome.rows), *_agreement_by_item(dossier)], console)
    _print_sentences(others, console)
    for part in ratings.in_parts(ratings.points_table(dossier.synthesis), MOST_CRITERIA):
        _print_beginning(part, console, _("Points"))
    if not dossier.is_hierarchy:
        _print_table(ratings.ratings_table(dossier.latest(0)), console, _("Ratings"))
    _print_table(planning.portfolio_table(dossier), console, _("What the budget funds"))
    _print_table(planning.facts_table(dossier), console, _("Measured criteria"))
    if dossier.is_hierarchy:
        _print_hierarchy(outcome, console)
    agreement = journal.agreement_table(dossier)[not dossier.is_hierarchy :]
    _print_table(agreement, console, _("How far does the panel agree?"))
    views = group_views(dossier, None if dossier.is_hierarchy else 0)
    groups = review.groups_table(views, dossier.options_used.threshold)
    _print_beginning(groups, console, _("Stakeholder groups"))
    _print_table(review.group_weights_table(outcome.rows, views[:MOST_GROUPS]), console)
    if not dossier.is_hierarchy:
        latest = dossier.latest(0)
        _print_beginning(results.experts_table(latest, names), console, _("The panel"))
        revisions = results.revisions_table(latest, names)
        _print_beginning(revisions, console, _("Answers to reconsider"))
    for analysis in dossier.analyses:
        if not (analysis.weights or analysis.ratings):
            pairs = results.joining_table(analysis, names)
            _print_beginning(pairs, console, f"{_('Comparisons to ask for')} · {analysis.title}")
    _print_sentences((finding.text for finding in found if finding.is_detail), console, "dim")


def _agreement_by_item(dossier: Dossier) -> results.Table:
    if dossier.is_hierarchy or dossier.latest(0).ratings:
        return []
    indices = [row.agreement for row in standings(dossier, 0)]
    return results.agreement_columns(_("Agreement"), indices, dossier.options_used.threshold)[:1]


def _print_hierarchy(outcome: Outcome, console: Console) -> None:
    dossier = outcome.dossier
    if not outcome.rows:  # the questions that have a result stand by themselves
        for question, analysis in enumerate(dossier.analyses):
            _print_table(
                results.ranking_table(standings(dossier, question)), console, analysis.title
            )
        return
    criteria = nodes(dossier.synthesis, alternatives=False)
    is_flat = all(node.level == 1 for node in criteria)
    _print_table(journal.hierarchy_table(criteria, indented=is_flat), console, _("The hierarchy"))
    alternatives = journal.alternatives_table(outcome)
    if 0 < len(alternatives) <= MOST_COLUMNS:
        _print_beginning(alternatives, console, _("Local weights of the alternatives"))


def _print_beginning(table: results.Table, console: Console, title: str) -> None:
    _print_table(results.sliced(table, 0, MOST_ROWS), console, title)
    if table and (rest := len(table[0].values) - MOST_ROWS) > 0:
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
