"""The chat page in Chromium, with a tiny bot behind it, and its guards over plain HTTP."""

import asyncio
import contextlib
import html
import re

import aiohttp
import pytest
import pytest_asyncio
from playwright.async_api import expect
from telegram import InlineKeyboardButton, InlineKeyboardMarkup

from demo.botapi import BotApiServer
from demo.page import ChatPage, Guide, Persona
from tests.demo.browser import DESKTOP, PHONE, chromium
from tests.demo.helpers import bot_on, keyboard, png

# One Chromium serves all these tests, so they and their fixtures run on one event loop.
pytestmark = pytest.mark.asyncio(loop_scope="module")
on_shared_loop = pytest_asyncio.fixture(loop_scope="module")


class TinyBot:
    """Echoes messages and files. A tap waits for `may_answer`, and then does what it says."""

    def __init__(self, bot):
        self.bot = bot
        self.may_answer = asyncio.Event()
        self.may_answer.set()

    async def run(self):
        offset = None
        while True:
            for update in await self.bot.get_updates(offset, timeout=30):
                offset = update.update_id + 1
                if update.message:
                    await self.echo(update.message)
                else:
                    await self.react(update.callback_query)

    async def echo(self, message):
        if message.document:
            content = await (await message.document.get_file()).download_as_bytearray()
            await message.reply_document(bytes(content), filename="copy.csv")
        else:
            await message.reply_html(
                f"{message.from_user.language_code}: <b>{html.escape(message.text)}</b>"
            )

    async def react(self, query):
        await self.may_answer.wait()
        if query.data == "Edit":
            await query.edit_message_text("Edited", reply_markup=keyboard(["Toast", "Alert"]))
            await query.answer()
        elif query.data != "Ignore":
            await query.answer(f"<b>{query.data}</b> text", show_alert=query.data == "Alert")


@pytest_asyncio.fixture(scope="module", loop_scope="module")
async def browser():
    async with chromium() as browser:
        yield browser


@on_shared_loop
async def server(clock):
    async with BotApiServer(clock=clock) as server:
        yield server


@on_shared_loop
async def bot(server):
    async with bot_on(server) as bot:
        yield bot


@on_shared_loop
async def tiny_bot(bot, ann):
    tiny_bot = TinyBot(bot)
    running = asyncio.create_task(tiny_bot.run())
    yield tiny_bot
    running.cancel()
    with contextlib.suppress(asyncio.CancelledError):
        await running


@pytest.fixture
def ben(server):
    return server.user(1002, "<i>Ben</i>")


@pytest.fixture
def hints():
    return [Guide("Say hello.")]


@on_shared_loop
async def site(server, ann, ben, hints):
    personas = [Persona(ann, "Moderator"), Persona(ben, "Expert")]
    async with ChatPage(server, personas, guide=lambda: hints[-1]) as site:
        yield site


@on_shared_loop
async def page(browser, site, server, tiny_bot):
    """The open page. It must raise no error, and ask for nothing outside the demo."""
    page = await browser.new_page(viewport=DESKTOP, timezone_id="Europe/Kyiv")
    errors, requests = [], []
    page.on("pageerror", lambda error: errors.append(error))
    page.on("request", lambda request: requests.append(request.url))
    await page.goto(site.url)
    await expect(page.locator("article")).to_have_count(1)
    yield page
    await page.close()
    assert errors == []
    assert [url for url in requests if not url.startswith(site.url)] == []
    assert server.rejected == []


def last_text(page):
    return page.locator("article .text").last


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


async def say(page, text):
    await page.get_by_role("textbox").fill(text)
    await page.keyboard.press("Enter")


async def test_typing_keeps_lines_and_markup_as_text(page, ann):
    await page.get_by_role("textbox").fill("R&D <2027> <img src=x>")
    await page.keyboard.press("Shift+Enter")
    await page.keyboard.type("*x_y* 😀 Ґ")
    await page.keyboard.press("Enter")
    await expect(page.locator(".incoming b")).to_have_text("R&D <2027> <img src=x> *x_y* 😀 Ґ")
    assert ann.messages[1].text == "R&D <2027> <img src=x>\n*x_y* 😀 Ґ"
    await expect(page.locator("article img, [role=tab] i")).to_have_count(0)

    await say(page, "x" * 4097)
    await expect(page.locator("#toast")).to_have_text("Not sent: message is too long")
    await expect(page.get_by_role("textbox")).to_have_value("x" * 4097)


async def test_entities_commands_and_deep_links(page, server, bot, ann):
    link = f"https://t.me/{server.username}?start="
    await bot.send_message(
        ann.id,
        f"😀 <blockquote>a <b>b <i>c</i></b></blockquote>\n/next {link}text "
        '<a href="tg://settings">app</a> <tg-time unix="1800000000" format="t">soon</tg-time>',
        "HTML",
        reply_markup=InlineKeyboardMarkup([[InlineKeyboardButton("Join", url=f"{link}key")]]),
    )
    message = page.locator(".incoming").first
    await expect(message.locator("blockquote b i")).to_have_text("c")
    await expect(message.locator("time")).to_have_text("10:00 AM GMT+2")
    await expect(message.get_by_role("link")).to_have_text(["/next", f"{link}text", "Join"])
    for index, sent in enumerate(["/next", "/start text", "/start key"]):
        await message.get_by_role("link").nth(index).click()
        await expect(last_text(page)).to_have_text(f"en: {sent}")
    await expect(page.locator(".outgoing .text").last).to_have_text("/start")

    await page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    await bot.send_message(ann.id, "<pre>Cost\n- Upkeep</pre>", "HTML")
    await page.locator("article pre").click()
    await expect(page.locator("#toast")).to_have_text("Copied.")
    assert await page.evaluate("navigator.clipboard.readText()") == "Cost\n- Upkeep"


async def test_a_tap_is_pending_until_the_bot_answers(page, server, bot, tiny_bot, ann):
    await bot.send_message(ann.id, "Pick", reply_markup=keyboard(["Ignore", "Edit"]))
    server.callback_timeout = 0.1
    await button(page, "Ignore").click()
    await expect(page.locator("#toast")).to_have_text("The bot did not answer.")

    server.callback_timeout = 60
    tiny_bot.may_answer.clear()
    await button(page, "Edit").click()
    await expect(button(page, "Edit")).to_have_attribute("aria-busy", "true")
    tiny_bot.may_answer.set()
    await expect(page.locator(".incoming .text")).to_have_text(["Edited"])

    await page.keyboard.press("Tab")
    await page.keyboard.press("Enter")
    await expect(page.locator("#toast")).to_have_text("<b>Toast</b> text")
    await expect(button(page, "Toast")).to_have_attribute("aria-busy", "false")
    await button(page, "Alert").click()
    await expect(page.get_by_role("alertdialog")).to_contain_text("<b>Alert</b> text")
    await button(page, "OK").click()
    await bot.delete_message(ann.id, ann.last.id)
    await expect(page.locator(".incoming")).to_have_count(0)


async def test_the_chat_follows_the_end_but_never_moves_under_a_reader(page, bot, ann):
    await page.set_viewport_size(PHONE)
    sent = [await bot.send_message(ann.id, f"Message {number}") for number in range(40)]
    await sent[-1].edit_text("Ж" * 200, reply_markup=keyboard(["long " * 9, "b"], ["Lowest"]))
    await expect(button(page, "Lowest")).to_be_in_viewport(ratio=1)
    assert await page.locator("#scroller").evaluate("e => e.scrollWidth") <= PHONE["width"]
    assert await page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]

    reading = page.locator("article").nth(15)
    await reading.evaluate("e => e.scrollIntoView()")
    await expect(button(page, "Go to the end")).to_be_visible()
    before = (await reading.bounding_box())["y"]
    await sent[0].edit_text("Much\ntaller\nnow")
    await bot.send_message(ann.id, "Newest")
    await expect(last_text(page)).to_have_text("Newest")
    assert (await reading.bounding_box())["y"] == pytest.approx(before, abs=1)
    await button(page, "Go to the end").click()
    await expect(last_text(page)).to_be_in_viewport()

    await sent[0].edit_text("Old", reply_markup=keyboard(["Toast"]))
    await button(page, "Toast").click()
    await bot.send_message(ann.id, "The reply to a tap")
    await expect(page.locator("article", has_text="The reply")).to_be_in_viewport()


async def test_pictures_enlarge_and_a_report_opens_without_its_scripts(page, bot, ann):
    await bot.send_photo(ann.id, png(1600, 900))
    await button(page, "Enlarge the picture").click()
    await expect(page.get_by_alt_text("Enlarged picture")).to_have_js_property("naturalWidth", 1600)
    await page.keyboard.press("Escape")

    report = """<h1 style="color: red">Звіт</h1>
        <script>document.querySelector("h1").textContent = "Ran"</script><p>End</p>"""
    await bot.send_document(ann.id, report.encode(), filename="report.html")
    await button(page, "Open").click()
    frame = page.frame_locator('iframe[title="report.html"]')
    await expect(frame.locator("p")).to_have_text("End")
    await expect(frame.locator("h1")).to_have_text("Звіт")
    await expect(frame.locator("h1")).to_have_css("color", "rgb(255, 0, 0)")


async def test_a_file_goes_to_the_bot_and_comes_back(page, ann):
    async with page.expect_file_chooser() as chooser:
        await button(page, "Attach a file").click()
    file = {"name": 'Дані "A".csv', "mimeType": "text/csv", "buffer": b"a,b\r\n\xff"}
    await (await chooser.value).set_files(file)
    async with page.expect_download() as download:
        await page.get_by_role("link", name="Download copy.csv").click()
    assert ann.messages[1].document.name == file["name"]
    assert (await download.value).suggested_filename == "copy.csv"
    assert (await (await download.value).path()).read_bytes() == file["buffer"]


async def test_personas_have_their_own_chat_draft_and_unread_count(page, bot, ann, ben, hints):
    await page.get_by_role("textbox").fill("unsent")
    hints.append(Guide("Now be the expert.", ben.id))
    await expect(page.locator("#guide")).to_contain_text("Now be the expert.")
    await button(page, f"Chat as {ben.name}").click()
    await expect(page.get_by_role("textbox")).to_have_value("")
    await button(page, "Start").click()
    await expect(page.locator("article .text")).to_have_text(["/start", "en: /start"])

    for text in "one", "two":
        await bot.send_message(ann.id, text)
    await expect(page.locator(".badge")).to_have_text(["2", ""])
    await page.get_by_role("tab", name="Ann").click()
    await expect(page.get_by_role("textbox")).to_have_value("unsent")
    await page.get_by_role("tab", name="Ben").click()
    await page.reload()
    await expect(last_text(page)).to_have_text("en: /start")
    await expect(page.locator(".badge")).to_have_text(["", ""])

    hints.append(Guide("Send /status and/or wait.", ann.id))
    await page.locator("#guide").get_by_role("link").click()
    await expect(last_text(page)).to_have_text("en: /status")
    assert ann.last.text == "en: /status"


async def test_the_menu_follows_the_language_and_go_live_says_how(page, bot):
    await bot.set_my_commands([("new", "Create"), ("help", "Help")])
    await bot.set_my_commands([("help", "Ayuda")], language_code="es")
    offered = page.locator("#commands button:visible")
    await button(page, "Menu").click()
    await expect(offered).to_have_text(["/newCreate", "/helpHelp"])
    await page.get_by_role("textbox").fill("/h")
    await expect(offered).to_have_text(["/helpHelp"])
    await page.get_by_label("Telegram language").select_option(label="Español")
    await offered.filter(has_text="Ayuda").click()
    await expect(last_text(page)).to_have_text("es: /help")
    await expect(offered).to_have_count(0)

    await button(page, "Go live").click()
    await expect(page.get_by_role("dialog")).to_contain_text("BOT_TOKEN")


@on_shared_loop
async def client(site):
    async with aiohttp.ClientSession(site.url) as client:
        yield client


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "other.invalid"},
        {"Origin": "http://other.invalid"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
    ],
)
async def test_other_sites_can_neither_read_nor_write(client, ann, headers):
    reading = await client.get("/events", headers=headers)
    writing = await client.post(f"/chats/{ann.id}/send", data={"text": "hi"}, headers=headers)
    assert (reading.status, writing.status, len(ann.messages)) == (403, 403, 1)


@pytest.mark.parametrize(
    ("method", "path", "form", "status", "reason"),
    [
        ("POST", "/chats/7/send", {"text": "hi"}, 404, "no such chat"),
        ("POST", "/chats/1001/send", {}, 400, '"text" is missing'),
        ("POST", "/chats/1001/send", {"text": " "}, 400, "text is empty"),
        ("POST", "/chats/1001/press", {"message": "9", "data": "x"}, 404, "message is gone"),
        ("POST", "/chats/1001/link", {"url": "https://t.me/other_bot"}, 400, "not a link"),
        ("POST", "/chats/1001/language", {"language": "xx"}, 400, "one of en"),
        ("GET", "/chats/1001/1/download", None, 404, "no such file"),
        ("GET", "/static/..%2Fpage.py", None, 404, "Not Found"),
    ],
)
async def test_a_bad_request_is_told_why(client, method, path, form, status, reason):
    reply = await client.request(method, path, data=form)
    assert reply.status == status
    assert reason in await reply.text()


async def test_a_report_is_sandboxed_even_in_a_tab_of_its_own(client, ann):
    message = ann.send_document("report.html", b"<h1>Report</h1>")
    reply = await client.get(f"/chats/{ann.id}/{message.id}/preview")
    policy = reply.headers["Content-Security-Policy"]
    assert policy.startswith("sandbox allow-scripts; default-src 'none'")
    assert re.search(r"script-src 'sha256-[\w+/=]+';", policy)
