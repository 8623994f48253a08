"""What is special about people who come by the web, for them and for their moderators."""

from handlers import navigation
from handlers.actions import joining
from handlers.screens import guests as screens
from handlers.screens.parts import notice
from handlers.visit import Visit
from locales import _
from models import Study
from models.states import ExpertState
from rounds import access
from rounds.forms.form import load_form
from rounds.people import guests, membership, readers
from rounds.refusal import Refusal


def echo(visit: Visit) -> None:
    """Put what a guest wrote into their chat, as Telegram does by itself. A token stays out."""
    incoming = visit.incoming
    if incoming.kind in ("text", "document") and not incoming.text.lower().startswith("/start"):
        visit.echo(incoming.text)


def start(visit: Visit) -> None:
    session, person = visit.session, visit.person
    is_first = membership.greet(visit)
    places = [] if visit.text else access.places(session, person)
    is_late = bool(places) and places[0].study.ended
    if is_first and not is_late:
        visit.send(screens.greeting(person, sends_mail=visit.installation.sends_mail))
    if is_first and places:
        form = load_form(session, places[0].id)
        draw = navigation.next_for if is_late else navigation.welcome
        visit.show(draw(session, form, visit.now))
    elif (
        not visit.text
        and person.only_study_id
        and (left := access.places(session, person, ExpertState.LEFT))
    ):
        joining.rejoin(visit, left[0].id)
    else:
        joining.start(visit)


def show_devices(visit: Visit) -> None:
    guests.require_guest(visit)
    visit.reply_with_link(visit.person.id, screens.devices(), visit.person)


def sign_out_elsewhere(visit: Visit) -> None:
    guests.sign_out(visit, but=visit.incoming.session_id)
    visit.show(screens.signed_out_elsewhere())


def ask_to_sign_out(visit: Visit) -> None:
    guests.require_guest(visit)
    visit.show(screens.confirm_signing_out())


def sign_out(visit: Visit) -> None:
    guests.leave_browser(visit, visit.incoming.session_id)
    visit.show(notice(_("One browser has been signed out of this chat.")))


def ask_to_relink(visit: Visit, study: Study, expert_id: int) -> None:
    expert = membership.member(visit.session, study, expert_id)
    readers.require_deed(visit, study, readers.Deed.RELINK, [expert])
    visit.show(screens.confirm_relinking(expert))


def relink(visit: Visit, study: Study, expert_id: int) -> None:
    expert = membership.member(visit.session, study, expert_id)
    if not visit.installation.web_url:
        raise Refusal(_("This bot has no chat page. Whoever runs it can set WEB_URL."))
    person = guests.reseat(visit, expert)
    visit.show(notice(_("The old link no longer works.")))
    visit.reply_with_link(visit.person.id, screens.new_link(expert), person)


def ask_to_remove_silent(visit: Visit, study: Study) -> None:
    visit.show(screens.confirm_removing_silent(study))


def remove_silent(visit: Visit, study: Study) -> None:
    visit.show(screens.silent_removed(study, membership.remove_silent_guests(visit, study)))


def require_guest(visit: Visit) -> None:
    guests.require_guest(visit)
