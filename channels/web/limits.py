"""How much the internet may ask of the page. Each replica counts for itself."""

import math
import time
from contextlib import suppress
from ipaddress import IPv6Address, ip_address, ip_network

from aiohttp import web

from settings import Settings

MAX_BODY_BYTES = 400_000
MAX_TEXT = 60_000  # characters; an outline or a list of addresses comes whole
MAX_GUEST_TEXT = 4096  # for those who moderate nothing
BODY_SECONDS, UPLOAD_SECONDS = 15, 120
UPLOADS_AT_ONCE = 4
PAGES_OF_CHAT, PAGES_OF_CLIENT, PAGES = 10, 500, 4000
MOST_REMEMBERED = 50_000


class Rate:
    """A token bucket for each key."""

    def __init__(self, burst: int, per_second: float) -> None:
        self._burst, self._per_second = burst, per_second
        self._levels: dict[object, tuple[float, float]] = {}

    def wait_for(self, key: object) -> int:
        """Count a use and return 0, or return the seconds until one is allowed."""
        now = time.monotonic()
        level, then = self._levels.pop(key, (self._burst, now))
        level = min(self._burst, level + (now - then) * self._per_second)
        self._levels[key] = (level - (level >= 1), now)
        if len(self._levels) > MOST_REMEMBERED:
            del self._levels[next(iter(self._levels))]  # the one that has been quiet for longest
        return 0 if level >= 1 else math.ceil((1 - level) / self._per_second)


class Rates:
    """A client is one network address, behind which a whole lecture hall may sit."""

    def __init__(self) -> None:
        self.requests_of_client = Rate(6000, 300)
        self.answers_of_client = Rate(1000, 100)
        self.commands_of_client = Rate(600, 10)
        self.entries_of_client = Rate(1200, 1200 / 3600)
        self.quick_entries_of_client = Rate(60, 5)  # a join costs as much as ten taps
        self.refused_entries_of_client = Rate(120, 120 / 3600)
        self.answers_of_page = Rate(60, 10)
        self.commands_of_page = Rate(40, 2)  # all other taps and texts, which cost far more
        self.readings_of_chat = Rate(60, 2)
        self.uploads_of_chat = Rate(20, 20 / 3600)


def client_of(request: web.Request, settings: Settings) -> str:
    """Return the nearest address that is not a proxy of ours; for IPv6, its network."""
    client = request.remote or ""
    hops = ",".join(request.headers.getall(settings.client_ip_header, ())).split(",")
    with suppress(ValueError):
        while hops and settings.is_proxy(client):
            client = str(ip_address(hops.pop().strip()))
    if ":" in client:
        address = IPv6Address(client)
        return str(address.ipv4_mapped or ip_network((int(address), 64), strict=False))
    return client
