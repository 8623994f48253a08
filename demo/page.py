"""The chat page, through which a visitor plays users of the local Bot API server.

The page gets every chat as one stream of snapshots, and posts each action of the visitor.
"""

import asyncio
import contextlib
import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NoReturn, Self

from aiohttp import web
from aiohttp.typedefs import Handler

from channels.web.page import Page, add_safety_headers, file_response
from demo.botapi import BotApiServer, Message, User
from demo.botapi.files import MAX_DOCUMENT_BYTES
from demo.botapi.wire import ApiError, Json, present
from demo.loopback import HOST, Listener
from demo.relay import FIRST_PAGE, PREFIX, Relay
from locales import LANGUAGES

REFRESH_SECONDS = 0.5
"""How soon the page shows what changes without an event: the guide and the command menus."""


@dataclass(frozen=True)
class Persona:
    """A chat that the visitor can switch to."""

    user: User
    role: str


@dataclass(frozen=True)
class Guide:
    """What to try next, and the id of the user in whose chat to try it."""

    text: str
    persona_id: int | None = None


class ChatPage:
    def __init__(
        self,
        server: BotApiServer,
        personas: Sequence[Persona],
        guide: Callable[[], Guide] | None = None,
        port: int = 0,
        relay: Relay | None = None,
    ) -> None:
        if not personas:
            raise ValueError("The chat page needs at least one persona")
        self._server = server
        self._personas = {str(persona.user.id): persona for persona in personas}
        self._guide, self._relay = guide, relay
        self._read_up_to = {persona.user.id: 0 for persona in personas}
        self._streams: set[asyncio.Event] = set()
        self._watchers: list[asyncio.Task[NoReturn]] = []
        page = Page("demo", template="demo.html")

        app = web.Application(middlewares=[self._guard], client_max_size=MAX_DOCUMENT_BYTES)
        app.on_response_prepare.append(add_safety_headers)
        app.add_routes(
            [
                web.get("/", page.index),
                web.get("/static/{name}", page.asset),
                web.get("/words/{language}", page.words),
                web.get("/events", self._stream),
                web.get(r"/chats/{chat}/{message:\d+}/{use:photo|download|preview}", self._file),
                web.post("/chats/{chat}/send", self._send),
                web.post("/chats/{chat}/press", self._press),
                web.post("/chats/{chat}/link", self._follow_link),
                web.post("/chats/{chat}/language", self._set_language),
                web.post("/chats/{chat}/read", self._mark_read),
            ]
        )
        if relay:
            app.router.add_route("*", PREFIX + "{path:.*}", relay.forward)
        self._listener = Listener(app, port)

    @property
    def url(self) -> str:
        return f"http://{HOST}:{self._listener.port}"

    async def __aenter__(self) -> Self:
        await self._listener.open()
        users = [persona.user for persona in self._personas.values()]
        self._watchers = [asyncio.create_task(self._watch(user)) for user in users]
        return self

    async def __aexit__(self, *_: object) -> None:
        for watcher in self._watchers:
            watcher.cancel()
        await asyncio.wait(self._watchers)
        await self._listener.close()

    @web.middleware
    async def _guard(self, request: web.Request, handler: Handler) -> web.StreamResponse:
        """Keep out other sites that the visitor has open, and say why an action was refused."""
        host = request.headers.get("Host")
        if host not in (f"{HOST}:{self._listener.port}", f"localhost:{self._listener.port}"):
            raise web.HTTPForbidden(text=f"The demo answers only at {self.url}")
        if request.headers.get("Origin") not in (None, f"http://{host}"):
            raise web.HTTPForbidden(text="The demo takes requests only from its own page")
        try:
            return await handler(request)
        except web.HTTPRequestEntityTooLarge:
            raise web.HTTPBadRequest(text="Not sent: file is too big") from None
        except (ApiError, ValueError) as refusal:
            reason = str(refusal).removeprefix("Bad Request: ")
            raise web.HTTPBadRequest(text=f"Not sent: {reason}") from None
        finally:
            if request.method == "POST":
                self._refresh()

    async def _watch(self, user: User) -> NoReturn:
        while True:
            await user.changed(since=user.revision)
            self._refresh()

    def _refresh(self) -> None:
        for stale in self._streams:
            stale.set()

    async def _stream(self, request: web.Request) -> web.StreamResponse:
        response = web.StreamResponse(headers={"Content-Type": "text/event-stream"})
        await response.prepare(request)
        stale, shown = asyncio.Event(), ""
        self._streams.add(stale)
        try:
            while True:
                stale.clear()
                if (snapshot := json.dumps(self._snapshot())) != shown:
                    await response.write(f"retry: 1000\ndata: {snapshot}\n\n".encode())
                    shown = snapshot
                with contextlib.suppress(TimeoutError):
                    async with asyncio.timeout(REFRESH_SECONDS):
                        await stale.wait()
        except ConnectionError:
            return response
        finally:
            self._streams.remove(stale)

    def _snapshot(self) -> Json:
        guide = self._guide() if self._guide else None
        return {
            "bot": {"username": self._server.username},
            "dashboard": FIRST_PAGE if self._relay else None,
            "languages": LANGUAGES,
            "guide": guide and {"text": guide.text, "chat": guide.persona_id},
            "chats": [self._describe_chat(persona) for persona in self._personas.values()],
        }

    def _describe_chat(self, persona: Persona) -> Json:
        user = persona.user
        return {
            "id": user.id,
            "name": user.name,
            "role": persona.role,
            "language": user.language_code,
            "commands": user.commands,
            "unread": sum(message.id > self._read_up_to[user.id] for message in user.received),
            "messages": [_describe_message(message) for message in user.messages],
        }

    def _user(self, request: web.Request) -> User:
        if not (persona := self._personas.get(request.match_info["chat"])):
            raise web.HTTPNotFound(text="There is no such chat")
        return persona.user

    async def _file(self, request: web.Request) -> web.Response:
        message = _find(self._user(request), request.match_info["message"])
        name, content = message.document or ("chart.png", message.photo)
        if content is None:
            raise web.HTTPNotFound(text="That message has no such file")
        return file_response(request.match_info["use"], name, content)

    async def _send(self, request: web.Request) -> web.Response:
        user = self._user(request)
        if isinstance(file := (await request.post()).get("file"), web.FileField):
            with file.file as stream:
                user.send_document(await _field(request, "name"), stream.read())
        else:
            user.send(await _field(request, "text"))
        return web.json_response({})

    async def _press(self, request: web.Request) -> web.Response:
        """Reply when the bot has answered the tap: until then the button shows as pending."""
        user = self._user(request)
        message = _find(user, await _field(request, "message"))
        tap = user.press_data(message, await _field(request, "data"))
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(self._server.callback_timeout):
                while not tap.answered:
                    await user.changed(since=user.revision)
        return web.json_response({"answered": tap.answered, "text": tap.text, "alert": tap.alert})

    async def _follow_link(self, request: web.Request) -> web.Response:
        self._user(request).open_link(await _field(request, "url"))
        return web.json_response({})

    async def _set_language(self, request: web.Request) -> web.Response:
        if (language := await _field(request, "language")) not in LANGUAGES:
            raise ValueError(f"the language must be one of {', '.join(LANGUAGES)}")
        self._user(request).language_code = language
        return web.json_response({})

    async def _mark_read(self, request: web.Request) -> web.Response:
        self._read_up_to[self._user(request).id] = int(await _field(request, "message"))
        return web.json_response({})


async def _field(request: web.Request, name: str) -> str:
    if not isinstance(value := (await request.post()).get(name), str):
        raise ValueError(f'the field "{name}" is missing')
    return value


def _find(user: User, message_id: str) -> Message:
    if not (message := user.find(int(message_id))):
        raise web.HTTPNotFound(text="That message is gone")
    return message


def _is_page(file_name: str) -> bool:
    return file_name.lower().endswith(".html")


def _describe_message(message: Message) -> Json:
    photo, document = message.attachment.get("photo"), message.document
    from_link = not message.from_bot and message.text.startswith("/start ")
    return present(
        id=message.id,
        date=message.date,
        fromBot=message.from_bot,
        text="/start" if from_link else message.text,  # Telegram hides a link's token
        entities=message.entities,
        keyboard=[[button.to_json() for button in row] for row in message.keyboard],
        photo=photo and {"width": photo[0]["width"], "height": photo[0]["height"]},
        document=document
        and {"name": document.name, "size": len(document.content), "page": _is_page(document.name)},
    )
