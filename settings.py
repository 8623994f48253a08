"""Settings, from the environment or a `.env` file. `.env.example` describes each one."""

import hmac
import re
from collections.abc import Iterator
from contextlib import suppress
from email.utils import parseaddr
from ipaddress import ip_address, ip_network
from typing import Annotated, Any, Literal
from urllib.parse import SplitResult, unquote, urlsplit
from urllib.request import getproxies, proxy_bypass, proxy_bypass_environment  # type: ignore[attr-defined]
from zoneinfo import available_timezones

from pydantic import Field, IPvAnyNetwork, ValidationError, field_validator
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict
from sqlalchemy import make_url
from sqlalchemy.exc import ArgumentError

from models.database import database_url

PROXY_SCHEMES = ("http", "https", "socks4", "socks4a", "socks5", "socks5h")
LOOPBACK = (ip_network("127.0.0.0/8"), ip_network("::1"))
PRIVATE = tuple(
    map(ip_network, ("10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16", "100.64.0.0/10", "fc00::/7"))
)
"""Where a platform's own proxies are."""
EVERYWHERE = "0.0.0.0"  # noqa: S104


class SettingsError(Exception):
    """The bot cannot run as it is set up; the message tells the operator what to do."""


class Settings(BaseSettings):
    model_config = SettingsConfigDict(
        env_file=".env",
        env_file_encoding="utf-8-sig",
        env_ignore_empty=True,
        extra="ignore",
        frozen=True,
        str_strip_whitespace=True,
    )

    bot_token: str = Field(default="", repr=False)
    moderator_ids: Annotated[frozenset[int], NoDecode] = frozenset()
    database_url: str = Field(default="sqlite:///pairpanel.db", repr=False)
    telegram_api_url: str = "https://api.telegram.org"
    time_zone: str = "UTC"
    send_rate: float = Field(default=25, ge=0, allow_inf_nan=False)
    log_level: Literal["DEBUG", "INFO", "WARNING", "ERROR"] = "INFO"
    job_seconds: float = Field(default=600, gt=0, allow_inf_nan=False)
    job_megabytes: int = Field(default=1500, gt=0)
    webhook_url: str = ""
    webhook_secret: str = Field(default="", repr=False, pattern=r"^[A-Za-z0-9_-]{0,256}$")
    port: int | None = Field(default=None, ge=1, le=65535)
    webhook_host: str = ""
    webhook_port: int | None = Field(default=None, ge=1, le=65535)
    web_url: str = ""
    trusted_proxies: Annotated[tuple[IPvAnyNetwork, ...] | None, NoDecode] = None
    client_ip_header: str = Field(default="X-Forwarded-For", pattern=r"^[A-Za-z0-9-]+$")
    smtp_url: str = Field(default="", repr=False)
    smtp_password: str = Field(default="", repr=False)
    mail_from: str = ""
    mail_rate: float = Field(default=30, ge=0, allow_inf_nan=False)
    https_proxy: str = Field(default="", repr=False)
    http_proxy: str = Field(default="", repr=False)
    all_proxy: str = Field(default="", repr=False)
    no_proxy: str = ""

    @field_validator("bot_token")
    @classmethod
    def _check_token(cls, token: str) -> str:
        if token and not re.fullmatch(r"\d+:[\w-]+", token, re.ASCII):
            raise ValueError("copy the whole token from @BotFather; it looks like 123456:ABC-xyz")
        return token

    @field_validator("moderator_ids", mode="before")
    @classmethod
    def _split_ids(cls, ids: Any) -> Any:
        if not isinstance(ids, str):
            return ids
        parts = ids.replace(",", " ").split()
        if not all(part.isdecimal() for part in parts):
            raise ValueError("give numeric Telegram ids with commas between, such as 1234,5678")
        return parts

    @field_validator("database_url")
    @classmethod
    def _check_database_url(cls, text: str) -> str:
        try:
            make_url(text)
        except (ArgumentError, ValueError):  # their texts may quote the password
            raise ValueError("use sqlite:///FILE or postgresql://USER:PASSWORD@HOST/NAME") from None
        database_url(text)
        return text

    @field_validator("telegram_api_url", "webhook_url", "web_url")
    @classmethod
    def _check_address(cls, address: str) -> str:
        parts = urlsplit(address)
        if address and (
            parts.scheme not in ("http", "https") or not parts.hostname or parts.port == 0
        ):
            raise ValueError("give an address that begins with https:// or http://")
        return address

    @field_validator("web_url")
    @classmethod
    def _end_with_slash(cls, address: str) -> str:
        parts = urlsplit(address)
        if parts.query or parts.fragment or parts.username:
            raise ValueError("give a host and perhaps a path, such as https://example.org/panel")
        if parts.hostname in (EVERYWHERE, "::"):
            raise ValueError("give the address that people will open, not the one to listen on")
        return address and parts._replace(path=parts.path.rstrip("/") + "/").geturl()

    @field_validator("trusted_proxies", mode="before")
    @classmethod
    def _split_networks(cls, networks: Any) -> Any:
        return networks.replace(",", " ").split() if isinstance(networks, str) else networks

    @field_validator("smtp_url")
    @classmethod
    def _check_smtp_url(cls, address: str) -> str:
        with suppress(ValueError):  # its text may quote the password
            parts = urlsplit(address)
            is_smtp = parts.scheme in ("smtp", "smtps") and parts.hostname and parts.port != 0
            is_cut = "@" in parts.path + parts.query + parts.fragment
            if (is_smtp and not is_cut) or not address:
                return address
        raise ValueError(
            "use smtp://USER@HOST:PORT, or smtps:// for TLS from the start. Put the password in "
            "SMTP_PASSWORD, as an address cannot hold / # or ? before its host"
        )

    @field_validator("mail_from")
    @classmethod
    def _check_sender(cls, sender: str) -> str:
        plain = re.fullmatch(r"[\w.+=-]+@[\w.-]+", parseaddr(sender)[1], re.ASCII)
        if sender and not (plain and sender.isprintable()):
            raise ValueError(
                "give an address, as in panel@example.org or Panel <panel@example.org>"
            )
        return sender

    @field_validator("https_proxy", "http_proxy", "all_proxy")
    @classmethod
    def _check_proxy(cls, address: str) -> str:
        if not address:
            return address
        address = address if "://" in address else f"http://{address}"
        address = re.sub("^socks:", "socks5:", address)  # as desktops write it
        with suppress(ValueError):  # its text may quote the password
            parts = urlsplit(address)
            has_port = parts.port or parts.scheme.startswith("http")
            if parts.scheme in PROXY_SCHEMES and parts.hostname and has_port:
                return parts.geturl()
        raise ValueError("use http://HOST:PORT or socks5://USER:PASSWORD@HOST:PORT")

    @field_validator("time_zone")
    @classmethod
    def _check_zone(cls, name: str) -> str:
        if name != "UTC" and name not in available_timezones():
            raise ValueError("give a time zone such as Europe/Kyiv")
        return name

    @field_validator("log_level", mode="before")
    @classmethod
    def _upper_case(cls, level: str) -> str:
        return level.upper()

    @property
    def secret_token(self) -> str:
        """What Telegram must send with each webhook call. Replicas derive the same one."""
        return self.webhook_secret or hmac.digest(self.bot_token.encode(), b"hook", "sha256").hex()

    @property
    def polls_telegram(self) -> bool:
        return bool(self.bot_token) and not self.webhook_url

    @property
    def listening_port(self) -> int:
        # Behind an https address stands a proxy; a plain http one points at the bot itself.
        addresses = map(urlsplit, (self.webhook_url, self.web_url))
        direct = (address.port for address in addresses if address.scheme == "http")
        return self.webhook_port or self.port or next(filter(None, direct), 8080)

    @property
    def listening_host(self) -> str:
        """Only this machine, unless a platform or an address says that others come directly."""
        addresses = map(urlsplit, (self.webhook_url, self.web_url))
        hosts = [address.hostname or "" for address in addresses if self._is_direct(address)]
        if self.webhook_host:
            return self.webhook_host
        if self.port or not all(map(is_loopback, hosts)):
            return EVERYWHERE
        return next((host for host in hosts if host != "localhost"), "127.0.0.1")

    def is_proxy(self, peer: str) -> bool:
        """Whether to believe what this peer says of the client."""
        networks = self.trusted_proxies
        if networks is None:
            near = (*LOOPBACK, *PRIVATE) if self.port else LOOPBACK
            networks = () if self._is_direct(urlsplit(self.web_url)) else near
        return any(ip_address(peer) in network for network in networks)

    def _is_direct(self, address: SplitResult) -> bool:
        return address.scheme == "http" and (address.port or 80) == self.listening_port

    def doubts(self) -> Iterator[str]:
        """Say why people might not reach the page, as far as the settings show it."""
        page, port = urlsplit(self.web_url), self.listening_port
        is_local, is_direct = is_loopback(page.hostname or ""), self._is_direct(page)
        if self.port and self.port != port:
            yield f"PORT is {self.port}, but WEBHOOK_PORT makes the bot listen on {port}."
        is_awaited_outside = self.port or (is_direct and not is_local)
        if is_awaited_outside and is_loopback(self.listening_host):
            yield "WEBHOOK_HOST lets only this machine connect. Unset it, so that others can."
        if is_local:
            yield "WEB_URL names this machine, so its links open nowhere else."
        if page.scheme == "https" and page.port == port:
            yield f"WEB_URL is https on port {port}, where the bot speaks plain http. Use a proxy."
        elif page.scheme == "http" and not is_direct:
            yield (
                f"WEB_URL names port {page.port or 80}, but the bot listens on {port}. Unless a "
                "proxy joins them, nobody can reach the page."
            )
        if page.scheme == "http" and not is_local:
            yield "WEB_URL is plain http, so others on the network can read links and answers."

    @property
    def secrets(self) -> list[str]:
        """The texts that must never be printed."""
        url = make_url(self.database_url)
        candidates = (
            self.bot_token.partition(":")[2],
            self.secret_token,
            self.smtp_password,
            url.password,
            url.query.get("password"),
            *(
                unquote(urlsplit(address).password or "")
                for address in (self.https_proxy, self.http_proxy, self.all_proxy, self.smtp_url)
            ),
        )
        return [secret for secret in candidates if secret and isinstance(secret, str)]

    def proxy_for(self, url: str) -> str | None:
        """Return the proxy that the settings name for an address, or else the system's."""
        address = urlsplit(url)
        host = address.hostname or ""
        if proxy_bypass(host) or proxy_bypass_environment(host, {"no": self.no_proxy}):
            return None
        named = self.https_proxy if address.scheme == "https" else self.http_proxy
        return named or self.all_proxy or getproxies().get(address.scheme)

    def require_channel(self) -> None:
        if self.smtp_url and not self.web_url:
            raise SettingsError("SMTP_URL needs WEB_URL, as every mail holds a link to the page.")
        if self.smtp_url and not self.mail_from:
            raise SettingsError("SMTP_URL needs MAIL_FROM, the address that the mail comes from.")
        if self.smtp_url and self.smtp_password and not urlsplit(self.smtp_url).username:
            raise SettingsError("SMTP_PASSWORD needs a user in SMTP_URL: smtp://USER@HOST:PORT")
        if not (self.bot_token or self.web_url):
            raise SettingsError(
                "BOT_TOKEN is not set. Send /newbot to @BotFather in Telegram, then put the token "
                "in a file named .env as BOT_TOKEN=... To do without Telegram, set WEB_URL. "
                "To look around first, run: pairpanel demo"
            )


def is_loopback(host: str) -> bool:
    with suppress(ValueError):
        return ip_address(host).is_loopback
    return host == "localhost"


def load_settings() -> Settings:
    try:
        return Settings()
    except ValidationError as error:
        # Pydantic's own text quotes the values, which may be secret.
        faults = (
            f"{str(fault['loc'][0]).upper()} is not valid: "
            + fault["msg"].removeprefix("Value error, ")
            for fault in error.errors()
        )
        raise SettingsError("\n".join(faults)) from None
    except UnicodeError:
        raise SettingsError("The file .env is not UTF-8. Save it as UTF-8 text.") from None
