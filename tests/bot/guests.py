"""A browser without a screen: it speaks to the web channel over HTTP, as the page does."""

import asyncio
import itertools
import json
import re
from types import SimpleNamespace
from urllib.parse import quote, urlsplit

import aiohttp

from demo.botapi import Button
from tests.bot.process import free_port
from tests.bot.world import Actor

_ids = itertools.count()


def web_url():
    return f"http://127.0.0.1:{free_port()}/"


def page_links(text, purpose):
    return re.findall(rf"https?://\S+#{purpose}=\w+", text)


def _message(fields):
    buttons = [
        Button(key["text"], key["callback_data"]) for row in fields["keyboard"] for key in row
    ]
    return SimpleNamespace(**{"document": None, "hasLink": False} | fields, buttons=buttons)


class Browser:
    """One cookie jar, and the chat that it opened last."""

    def __init__(self, world, language="en", **headers):
        self.url = world.web_url  # a test may point it at another replica
        origin = "{}://{}".format(*urlsplit(world.web_url))
        self.headers = {"Origin": origin, "Accept-Language": language} | headers
        self._http = world.http
        self.chat, self.gone = None, False
        self.messages, self.receipts, self.last = {}, {}, None

    @property
    def received(self):
        return [message for message in self.messages.values() if message.fromBot]

    async def request(self, method, path, headers=None, **options):
        headers = {k: v for k, v in (self.headers | (headers or {})).items() if v is not None}
        async with self._http.request(method, self.url + path, headers=headers, **options) as reply:
            body = await reply.read()
        for name, cookie in reply.cookies.items():
            self.headers["Cookie"] = f"{name}={cookie.value}"
        reply.body = body
        return reply

    async def post(self, path, **fields):
        while (reply := await self.request("POST", path, json=fields)).status == 429:
            assert reply.headers["Retry-After"] == "1", reply.body
            await asyncio.sleep(0.1)
        assert reply.status == 200, reply.body
        return json.loads(reply.body)

    async def look(self, link=""):
        purpose, _, token = urlsplit(link).fragment.partition("=")
        return await self.post("look", purpose=purpose, token=token)

    async def enter(self, link, name=""):
        await self.look(link)
        purpose, _, token = urlsplit(link).fragment.partition("=")
        outcome = await self.post("enter", purpose=purpose, token=token, name=name)
        if "door" in outcome:  # "Is that you?" No.
            outcome = await self.post("enter", purpose="join_anew", token=token, name=name)
        if outcome.get("chat", self.chat) != self.chat:
            self.chat, self.messages, self.gone = outcome["chat"], {}, False
        return outcome

    async def send(self, text):
        await self.post(f"chats/{self.chat}/send", id=str(next(_ids)), text=text)

    async def press(self, message, data, tap_id=None):
        tap_id = tap_id or str(next(_ids))
        await self.post(f"chats/{self.chat}/press", id=tap_id, message=message.id, data=data)
        return tap_id

    async def upload(self, name, content):
        headers = {"X-Id": str(next(_ids)), "X-Name": quote(name)}
        return await self.request("POST", f"chats/{self.chat}/upload", headers, data=content)

    async def events(self):
        """Follow the chat, and yield each event once it is taken in."""
        address = f"{self.url}chats/{self.chat}/events"
        async with self._http.get(address, headers=self.headers, read_bufsize=2**20) as reply:
            self.gone = reply.status == 401
            assert self.gone or reply.ok, await reply.text()
            async for line in reply.content:
                if line.startswith(b"data: "):
                    self._take(event := json.loads(line.removeprefix(b"data: ")))
                    yield event

    async def reload(self):
        events = self.events()
        await anext(events, None)
        await events.aclose()

    def _take(self, event):
        self.gone = event.get("gone", False)
        before = self.messages
        self.messages = {} if event.get("whole") else dict(before)
        for message in map(_message, event.get("messages", ())):
            self.messages[message.id] = message
            if message.fromBot and before.get(message.id) != message:
                self.last = message
        self.receipts |= {receipt["id"]: receipt for receipt in event.get("receipts", ())}


class Guest(Actor):
    """Like a person in Telegram, they wait for the bot after each thing that they do."""

    def __init__(self, world, name, language="en", **headers):
        super().__init__(world, Browser(world, language, **headers))
        self.name = name

    @property
    def link(self):
        return page_links(self.heard, "join")[-1]

    async def follow(self, link):
        """Given Telegram's link, take the page's that stands beside it."""
        link = re.sub(r"https://t\.me/\w+\?start=", f"{self.world.web_url}#join=", link)
        return await self.do(self.user.enter, link, self.name)

    async def do(self, act, *arguments):
        before = {message.id for message in self.user.received}
        await act(*arguments)
        await self.look_again()
        return "\n".join(m.text for m in self.user.received if m.id not in before)

    async def look_again(self):
        await self.world.settle()
        if self.user.chat:
            await self.user.reload()
        return self

    async def press(self, data, message=None):
        tap_id = await self.user.press(message or self.screen, data)
        await self.look_again()
        return self.user.receipts.get(tap_id, {}).get("text", "")

    async def press_all(self, datas):
        """Return the short answers, which only an open page hears in full."""
        events = self.user.events()
        await anext(events)
        taps = await asyncio.gather(*(self.user.press(self.screen, data) for data in datas))
        while not self.user.receipts.keys() >= set(taps):
            await anext(events)
        await events.aclose()
        return {self.user.receipts[tap_id]["text"] for tap_id in taps}

    async def answer(self, weights, **character):
        await self.look_again()
        await super().answer(weights, **character)

    async def shown_link(self):
        """Return the personal link that the last message promises."""
        return (await self.user.post(f"chats/{self.user.chat}/{self.screen.id}/link"))["link"]

    async def download(self, ending):
        message = next(
            m
            for m in self.user.received[::-1]
            if m.document and m.document["name"].endswith(ending)
        )
        return await self.user.request("GET", f"chats/{self.user.chat}/{message.id}/download")


def http_session():
    """Each browser keeps its own cookie."""
    connector = aiohttp.TCPConnector(limit=0)
    timeout = aiohttp.ClientTimeout(total=None, sock_read=60)
    return aiohttp.ClientSession(
        connector=connector, cookie_jar=aiohttp.DummyCookieJar(), timeout=timeout
    )
