"""The files that a study can be saved as. A worker makes each when it is asked for."""

from typing import NamedTuple

from sqlalchemy.orm import Session

from channels.dashboard.forms import Stale
from channels.dashboard.visit import Download, Visit
from locales import _, current_language
from models import Study
from reports.formats import pdf
from rounds.counts import tallies
from rounds.design import stored_plan
from rounds.panel import has_answers
from rounds.people import anonymity
from rounds.refusal import Refusal


class Offer(NamedTuple):
    label: str
    purpose: str


def offers_for(session: Session, study: Study) -> dict[str, Offer]:
    """Return them by the ending of the file's name."""
    if not has_answers(session, study):
        return {}
    has_result, plan = bool(tallies.made_tallies(session, study, 1)), stored_plan.plan_of(study)
    rated = [question.is_rated for question in study.questions]
    offers = [
        (has_result, ".html", _("Report"), _("The report, to read and print")),
        (
            has_result and pdf.can_make_pdf(),
            ".pdf",
            _("Report as PDF"),
            _("The same report, for a phone"),
        ),
        (has_result, ".xlsx", _("Workbook"), _("Results, matrices, and every answer by round")),
        (not all(rated), "-answers.csv", _("Answers"), _("Everyone's present answers")),
        (any(rated), "-ratings.csv", _("Ratings"), _("Everyone's present ratings")),
        (
            plan.costs or plan.measures or plan.fixed,
            "-items.csv",
            _("Items"),
            _("The items' figures and costs"),
        ),
        (has_result, ".zip", _("Charts"), _("Every chart, for a journal")),
        (has_result, ".json", "JSON", _("The results, for programs")),
    ]
    return {ending: Offer(label, purpose) for fits, ending, label, purpose in offers if fits}


def download(visit: Visit, study: Study) -> Download:
    anonymity.require_exportable(study)
    offers = offers_for(visit.session, study)
    if not offers:
        raise Refusal(_("Nobody has answered yet, so there is nothing to export."))
    if visit.query["file"] not in offers:
        raise Stale
    return Download(study.id, visit.query["file"], bool(visit.query["aliases"]), current_language())
