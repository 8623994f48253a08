"""The figures behind a result, on request."""

from handlers.records import dossier_of
from handlers.screens import review
from handlers.visit import Visit
from models import Study
from reports.dossier import Dossier
from reports.sentences.stakeholders import group_views
from rounds.counts.results import Results, latest
from rounds.people import readers
from rounds.refusal import Outdated


def show_experts(visit: Visit, study: Study, question_id: int, page: int) -> None:
    _dossier, found, index = _find(visit, study, question_id)
    if index is None:
        raise Outdated
    visit.send(review.experts(study, found, index, readers.labels(visit.session, study), page))


def show_methods(visit: Visit, study: Study, question_id: int) -> None:
    dossier, _found, index = _find(visit, study, question_id)
    visit.send(review.methods(dossier, index))


def show_groups(visit: Visit, study: Study, question_id: int, page: int) -> None:
    dossier, found, index = _find(visit, study, question_id)
    if not (views := group_views(dossier, index)):
        raise Outdated
    visit.send(review.groups(study, dossier, found, index, page))
    if page == 0 and sum(bool(view.weights) for view in views) > 1:
        visit.order("pictures", visit.person, study, charts=["groups"], question=index)


def show_without_suspects(visit: Visit, study: Study, question_id: int) -> None:
    dossier, _found, index = _find(visit, study, question_id)
    if not any(analysis.without_suspects for analysis in dossier.analyses):
        raise Outdated
    visit.send(review.without_suspects(dossier, index, readers.labels(visit.session, study)))


def show_without_cut_off(visit: Visit, study: Study, question_id: int) -> None:
    dossier, _found, index = _find(visit, study, question_id)
    if not any(analysis.everyone for analysis in dossier.analyses):
        raise Outdated
    visit.send(review.without_cut_off(dossier, index, readers.labels(visit.session, study)))


def _find(visit: Visit, study: Study, question_id: int) -> tuple[Dossier, Results, int | None]:
    found = latest(visit.session, study)
    if found is None:
        raise Outdated
    dossier = dossier_of(study, found)
    if question_id == review.WHOLE_STUDY:
        return dossier, found, None if dossier.is_hierarchy else 0
    return dossier, found, found.index_of(question_id)
