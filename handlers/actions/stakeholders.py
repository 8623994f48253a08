"""Putting experts in stakeholder groups."""

from collections.abc import Sequence

from handlers import navigation
from handlers.actions.roster import show_expert
from handlers.screens import roster
from handlers.screens import stakeholders as screens
from handlers.visit import Visit
from models import Study
from rounds.design.drafts import name_key
from rounds.forms.form import Form
from rounds.people import membership, readers, stakeholders
from rounds.refusal import Outdated


def choose_own(visit: Visit, form: Form, key: int) -> None:
    stakeholders.choose_own(visit, form.expert, _named(form.study.stakeholder_groups, key))
    visit.show(navigation.next_for(visit.session, form, visit.now))


def ask(visit: Visit, study: Study, expert_id: int, page: int = 0) -> None:
    expert = membership.member(visit.session, study, expert_id)
    readers.require_deed(visit, study, readers.Deed.GROUP, [expert])
    visit.show(
        screens.moderators_choice(expert, stakeholders.groups_of(visit.session, study), page)
    )


def assign(visit: Visit, study: Study, expert_id: int, key: int) -> None:
    expert = membership.member(visit.session, study, expert_id)
    stakeholders.assign(
        visit, study, [expert], _named(stakeholders.groups_of(visit.session, study), key)
    )
    show_expert(visit, study, expert_id, roster.WHOLE_STUDY)


def _named(groups: Sequence[str], key: int) -> str:
    keyed = {screens.NO_GROUP: ""} | {name_key(group): group for group in groups}
    if key not in keyed:
        raise Outdated
    return keyed[key]
