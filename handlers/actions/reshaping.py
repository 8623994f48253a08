"""Adding an item to a study, and dropping one."""

from handlers import navigation
from handlers.screens import reshaping as screens
from handlers.visit import Visit
from locales import _
from models import Study
from rounds.design import drafts, reshaping
from rounds.panel import require_running


def choose_list(visit: Visit, study: Study, page: int = 0) -> None:
    require_running(study)
    lists = reshaping.lists_of(study)
    if len(lists) == 1:
        ask_item(visit, study, lists[0].id)
    else:
        visit.show(screens.lists(study, lists, page))


def ask_item(visit: Visit, study: Study, question_id: int) -> None:
    require_running(study)
    visit.expect("add_item", study.id, reshaping.list_by_id(study, question_id).id)
    visit.show(screens.ask_item(begun=not drafts.can_restructure(visit.session, study)))


def add_item(visit: Visit, study: Study, question_id: int) -> None:
    question = reshaping.list_by_id(study, question_id)
    reshaping.add_item(visit, study, question, visit.text)
    visit.show(navigation.status(visit, study).below(_("The item is added.")))


def ask_to_drop(visit: Visit, study: Study, key: int) -> None:
    require_running(study)
    visit.show(screens.confirm_dropping(study, drafts.name_by_key(study, key)))


def drop_item(visit: Visit, study: Study, key: int) -> None:
    name = drafts.name_by_key(study, key)
    reshaping.drop_item(visit, study, name)
    visit.show(navigation.status(visit, study).below(_("“{name}” is dropped.", name=name)))
