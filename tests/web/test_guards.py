"""Origins, cookies, headers and limits."""

import asyncio
import itertools
from types import SimpleNamespace

import pytest
from multidict import CIMultiDict

from channels.web import limits
from channels.web.markup import spans_of
from rounds.people import allowances
from settings import Settings
from tests.bot.guests import Browser, Guest


async def test_other_origins_and_bad_bodies_are_refused_and_change_nothing(web_only):
    world, browser = web_only, web_only.moderator.user
    chat, before = f"chats/{browser.chat}", world.count("inbox")
    text = {"id": "x", "text": "/new A\nB\nC"}
    for headers in (
        {"Origin": "http://other.invalid"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "same-site"},
    ):
        assert (await browser.request("POST", f"{chat}/send", headers, json=text)).status == 403
        assert (await browser.request("GET", f"{chat}/events", headers)).status == 403
    bare = await browser.request("POST", f"{chat}/send", {"Origin": None}, json=text)
    assert bare.status == 403

    for action, body, status in (
        ("send", b"[" * 50_000, 400),
        ("send", b'{"id": "x", "text": 7}', 400),
        ("send", b'{"id": "x", "text": " \\u0000"}', 400),
        ("send", b'{"id": "x", "text": "%s"}' % (b"x" * (limits.MAX_TEXT + 1)), 400),
        ("send", b"x" * (limits.MAX_BODY_BYTES + 1), 413),
        ("press", b'{"id": "x", "message": 99999999999, "data": "new"}', 400),
    ):
        reply = await browser.request("POST", f"{chat}/{action}", data=body)
        assert (reply.status, bool(reply.body)) == (status, True)
    assert world.count("inbox") == before


async def test_only_moderators_upload_and_only_so_much(web_only, monkeypatch):
    monkeypatch.setattr("channels.web.conversation.MAX_FILE_BYTES", 1000)
    await web_only.study()
    ann = Guest(web_only, "Ann")
    await ann.follow(web_only.link)
    assert (await ann.user.upload("a.csv", b"a,b")).status == 403

    async def endless():
        while True:
            yield b"x" * 600
            await asyncio.sleep(0.01)

    for content in (b"x" * 1001, endless()):
        assert (await web_only.moderator.user.upload("a.csv", content)).status == 413
    assert web_only.count("web_files") == 0


async def test_behind_https_and_a_path_the_cookie_and_the_headers_are_strict(site):
    port = site.web_url.rpartition(":")[2].rstrip("/")
    await site.start(web_url="https://panel.invalid/ahp", webhook_port=port, bot_token="")
    site.web_url += "ahp/"
    browser = Browser(site, "uk", Origin="https://panel.invalid")
    reply = await browser.request("POST", "look", json={"purpose": "", "token": ""})
    cookie = reply.cookies["__Host-pairpanel"]
    assert (cookie["httponly"], cookie["secure"], cookie["samesite"]) == (True, True, "Strict")

    page = await browser.request("GET", "")
    assert b'<html lang="uk">' in page.body
    assert page.headers["Referrer-Policy"] == "no-referrer"
    policy = page.headers["Content-Security-Policy"]
    assert policy.startswith("default-src 'none'")
    assert "unsafe" not in policy
    assert site.service.first_moderator_link.startswith("https://panel.invalid/ahp/#join=")


async def test_a_flood_of_taps_or_pages_is_refused_and_others_go_on(web_only, monkeypatch):
    monkeypatch.setattr(limits, "time", SimpleNamespace(monotonic=lambda: 1e9))
    await web_only.study()
    eve, ann = Guest(web_only, "Eve"), Guest(web_only, "Ann")
    await eve.follow(web_only.link)
    tap = {"id": "same", "message": 1, "data": "next"}
    path = f"chats/{eve.user.chat}/press"
    replies = await asyncio.gather(*(eve.user.request("POST", path, json=tap) for _ in range(70)))
    assert [reply.status for reply in replies].count(200) == 40

    pages = [eve.user.events() for _ in range(limits.PAGES_OF_CHAT)]
    for page in pages:
        await anext(page)
    assert (
        b"Too many pages" in (await eve.user.request("GET", f"chats/{eve.user.chat}/events")).body
    )
    await ann.follow(web_only.link)
    assert "Saved" in await ann.tap("Equal")
    for page in pages:
        await page.aclose()


async def test_joins_are_limited_by_address_and_by_study(site, monkeypatch):
    monkeypatch.setattr(allowances, "JOINS_OF_STUDY", allowances.JOINS_OF_STUDY._replace(most=1))
    seconds = itertools.count(0, 0.08)  # quick enough for the hourly limit only
    monkeypatch.setattr(limits, "time", SimpleNamespace(monotonic=lambda: next(seconds)))
    await site.start(web_url=site.web_url, trusted_proxies="127.0.0.1")
    await site.study()
    join = {"purpose": "join", "token": site.link.rpartition("=")[2], "name": "Eve"}

    async def enter(address, **changes):
        browser = Browser(site, Cookie=f"pairpanel={address.encode().hex():0>40.40}")
        headers = {"X-Forwarded-For": address}
        return await browser.request("POST", "enter", headers, json=join | changes)

    # What the client itself puts in the header stands before what our proxy adds.
    tries = [(await enter(f"10.0.0.{n}, 192.0.2.1", name="")).status for n in range(123)]
    assert tries == [400] * 121 + [429] * 2  # one more has come due meanwhile
    assert (await enter("192.0.2.1")).status == 200  # others' failures shut nobody out
    assert b"Too many people" in (await enter("192.0.2.3", name="Fay")).body


@pytest.mark.parametrize(
    ("web_url", "peer", "forwarded", "client"),
    [
        ("http://localhost:8080", "127.0.0.1", "192.0.2.1", "127.0.0.1"),
        ("https://a.invalid", "127.0.0.1", "192.0.2.9, 192.0.2.1", "192.0.2.1"),
        ("https://a.invalid", "192.0.2.7", "192.0.2.1", "192.0.2.7"),
        ("https://a.invalid", "127.0.0.1", "nonsense", "127.0.0.1"),
        ("https://a.invalid", "::1", "2001:db8::1:2", "2001:db8::/64"),
    ],
)
def test_only_our_own_proxy_says_who_the_client_is(web_url, peer, forwarded, client):
    request = SimpleNamespace(remote=peer, headers=CIMultiDict({"X-Forwarded-For": forwarded}))
    assert limits.client_of(request, Settings(_env_file=None, web_url=web_url)) == client


def test_users_text_stays_text_and_only_web_addresses_are_live():
    marked = "😀 <b>&lt;i&gt;R&amp;D</b> /next javascript:alert(12345) https://a.invalid/#join=1"
    text, spans = spans_of(marked)
    assert text.startswith("😀 <i>R&D /next")
    found = [(span["type"], span["offset"], span["length"]) for span in spans]
    assert found == [("bold", 3, 6), ("bot_command", 10, 5), ("url", 40, 25)]
