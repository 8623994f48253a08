"""The chat page's files and words. The demo serves the same ones, with a few of its own."""

import gzip
import hashlib
import mimetypes
import re
from collections.abc import Callable
from importlib.resources import files
from pathlib import PurePosixPath
from urllib.parse import quote

from aiohttp import web
from jinja2 import ChoiceLoader, Environment, PackageLoader

from locales import DEFAULT_LANGUAGE, LANGUAGES, _, speaking
from reports.formats import what_if

_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
_PAGE_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "frame-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)
# A file from a chat may hold anyone's text: it fetches nothing, has no origin, and runs no script
# but the one of our own report, which is known by its hash.
_FILE_POLICY = (
    "sandbox allow-scripts; default-src 'none'; style-src 'unsafe-inline'; img-src data:; "
    f"font-src data:; script-src {what_if.script_source()}; frame-ancestors 'self'"
)


class Page:
    def __init__(
        self,
        *extensions: str,
        template: str = "chat.html",
        more_words: Callable[[], dict[str, object]] = dict,
    ) -> None:
        """`extensions` are packages whose `static` folders are served beside this one's."""
        packages = ["channels.web", *extensions]
        loader = ChoiceLoader([PackageLoader(package, "static") for package in packages])
        self._template = Environment(loader=loader, autoescape=True).get_template(template)
        self._more_words = more_words
        self._assets = {
            asset.name: Asset(asset.read_bytes(), kind)
            for package in packages
            for asset in (files(package) / "static").iterdir()
            if (kind := _TYPES.get(PurePosixPath(asset.name).suffix))
        }

    async def index(self, request: web.Request) -> web.Response:
        with speaking(language := preferred_language(request)):
            text = self._template.render(language=language, words=words())
        return web.Response(text=text, content_type="text/html")

    async def asset(self, request: web.Request) -> web.Response:
        if asset := self._assets.get(request.match_info["name"]):
            return asset.response(request)
        raise web.HTTPNotFound

    async def words(self, request: web.Request) -> web.Response:
        if (language := request.match_info["language"]) not in LANGUAGES:
            raise web.HTTPNotFound
        with speaking(language):
            return web.json_response(words() | self._more_words())


class Asset:
    def __init__(self, content: bytes, content_type: str) -> None:
        self._content, self._packed = content, gzip.compress(content)
        self._headers = {
            "Content-Type": f"{content_type}; charset=utf-8",
            "ETag": f'W/"{hashlib.sha256(content).hexdigest()[:16]}"',
            "Cache-Control": "no-cache",
            "Vary": "Accept-Encoding",
        }

    def response(self, request: web.Request) -> web.Response:
        if request.headers.get("If-None-Match") == self._headers["ETag"]:
            return web.Response(status=304, headers=self._headers)
        if "gzip" in request.headers.get("Accept-Encoding", ""):
            headers = self._headers | {"Content-Encoding": "gzip"}
            return web.Response(body=self._packed, headers=headers)
        return web.Response(body=self._content, headers=self._headers)


def words() -> dict[str, object]:
    return {
        "noScript": _("This page needs JavaScript."),
        "yourName": _("Your name"),
        "nameHint": _("Only the moderators see it. You need no account and no password."),
        "start": _("Start"),
        "message": _("Message"),
        "send": _("Send"),
        "hint": _("Enter sends · Shift+Enter starts a new line"),
        "menu": _("Menu"),
        "commands": _("Commands"),
        "attach": _("Attach a file"),
        "chats": _("Chats in this browser"),
        "conversation": _("Conversation"),
        "toEnd": _("Go to the end"),
        "unread": _("Unread"),
        "you": _("You:"),
        "ok": _("OK"),
        "close": _("Close"),
        "open": _("Open"),
        "download": _("Download"),
        "enlarge": _("Enlarge the picture"),
        "picture": _("Enlarged picture"),
        "copied": _("Copied."),
        "copy": _("Copy the text"),
        "share": _("Send on…"),
        "resume": _("Continue"),
        "getMail": _("Reminders by mail"),
        "toChat": _("Go to my chat"),
        "offline": _("No connection. Trying again…"),
        "waiting": _("Not saved yet. Trying again…"),
        "unreachable": _("The server cannot be reached. Please try again."),
        "unknown": _(
            "To take part, open the invitation link that your moderator sent you. If you have "
            "joined in another browser, use your personal link, or ask the moderator for a new one."
        ),
        "gone": _("This chat is no longer open in this browser."),
        "linkHidden": _("The link is no longer shown."),
    }


def preferred_language(request: web.Request) -> str:
    """Return the first of the browser's languages that has a catalogue."""
    tags = re.findall(r"(?:^|,)\s*([a-z]+)", request.headers.get("Accept-Language", "").lower())
    return next((tag for tag in tags if tag in LANGUAGES), DEFAULT_LANGUAGE)


def file_response(use: str, name: str, content: bytes) -> web.Response:
    """Serve a chat's file as a `photo`, as a `preview` of a report, or as a `download`."""
    headers = {"Content-Security-Policy": _FILE_POLICY}
    if use == "download":
        headers["Content-Disposition"] = f"attachment; filename*=UTF-8''{quote(name, safe='')}"
        return web.Response(body=content, headers=headers, content_type="application/octet-stream")
    kind = {"photo": "image/png", "preview": "text/html"}[use]
    if mimetypes.guess_type(name)[0] != kind:
        raise web.HTTPNotFound(text="That message has no such file")
    charset = "utf-8" if use == "preview" else None
    return web.Response(body=content, headers=headers, content_type=kind, charset=charset)


async def add_safety_headers(_request: web.Request, response: web.StreamResponse) -> None:
    response.headers.setdefault("Content-Security-Policy", _PAGE_POLICY)
    response.headers.setdefault("Cache-Control", "no-store")
    response.headers.update(
        {
            "Cross-Origin-Opener-Policy": "same-origin",
            "Cross-Origin-Resource-Policy": "same-origin",
            "Referrer-Policy": "no-referrer",
            "X-Content-Type-Options": "nosniff",
            "X-Robots-Tag": "noindex",
        }
    )
