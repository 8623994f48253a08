"""The Bot API client."""

import os

from telegram import Bot

from settings import Settings


def make_bot(settings: Settings) -> Bot:
    os.environ.setdefault("PTB_TIMEDELTA", "1")  # or every 429 brings a deprecation warning
    host = settings.telegram_api_url.rstrip("/")
    return Bot(settings.bot_token, base_url=f"{host}/bot", base_file_url=f"{host}/file/bot")
