"""Adding an item to a study, and dropping one."""

from handlers import navigation
from handlers.screens import reshaping as screens
from handlers.screens.parts import few
from handlers.visit import Visit
from locales import _
from models import Question, Study
from rounds.design import drafts, reshaping, shares
from rounds.panel import require_running
from rounds.typed import held_texts
from rounds.typed.items import NewItem, parse_items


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
    begun = not drafts.can_restructure(visit.session, study)
    visit.show(screens.ask_item(begun=begun, is_rated=any(row.is_rated for row in study.lists)))


def add_item(visit: Visit, study: Study, question_id: int) -> None:
    question = reshaping.list_by_id(study, question_id)
    items = _items(study, question, visit.text)
    if namesakes := reshaping.namesakes(study, question, [item.name for item in items]):
        held = held_texts.hold(visit.session, visit.person, visit.text, visit.now)
        visit.show(screens.ask_whether_same(study, question, held, namesakes))
    else:
        _add(visit, study, question, items, same=False)


def add_namesake(visit: Visit, study: Study, question_id: int, held_id: int, same: int) -> None:
    question = reshaping.list_by_id(study, question_id)
    text = held_texts.take(visit.session, visit.person, held_id)
    _add(visit, study, question, _items(study, question, text), same=bool(same))


def ask_to_drop(visit: Visit, study: Study, key: int) -> None:
    require_running(study)
    visit.show(screens.confirm_dropping(study, drafts.name_by_key(study, key)))


def drop_item(visit: Visit, study: Study, key: int) -> None:
    name = drafts.name_by_key(study, key)
    reshaping.drop_item(visit, study, name)
    visit.show(navigation.status(visit, study).below(_("“{name}” is dropped.", name=name)))


def drop_from(visit: Visit, study: Study, key: int, question_id: int) -> None:
    name, goal = drafts.name_by_key(study, key), reshaping.list_by_id(study, question_id)
    reshaping.drop_from(visit, study, name, goal)
    done = _("“{name}” is no longer under “{goal}”.", name=name, goal=goal.title)
    visit.show(navigation.status(visit, study).below(done))


def _items(study: Study, question: Question, text: str) -> list[NewItem]:
    return parse_items(text, weighted=question in shares.lists_of_criteria(study))


def _add(visit: Visit, study: Study, to: Question, items: list[NewItem], *, same: bool) -> None:
    reshaping.add_items(visit, study, to, items, same=same)
    several = _("These items are added: {names}", names=few([item.name for item in items]))
    done = several if len(items) > 1 else _("The item is added.")
    visit.show(navigation.status(visit, study).below(done))
