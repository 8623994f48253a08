"""The page in real Chromium."""

import asyncio
import os
import re
import shutil
import subprocess
from contextlib import asynccontextmanager

import pytest
import trustme
from axe_playwright_python.async_playwright import Axe
from playwright.async_api import expect

from tests.bot.guests import page_links
from tests.bot.process import free_port
from tests.bot.world import CASES, OPPOSITE, ROOT, VIEW, until
from tests.demo.browser import DESKTOP, chromium
from tests.web.mail_server import MailServer

pytestmark = pytest.mark.slow

NARROW = {"width": 320, "height": 568}
SCREENSHOTS = os.environ.get("SCREENSHOTS")


@pytest.fixture
async def visit():
    """Opens a link in a browser of its own. No page may raise an error or break its policy."""
    faults = []
    async with chromium() as browser:

        async def visit(link, viewport=NARROW, **options):
            context = await browser.new_context(viewport=viewport, **options)
            context.on("weberror", lambda error: faults.append(error.error))
            context.on(
                "console", lambda line: "Content Security" in line.text and faults.append(line)
            )
            page = await context.new_page()
            await page.goto(link)
            return page

        yield visit
    assert faults == []


def button(page, name):
    return page.get_by_role("button", name=name).last


def newest(page):
    return page.locator("article.incoming").last


async def join(page, name):
    await page.get_by_label("Your name").fill(name)
    await button(page, "Start").click()


async def say(page, text, expected):
    await page.get_by_label("Message", exact=True).fill(text)
    await button(page, "Send").click()
    await expect(newest(page)).to_contain_text(expected)


async def tap(page, key):
    before = await page.locator("#messages").inner_text()
    await key.click()
    await expect(page.locator("#messages")).not_to_have_text(before, use_inner_text=True)


async def answer(page, weights):
    while "Equal" in (labels := await newest(page).locator("button").all_inner_texts()):
        first, second = (weights[item] for item in labels[:2])
        keys = newest(page).locator("button")
        await tap(page, keys.nth(labels.index("Equal") if first == second else int(second > first)))
        if first != second:
            await tap(
                page, keys.filter(has_text="×").nth(int(max(first / second, second / first) > 3))
            )


async def audit(page, name):
    if SCREENSHOTS:
        await page.screenshot(path=f"{SCREENSHOTS}/{name}.png")
    found = (await Axe().run(page)).response["violations"]
    assert [(v["id"], v["nodes"]) for v in found if v["impact"] in ("serious", "critical")] == []
    for box in ("html", "main", "#scroller"):
        assert await page.locator(box).evaluate("e => e.scrollWidth <= e.clientWidth")


async def test_a_mixed_panel_goes_from_invitation_through_a_revision_to_the_report(site, visit):
    async with MailServer() as mail:
        await site.start(web_url=site.web_url, moderator_ids="", **mail.settings)
        mod = await visit(page_links(site.service.first_moderator_link, "join")[0], DESKTOP)
        await join(mod, "Morgan")
        await expect(newest(mod)).to_contain_text("You can create studies")
        await say(mod, "/new Site <img src=x>\nRain\nSlope\nAccess\nCost", "draft")
        draft = await newest(mod).inner_text()
        await say(mod, "/open", "round 1 is open")
        await say(mod, "/invite", "Forward")
        await tap(mod, button(mod, "Invite by mail"))
        await say(mod, "Cid <cid@example.org>", "Invite 1 person")
        await tap(mod, button(mod, "Yes"))

        tom = site.person("Tom")
        await tom.follow(re.search(r"https://t\.me\S+", draft)[0])
        await tom.answer(VIEW)
        ann = await visit(page_links(draft, "join")[0])
        await join(ann, "Ann <b>")
        await expect(button(ann, "Equal")).to_be_visible()
        await answer(ann, VIEW)

        await site.advance(hours=24, minutes=1)
        assert "Reminder" in mail.subjects("cid@example.org")[-1]
        cid = await visit(mail.link("cid@example.org", "chat"), color_scheme="dark")
        await expect(cid.get_by_label("Your name")).to_have_value("Cid")
        await button(cid, "Start").click()
        await expect(button(cid, "Equal")).to_be_visible()
        await answer(cid, OPPOSITE)

        await expect(newest(mod)).to_contain_text("has finished")
        await tap(mod, button(mod, "Close the round"))
        await expect(button(cid, "Accept")).to_be_visible()
        await audit(cid, "revision")
        await tap(cid, button(cid, "Accept"))
        await site.settle()
        await say(mod, "/finish", re.compile("Finish|ended"))
        if await newest(mod).get_by_role("button", name="Yes").count():
            await tap(mod, button(mod, "Yes"))
        await until(lambda: "See the result" in mail.subjects("cid@example.org")[-1])
        await expect(newest(ann)).to_contain_text("1. Rain")
        assert "1. Rain" in tom.text
        assert site.query("SELECT id FROM requests WHERE reply = 'accepted'")

        await say(mod, "/export", "")
        async with mod.expect_download(timeout=90_000) as download:
            await mod.get_by_role("link", name=re.compile(r"Download .*\.html")).click(
                timeout=90_000
            )
        assert b"Site &lt;img src=x&gt;" in (await (await download.value).path()).read_bytes()
        await audit(mod, "moderator")
        await expect(mod.locator("#messages img[src=x]")).to_have_count(0)
        await mod.get_by_role("button", name="Open", exact=True).click()
        await expect(mod.frame_locator("iframe").locator("h1")).to_contain_text("Site <img src=x>")
        await site.stop()


async def test_the_page_is_small_speaks_the_language_and_needs_no_mouse(web_only, visit):
    await web_only.study(f"Site\n{'Надзвичайнодовганазва' * 4}\nSlope\nAccess")
    page = await visit(web_only.link, locale="uk-UA")
    await expect(page.locator("#name")).to_be_focused()
    await audit(page, "door")
    await page.keyboard.type("Оля\n")
    await expect(page.locator(".key").first).to_be_visible()
    await expect(page.locator("html")).to_have_attribute("lang", "uk")
    await audit(page, "question")
    loaded = await page.evaluate("performance.getEntries().filter(e => e.transferSize)")
    assert all(entry["name"].startswith(web_only.web_url) for entry in loaded)
    assert sum(entry["decodedBodySize"] for entry in loaded) < 150_000
    assert "#" not in page.url

    while not await page.evaluate("document.activeElement.matches('.key')"):
        await page.keyboard.press("Tab")
    await page.keyboard.press("Enter")
    await expect(page.locator(".key", has_text="×").first).to_be_visible()
    await audit(page, "grades")
    await page.keyboard.press("Tab")
    await page.keyboard.press("Enter")
    await until(lambda: web_only.count("answers") == 1)

    await page.locator("#draft").fill("/language")
    await page.keyboard.press("Enter")
    await button(page, "English").click()
    await expect(page.locator("html")).to_have_attribute("lang", "en")
    await say(page, "/device", "#chat=")
    await audit(page, "device")
    phone = await visit(page_links(await newest(page).inner_text(), "chat")[0])
    await button(phone, "Start").click()
    await say(phone, "/forget", "Erase")
    await button(phone, "only my name").click()
    for each in (phone, page):
        await expect(each.locator("#door")).to_contain_text("I have forgotten you")


async def test_tabs_reloads_and_dropped_connections_lose_and_double_nothing(web_only, visit):
    world = web_only
    await world.study("Site\nA\nB\nC\nD\nE")
    page = await visit(world.link)
    await join(page, "Ann")
    await button(page, "Equal").dblclick(delay=150)
    await expect(newest(page)).to_contain_text("Question 2")
    second = await page.context.new_page()
    await second.goto(world.link)
    await button(second, "Continue as Ann").click()
    await expect(newest(second)).to_contain_text("Question 2")
    await button(second, "Equal").click()
    await expect(newest(page)).to_contain_text("Question 3")
    await second.close()

    async def lose_the_reply(route):
        await route.fetch()
        await route.abort()

    await page.route("**/press", lose_the_reply, times=2)
    await button(page, "Equal").click()
    await expect(newest(page)).to_contain_text("Question 4")
    await page.wait_for_function("() => sessionStorage.unsent === '[]'")
    assert world.count("answers") == 3

    await page.route("**/press", lambda route: route.abort())
    await button(page, "Equal").click()
    await expect(page.locator("#status")).to_contain_text("Not saved yet")
    await expect(page.locator("#toast")).to_be_empty()
    await page.reload()
    await page.unroute("**/press")
    await expect(newest(page)).to_contain_text("Question 5")

    await world.stop()
    await button(page, "Equal").click()
    await expect(page.locator("#status")).to_contain_text("Not saved yet")
    await world.start(web_url=world.web_url, bot_token="")
    await expect(page.locator("#toast")).to_contain_text("Saved")
    await page.goto(f"{world.web_url}health")
    await page.go_back()
    await expect(newest(page)).to_contain_text("Question 6")
    assert world.count("answers") == 5


@asynccontextmanager
async def nginx(folder, port, upstream):
    """The example of the manual, with only its ports, name and certificate changed."""
    program = shutil.which("nginx", path=f"{os.environ['PATH']}:/usr/sbin")
    if program is None:
        pytest.skip("nginx is not installed")
    trustme.CA().issue_cert("localhost").private_key_and_cert_chain_pem.write_to_path(
        folder / "pem"
    )
    server = re.sub(
        r"/etc/letsencrypt/\S+pem", f"{folder}/pem", (ROOT / "deploy/nginx.conf").read_text()
    )
    server = server.replace("443", f"127.0.0.1:{port}").replace(":8080", f":{upstream}")
    paths = "".join(
        f"{kind}_temp_path {folder};"
        for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    )
    (folder / "nginx.conf").write_text(
        f"daemon off; master_process off; pid {folder}/pid; events {{}}"
        f"http {{ access_log {folder}/access.log; {paths}\n{server} }}"
    )
    process = await asyncio.create_subprocess_exec(
        program, "-c", folder / "nginx.conf", "-e", folder / "error.log", stdin=subprocess.DEVNULL
    )
    try:
        await until((folder / "pid").exists)
        yield
    finally:
        process.terminate()
        await process.wait()


async def test_the_example_behind_nginx_works_and_logs_no_secret(site, visit, tmp_path):
    public, own = free_port(), free_port()
    await site.start(web_url=f"https://localhost:{public}", webhook_port=own, bot_token="")
    async with nginx(tmp_path, public, own):
        link = site.service.first_moderator_link
        page = await visit(link, ignore_https_errors=True)
        await join(page, "Morgan")
        await expect(newest(page)).to_contain_text("You can create studies")
        await page.locator("#file").set_input_files(CASES / "paper_example.csv")
        await expect(newest(page).get_by_role("button").first).not_to_have_text("Create a study")
        large = tmp_path / "large.csv"
        large.write_bytes(bytes(20 * 2**20 + 1))
        await page.locator("#file").set_input_files(large)
        await expect(page.get_by_role("alertdialog")).to_contain_text("the limit is 20 MB")
        await button(page, "OK").click()
        await say(page, "/device", "#chat=")
        (cookie,) = await page.context.cookies()
        personal = page_links(await newest(page).inner_text(), "chat")[0]
        await page.close()
    assert (cookie["secure"], cookie["httpOnly"]) == (True, True)
    log = (tmp_path / "access.log").read_text()
    assert "/upload" in log
    assert not any(secret[-32:] in log for secret in (link, personal, cookie["value"]))
