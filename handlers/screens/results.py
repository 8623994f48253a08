"""Results in words: the decision at a glance, its details, and the ranking that everyone gets."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from engine.record import Change
from engine.results import Analysis
from handlers.records import dossier_of
from handlers.screens import planning, points, rankings, review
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
from models import Question, Study
from models.states import StudyState
from reports import outcome
from reports.dossier import Dossier
from reports.findings import (
    Audience,
    Finding,
    Kind,
    about_question,
    findings,
    label,
    leading,
    ranked,
    texts,
)
from reports.ratings import rated_items
from reports.sentences import summary as sentences
from reports.sentences.glossary import glossary
from reports.sentences.phrases import percent
from reports.sentences.ratings import figures_in_words
from rounds.counts.results import Results
from rounds.people.readers import Remark

MOST_WORDS = 112
"""Of a result, beside its ranking. With the picture's caption it stays within 120."""
LONGEST_NAME = 6
"""In words. A longer one is cut in the middle, and stands whole in the ranking."""
LONGEST_QUOTE = 24
AT_A_GLANCE = 5
"""The items that fit on one screen of a phone with the rest."""
FEW_REASONS = 3


def overview(
    study: Study, found: Results, names: Mapping[str, str], reasons: Sequence[Remark]
) -> Screen:
    """What won, how sure that is and what to do next. All else is a tap away."""
    dossier = dossier_of(study, found)
    rows, everything = outcome.ranking(dossier), findings(dossier, names)
    if study.state == StudyState.OPEN:
        wait = _("Next: wait for round {number}, which is open now.", number=study.round_number)
        everything = [replace(f, text=wait) if f.kind == Kind.NEXT_STEP else f for f in everything]
    asked = {row.id: row for row in found.questions}
    if reason := next((each for each in reasons if each.question_id in asked), None):
        quote = _("A reason given on {reason}", reason=_reason(asked[reason.question_id], reason))
        everything = ranked([*everything, Finding(Kind.DISPUTE, _abridged(quote, LONGEST_QUOTE))])
    heading = f"{_abridged(study.title, 2 * LONGEST_NAME)} — {label(dossier)}"
    lines = _at_a_glance(heading, dossier, rows, _with_short_names(everything, dossier, names))
    about = [
        button(_("Details"), "result_details", study.id),
        button(_("Glossary"), "glossary", study.id),
    ]
    return Screen(
        lines,
        [
            about,
            _ways_to_the_rest(study, found, dossier),
            *review.buttons(study, dossier, found, None if dossier.is_hierarchy else 0),
            _closing_row(study),
        ],
    )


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
    in_sequel = {Kind.NEXT_STEP, *([Kind.CAMPS] if found.tally.outcome == "camps" else [])}
    told = [f for f in findings(dossier, names) if f.kind not in in_sequel and not f.demotion]
    lines: list[str | None] = [
        bold(
            _("“{title}”: round {number}, counted again", **heading)
            if recount
            else _("“{title}”: result of round {number}", **heading)
        ),
        *_at_a_glance(label(dossier), dossier, rows, _with_short_names(told, dossier, names)),
        "",
    ]
    if changes:
        lines += [_("Changed since the last result:"), *change_lines(changes, names), ""]
    keyboard = [
        study_screens.result_buttons(study),
        _ways_to_the_rest(study, found, dossier),
        *review.other_panel_buttons(study, dossier, found, None),
    ]
    return Screen([*lines, *sequel.lines], [*keyboard, *sequel.keyboard])


def final(study: Study, found: Results | None, *, in_group: bool = False) -> Screen:
    """What experts and the group chat read: the ranking, and nothing about any one person.

    A group chat has no pages to turn, so there the ranking is whole.
    """
    title, thanks = study.title, _("Thank you for taking part.")
    dossier = found and dossier_of(study, found)
    if not (dossier and (rows := outcome.ranking(dossier))):
        news = _("“{title}” has ended without a result.", title=title)
        if found and any(analysis.erased for analysis in found.analyses):
            news = _(
                "“{title}” has ended. Its result went with answers that were erased.", title=title
            )
        return notice(bold(news), "", thanks)
    decided = outcome.Outcome(dossier)
    is_open = decided.is_open and not decided.weighs_criteria
    if sentences.agreed_where_sought(dossier):
        news = _("“{title}” has ended. The panel agrees where it matters.", title=title)
    elif study.state != StudyState.AGREED:
        news = _("“{title}” has ended. This ranking is not agreed.", title=title)
    elif is_open and sentences.agreed_after_revisions(dossier):
        news = _(
            "The panel has agreed on “{title}”, after revisions; first place is open.", title=title
        )
    elif is_open:
        news = _("The panel has agreed on “{title}”; first place is open.", title=title)
    elif sentences.agreed_after_revisions(dossier):
        news = _("The panel has agreed on “{title}”, after revisions.", title=title)
    else:
        news = _("The panel has agreed on “{title}”.", title=title)
    headline, *remarks = (each.text for each in leading(findings(dossier, {}, Audience.EXPERTS)))
    ranking = rankings.plain(rows, len(rows) if in_group else rankings.MOST_RANKED)
    buttons = [button(_("Mine beside the panel's"), "beside_panel", study.id)]
    if len(rows) > rankings.MOST_RANKED:
        buttons.append(button(_("Whole ranking"), "final_ranking", study.id, 0))
    return Screen(
        [bold(news), headline, "", *ranking, *_unit(rows), "", *remarks, "", thanks],
        [] if in_group else [[each] for each in buttons],
    )


def question(
    study: Study, found: Results, index: int, names: Mapping[str, str], reasons: Sequence[Remark]
) -> Screen:
    """One question in full."""
    dossier, row = dossier_of(study, found), found.questions[index]
    latest, rows = dossier.latest(index), outcome.standings(dossier, index)
    marks = {each.item: figures_in_words(each) for each in rated_items(latest)}
    if dossier.is_hierarchy:
        verdict, told = (
            sentences.question_label(dossier, index),
            about_question(dossier, index, names),
        )
    else:
        verdict, told = label(dossier), _beyond_the_decision(findings(dossier, names))
    lines: list[str | None] = [
        bold(f"{latest.title} — {verdict}"),
        "",
        *rankings.detailed(rows, lambda each: marks.get(each.item, "")),
        "",
        *told,
        "",
        bold(_("Reasons")) if reasons else None,
        *rankings.capped([f"• {_reason(row, each)}" for each in reasons], FEW_REASONS),
        "",
        None if latest.ratings else italic(_method(latest)),
    ]
    more = [
        (
            len(rows) > rankings.MOST_RANKED,
            button(_("Whole ranking"), "ranking_of", study.id, row.id, 0),
        ),
        (len(reasons) > FEW_REASONS, button(_("All reasons"), "reasons", study.id, row.id, 0)),
        (bool(latest.spectra), button(_("Spread of views"), "spectra", study.id, row.id)),
    ]
    return Screen(
        lines,
        [
            *review.buttons(study, dossier, found, index),
            *([offer] for applies, offer in more if applies),
            [button(_("Glossary"), "glossary", study.id), *_closing_row(study)],
        ],
    )


def hierarchy(study: Study, found: Results, names: Mapping[str, str], page_number: int) -> Screen:
    """A hierarchy's details, and the way to each of its questions."""
    dossier, page = dossier_of(study, found), Page(found.questions, page_number)
    rows, synthesis = outcome.overall(dossier).standings, dossier.synthesis
    lines: list[str | None] = [bold(f"{study.title} — {label(dossier)}"), ""]
    if page.number == 0:
        lines += [*rankings.detailed(rows, _parts), ""]
        lines += [*_beyond_the_decision(findings(dossier, names)), ""]
    lines.append(bold(_("Questions")))
    local = {item: weight for own in synthesis.local.values() for item, weight in own.items()}
    for place, row in page.numbered():
        line = f"• {row.title} — {sentences.question_label(dossier, place - 1)}"
        if row.title in synthesis.criteria and local[row.title] == synthesis.criteria[row.title]:
            line += f" · {percent(local[row.title])}"
        elif row.title in synthesis.criteria:
            line += " · " + _(
                "{local} of its group, {overall} overall",
                local=percent(local[row.title]),
                overall=percent(synthesis.criteria[row.title]),
            )
        lines.append(line)
    lines += [page.caption, "", _("Tap a question for its own weights, and how sure they are.")]
    return Screen(
        lines,
        [
            *([button(shortened(row.title), "result", study.id, row.id)] for row in page.entries),
            page.turners("result_page", study.id),
            planning.result_buttons(study, found),
            [button(_("Glossary"), "glossary", study.id), *_closing_row(study)],
        ],
    )


def whole_ranking(study: Study, found: Results, index: int | None, page_number: int) -> Screen:
    """Of one question, or for None of the study."""
    dossier = dossier_of(study, found)
    if index is None:
        title, rows = study.title, outcome.ranking(dossier)
    else:
        title, rows = dossier.latest(index).title, outcome.standings(dossier, index)
    page = Page(rankings.plain(rows, len(rows)), page_number, rankings.A_PAGE)
    turners = (
        page.turners("ranking", study.id)
        if index is None
        else page.turners("ranking_of", study.id, found.questions[index].id)
    )
    return Screen(
        [bold(title), "", *page.entries, "", page.caption], [turners, _closing_row(study)]
    )


def all_reasons(
    study: Study, about: Question, reasons: Sequence[Remark], page_number: int
) -> Screen:
    page = Page(reasons, page_number)
    lines = [f"• {_reason(about, each)}" for each in page.entries]
    return Screen(
        [bold(f"{about.title} — {_('Reasons')}"), "", *lines, "", page.caption],
        [page.turners("reasons", study.id, about.id), _closing_row(study)],
    )


def terms(study: Study, found: Results) -> Screen:
    entries = glossary(dossier_of(study, found))
    return notice(*(line for term, meaning in entries for line in (bold(term), meaning, "")))


def table_only(_study: Study) -> Screen:
    return notice(_("The workbook and the report come with it once a round has closed."))


def exported(study: Study) -> Screen:
    if study.hides_names:
        return notice(_("These files show the panel's experts under random numbers."))
    return Screen(
        [_("These files hold the experts' names. For sharing, I can replace them with aliases.")],
        [[button(_("Export with aliases"), "export", study.id, 1)]],
    )


def _at_a_glance(
    heading: str, dossier: Dossier, rows: Sequence[outcome.Ranked], found: Sequence[Finding]
) -> list[str | None]:
    """Set the ranking between the headline and as many further findings as there are words for."""
    if dossier.funded:
        rows = [row for row in rows if row.item in dossier.funded]
    ranking, unseen = rankings.plain(rows, AT_A_GLANCE), _("More warnings are under Details.")
    spare = MOST_WORDS - len(" ".join([heading, *ranking[AT_A_GLANCE:], *_unit(rows)]).split())
    headline, *others = leading(found, spare)
    if is_cut := texts(others, Kind.CAVEAT) != texts(found, Kind.CAVEAT):
        headline, *others = leading(found, spare - len(unseen.split()))
    return [
        bold(heading),
        headline.text,
        "",
        *ranking,
        *_unit(rows),
        "",
        *(each.text for each in others if each.kind != Kind.NEXT_STEP),
        unseen if is_cut else None,
        "",
        *map(bold, texts(others, Kind.NEXT_STEP)),
    ]


def _unit(rows: Sequence[outcome.Ranked]) -> list[str]:
    return [italic(_("Figures are points out of 100."))] if rows and rows[0].points else []


def _with_short_names(
    found: Sequence[Finding], dossier: Dossier, names: Mapping[str, str]
) -> list[Finding]:
    lists = [(each.title, *each.items) for each in dossier.analyses]
    every = {*names.values(), *dossier.synthesis.overall, *dossier.synthesis.criteria}.union(*lists)
    long = sorted((each for each in every if len(each.split()) > LONGEST_NAME), key=len)

    def short(text: str) -> str:
        for name in reversed(long):
            text = text.replace(name, _abridged(name, LONGEST_NAME))
        return text

    return [replace(finding, text=short(finding.text)) for finding in found]


def _abridged(name: str, most: int) -> str:
    """Keep the end, since names that begin alike often differ there."""
    words = name.split()
    return name if len(words) <= most else f"{' '.join(words[: most - 2])}… {' '.join(words[-2:])}"


def _beyond_the_decision(found: Sequence[Finding]) -> list[str]:
    others = (each for each in found if each.kind not in (Kind.HEADLINE, Kind.NEXT_STEP))
    return [each.text for each in sorted(others, key=lambda each: each.kind)]


def _ways_to_the_rest(study: Study, found: Results, dossier: Dossier) -> list[Button]:
    shown = min(AT_A_GLANCE, len(dossier.funded)) if dossier.funded else AT_A_GLANCE
    return planning.result_buttons(study, found, shown) + points.rating_buttons(study, dossier)


def _closing_row(study: Study) -> list[Button]:
    return [button(_("Export"), "export", study.id), study_screens.back_button(study)]


def _parts(row: outcome.OverallStanding) -> str:
    parts = sorted(row.parts.items(), key=lambda part: -part[1])
    if len(parts) < 2 or row.points:
        return ""
    return few([f"{name} {percent(share)}" for name, share in parts], 5)


def _reason(about: Question, reason: Remark) -> str:
    items = " / ".join(about.items[item] for item in dict.fromkeys(reason.pair))
    return f"{items}, {reason.author}: {reason.text}"


def _method(analysis: Analysis) -> str:
    options = analysis.options
    return _(
        "Method: {method}. Mean: {mean}.",
        method=_("Balanced") if options.method == "balanced" else _("Paper"),
        mean=_("Geometric") if options.mean == "geometric" else _("Arithmetic"),
    )
