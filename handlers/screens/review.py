"""The figures that a reviewer asks for, each one tap away from a result.

`index` is a question's position in the result, or None for the whole study.
"""

from collections.abc import Callable, Mapping

from engine.results import Analysis, ExpertFigures
from handlers.screens import rankings
from handlers.screens.parts import Button, Page, Screen, bold, button, notice, rows_of
from handlers.screens.settings import option_button
from locales import _, ngettext
from models import Study
from reports import outcome
from reports.dossier import Dossier
from reports.findings.panel import doubtful_experts
from reports.sentences.experts import (
    cut_off_findings,
    expert_note,
    ranking_in_words,
    suspect_findings,
)
from reports.sentences.phrases import index_in_words, number, percent, points
from reports.sentences.stakeholders import equal_say_findings, group_views, stakeholder_findings
from reports.tables.review import compares, methods_table
from rounds.counts.results import Results

WHOLE_STUDY = 0  # stands where a question's id would
IN_A_LINE = 8


def buttons(
    study: Study, dossier: Dossier, found: Results, index: int | None
) -> list[list[Button]]:
    about, offered = (study.id, _key(found, index)), []
    if index is not None and dossier.latest(index).experts:
        offered.append(button(_("Each expert"), "each_expert", *about, 0))
    if compares(methods_table(dossier, index)):
        offered.append(button(_("Other methods"), "other_methods", *about))
    if group_views(dossier, index):
        offered.append(button(_("By group"), "by_group", *about, 0))
    return [*map(list, rows_of(offered, 2)), *other_panel_buttons(study, dossier, found, index)]


def other_panel_buttons(
    study: Study, dossier: Dossier, found: Results, index: int | None
) -> list[list[Button]]:
    analyses = dossier.analyses if index is None else [dossier.latest(index)]
    about, rows = (study.id, _key(found, index)), []
    is_told = index is not None or doubtful_experts(dossier).keys() & {"random", "equal"}
    if is_told and any(analysis.without_suspects for analysis in analyses):
        rows.append([button(_("See it without those answers"), "without", *about)])
    if any(analysis.everyone for analysis in analyses):
        rows.append([button(_("See it without the cut-off"), "uncut", *about)])
    return rows


def experts(
    study: Study, found: Results, index: int, names: Mapping[str, str], page_number: int
) -> Screen:
    analysis = found.analyses[index]
    page = Page(
        sorted(analysis.experts, key=lambda figures: (-figures.influence, names[figures.key])),
        page_number,
    )
    lines: list[str | None] = [bold(_("Each expert on “{title}”", title=analysis.title)), ""]
    for figures in page.entries:
        note = expert_note(figures)
        if analysis.ratings:
            shares = percent(figures.influence, 0), percent(figures.completeness, 0)
            words = _("Influence {influence}, rated {share}", influence=shares[0], share=shares[1])
            lines += [bold(names[figures.key]), words, ""]
            continue
        lines += [
            bold(f"{names[figures.key]} ({note})" if note else names[figures.key]),
            ranking_in_words(analysis.items, figures.eigenvector, IN_A_LINE)
            or _("too few answers for a ranking"),
            _(
                "Influence {influence}, answered {completeness}, consistency ratio {ratio}",
                influence=percent(figures.influence, 0),
                completeness=percent(figures.completeness, 0),
                ratio=_ratios(figures),
            ),
            "",
        ]
    notes = [
        _("Each ranking is Saaty's eigenvector of that expert's own answers."),
        _("A consistency ratio up to 0.1 means that a person's answers fit each other well."),
        _the_rest(len(analysis.items), IN_A_LINE),
    ]
    lines += [_("Every rating is in the export.")] if analysis.ratings else notes
    lines.append(page.caption)
    return Screen(lines, [page.turners("each_expert", study.id, _key(found, index))])


def methods(dossier: Dossier, index: int | None) -> Screen:
    items, *columns = methods_table(dossier, index)
    lines: list[str | None] = [bold(_("“{title}” by other methods", title=_title(dossier, index)))]
    for column in columns:
        weights = [weight for weight in column.values if weight is not None]
        if weights:
            lines += [
                "",
                bold(column.heading),
                ranking_in_words(items.values, weights),
            ]
    hint = _(
        "Other tools report these means. Where they differ from the result, they weigh the same "
        "answers differently."
    )
    return Screen([*lines, "", hint, _the_rest(len(items.values))])


def groups(
    study: Study, dossier: Dossier, found: Results, index: int | None, page_number: int
) -> Screen:
    views = group_views(dossier, index)
    page = Page(views, page_number)
    lines: list[str | None] = [
        bold(_("“{title}” by stakeholder group", title=_title(dossier, index)))
    ]
    lines += [*stakeholder_findings(views), *equal_say_findings(dossier.analyses)]
    for view in page.entries:
        facts = [ngettext("{n} expert", "{n} experts", view.experts), view.verdict]
        if view.lowest_index is not None:
            facts.append(index_in_words(view.lowest_index, dossier.options_used.threshold))
        figures, show = (view.points, points) if view.points else (view.weights, percent)
        ranking = ranking_in_words(list(figures), list(figures.values()), IN_A_LINE, show)
        lines += ["", bold(view.label), " · ".join(facts), ranking or None]
    turners = page.turners("by_group", study.id, _key(found, index))
    return Screen(
        [*lines, "", _the_rest(max(len(v.weights) for v in views), IN_A_LINE), page.caption],
        [turners, [] if study.ended else [option_button(study, "equal_say")]],
    )


def without_suspects(dossier: Dossier, index: int | None, names: Mapping[str, str]) -> Screen:
    remarks = _by_question(dossier, index, lambda each: suspect_findings(each, names))
    advice = _("Nothing has been changed. To leave somebody out, remove them in /experts.")
    heading = _("Without random or all-equal answers")
    return _other_panel(
        dossier, index, heading, lambda e: (e.without_suspects or e).weights, [*remarks, advice]
    )


def without_cut_off(dossier: Dossier, index: int | None, names: Mapping[str, str]) -> Screen:
    remarks = _by_question(
        dossier, index, lambda each: cut_off_findings(each, names) if each.everyone else []
    )
    return _other_panel(
        dossier, index, _("Without the cut-off"), lambda e: (e.everyone or e).weights, remarks
    )


def _other_panel(
    dossier: Dossier, index: int | None, heading: str, pick: outcome.Pick, remarks: list[str]
) -> Screen:
    present = outcome.other_weights(dossier, index, lambda each: each.weights)
    weights = outcome.other_weights(dossier, index, pick)
    legend = _("The present result is in brackets.") if weights and present else None
    return notice(
        bold(f"{_title(dossier, index)} — {heading}"),
        legend,
        "",
        *rankings.beside(weights, present),
        "",
        *remarks,
        _the_rest(len(weights)),
    )


def _by_question(
    dossier: Dossier, index: int | None, findings: Callable[[Analysis], list[str]]
) -> list[str]:
    if index is not None:
        return findings(dossier.latest(index))
    lines = [
        f"• {each.title}: {' '.join(found)}"
        for each in dossier.analyses
        if (found := findings(each))
    ]
    return [*rankings.capped(lines, IN_A_LINE), _the_rest(len(lines), IN_A_LINE) or ""]


def _the_rest(count: int, shown: int = rankings.MOST_RANKED) -> str | None:
    return _("The workbook from /export has the whole list.") if count > shown else None


def _ratios(figures: ExpertFigures) -> str:
    both = figures.judged_ratio, figures.consistency_ratio
    first, later = ("—" if ratio is None else number(ratio) for ratio in both)
    if not figures.revised:
        return first
    return _("{first} ({later} after revisions)", first=first, later=later)


def _key(found: Results, index: int | None) -> int:
    return WHOLE_STUDY if index is None else found.questions[index].id


def _title(dossier: Dossier, index: int | None) -> str:
    return dossier.title if index is None else dossier.latest(index).title
