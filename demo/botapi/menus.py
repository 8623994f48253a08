"""Command menus, by scope and language."""

import re
from typing import NamedTuple

from demo.botapi.wire import Json, Malformed, check_object

MAX_COMMANDS = 100
MAX_DESCRIPTION = 256

SCOPE_FIELDS = {
    "default": {"type"},
    "all_private_chats": {"type"},
    "all_group_chats": {"type"},
    "all_chat_administrators": {"type"},
    "chat": {"type", "chat_id"},
    "chat_administrators": {"type", "chat_id"},
    "chat_member": {"type", "chat_id", "user_id"},
}

Menu = list[tuple[str, str]]


class Audience(NamedTuple):
    scope: str
    language: str
    chat_id: int | None = None
    user_id: int | None = None


def parse_audience(scope: Json | None = None, language_code: str = "") -> Audience:
    fields: Json = dict(scope or {"type": "default"})
    if set(fields) != SCOPE_FIELDS.get(str(fields.get("type"))):
        raise Malformed("can't parse BotCommandScope")
    kind = fields.pop("type")
    if not all(isinstance(number, int) for number in fields.values()):
        raise Malformed("can't parse BotCommandScope: ids must be numbers")
    if not re.fullmatch("([a-z]{2})?", language_code):
        raise Malformed("invalid language code specified")
    return Audience(kind, language_code, **fields)


def parse_menu(commands: list[object]) -> Menu:
    if len(commands) > MAX_COMMANDS:
        raise Malformed("BOT_COMMANDS_TOO_MUCH")
    menu = []
    for entry in commands:
        fields = check_object(entry, "BotCommand", {"command", "description"})
        command, description = fields.get("command"), fields.get("description")
        if not isinstance(command, str) or not re.fullmatch("[a-z0-9_]{1,32}", command):
            raise Malformed("BOT_COMMAND_INVALID")
        if not isinstance(description, str) or not 1 <= len(description.strip()) <= MAX_DESCRIPTION:
            raise Malformed("BOT_COMMAND_DESCRIPTION_INVALID")
        menu.append((command, description))
    return menu


def private_menu(menus: dict[Audience, Menu], user_id: int, language_code: str | None) -> Menu:
    """The narrowest scope wins, and within a scope the user's language."""
    for scope, chat_id in ("chat", user_id), ("all_private_chats", None), ("default", None):
        for language in (language_code or "").partition("-")[0], "":
            if menu := menus.get(Audience(scope, language, chat_id)):
                return list(menu)
    return []
