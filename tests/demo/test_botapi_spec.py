"""What the server accepts and emits, held to the published description of the Bot API."""

import json
from pathlib import Path

import aiohttp
import pytest

from demo.botapi import File
from demo.botapi.fields import SIGNATURES
from demo.botapi.keyboards import BUTTON_FIELDS
from demo.botapi.menus import SCOPE_FIELDS
from tests.demo.helpers import keyboard, png

SPEC = Path(__file__).parents[3] / "shared" / "data" / "botapi-10.0.json"
SCALARS = {"Integer": int, "String": str, "Boolean": bool, "InputFile": File}


@pytest.fixture(scope="module")
def spec():
    if not SPEC.exists():
        pytest.skip("the Bot API's field list is not beside this clone")
    return json.loads(SPEC.read_text(encoding="utf-8"))


def fields_of(description):
    return {field["name"]: field for field in description.get("fields", [])}


def required(fields):
    return {name for name, field in fields.items() if field["required"]}


def conforms(spec, value, types):
    return any(is_instance(spec, value, name) for name in types)


def is_instance(spec, value, name):
    if name in SCALARS:
        return type(value) is SCALARS[name]
    if name.startswith("Array of "):
        item = name.removeprefix("Array of ")
        return isinstance(value, list) and all(is_instance(spec, each, item) for each in value)
    if "subtypes" in spec["types"][name]:
        return conforms(spec, value, spec["types"][name]["subtypes"])
    fields = fields_of(spec["types"][name])
    return (
        isinstance(value, dict)
        and required(fields) <= set(value) <= set(fields)
        and all(conforms(spec, value[field], fields[field]["types"]) for field in value)
    )


def test_the_served_fields_are_the_specs(spec):
    for method, signature in SIGNATURES.items():
        fields = fields_of(spec["methods"][method])
        assert required(fields) <= set(signature.required), method
        for name, kind in (signature.required | signature.optional).items():
            types = fields[name]["types"]
            kinds = [SCALARS.get(each, list if "Array of" in each else dict) for each in types]
            assert kind in kinds, (method, name)
    assert set(fields_of(spec["types"]["InlineKeyboardButton"])) >= BUTTON_FIELDS
    scopes = [spec["types"][name] for name in spec["types"]["BotCommandScope"]["subtypes"]]
    assert [set(fields_of(scope)) for scope in scopes] == list(SCOPE_FIELDS.values())


async def test_every_result_and_update_conforms(spec, server, ann):
    async def call(method, form=None, **parameters):
        url = f"{server.url}/bot{server.token}/{method}"
        async with session.post(url, data=form, json=None if form else parameters) as reply:
            result = (await reply.json())["result"]
        assert conforms(spec, result, spec["methods"][method]["returns"]), result
        return result

    def upload(field, content):
        form = aiohttp.FormData({"chat_id": str(ann.id), "caption": "See /next"})
        form.add_field(field, content, filename="a.png")
        return form

    text = '<a href="https://example.org">a</a> <tg-time unix="1" format="t">b</tg-time>'
    markup = keyboard("ab").to_dict()
    team = server.group(-100, "Team")
    async with aiohttp.ClientSession() as session:
        await call("getMe")
        await call("sendMessage", chat_id=ann.id, text=text, parse_mode="HTML")
        message = {"chat_id": ann.id, "message_id": ann.last.id}
        await call("editMessageReplyMarkup", **message, reply_markup=markup)
        tap = ann.press(ann.last, ann.last.buttons[0])
        ann.press_data(ann.last, "stale", inaccessible=True)
        await call("answerCallbackQuery", callback_query_id=tap.id)
        await call("editMessageText", **message, text="new")
        await call("deleteMessage", **message)
        await call("sendChatAction", chat_id=ann.id, action="typing")
        await call("sendPhoto", upload("photo", png()))
        sent = await call("sendDocument", upload("document", b"a,b"))
        await call("getFile", file_id=sent["document"]["file_id"])
        await call("setMyCommands", commands=[{"command": "help", "description": "Help"}])
        await call("getMyCommands")
        await call("deleteMyCommands")
        await call("setWebhook", url=f"{server.url}/nowhere")
        await call("getWebhookInfo")
        await call("deleteWebhook")

        ann.edit(ann.send("/start abc"), "/close")
        ann.send_sticker()
        ann.send_voice()
        ann.send_document("a.csv", b"a,b", "/import")
        ann.block()
        team.add_bot(ann)
        team.upgrade(-100999)
        await call("leaveChat", chat_id=team.id)
        assert len(await call("getUpdates")) == 12
    assert {call.method for call in server.calls} == set(SIGNATURES)
