"""Webhook delivery, to receivers that the tests start on loopback."""

import asyncio

import pytest
from aiohttp import web
from telegram.error import BadRequest, Conflict
from yarl import URL

from demo.botapi.webhook import is_loopback
from tests.demo.helpers import all_confirmed


class Receiver:
    """Accepts updates, except those whose text is in `refusing`."""

    def __init__(self):
        self.accepted = []
        self.refusing = set()
        self.refused = asyncio.Queue()

    async def receive(self, request):
        text = (await request.json())["message"]["text"]
        if text in self.refusing:
            self.refused.put_nowait(text)
            return web.Response(status=503)
        self.accepted.append(text)
        self.path, self.secret = (
            request.path,
            request.headers.get("X-Telegram-Bot-Api-Secret-Token"),
        )
        return web.Response()


@pytest.fixture
async def receiver():
    receiver = Receiver()
    runner = web.ServerRunner(web.Server(receiver.receive))
    await runner.setup()
    await web.TCPSite(runner, "127.0.0.1", 0).start()
    receiver.url = f"http://127.0.0.1:{runner.addresses[0][1]}/hook"
    yield receiver
    await runner.cleanup()


async def test_waiting_and_new_updates_are_delivered_with_the_secret(server, bot, ann, receiver):
    ann.send("waiting")
    await bot.set_webhook(receiver.url, secret_token="s3cret")
    server.duplicate_next_update()
    ann.send("new")
    await all_confirmed(server)
    assert (receiver.accepted, receiver.secret) == (["waiting", "new", "new"], "s3cret")


async def test_a_refused_update_is_retried_and_holds_up_only_its_chat(server, bot, ann, receiver):
    receiver.refusing = {"first"}
    await bot.set_webhook(receiver.url)
    ann.send("first")
    ann.send("second")
    server.user(1002, "Ben").send("other")
    for _ in range(3):
        await receiver.refused.get()
    info = await bot.get_webhook_info()
    assert (info.url, info.pending_update_count) == (receiver.url, 2)
    assert "503" in info.last_error_message
    receiver.refusing = set()
    await all_confirmed(server)
    assert receiver.accepted == ["other", "first", "second"]


async def test_polling_and_a_webhook_exclude_each_other(bot, ann, receiver):
    receiver.refusing = {"kept"}
    await bot.set_webhook(receiver.url)
    ann.send("kept")
    with pytest.raises(Conflict, match="webhook is active"):
        await bot.get_updates()
    await bot.delete_webhook()
    assert [update.message.text for update in await bot.get_updates()] == ["kept"]


async def test_delivery_resumes_after_an_outage(server, bot, ann, receiver):
    await asyncio.gather(bot.set_webhook(receiver.url), bot.set_webhook(receiver.url))
    await server.stop()
    ann.send("meanwhile")
    await server.start()
    await all_confirmed(server)
    assert receiver.accepted == ["meanwhile"]


async def test_a_route_chooses_the_replica_for_each_delivery(server, bot, ann, receiver):
    replicas = iter("ab")
    server.webhook_route = lambda url: f"{url}/{next(replicas)}"
    await bot.set_webhook(receiver.url)
    for replica in "ab":
        ann.send("hello")
        await all_confirmed(server)
        assert receiver.path == f"/hook/{replica}"


async def test_nothing_is_posted_to_an_address_that_is_not_loopback(
    bot, ann, receiver, monkeypatch
):
    await bot.set_webhook(receiver.url)
    monkeypatch.setattr("demo.botapi.webhook.is_loopback", lambda url: False)
    ann.send("confidential")
    info = await bot.get_webhook_info()
    assert "loopback addresses only" in info.last_error_message
    assert (info.pending_update_count, receiver.accepted) == (1, [])


def test_only_loopback_addresses_count_as_loopback():
    hosts = ["127.0.0.1", "localhost", "[::1]", "bot.invalid", "127.0.0.1.invalid", "192.0.2.1"]
    assert [is_loopback(URL(f"https://{host}/")) for host in hosts] == [True] * 3 + [False] * 3


@pytest.mark.parametrize(
    ("url", "secret", "reason"),
    [
        ("http://bot.invalid/", None, "https url"),
        ("https://bot.invalid:9000/", None, "only on ports"),
        ("https://bot.invalid/", "no spaces", "unallowed characters"),
    ],
)
async def test_a_malformed_webhook_is_refused(bot, url, secret, reason):
    with pytest.raises(BadRequest, match=f"(?i){reason}"):
        await bot.set_webhook(url, secret_token=secret)
