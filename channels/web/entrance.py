"""Opening a link. Looking at one changes nothing; only the page's button does."""

import secrets
from collections.abc import Callable

from aiohttp import web
from sqlalchemy.orm import Session

from channels.contract import Arrival, Receiver
from channels.waiting import Clock
from channels.web import doors
from channels.web.guard import CLIENT, Guard, read_fields, require_rate
from channels.web.markup import Json
from handlers import mailing
from handlers.incoming import Incoming
from handlers.installation import Installation
from handlers.messenger import Messenger
from handlers.screens.refusals import explained
from locales import _, current_language
from models import Person, Study
from models.database import Database
from models.guests import WebChat, WebSession
from models.states import ExpertState
from rounds.people import entering, invitations, personal_links
from rounds.people.readers import name_of
from rounds.refusal import Refusal

Held = list[tuple[WebSession, Person]]

JOINING = ("join", "join_apart", "join_anew")
"""Plainly, as somebody other than this browser's guest, and as somebody other than a namesake."""


class Entrance:
    def __init__(
        self,
        database: Database,
        receiver: Receiver,
        guard: Guard,
        installation: Installation,
        clock: Clock,
        on_message: Callable[[], None],
    ) -> None:
        self._database, self._receiver, self._guard = database, receiver, guard
        self._installation, self._clock, self._on_message = installation, clock, on_message

    async def look(self, request: web.Request) -> web.Response:
        """Say which chats this browser holds, and what the link in its address bar would do."""
        link = await read_fields(request, purpose=str, token=str)
        browser = self._guard.browser_of(request) or ""
        response = web.json_response(await self._database.read(self._look, browser, **link))
        self._guard.renew_cookie(request, response)
        return response

    async def enter(self, request: web.Request) -> web.Response:
        require_rate(self._guard.rates.quick_entries_of_client, request[CLIENT])
        require_rate(self._guard.rates.entries_of_client, request[CLIENT])
        link = await read_fields(request, purpose=str, token=str, name=str)
        if link["purpose"] in ("confirm", "stop"):
            return await self._use_mail_link(link["purpose"], link["token"])
        browser = self._guard.browser_of(request)
        if browser is None:
            raise Refusal(_("This page needs a cookie to remember you. Allow it, and reload."))
        reply, start = await self._database.run(self._enter, browser, current_language(), **link)
        if start:
            await self._receiver.store([Arrival(secrets.token_hex(16), start)])
        elif "door" in reply:
            self._on_message()
        return web.json_response(reply)

    async def unsubscribe(self, request: web.Request) -> web.Response:
        """A mail program's own button posts here (RFC 8058). A person is sent on to the page."""
        token = request.match_info["token"]
        if request.method != "POST":
            raise web.HTTPSeeOther(self._installation.page_link("stop", token))
        require_rate(self._guard.rates.entries_of_client, request[CLIENT])
        return await self._use_mail_link("stop", token)

    async def _use_mail_link(self, purpose: str, token: str) -> web.Response:
        def use(session: Session) -> Json:
            messenger = Messenger(session, self._clock(), self._installation)
            person = personal_links.holder(session, token, purpose, messenger.now)
            act = mailing.confirm if purpose == "confirm" else mailing.stop
            return {"done": act(messenger, person)}

        outcome = await self._database.run(use)
        self._on_message()
        return web.json_response(outcome)

    def _look(self, session: Session, browser: str, purpose: str, token: str) -> Json:
        held = entering.held_by(session, browser)
        chats = [
            {"id": hold.id, "name": name_of(person), "role": _title(session, person)}
            for hold, person in held
        ]
        try:
            door = self._door(session, held, purpose, token) if token else None
        except Refusal as refusal:
            door = {"text": explained(refusal)}
        return {"chats": chats, "door": door}

    def _door(self, session: Session, held: Held, purpose: str, token: str) -> Json:
        if purpose == "join":
            return _invitation_door(session, held, token)
        person = personal_links.holder(session, token, purpose, self._clock())
        if purpose == "confirm":
            text = _("Shall I send reminders and news to {address}?", address=person.address)
            return {"text": text, "button": _("Yes, confirm the address")}
        if purpose == "stop":
            return {"text": _("Stop the mail from this panel?"), "button": _("Yes, stop the mail")}
        if person.never_came:
            name = "" if name_of(person) == person.address else name_of(person)
            return doors.invited(session.get_one(Study, person.only_study_id), name)
        if _has_left(session, person):
            return doors.coming_back(name_of(person), _title(session, person))
        for hold, holder in held:
            if holder is person and session.get_one(WebChat, person.id).greeted:
                return {"chat": hold.id}
        text = _("This link opens the chat of {name}.", name=name_of(person))
        return {"text": text, "button": _("Start")}

    def _enter(
        self, session: Session, browser: str, language: str, purpose: str, token: str, name: str
    ) -> tuple[Json, Incoming | None]:
        """Return the reply, and what is sent in the guest's name once they are in."""
        now = self._clock()
        if purpose == "way_back":
            messenger = Messenger(session, now, self._installation)
            sends_mail = self._installation.sends_mail
            way = entering.ask_way_back(messenger, token, name, sends_mail=sends_mail)
            return {"door": doors.way_back(way, name)}, None
        if purpose in JOINING:
            held = None
            if purpose == "join":
                held = entering.resume_by_invitation(session, browser, token, name, now)
            if not held and purpose != "join_anew" and entering.namesakes(session, token, name):
                return {"door": doors.namesake(name)}, None
            held = held or entering.enter_by_invitation(
                session, browser, token, name, language, now
            )
            text = f"/start {token}"
        else:
            held, text = entering.enter_by_link(session, browser, token, name, now), "/start"
            person = session.get_one(Person, held.person_id)
            if session.get_one(WebChat, person.id).greeted and not _has_left(session, person):
                return {"chat": held.id}, None
        return {"chat": held.id}, Incoming(
            "text", held.person_id, held.person_id, "", language, text
        )


def _invitation_door(session: Session, held: Held, token: str) -> Json:
    invitation = invitations.find(session, token)
    study = session.get(Study, invitation.study_id) if invitation.study_id else None
    name = next((name_of(person) for _hold, person in held if person.only_study_id is None), "")
    if study is None:
        return doors.asking_name(_("This link makes you the moderator of this bot."), name)
    if invitation.role == "moderator":
        text = _("You are invited to moderate “{title}”.", title=study.title)
        return doors.asking_name(text, name)
    for hold, person in held:
        if place := entering.place_in(session, person, study.id):
            chat = hold.id if place.state == ExpertState.ACTIVE or study.ended else None
            return doors.held_already(study, name_of(person), chat)
    if study.ended:
        raise Refusal(_("This study has ended, so it takes no more experts."))
    return doors.invited(study, name)


def _has_left(session: Session, person: Person) -> bool:
    """Whether the chat is for one study, which its guest has left and can come back to."""
    place = person.only_study_id and entering.place_in(session, person, person.only_study_id)
    return bool(place and place.state == ExpertState.LEFT and not place.study.ended)


def _title(session: Session, person: Person) -> str:
    """Return the study that a chat is for, if it is for one only."""
    return session.get_one(Study, person.only_study_id).title if person.only_study_id else ""
