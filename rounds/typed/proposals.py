"""Reading the items that an expert proposes in a message, and telling when two are the same."""

import re
import unicodedata
from typing import NamedTuple

from engine.names import folded
from rounds.limits import MAX_NAME, tidy

WORDS_OF_A_PART = 5
WORDS_OF_A_SIGNATURE = 3

_BULLET = re.compile(r"^(?:[-–—•*·]|\d{1,2}[.)])\s+")
# In every language at once, since people write in their own whatever the bot speaks.
_GREETING = re.compile(
    r"(hi|hello|hey|dear|good (morning|afternoon|evening)|hola|buen[oa]s \w+|привіт|вітаю"
    r"|добр(ий|ого) \w+)(\W*$|( \w+){1,2}[,!]$|,? (all|everyone|there|a todos|всім)\W*$)",
    re.IGNORECASE,
)
_CLOSING = re.compile(
    r"((many )?thanks|thank you|cheers|((best|kind) )?regards|that['’]?s (all|it)|hope th\w+ helps"
    r"|(muchas )?gracias|(un )?saludos?|дякую|спасибі|з повагою|це все)"
    r"(\W*$|,( \w+){1,2}\W*$| (for|so|very|a lot|por|за)\b)",
    re.IGNORECASE,
)
_ARTICLE = re.compile(r"^(?:[Aa]n?|[Tt]he|[Ee]l|[Ll]as?|[Ll]os|[Uu]na?) (?=\S)")  # but not "UN"
_PLURAL = re.compile(r"(?<=[a-z]{3})(?<!s)s$")


class Suggestion(NamedTuple):
    name: str
    description: str = ""


class Message(NamedTuple):
    suggestions: list[Suggestion]
    left_out: list[str]
    """Greetings, headings and closings."""


def read_message(text: str) -> Message:
    """Take an item from each line, or from each part of a list that is written on one line."""
    lines, left_out = _lines(text), []
    while lines and _GREETING.match(lines[0]):
        left_out.append(lines.pop(0))
    left_out += [line for line in lines if line.endswith(":")]
    lines = [line for line in lines if not line.endswith(":")]
    for at, line in enumerate(lines):
        signature = " ".join(lines[at + 1 :]).split()
        if _CLOSING.match(line):
            is_signed = len(lines) - at == 2 and len(signature) <= WORDS_OF_A_SIGNATURE
            end = at + 1 + is_signed
            lines, left_out = [*lines[:at], *lines[end:]], [*left_out, *lines[at:end]]
            break
    if len(lines) == 1 and not _BULLET.match(lines[0]) and "|" not in lines[0]:
        heading, _colon, rest = lines[0].rpartition(": ")
        if parts := _listed(rest):
            lines, left_out = parts, left_out + [f"{heading}:"] * bool(heading)
    return Message([_suggestion(line) for line in lines], left_out)


def read_proposals(text: str) -> list[Suggestion]:
    return read_message(text).suggestions


def read_literally(text: str) -> list[Suggestion]:
    return [_suggestion(line) for line in _lines(text)]


def plain_form(name: str) -> str:
    """Return what is left without case, accents and punctuation. Names alike in this are one."""
    plain = re.sub(r"(?<=[a-z])[\u0300-\u036f]", "", unicodedata.normalize("NFD", folded(name)))
    return " ".join(re.findall(r"[^\s.,;:!?¡¿\"'“”‘’«»()\-–—]+", plain)) or plain


def key_of(name: str) -> str:
    """Also leave out an article and a plural. Names alike in this are very likely one.

    >>> key_of("The libraries."), key_of("UN grants"), key_of("News site")
    ('library', 'un grant', 'news site')
    """
    words = plain_form(_ARTICLE.sub("", name)).split(" ")
    singular = [_PLURAL.sub("", re.sub("ies$", "y", word)) for word in words]
    return " ".join(words if singular[-1] == words[-1] else singular)


def _lines(text: str) -> list[str]:
    return [line for line in map(tidy, text.splitlines()) if re.search(r"\w", line)]


def _listed(line: str) -> list[str]:
    """Return the parts of "Parks, bike lanes, a library", but none of "Clean, safe streets"."""
    parts = re.split(r";\s*" if ";" in line else r",(?!\d)\s*(?![^(]*\))", line)
    parts = [re.sub(r"^(and|y|і|та) ", "", part) for part in parts if re.search(r"\w", part)]
    sizes = [len(part.split()) for part in parts]
    is_phrase = len(parts) == 2 and sizes[0] == 1 < sizes[1]
    is_list = len(parts) > 1 and (";" in line or not (is_phrase or max(sizes) > WORDS_OF_A_PART))
    return parts if is_list else []


def _suggestion(line: str) -> Suggestion:
    """A line that is too long for a name is kept as a description."""
    name, _bar, description = (part.strip() for part in _BULLET.sub("", line).partition("|"))
    name = name.rstrip(",;") if name.count(".") > 1 else name.rstrip(".,;")
    if len(name) > MAX_NAME:
        description = f"{name} {description}"
        name = name[: MAX_NAME - 1].rsplit(" ", 1)[0] + "…"
    return Suggestion(name, description)
