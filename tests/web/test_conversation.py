"""The same conversation, over the web."""

import asyncio
import json

from tests.bot.guests import Guest, page_links
from tests.bot.world import CASES, OPPOSITE, VIEW


async def test_an_invitation_has_both_links_and_one_study_mixes_the_channels(world):
    mod = world.moderator
    (tom,) = await world.study("Site\nRain\nSlope\nAccess\nCost", "Tom")
    invitation = await mod.say("/invite")
    assert world.link in invitation
    ann, cid = Guest(world, "Ann"), Guest(world, "Cid", "es-MX,en;q=0.5")
    await ann.follow(page_links(invitation, "join")[0])
    assert "Equal" in ann.labels
    await cid.follow(page_links(invitation, "join")[0])
    assert "Equal" not in cid.labels
    await cid.say("/language")
    await cid.tap("English")
    await cid.say("/next")

    for expert, view in ((tom, VIEW), (ann, VIEW), (cid, OPPOSITE)):
        await expert.answer(view)
    await mod.close_round()
    await cid.look_again()
    assert "Saved" in await cid.tap("Accept")
    assert {row["expert"] for row in await mod.exported_rows()} == {"Tom", "Ann", "Cid"}


async def test_without_telegram_a_moderator_uploads_and_downloads(web_only):
    world, mod = web_only, web_only.moderator
    assert world.server.calls == type(world.server.calls)()
    await mod.do(mod.user.upload, "Дані.csv", (CASES / "paper_example.csv").read_bytes())
    await mod.press(next(b.data for b in mod.screen.buttons if b.data.startswith("import_new")))
    assert "t.me" not in mod.heard + await mod.say("/team")
    await mod.close_round()
    await mod.say("/export")
    assert json.loads((await mod.download(".json")).body)

    await world.restart(web_url=world.web_url, bot_token="")
    assert world.service.first_moderator_link is None
    assert "draft" in await mod.say("/new Site\nA\nB")


async def test_a_repeated_request_or_a_second_tab_doubles_nothing(web_only):
    world = web_only
    await world.study()
    ann = Guest(world, "Ann")
    await ann.user.look(world.link)
    await asyncio.gather(*(ann.user.enter(world.link, "Ann") for _ in range(2)))
    await ann.look_again()
    assert world.count("experts") == 1

    question, equal = ann.screen, ann.button("Equal").data
    await asyncio.gather(*(ann.user.press(question, equal, key) for key in ("a", "a", "b")))
    await ann.look_again()
    assert world.count("answers") == 1
    assert sum("Saved" in receipt["text"] for receipt in ann.user.receipts.values()) == 1


async def test_an_open_page_hears_of_a_saved_answer_only_once_it_is_stored(web_only):
    world = web_only
    await world.study()
    ann = Guest(world, "Ann")
    await ann.follow(world.link)
    events = ann.user.events()
    await anext(events)
    await ann.user.press(ann.screen, ann.button("Equal").data)
    event = await anext(events)
    assert world.count("answers") == 1
    assert "Saved" in event["receipts"][0]["text"]
    assert "Question 2" in event["messages"][0]["text"]
    await events.aclose()


async def test_a_long_chat_keeps_its_latest_messages_and_an_old_one_none(web_only, monkeypatch):
    monkeypatch.setattr("channels.web.views.MOST_SHOWN", 4)
    monkeypatch.setattr("channels.web.delivery.TRIM_EVERY", 1)
    world, mod = web_only, web_only.moderator
    for number in range(5):
        await mod.say(f"word {number}")
    assert [m.text for m in mod.user.messages.values() if not m.fromBot] == ["word 3", "word 4"]
    assert world.count("web_messages") <= 7

    await world.advance(days=31)
    assert world.count("web_messages") == 0
    assert "create studies" in await mod.say("/start")
    await world.advance(days=181)
    assert world.count("web_sessions") == 0


async def test_moderators_hear_of_a_crowd_of_guests_and_can_remove_it(world, monkeypatch):
    monkeypatch.setattr("rounds.people.membership.FIRST_ALARMS", (3,))
    mod = world.moderator
    await world.study("Site\nRain\nSlope", "Tom")
    guests = [Guest(world, f"Guest {number}") for number in range(3)]
    for guest in guests:
        await guest.follow(page_links(mod.heard, "join")[-1])
    assert "by its web link: 3" in mod.text
    alarm = mod.screen
    await guests[0].tap("Equal")
    await mod.tap("Remove guests", "Yes", message=alarm)
    states = world.query("SELECT state FROM experts ORDER BY id")
    assert states == [("active",), ("active",), ("removed",), ("removed",)]


async def test_without_mail_the_moderator_is_told_who_cannot_be_reminded(world):
    mod = world.moderator
    await world.study("Site\nRain\nSlope", "Tom")
    ann = Guest(world, "Ann")
    await ann.follow(page_links(mod.heard, "join")[-1])
    assert await mod.say("/remind") == (
        "Site — round 1 is open\n"
        "Reminded: Tom, Ann\nThese guests see reminders only when they open their page: Ann"
    )
    assert "cannot be reminded" in await mod.say("/experts")
    assert "open their page: Ann" in await mod.say("/status")
    assert "/device" in await ann.say("/help")
    assert "sends no mail" in await ann.say("/mail")
