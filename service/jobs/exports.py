"""Drawing charts and writing exports for a moderator."""

import re
from collections.abc import Callable
from functools import partial

from sqlalchemy.orm import Session

from files.reading.long_table import small_enough
from handlers.messenger import Messenger
from handlers.screens import results
from handlers.screens.parts import Screen, button, notice
from locales import _
from models import Job, Study
from reports.dossier import Dossier
from reports.formats.answers_csv import answers_csv
from reports.formats.glyphs import font_warning, missing_glyphs
from reports.formats.ratings_csv import ratings_csv
from reports.formats.result_json import result_json
from reports.names import with_aliases
from reports.tables.planning import item_sheet_csv
from service.jobs import dossiers
from service.jobs.hidden_names import without_mentions
from service.jobs.work import Stage, Work

MAX_DOCUMENT_BYTES = 50 * 10**6

File = tuple[str, bytes, str]
"""A name, the content and a caption."""


def gather(session: Session, study: Study, work: Work) -> Callable[[], list[Stage]]:
    dossier = dossiers.gather(session, study, with_history=work.kind in ("report", "pdf"))
    make = {
        "pictures": _draw,
        "table": _export_table,
        "report": _export_report,
        "pdf": _export_pdf,
        "charts": _export_charts,
    }[work.kind]
    if work.arguments.get("aliases"):
        dossier = with_aliases(without_mentions(session, study, dossier))
    return partial(make, dossier, work)


def _draw(dossier: Dossier, work: Work) -> list[Stage]:
    from reports.charts import results as charts
    from reports.charts.canvas import Canvas

    question = work.arguments["question"]
    drawers: dict[str, tuple[Callable[[], Canvas], str]] = {
        "overall": (lambda: charts.overall_chart(dossier), _("The overall ranking")),
        "ranking": (lambda: charts.ranking_chart(dossier, question), _("The ranking")),
        "agreement": (lambda: charts.agreement_chart(dossier, question), _("Agreement by round")),
        "spectra": (lambda: charts.spectra_chart(dossier, question), _("Spread of views")),
        "groups": (lambda: charts.groups_chart(dossier, question), _("Stakeholder groups")),
    }
    pictures = [
        (f"{n}.png", drawers[n][0]().png(), drawers[n][1]) for n in work.arguments["charts"]
    ]
    return [partial(_hand_over, pictures)]


def _export_table(dossier: Dossier, _work: Work) -> list[Stage]:
    """The table is quick, so it goes ahead of the rest."""
    answers = small_enough(f"{stem_of(dossier)}-answers.csv", answers_csv(dossier))
    table = (*answers, _("Everyone's present answers"))
    tables = [] if all(question.scale for question in dossier.questions) else [table]
    if ratings := ratings_csv(dossier):
        tables.append((f"{stem_of(dossier)}-ratings.csv", ratings, _("Everyone's present ratings")))
    if sheet := item_sheet_csv(dossier):
        tables.append((f"{stem_of(dossier)}-items.csv", sheet, _("The items' figures and costs")))
    if dossier.rounds:
        return [partial(_hand_over, tables, then="report")]
    return [partial(_hand_over, tables, remark=results.table_only)]


def _export_report(dossier: Dossier, work: Work) -> list[Stage]:
    from reports.formats import pdf
    from reports.formats.report import html_report
    from reports.formats.workbook import workbook

    stem = stem_of(dossier)
    files = [
        (f"{stem}.xlsx", workbook(dossier), _("Results, matrices, and every answer by round")),
        (f"{stem}.json", result_json(dossier).encode(), _("The results, for programs")),
        (f"{stem}.html", html_report(dossier).encode(), _("The report, to read and print")),
    ]
    remark = partial(_afterword, work.arguments["aliases"], pdf.can_make_pdf())
    return [partial(_hand_over, files, remark=remark)]


def _export_pdf(dossier: Dossier, _work: Work) -> list[Stage]:
    from reports.formats.pdf import pdf_report

    with missing_glyphs() as missing:
        file = (f"{stem_of(dossier)}.pdf", pdf_report(dossier), _("The same report, for a phone"))
    remark = partial(_warning, font_warning(missing)) if missing else None
    return [partial(_hand_over, [file], remark=remark)]


def _export_charts(dossier: Dossier, _work: Work) -> list[Stage]:
    from reports.formats.chart_pack import chart_pack

    file = (f"{stem_of(dossier)}-charts.zip", chart_pack(dossier), _("Every chart, for a journal"))
    return [partial(_hand_over, [file])]


def _afterword(aliases: bool, offers_pdf: bool, study: Study) -> Screen:
    screen = notice(_("These files show the experts under aliases."))
    if not aliases:
        screen = results.exported(study)
    offer = [button(_("Report as PDF"), "pdf", study.id, int(aliases))] if offers_pdf else []
    offer.append(button(_("Charts as SVG"), "charts", study.id, int(aliases)))
    return Screen(screen.lines, [offer, *screen.keyboard])


def _warning(text: str, _study: Study) -> Screen:
    return notice(text)


def _hand_over(
    files: list[File],
    messenger: Messenger,
    job: Job,
    *,
    then: str | None = None,
    remark: Callable[[Study], Screen] | None = None,
) -> None:
    study = messenger.session.get_one(Study, job.study_id)
    person = next((m.person for m in study.moderators if m.person_id == job.person_id), None)
    if person is None:
        return  # dismissed while this was being made
    for name, content, caption in files:
        if len(content) > MAX_DOCUMENT_BYTES:
            messenger.reply(person.id, notice(_("{name} is too large for Telegram.", name=name)))
        else:
            messenger.attach(person.id, study, name, content, caption)
    if remark:
        messenger.reply(person.id, remark(study))
    if then:
        messenger.order(then, person, study, **job.arguments)


def stem_of(dossier: Dossier) -> str:
    return "-".join(re.findall(r"\w+", dossier.title))[:40] or "study"
