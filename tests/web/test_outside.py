"""The page behind halls, platforms' proxies and mail filters."""

import asyncio
import json
from types import SimpleNamespace

import pytest
from multidict import CIMultiDict

from channels.web import limits
from settings import Settings
from tests.bot.guests import Browser, Guest
from tests.web.mail_server import MailServer


async def test_a_hall_behind_one_address_can_join(web_only, monkeypatch):
    clock = SimpleNamespace(now=1e9)
    monkeypatch.setattr(limits, "time", SimpleNamespace(monotonic=lambda: clock.now))
    await web_only.study(opened=False)
    join = {"purpose": "join", "token": web_only.link.rpartition("=")[2]}

    async def enter(number):
        browser = Browser(web_only, Cookie=f"pairpanel={number:040}")
        return (await browser.request("POST", "enter", json=join | {"name": f"P{number}"})).status

    for first in (0, 45, 90):  # within half a minute
        assert set(await asyncio.gather(*map(enter, range(first, first + 45)))) == {200}
        clock.now += 10


@pytest.mark.parametrize(("peer", "client"), [("172.16.0.2", "192.0.2.1"), ("192.0.2.7",) * 2])
def test_a_platform_may_name_the_client_in_a_header_of_its_own(peer, client):
    settings = Settings(
        _env_file=None,
        web_url="https://a.invalid",
        trusted_proxies="172.16.0.0/12",
        client_ip_header="Fly-Client-IP",
    )
    headers = CIMultiDict(
        {"X-Forwarded-For": "192.0.2.1, 192.0.2.99", "fly-client-ip": "192.0.2.1"}
    )
    assert limits.client_of(SimpleNamespace(remote=peer, headers=headers), settings) == client


@pytest.mark.parametrize("path", ["%23join=ab1", "%23join%3Dab1", "%2523join%253Dab1?utm=x"])
async def test_a_link_that_a_mail_filter_has_escaped_leads_to_the_page(web_only, path):
    browser = Browser(web_only, Origin=None, **{"Sec-Fetch-Site": "cross-site"})
    reply = await browser.request("GET", path, allow_redirects=False)
    assert (reply.status, reply.headers["Location"]) == (303, f"{web_only.web_url}#join=ab1")


async def test_the_entrance_speaks_the_browser_s_language_and_the_menu_leads_out(web_only):
    await web_only.study()
    browser = Browser(web_only, "uk")
    for link in (web_only.link, f"{web_only.web_url}#chat=0"):
        assert not (await browser.look(link))["door"]["text"].replace("“", "")[:5].isascii()
    words = json.loads((await browser.request("GET", "words/en")).body)
    assert words["guestCommands"].keys() >= {"leave", "forget"}


async def test_an_address_is_confirmed_in_the_browser_s_language(site):
    async with MailServer() as server:
        await site.start(web_url=site.web_url, **server.settings)
        await site.study(opened=False)
        ann = Guest(site, "Ann", "es")
        await ann.follow(site.link)
        await ann.say("/mail ann@example.org")
        link, browser = server.link("ann@example.org", "confirm"), Browser(site, "es")
        assert "¿" in (await browser.look(link))["door"]["text"]
        assert "dirección" in (await browser.enter(link))["done"]
        await site.stop()
