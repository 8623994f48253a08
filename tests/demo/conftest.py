import os
import shutil

import pytest
from playwright.async_api import async_playwright
from telegram import Bot
from telegram.request import HTTPXRequest

from demo.botapi import BotApiServer

BROWSERS = ["chromium", "chromium-browser", "google-chrome"]


class Clock:
    def __init__(self):
        self.now = 1_800_000_000.0

    def __call__(self):
        return self.now


@pytest.fixture
def clock():
    return Clock()


@pytest.fixture
async def server(clock):
    async with BotApiServer(clock=clock) as server:
        yield server


@pytest.fixture
async def bot(server):
    """python-telegram-bot, pointed at the local server."""
    # Plain HTTP needs no certificates, and loading them would take most of each test's time.
    request = HTTPXRequest(httpx_kwargs={"verify": False, "trust_env": False})
    async with Bot(
        server.token,
        base_url=f"{server.url}/bot",
        base_file_url=f"{server.url}/file/bot",
        request=request,
        get_updates_request=request,
    ) as bot:
        yield bot


@pytest.fixture
def ann(server):
    """A user who has pressed Start, with no update left waiting."""
    ann = server.user(1001, "Ann")
    ann.send("/start")
    server.updates.clear()
    return ann


@pytest.fixture
async def browser():
    executable = next(filter(None, map(shutil.which, BROWSERS)), None)
    if executable is None:
        give_up = pytest.fail if os.environ.get("CI") else pytest.skip
        give_up("Chromium is not on PATH")
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(executable_path=executable)
        yield browser
        await browser.close()
