"""The bot's own pages under the demo's address, so that the dashboard can stand beside the chat.

The bot lets no other page frame its own. This relay lifts that for the demo's page alone, and has
the visitor signed in as the demo's moderator from the start.
"""

import re
import socket
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import aiohttp
from aiohttp import web

from demo.botapi import User
from demo.loopback import HOST
from demo.stage import receive

PREFIX = "/bot/"
FIRST_PAGE = f"{PREFIX}dashboard/1/overview"
_OF_ONE_HOP = {"host", "connection", "content-length", "transfer-encoding", "origin"}
_INVITATION = re.compile(rb"https://t\.me/\w+\?start=\w+")


class Relay:
    def __init__(self) -> None:
        with socket.create_server((HOST, 0)) as probe:
            self._port = probe.getsockname()[1]
        self._origin = self._cookie = ""
        self._issued: set[str] = set()
        """The cookies that this run has set. A browser keeps those of earlier runs too."""
        self.on_invitation: Callable[[str], None] = lambda _link: None

    def settings_at(self, origin: str) -> dict[str, Any]:
        """Return the settings of a bot that is reached through the demo's page at `origin`."""
        self._origin = origin
        return {"web_url": origin + PREFIX, "webhook_host": HOST, "webhook_port": self._port}

    async def sign_in(self, moderator: User) -> None:
        moderator.send("/dashboard")
        message = await receive(moderator, lambda each: "#" in each.text)
        token = re.findall(r"#(\w+)", message.text)[0]
        async with self._client() as client:
            reply = await client.post(
                f"{PREFIX}dashboard/open/enter",
                data={"token": token},
                headers={"Origin": self._origin},
                allow_redirects=False,
            )
        self._cookie = "; ".join(f"{name}={each.value}" for name, each in reply.cookies.items())

    async def forward(self, request: web.Request) -> web.StreamResponse:
        """The demo's page has checked the origin."""
        headers = {k: v for k, v in request.headers.items() if k.lower() not in _OF_ONE_HOP}
        headers["Origin"] = self._origin
        if request.cookies.get(self._cookie.partition("=")[0]) not in self._issued:
            headers["Cookie"] = "; ".join(filter(None, [headers.get("Cookie"), self._cookie]))
        body = await request.read() or None
        async with (
            self._client() as client,
            client.request(
                request.method, request.rel_url, headers=headers, data=body, allow_redirects=False
            ) as reply,
        ):
            self._issued |= {cookie.value for cookie in reply.cookies.values()}
            response = web.StreamResponse(status=reply.status)
            for name, value in reply.headers.items():
                if name.lower() not in _OF_ONE_HOP:
                    framed = value.replace("frame-ancestors 'none'", "frame-ancestors 'self'")
                    response.headers.add(name, framed)
            with suppress(ConnectionError, aiohttp.ClientError):
                await response.prepare(request)
                await self._pass_body(reply, response)
            return response

    async def _pass_body(self, reply: aiohttp.ClientResponse, response: web.StreamResponse) -> None:
        if reply.url.path.endswith("/overview"):
            page = await reply.read()
            for link in _INVITATION.findall(page):
                self.on_invitation(link.decode())
            await response.write(page)
        else:
            async for chunk in reply.content.iter_any():  # a guest's chat is a stream
                await response.write(chunk)

    def _client(self) -> aiohttp.ClientSession:
        return aiohttp.ClientSession(
            f"http://{HOST}:{self._port}", auto_decompress=False, timeout=aiohttp.ClientTimeout()
        )
