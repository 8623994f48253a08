"""A moderator asks for proposals, and experts send them."""

from handlers import navigation
from handlers.screens import editing
from handlers.screens import proposals as screens
from handlers.screens.parts import PAGE_SIZE
from handlers.visit import Visit
from models import Study
from rounds import access
from rounds.design import calls, drafts, goals, proposals
from rounds.forms.form import Form
from rounds.people import stored_chats
from rounds.typed import held_texts
from rounds.typed.proposals import read_literally, read_message, read_proposals


def take_text(visit: Visit, expert_id: int) -> None:
    """Take as proposals what was typed by somebody whose only panel is collecting them."""
    form = access.own_form(visit.session, visit.person, expert_id)
    newest = max((own.id for own in proposals.own_proposals(visit.session, form.expert)), default=0)
    message = read_message(visit.text)
    if message.suggestions or not message.left_out:
        proposals.propose(visit, form, message.suggestions)
    held = held_texts.hold(visit.session, visit.person, visit.text, visit.now)
    screen = navigation.next_for(visit.session, form, visit.now)
    visit.show(screens.taken(screen, form.expert, held, newest, message))


def take_literally(visit: Visit, form: Form, held_id: int, after_id: int) -> None:
    held = held_texts.find(visit.session, visit.person, held_id)
    old, new = read_proposals(held.text), read_literally(held.text)
    proposals.propose_instead(visit, form, old, after_id, new)
    visit.session.delete(held)
    _thank(visit, form)


def turn_to(visit: Visit, form: Form, key: int) -> None:
    proposals.turn_to(visit, form, drafts.name_by_key(form.study, key))
    _thank(visit, form)


def choose_panel(visit: Visit, form: Form, held_id: int) -> None:
    held = held_texts.find(visit.session, visit.person, held_id)
    proposals.propose(visit, form, read_proposals(held.text) or read_literally(held.text))
    visit.session.delete(held)  # only now, since a text that comes too late is not lost
    stored_chats.file_typed(visit.session, visit.person, held.text)
    _thank(visit, form)


def pass_over(visit: Visit, form: Form) -> None:
    proposals.pass_over(visit, form)
    _thank(visit, form)


def list_own(visit: Visit, form: Form, page: int) -> None:
    visit.show(
        screens.withdrawing(form.expert, proposals.own_proposals(visit.session, form.expert), page)
    )


def withdraw(visit: Visit, form: Form, proposal_id: int) -> None:
    proposals.withdraw(visit, form, proposal_id)
    _thank(visit, form)


def start_study(visit: Visit) -> None:
    """Make a study with no items, under the title that the moderator has just given."""
    asked = visit.interrupted or {}
    if asked.get("action") != "items":
        visit.expect("open_question")
        visit.show(editing.ask_title())
    else:
        _create(visit, asked["arguments"][0])


def take_title(visit: Visit) -> None:
    _create(visit, visit.text)


def plan_round(visit: Visit, study: Study) -> None:
    calls.plan_round(visit, study)
    visit.show(navigation.status(visit, study))


def list_goals(visit: Visit, study: Study, page: int) -> None:
    visit.show(screens.choosing_goals(study, page))


def ask_under(visit: Visit, study: Study, key: int, on: int) -> None:
    goal = drafts.name_by_key(study, key)
    others = set(goals.goals_of(study)) - {goal, goals.WHOLE_STUDY}
    calls.choose_goals(visit, study, others | {goal} if on else others)
    place = next((at for at, own in enumerate(goals.possible_goals(study)) if own == goal), 0)
    list_goals(visit, study, place // PAGE_SIZE)


def do_without(visit: Visit, study: Study) -> None:
    calls.do_without(visit, study)
    visit.show(navigation.status(visit, study))


def ask_for_more(visit: Visit, study: Study) -> None:
    calls.ask_for_proposals(visit, study)
    visit.show(navigation.status(visit, study))


def _create(visit: Visit, title: str) -> None:
    study = calls.create_study(visit, title, visit.installation)
    visit.show(navigation.status(visit, study))


def _thank(visit: Visit, form: Form) -> None:
    visit.show(navigation.next_for(visit.session, form, visit.now))
