"""Delivery of updates to a webhook: in order within a chat, with retries, to loopback only."""

import asyncio
import ipaddress
import re
from collections import deque
from collections.abc import Awaitable, Callable

import aiohttp
from yarl import URL

from demo.botapi.updates import Update, UpdateQueue
from demo.botapi.wire import Clock, Json, Malformed, present

PUBLIC_PORTS = {80, 88, 443, 8443}
DEFAULT_CONNECTIONS = 40
# In real seconds. Telegram backs off for up to two minutes, which no test could wait for.
FIRST_RETRY, LONGEST_RETRY = 0.05, 1.0


def is_loopback(url: URL) -> bool:
    try:
        return url.host == "localhost" or ipaddress.ip_address(url.host or "").is_loopback
    except ValueError:
        return False


class Webhook:
    def __init__(self, updates: UpdateQueue, clock: Clock, route: Callable[[str], str]) -> None:
        self.url = ""
        self._updates = updates
        self._clock = clock
        self._route = route
        self._headers: dict[str, str] = {}
        self._max_connections = DEFAULT_CONNECTIONS
        self._last_error: Json = {}
        self._session: aiohttp.ClientSession | None = None
        self._lanes: dict[int, deque[Update]] = {}
        self._couriers: set[asyncio.Task[None]] = set()

    async def set(
        self, url: str, secret_token: str | None = None, max_connections: int = DEFAULT_CONNECTIONS
    ) -> None:
        """Deliver to `url` from now on; an empty one removes the webhook."""
        if url:
            _check_url(url)
        if secret_token is not None and not re.fullmatch("[A-Za-z0-9_-]{1,256}", secret_token):
            raise Malformed("secret token contains unallowed characters or is too long")
        if not 1 <= max_connections <= 100:
            raise Malformed("max_connections must be between 1 and 100")
        self.url, self._max_connections, self._last_error = url, max_connections, {}
        self._headers = present(**{"X-Telegram-Bot-Api-Secret-Token": secret_token})
        paused = self.pause()
        self.resume()
        await paused

    def info(self) -> Json:
        return self._last_error | present(
            url=self.url,
            has_custom_certificate=False,
            pending_update_count=len(self._updates.pending()),
            max_connections=self._max_connections if self.url else None,
            allowed_updates=self._updates.allowed or None,
        )

    def resume(self) -> None:
        if not self.url or self._session:
            return
        self._session = aiohttp.ClientSession(
            connector=aiohttp.TCPConnector(limit=self._max_connections),
            timeout=aiohttp.ClientTimeout(sock_read=60),
        )
        self._updates.displace_poll("setWebhook request")
        self._updates.on_update = self._enqueue
        for update in self._updates.pending():
            self._enqueue(update)

    def pause(self) -> Awaitable[object]:
        """Stop delivering at once, and return what to await for the connections to close.

        Nothing here waits, so a bot that dies in setWebhook leaves no half-made change behind.
        """
        session, couriers = self._session, self._couriers
        self._session, self._couriers, self._lanes = None, set(), {}
        self._updates.on_update = None
        for courier in couriers:
            courier.cancel()
        closing = [session.close()] if session else []
        return asyncio.shield(asyncio.gather(*couriers, *closing, return_exceptions=True))

    def _enqueue(self, update: Update) -> None:
        if update.chat_id not in self._lanes:
            self._lanes[update.chat_id] = deque()
            courier = asyncio.create_task(self._drain(update.chat_id))
            self._couriers.add(courier)
            courier.add_done_callback(self._couriers.discard)
        self._lanes[update.chat_id].append(update)

    async def _drain(self, chat_id: int) -> None:
        lane = self._lanes[chat_id]
        while lane:
            update, delay = lane.popleft(), FIRST_RETRY
            while self._updates.is_pending(update):
                if error := await self._post(update):
                    now = int(self._clock())
                    self._last_error = {"last_error_date": now, "last_error_message": error}
                    await asyncio.sleep(delay)
                    delay = min(2 * delay, LONGEST_RETRY)
                else:
                    self._updates.confirm(update)
        del self._lanes[chat_id]

    async def _post(self, update: Update) -> str | None:
        """Try one delivery, and say what went wrong, if anything."""
        assert self._session
        target = URL(self._route(self.url))
        if not is_loopback(target):
            return "The local server delivers to loopback addresses only"
        try:
            async with self._session.post(
                target, json=update.body, headers=self._headers, allow_redirects=False
            ) as reply:
                await reply.read()
        except (aiohttp.ClientError, TimeoutError) as error:
            return f"Connection failed: {type(error).__name__}"
        if 200 <= reply.status < 300:
            return None
        return f"Wrong response from the webhook: {reply.status} {reply.reason}"


def _check_url(text: str) -> None:
    """Telegram's rules, except that a loopback address may use plain HTTP and any port."""
    try:
        url = URL(text)
    except ValueError:
        raise Malformed("bad webhook: Failed to parse URL") from None
    if is_loopback(url) and url.scheme in ("http", "https"):
        return
    if url.scheme != "https" or not url.host:
        raise Malformed("bad webhook: An HTTPS URL must be provided for webhook")
    if url.port not in PUBLIC_PORTS:
        raise Malformed("bad webhook: Webhook can be set up only on ports 80, 88, 443 or 8443")
