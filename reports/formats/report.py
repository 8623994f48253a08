"""The report: one HTML file, with no script and nothing to fetch, to read or to print."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache

from babel.dates import format_date
from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from engine.results import Analysis
from locales import _, current_language, ngettext
from reports.charts import palette
from reports.dossier import Dossier
from reports.names import distinct_names
from reports.outcome import Ranked, overall, standings
from reports.printable import printable
from reports.sentences import phrases, planning, settled, summary, sureness
from reports.sentences.experts import expert_findings
from reports.sentences.methods import REFERENCES, authors_note, methods_paragraphs
from reports.sentences.stakeholders import MOST_GROUPS, GroupView, group_views, stakeholder_findings
from reports.tables import planning as plan_tables
from reports.tables import record, results, review

MOST_EXPERTS = 30
FIRST_PAGE_ROWS = 12


@dataclass(frozen=True)
class _Ranking:
    """What the report shows of one question, or of a whole hierarchy."""

    rows: Sequence[Ranked]
    certainty: list[str]
    methods: results.Table
    choices: results.Table
    groups: list[GroupView]


@dataclass(frozen=True)
class _Part:
    """What it shows of one question besides."""

    latest: Analysis
    label: str
    ranking: _Ranking
    agreement: list[str]
    panel: results.Table
    panel_findings: list[str]
    own_rankings: results.Table
    reasons: dict[tuple[str, str], list[tuple[str, str]]]
    """Each reason's text and what its writer did, without the writer's name."""


def html_report(dossier: Dossier, *, for_browser: bool = True) -> str:
    names = distinct_names(dossier)
    parts = [_part(dossier, question, names) for question in range(len(dossier.analyses))]
    result, whole = None, parts[0].ranking
    if dossier.is_hierarchy:
        result = overall(dossier)
        whole = _ranking(dossier, None, result.standings, summary.overall_findings(dossier))
    closed_at = dossier.last_tally.closed_at
    return (
        _environment()
        .get_template("report.html")
        .render(
            language=current_language(),
            dossier=dossier,
            for_browser=for_browser,
            names=names,
            date=closed_at and format_date(closed_at, "long", locale=current_language()),
            overall=result,
            whole=whole,
            parts=parts,
            methods=methods_paragraphs(dossier),
            authors_note=authors_note(),
            references=REFERENCES,
        )
    )


def _ranking(
    dossier: Dossier, question: int | None, rows: Sequence[Ranked], certainty: list[str]
) -> _Ranking:
    methods = review.methods_table(dossier, question)
    choices = review.choices_table(dossier, question)
    return _Ranking(
        rows=rows,
        certainty=certainty,
        methods=methods if review.compares(methods) else [],
        choices=choices if review.compares(choices) else [],
        groups=group_views(dossier, question),
    )


def _part(dossier: Dossier, question: int, names: Mapping[str, str]) -> _Part:
    latest = dossier.latest(question)
    heard_most = sorted(latest.experts, key=lambda expert: -expert.influence)[:MOST_EXPERTS]
    shown = replace(latest, experts=tuple(heard_most))
    panel = results.experts_table(shown, names)
    certainty = sureness.certainty_findings(dossier.first(question), latest, names)
    return _Part(
        latest=latest,
        label=summary.question_label(dossier, question),
        ranking=_ranking(dossier, question, standings(dossier, question), certainty),
        agreement=phrases.agreement_findings(latest, quorate=dossier.quorate),
        # A competence of 1 for everyone says nothing, and a phone has no room for it.
        panel=[each for each in panel if each.kind != "number" or set(each.values) != {1}],
        panel_findings=expert_findings(latest, names),
        own_rankings=review.own_rankings_table(shown, names),
        reasons=_reasons(dossier, question),
    )


def _reasons(dossier: Dossier, question: int) -> dict[tuple[str, str], list[tuple[str, str]]]:
    """Group the reasons by pair. Their writers were promised that others see no names."""
    title = dossier.latest(question).title
    own = {place for place, each in enumerate(dossier.questions) if each.title == title}
    replies = {(e.round, e.expert, e.pair): e for e in dossier.entries if e.question in own}
    by_pair = defaultdict(list)
    for reason in sorted(dossier.reasons, key=lambda reason: reason.pair):
        if reason.question not in own:
            continue
        items = dossier.items_ever(reason.question)
        context = [_("Round {number}", number=reason.round)]
        if reply := replies.get((reason.round, reason.expert, reason.pair)):
            context.append(results.action_label(reply.action))
            if reply.judgement:
                context.append(phrases.judgement_in_words(reply.judgement, items))
        by_pair[items[reason.pair[0]], items[reason.pair[1]]].append(
            (reason.text, " · ".join(context))
        )
    return by_pair


def _css_percent(share: float) -> str:
    return f"{100 * share:.2f}%"


def _printed(value: object) -> object:
    return printable(value) if isinstance(value, str) and not isinstance(value, Markup) else value


@cache
def _environment() -> Environment:
    # `_` and `ngettext` return plain text, so whole sentences are escaped, values and all.
    environment = Environment(
        loader=PackageLoader("reports"),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_printed,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["css"] = _css_percent
    environment.globals.update(
        _=_,
        ngettext=ngettext,
        findings=phrases,
        tables=results,
        review_tables=review,
        record=record,
        palette=palette,
        plan_findings=planning,
        plan_tables=plan_tables,
        settled=settled,
        summary=summary,
        sureness=sureness,
        stakeholder_findings=stakeholder_findings,
        most_groups=MOST_GROUPS,
        first_page_rows=FIRST_PAGE_ROWS,
    )
    return environment
