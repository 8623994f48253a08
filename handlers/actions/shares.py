"""A moderator fixes the weights of criteria."""

from handlers.actions.editing import status_of_copy
from handlers.actions.planning import changed
from handlers.screens import shares as screens
from handlers.visit import Visit
from locales import _
from models import Question, Study
from rounds import access
from rounds.design import shares
from rounds.panel import require_running
from rounds.refusal import Outdated
from rounds.typed.items import parse_shares


def choose_list(visit: Visit, study: Study, page: int = 0) -> None:
    require_running(study)
    lists = shares.lists_of_criteria(study)
    if len(lists) == 1:
        ask(visit, study, lists[0].id)
    else:
        visit.show(screens.lists(study, lists, page))


def ask(visit: Visit, study: Study, question_id: int) -> None:
    require_running(study)
    visit.expect("shares", study.id, question_id)
    visit.show(screens.ask(study, _list(study, question_id)))


def take(visit: Visit, study: Study, question_id: int) -> None:
    typed = parse_shares(visit.text, _list(study, question_id).listed_items)
    shares.fix_shares(visit, study, typed)
    changed(visit, study)


def clear(visit: Visit, study: Study, question_id: int) -> None:
    shares.fix_shares(visit, study, dict.fromkeys(_list(study, question_id).listed_items))
    changed(visit, study)


def carry(visit: Visit, study: Study, original_id: int) -> None:
    original = access.moderated_study(visit.session, visit.person, original_id)
    shares.carry_weights(visit, study, original)
    status = status_of_copy(visit, study, original)
    visit.send(status.below(_("The criteria now have the earlier study's weights.")))


def _list(study: Study, question_id: int) -> Question:
    for row in shares.lists_of_criteria(study):
        if row.id == question_id:
            return row
    raise Outdated
