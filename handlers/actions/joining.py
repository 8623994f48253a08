"""Coming and going: invitations, panels, leaving, and being forgotten."""

from functools import partial

from handlers import announcements, views
from handlers.actions import answering, general
from handlers.screens import expert, roster
from handlers.screens import general as general_screens
from handlers.screens.parts import Screen, notice
from handlers.visit import Visit
from locales import _
from models import Study
from rounds import access, invitations, membership, people
from rounds.refusal import Outdated, Refusal
from rounds.worksheet import Worksheet, load_worksheet

NEXT, ANSWERS, LEAVE = range(3)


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
        visit.show(views.status(visit, study).below(_("You are now a moderator of this study.")))
    else:
        _join(visit, study)


def choose_panel(visit: Visit, command: int, page: int = 0) -> None:
    """Run an expert's command on their one fitting panel, or ask which they mean."""
    commands = {
        NEXT: ("resume", answering.resume),
        ANSWERS: ("answers", answering.review),
        LEAVE: ("leave", ask_to_leave),
    }
    if command not in commands:
        raise Outdated
    places = access.places(visit.session, visit.person)
    if not places:
        raise Refusal(_("You are on no panel yet. Open the invitation link from your moderator."))
    awaited = [place for place in places if place.awaited] if command == NEXT else []
    fitting = awaited or [place for place in places if not place.study.ended] or places
    action, run = commands[command]
    if len(fitting) > 1:
        visit.show(expert.choose_panel(fitting, page, command, action))
    else:
        run(
            visit,
            access.own_worksheet(visit.session, visit.person, fitting[0].id),
        )


continue_answering = partial(choose_panel, command=NEXT)
review_answers = partial(choose_panel, command=ANSWERS)
leave_a_panel = partial(choose_panel, command=LEAVE)


def ask_to_leave(visit: Visit, worksheet: Worksheet) -> None:
    visit.show(expert.confirm_leaving(worksheet.expert))


def leave(visit: Visit, worksheet: Worksheet) -> None:
    membership.leave(worksheet.expert)
    announcements.progressed(visit, worksheet)
    title = worksheet.study.title
    visit.show(notice(_("You have left “{title}”. Its invitation brings you back.", title=title)))


def ask_to_forget(visit: Visit) -> None:
    people.require_forgettable(visit.session, visit.person)
    visit.show(general_screens.confirm_forgetting())


def forget(visit: Visit, with_answers: int) -> None:
    for study in people.forget(visit.session, visit.person, with_answers=bool(with_answers)):
        announcements.one_fewer_awaited(visit, study)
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
                views.next_for(visit.session, load_worksheet(visit.session, place.id), visit.now)
            )


def welcome(visit: Visit, worksheet: Worksheet) -> Screen:
    deadline = expert.deadline_line(worksheet) if worksheet.accepts(visit.now) else None
    screen = views.next_for(visit.session, worksheet, visit.now)
    return screen.below(*expert.welcome(worksheet.study), deadline)


def _join(visit: Visit, study: Study) -> None:
    place, is_news = membership.join(visit.session, study, visit.person)
    if place.state == "applied":
        if is_news:
            visit.tell_moderators(study, lambda: roster.application(place))
        visit.show(expert.applied(study))
        return
    worksheet = load_worksheet(visit.session, place.id)
    announcements.progressed(visit, worksheet)
    if is_news:
        visit.show(welcome(visit, worksheet))
    else:
        answering.resume(visit, worksheet)
