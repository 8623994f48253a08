"""The rated tender in real Chromium, with its moderator and one expert on narrow pages."""

import json
import re

import pytest
from playwright.async_api import expect

from tests.bot.guests import page_links
from tests.bot.tender import OUTLINE, PRICE_LIST, marks_of, points_by_hand
from tests.rounds.raters import mark_to_tap
from tests.web.test_browser import audit, button, join, newest, say, tap, visit  # noqa: F401

pytestmark = pytest.mark.slow


async def test_the_tender_is_rated_in_a_browser(site, visit):  # noqa: F811
    await site.start(web_url=site.web_url, moderator_ids="")
    mod = await visit(page_links(site.service.first_moderator_link, "join")[0])
    await join(mod, "Morgan")
    await expect(newest(mod)).to_contain_text("You can create studies")
    await say(mod, f"/new {OUTLINE}", "draft")
    draft = await newest(mod).inner_text()
    await say(mod, "/plan", "The plan")
    for label in ("Measured criteria", "Price", "Lower"):
        await tap(mod, button(mod, label))
    await say(mod, PRICE_LIST, "Measured: Price")
    for label in ("Rated criteria", "All of them", "0 to 10"):
        await audit(mod, f"before {label}")
        await tap(mod, button(mod, label))
    await say(mod, "/open", "round 1 is open")

    panel = [marks_of(1), marks_of(2)]
    ann, bob = await visit(page_links(draft, "join")[0]), site.person("Bob")
    await join(ann, "Ann")
    await expect(button(ann, "Skip")).to_be_visible()
    await audit(ann, "rating")
    for _tap in range(84):
        keys = newest(ann).locator("button")
        labels = await keys.all_inner_texts()
        text = (await newest(ann).inner_text()).partition(f"\n{labels[0]}\n")[0]
        await tap(ann, keys.nth(labels.index(mark_to_tap(text, labels, panel[0]))))
    await expect(newest(ann)).to_contain_text("Thank you")
    await bob.follow(re.search(r"https://t\.me\S+", draft)[0])
    while label := mark_to_tap(bob.text, bob.labels, panel[1]):
        await bob.tap(label)

    await say(mod, "/close", "result of round 1")
    await audit(mod, "result")
    await expect(button(ann, "Keep mine")).to_be_visible()
    await audit(ann, "second look")
    await say(mod, "/export", "")
    async with mod.expect_download(timeout=90_000) as download:
        await mod.get_by_role("link", name="Road-tender.json").click(timeout=90_000)
    found = json.loads((await (await download.value).path()).read_bytes())
    assert found["scores"] == pytest.approx(points_by_hand(panel))
    await site.stop()
