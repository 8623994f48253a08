"""Choosing a portfolio for a moderator, and reading an item sheet that they have sent."""

from collections.abc import Callable
from functools import partial

from sqlalchemy.orm import Session

from files.amounts import amount
from files.item_sheet import ItemSheet, is_item_sheet, read_item_sheet
from files.reading import FileError
from handlers.actions import item_sheets
from handlers.messenger import Messenger
from handlers.screens import planning as screens
from handlers.screens.importing import refused
from locales import _
from models import Job, Study, Upload
from reports.dossier import Dossier
from reports.findings import Kind, findings, texts
from reports.outcome import ranking
from reports.sentences.planning import portfolio_findings
from service.jobs import dossiers, score_sheets, uploads
from service.jobs.work import Stage, Work

LARGEST_SHEET = 2**20
"""Bytes. A larger file is taken for answers without being read twice."""


def gather(session: Session, study: Study) -> Callable[[], list[Stage]]:
    return partial(_choose, dossiers.gather(session, study, with_history=False))


def read_upload(work: Work) -> list[Stage]:
    """Read an item sheet, and hand any other file on."""
    is_new = work.arguments.get("step", "read") == "read" and not uploads.is_settled(work)
    is_likely = is_new and len(work.download) <= LARGEST_SHEET and is_item_sheet(work.download)
    if not is_likely or score_sheets.is_one(work):  # whose criterion may be called Cost
        return uploads.read(work)
    try:
        sheet = read_item_sheet(work.download)
    except FileError as error:
        return [partial(_review, str(error), None)]
    # Bare names and descriptions that fit no study are a list like any other.
    return [
        partial(_review, sheet, None if sheet.columns or sheet.costs else uploads.read(work)[-1])
    ]


def _choose(dossier: Dossier) -> list[Stage]:
    from reports.charts.budget import budget_chart

    sentences, portfolio = portfolio_findings(dossier), dossier.portfolio
    if portfolio is None:  # the study has changed since the tap
        return [
            partial(_show, sentences or [_("There is no budget yet. /plan sets one.")], [], None)
        ]
    sentences += texts(findings(dossier, {}), Kind.CAVEAT, Kind.AGREEMENT)
    if dossier.uncounted_changes:
        sentences.append(_("The study has changed since the result that this rests on."))
    funded = [
        f"{row.place}. {row.item} — {amount(dossier.plan.costs[row.item])}"
        for row in ranking(dossier)
        if row.item in portfolio.chosen
    ]
    return [partial(_show, sentences, funded, budget_chart(dossier.title, portfolio).png())]


def _show(
    sentences: list[str], funded: list[str], chart: bytes | None, messenger: Messenger, job: Job
) -> None:
    study = messenger.session.get_one(Study, job.study_id)
    for moderator in study.moderators:
        if moderator.person_id == job.person_id:  # unless dismissed while this was being made
            whole = bool(job.arguments.get("whole"))
            if chart and not whole:
                caption = _("Weight funded, by budget")
                messenger.attach(moderator.person_id, study, "budget.png", chart, caption)
            messenger.reply(
                moderator.person_id, screens.portfolio(study, sentences, funded, whole=whole)
            )


def _review(sheet: ItemSheet | str, as_list: Stage | None, messenger: Messenger, job: Job) -> None:
    upload = messenger.session.get(Upload, job.arguments["upload"])
    if upload is None or upload.content is not None:
        return
    if isinstance(sheet, str):
        messenger.session.delete(upload)
        messenger.reply(upload.person_id, refused(upload, sheet))
        return
    study = item_sheets.study_for(messenger, upload, sheet)
    if study is None and as_list:
        as_list(messenger, job)
    else:
        messenger.reply(upload.person_id, item_sheets.review(messenger, upload, sheet, study))
