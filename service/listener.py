"""The one HTTP listener, which the webhook, the pages and the health check share."""

import asyncio
import logging
import math
import sys
import time
from contextlib import suppress

from aiohttp import web

from models.database import Database
from models.health import why_unwritable
from settings import Settings, SettingsError

log = logging.getLogger(__name__)

IDLE_CONNECTION_SECONDS = 75
OPEN_FILES = 10_240
LOBBY_PATIENCE = 4  # seconds; the page waits five for its stream
PROBE_HOLDS = 1  # seconds; anybody can ask, and each probe is a write
PROBE_PATIENCE = 4  # seconds; platforms wait about five


class Listener:
    """It can open before the bot is ready, and then answers only `/health` until `serve`."""

    def __init__(self, settings: Settings, database: Database) -> None:
        self._settings, self._database = settings, database
        self.app = web.Application()
        self._runner: web.AppRunner | None = None
        self._socket: asyncio.Server | None = None
        self._is_ready = asyncio.Event()
        self._probe: asyncio.Task[str | None] | None = None
        self._probed_at = -math.inf

    async def open_early(self) -> None:
        """A platform stops the old instance only once the new one is healthy."""
        if self._settings.port or self._settings.web_url or self._settings.webhook_url:
            lobby = web.Application()
            lobby.router.add_get("/health", self._report_health)
            lobby.router.add_route("*", "/{path:.*}", self._come_again)
            await self._switch_to(lobby)
            with suppress(SettingsError):  # the old instance may still have this very port
                await self._listen()

    async def serve(self) -> None:
        """Answer with the routes that have been added to `app`."""
        if self._runner:
            self.app.router.add_get("/health", self._report_health)
            await self._switch_to(self.app)
            await self._listen()

    async def close(self) -> None:
        if self._socket:
            self._socket.close()
        runner, self._runner = self._runner, None
        if runner:
            await runner.cleanup()

    async def _switch_to(self, app: web.Application) -> None:
        runner = web.AppRunner(
            app, access_log=None, shutdown_timeout=2, keepalive_timeout=IDLE_CONNECTION_SECONDS
        )
        await runner.setup()
        former, self._runner = self._runner, runner
        if former:
            self._is_ready.set()
            await former.cleanup()

    async def _listen(self) -> None:
        if self._socket:
            return
        _allow_many_connections()
        host, port = self._settings.listening_host, self._settings.listening_port
        try:
            loop = asyncio.get_running_loop()
            self._socket = await loop.create_server(self._take_call, host, port, backlog=1024)
        except OSError as error:
            raise SettingsError(
                f"Cannot listen on {host}:{port} ({error.strerror}). "
                "Change WEBHOOK_HOST or WEBHOOK_PORT."
            ) from None
        log.info("Listening on %s:%d", host, port)

    async def _come_again(self, request: web.Request) -> web.Response:
        """After a 503 the page, Telegram and a browser all try again by themselves."""
        try:
            async with asyncio.timeout(LOBBY_PATIENCE):
                await self._is_ready.wait()
            path = "/" + request.raw_path.lstrip("/\\")  # two would name another host
            response = web.Response(status=307, headers={"Location": path})
        except TimeoutError:
            response = web.Response(status=503, text="Starting…\n", headers={"Refresh": "2"})
        response.force_close()
        return response

    def _take_call(self) -> asyncio.Protocol:
        server = self._runner and self._runner.server
        return server() if server else asyncio.Protocol()

    async def _report_health(self, _request: web.Request) -> web.Response:
        is_stale = time.monotonic() - self._probed_at > PROBE_HOLDS
        if self._probe is None or (self._probe.done() and is_stale):
            self._probed_at = time.monotonic()
            probing = self._database.in_thread(lambda: why_unwritable(self._database))
            self._probe = asyncio.create_task(probing)
        probe = self._probe
        await asyncio.wait([probe], timeout=PROBE_PATIENCE)
        if not probe.done() or probe.exception() or probe.result():
            return web.Response(status=503, text="the database cannot be written\n")
        return web.Response(text="ok\n")


def _allow_many_connections() -> None:
    """Each open page is an open file, and most systems start a process with room for 1,024."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        if 0 <= soft < OPEN_FILES:
            with suppress(ValueError, OSError):
                wanted = OPEN_FILES if hard < 0 else min(hard, OPEN_FILES)
                resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))
