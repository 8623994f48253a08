"""The gettext catalogues, and the language that the current task speaks."""

import gettext
import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from importlib.resources import files

DEFAULT_LANGUAGE = "en"
LANGUAGES = {"en": "English", "uk": "Українська", "es": "Español"}

_language = ContextVar("language", default=DEFAULT_LANGUAGE)
_reword: ContextVar[Callable[[str], str]] = ContextVar("reword", default=str)


@contextmanager
def speaking(language: str) -> Iterator[None]:
    """Translate into `language` inside the block."""
    token = _language.set(language)
    try:
        yield
    finally:
        _language.reset(token)


@contextmanager
def rewording(reword: Callable[[str], str]) -> Iterator[None]:
    """Pass each translation through `reword` inside the block, before its values are filled in."""
    token = _reword.set(reword)
    try:
        yield
    finally:
        _reword.reset(token)


def current_language() -> str:
    return _language.get()


def nearest_language(tag: str | None) -> str:
    """Return the catalogue that serves a language tag such as ``es-MX``."""
    language = (tag or "").partition("-")[0].lower()
    return language if language in LANGUAGES else DEFAULT_LANGUAGE


def _(message: str, /, **values: object) -> str:
    """Translate `message` and fill its ``{placeholders}``."""
    return _reword.get()(_catalogue(_language.get()).gettext(message)).format(**values)


def ngettext(singular: str, plural: str, n: int, /, **values: object) -> str:
    """Like `_`, in the plural form for `n`, which also fills ``{n}``."""
    text = _catalogue(_language.get()).ngettext(singular, plural, n)
    return _reword.get()(text).format(n=n, **values)


@cache
def _catalogue(language: str) -> gettext.NullTranslations:
    if language == DEFAULT_LANGUAGE:
        return gettext.NullTranslations()
    # Compiled in memory, so that no build step can be forgotten. English never pays for Babel.
    from babel.messages.mofile import write_mo
    from babel.messages.pofile import read_po

    compiled = io.BytesIO()
    with (files(__name__) / f"{language}.po").open("rb") as source:
        write_mo(compiled, read_po(source))
    compiled.seek(0)
    return gettext.GNUTranslations(compiled)
