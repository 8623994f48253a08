"""Whole studies through the real service, and how every page looks, in real Chromium."""

# ruff: noqa: F811 (fixtures of the web's tests)

import os
import re

import pytest
from axe_playwright_python.async_playwright import Axe
from playwright.async_api import expect

from tests.bot.guests import page_links
from tests.bot.world import VIEW
from tests.dashboard import scenes
from tests.dashboard.large import large_study
from tests.demo.browser import PHONE
from tests.web.conftest import database_url, migrated_file, site, stage  # noqa: F401
from tests.web.test_browser import answer, join, newest, visit  # noqa: F401

pytestmark = pytest.mark.slow

LAPTOP = {"width": 1440, "height": 810}
SCREENSHOTS = os.environ.get("SCREENSHOTS")
TREE = "Office\n- Cost\n  - Rent\n  - Heating\n- Commute\nAlternatives:\n- Docks\n- Centre"
TREE_VIEW = {"Cost": 2.5, "Commute": 1, "Rent": 2.5, "Heating": 1, "Docks": 6.5, "Centre": 1}


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def link(page, name):
    return page.get_by_role("link", name=name, exact=True)


def figure(page, name):
    return page.locator(f"dt:text-is('{name}') + dd")


async def test_with_no_command_from_a_pasted_outline_to_the_report(site, visit):
    await site.start(web_url=site.web_url, moderator_ids="")
    chat = await visit(page_links(site.service.first_moderator_link, "join")[0], PHONE)
    await join(chat, "Morgan")
    await button(chat, "Dashboard").click()
    async with chat.context.expect_page() as opened:
        await chat.get_by_role("link", name="dashboard/open").click()
    page = await opened.value
    await page.set_viewport_size(LAPTOP)
    await button(page, "Open").click()
    await link(page, "New study").click()
    await page.get_by_label("Outline").fill(TREE)
    await button(page, "Preview").click()
    await expect(page.get_by_text("Each expert gets 5 questions")).to_be_visible()
    await button(page, "Create the study").dblclick()
    await button(page, "Open the round").click()
    await expect(page.locator("#heading")).to_contain_text("Round 1 is open")
    await page.reload()
    await page.go_back()
    await page.go_forward()
    assert site.query("SELECT state, round_number FROM studies") == [("open", 1)]

    await page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    await button(page, "Copy").first.click()
    ann = await visit(await page.evaluate("navigator.clipboard.readText()"))
    await join(ann, "Ann")
    for name in ("Tom", "Uma"):
        in_telegram = site.person(name)
        await in_telegram.follow(await page.get_by_label("In Telegram").input_value())
        await in_telegram.answer(TREE_VIEW)
    await expect(figure(page, "Still to answer")).to_have_text("1")
    await answer(ann, TREE_VIEW)
    await expect(figure(page, "Finished")).to_have_text("3")

    await button(page, "Close the round").click()
    await link(page, "See the result").click()
    await expect(page.locator(".headline")).to_contain_text("Docks")
    await page.get_by_role("slider").first.fill("5")
    await expect(page.get_by_text("These are your weights")).to_be_visible()
    async with page.expect_download() as saving:
        await link(page, "Download the report").click()
    report = await saving.value
    assert report.suggested_filename == "Office.html"
    assert "3 experts" in (await report.path()).read_text(encoding="utf-8")

    await chat.get_by_label("Message", exact=True).fill("/device")
    await button(chat, "Send").click()
    await chat.get_by_role("button", name="Shut out").last.click()
    await expect(page.get_by_text("You are not signed in")).to_be_visible()


async def test_twelve_phones_from_the_qr_code_through_a_second_vote(site, visit):
    await site.start(web_url=site.web_url)
    await site.study("Site\nRain\nSlope\nAccess", opened=False)
    page = await visit(re.search(r"http\S+", await site.moderator.say("/dashboard"))[0], LAPTOP)
    await button(page, "Open").click()
    await link(page, "Room").click()
    await button(page, "Open the room").click()
    screen = await visit(await page.get_by_label("For another computer").input_value(), LAPTOP)

    invitation = await link(screen, "QR code of the invitation").get_attribute("href")
    phones = [await visit(invitation, PHONE) for _phone in range(11)]
    phones.append(typing := await visit(site.web_url + "room", PHONE))
    await typing.get_by_label("The code").fill((await screen.locator(".code").inner_text()).lower())
    await button(typing, "Join").click()
    for number, phone in enumerate(phones):
        await join(phone, f"Guest{number}")
    await expect(figure(screen, "Joined")).to_have_text("12")

    await page.get_by_label("Countdown").select_option("30 min")
    await button(page, "Open the round").click()
    await expect(figure(screen, "Time left")).to_contain_text(":")
    for number, phone in enumerate(phones):
        await expect(newest(phone)).to_contain_text("Question 1")
        await answer(phone, VIEW | {"Slope": 9} if number < 4 else VIEW)
    await expect(figure(screen, "Finished")).to_have_text("12")
    await expect(figure(page, "Finished")).to_have_text("12")
    await button(page, "Close the round").click()
    await expect(button(page, "Reveal the result")).to_be_visible()
    await expect(screen.locator("h2")).to_have_text("The round has closed")
    await expect(screen.locator("main")).not_to_contain_text("Rain")
    await button(page, "Reveal the result").click()
    await expect(screen.get_by_role("img", name="Rain: 8. Equal: 0. Slope: 4.")).to_be_visible()

    await button(page, "Put to everyone again").click()
    await expect(screen.locator("main")).to_contain_text("Rain against Slope")
    for phone in phones:
        await expect(newest(phone)).to_contain_text("Everyone votes on this pair again")
        await answer(phone, VIEW)
    await button(page, "Reveal the result").click()
    await expect(screen.get_by_role("img", name="Rain: 12. Equal: 0. Slope: 0.")).to_be_visible()
    await button(page, "Finish the study").click()
    await button(page, "Yes, finish").click()
    await expect(screen.locator("header")).to_contain_text("Final ranking")
    await expect(screen.locator(".places .anywhere")).to_have_text(["Rain", "Slope", "Access"])
    await expect(screen.locator("main")).not_to_contain_text("Guest")
    await expect(newest(phones[-1])).to_contain_text("1. Rain")


async def signed_in(visit, served, browser, path):
    page = await visit(served + "room", LAPTOP)
    cookie = {"name": "pairpanel-dashboard", "value": browser.secret, "url": served}
    await page.context.add_cookies([cookie])
    await page.goto(served + path)
    return page


async def faults_of(page, name):
    """Look at it in the light on a laptop, and in the dark on a phone."""
    faults = []
    for size, scheme in ((LAPTOP, "light"), (PHONE, "dark")):
        await page.set_viewport_size(size)
        await page.emulate_media(color_scheme=scheme)
        if SCREENSHOTS:
            label = re.sub(r"\W", "-", name)
            await page.screenshot(path=f"{SCREENSHOTS}/{label}-{scheme}.png", full_page=True)
        found = (await Axe().run(page)).response["violations"]
        faults += [(name, scheme, each["id"], each["nodes"][0]["html"]) for each in found]
        if await page.evaluate("document.documentElement.scrollWidth > innerWidth"):
            faults.append((name, scheme, "too wide"))
    return faults


async def test_every_page_passes_axe_and_fits_a_phone(desk, served, browser, visit):
    scenes.office(desk, rounds=2)
    scenes.wordy(desk, browser)
    scenes.proposed(desk, browser)
    desk.study(opened=False)
    rooms = [browser.get(f"/dashboard/{study}/room").press("Open the room") for study in (2, 4)]
    rooms[0].press("Reveal the result")
    paths = [each.field("For another computer").value.removeprefix(served) for each in rooms]
    pages = """
        new open 1/overview 1/design 1/results 1/room 2/overview 2/design 2/panel 2/results 2/pair
        2/portfolio 2/room 3/design 4/overview 4/panel 4/results
    """
    paths += ["room", "dashboard/", *(f"dashboard/{name}" for name in pages.split())]
    page, faults = await signed_in(visit, served, browser, "room"), []
    for path in paths:
        assert (await page.goto(served + path)).ok
        faults += await faults_of(page, path)
    assert faults == []


async def test_with_the_keyboard_alone_a_panel_is_searched_sorted_and_changed(
    desk, served, browser, visit
):
    large_study(desk, experts=120, items=20)
    browser.sign_in(desk.moderator)
    page = await signed_in(visit, served, browser, "dashboard/1/overview")

    async def tab_to(target, key="Tab"):
        await expect(target).to_be_visible()
        for _press in range(40):
            await page.keyboard.press(key)
            if await target.evaluate("each => each === document.activeElement"):
                return
        pytest.fail(f"the keyboard does not reach {target}")

    await tab_to(link(page, "Panel"))
    await page.keyboard.press("Enter")
    await page.wait_for_url("**/panel")
    await tab_to(page.get_by_role("searchbox"))
    await page.keyboard.type("expert 11")
    names = page.locator("tbody tr:visible th")
    await expect(names).to_have_count(11)
    await tab_to(button(page, "Expert"))
    await page.keyboard.press("Enter")
    await page.keyboard.press("Enter")
    await expect(names.first).to_have_text("Simulated expert 119")
    await tab_to(page.get_by_label("Tick all that are shown"), "Shift+Tab")
    await page.keyboard.press("Space")
    await tab_to(button(page, "Remove"), "Shift+Tab")
    await page.keyboard.press("Enter")
    await page.keyboard.press("Escape")
    await expect(button(page, "Remove")).to_be_focused()
    await page.keyboard.press("Enter")
    await tab_to(button(page, "Yes, remove"))
    await page.keyboard.press("Enter")
    await expect(page.locator("#spoken")).to_have_text("Done for 11 experts.")

    await page.goto(served + "dashboard/1/design")
    await tab_to(page.get_by_label("Cost: Project 1", exact=True))
    await page.keyboard.type("plenty\n")
    await expect(page.locator("[aria-invalid=true]")).to_be_focused()
    await page.keyboard.press("Control+A")
    await page.keyboard.type("12\n")
    await expect(page.locator("#notice")).to_have_text("Saved.")
    await expect(page.get_by_label("Cost: Project 1", exact=True)).to_have_value("12")
