"""The Bot API client: python-telegram-bot, with aiohttp as its transport."""

import io
import json
import os
import re
import ssl
from typing import Any

import aiohttp
import aiohttp_socks
from telegram import Bot
from telegram.error import NetworkError, TimedOut
from telegram.request import BaseRequest, RequestData
from yarl import URL

from channels.tls import verifying_context
from settings import Settings

CONNECT_SECONDS = 5
READ_SECONDS = 10
UPLOAD_SECONDS = 100
UNPARSED = "unparsed"
"""The entry of an `Update`'s `api_kwargs` that holds it as JSON, for `updates` to read."""

_SOCKS_ERRORS = (
    aiohttp_socks.ProxyError,
    aiohttp_socks.ProxyConnectionError,
    aiohttp_socks.ProxyTimeoutError,
)


def make_bot(settings: Settings) -> Bot:
    os.environ.setdefault("PTB_TIMEDELTA", "1")  # or every 429 brings a deprecation warning
    host = settings.telegram_api_url.rstrip("/")
    request = AiohttpRequest(settings.proxy_for(host))
    return Bot(
        settings.bot_token,
        base_url=f"{host}/bot",
        base_file_url=f"{host}/file/bot",
        request=request,
        get_updates_request=request,
    )


class AiohttpRequest(BaseRequest):
    """In place of the default, httpx, which took a quarter of all the CPU time of a tap."""

    def __init__(self, proxy: str | None) -> None:
        self._proxy = proxy
        self._session: aiohttp.ClientSession | None = None

    @property
    def read_timeout(self) -> float:
        return READ_SECONDS

    async def initialize(self) -> None:
        if self._session:
            return
        if self._proxy and self._proxy.startswith("socks"):
            # The proxy looks the host up: where one is needed, names are often blocked too.
            url = re.sub(r"^(socks\d)[ah]", r"\1", self._proxy)
            socks = aiohttp_socks.ProxyConnector.from_url(url, rdns=True, ssl=verifying_context())
            self._session = aiohttp.ClientSession(connector=socks)
        else:
            connector = aiohttp.TCPConnector(ssl=verifying_context())
            self._session = aiohttp.ClientSession(connector=connector, proxy=self._proxy)

    async def shutdown(self) -> None:
        session, self._session = self._session, None
        if session:
            await session.close()

    async def do_request(
        self,
        url: str,
        method: str,
        request_data: RequestData | None = None,
        read_timeout: Any = None,
        write_timeout: Any = None,
        connect_timeout: Any = None,
        pool_timeout: Any = None,
    ) -> tuple[int, bytes]:
        assert self._session, "the bot has not been initialised"
        wait = read_timeout if isinstance(read_timeout, int | float) else READ_SECONDS
        if request_data and request_data.contains_files:
            wait = UPLOAD_SECONDS
        timeout = aiohttp.ClientTimeout(
            UPLOAD_SECONDS, sock_connect=CONNECT_SECONDS, sock_read=wait
        )
        body = _body(request_data) if request_data else None
        try:
            async with self._session.request(method, url, data=body, timeout=timeout) as response:
                status, payload = response.status, await response.read()
        except TimeoutError:
            raise TimedOut from None
        except (aiohttp.ClientError, OSError, EOFError, *_SOCKS_ERRORS) as error:
            raise NetworkError(_cause(error)) from None
        if method == "POST" and status >= 400 and b'"error_code"' not in payload:
            # The library would take a gateway's 403 for a block, and its 404 for a bad token.
            raise NetworkError(f"HTTP {status} from a proxy or a server that is not the Bot API")
        return status, payload

    @staticmethod
    def parse_json_payload(payload: bytes) -> dict[str, Any]:
        try:
            reply: dict[str, Any] = parse_json(payload)
        except ValueError:
            raise NetworkError("The reply is not JSON") from None
        if isinstance(result := reply.get("result"), dict) and "message_id" in result:
            reply["result"] = True  # as for an inline message, so that no `Message` is built
        elif isinstance(result, list) and result and "update_id" in result[0]:
            reply["result"] = [{"update_id": each["update_id"], UNPARSED: each} for each in result]
        return reply


def parse_json(payload: bytes) -> Any:
    """Leave out what Telegram echoes and we never read. It is most of the parsing."""
    return json.loads(payload, object_hook=_without_echoes)


def _without_echoes(fields: dict[str, Any]) -> dict[str, Any]:
    fields.pop("reply_markup", None)
    fields.pop("entities", None)
    return fields


def _body(data: RequestData) -> aiohttp.FormData | aiohttp.BytesPayload:
    if not data.contains_files:
        # yarl encodes in C, several times as fast as the standard library behind FormData.
        encoded = URL.build(query=data.json_parameters).raw_query_string.encode()
        return aiohttp.BytesPayload(encoded, content_type="application/x-www-form-urlencoded")
    form = aiohttp.FormData(data.json_parameters, quote_fields=False)
    for field, (name, content, kind) in data.multipart_data.items():
        stream = io.BytesIO(content) if isinstance(content, bytes) else content
        form.add_field(field, stream, filename=name, content_type=kind)
    return form


def _cause(error: Exception) -> str:
    """Say what went wrong. The text of most of aiohttp's errors may hold the token."""
    if isinstance(error, aiohttp.ClientConnectorCertificateError):
        error = error.certificate_error
    if isinstance(error, ssl.SSLCertVerificationError):
        return f"the certificate is not trusted: {error.verify_message}"
    if isinstance(error, aiohttp.ClientHttpProxyError):
        return f"the proxy answered {error.status} {error.message}"
    if isinstance(error, _SOCKS_ERRORS):
        return f"the SOCKS proxy failed: {error}"
    if isinstance(error, aiohttp.ClientConnectorError):
        whom = "the proxy at " if isinstance(error, aiohttp.ClientProxyConnectionError) else ""
        reason = "refused" if isinstance(error.os_error, ConnectionRefusedError) else error.strerror
        return f"no connection to {whom}{error.host}:{error.port}: {reason}"
    return type(error).__name__
