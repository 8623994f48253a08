"""Results in words: the summary of a round, the details, and the ranking that everyone gets."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from engine.record import Change
from engine.results import Analysis
from handlers.records import dossier_of
from handlers.screens import planning, rankings, review
from handlers.screens import study as study_screens
from handlers.screens.course import change_lines
from handlers.screens.parts import (
    Button,
    Page,
    Screen,
    bold,
    button,
    few,
    italic,
    notice,
    shortened,
)
from locales import _
from models import Question, Reason, Study
from models.states import StudyState
from reports import outcome
from reports.dossier import Dossier
from reports.sentences import phrases, stakeholders, sureness
from reports.sentences import summary as sentences
from reports.sentences.experts import expert_findings
from reports.sentences.phrases import percent
from reports.sentences.planning import synthesis_findings
from reports.sentences.settled import lead_warning, settled_sentence, tiers_note
from rounds.counts.results import Results

IN_SUMMARY = 5
"""The items that fit on one screen of a phone with the rest."""
MOST_REASONS = 10


def summary(
    study: Study,
    found: Results,
    changes: Sequence[Change],
    names: Mapping[str, str],
    sequel: Screen,
    *,
    recount: bool,
) -> Screen:
    """What the moderator reads when a result is in. `sequel` says what follows."""
    dossier, heading = dossier_of(study, found), {"title": study.title, "number": found.tally.round}
    rows = outcome.ranking(dossier)
    lines: list[str | None] = [
        bold(
            _("“{title}”: round {number}, counted again", **heading)
            if recount
            else _("“{title}”: result of round {number}", **heading)
        ),
        *([settled_sentence(rows) or None] if rows else sentences.answer(dossier)),
        "",
        *rankings.plan(rows, IN_SUMMARY),
        "",
        *_agreement_in_short(dossier),
        *_lead_warnings(rows),
        *(synthesis_findings(dossier) if rows else []),
        *sentences.turnout_findings(dossier),
        *sentences.panel_warnings(dossier, names, camps=found.tally.outcome != "camps"),
        "",
    ]
    if changes:
        lines += [_("Changed since the last result:"), *change_lines(changes, names), ""]
    keyboard = [
        study_screens.result_buttons(study),
        planning.result_buttons(study, found),
        *review.other_panel_buttons(study, dossier, found, None),
    ]
    return Screen([*lines, *sequel.lines], [*keyboard, *sequel.keyboard])


def final(study: Study, found: Results | None) -> Screen:
    """What experts and the group chat read: the ranking, and nothing about any one person."""
    title, thanks = study.title, _("Thank you for taking part.")
    dossier = found and dossier_of(study, found)
    if not (dossier and (rows := outcome.ranking(dossier))):
        news = _("“{title}” has ended without a result.", title=title)
        if found and any(analysis.erased for analysis in found.analyses):
            news = _(
                "“{title}” has ended. Its result went with answers that were erased.", title=title
            )
        return notice(bold(news), "", thanks)
    remarks = [
        *sentences.luck_warnings(dossier),
        *_lead_warnings(rows),
        *synthesis_findings(dossier),
        *sentences.turnout_findings(dossier),
        *sentences.cut_off_notice(dossier),
        *_public_groups(dossier),
    ]
    if study.state != StudyState.AGREED:
        news = _("“{title}” has ended. This ranking is not agreed.", title=title)
        if any(analysis.camps for analysis in dossier.analyses):
            remarks.append(_("The panel was split into camps, and this is their average."))
    elif sentences.agreed_after_revisions(dossier):
        news = _("The panel has agreed on “{title}”, after revisions.", title=title)
    else:
        news = _("The panel has agreed on “{title}”.", title=title)
    return notice(
        bold(news),
        settled_sentence(rows) or None,
        "",
        *rankings.plan(rows),
        "",
        *remarks,
        "",
        thanks,
    )


def question(
    study: Study, found: Results, index: int, names: Mapping[str, str], reasons: Sequence[Reason]
) -> Screen:
    """One question in full."""
    dossier, row = dossier_of(study, found), found.questions[index]
    first, latest, rows = (
        dossier.first(index),
        dossier.latest(index),
        outcome.standings(dossier, index),
    )
    lines: list[str | None] = [
        bold(f"{latest.title} — {sentences.question_label(dossier, index)}"),
        settled_sentence(rows) or None,
        "",
        *rankings.detailed(rows),
        "",
        *phrases.agreement_findings(latest, quorate=dossier.quorate),
        *([] if dossier.is_hierarchy else sentences.turnout_findings(dossier)),
    ]
    if certainty := sureness.certainty_findings(first, latest, names):
        lines += ["", bold(_("How sure is it?")), *certainty, *_notes(rows)]
    lines += ["", *expert_findings(latest, names), *stakeholders.equal_say_findings([latest])]
    lines += ["", *_reasons(row, reasons, names), "", italic(_method(latest))]
    spectra = [button(_("Spread of views"), "spectra", study.id, row.id)] if latest.spectra else []
    return Screen(
        lines,
        [
            *review.buttons(study, dossier, found, index),
            spectra,
            planning.result_buttons(study, found),
            _closing_row(study),
        ],
    )


def hierarchy(study: Study, found: Results, page_number: int) -> Screen:
    dossier = dossier_of(study, found)
    rows, criteria = outcome.overall(dossier).standings, dossier.synthesis.criteria
    page = Page(found.questions, page_number)
    lines: list[str | None] = [
        bold(f"{study.title} — {sentences.status(dossier)}"),
        *([settled_sentence(rows) or None] if rows else sentences.answer(dossier)),
        "",
        *rankings.detailed(rows, _parts),
        "",
        *sentences.warnings(dossier),
        *sentences.turnout_findings(dossier),
        *sentences.overall_findings(dossier),
        *_notes(rows),
        "",
        bold(_("Questions")),
    ]
    local = {item: w for a in found.analyses for item, w in zip(a.items, a.weights, strict=False)}
    for place, row in page.numbered():
        line = f"• {row.title} — {sentences.question_label(dossier, place - 1)}"
        if row.title in criteria and row.title in local:
            line += " · " + _(
                "{local} of its group, {overall} overall",
                local=percent(local[row.title]),
                overall=percent(criteria[row.title]),
            )
        lines.append(line)
    lines += [page.caption, "", _("Tap a question for its own weights, and how sure they are.")]
    return Screen(
        lines,
        [
            *([button(shortened(row.title), "result", study.id, row.id)] for row in page.entries),
            page.turners("result_page", study.id),
            *review.buttons(study, dossier, found, None),
            planning.result_buttons(study, found),
            _closing_row(study),
        ],
    )


def table_only(_study: Study) -> Screen:
    return notice(_("The workbook and the report come with it once a round has closed."))


def exported(study: Study) -> Screen:
    if study.hides_names:
        return notice(_("These files show the panel's experts under random numbers."))
    return Screen(
        [_("These files hold the experts' names. For sharing, I can replace them with aliases.")],
        [[button(_("Export with aliases"), "export", study.id, 1)]],
    )


def _closing_row(study: Study) -> list[Button]:
    return [button(_("Export"), "export", study.id), study_screens.back_button(study)]


def _agreement_in_short(dossier: Dossier) -> list[str]:
    analyses = dossier.analyses
    if dossier.is_hierarchy:
        unsettled = [analysis.title for analysis in analyses if not analysis.agreed]
        agreed = len(analyses) - len(unsettled)
        lines = [_("Questions agreed: {count} of {total}.", count=agreed, total=len(analyses))]
        if unsettled:
            lines.append(
                _("Questions without agreement: {questions}.", questions=few(unsettled, 5))
            )
    elif analyses[0].weights:
        lines = phrases.agreement_findings(analyses[0], quorate=dossier.quorate)[:1]
    else:
        return []  # the answer has said why
    indices = [
        (k, a.options.threshold) for a in analyses for k in a.measured_agreement if k is not None
    ]
    if indices:
        lowest, needed = min(indices)
        index = phrases.index_in_words(lowest)
        lines.append(
            _(
                "Lowest agreement: {index}. The threshold is {threshold}.",
                index=index,
                threshold=phrases.number(needed, 3),
            )
        )
    return [bold(sentences.status(dossier)), *lines, *sentences.luck_warnings(dossier)]


def _lead_warnings(rows: Sequence[outcome.Ranked]) -> list[str]:
    firsts = [row.first_weight for row in rows if row.first_weight is not None]
    changed = (
        sureness.lead_findings([row.item for row in rows], firsts, [row.weight for row in rows])
        if rows
        else []
    )
    tie = rows and phrases.tie_finding([row.item for row in rows if row.place == 1], len(rows))
    return [line for line in (*changed, tie or lead_warning(rows)) if line]


def _notes(rows: Sequence[outcome.Ranked]) -> list[str]:
    has_ranges, has_tiers = any(row.interval for row in rows), len({row.tier for row in rows}) > 1
    return [
        *([sureness.range_note()] if has_ranges else []),
        *([tiers_note()] if has_tiers else []),
    ]


def _parts(row: outcome.OverallStanding) -> str:
    parts = sorted(row.parts.items(), key=lambda part: -part[1])
    return few([f"{name} {percent(share)}" for name, share in parts], 5) if len(parts) > 1 else ""


def _public_groups(dossier: Dossier) -> list[str]:
    safe = tuple(map(stakeholders.without_small_groups, dossier.analyses))
    public = replace(dossier, rounds=(replace(dossier.last_tally, analyses=safe),))
    views = stakeholders.group_views(public, None if dossier.is_hierarchy else 0)
    ranked = [view for view in views if view.weights]
    return stakeholders.equal_say_findings(dossier.analyses) + stakeholders.stakeholder_findings(
        ranked
    )


def _reasons(about: Question, reasons: Sequence[Reason], names: Mapping[str, str]) -> list[str]:
    lines = [
        f"• {about.items[r.a]} / {about.items[r.b]}, {names[str(r.expert_id)]}: {r.text}"
        for r in reasons
    ]
    return [bold(_("Reasons")), *rankings.capped(lines, MOST_REASONS)] if lines else []


def _method(analysis: Analysis) -> str:
    options = analysis.options
    return _(
        "Method: {method}. Mean: {mean}.",
        method=_("Balanced") if options.method == "balanced" else _("Paper"),
        mean=_("Geometric") if options.mean == "geometric" else _("Arithmetic"),
    )
