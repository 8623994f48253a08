"""Experts propose items, and the moderator sorts them."""

from handlers import navigation
from handlers.screens import editing
from handlers.screens import proposals as screens
from handlers.screens.parts import PAGE_SIZE
from handlers.visit import Visit
from locales import _
from models import Study
from models.states import ProposalStage
from rounds import access
from rounds.design import calls, proposals
from rounds.forms.form import Form
from rounds.refusal import Outdated
from rounds.typed import held_texts
from rounds.typed.proposals import read_proposals


def take_text(visit: Visit, expert_id: int) -> None:
    """Take as proposals what was typed by somebody whose only panel is collecting them."""
    form = access.own_form(visit.session, visit.person, expert_id)
    newest = max((own.id for own in proposals.own_proposals(visit.session, form.expert)), default=0)
    proposals.propose(visit, form, read_proposals(visit.text))
    held = held_texts.hold(visit.session, visit.person, visit.text, visit.now)
    screen = navigation.next_for(visit.session, form, visit.now)
    visit.show(screens.taken(screen, form.expert, held, newest))


def choose_panel(visit: Visit, form: Form, held_id: int) -> None:
    held = held_texts.find(visit.session, visit.person, held_id)
    proposals.propose(visit, form, read_proposals(held.text))
    visit.session.delete(held)  # only now, since a text that comes too late is not lost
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
    proposals.plan_round(visit, study)
    visit.show(navigation.status(visit, study))


def do_without(visit: Visit, study: Study) -> None:
    proposals.do_without(visit, study)
    visit.show(navigation.status(visit, study))


def ask_for_more(visit: Visit, study: Study) -> None:
    calls.ask_for_proposals(visit, study)
    visit.show(navigation.status(visit, study))


def list_ideas(visit: Visit, study: Study, page: int) -> None:
    if study.proposal_stage not in (ProposalStage.OPEN, ProposalStage.SORTING):
        raise Outdated
    visit.show(screens.sorting(study, proposals.shown_ideas(visit.session, study), page))


def show_idea(visit: Visit, study: Study, number: int) -> None:
    idea = proposals.idea_by_number(visit.session, study, number)
    visit.show(screens.idea(study, idea, _page_of(visit, study, number)))


def sift(visit: Visit, study: Study, number: int, dropped: int) -> None:
    proposals.set_dropped(visit, study, [number], dropped=bool(dropped))
    list_ideas(visit, study, _page_of(visit, study, number))


def ask_wording(visit: Visit, study: Study, number: int) -> None:
    idea = proposals.idea_by_number(visit.session, study, number)
    visit.expect("reword", study.id, number)
    present = " | ".join(filter(None, (idea.name, idea.description)))
    visit.show(
        editing.ask_text(
            _("Type the new wording. Text after {bar} is its description.", bar="|"), present
        )
    )


def take_wording(visit: Visit, study: Study, number: int) -> None:
    name, bar, description = visit.text.partition("|")
    proposals.reword(visit, study, number, name, description if bar else None)
    show_idea(visit, study, number)


def choose_duplicate(visit: Visit, study: Study, number: int, page: int) -> None:
    idea = proposals.idea_by_number(visit.session, study, number)
    others = proposals.most_alike(idea, proposals.ideas_of(visit.session, study))
    visit.show(screens.merging(study, idea, others, page))


def merge(visit: Visit, study: Study, number: int, other: int) -> None:
    proposals.merge(visit, study, number, [other])
    show_idea(visit, study, number)


def split(visit: Visit, study: Study, number: int) -> None:
    page = _page_of(visit, study, number)
    proposals.split(visit, study, number)
    list_ideas(visit, study, page)


def adopt(visit: Visit, study: Study, below: int) -> None:
    proposals.adopt_ideas(visit, study, below=bool(below))
    visit.show(navigation.status(visit, study))


def _create(visit: Visit, title: str) -> None:
    study = proposals.create_study(visit, title, visit.installation)
    visit.show(navigation.status(visit, study))


def _thank(visit: Visit, form: Form) -> None:
    visit.show(navigation.next_for(visit.session, form, visit.now))


def _page_of(visit: Visit, study: Study, number: int) -> int:
    numbers = [idea.number for idea in proposals.ideas_of(visit.session, study)]
    return numbers.index(number) // PAGE_SIZE if number in numbers else 0
