"""A moderator's work on the panel and the team."""

import math

from handlers import navigation
from handlers.actions.editing import status_of_copy
from handlers.screens import briefing, editing, mail, roster
from handlers.screens import study as study_screens
from handlers.screens.parts import Page, Screen
from handlers.visit import Visit
from locales import _
from models import COUNTED_STATES, Study
from models.states import ExpertState
from rounds import access
from rounds.forms.form import Form, forms_of, load_form
from rounds.forms.sections import Section
from rounds.panel import counted_experts, experts_in, require_running
from rounds.people import group_chats, invitations, membership, readers, voices


def invite(visit: Visit, study: Study) -> None:
    require_running(study)
    visit.send(briefing.invitation(study, navigation.invitation_link(visit, study)))
    controls = study_screens.invitation_controls(study)
    by_mail = mail.invite_buttons(study, sends_mail=visit.installation.sends_mail)
    visit.send(Screen(controls.lines, [by_mail, *controls.keyboard]))


def ask_to_revoke(visit: Visit, study: Study) -> None:
    visit.show(study_screens.confirm_revoking(study))


def revoke(visit: Visit, study: Study) -> None:
    link = visit.installation.link(invitations.renew(visit, study, "expert"))
    visit.toast = _("The old link no longer works.")
    visit.show(briefing.invitation(study, link))


def list_experts(visit: Visit, study: Study, page_number: int = 0) -> None:
    everyone = experts_in(
        visit.session, study, ExpertState.APPLIED, ExpertState.REMOVED, *COUNTED_STATES
    )
    page = Page(
        sorted(everyone, key=lambda expert: expert.state != ExpertState.APPLIED), page_number
    )
    visit.show(roster.experts(study, page, forms_of(visit.session, page.entries)))


def show_expert(visit: Visit, study: Study, expert_id: int, question_id: int) -> None:
    form, section = _find(visit, study, expert_id, question_id)
    visit.show(roster.expert(form, section, readers.deeds(visit.session, form.expert)))


def choose_competence(
    visit: Visit, study: Study, expert_id: int, question_id: int, hundredths: int
) -> None:
    _set_competence(visit, study, expert_id, question_id, hundredths / roster.HUNDREDTHS)


def ask_competence(visit: Visit, study: Study, expert_id: int, question_id: int) -> None:
    name = readers.name_of(membership.member(visit.session, study, expert_id))
    visit.expect("competence", study.id, expert_id, question_id)
    visit.show(editing.ask_text(_("Type a competence for {name}, such as 1.2.", name=name), None))


def take_competence(visit: Visit, study: Study, expert_id: int, question_id: int) -> None:
    try:
        value = float(visit.text.lstrip("×x").replace(",", "."))
    except ValueError:
        value = math.nan
    _set_competence(visit, study, expert_id, question_id, value)


def ask_name(visit: Visit, study: Study, expert_id: int) -> None:
    name = readers.name_of(membership.member(visit.session, study, expert_id))
    visit.expect("call", study.id, expert_id)
    prompt = _("Type the name to show for this expert. They will not see it.")
    visit.show(editing.ask_text(prompt, name))


def take_name(visit: Visit, study: Study, expert_id: int) -> None:
    membership.rename(visit, membership.member(visit.session, study, expert_id), visit.text)
    show_expert(visit, study, expert_id, roster.WHOLE_STUDY)


def admit(visit: Visit, study: Study, expert_id: int) -> None:
    expert = membership.member(visit.session, study, expert_id)
    membership.admit(visit, study, [expert])
    show_expert(visit, study, expert_id, roster.WHOLE_STUDY)


def bring_along(visit: Visit, study: Study, original_id: int) -> None:
    original = access.moderated_study(visit.session, visit.person, original_id)
    membership.bring_along(visit, study, original)
    visit.show(status_of_copy(visit, study, original))


def ask_to_remove(visit: Visit, study: Study, expert_id: int) -> None:
    expert = membership.member(visit.session, study, expert_id)
    readers.require_deed(visit, study, readers.Deed.REMOVE, [expert])
    visit.show(roster.confirm_removal(expert))


def turn_down(visit: Visit, study: Study, expert_id: int) -> None:
    membership.turn_down(visit, study, [membership.member(visit.session, study, expert_id)])
    list_experts(visit, study)


def remove(visit: Visit, study: Study, expert_id: int) -> None:
    membership.remove(visit, study, [membership.member(visit.session, study, expert_id)])
    list_experts(visit, study)


def list_parts(visit: Visit, study: Study, page: int = 0) -> None:
    visit.show(roster.parts(study, page))


def show_part(visit: Visit, study: Study, question_id: int, page_number: int = 0) -> None:
    readers.require_names(study)
    question = voices.question_in(study, question_id)
    page = Page(counted_experts(visit.session, study), page_number)
    sections = [w.sections[question_id] for w in forms_of(visit.session, page.entries)]
    visit.show(roster.part(study, question, page, sections))


def assign(
    visit: Visit, study: Study, expert_id: int, question_id: int, assigned: int, page: int
) -> None:
    expert = membership.member(visit.session, study, expert_id)
    question = voices.question_in(study, question_id)
    voices.assign(visit, expert, question, assigned=bool(assigned))
    show_part(visit, study, question_id, page)


def restrict(visit: Visit, study: Study, question_id: int, restricted: int) -> None:
    question = voices.question_in(study, question_id)
    voices.restrict(visit, study, question, restricted=bool(restricted))
    show_part(visit, study, question_id)


def show_team(visit: Visit, study: Study, page: int = 0) -> None:
    # A group is linked by somebody in Telegram.
    telegram = None if visit.person.is_guest else visit.installation
    visit.show(roster.team(study, telegram, page, is_owner=access.owns(visit.person, study)))


def invite_colleague(visit: Visit, study: Study) -> None:
    link = visit.installation.link(invitations.renew(visit, study, "moderator"))
    visit.show(roster.colleague_link(study, link))


def dismiss_colleague(visit: Visit, study: Study, moderator_id: int) -> None:
    invitations.remove_moderator(visit, study, moderator_id)
    show_team(visit, study)


def unlink_group(visit: Visit, study: Study) -> None:
    group_chats.unlink(visit, study)
    show_team(visit, study)


def _find(
    visit: Visit, study: Study, expert_id: int, question_id: int
) -> tuple[Form, Section | None]:
    form = load_form(visit.session, membership.member(visit.session, study, expert_id).id)
    if question_id == roster.WHOLE_STUDY:
        return form, None
    return form, form.sections[voices.question_in(study, question_id).id]


def _set_competence(
    visit: Visit, study: Study, expert_id: int, question_id: int, value: float
) -> None:
    form, section = _find(visit, study, expert_id, question_id)
    voices.set_competence(visit, study, [form.expert], value, section.question if section else None)
    show_expert(visit, study, expert_id, question_id)
