"""Results and exports. The words come at once; pictures and files follow as jobs."""

from handlers import navigation
from handlers.actions import joining
from handlers.records import dossier_of
from handlers.screens import results
from handlers.visit import Visit
from locales import _
from models import Study
from rounds import access
from rounds.counts.results import Results, latest
from rounds.panel import has_answers
from rounds.people import anonymity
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
    if not dossier_of(study, found).is_hierarchy:
        _show_question(visit, study, found, 0)
    else:
        visit.send(results.hierarchy(study, found, 0))
        if all(analysis.weights for analysis in found.analyses):
            visit.order("pictures", visit.person, study, charts=["overall"], question=0)


def turn_page(visit: Visit, study: Study, page: int) -> None:
    visit.show(results.hierarchy(study, _latest(visit, study), page))


def show_question(visit: Visit, study: Study, question_id: int) -> None:
    found = _latest(visit, study)
    _show_question(visit, study, found, found.index_of(question_id))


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


def _show_question(visit: Visit, study: Study, found: Results, index: int) -> None:
    visit.send(navigation.question_result(visit.session, study, found, index))
    if found.analyses[index].weights:
        visit.order(
            "pictures", visit.person, study, charts=["ranking", "agreement"], question=index
        )


def _latest(visit: Visit, study: Study) -> Results:
    found = latest(visit.session, study)
    if found is None:
        raise Refusal(_("There is no result yet. It comes when a round closes; see /status."))
    return found
