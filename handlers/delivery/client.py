"""The Bot API client."""

from telegram import Bot

from settings import Settings


def make_bot(settings: Settings) -> Bot:
    host = settings.telegram_api_url.rstrip("/")
    return Bot(settings.bot_token, base_url=f"{host}/bot", base_file_url=f"{host}/file/bot")
