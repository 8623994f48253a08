"""The Excel workbook: results, each expert's matrices, and every answer and revision."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache

from engine.panel import SHORT_LIST, Expert, Judgement, Pair, pair_of
from engine.results import Analysis
from locales import _
from reports.dossier import Action, Dossier, Entry
from reports.findings import about_question, findings, label, leading
from reports.formats.sheets import Book, Sheet, write_prose, write_table
from reports.hierarchy import nodes
from reports.names import distinct_names
from reports.outcome import Outcome, Ranked, overall, standings
from reports.sentences import summary
from reports.sentences.glossary import glossary
from reports.sentences.methods import REFERENCES, methods_paragraphs
from reports.sentences.phrases import result_label
from reports.sentences.planning import portfolio_findings
from reports.sentences.stakeholders import group_views
from reports.tables import journal, planning, ratings, results, review
from reports.tables.record import record_table
from reports.tables.results import Column, Table, action_label, columns_of

Names = Mapping[str, str]


def workbook(dossier: Dossier) -> bytes:
    names = distinct_names(dossier)
    book = Book()

    def write_by_question(name: str, table_of: Callable[[int], Table]) -> None:
        write_table(book, name, _stacked([each.title for each in dossier.analyses], table_of))

    def write_by_present_question(name: str, table_of: Callable[[int], Table]) -> None:
        write_table(book, name, _stacked([each.title for each in dossier.questions], table_of))

    write_prose(book, _("Summary"), _summary(dossier, names))
    if dossier.is_hierarchy:
        result = overall(dossier)
        rows = result.standings
        table = [*_ranked(rows, _("Overall weight")), *_figures(dossier, None, rows)]
        write_table(book, _("Overall"), table)
        write_table(book, _("Hierarchy"), journal.hierarchy_table(nodes(result.synthesis)))
        write_table(book, _("Parts"), results.parts_table(result.synthesis))
        write_table(book, _("Tipping points"), results.tipping_table(result.synthesis))
        by_group = review.group_weights_table(result.standings, group_views(dossier, None))
        write_table(book, _("Overall by group"), by_group)
    write_table(book, _("Points"), ratings.points_table(dossier.synthesis))
    write_by_question(_("Ratings"), lambda i: ratings.ratings_table(dossier.latest(i)))
    write_table(book, _("Portfolio"), planning.portfolio_table(dossier, every_chance=True))
    write_table(book, _("Budget"), planning.curve_table(dossier))
    write_table(book, _("Measured criteria"), planning.facts_table(dossier))
    write_table(book, _("Coverage"), planning.coverage_table(dossier))
    write_by_question(_("Results"), lambda i: _results_table(dossier, i))
    write_table(book, _("Agreement"), journal.agreement_table(dossier))
    write_table(book, _("Disputed pairs"), journal.disputes_table(Outcome(dossier)))
    write_table(book, _("Consistency"), journal.consistency_table(dossier))
    _write_group_matrices(book, dossier)
    write_by_question(_("Who counts"), lambda i: _choices_table(dossier, i))
    write_by_question(_("Groups"), lambda i: review.group_items_table(dossier.latest(i)))
    write_table(book, _("Turnout"), review.flow_table(dossier))
    write_table(book, _("Changes"), record_table(dossier, names))
    write_table(book, _("Rounds"), _rounds_table(dossier))
    write_by_question(_("Experts"), lambda i: results.experts_table(dossier.latest(i), names))
    write_by_question(
        _("Own weights"), lambda i: review.own_weights_table(dossier.latest(i), names)
    )
    _write_matrices(book, dossier, names)
    write_by_present_question(_("Answers"), lambda i: _answers_table(dossier, i, names))
    write_by_question(
        _("To reconsider"), lambda i: results.revisions_table(dossier.latest(i), names)
    )
    write_by_present_question(_("Reasons"), lambda i: _reasons_table(dossier, i, names))
    write_table(book, _("Items"), review.descriptions_table(dossier))
    return book.saved()


def _stacked(questions: list[str], table_of: Callable[[int], Table]) -> Table:
    """Put the questions' tables under one another, each row with its question's title."""
    parts = [table_of(question) for question in range(len(questions))]
    if len(parts) == 1:
        return parts[0]
    titles = [
        title for title, part in zip(questions, parts, strict=True) for _value in part[0].values
    ]
    return [
        Column(_("Question"), "text", titles),
        *(
            Column(same[0].heading, same[0].kind, [v for column in same for v in column.values])
            for same in zip(*parts, strict=True)
        ),
    ]


def _summary(dossier: Dossier, names: Names) -> Iterator[list[str]]:
    found = findings(dossier, names)
    top = [finding.text for finding in leading(found)]
    yield [dossier.title, f"{label(dossier)} · {summary.size_of(dossier)}", *top]
    if funded := [line for line in portfolio_findings(dossier) if line not in top]:
        yield [_("What the budget funds"), *funded]
    if details := [finding.text for finding in found if finding.is_detail]:
        yield [_("Details"), *details]
    if asked := [text for text in (dossier.purpose, dossier.asked_as) if text]:
        yield [_("What was asked"), *asked]
    for question, latest in enumerate(dossier.analyses if dossier.is_hierarchy else ()):
        heading = f"{latest.title} · {summary.question_label(dossier, question)}"
        yield [heading, *about_question(dossier, question, names)]
    yield [_("Method"), *methods_paragraphs(dossier), *REFERENCES]
    yield [_("Glossary"), *(f"{term}. {meaning}" for term, meaning in glossary(dossier))]


def _ranked(rows: Sequence[Ranked], heading: str) -> Table:
    return [
        Column(_("Place"), "count", [row.place for row in rows]),
        Column(_("Item"), "text", [row.item for row in rows]),
        Column(heading, "share", [row.weight for row in rows]),
        Column(_("Points"), "points", [row.points and row.points.value for row in rows]),
        Column(_("Tier"), "count", [row.tier for row in rows]),
    ]


def _results_table(dossier: Dossier, question: int) -> Table:
    rows = standings(dossier, question)
    cross_check = Column(_("Cross-check"), "share", [row.cross_check for row in rows])
    indices, threshold = [row.agreement for row in rows], dossier.options_used.threshold
    agreement = results.agreement_columns(_("Agreement"), indices, threshold)
    return [
        *_ranked(rows, _("Weight")),
        *agreement,
        cross_check,
        *_figures(dossier, question, rows),
    ]


def _figures(dossier: Dossier, question: int | None, rows: Sequence[Ranked]) -> Table:
    """Return the columns that follow a ranking: its certainty, and the other methods' weights."""
    ends = [row.interval or (None, None) for row in rows]
    _item, _weight, *others = review.methods_table(dossier, question)
    if question is None:
        others += review.choices_table(dossier, None)[2:]
    else:
        del others[0]  # the cross-check
    return [
        Column(_("First answers"), "share", [row.first_or_only_weight for row in rows]),
        Column(_("First answers: range from"), "share", [low for low, _high in ends]),
        Column(_("First answers: range to"), "share", [high for _low, high in ends]),
        Column(_("First answers: chance of first place"), "chance", [r.chance_first for r in rows]),
        *(replace(column, values=column.values[: len(rows)]) for column in others),
    ]


def _choices_table(dossier: Dossier, question: int) -> Table:
    table = review.choices_table(dossier, question)
    return table if review.compares(table) else [replace(c, values=()) for c in table]


def _rounds_table(dossier: Dossier) -> Table:
    """List every result there has been, those of dropped items and questions too."""
    several = any(len(closed.analyses) > 1 for closed in dossier.rounds)
    rows = [
        (
            analysis.title if several else None,
            closed.number,
            _("Counted again") if closed.recount else None,
            result_label(analysis),
            *figures,
        )
        for closed in dossier.rounds
        for analysis in closed.analyses
        for figures in _by_item(analysis) or [(None, None, None)]
    ]
    return columns_of(
        rows,
        (_("Question"), "text"),
        (_("Round"), "count"),
        (_("Recount"), "text"),
        (_("Verdict"), "text"),
        (_("Item"), "text"),
        (_("Weight"), "share"),
        (_("Agreement"), "index"),
    )


def _by_item(analysis: Analysis) -> list[tuple[object, ...]]:
    return list(zip(analysis.items, analysis.weights, analysis.measured_agreement, strict=False))


def _write_group_matrices(book: Book, dossier: Dossier) -> None:
    tables = {
        analysis.title: table
        for question, analysis in enumerate(dossier.analyses)
        if (table := journal.matrix_table(dossier, question))
    }
    if not tables:
        return
    sheet = Sheet(book, _("Group matrices"), [36] + [14] * max(map(len, tables.values())))
    for title, table in tables.items():
        sheet.headings([title, *(column.heading for column in table[1:])])
        sheet.columns(table)
        sheet.row += 1


def _write_matrices(book: Book, dossier: Dossier, names: Names) -> None:
    if not (compared := [question for question in dossier.questions if not question.scale]):
        return
    most_items = max(len(question.items) for question in compared)
    sheet = Sheet(book, _("Matrices"), [36] + [14] * most_items)
    sheet.paragraph(
        _("Each cell says how many times its row outweighs its column; empty if not compared.")
    )
    for question in compared:
        for expert in question.experts:
            if not expert.judgements:
                continue
            shown = _shown(expert, len(question.items))
            items = [question.items[item] for item in shown]
            sheet.row += 1
            if len(dossier.questions) > 1:
                sheet.headings([question.title], tinted=False)
            sheet.headings([names[expert.key], *items])
            ratios = zip(items, zip(*_matrix(expert, shown), strict=True), strict=True)
            sheet.columns([Column("", "text", items), *(Column(i, "ratio", r) for i, r in ratios)])


def _shown(expert: Expert, size: int) -> Sequence[int]:
    """Of a long list, a matrix holds only the items that its expert compared."""
    compared = {item for judgement in expert.judgements for item in judgement.pair}
    return sorted(compared) if size > SHORT_LIST else range(size)


def _matrix(expert: Expert, shown: Sequence[int]) -> list[list[float | None]]:
    matrix = [[1.0 if i == j else None for j in shown] for i in shown]
    at = {item: place for place, item in enumerate(shown)}
    for judgement in expert.judgements:
        matrix[at[judgement.a]][at[judgement.b]] = judgement.ratio
        matrix[at[judgement.b]][at[judgement.a]] = 1 / judgement.ratio
    return matrix


def _answers_table(dossier: Dossier, question: int, names: Names) -> Table:
    items = dossier.items_ever(question)

    @cache
    def describe(judgement: Judgement | None) -> tuple[object, ...]:
        if judgement is None:
            return None, None, None, None
        words = results.answer_in_words(judgement, items, dossier.questions[question].scale)
        if judgement.is_rating:
            return words, None, None, None
        ratio = judgement.ratio if judgement.a < judgement.b else 1 / judgement.ratio
        return words, ratio, judgement.grade, judgement.scale

    action_text = cache(action_label)
    rows = [
        (
            entry.round or None,
            entry.at,
            names[entry.expert],
            items[entry.pair[0]],
            items[entry.pair[1]],
            action_text(entry.action),
            *describe(entry.judgement),
            describe(entry.suggestion)[0],
        )
        for entry in _entries(dossier, question)
    ]
    return columns_of(
        rows,
        (_("Round"), "count"),
        (_("Time (UTC)"), "time"),
        (_("Expert"), "text"),
        (_("Item A"), "text"),
        (_("Item B"), "text"),
        (_("Action"), "text"),
        (_("Answer"), "text"),
        (_("Ratio of A to B"), "ratio"),
        (_("Grade"), "count"),
        (_("Grades in the scale"), "count"),
        (_("Suggestion"), "text"),
    )


def _entries(dossier: Dossier, question: int) -> Iterator[Entry]:
    """Yield the answers that have no history, as from a file (round 0), then the history."""
    entries = [entry for entry in dossier.entries if entry.question == question]
    recorded = {(entry.expert, entry.pair) for entry in entries}
    position = {item: place for place, item in enumerate(dossier.items_ever(question))}
    at = [position[item] for item in dossier.questions[question].items]
    moved = at != list(range(len(at)))
    for expert in dossier.questions[question].experts:
        given = (replace(j, a=at[j.a], b=at[j.b]) if moved else j for j in expert.judgements)
        present: dict[Pair, Judgement | None] = {judgement.pair: judgement for judgement in given}
        present |= dict.fromkeys(pair_of(at[a], at[b]) for a, b in expert.skipped)
        for pair in sorted(present):
            if (expert.key, pair) not in recorded:
                action: Action = "answered" if present[pair] else "skipped"
                yield Entry(0, expert.key, question, pair, action, present[pair])
    yield from sorted(entries, key=lambda entry: entry.round)


def _reasons_table(dossier: Dossier, question: int, names: Names) -> Table:
    items = dossier.items_ever(question)
    rows = [
        (reason.round, names[reason.expert], *(items[item] for item in reason.pair), reason.text)
        for reason in dossier.reasons
        if reason.question == question
    ]
    return columns_of(
        rows,
        (_("Round"), "count"),
        (_("Expert"), "text"),
        (_("Item A"), "text"),
        (_("Item B"), "text"),
        (_("Reason"), "text"),
    )
