"""The least that python-telegram-bot can do with a tap: answer it and edit the message."""

import itertools
import os
from contextlib import suppress

from telegram import InlineKeyboardButton, InlineKeyboardMarkup
from telegram.error import BadRequest
from telegram.ext import Application, CallbackQueryHandler, CommandHandler

COUNT = itertools.count()
KEYBOARD = InlineKeyboardMarkup.from_row(
    [InlineKeyboardButton("Continue", callback_data=f"echo:{number}") for number in range(6)]
)


async def start(update, _context):
    await update.message.reply_text("Start", reply_markup=KEYBOARD)


async def echo(update, _context):
    await update.callback_query.edit_message_text(f"Tap {next(COUNT)}", reply_markup=KEYBOARD)
    with suppress(BadRequest):  # too late, when it cannot keep up
        await update.callback_query.answer()


if __name__ == "__main__":
    host = os.environ["TELEGRAM_API_URL"]
    builder = Application.builder().token(os.environ["BOT_TOKEN"]).concurrent_updates(True)
    app = builder.base_url(f"{host}/bot").base_file_url(f"{host}/file/bot").build()
    app.add_handlers([CommandHandler("start", start), CallbackQueryHandler(echo)])
    print("The echo is running", flush=True)
    app.run_polling()
