"""WebKit, the engine of Safari, through Debian's webkit2gtk-driver on a virtual screen."""

import asyncio
import base64
import os
import shutil
import subprocess
from contextlib import AsyncExitStack, asynccontextmanager, suppress

import aiohttp
import pytest

from tests.bot.process import free_port
from tests.bot.world import PATIENCE


class WebKit:
    """The few WebDriver commands that a guest needs."""

    def __init__(self, http, session):
        self._http, self._session = http, session

    async def command(self, path, method="POST", **fields):
        body = fields if method == "POST" else None
        async with self._http.request(method, f"{self._session}/{path}", json=body) as reply:
            value = (await reply.json())["value"]
            assert reply.ok, value
            return value

    async def run(self, script, *arguments):
        return await self.command("execute/sync", script=script, args=arguments)

    async def until(self, script, *arguments):
        async with asyncio.timeout(PATIENCE):
            while True:
                if value := await self.run(script, *arguments):
                    return value
                await asyncio.sleep(0.1)

    async def find(self, selector, text=""):
        """Wait for the last visible match that holds the text."""
        found = await self.until(
            "return [...document.querySelectorAll(arguments[0])]"
            ".filter((e) => e.offsetHeight && e.textContent.includes(arguments[1])).pop()",
            selector,
            text,
        )
        return next(iter(found.values()))

    async def click(self, selector, text=""):
        await self.command(f"element/{await self.find(selector, text)}/click")

    async def type(self, selector, text):
        await self.command(f"element/{await self.find(selector)}/value", text=text)

    async def screenshot(self):
        return base64.b64decode(await self.command("screenshot", "GET"))


@asynccontextmanager
async def _running(*command, **options):
    process = await asyncio.create_subprocess_exec(*command, stderr=subprocess.DEVNULL, **options)
    try:
        yield process
    finally:
        process.terminate()
        await process.wait()


@asynccontextmanager
async def webkit(home):
    if not (shutil.which("WebKitWebDriver") and shutil.which("Xvfb")):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs webkit2gtk-driver and xvfb")
    async with AsyncExitStack() as stack:
        screen = await stack.enter_async_context(
            _running("Xvfb", "-displayfd", "1", "-nolisten", "tcp", stdout=subprocess.PIPE)
        )
        display, port = int(await screen.stdout.readline()), free_port()
        env = {"PATH": os.environ["PATH"], "HOME": str(home), "DISPLAY": f":{display}"}
        await stack.enter_async_context(_running("WebKitWebDriver", f"--port={port}", env=env))
        http = await stack.enter_async_context(aiohttp.ClientSession(f"http://127.0.0.1:{port}"))
        async with asyncio.timeout(PATIENCE):
            while True:
                with suppress(aiohttp.ClientConnectorError):
                    async with http.post("/session", json={"capabilities": {}}) as reply:
                        value = (await reply.json())["value"]
                    break
                await asyncio.sleep(0.1)
        assert "sessionId" in value, value
        session = f"/session/{value['sessionId']}"
        try:
            yield WebKit(http, session)
        finally:
            (await http.delete(session)).close()
