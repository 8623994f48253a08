"""Check that an installed `pairpanel run` migrates and translates, and that the page has assets."""

import asyncio
import sys
from pathlib import Path

import aiohttp

from pairpanel.__main__ import find_the_bot


async def main():
    find_the_bot()
    from demo.botapi import BotApiServer
    from demo.page import ChatPage, Persona

    async with asyncio.timeout(120), BotApiServer() as server:
        settings = {"BOT_TOKEN": server.token, "TELEGRAM_API_URL": server.url, "MODERATOR_IDS": "1"}
        command = Path(sys.executable).with_name("pairpanel")
        bot = await asyncio.create_subprocess_exec(command, "run", env=settings)
        user = server.user(1, "Moderator", "es")
        try:
            user.send("/new Sitio\nLluvia\nPendiente")
            await user.changed(0)
        finally:
            bot.terminate()
        assert await bot.wait() == 0
        assert "?start=" in user.last.text
        assert "Send this link" not in user.last.text

        page = ChatPage(server, [Persona(user, "Moderator")])
        async with page, aiohttp.ClientSession(raise_for_status=True) as client:
            assert "<script" in await (await client.get(page.url)).text()


asyncio.run(main())
