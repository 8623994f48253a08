"""Coming and going: invitations, panels, leaving, and being forgotten."""

from functools import partial

from handlers import navigation
from handlers.actions import answering, general
from handlers.screens import dashboard, erasing, expert
from handlers.screens import general as general_screens
from handlers.screens.parts import Screen, button
from handlers.visit import Visit
from locales import _
from models import marks
from models.states import ExpertState
from rounds import access
from rounds.forms.form import Form, load_form
from rounds.people import forgetting, invitations, membership, reachability
from rounds.refusal import Outdated, Refusal

NEXT, ANSWERS, LEAVE, STATUS, RESULTS = range(5)


def start(visit: Visit) -> None:
    if not visit.text:
        if visit.may_create:
            visit.show(dashboard.offered(general_screens.moderator_welcome(), visit.installation))
        elif access.places(visit.session, visit.person):
            choose_panel(visit, NEXT)
        else:
            general.show_help(visit)
        return
    role = invitations.find(visit.session, visit.text).role
    if role == "operator":
        invitations.claim_bot(visit, visit.text)
        visit.show(dashboard.offered(general_screens.moderator_welcome(), visit.installation))
    elif role == "moderator":
        status = navigation.status(visit, invitations.add_moderator(visit, visit.text))
        visit.show(status.below(_("You are now a moderator of this study.")))
    else:
        _join(visit)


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
    if (on_a_panel or not visit.may_create) and not access.moderated_studies(session, person):
        choose_panel(visit, STATUS)
    else:
        study = access.current_study(session, person, may_create=visit.may_create)
        access.turn_to(person, study)
        visit.show(navigation.status(visit, study))


def ask_to_leave(visit: Visit, form: Form) -> None:
    visit.show(expert.confirm_leaving(form.expert))


def leave(visit: Visit, form: Form) -> None:
    membership.leave(visit, form.expert)
    text = _("You have left “{title}”. Its invitation brings you back.", title=form.study.title)
    visit.show(Screen([text], [[button(_("Come back"), "rejoin", form.expert.id)]]))


def rejoin(visit: Visit, expert_id: int) -> None:
    place = membership.rejoin(visit, expert_id)
    visit.show(navigation.welcome(visit.session, load_form(visit.session, place.id), visit.now))


def ask_to_forget(visit: Visit) -> None:
    forgetting.require_forgettable(visit.session, visit.person)
    visit.show(general_screens.confirm_forgetting())


def forget(visit: Visit, with_answers: int) -> None:
    is_whole = forgetting.forget(visit, with_answers=bool(with_answers))
    visit.show(erasing.forgotten(visit.person, is_whole=is_whole))


def welcome_back(visit: Visit) -> None:
    """Send somebody who had blocked the bot what they missed and still need."""
    since = reachability.come_back(visit)
    if since is None:
        return
    for place in access.places(visit.session, visit.person):
        ended = place.study.ended_at
        if place.awaited or (ended and ended >= since):
            form = load_form(visit.session, place.id)
            marks.focus(visit.session, place.study_id)
            visit.send(navigation.next_for(visit.session, form, visit.now))
            marks.unfocus(visit.session)


def _join(visit: Visit) -> None:
    place, is_news = membership.join(visit, visit.text)
    if place.state == ExpertState.APPLIED:
        visit.show(expert.applied(place.study))
    elif is_news:
        visit.show(navigation.welcome(visit.session, load_form(visit.session, place.id), visit.now))
    else:
        answering.resume(visit, load_form(visit.session, place.id))
