"""The report inside the page, where its own script may run and nothing else."""

import pytest
from playwright.async_api import expect

from tests.bot.guests import Guest
from tests.rounds.desk import TREE, TREE_VIEW
from tests.web.test_browser import button, visit  # noqa: F401


@pytest.mark.slow
async def test_the_report_s_sliders_work_in_a_frame_without_an_origin(web_only, visit):  # noqa: F811
    mod, ann = web_only.moderator, Guest(web_only, "Ann")
    await web_only.study(TREE)
    await ann.follow(web_only.link)
    await ann.answer(TREE_VIEW, tapping=True)
    await mod.close_round()
    await mod.say("/export")
    await mod.say("/device")
    page = await visit(await mod.shown_link())
    await button(page, "Start").click()
    await page.get_by_role("button", name="Open", exact=True).click()
    report = page.frame_locator("iframe").locator("body")
    await expect(report.locator("input[type=range]").first).to_be_attached()
    before = await report.text_content()
    await report.locator("input[type=range]").first.press("Home")
    await expect(report).not_to_have_text(before)
    assert await report.evaluate("() => origin") == "null"
