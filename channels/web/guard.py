"""What every request passes first: its origin, its rate, its language, and its cookie."""

import asyncio
import json
import logging
import re
from typing import Any

from aiohttp import web
from aiohttp.typedefs import Handler
from yarl import URL

from channels.contract import storable
from channels.web import limits
from channels.web.limits import Rate, Rates
from channels.web.page import preferred_language
from handlers.screens.refusals import explained
from locales import _, speaking
from models.database import UNAVAILABLE, cause_of
from rounds.people import personal_links
from rounds.refusal import Refusal
from settings import Settings

log = logging.getLogger(__name__)

COOKIE_SECONDS = 400 * 24 * 3600  # the most that browsers allow; the session ends sooner
CLIENT = web.RequestKey("client", str)
TAKE_TOKENS = ("enter", "unsubscribe")
OPEN_TO_ALL = ("page", "rewritten", "unsubscribe")
"""The routes that another site or a mail program may lead to. They read no cookie."""


class Guard:
    def __init__(self, settings: Settings) -> None:
        self._settings, self.rates = settings, Rates()
        address = URL(settings.web_url)
        self._origin, self._secure = str(address.origin()), address.scheme == "https"
        # The prefix keeps a neighbouring subdomain from planting a cookie of its own.
        self._cookie = "__Host-pairpanel" if self._secure else "pairpanel"

    def protect(self, handler: Handler) -> Handler:
        async def protected(request: web.Request) -> web.StreamResponse:
            request[CLIENT] = limits.client_of(request, self._settings)
            with speaking(preferred_language(request)):
                require_rate(self.rates.requests_of_client, request[CLIENT])
                if request.match_info.route.name not in OPEN_TO_ALL:
                    self._require_own_origin(request)
                try:
                    return await handler(request)
                except Refusal as refusal:
                    if request.match_info.route.name in TAKE_TOKENS:
                        require_rate(self.rates.refused_entries_of_client, request[CLIENT])
                    raise web.HTTPBadRequest(text=explained(refusal)) from None
                except UNAVAILABLE as error:
                    log.warning("The page must wait for the database (%s)", cause_of(error))
                    text = _("I cannot save anything just now. Please try again in a moment.")
                    raise web.HTTPServiceUnavailable(text=text) from None

        return protected

    def browser_of(self, request: web.Request) -> str | None:
        """Return the digest of the browser's cookie."""
        secret = self._secret(request)
        return secret and personal_links.digest(secret)

    def renew_cookie(self, request: web.Request, response: web.Response) -> None:
        """A browser gets it before it joins, so that a join that is sent twice makes one guest."""
        response.set_cookie(
            self._cookie,
            self._secret(request) or personal_links.new_secret(),
            max_age=COOKIE_SECONDS,
            httponly=True,
            samesite="Strict",
            secure=self._secure,
        )

    def _secret(self, request: web.Request) -> str | None:
        secret = request.cookies.get(self._cookie, "")
        return secret if re.fullmatch("[0-9a-f]{40}", secret) else None

    def _require_own_origin(self, request: web.Request) -> None:
        origin, site = request.headers.get("Origin"), request.headers.get("Sec-Fetch-Site")
        is_ours = origin == self._origin or (origin is None and request.method != "POST")
        if not is_ours or site in ("cross-site", "same-site"):
            text = _("This page works only at {address}", address=self._settings.web_url)
            raise web.HTTPForbidden(text=text)


def require_rate(rate: Rate, key: object) -> None:
    if seconds := rate.wait_for(key):
        raise too_many(_("Too many requests. Try again in {seconds} s.", seconds=seconds), seconds)


def too_many(reason: str, seconds: int = 10) -> web.HTTPTooManyRequests:
    return web.HTTPTooManyRequests(text=reason, headers={"Retry-After": str(seconds)})


async def read_body(request: web.Request, most: int, seconds: float, too_large: str) -> bytes:
    """Refuse a body that is too large or too slow, without reading the rest."""
    body = bytearray()
    try:
        async with asyncio.timeout(seconds):
            while max(request.content_length or 0, len(body)) <= most:
                if not (chunk := await request.content.readany()):
                    return bytes(body)
                body += chunk
    except (TimeoutError, ConnectionError, web.RequestPayloadError):
        raise web.HTTPRequestTimeout(text=_("That did not arrive whole. Try again.")) from None
    raise web.HTTPRequestEntityTooLarge(most, len(body), text=too_large)


async def read_fields(request: web.Request, **kinds: type) -> dict[str, Any]:
    """Return these fields of a JSON body, with texts that any database can store."""
    too_long = _("That is too long to send.")
    body = await read_body(request, limits.MAX_BODY_BYTES, limits.BODY_SECONDS, too_long)
    try:
        fields = json.loads(body)
        values = {name: fields[name] for name, kind in kinds.items() if type(fields[name]) is kind}
    except (ValueError, LookupError, TypeError, RecursionError):
        values = {}
    if len(values) < len(kinds):
        raise web.HTTPBadRequest(text=f"Expected JSON with the fields: {', '.join(kinds)}")
    return {name: storable(v) if isinstance(v, str) else v for name, v in values.items()}
