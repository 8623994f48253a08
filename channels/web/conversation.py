"""What a browser may do in a chat that it holds: watch it, write, tap, upload and download."""

import hashlib
from contextlib import suppress
from datetime import timedelta
from functools import cache
from typing import Any, NamedTuple
from urllib.parse import unquote
from zoneinfo import available_timezones

from aiohttp import web
from sqlalchemy import select
from sqlalchemy.orm import Session

from channels.contract import Arrival, Receiver, storable
from channels.waiting import Clock
from channels.web import limits, views
from channels.web.guard import CLIENT, Guard, read_body, read_fields, require_rate, too_many
from channels.web.page import file_response
from channels.web.streams import ERASED, Stream, Streams, stored_revisions
from files.reading import MAX_FILE_BYTES
from handlers.dispatch import expert_named_by
from handlers.incoming import Incoming, Kind
from handlers.installation import Installation
from handlers.screens.parts import LARGEST_ARGUMENT
from locales import _, current_language
from models import Person
from models.database import UNAVAILABLE, Database
from models.guests import WebFile, WebMessage, WebSession
from rounds import access
from rounds.people import personal_links
from rounds.refusal import Outdated, Refusal

LINK_SHOWN_FOR = timedelta(minutes=15)
LONGEST_ID = LONGEST_DATA = 64


class Hold(NamedTuple):
    session_id: int
    person_id: int


class Conversation:
    def __init__(
        self,
        database: Database,
        receiver: Receiver,
        guard: Guard,
        streams: Streams,
        installation: Installation,
        clock: Clock,
    ) -> None:
        self._database, self._receiver, self._streams = database, receiver, streams
        self._guard, self._rates = guard, guard.rates
        self._installation, self._clock = installation, clock
        self._uploads = 0

    async def watch(self, request: web.Request) -> web.StreamResponse:
        hold, client, streams = await self._hold(request), request[CLIENT], self._streams
        require_rate(self._rates.readings_of_chat, hold.person_id)
        if (
            streams.count(hold.person_id) >= limits.PAGES_OF_CHAT
            or streams.by_client[client] >= limits.PAGES_OF_CLIENT
            or streams.by_client.total() >= limits.PAGES
        ):
            raise too_many(_("Too many pages are open. Close one, or try again later."))
        response = web.StreamResponse(
            headers={"Content-Type": "text/event-stream", "X-Accel-Buffering": "no"}
        )
        if request.transport is None:
            return response

        async def read_whole() -> views.Change | None:
            return await self._database.read(views.whole_chat, hold.session_id, self._installation)

        after = request.query.get("after")
        stream = Stream(request.transport, self._proof(request), is_poll=after is not None)
        with streams.opened(hold.person_id, client, stream):
            if not after:
                with suppress(*UNAVAILABLE):  # a full disk need not hide the chat
                    await self._database.run(self._note_use, hold)
            if after and (seen := await self._unchanged(hold, after)) is not None:
                stream.revision = seen
            else:
                stream.is_behind = True
            with suppress(ConnectionError, TimeoutError, *UNAVAILABLE):  # the page comes again
                await response.prepare(request)
                await stream.serve(response, read_whole)
        return response

    async def send(self, request: web.Request) -> web.Response:
        hold = await self._writer(request)
        fields = await read_fields(request, id=str, text=str)
        text = fields["text"].strip()
        if not text:
            raise Refusal(_("The text is empty."))
        may_be_long = len(text) > limits.MAX_GUEST_TEXT and await self._moderates(hold)
        if len(text) > (limits.MAX_TEXT if may_be_long else limits.MAX_GUEST_TEXT):
            raise Refusal(_("That is too long to send."))
        return await self._accept(
            hold, fields["id"], "text", text=text, time_zone=_zone_of(request)
        )

    async def press(self, request: web.Request) -> web.Response:
        tap_id, number, data = (await read_fields(request, id=str, message=int, data=str)).values()
        if (
            len(tap_id) > LONGEST_ID
            or len(data) > LONGEST_DATA
            or not 0 < number < LARGEST_ARGUMENT
        ):
            raise Outdated
        hold = await self._writer(request, is_answer=expert_named_by(data) is not None)
        details = {"text": data, "message_id": number, "receipt_id": tap_id}
        return await self._accept(hold, tap_id, "tap", time_zone=_zone_of(request), **details)

    async def upload(self, request: web.Request) -> web.Response:
        hold = await self._writer(request)
        if not await self._moderates(hold):
            text = _("Only moderators can send me files. /help says what you can do.")
            raise web.HTTPForbidden(text=text)
        require_rate(self._rates.uploads_of_chat, hold.person_id)
        if self._uploads >= limits.UPLOADS_AT_ONCE:
            raise too_many(_("I am taking other files just now. Try again in a moment."))
        too_large = _(
            "That file is too large; the limit is {limit} MB.", limit=MAX_FILE_BYTES >> 20
        )
        upload_id = storable(request.headers.get("X-Id", ""))
        key = _fingerprint(hold, upload_id)
        self._uploads += 1
        try:
            content = await read_body(request, MAX_FILE_BYTES, limits.UPLOAD_SECONDS, too_large)
            file = WebFile(
                key=key, person_id=hold.person_id, received_at=self._clock(), content=content
            )
            await self._database.run_aside(lambda session: session.merge(file))
        finally:
            self._uploads -= 1
        name = storable(unquote(request.headers.get("X-Name", "")))[-200:] or "file"
        details = {"text": name, "file_id": key, "file_size": len(content)}
        return await self._accept(hold, upload_id, "document", **details)

    async def download(self, request: web.Request) -> web.Response:
        hold = await self._hold(request)
        require_rate(self._rates.readings_of_chat, hold.person_id)
        query = select(WebMessage.content, WebMessage.attachment).filter_by(
            person_id=hold.person_id, number=int(request.match_info["message"])
        )
        found = await self._database.read(lambda session: session.execute(query).first())
        if found is None or found.attachment is None:
            raise web.HTTPNotFound(text=_("That file is no longer kept. Ask for it again."))
        name = found.content.get("document", {}).get("name", "chart.png")
        return file_response(request.match_info["use"], name, found.attachment)

    async def reveal_link(self, request: web.Request) -> web.Response:
        """Make the personal link that a message promises. The stored chat never holds one."""
        hold = await self._writer(request)
        require_rate(self._rates.readings_of_chat, hold.person_id)
        key = (hold.person_id, int(request.match_info["message"]))

        def issue(session: Session) -> str | None:
            message, now = session.get(WebMessage, key), self._clock()
            if message and "link_for" in message.content and now < message.sent_at + LINK_SHOWN_FOR:
                return personal_links.issue(session, message.content["link_for"], "chat", now)
            return None

        token = await self._database.run(issue)
        return web.json_response({"link": token and self._installation.page_link("chat", token)})

    async def _unchanged(self, hold: Hold, seen: str) -> int | None:
        """Return the chat's revision, if it is the one that the page has seen."""
        revision = (await self._database.read(stored_revisions, [hold.person_id]))[hold.person_id]
        return revision if str(revision) == seen and revision != ERASED else None

    def _proof(self, request: web.Request) -> tuple[int, str | None]:
        return int(request.match_info["chat"]), self._guard.browser_of(request)

    async def _hold(self, request: web.Request, *, is_answer: bool = False) -> Hold:
        """Answers are nearly all requests, so for them an open page saves asking the database."""
        session_id, browser = proof = self._proof(request)
        person_id = self._streams.vouch_for(proof) if is_answer else None
        if browser and not person_id:
            holder = select(WebSession.person_id).filter_by(id=session_id, browser=browser)
            person_id = await self._database.read(lambda session: session.scalar(holder))
        if not person_id:
            raise web.HTTPUnauthorized(text=_("This chat is no longer open in this browser."))
        return Hold(session_id, person_id)

    async def _writer(self, request: web.Request, *, is_answer: bool = False) -> Hold:
        """The rates come first, so that a refusal costs the database nothing."""
        rates, proof, client = self._rates, self._proof(request), request[CLIENT]
        require_rate(rates.answers_of_page if is_answer else rates.commands_of_page, proof)
        require_rate(rates.answers_of_client if is_answer else rates.commands_of_client, client)
        return await self._hold(request, is_answer=is_answer)

    async def _moderates(self, hold: Hold) -> bool:
        def moderates(session: Session) -> bool:
            person, ids = session.get(Person, hold.person_id), self._installation.moderator_ids
            return person is not None and (
                access.may_create(person, ids) or bool(access.moderated_studies(session, person))
            )

        return await self._database.read(moderates)

    async def _accept(self, hold: Hold, own_id: str, kind: Kind, **details: Any) -> web.Response:
        """Say yes only once it is stored. The page repeats it until then, under the same id."""
        chat_id, language = hold.person_id, current_language()
        incoming = Incoming(
            kind, chat_id, chat_id, "", language, session_id=hold.session_id, **details
        )
        await self._receiver.store([Arrival(_fingerprint(hold, own_id), incoming)])
        return web.json_response({})

    def _note_use(self, session: Session, hold: Hold) -> None:
        if held := session.get(WebSession, hold.session_id):
            held.used_at = self._clock()


def _zone_of(request: web.Request) -> str | None:
    name = request.headers.get("X-Time-Zone")
    return name if name and name in _zones() else None


_zones = cache(available_timezones)


def _fingerprint(hold: Hold, own_id: str) -> str:
    return hashlib.blake2b(f"web {hold.person_id} {own_id}".encode(), digest_size=16).hexdigest()
