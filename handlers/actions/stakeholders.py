"""Putting experts in stakeholder groups."""

from handlers import announcements, navigation
from handlers.screens import roster
from handlers.screens import stakeholders as screens
from handlers.visit import Visit
from models import Study
from rounds.forms.form import Form, load_form
from rounds.people import anonymity, membership, stakeholders


def choose_own(visit: Visit, form: Form, key: int) -> None:
    stakeholders.choose_own(form.expert, key)
    visit.show(navigation.next_for(visit.session, form, visit.now))


def ask(visit: Visit, study: Study, expert_id: int, page: int = 0) -> None:
    expert = membership.member(visit.session, study, expert_id)
    if expert.alias:
        anonymity.require_names(study)
    visit.show(
        screens.moderators_choice(expert, stakeholders.groups_of(visit.session, study), page)
    )


def assign(visit: Visit, study: Study, expert_id: int, key: int) -> None:
    expert = membership.member(visit.session, study, expert_id)
    announcements.announce(visit, study, stakeholders.assign(visit.session, expert, key, visit.now))
    visit.show(roster.expert(load_form(visit.session, expert.id), None))
