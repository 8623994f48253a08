"""What is special about people who come by the web, for them and for their moderators."""

from markupsafe import escape

from handlers import announcements, navigation
from handlers.actions import joining
from handlers.screens import guests as screens
from handlers.screens.parts import notice
from handlers.visit import Visit
from locales import _
from models import Study
from models.guests import WebChat
from rounds import access, reconcile
from rounds.forms.form import load_form
from rounds.panel import count_experts
from rounds.people import guests, invitations, membership
from rounds.refusal import Refusal

FIRST_ALARMS, ALARM_EVERY = (20, 50), 100
"""The moderators are told when a panel reaches so many guests."""


def echo(visit: Visit) -> None:
    """Put what a guest wrote into their chat, as Telegram does by itself. A token stays out."""
    incoming = visit.incoming
    if incoming.kind in ("text", "document") and not incoming.text.lower().startswith("/start"):
        visit.add(incoming.chat_id, "text", {"text": str(escape(incoming.text)), "own": True})


def start(visit: Visit) -> None:
    person, chat = visit.person, visit.session.get_one(WebChat, visit.person.id)
    if visit.text and person.only_study_id:
        raise Refusal(_("This chat is for one study only. Open the other link in your browser."))
    is_first = not chat.greeted
    if is_first:
        chat.greeted = True
        visit.send(screens.greeting(person, sends_mail=visit.installation.sends_mail))
    if visit.text:
        _follow_invitation(visit)
    elif is_first and (places := access.places(visit.session, person)):
        membership.tell_apart(visit.session, places[0].study)  # they have just given their name
        visit.show(
            navigation.welcome(visit.session, load_form(visit.session, places[0].id), visit.now)
        )
    else:
        joining.start(visit)


def show_devices(visit: Visit) -> None:
    require_guest(visit)
    visit.reply_with_link(visit.person.id, screens.devices(), visit.person)


def sign_out_elsewhere(visit: Visit) -> None:
    require_guest(visit)
    guests.sign_out(visit.session, visit.person, but=visit.incoming.session_id)
    visit.show(screens.signed_out_elsewhere())


def ask_to_sign_out(visit: Visit) -> None:
    require_guest(visit)
    visit.show(screens.confirm_signing_out())


def sign_out(visit: Visit) -> None:
    require_guest(visit)
    guests.leave_browser(visit.session, visit.person, visit.incoming.session_id)
    visit.show(notice(_("One browser has been signed out of this chat.")))


def ask_to_relink(visit: Visit, study: Study, expert_id: int) -> None:
    visit.show(screens.confirm_relinking(membership.member(visit.session, study, expert_id)))


def relink(visit: Visit, study: Study, expert_id: int) -> None:
    expert = membership.member(visit.session, study, expert_id)
    former = expert.person
    if not visit.installation.web_url:
        raise Refusal(_("This bot has no chat page. Whoever runs it can set WEB_URL."))
    has_more = former is not None and former.only_study_id is None
    person = guests.reseat(visit.session, expert, visit.now)
    if has_more:
        visit.tell([former], study, lambda: screens.place_moved(study))
    visit.show(notice(_("The old link no longer works.")))
    visit.reply_with_link(visit.person.id, screens.new_link(expert), person)


def ask_to_remove_silent(visit: Visit, study: Study) -> None:
    visit.show(screens.confirm_removing_silent(study))


def remove_silent(visit: Visit, study: Study) -> None:
    experts = guests.remove_silent(visit.session, study)
    news = reconcile.news_after_change(visit.session, study, visit.now, experts)
    announcements.announce(visit, study, news)
    visit.show(screens.silent_removed(study, len(experts)))


def _follow_invitation(visit: Visit) -> None:
    study = invitations.redeemable(visit.session, visit.text)[1]
    before = _count_guests(visit, study)
    joining.start(visit)
    count = _count_guests(visit, study)
    if study and count > before and (count in FIRST_ALARMS or count % ALARM_EVERY == 0):
        visit.tell_moderators(study, lambda: screens.many_guests(study, count))


def _count_guests(visit: Visit, study: Study | None) -> int:
    return count_experts(visit.session, study, guests.CAME_BY_LINK) if study else 0


def require_guest(visit: Visit) -> None:
    if not visit.person.is_guest:
        raise Refusal(_("That is for those who take part in a browser. Telegram needs none of it."))
