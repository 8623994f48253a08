"""All that the service asks of the web."""

import asyncio
import re
from collections.abc import Callable
from urllib.parse import unquote, urlsplit

from aiohttp import web
from sqlalchemy import select

from channels.contract import Receiver
from channels.waiting import IDLE, Clock, keep_working
from channels.web.conversation import Conversation
from channels.web.delivery import WebCourier
from channels.web.entrance import Entrance
from channels.web.guard import Guard
from channels.web.page import Page, add_safety_headers
from channels.web.streams import Streams, stored_revisions
from handlers.installation import Installation
from handlers.screens import general, guests
from models.database import Database
from models.guests import WebFile
from models.people import WEB_CHATS
from settings import Settings

AMONG_REPLICAS = 0.15  # seconds between looks for what another replica has delivered


class WebChannel:
    chats = WEB_CHATS

    def __init__(
        self,
        settings: Settings,
        database: Database,
        installation: Installation,
        clock: Clock,
        on_message: Callable[[], None],
    ) -> None:
        self._settings, self._database, self._installation = settings, database, installation
        self._clock, self._on_message = clock, on_message
        self._streams = Streams()
        self.courier = WebCourier(database, self._streams, installation, clock)

    def add_routes(self, app: web.Application, receiver: Receiver) -> None:
        guard, page = Guard(self._settings), Page(more_words=self._menus)
        shared = (self._database, receiver, guard)
        entrance = Entrance(*shared, self._installation, self._clock, self._on_message)
        chat = Conversation(*shared, self._streams, self._installation, self._clock)
        base, of_chat = urlsplit(self._settings.web_url).path, r"chats/{chat:\d{1,9}}"
        of_message = of_chat + r"/{message:\d{1,9}}"
        for method, path, handler, name in (
            ("GET", "", page.index, "page"),
            ("HEAD", "", page.index, "page"),
            ("GET", "{link:(#|%23|%2523).*}", self._mend_link, "rewritten"),
            ("GET", "static/{name}", page.asset, None),
            ("GET", "words/{language}", page.words, None),
            ("POST", "look", entrance.look, None),
            ("POST", "enter", entrance.enter, "enter"),
            ("*", "stop/{token:[0-9a-f]+}", entrance.unsubscribe, "unsubscribe"),
            ("GET", f"{of_chat}/events", chat.watch, None),
            ("POST", f"{of_chat}/send", chat.send, None),
            ("POST", f"{of_chat}/press", chat.press, None),
            ("POST", f"{of_chat}/upload", chat.upload, None),
            ("POST", f"{of_message}/link", chat.reveal_link, None),
            ("GET", of_message + "/{use:photo|download|preview}", chat.download, None),
        ):
            app.router.add_route(method, base + path, guard.protect(handler), name=name)
        if base != "/":
            app.router.add_get(base.rstrip("/"), self._add_slash)
        app.on_response_prepare.append(add_safety_headers)
        app.on_shutdown.append(self._close_pages)

    async def receive(self, receiver: Receiver) -> None:
        """Updates come through the routes. What is left to do is to watch over the open pages."""
        await keep_working(self._catch_up, asyncio.Event())

    async def download(self, file_id: str) -> bytes:
        query = select(WebFile.content).filter_by(key=file_id)
        return await self._database.read(lambda session: session.scalar(query)) or b""

    async def _catch_up(self) -> float:
        if chat_ids := self._streams.open_chats():
            # In the writers' thread, so that what this replica has delivered is already published.
            self._streams.catch_up(await self._database.run(stored_revisions, chat_ids))
        return IDLE if self._database.path or self._settings.polls_telegram else AMONG_REPLICAS

    def _menus(self) -> dict[str, object]:
        return {
            "purposes": general.menu(" ".join(general.MENUS.values()).split()),
            "guestCommands": guests.commands(sends_mail=self._installation.sends_mail)
            | general.menu(["leave", "forget"]),
        }

    async def _add_slash(self, _request: web.Request) -> web.Response:
        raise web.HTTPPermanentRedirect(self._settings.web_url)

    async def _mend_link(self, request: web.Request) -> web.Response:
        """Some mail filters escape a link's `#`, once or twice, so that it arrives as a path."""
        found = re.match(r"#(\w+)=(\w+)", unquote(request.match_info["link"]), re.ASCII)
        if found is None:
            raise web.HTTPNotFound
        raise web.HTTPSeeOther(self._installation.page_link(*found.groups()))

    async def _close_pages(self, _app: web.Application) -> None:
        self._streams.close_all()
