"""Putting experts in stakeholder groups."""

from collections.abc import Sequence

from handlers import navigation
from handlers.screens import roster
from handlers.screens import stakeholders as screens
from handlers.visit import Visit
from models import Study
from rounds.design.drafts import name_key
from rounds.forms.form import Form, load_form
from rounds.people import anonymity, membership, stakeholders
from rounds.refusal import Outdated


def choose_own(visit: Visit, form: Form, key: int) -> None:
    stakeholders.choose_own(visit, form.expert, _named(form.study.stakeholder_groups, key))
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
    stakeholders.assign(visit, expert, _named(stakeholders.groups_of(visit.session, study), key))
    visit.show(roster.expert(load_form(visit.session, expert.id), None))


def _named(groups: Sequence[str], key: int) -> str:
    keyed = {screens.NO_GROUP: ""} | {name_key(group): group for group in groups}
    if key not in keyed:
        raise Outdated
    return keyed[key]
