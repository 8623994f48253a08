"""A tender of 8 criteria and 12 bidders, compared in ten minutes of each expert's time."""

import json
import math

import pytest
from playwright.async_api import expect

from demo.experts import SimulatedExpert
from rounds.forms.allowance import SECONDS_PER_PAIR
from tests.bot.guests import Guest, page_links
from tests.web.test_browser import button, join, newest, visit  # noqa: F401

pytestmark = pytest.mark.slow

CRITERIA = ["Price", "Quality", "Support", "Delivery", "Record", "Safety", "Ecology", "Terms"]
BIDDERS = ["Alder", "Birch", "Cedar", "Dune", "Elm", "Fjord"]
BIDDERS += ["Grove", "Helix", "Iris", "Juno", "Kite", "Lumen"]
TENDER = "\n".join(["Tender", *CRITERIA, "Alternatives:", *BIDDERS])
VIEW = {name: 8 / 1.3**place for place, name in enumerate(CRITERIA)}
VIEW |= {name: 1.1**place for place, name in enumerate(BIDDERS)} | {"Helix": 8}


def check_the_end(world, experts):
    counts = world.query("SELECT count(*) FROM answers GROUP BY expert_id")
    assert counts == [(10 * 60 // SECONDS_PER_PAIR,)] * experts
    ((overall,),) = world.query("SELECT CAST(overall AS TEXT) FROM tallies")
    assert json.loads(overall)["chance_first"]["Helix"] > 0.9


async def finish(moderator):
    await moderator.say("/finish")
    await moderator.tap("Yes")


async def test_in_telegram(world):
    mod = world.moderator
    await world.study(TENDER, opened=False)
    await mod.tap("Limit it to 10 min")
    experts = [await world.join(name) for name in ("Ann", "Bob", "Cid", "Dee", "Eve")]
    await mod.say("/open")
    assert "Question 1 of 50" in experts[0].text
    for seed, expert in enumerate(experts):
        await expert.answer(VIEW, noise=0.2, seed=seed, tapping=seed == 4)
        assert "Thank you" in expert.text
    assert "unlikely to change what comes first" in await mod.say("/status")
    await finish(mod)
    check_the_end(world, 5)
    assert all("Helix" in expert.text for expert in experts)


async def test_in_a_browser(web_only, visit):  # noqa: F811
    world, mod = web_only, web_only.moderator
    await world.study(TENDER, opened=False)
    await mod.say("/minutes 10")
    await mod.say("/open")
    for seed, name in enumerate(["Ann", "Bob", "Cid", "Dee"]):
        guest = Guest(world, name)
        await guest.follow(world.link)
        await guest.answer(VIEW, noise=0.2, seed=seed)

    page, eve = await visit(page_links(world.link, "join")[0]), SimulatedExpert(VIEW)
    await join(page, "Eve")
    keys = newest(page).locator("button")
    for number in range(1, 51):
        await expect(newest(page)).to_contain_text(f"Question {number} of 50")
        ratio = eve.felt_ratio(*(await keys.all_inner_texts())[:2])
        if abs(math.log(ratio)) < math.log(1.5):
            await button(page, "Equal").click()
        else:
            await keys.nth(int(ratio < 1)).click()
            grade = min(3, int((max(ratio, 1 / ratio) - 1.5) / 2))
            await keys.filter(has_text="×").nth(grade).click()
    await expect(newest(page)).to_contain_text("Thank you")
    await mod.look_again()
    await finish(mod)
    check_the_end(world, 5)
    await expect(newest(page)).to_contain_text("Helix")
