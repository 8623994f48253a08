"""A moderator's work on the panel and the team."""

from handlers import announcements, navigation
from handlers.screens import briefing, editing, mail, roster
from handlers.screens import expert as expert_screens
from handlers.screens import study as study_screens
from handlers.screens.parts import Page, Screen
from handlers.visit import Visit
from locales import _
from models import COUNTED_STATES, Study
from models.states import PRESENT_STATES, ExpertState
from rounds import access
from rounds.forms.form import Form, forms_of, load_form
from rounds.forms.sections import Section
from rounds.panel import counted_experts, experts_in, require_running
from rounds.people import anonymity, invitations, membership
from rounds.refusal import Outdated


def invite(visit: Visit, study: Study) -> None:
    require_running(study)
    visit.send(briefing.invitation(study, navigation.invitation_link(visit, study)))
    controls = study_screens.invitation_controls(study)
    by_mail = mail.invite_buttons(study, sends_mail=visit.installation.sends_mail)
    visit.send(Screen(controls.lines, [by_mail, *controls.keyboard]))


def ask_to_revoke(visit: Visit, study: Study) -> None:
    visit.show(study_screens.confirm_revoking(study))


def revoke(visit: Visit, study: Study) -> None:
    invitations.revoke(visit.session, study, "expert")
    link = navigation.invitation_link(visit, study)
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
    visit.show(roster.expert(*_find(visit, study, expert_id, question_id)))


def choose_competence(
    visit: Visit, study: Study, expert_id: int, question_id: int, hundredths: int
) -> None:
    _set_competence(visit, study, expert_id, question_id, hundredths / roster.HUNDREDTHS)


def ask_competence(visit: Visit, study: Study, expert_id: int, question_id: int) -> None:
    name = study_screens.expert_name(membership.member(visit.session, study, expert_id))
    visit.expect("competence", study.id, expert_id, question_id)
    visit.show(editing.ask_text(_("Type a competence for {name}, such as 1.2.", name=name), None))


def take_competence(visit: Visit, study: Study, expert_id: int, question_id: int) -> None:
    _set_competence(visit, study, expert_id, question_id, membership.parse_competence(visit.text))


def ask_name(visit: Visit, study: Study, expert_id: int) -> None:
    name = membership.member(visit.session, study, expert_id).name
    visit.expect("call", study.id, expert_id)
    prompt = _("Type the name to show for this expert. They will not see it.")
    visit.show(editing.ask_text(prompt, name))


def take_name(visit: Visit, study: Study, expert_id: int) -> None:
    membership.rename(visit.session, membership.member(visit.session, study, expert_id), visit.text)
    show_expert(visit, study, expert_id, roster.WHOLE_STUDY)


def admit(visit: Visit, study: Study, expert_id: int) -> None:
    expert = membership.member(visit.session, study, expert_id)
    announcements.announce(visit, study, membership.admit(visit.session, study, expert, visit.now))
    visit.show(roster.expert(load_form(visit.session, expert.id), None))


def bring_along(visit: Visit, study: Study, original_id: int) -> None:
    original = access.moderated_study(visit.session, visit.person, original_id)
    announcements.announce(
        visit, study, membership.bring_along(visit.session, study, original, visit.now)
    )
    visit.show(navigation.status(visit, study))


def ask_to_remove(visit: Visit, study: Study, expert_id: int) -> None:
    visit.show(roster.confirm_removal(membership.member(visit.session, study, expert_id)))


def turn_down(visit: Visit, study: Study, expert_id: int) -> None:
    if membership.member(visit.session, study, expert_id).state != ExpertState.APPLIED:
        raise Outdated
    remove(visit, study, expert_id)


def remove(visit: Visit, study: Study, expert_id: int) -> None:
    expert = membership.member(visit.session, study, expert_id)
    if expert.state in PRESENT_STATES:
        visit.tell([expert.person], study, lambda: expert_screens.removed(study))
    announcements.announce(visit, study, membership.remove(visit.session, study, expert, visit.now))
    list_experts(visit, study)


def list_parts(visit: Visit, study: Study, page: int = 0) -> None:
    visit.show(roster.parts(study, page))


def show_part(visit: Visit, study: Study, question_id: int, page_number: int = 0) -> None:
    anonymity.require_names(study)
    question = membership.question_in(study, question_id)
    page = Page(counted_experts(visit.session, study), page_number)
    sections = [w.sections[question_id] for w in forms_of(visit.session, page.entries)]
    visit.show(roster.part(study, question, page, sections))


def assign(
    visit: Visit, study: Study, expert_id: int, question_id: int, assigned: int, page: int
) -> None:
    _form, section = _find(visit, study, expert_id, question_id)
    if section is None:
        raise Outdated
    news = membership.assign(visit.session, section, visit.now, assigned=bool(assigned))
    announcements.announce(visit, study, news)
    show_part(visit, study, question_id, page)


def restrict(visit: Visit, study: Study, question_id: int, restricted: int) -> None:
    question = membership.question_in(study, question_id)
    news = membership.restrict(
        visit.session, study, question, visit.now, restricted=bool(restricted)
    )
    announcements.announce(visit, study, news)
    show_part(visit, study, question_id)


def show_team(visit: Visit, study: Study, page: int = 0) -> None:
    # A group is linked by somebody in Telegram.
    telegram = None if visit.person.is_guest else visit.installation
    visit.show(roster.team(study, telegram, page, is_owner=access.owns(visit.person, study)))


def invite_colleague(visit: Visit, study: Study) -> None:
    invitations.revoke(visit.session, study, "moderator")
    link = visit.installation.link(invitations.token_for(visit.session, study, "moderator"))
    visit.show(roster.colleague_link(study, link))


def dismiss_colleague(visit: Visit, study: Study, moderator_id: int) -> None:
    invitations.remove_moderator(visit.session, study, moderator_id)
    show_team(visit, study)


def unlink_group(visit: Visit, study: Study) -> None:
    study.group_chat_id = None
    show_team(visit, study)


def _find(
    visit: Visit, study: Study, expert_id: int, question_id: int
) -> tuple[Form, Section | None]:
    form = load_form(visit.session, membership.member(visit.session, study, expert_id).id)
    if question_id == roster.WHOLE_STUDY:
        return form, None
    return form, form.sections[membership.question_in(study, question_id).id]


def _set_competence(
    visit: Visit, study: Study, expert_id: int, question_id: int, value: float
) -> None:
    form, section = _find(visit, study, expert_id, question_id)
    news = membership.set_competence(visit.session, form.expert, section, value, visit.now)
    announcements.announce(visit, study, news)
    visit.show(roster.expert(form, section))
