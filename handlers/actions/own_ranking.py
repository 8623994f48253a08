"""An expert's own ranking, and the final ranking's buttons."""

from handlers.actions import answering
from handlers.records import dossier_of
from handlers.screens import own_ranking as screens
from handlers.visit import Visit
from reports.outcome import ranking
from rounds import access
from rounds.counts.own_view import own_rankings
from rounds.counts.results import latest
from rounds.forms.form import Form
from rounds.refusal import Outdated


def show(visit: Visit, form: Form, page: int) -> None:
    visit.show(screens.ranking(form, own_rankings(visit.session, form), page, visit.now))


def show_item(visit: Visit, form: Form, question_id: int, item: int, page: int) -> None:
    section = form.sections.get(question_id)
    if section is None or item not in section.question.positions:
        raise Outdated
    visit.show(screens.answers_about(form, section, item, page, visit.now))


def show_beside_panel(visit: Visit, study_id: int) -> None:
    show(visit, _own_form(visit, study_id), 0)


def show_final(visit: Visit, study_id: int, page: int) -> None:
    form = _own_form(visit, study_id)
    if found := form.study.ended and latest(visit.session, form.study):
        visit.show(screens.final_ranking(form, ranking(dossier_of(form.study, found)), page))
    else:
        answering.show_result(visit, form)


def _own_form(visit: Visit, study_id: int) -> Form:
    """One message tells the whole panel the result, so its buttons can name only the study."""
    for place in access.places(visit.session, visit.person):
        if place.study_id == study_id:
            return access.own_form(visit.session, visit.person, place.id)
    raise Outdated
