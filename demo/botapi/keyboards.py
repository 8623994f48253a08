"""Inline keyboards and their limits."""

from dataclasses import dataclass

from demo.botapi.markup import is_link
from demo.botapi.wire import Json, Malformed, check_object, present

MAX_DATA_BYTES = 64
# Undocumented. Telegram silently drops what does not fit; here the loss is made loud.
MAX_BUTTONS_IN_ROW = 8
MAX_BUTTONS = 100

BUTTON_FIELDS = {"text", "callback_data", "url", "style"}


@dataclass(frozen=True, slots=True)
class Button:
    text: str
    data: str | None = None
    url: str | None = None
    style: str | None = None

    def to_json(self) -> Json:
        return present(text=self.text, callback_data=self.data, url=self.url, style=self.style)


Keyboard = list[list[Button]]


def parse_keyboard(markup: Json | None) -> Keyboard:
    rows = check_object(markup or {}, "reply_markup", {"inline_keyboard"}).get(
        "inline_keyboard", []
    )
    if not isinstance(rows, list) or not all(isinstance(row, list) for row in rows):
        raise Malformed('field "inline_keyboard" must be an Array of Arrays')
    if sum(map(len, rows)) > MAX_BUTTONS or any(len(row) > MAX_BUTTONS_IN_ROW for row in rows):
        raise Malformed("reply markup is too long")
    return [[_parse_button(button) for button in row] for row in rows if row]


def _parse_button(value: object) -> Button:
    fields = check_object(value, "InlineKeyboardButton", BUTTON_FIELDS)
    if not all(isinstance(field, str) for field in fields.values()):
        raise Malformed("can't parse inline keyboard button: its fields must be of type String")
    button = Button(
        fields.get("text", ""), fields.get("callback_data"), fields.get("url"), fields.get("style")
    )
    if not button.text.strip():
        raise Malformed("inline keyboard button text must be non-empty")
    if (button.data is None) == (button.url is None):
        raise Malformed("an inline keyboard button needs exactly one of callback_data and url")
    if button.data is not None and not 1 <= len(button.data.encode()) <= MAX_DATA_BYTES:
        raise Malformed("BUTTON_DATA_INVALID")
    if button.url is not None and not is_link(button.url):
        raise Malformed("BUTTON_URL_INVALID")
    if button.style not in (None, "primary", "success", "danger"):
        raise Malformed("can't parse inline keyboard button: invalid button style specified")
    return button
