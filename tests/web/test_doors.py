"""The questions before a chat, in real Chromium."""

import pytest
from playwright.async_api import expect

from tests.web.test_browser import SCREENSHOTS, button, join, newest, visit

pytestmark = pytest.mark.slow
__all__ = ["visit"]


async def door_says(page, words, name):
    await expect(page.locator("#door-text")).to_contain_text(words)
    if SCREENSHOTS:
        await page.screenshot(path=f"{SCREENSHOTS}/{name}.png")


async def test_a_second_browser_and_a_shared_device(web_only, visit):
    await web_only.study()
    first, second = await visit(web_only.link), await visit(web_only.link)
    await join(first, "Ann")
    await expect(newest(first)).to_contain_text("Question 1")

    await join(second, "Ann")
    await door_says(second, "Is that you?", "namesake")
    await button(second, "Yes, that is me").click()
    await door_says(second, "/device", "way-back")

    await first.goto(web_only.link)
    await door_says(first, "holds the chat of Ann", "shared")
    await button(first, "Continue as Ann").click()
    await expect(newest(first)).to_contain_text("Question 1")
    await first.goto(web_only.link)
    await button(first, "Not you?").click()
    await join(first, "Bob")
    await expect(first.get_by_role("tab", name="Bob")).to_have_attribute("aria-selected", "true")
    await web_only.settle()
    assert web_only.query("SELECT name FROM experts ORDER BY id") == [("Ann",), ("Bob",)]
