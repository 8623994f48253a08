"""One outbox row as a call to Telegram, and what each failure means."""

import logging
import re
from datetime import timedelta
from typing import Any

from telegram import (
    Bot,
    BotCommandScopeAllGroupChats,
    BotCommandScopeChat,
    BotCommandScopeDefault,
    LinkPreviewOptions,
)
from telegram.constants import CallbackQueryLimit, ParseMode
from telegram.error import BadRequest, ChatMigrated, Forbidden, RetryAfter, TelegramError, TimedOut

from channels.contract import Fate, Letter
from handlers.dispatch import Toast
from handlers.screens.parts import shortened

log = logging.getLogger(__name__)

_NO_PREVIEW = LinkPreviewOptions(is_disabled=True)
_UNEDITABLE = ("message to edit not found", "can't be edited", "no text in the message")
_MAY_NOT_POST = ("topic_", "thread not found", "rights", "chat_restricted", "_forbidden")
_SHUT_OUT = re.compile(r"Forbidden: (bot (was|is|can't) |user is deactivated|the group chat was)")


async def send(bot: Bot, letter: Letter) -> Fate:
    try:
        await _call(bot, letter)
    except RetryAfter as error:
        return Fate("flood", wait=flood_wait(error, f"{letter.kind} {letter.id}"))
    except ChatMigrated as error:
        return Fate("moved", new_chat_id=error.new_chat_id)
    except Forbidden as error:
        return _forbidden(letter, error.message)
    except BadRequest as error:  # a kind of NetworkError, but trying again would not help
        return _refused(letter, error.message.lower())
    except TelegramError as error:
        # After a time-out the message may have arrived. Twice is better than never.
        log.warning("Message %d will be sent again (%s)", letter.id, error.message)
        is_too_slow = isinstance(error, TimedOut) and letter.attachment is not None
        return Fate("too_slow" if is_too_slow else "retry")
    return Fate("done")


async def answer_tap(bot: Bot, callback_id: str, toast: Toast) -> None:
    """Try once: Telegram takes an answer for seconds only, and the tap has counted anyway."""
    text = shortened(toast.text, CallbackQueryLimit.ANSWER_CALLBACK_QUERY_TEXT_LENGTH)
    while len(text.encode("utf-16-le")) > 2 * CallbackQueryLimit.ANSWER_CALLBACK_QUERY_TEXT_LENGTH:
        text = shortened(text, len(text) - 1)
    try:
        await bot.answer_callback_query(callback_id, text or None, show_alert=toast.alert)
    except RetryAfter as error:
        flood_wait(error, "the answer to a tap")
    except TelegramError as error:
        log.debug("A tap went unanswered (%s)", type(error).__name__)


def flood_wait(error: RetryAfter, what: str) -> timedelta:
    """Return how long Telegram asks us to wait, and log that."""
    wait = error.retry_after
    wait = wait if isinstance(wait, timedelta) else timedelta(seconds=wait)
    log.warning("Telegram said 429 to %s: retry after %d s", what, wait.total_seconds())
    return wait


async def _call(bot: Bot, letter: Letter) -> None:
    content, chat_id = letter.content, letter.chat_id
    if letter.kind == "menu":
        await _set_menu(bot, content, content.get("chat", chat_id))
    elif letter.attachment is not None:
        upload = bot.send_photo if letter.kind == "photo" else bot.send_document
        await upload(chat_id, letter.attachment, content["caption"], filename=content["name"])
    else:
        rows = [
            [{"text": label, "callback_data": data} for label, data in row]
            for row in content.get("keyboard", ())
        ]
        message: dict[str, Any] = {
            "chat_id": chat_id,
            "text": content["text"],
            "parse_mode": ParseMode.HTML,
            "link_preview_options": _NO_PREVIEW,
            "api_kwargs": {"reply_markup": {"inline_keyboard": rows}} if rows else None,
        }
        if letter.kind == "edit":
            await bot.edit_message_text(**message, message_id=content["message_id"])
        else:
            await bot.send_message(
                **message,
                disable_notification=content.get("silent"),
                message_thread_id=content.get("topic"),
            )


async def _set_menu(bot: Bot, menu: dict[str, Any], chat_id: int) -> None:
    scope = {
        "default": BotCommandScopeDefault(),
        "groups": BotCommandScopeAllGroupChats(),
        "chat": BotCommandScopeChat(chat_id),
    }[menu["scope"]]
    if menu["scope"] != "chat":  # these come at every start, and setting them draws long waits
        present = await bot.get_my_commands(scope, menu.get("language"))
        if [[entry.command, entry.description] for entry in present] == menu["commands"]:
            return
    await bot.set_my_commands(menu["commands"], scope, menu.get("language"))


def _forbidden(letter: Letter, reason: str) -> Fate:
    if letter.kind == "menu":
        return Fate("done")
    if _SHUT_OUT.match(reason):
        return Fate("unreachable")
    log.warning("Message %d was forbidden (%s)", letter.id, reason)
    return Fate("refused" if letter.chat_id < 0 else "retry")


def _refused(letter: Letter, reason: str) -> Fate:
    if "chat not found" in reason:
        return Fate("done" if letter.kind == "menu" else "unreachable")
    if "message is not modified" in reason:
        return Fate("done")
    if letter.kind == "edit":
        if not any(text in reason for text in _UNEDITABLE):
            log.warning("Telegram refused edit %d; sending it as a new message", letter.id)
        return Fate("send_anew")
    if letter.chat_id < 0 and any(text in reason for text in _MAY_NOT_POST):
        log.warning("A group refused message %d (%s)", letter.id, reason)
        return Fate("refused")
    # What follows a colon may quote the message.
    log.error("Telegram refused message %d for good: %s", letter.id, reason.partition(":")[0])
    return Fate("done")
