"""Sending, editing, tapping, files, menus and groups, as python-telegram-bot meets them."""

import asyncio
import html

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from telegram import (
    BotCommandScopeAllPrivateChats,
    BotCommandScopeChat,
    InlineKeyboardButton,
    InlineKeyboardMarkup,
)
from telegram.error import BadRequest, ChatMigrated, Forbidden, InvalidToken

from demo.botapi.markup import parse_text
from tests.demo.helpers import keyboard, png


def shown(message):
    return [(entity.type, text) for entity, text in message.parse_entities().items()]


@pytest.mark.parametrize(
    ("markup", "text", "entities"),
    [
        ("😀 <b>a <i>😀b</i></b>", "😀 a 😀b", [("bold", "a 😀b"), ("italic", "😀b")]),
        ("R&amp;D &lt;2027&gt; &#x27;&#33;&nbsp;& >", "R&D <2027> '!&nbsp;& >", []),
        ("\n <B> padded </B>\n", "padded", [("bold", "padded")]),
        ("<b></b>empty", "empty", []),
        ('<a href="nowhere">no link</a>', "no link", []),
        ("<a href='https://example.org'>site</a>", "site", [("text_link", "site")]),
        ("<blockquote expandable>q</blockquote>", "q", [("expandable_blockquote", "q")]),
        ('<tg-time unix="5" format="wDt">noon</tg-time>', "noon", [("date_time", "noon")]),
        (
            "/next, 1/2 <code>/new</code>",
            "/next, 1/2 /new",
            [("bot_command", "/next"), ("code", "/new")],
        ),
        (
            "(https://t.me/x?start=a-b).",
            "(https://t.me/x?start=a-b).",
            [("url", "https://t.me/x?start=a-b")],
        ),
    ],
)
async def test_html_becomes_text_and_entities(bot, ann, markup, text, entities):
    message = await bot.send_message(ann.id, markup, parse_mode="HTML")
    assert (message.text, shown(message)) == (text, entities)
    assert ann.last.text == text


@settings(derandomize=True, deadline=None)
@given(st.text(st.sampled_from("<>&;#x'\"/bя😀ltamp1"), min_size=1))
def test_escaped_text_shows_exactly_as_typed(text):
    assert parse_text(f"<b>{html.escape(text)}</b>", "HTML").text == text


@pytest.mark.parametrize(
    ("request_", "reason"),
    [
        ({"text": "CR < 0.1"}, 'unsupported start tag "" at byte offset 3'),
        ({"text": "A <-> B"}, 'unsupported start tag "-"'),
        ({"text": "a<br>b"}, 'unsupported start tag "br"'),
        ({"text": "<b>open"}, "can't find end tag"),
        ({"text": "<b"}, "unclosed start tag"),
        ({"text": "closed</b>"}, "unexpected end tag"),
        ({"text": "<b><i>crossed</b></i>"}, "unmatched end tag"),
        ({"text": "<span>plain</span>"}, "tg-spoiler"),
        ({"text": '<tg-time unix="soon">x</tg-time>'}, "invalid date"),
        ({"text": "<b> </b>"}, "message text is empty"),
        ({"text": "x" * 4097}, "message is too long"),
        ({"text": "😀" * 2049}, "message is too long"),
        ({"text": "x" + "<b></b>" * 5000}, "text is too long"),
        ({"parse_mode": "MarkdownV2"}, "html only"),
        ({"protect_content": True}, "protect_content"),
        ({"reply_markup": keyboard(["я" * 33])}, "button_data_invalid"),
        ({"reply_markup": keyboard([" "])}, "must be non-empty"),
        ({"reply_markup": keyboard("123456789")}, "reply markup is too long"),
        ({"reply_markup": keyboard(*"x" * 101)}, "reply markup is too long"),
        ({"reply_markup": InlineKeyboardMarkup([[InlineKeyboardButton("x")]])}, "exactly one"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
async def test_a_malformed_message_is_refused_and_put_on_record(server, bot, ann, request_, reason):
    with pytest.raises(BadRequest, match=f"(?i){reason}"):
        await bot.send_message(ann.id, **{"text": "x", "parse_mode": "HTML"} | request_)
    assert [rejection.method for rejection in server.rejected] == ["sendMessage"]
    assert ann.received == []


async def test_a_message_at_every_limit_is_accepted(bot, ann):
    markup = keyboard(*[["я" * 32] * 8] * 12, "abcd")
    text = "<b>&lt;</b> " * 101 + "x" * (4096 - 202)
    await bot.send_message(ann.id, text, "HTML", reply_markup=markup, disable_notification=True)
    assert (len(ann.last.text), len(ann.last.entities), len(ann.last.buttons)) == (4096, 100, 100)
    assert ann.last.silent


async def test_a_method_that_is_not_served_is_put_on_record(server, bot, ann):
    with pytest.raises(InvalidToken, match="method not found"):
        await bot.send_dice(ann.id)
    assert [rejection.method for rejection in server.rejected] == ["sendDice"]


async def test_only_people_who_started_and_have_not_blocked_can_be_written_to(server, bot, ann):
    with pytest.raises(BadRequest, match="Chat not found"):
        await bot.send_message(7, "hello")
    with pytest.raises(Forbidden, match="can't initiate"):
        await bot.send_message(server.user(7, "Stranger").id, "hello")
    ann.block()
    with pytest.raises(Forbidden, match="blocked by the user"):
        await bot.send_message(ann.id, "hello")
    ann.unblock()
    await bot.send_message(ann.id, "hello")
    changes = [update.my_chat_member for update in await bot.get_updates()]
    assert [change.new_chat_member.status for change in changes] == ["kicked", "member"]
    assert server.rejected == []


async def test_edits_happen_in_place(server, bot, ann):
    first = await bot.send_message(ann.id, "one", reply_markup=keyboard("ab"))
    await bot.send_message(ann.id, "two")
    with pytest.raises(BadRequest, match="not modified"):
        await first.edit_text("one ", reply_markup=keyboard("ab"))
    await first.edit_reply_markup(keyboard("c"))
    assert (ann.last.text, [button.data for button in ann.last.buttons]) == ("one", ["c"])
    await first.edit_text("three")
    assert [(m.text, m.keyboard) for m in ann.received] == [("three", []), ("two", [])]
    ann.delete(ann.last)
    assert ann.last.text == "two"
    with pytest.raises(BadRequest, match="Message to edit not found"):
        await first.edit_text("four")
    assert server.rejected == []


async def test_a_picture_and_a_users_message_have_no_text_to_edit(server, bot, ann):
    photo = await bot.send_photo(ann.id, png())
    with pytest.raises(BadRequest, match="no text in the message"):
        await photo.edit_text("words")
    with pytest.raises(BadRequest, match="can't be edited"):
        await bot.edit_message_text("words", ann.id, ann.messages[0].id)
    assert len(server.rejected) == 2


async def test_a_message_can_be_deleted_for_48_hours_and_edited_for_ever(bot, ann, clock):
    old = await bot.send_message(ann.id, "old")
    clock.now += 49 * 3600
    await (await bot.send_message(ann.id, "new")).delete()
    with pytest.raises(BadRequest, match="can't be deleted"):
        await old.delete()
    await old.edit_text("edited")
    assert [message.text for message in ann.received] == ["edited"]


async def test_a_tap_is_answered_once_and_in_time(server, bot, ann, clock):
    await bot.send_message(ann.id, "pick", reply_markup=keyboard("ab"))
    prompt, late = (ann.press(ann.last, button) for button in ann.last.buttons)
    first, second = (update.callback_query for update in await bot.get_updates())
    assert (first.data, first.from_user.id, first.message.text) == ("a", ann.id, "pick")
    waiting = asyncio.create_task(ann.changed(since=ann.revision))
    await first.answer("Saved", show_alert=True)
    await waiting
    with pytest.raises(BadRequest, match="too old"):
        await first.answer()
    clock.now += server.callback_timeout + 1
    with pytest.raises(BadRequest, match="too old"):
        await second.answer()
    assert (prompt.answered, prompt.text, prompt.alert) == (True, "Saved", True)
    assert not late.answered
    assert server.rejected == []
    with pytest.raises(BadRequest, match="too_long"):
        await second.answer("x" * 201)


async def test_an_inaccessible_message_has_no_date_and_no_text(bot, ann):
    await bot.send_message(ann.id, "pick")
    ann.press_data(ann.last, "forged", inaccessible=True)
    (update,) = await bot.get_updates()
    assert update.callback_query.data == "forged"
    assert not update.callback_query.message.is_accessible
    assert update.callback_query.message.text is None


async def test_what_users_send(server, bot, ann):
    ann.edit(ann.open_link(f"https://t.me/{server.username}?start=a-b"), "/close")
    ann.send_sticker()
    ann.send_voice()
    start, edit, sticker, voice = await bot.get_updates()
    assert (start.message.text, shown(start.message)) == ("/start a-b", [("bot_command", "/start")])
    assert (edit.message, edit.edited_message.text) == (None, "/close")
    assert sticker.message.sticker
    assert voice.message.voice
    with pytest.raises(ValueError, match="not a link that starts"):
        ann.open_link(f"https://t.me/{server.username}?start={'x' * 65}")


async def test_files_travel_both_ways(bot, ann, clock):
    await bot.send_photo(ann.id, png(), caption="<b>Chart</b>", parse_mode="HTML")
    assert (ann.last.photo, ann.last.text) == (png(), "Chart")
    sent = await bot.send_document(ann.id, b"\x00\r\n", filename="Звіт R&D.html")
    await bot.send_document(ann.id, sent.document.file_id)
    assert [m.document for m in ann.received[1:]] == [("Звіт R&D.html", b"\x00\r\n")] * 2

    ann.send_document("a.csv", b"a,b", caption="mine")
    (update,) = await bot.get_updates()
    assert (update.message.caption, update.message.document.file_size) == ("mine", 3)
    file = await update.message.document.get_file()
    assert await file.download_as_bytearray() == b"a,b"
    clock.now += 3601
    with pytest.raises(InvalidToken, match="Not Found"):
        await file.download_as_bytearray()


async def test_a_file_over_20_mib_cannot_be_fetched(server, bot, ann):
    ann.send_document("big.csv", bytes(20 * 2**20 + 1))
    (update,) = await bot.get_updates()
    with pytest.raises(BadRequest, match="too big"):
        await update.message.document.get_file()
    assert server.rejected == []


@pytest.mark.parametrize(
    ("photo", "caption", "reason"),
    [
        (b"not a picture", None, "process_failed"),
        (png(210, 10), None, "invalid_dimensions"),
        (png(9500, 501), None, "invalid_dimensions"),
        (png(), "x" * 1025, "caption is too long"),
    ],
    ids=["unreadable", "narrow", "large", "caption"],
)
async def test_a_malformed_picture_is_refused(bot, ann, photo, caption, reason):
    with pytest.raises(BadRequest, match=reason):
        await bot.send_photo(ann.id, photo, caption)


async def test_the_narrowest_menu_in_the_users_language_wins(bot, ann):
    ann.language_code = "es-MX"
    audiences = [
        {"scope": scope, "language_code": language}
        for scope in (None, BotCommandScopeAllPrivateChats(), BotCommandScopeChat(ann.id))
        for language in (None, "es")
    ]
    for number, audience in enumerate(audiences):
        await bot.set_my_commands([("help", f"menu {number}")], **audience)
        await bot.set_my_commands([("help", "other")], audience["scope"], "uk")
        assert ann.commands == [("help", f"menu {number}")]
    await bot.delete_my_commands(**audiences[-1])
    assert ann.commands == [("help", "menu 4")]
    assert (await bot.get_my_commands())[0].description == "menu 0"


@pytest.mark.parametrize(
    ("command", "language"), [(("Help", "x"), None), (("help", ""), None), (("help", "x"), "es-MX")]
)
async def test_a_malformed_menu_is_refused(bot, command, language):
    with pytest.raises(BadRequest, match=r"(?i)invalid"):
        await bot.set_my_commands([command], language_code=language)


async def test_in_a_group_the_bot_hears_only_its_commands(server, bot, ann):
    team = server.group(-100, "Team")
    team.add_bot(ann)
    for text in "chatter", "/bare", "/status@other_bot", f"/status@{server.username}":
        team.send(ann, text)
    await bot.send_message(team.id, "status")
    team.send(ann, "/again")
    team.press_data(ann, team.last, "refresh")
    joined, announced, *commands, tap = await bot.get_updates()
    assert joined.my_chat_member.new_chat_member.status == "member"
    assert announced.message.new_chat_members[0].id == bot.id
    assert [update.message.text for update in commands] == [f"/status@{server.username}", "/again"]
    assert (tap.effective_chat.id, tap.effective_user.id) == (team.id, ann.id)


async def test_a_group_is_upgraded_and_the_bot_leaves_or_is_kicked(server, bot, ann):
    team = server.group(-100, "Team")
    team.add_bot(ann)
    before = await bot.send_message(-100, "before")
    team.upgrade(-100999)
    *_, old, new = await bot.get_updates()
    assert (old.message.chat.id, old.message.migrate_to_chat_id) == (-100, -100999)
    assert (new.message.chat.id, new.message.migrate_from_chat_id) == (-100999, -100)
    with pytest.raises(ChatMigrated) as moved:
        await bot.send_message(-100, "after")
    await bot.send_message(moved.value.new_chat_id, "after")
    with pytest.raises(BadRequest, match="not found"):
        await bot.edit_message_text("edited", team.id, before.id)
    await bot.leave_chat(team.id)
    with pytest.raises(Forbidden, match="not a member"):
        await bot.send_message(team.id, "gone")
    team.add_bot(ann)
    team.kick_bot(ann)
    with pytest.raises(Forbidden, match="kicked from the supergroup"):
        await bot.send_message(team.id, "gone")
    assert [message.text for message in team.received] == ["before", "after"]
    assert server.rejected == []
