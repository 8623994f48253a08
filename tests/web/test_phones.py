"""The page on old phones, behind a proxy that buffers, and in WebKit."""

import asyncio
import re
from contextlib import asynccontextmanager
from pathlib import Path

import aiohttp
import pytest
from aiohttp import web
from playwright.async_api import expect

from tests.bot.guests import Guest, page_links
from tests.bot.process import free_port
from tests.bot.world import CASES, ROOT, VIEW, until
from tests.web.test_browser import (  # noqa: F401
    SCREENSHOTS,
    answer,
    audit,
    button,
    join,
    newest,
    say,
    visit,
)
from tests.web.webkit import webkit

# ruff: noqa: F811

slow = pytest.mark.slow

NEWER_THAN_IOS_15 = (
    r"\.at\(|\.findLast|Object\.(hasOwn|groupBy)|structuredClone|AbortSignal\.(timeout|any)"
    r"|\.to(Sorted|Reversed|Spliced)\(|randomUUID|withResolvers|requestSubmit|\(\?<[=!]"
    r"|^(\w[^{]* )?await |\d[dsl]v[hw]|overflow-wrap: anywhere|@layer|@container|color-mix"
)
AS_IOS_15_ON_PLAIN_HTTP = """
delete AbortSignal.timeout; delete Array.prototype.at; delete Array.prototype.findLast;
delete Object.hasOwn; delete window.structuredClone; delete Navigator.prototype.clipboard;
delete HTMLDialogElement.prototype.showModal; delete HTMLDialogElement.prototype.close;
"""


def test_the_page_uses_nothing_newer_than_ios_15():
    for path in (ROOT / "channels/web/static").glob("*.*s"):
        assert not re.search(NEWER_THAN_IOS_15, path.read_text(), re.MULTILINE), path.name


async def test_a_poll_waits_for_a_change_and_misses_none(web_only):
    await web_only.study()
    ann = Guest(web_only, "Ann")
    await ann.follow(web_only.link)

    async def poll(after):
        reply = await ann.user.request("GET", f"chats/{ann.user.chat}/events?after={after}")
        return reply.body.decode(), re.findall(r'"revision": (\d+)', reply.body.decode())[-1]

    _whole, first = await poll("")
    waiting = asyncio.create_task(poll(first))
    assert not (await asyncio.wait([waiting], timeout=0.2))[0]
    await ann.tap("Equal")
    assert "Question 2" in (await waiting)[0]
    await ann.tap("Equal")
    assert "Question 3" in (await poll((await waiting)[1]))[0]


async def test_a_first_study_takes_the_zone_of_its_moderator_s_browser(web_only):
    mod = web_only.moderator
    mod.user.headers["X-Time-Zone"] = "America/Lima"
    await web_only.study()
    assert "America/Lima" in await mod.say("/deadline")
    mod.user.headers["X-Time-Zone"] = "../nowhere"
    assert "Site" in await mod.say("/status")


@asynccontextmanager
async def buffering_proxy(port, upstream):
    """It passes a reply on only when it has all of it."""
    async with aiohttp.ClientSession(
        f"http://127.0.0.1:{upstream}", auto_decompress=False, cookie_jar=aiohttp.DummyCookieJar()
    ) as client:

        async def relay(request):
            sent = {"headers": request.headers, "data": await request.read()}
            async with client.request(
                request.method, request.rel_url, allow_redirects=False, **sent
            ) as reply:
                headers = reply.headers.copy()
                headers.popall("Transfer-Encoding", None)
                return web.Response(status=reply.status, headers=headers, body=await reply.read())

        runner = web.ServerRunner(
            web.Server(relay, handler_cancellation=True), shutdown_timeout=0.1
        )
        await runner.setup()
        await web.TCPSite(runner, "127.0.0.1", port).start()
        try:
            yield
        finally:
            await runner.cleanup()


@slow
async def test_an_old_phone_behind_a_buffering_proxy_answers_from_a_rewritten_link(site, visit):
    public, own = free_port(), free_port()
    await site.start(web_url=f"http://127.0.0.1:{public}", webhook_port=own)
    await site.study()
    link = page_links(site.moderator.heard, "join")[-1]
    async with buffering_proxy(public, own):
        page = await visit("about:blank")
        await page.add_init_script(AS_IOS_15_ON_PLAIN_HTTP)
        await page.goto(link.replace("=", "%3D"))
        await expect(page.locator("#door")).to_contain_text("You are invited")
        await page.goto(link.replace("#", "%23").replace("=", "%3D"))
        await join(page, "Ann")
        await expect(button(page, "Equal")).to_be_in_viewport()
        await answer(page, VIEW)
        assert site.count("answers") == 3
        await expect(page.locator("#status")).to_be_empty()

        await say(page, "/device", "#chat=")
        await newest(page).locator("pre").click()
        assert "#chat=" in await page.evaluate("String(getSelection())")

        await page.get_by_label("Message", exact=True).fill("x" * 5000)
        await button(page, "Send").click()
        await expect(page.locator("#alert")).to_be_in_viewport(ratio=1)
        await button(page, "OK").click()
        await expect(page.locator("#alert")).to_be_hidden()
        await page.close()


@slow
async def test_a_guest_always_has_the_question_or_continue_in_view(web_only, visit):
    mod = web_only.moderator
    await web_only.study()
    page = await visit(web_only.link)
    await join(page, "Ann")
    await expect(button(page, "Equal")).to_be_in_viewport()
    await expect(page.locator("#resume")).to_be_hidden()

    await say(page, "/device", "#chat=")
    await expect(page.locator("#resume")).to_be_in_viewport()
    await audit(page, "continue")
    other = await visit(page_links(await newest(page).inner_text(), "chat")[0])
    await button(other, "Start").click()
    await other.locator("#resume").click()
    await expect(newest(other).get_by_role("button", name="Equal")).to_be_in_viewport()

    # A keyboard that covers the page, as on iOS.
    await other.evaluate(
        "Object.defineProperty(visualViewport, 'height', { value: 300 });"
        "visualViewport.dispatchEvent(new Event('resize'))"
    )
    box = await other.locator("#draft").bounding_box()
    assert box["y"] + box["height"] <= 300

    await mod.say("/briefing The start. " + "Words to read. " * 60 + "The end.")
    late = await visit(web_only.link)
    await join(late, "Bob")
    await expect(newest(late)).to_contain_text("The end.")
    assert 0 < (await newest(late).bounding_box())["y"] < 100
    await audit(late, "long")
    await late.locator("#to-end", has_text="Continue").click()
    await expect(button(late, "Equal")).to_be_in_viewport()


@slow
async def test_a_moderator_copies_the_invitation_and_drops_three_files(site, visit):
    await site.start(web_url=site.web_url, bot_token="")
    page = await visit(site.service.first_moderator_link, permissions=["clipboard-read"])
    await join(page, "Morgan")
    await say(page, "/new Site\nRain\nSlope", "draft")
    await say(page, "/invite", "Forward")
    await button(page, "Copy the text").click()
    await expect(page.locator("#toast")).to_have_text("Copied.")
    assert re.search("invited.*#join=", await page.evaluate("navigator.clipboard.readText()"), re.S)
    await audit(page, "invitation")

    await page.evaluate(
        """(text) => {
          const dataTransfer = new DataTransfer();
          for (const name of "abc") dataTransfer.items.add(new File([text], `${name}.csv`));
          dispatchEvent(new DragEvent("drop", { dataTransfer }));
        }""",
        (CASES / "paper_example.csv").read_text(),
    )
    await expect(page.locator("article.outgoing", has_text=".csv")).to_have_count(3)
    await expect(page.locator("article.incoming", has_text="c.csv").last).to_be_visible()


@slow
async def test_a_tab_that_opens_unseen_gives_its_connection_back(web_only, visit):
    await web_only.study()
    page = await visit(web_only.link)
    await join(page, "Ann")
    await expect(button(page, "Equal")).to_be_visible()
    unseen = await page.context.new_page()
    await unseen.add_init_script("Object.defineProperty(document, 'hidden', { value: true })")
    async with unseen.expect_event("requestfailed", lambda request: "events" in request.url):
        await unseen.goto(web_only.web_url)


@slow
async def test_a_guest_goes_from_the_invitation_to_the_result_in_webkit(world, tmp_path):
    await world.study()
    async with webkit(tmp_path) as browser:
        await browser.command("window/rect", width=390, height=700)
        link = page_links(world.moderator.heard, "join")[-1]
        await browser.command("url", url=link.replace("#", "%23"))
        await browser.type("#name", "Ann")
        await browser.click("#enter")
        await browser.find("article", "Question 1")
        await browser.click(".key", "Rain")
        await browser.click(".key", "×")
        await browser.find("article", "Question 2")
        await browser.type("#draft", "/device")
        await browser.click("#send")
        await browser.find("pre", "#chat=")
        await browser.command("refresh")
        await browser.click("#resume")
        await browser.find("article:last-child", "Question 2")
        if SCREENSHOTS:
            save = Path(SCREENSHOTS, "webkit.png").write_bytes
            save(await browser.screenshot())
        for number in (2, 3):
            await browser.find("article:last-child", f"Question {number}")
            await browser.click(".key", "Equal")
        await until(lambda: world.count("answers") == 3)
        await world.moderator.close_round()
        await world.moderator.say("/finish")
        await world.moderator.tap("Yes")
        await browser.find("article:last-child", "1. ")
