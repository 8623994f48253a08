"""Message text as Telegram reads it: HTML markup, commands and links, and the size limits."""

import re
from typing import NamedTuple

from demo.botapi.wire import Json, Malformed, present

MAX_TEXT = 4096
MAX_CAPTION = 1024
MAX_RAW_BYTES = 32_768
MAX_ENTITIES = 100

_ENTITY_OF_TAG = {
    "b": "bold",
    "strong": "bold",
    "i": "italic",
    "em": "italic",
    "u": "underline",
    "ins": "underline",
    "s": "strikethrough",
    "strike": "strikethrough",
    "del": "strikethrough",
    "a": "text_link",
    "code": "code",
    "pre": "pre",
    "blockquote": "blockquote",
    "span": "spoiler",
    "tg-spoiler": "spoiler",
    "tg-emoji": "custom_emoji",
    "tg-time": "date_time",
}
_NAMED_CHARACTERS = {"lt": "<", "gt": ">", "amp": "&", "quot": '"'}
_REFERENCE = re.compile(r"&(?:#([0-9]{1,7})|#x([0-9a-fA-F]{1,6})|([a-zA-Z]+));?")
_TAG_NAME = re.compile(r"<(/?)([^\s>]*)")
_ATTRIBUTE = re.compile(r"""\s+([\w-]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([\w.-]+)))?""")
_TAG_END = re.compile(r"\s*>")
_LINK_SCHEME = re.compile(r"(https?|tg)://\S+", re.IGNORECASE)
_RECOGNISED = re.compile(
    r"(?P<url>\bhttps?://[^\s<>\"«»]*[^\s<>\"«».,:;'?!)])"
    r"|(?P<bot_command>(?<![\w/<>])/[A-Za-z0-9_]{1,64}(?:@[A-Za-z0-9_]{3,32})?(?![\w/<>]))"
)
_VERBATIM = {"code", "pre", "text_link"}


class Span(NamedTuple):
    """An entity whose ends are still counted in code points."""

    start: int
    end: int
    fields: Json


class Formatted(NamedTuple):
    text: str
    entities: list[Json]


def utf16_length(text: str) -> int:
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


def parse_text(raw: str, parse_mode: str | None = None) -> Formatted:
    formatted = _parse(raw, parse_mode)
    if not formatted.text:
        raise Malformed("message text is empty")
    if utf16_length(formatted.text) > MAX_TEXT:
        raise Malformed("message is too long")
    return formatted


def parse_caption(raw: str | None, parse_mode: str | None = None) -> Formatted:
    formatted = _parse(raw or "", parse_mode)
    if utf16_length(formatted.text) > MAX_CAPTION:
        raise Malformed("message caption is too long")
    return formatted


def _parse(raw: str, parse_mode: str | None) -> Formatted:
    try:
        size = len(raw.encode())
    except UnicodeEncodeError:
        raise Malformed("text must be encoded in UTF-8") from None
    if size > MAX_RAW_BYTES:
        raise Malformed("text is too long")
    if parse_mode and parse_mode.lower() != "html":
        raise Malformed("unsupported parse_mode: the local server reads HTML only")
    raw = raw.replace("\r", "")
    text, spans = _parse_html(raw) if parse_mode else (raw, [])
    spans += _recognise(text, spans)

    first, last = len(text) - len(text.lstrip(" \n")), len(text.rstrip(" \n"))
    entities = []
    for start, end, fields in sorted(spans, key=lambda span: (span.start, -span.end)):
        start, end = max(start, first), min(end, last)
        if start < end:
            offset, length = utf16_length(text[first:start]), utf16_length(text[start:end])
            entities.append(fields | {"offset": offset, "length": length})
    return Formatted(text[first:last], entities)


def _recognise(text: str, spans: list[Span]) -> list[Span]:
    """Commands and addresses become entities without any markup, except inside code or a link."""
    verbatim = [span for span in spans if span.fields["type"] in _VERBATIM]
    return [
        Span(found.start(), found.end(), {"type": found.lastgroup})
        for found in _RECOGNISED.finditer(text)
        if not any(span.start < found.end() and found.start() < span.end for span in verbatim)
    ]


def _parse_html(raw: str) -> tuple[str, list[Span]]:
    # html.parser forgives what Telegram refuses: a bare "<", crossed tags, an unclosed tag.
    text, position = "", 0
    spans: list[Span] = []
    opened: list[tuple[str, int, Json | None]] = []
    while tag := _TAG_NAME.search(raw, position):
        text += _unescape(raw[position : tag.start()])
        closing, name = tag[1], tag[2].lower()
        where = f"at byte offset {len(raw[: tag.start()].encode())}"
        if not closing and name not in _ENTITY_OF_TAG:
            raise _unparsable(f'Unsupported start tag "{name}" {where}')
        attributes, position = {}, tag.end()
        while not closing and (attribute := _ATTRIBUTE.match(raw, position)):
            value = attribute[2] or attribute[3] or attribute[4] or ""
            attributes[attribute[1].lower()], position = _unescape(value), attribute.end()
        if not (end := _TAG_END.match(raw, position)):
            raise _unparsable(f"Unclosed {'end' if closing else 'start'} tag {where}")
        position = end.end()

        if not closing:
            opened.append((name, len(text), _entity(name, attributes, where)))
            continue
        if not opened:
            raise _unparsable(f"Unexpected end tag {where}")
        expected, start, fields = opened.pop()
        if name not in (expected, ""):
            raise _unparsable(
                f'Unmatched end tag {where}, expected "</{expected}>", found "</{name}>"'
            )
        if fields:
            spans.append(Span(start, len(text), fields))
    if opened:
        raise _unparsable(f'Can\'t find end tag corresponding to start tag "{opened[-1][0]}"')
    return text + _unescape(raw[position:]), spans[:MAX_ENTITIES]


def _entity(tag: str, attributes: dict[str, str], where: str) -> Json | None:
    entity = {"type": _ENTITY_OF_TAG[tag]}
    match tag:
        case "a":  # Telegram drops a link that it cannot open, and keeps its text
            url = attributes.get("href", "")
            return entity | {"url": url} if is_link(url) else None
        case "span" if attributes.get("class") != "tg-spoiler":
            raise _unparsable(f'Tag "span" must have class "tg-spoiler" {where}')
        case "blockquote" if "expandable" in attributes:
            return {"type": "expandable_blockquote"}
        case "tg-emoji":
            if not attributes.get("emoji-id", "").isdecimal():
                raise _unparsable("Invalid custom emoji identifier specified")
            return entity | {"custom_emoji_id": attributes["emoji-id"]}
        case "tg-time":
            unix, style = attributes.get("unix", ""), attributes.get("format")
            if not unix.isdecimal() or not re.fullmatch("r|w?[dD]?[tT]?", style or ""):
                raise _unparsable(f"Invalid date or date format {where}")
            return present(**entity, unix_time=int(unix), date_time_format=style)
    return entity


def is_link(url: object) -> bool:
    return isinstance(url, str) and _LINK_SCHEME.fullmatch(url) is not None


def _unescape(text: str) -> str:
    def character(reference: re.Match[str]) -> str:
        decimal, hexadecimal, name = reference.groups()
        if name:
            return _NAMED_CHARACTERS.get(name, reference[0])
        code = int(decimal) if decimal else int(hexadecimal, 16)
        if 0xD800 <= code <= 0xDFFF:
            raise _unparsable("Text contains invalid Unicode characters")
        return chr(code) if 0 < code < 0x10FFFF else reference[0]

    return _REFERENCE.sub(character, text)


def _unparsable(reason: str) -> Malformed:
    return Malformed(f"can't parse entities: {reason}")
