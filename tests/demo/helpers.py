import asyncio
import io

from PIL import Image
from telegram import Bot, InlineKeyboardButton, InlineKeyboardMarkup
from telegram.request import HTTPXRequest


def bot_on(server):
    """python-telegram-bot, pointed at the local server."""
    # Plain HTTP needs no certificates, and loading them would take most of each test's time.
    request = HTTPXRequest(httpx_kwargs={"verify": False, "trust_env": False})
    return Bot(
        server.token,
        base_url=f"{server.url}/bot",
        base_file_url=f"{server.url}/file/bot",
        request=request,
        get_updates_request=request,
    )


def keyboard(*rows):
    """Buttons whose data are their labels."""
    return InlineKeyboardMarkup(
        [[InlineKeyboardButton(label, callback_data=label) for label in row] for row in rows]
    )


def png(width=40, height=30):
    picture = io.BytesIO()
    Image.new("1", (width, height)).save(picture, "PNG")
    return picture.getvalue()


async def all_confirmed(server):
    async with asyncio.timeout(20):
        while server.unconfirmed:  # noqa: ASYNC110 - the server has no event for this
            await asyncio.sleep(0.005)
