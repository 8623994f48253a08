"""The report as a PDF, which is slow to make, and so is made only when it is asked for."""

from handlers.visit import Visit
from locales import _
from models import Study
from rounds.counts.results import latest
from rounds.people import anonymity
from rounds.refusal import Outdated


def order_pdf(visit: Visit, study: Study, aliases: int = 0) -> None:
    if latest(visit.session, study) is None:
        raise Outdated
    anonymity.require_exportable(study)
    visit.toast = _("One moment…")
    visit.order("pdf", visit.person, study, aliases=bool(aliases))
