"""Results and exports. The words come at once; pictures and files follow as jobs."""

from handlers.actions import joining
from handlers.records import dossier_of
from handlers.screens import results
from handlers.visit import Visit
from locales import _
from models import Study
from rounds import access
from rounds.counts.results import Results, latest
from rounds.panel import has_answers
from rounds.people import anonymity, readers
from rounds.refusal import Outdated, Refusal


def results_by_role(visit: Visit) -> None:
    """An expert gets the final ranking, or learns where their panel stands."""
    session, person = visit.session, visit.person
    if access.moderated_studies(session, person) or not access.places(session, person):
        study = access.current_study(session, person, may_create=visit.may_create)
        access.turn_to(person, study)
        show_results(visit, study)
    else:
        joining.choose_panel(visit, joining.RESULTS)


def show_results(visit: Visit, study: Study) -> None:
    found = _latest(visit, study)
    names, reasons = readers.labels(visit.session, study), readers.reasons(visit.session, study)
    visit.send(results.overview(study, found, names, reasons))
    if found.synthesis.overall:
        chart = "overall" if found.synthesis.criteria or found.plan.fixed else "ranking"
        visit.order("pictures", visit.person, study, charts=[chart], question=0)


def show_details(visit: Visit, study: Study) -> None:
    found = _latest(visit, study)
    if dossier_of(study, found).is_hierarchy:
        visit.send(results.hierarchy(study, found, readers.labels(visit.session, study), 0))
    else:
        _show_question(visit, study, found, 0, ["agreement"])


def show_glossary(visit: Visit, study: Study) -> None:
    visit.send(results.terms(study, _latest(visit, study)))


def show_ranking(visit: Visit, study: Study, page: int) -> None:
    visit.show(results.whole_ranking(study, _latest(visit, study), None, page))


def show_ranking_of(visit: Visit, study: Study, question_id: int, page: int) -> None:
    found = _latest(visit, study)
    visit.show(results.whole_ranking(study, found, found.index_of(question_id), page))


def show_reasons(visit: Visit, study: Study, question_id: int, page: int) -> None:
    found = _latest(visit, study)
    about = found.questions[found.index_of(question_id)]
    reasons = readers.reasons(visit.session, study, question_id)
    visit.show(results.all_reasons(study, about, reasons, page))


def turn_page(visit: Visit, study: Study, page: int) -> None:
    names = readers.labels(visit.session, study)
    visit.show(results.hierarchy(study, _latest(visit, study), names, page))


def show_question(visit: Visit, study: Study, question_id: int) -> None:
    found = _latest(visit, study)
    _show_question(visit, study, found, found.index_of(question_id), ["ranking", "agreement"])


def show_spectra(visit: Visit, study: Study, question_id: int) -> None:
    found = _latest(visit, study)
    index = found.index_of(question_id)
    if not found.analyses[index].spectra:
        raise Outdated
    visit.toast = _("One moment…")
    visit.order("pictures", visit.person, study, charts=["spectra"], question=index)


def export(visit: Visit, study: Study, aliases: int = 0) -> None:
    if not has_answers(visit.session, study):
        raise Refusal(_("Nobody has answered yet, so there is nothing to export."))
    anonymity.require_exportable(study)
    visit.toast = _("One moment…")
    visit.order("table", visit.person, study, aliases=bool(aliases))


def export_charts(visit: Visit, study: Study, aliases: int) -> None:
    _latest(visit, study)
    anonymity.require_exportable(study)
    visit.toast = _("One moment…")
    visit.order("charts", visit.person, study, aliases=bool(aliases))


def _show_question(
    visit: Visit, study: Study, found: Results, index: int, charts: list[str]
) -> None:
    names = readers.labels(visit.session, study)
    reasons = readers.reasons(visit.session, study, found.questions[index].id)
    visit.send(results.question(study, found, index, names, reasons))
    if found.analyses[index].weights:
        visit.order("pictures", visit.person, study, charts=charts, question=index)


def _latest(visit: Visit, study: Study) -> Results:
    found = latest(visit.session, study)
    if found is None:
        raise Refusal(_("There is no result yet. It comes when a round closes; see /status."))
    return found
