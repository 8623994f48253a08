"""The system's Chromium. Without it a test skips, except under CI."""

import os
import shutil
from contextlib import asynccontextmanager

import pytest
from playwright.async_api import async_playwright, expect

BROWSERS = ["chromium", "chromium-browser", "google-chrome"]
PHONE = {"width": 360, "height": 640}
DESKTOP = {"width": 1200, "height": 760}

expect.set_options(timeout=30_000)


@asynccontextmanager
async def chromium():
    executable = next(filter(None, map(shutil.which, BROWSERS)), None)
    if executable is None:
        give_up = pytest.fail if os.environ.get("CI") else pytest.skip
        give_up("Chromium is not on PATH")
    async with (
        async_playwright() as playwright,
        await playwright.chromium.launch(executable_path=executable) as browser,
    ):
        yield browser
