"""Coming and going: invitations, panels, leaving, and being forgotten."""

from functools import partial

from handlers import announcements, navigation
from handlers.actions import answering, general
from handlers.screens import expert, roster
from handlers.screens import general as general_screens
from handlers.screens.parts import notice
from handlers.visit import Visit
from locales import _
from models import Study
from models.states import ExpertState
from rounds import access
from rounds.forms.form import Form, load_form
from rounds.people import forgetting, invitations, membership
from rounds.refusal import Outdated, Refusal

NEXT, ANSWERS, LEAVE, STATUS, RESULTS = range(5)


def start(visit: Visit) -> None:
    if not visit.text:
        if visit.may_create:
            visit.show(general_screens.moderator_welcome())
        elif access.places(visit.session, visit.person):
            choose_panel(visit, NEXT)
        else:
            general.show_help(visit)
        return
    invitation, study = invitations.redeemable(visit.session, visit.text)
    if study is None:
        invitations.claim_bot(visit.session, invitation, visit.person)
        visit.show(general_screens.moderator_welcome())
    elif invitation.role == "moderator":
        invitations.add_moderator(visit.session, study, visit.person)
        name = visit.person.name
        visit.tell_moderators(
            study,
            lambda: notice(_("{name} now moderates “{title}” too.", name=name, title=study.title)),
            but=visit.person,
        )
        visit.show(
            navigation.status(visit, study).below(_("You are now a moderator of this study."))
        )
    else:
        _join(visit, study)


def choose_panel(visit: Visit, command: int, page: int = 0) -> None:
    """Run an expert's command on their one fitting panel, or ask which they mean."""
    commands = {
        NEXT: ("resume", answering.resume),
        ANSWERS: ("answers", answering.review),
        LEAVE: ("leave", ask_to_leave),
        STATUS: ("standing", answering.show_standing),
        RESULTS: ("outcome", answering.show_result),
    }
    if command not in commands:
        raise Outdated
    places = access.places(visit.session, visit.person)
    if not places:
        for application in access.places(visit.session, visit.person, ExpertState.APPLIED):
            if not application.study.ended:
                visit.show(expert.applied(application.study))
                return
        raise Refusal(_("You are on no panel yet. Open the invitation link from your moderator."))
    awaited = [place for place in places if place.awaited] if command == NEXT else []
    running = [place for place in places if not place.study.ended] if command != RESULTS else []
    fitting = awaited or running or places
    action, run = commands[command]
    if len(fitting) > 1:
        visit.show(general_screens.choose_panel(fitting, page, command, action))
    else:
        run(
            visit,
            access.own_form(visit.session, visit.person, fitting[0].id),
        )


continue_answering = partial(choose_panel, command=NEXT)
review_answers = partial(choose_panel, command=ANSWERS)
leave_a_panel = partial(choose_panel, command=LEAVE)


def status_by_role(visit: Visit) -> None:
    session, person = visit.session, visit.person
    on_a_panel = access.places(session, person) or access.places(
        session, person, ExpertState.APPLIED
    )
    if on_a_panel and not access.moderated_studies(session, person):
        choose_panel(visit, STATUS)
    else:
        study = access.current_study(session, person, may_create=visit.may_create)
        person.current_study_id = study.id
        visit.show(navigation.status(visit, study))


def ask_to_leave(visit: Visit, form: Form) -> None:
    visit.show(expert.confirm_leaving(form.expert))


def leave(visit: Visit, form: Form) -> None:
    announcements.announce(
        visit, form.study, membership.leave(visit.session, form.expert, visit.now)
    )
    title = form.study.title
    visit.show(notice(_("You have left “{title}”. Its invitation brings you back.", title=title)))


def ask_to_forget(visit: Visit) -> None:
    forgetting.require_forgettable(visit.session, visit.person)
    visit.show(general_screens.confirm_forgetting())


def forget(visit: Visit, with_answers: int) -> None:
    left = forgetting.forget(
        visit.session, visit.person, visit.now, with_answers=bool(with_answers)
    )
    for study, news in left:
        announcements.announce(visit, study, news)
    visit.show(notice(_("Done: I have forgotten you. You can now delete this chat.")))


def welcome_back(visit: Visit) -> None:
    """Send somebody who had blocked the bot what they missed and still need."""
    since = visit.person.unreachable_since
    if since is None:
        return
    visit.person.unreachable_since = None
    for place in access.places(visit.session, visit.person):
        ended = place.study.ended_at
        if place.awaited or (ended and ended >= since):
            visit.send(
                navigation.next_for(visit.session, load_form(visit.session, place.id), visit.now)
            )


def _join(visit: Visit, study: Study) -> None:
    place, is_news = membership.join(visit.session, study, visit.person)
    if place.state == ExpertState.APPLIED:
        if is_news:
            visit.tell_moderators(study, lambda: roster.application(place))
        visit.show(expert.applied(study))
        return
    form = load_form(visit.session, place.id)
    announcements.progressed(visit, form)
    if is_news:
        visit.show(navigation.welcome(visit.session, form, visit.now))
    else:
        answering.resume(visit, form)
