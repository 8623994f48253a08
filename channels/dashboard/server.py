"""The dashboard's place on the listener: origins, rates, cookies, threads and files."""

import asyncio
import logging
import re
import sys
from collections.abc import Awaitable, Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from importlib.resources import files
from pathlib import PurePosixPath
from typing import Any, Protocol, TypeVar

from aiohttp import web
from yarl import URL

from channels.dashboard import fragments, lists
from channels.dashboard.dispatch import Dispatcher, Reply, Request
from channels.dashboard.forms import BadFields, Form
from channels.dashboard.routes import ROUTES, Role, Route
from channels.dashboard.visit import Download, SlowPart
from channels.waiting import Clock
from channels.web import limits
from channels.web.guard import require_rate
from channels.web.limits import Rate
from channels.web.page import Asset, file_response, preferred_language
from files.reading import MAX_FILE_BYTES
from handlers.installation import Installation
from locales import _, speaking
from models.database import UNAVAILABLE, Database, cause_of
from rounds.people.dashboard_sessions import SESSION_LIFETIME
from rounds.refusal import Refusal
from settings import Settings

log = logging.getLogger(__name__)

T = TypeVar("T")

MAX_FORM_BYTES, MAX_FIELDS = 4 * 2**20, 50_000  # a table of 200 items under 100 measured criteria
MAX_STRANGERS_BYTES = 2000
SWITCH_SECONDS = 0.0005
_TYPES = {".css": "text/css", ".js": "text/javascript"}
# Bars are drawn with `style` attributes. No style can fetch anything, and no inline script runs.
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self'; "
    "connect-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)


class Workers(Protocol):
    """Work that is too slow for the bot's own process. It may raise a `Refusal`."""

    async def compute(self, function: Callable[..., T], /, *arguments: Any) -> T: ...

    async def draw(self, part: SlowPart) -> str: ...

    async def export(self, download: Download) -> tuple[str, bytes]: ...


class Rates:
    def __init__(self) -> None:
        self.requests_of_client = Rate(1000, 50)
        self.pages_of_session = Rate(120, 4)
        self.files_of_session = Rate(20, 1 / 15)
        self.tries_of_client = Rate(300, 1)
        # All guessers together would hit a room's code on about one day in 500,000.
        self.tries = Rate(3000, 20)


class Dashboard:
    def __init__(
        self,
        settings: Settings,
        database: Database,
        installation: Installation,
        clock: Clock,
        workers: Workers,
        on_change: Callable[[], None],
    ) -> None:
        self._settings, self._database, self._clock = settings, database, clock
        self._workers, self._on_change = workers, on_change
        self._dispatcher, self._rates = Dispatcher(database, installation), Rates()
        url = URL(installation.web_url)
        self._base, self._origin, self._secure = url.path, str(url.origin()), url.scheme == "https"
        self._cookie = "__Host-pairpanel-dashboard" if self._secure else "pairpanel-dashboard"
        # A thread of its own, so that no chat's request waits behind a large page.
        self._thread = ThreadPoolExecutor(1, "dashboard", initializer=_yield_sooner)
        self._assets = {
            asset.name: Asset(asset.read_bytes(), kind)
            for folder in (files("reports") / "templates", files("channels.dashboard") / "static")
            for asset in folder.iterdir()
            if (kind := _TYPES.get(PurePosixPath(asset.name).suffix))
        }

    def add_routes(self, app: web.Application) -> None:
        for route in ROUTES.values():
            path = route.path.replace("{study}", r"{study:\d{1,9}}")
            add = app.router.add_post if route.is_form else app.router.add_get
            add(self._base + path, self._handler(route))
        app.router.add_get(self._base + "dashboard/static/{name}", self._asset)
        for typed, name in (("dashboard", "studies"), ("room/", "code")):
            app.router.add_get(
                self._base + typed, partial(_lead_to, self._base + ROUTES[name].path)
            )
        app.on_cleanup.append(self._close)

    def _handler(self, route: Route) -> Callable[[web.Request], Awaitable[web.Response]]:
        async def handle(request: web.Request) -> web.Response:
            with speaking(language := preferred_language(request)):
                secret = self._secret_of(request, route)
                self._require_rates(request, route, secret)
                path, query = dict(request.match_info), Form(request.query.items())
                asked = Request(route.name, self._clock(), path, query, Form(), secret, language)
                try:
                    return await self._respond(request, route, asked)
                except UNAVAILABLE as error:
                    log.warning("The dashboard must wait for the database (%s)", cause_of(error))
                    text = _("I cannot save anything just now. Please try again in a moment.")
                    raise web.HTTPServiceUnavailable(text=text) from None

        return handle

    async def _respond(self, request: web.Request, route: Route, asked: Request) -> web.Response:
        try:
            if route.is_form:
                asked = await self._with_form(request, route, asked)
                reply = await self._act(asked)
            else:
                reply = await self._aside(self._dispatcher.show, asked)
            if reply.download:
                require_rate(self._rates.files_of_session, asked.secret)
                return file_response("download", *await self._workers.export(reply.download))
            if reply.slow_part:
                if isinstance(reply.slow_part.source, int):
                    require_rate(self._rates.files_of_session, asked.secret)
                part = await self._workers.draw(reply.slow_part)
                reply = reply._replace(body=reply.body.replace(fragments.PLACE, part))
        except Refusal as refusal:
            reply = await self._aside(self._dispatcher.show, asked, refusal)
        return self._response(reply)

    async def _act(self, asked: Request) -> Reply:
        outcome = await self._database.in_thread(partial(self._dispatcher.act, asked))
        if isinstance(outcome, Refusal):
            raise outcome
        self._on_change()
        return outcome

    async def _with_form(self, request: web.Request, route: Route, asked: Request) -> Request:
        """Nothing large is read from somebody who may not send it."""
        language = await self._aside(self._dispatcher.admits, asked)
        if language is None:
            return asked
        most = MAX_STRANGERS_BYTES if route.role is Role.ANYONE else MAX_FORM_BYTES
        if route.name != "new/file":
            fields = await _read(request, most, limits.BODY_SECONDS)
            return replace(asked, form=Form((k, v) for k, v in fields if isinstance(v, str)))
        require_rate(self._rates.files_of_session, asked.secret)
        with speaking(language):
            try:
                fields = await _read(request, MAX_FILE_BYTES + 2000, limits.UPLOAD_SECONDS)
                name, content = _file_among(fields)
                read = await self._workers.compute(lists.read, name, content, language)
            except web.HTTPRequestEntityTooLarge:
                limit = MAX_FILE_BYTES >> 20
                reason = _("That file is too large; the limit is {limit} MB.", limit=limit)
                raise BadFields({"file": reason}) from None
            except Refusal as refusal:
                raise BadFields({"file": str(refusal)}) from None
        return replace(asked, form=Form(read.items()))

    def _secret_of(self, request: web.Request, route: Route) -> str:
        """Another site may lead a browser to a page, which then takes it for a stranger's."""
        origin, site = request.headers.get("Origin"), request.headers.get("Sec-Fetch-Site")
        is_ours = origin == self._origin or (origin is None and not route.is_form)
        if is_ours and site not in ("cross-site", "same-site"):
            secret = request.cookies.get(self._cookie, "")
            return secret if re.fullmatch("[0-9a-f]{40}", secret) else ""
        is_led_here = request.headers.get("Sec-Fetch-Mode") == "navigate"
        if route.is_form or not (is_led_here or route.role is Role.ANYONE):
            text = _("This page works only at {address}", address=self._settings.web_url)
            raise web.HTTPForbidden(text=text)
        return ""

    def _require_rates(self, request: web.Request, route: Route, secret: str) -> None:
        client = limits.client_of(request, self._settings)
        require_rate(self._rates.requests_of_client, client)
        if route.role is Role.ANYONE and route.is_form:
            require_rate(self._rates.tries_of_client, client)
            if route.page == "code":  # a flood of these must not keep moderators from signing in
                require_rate(self._rates.tries, None)
        elif secret and not route.name.endswith("pulse"):
            require_rate(self._rates.pages_of_session, secret)

    def _response(self, reply: Reply) -> web.Response:
        response = web.Response(
            status=reply.status, text=reply.body, content_type=reply.content_type
        )
        response.headers["Content-Security-Policy"] = _POLICY
        if reply.location:
            response.headers["Location"] = reply.location
        if reply.cookie is not None:
            response.set_cookie(
                self._cookie,
                reply.cookie,
                max_age=int(SESSION_LIFETIME.total_seconds()) if reply.cookie else 0,
                httponly=True,
                samesite="Strict",
                secure=self._secure,
            )
        return response

    async def _aside(self, work: Callable[..., T], *arguments: object) -> T:
        return await asyncio.get_running_loop().run_in_executor(self._thread, work, *arguments)

    async def _asset(self, request: web.Request) -> web.Response:
        if asset := self._assets.get(request.match_info["name"]):
            return asset.response(request)
        raise web.HTTPNotFound

    async def _close(self, _app: web.Application) -> None:
        await asyncio.to_thread(self._thread.shutdown, cancel_futures=True)


def _yield_sooner() -> None:
    """While a page is drawn, a tap waits one interval for the interpreter after each statement."""
    sys.setswitchinterval(min(sys.getswitchinterval(), SWITCH_SECONDS))


async def _lead_to(path: str, _request: web.Request) -> web.Response:
    raise web.HTTPSeeOther(path)


async def _read(request: web.Request, most: int, seconds: float) -> list[tuple[str, object]]:
    try:
        async with asyncio.timeout(seconds):
            limited = request.clone(client_max_size=most, client_max_fields=MAX_FIELDS)
            return list((await limited.post()).items())
    except (TimeoutError, ConnectionError, web.RequestPayloadError, ValueError, LookupError):
        raise web.HTTPBadRequest(text=_("That did not arrive whole. Try again.")) from None


def _file_among(fields: list[tuple[str, object]]) -> tuple[str, bytes]:
    for _name, value in fields:
        if isinstance(value, web.FileField):
            with value.file as stream:
                return value.filename, stream.read()
    raise Refusal(_("Choose a file first."))
