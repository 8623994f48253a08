"""From a screen's HTML to plain text with spans, so that the page never parses markup."""

import html
import re
from typing import Any

Json = dict[str, Any]

_TAG = re.compile(r"<(/?)([\w-]+)([^>]*)>")
_KINDS = {"b": "bold", "i": "italic", "pre": "pre", "code": "code", "blockquote": "blockquote"}
_ACTIVE = re.compile(
    r"(?P<url>\bhttps?://[^\s<>\"«»“”]*[^\s<>\"«»“”.,:;'?!)])"
    r"|(?P<bot_command>(?<![\w/<>])/[a-z]{1,32}(?:_[0-9]{1,9})?(?![\w/<>@]))"
)


def spans_of(marked: str) -> tuple[str, list[Json]]:
    """Return the text and its spans, in Telegram's form.

    `marked` comes from `Screen.messages`, so its tags are paired and all else is escaped.
    """
    text, position = "", 0
    opened: list[tuple[int, Json]] = []
    spans: list[tuple[int, int, Json]] = []
    for tag in _TAG.finditer(marked):
        text, position = text + html.unescape(marked[position : tag.start()]), tag.end()
        if not tag[1]:
            opened.append((len(text), _fields(tag[2], tag[3])))
        elif opened:
            start, fields = opened.pop()
            spans.append((start, len(text), fields))
    text += html.unescape(marked[position:])
    verbatim = [range(start, end) for start, end, fields in spans if fields["type"] == "pre"]
    for found in _ACTIVE.finditer(text):
        if not any(found.start() in block for block in verbatim):
            spans.append((*found.span(), {"type": found.lastgroup}))
    return text, [
        fields | {"offset": _units(text[:start]), "length": _units(text[start:end])}
        for start, end, fields in sorted(spans, key=lambda span: (span[0], -span[1]))
    ]


def _fields(tag: str, attributes: str) -> Json:
    if time := re.fullmatch(r' unix="(\d+)" format="(\w+)"', attributes):
        return {"type": "date_time", "unix_time": int(time[1]), "date_time_format": time[2]}
    return {"type": _KINDS.get(tag, tag)}


def _units(text: str) -> int:
    return len(text.encode("utf-16-le")) // 2
