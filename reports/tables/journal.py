"""The tables that journals print: the hierarchy, each question's figures, and group matrices."""

from engine.quality.concordance import concordance_of
from locales import _
from reports.dossier import Dossier
from reports.findings.agreement import disputes
from reports.hierarchy import Node
from reports.outcome import Outcome
from reports.sentences.summary import question_label
from reports.tables.results import Column, Table, columns_of


def hierarchy_table(rows: list[Node], *, indented: bool = False) -> Table:
    """Show each item's level by its indent, or else by a column with what it is part of."""
    names = ["\u2003" * (row.level - 1) * indented + row.item for row in rows]
    return [
        *([] if indented else [Column(_("Part of"), "text", [row.parent for row in rows])]),
        Column(_("Item"), "text", names),
        Column(_("Local weight"), "share", [row.local for row in rows]),
        Column(_("Local rank"), "count", [row.local_rank for row in rows]),
        Column(_("Global weight"), "share", [row.overall for row in rows]),
        Column(_("Global rank"), "count", [row.rank for row in rows]),
    ]


def alternatives_table(outcome: Outcome, most: int | None = None) -> Table:
    """Give the `most` leading alternatives' local weights under each of the lowest criteria."""
    synthesis, items = outcome.dossier.synthesis, [row.item for row in outcome.rows[:most]]
    if outcome.weighs_criteria or synthesis.scores or not outcome.dossier.is_hierarchy:
        return []
    lists = {t: own for t, own in synthesis.local.items() if not own.keys().isdisjoint(items)}
    return [
        Column(_("Item"), "text", items),
        *(Column(title, "share", [*map(own.get, items)]) for title, own in lists.items()),
    ]


def agreement_table(dossier: Dossier) -> Table:
    """Set each question's verdict beside its lowest index, and Kendall's W with its test."""
    analyses = dossier.analyses
    lowest = [
        min((k for k in each.measured_agreement if k is not None), default=None)
        for each in analyses
    ]
    tests = [
        (found.w, found.chi_square, found.df, found.p, found.experts) if found else [None] * 5
        for found in map(concordance_of, analyses)
    ]
    return [
        Column(_("Question"), "text", [each.title for each in analyses]),
        Column(_("Verdict"), "text", [question_label(dossier, q) for q in range(len(analyses))]),
        Column(_("Lowest agreement"), "index", lowest, dossier.options_used.threshold),
        *columns_of(
            tests,
            (_("Kendall's W"), "index"),
            ("χ²", "points"),
            ("df", "count"),
            ("p", "p"),
            (_("Experts in W"), "count"),
        ),
    ]


def disputes_table(outcome: Outcome, most: int | None = None) -> Table:
    rows = [
        (
            analysis.title if len(outcome.dossier.analyses) > 1 else None,
            analysis.items[split.a],
            analysis.items[split.b],
            *(split.for_a, split.equal, split.for_b, split.least, split.most),
        )
        for analysis, split in disputes(outcome)[:most]
    ]
    return columns_of(
        rows,
        (_("Question"), "text"),
        (_("Item A"), "text"),
        (_("Item B"), "text"),
        (_("For A"), "count"),
        (_("Equal"), "count"),
        (_("For B"), "count"),
        (_("Least ratio"), "ratio"),
        (_("Greatest ratio"), "ratio"),
    )


def consistency_table(dossier: Dossier) -> Table:
    """List Saaty's figures for each question's group matrix."""
    rows = [
        (analysis.title, matrix.lambda_max, matrix.ci, matrix.cr, matrix.missing or None)
        for question, analysis in enumerate(dossier.analyses)
        if (matrix := dossier.group_matrix(question))
    ]
    return columns_of(
        rows,
        (_("Question"), "text"),
        ("λmax", "index"),
        ("CI", "index"),
        (_("Consistency ratio"), "index"),
        (_("Pairs not compared"), "count"),
    )


def matrix_table(dossier: Dossier, question: int, *, numbered: bool = False) -> Table:
    """Give a group matrix and its question's weights; with `numbered` columns it is narrower."""
    latest, matrix = dossier.latest(question), dossier.group_matrix(question)
    if not (matrix and matrix.cells):
        return []
    numbers = [str(number) for number in range(1, len(latest.items) + 1)]
    names = [f"{n}. {item}" for n, item in zip(numbers, latest.items, strict=True)]
    headings = numbers if numbered else latest.items
    columns = zip(headings, zip(*matrix.cells, strict=True), strict=True)
    return [
        Column(_("Item"), "text", names if numbered else latest.items),
        *(Column(heading, "ratio", cells) for heading, cells in columns),
        Column(_("Weight"), "share", latest.weights),
    ]
