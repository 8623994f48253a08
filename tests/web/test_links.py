"""Who gets into which chat, and what is left of it afterwards."""

import json

import pytest

from models import Base, Study
from tests.bot.guests import Browser, Guest, page_links
from tests.bot.world import VIEW


def everything(world):
    return "\n".join(str(world.query(f"SELECT * FROM {table}")) for table in Base.metadata.tables)


@pytest.fixture
async def ann(web_only):
    await web_only.study("Site\nRain\nSlope\nAccess")
    ann = Guest(web_only, "Ann")
    await ann.follow(web_only.link)
    return ann


async def other_device(ann):
    await ann.say("/device")
    link, phone = await ann.shown_link(), Guest(ann.world, "")
    await phone.follow(link)
    return phone, link


async def test_a_forwarded_invitation_gives_a_chat_of_its_own(web_only, ann):
    await ann.tap("Equal")
    bob = Guest(web_only, "Ann")
    await bob.follow(web_only.link)
    assert "Question 1" in bob.text
    assert (await ann.user.look(web_only.link))["door"]["chat"] == ann.user.chat
    assert (await bob.user.request("GET", f"chats/{ann.user.chat}/events")).status == 401


async def test_a_personal_link_carries_the_chat_and_can_be_revoked(web_only, ann):
    await ann.tap("Equal")
    phone, link = await other_device(ann)
    assert "Question 2" in phone.heard
    for secret in (link.rpartition("=")[2], phone.user.headers["Cookie"].partition("=")[2]):
        assert len(secret) >= 32
        assert secret not in everything(web_only)

    watching = phone.user.events()
    await anext(watching)
    await ann.tap("Shut out")
    assert [event async for event in watching] == [{"gone": True}]
    assert "not valid any more" in (await Browser(web_only).look(link))["door"]["text"]
    assert "Question 2" in await ann.say("/next")

    await ann.say("/device")
    await ann.tap("Sign out", "Yes")
    assert ann.user.gone


async def test_a_link_is_shown_for_minutes_and_works_for_months(web_only, ann):
    _phone, link = await other_device(ann)
    await web_only.advance(minutes=16)
    assert await ann.shown_link() is None
    assert "button" in (await Browser(web_only).look(link))["door"]
    await web_only.advance(days=91)
    assert "button" not in (await Browser(web_only).look(link))["door"]


async def test_fetching_a_link_changes_nothing(web_only, ann):
    await ann.say("/device")
    links = [await ann.shown_link(), web_only.link]
    before, scanner = everything(web_only), Browser(web_only)
    for link in links:
        assert link.startswith(f"{web_only.web_url}#")  # so no server or Referer sees the token
        assert (await scanner.request("GET", "")).status == 200
        assert (await scanner.look(link))["chats"] == []
    assert everything(web_only) == before


async def test_a_moderators_link_opens_that_study_only(web_only, ann):
    world, mod = web_only, web_only.moderator
    await ann.tap("Equal")
    await world.study("Secret\nA\nB")
    await ann.follow(world.link)
    await mod.say("/team")
    await mod.tap("Add a co-moderator")
    await ann.follow(mod.link)

    await (await mod.look_again()).press("expert:1:1:0")
    await mod.tap("New link", "Yes")
    finder = Guest(world, "")
    await finder.follow(await mod.shown_link())
    assert "Question 2" in finder.text
    assert "moderate no study" in await finder.say("/experts")
    await finder.say("/studies")
    assert "Secret" not in finder.heard
    assert "one study only" in await finder.say(f"/start {world.link.rpartition('=')[2]}")

    # An invitation that they open later gets a chat which that link does not reach.
    confined = finder.user.chat
    await finder.do(finder.user.enter, world.link, "Ann")
    assert finder.user.chat != confined
    assert "not on that panel" in await (await ann.look_again()).press("resume:1")
    assert "Secret" in await ann.say("/experts")


async def test_a_moderator_in_telegram_issues_a_link_and_the_next_one_ends_it(world):
    mod = world.moderator
    await world.study()
    await Guest(world, "Ann").follow(page_links(mod.heard, "join")[-1])
    holders = [Guest(world, ""), Guest(world, "")]
    for holder in holders:
        await mod.press("relink_yes:1:1")
        await holder.follow(page_links(mod.text, "chat")[0])
        assert "Equal" in holder.labels
    assert (await holders[0].look_again()).user.gone


async def test_a_download_is_served_only_to_its_recipient(web_only, ann):
    mod = web_only.moderator
    await ann.answer(VIEW)
    await mod.say("/export")
    reply = await mod.download(".csv")
    assert b"Ann" in reply.body
    assert reply.headers["Content-Security-Policy"].startswith("sandbox")
    path = reply.url.path.removeprefix("/")
    own_path = path.replace(f"chats/{mod.user.chat}/", f"chats/{ann.user.chat}/")
    tries = [(ann.user, path), (Browser(web_only), path), (ann.user, own_path)]
    assert [(await who.request("GET", where)).status for who, where in tries] == [401, 401, 404]


async def test_forget_erases_the_guest_from_every_stored_chat(web_only):
    world, mod = web_only, web_only.moderator
    await world.study()
    zoe = Guest(world, "Zoryana O'Quill")
    await zoe.follow(world.link)
    await zoe.answer(VIEW)
    _phone, link = await other_device(zoe)
    await mod.say("/experts")
    await mod.say("/export")
    assert "Zoryana" in everything(world)

    await zoe.say("/forget")
    watching = zoe.user.events()
    await anext(watching)
    await zoe.user.press(zoe.screen, zoe.button("only my name").data)
    assert "I have forgotten you" in json.dumps([event async for event in watching])
    await world.settle()
    assert "Zoryana" not in everything(world)
    assert "Quill" not in everything(world)
    assert world.count("web_sessions") == world.count("web_chats") == 1
    assert "button" not in (await Browser(world).look(link))["door"]
    if world.database.path:
        assert not any(b"Zoryana" in f.read_bytes() for f in world.database.path.parent.iterdir())


async def test_delete_erases_the_guests_who_had_no_other_study(web_only, ann):
    world, mod = web_only, web_only.moderator
    bob = Guest(world, "Bobbin")
    await bob.follow(world.link)
    await world.study("Other\nA\nB")
    await ann.follow(world.link)
    await mod.press("delete_yes:1")

    assert (await bob.look_again()).user.gone
    assert "Other" in await ann.say("/studies")
    for trace in ("Bobbin", "Slope"):
        assert trace not in everything(world)
        for file in world.database.path.parent.iterdir() if world.database.path else ():
            assert trace.encode() not in file.read_bytes()


async def test_where_names_are_hidden_no_link_shows_the_moderator_any_answers(web_only):
    mod = web_only.moderator
    await web_only.study()
    with web_only.database.transaction() as session:
        session.get_one(Study, 1).hides_names = True
    ann = Guest(web_only, "Ann")
    await ann.follow(web_only.link)
    await ann.tap("Equal")
    assert "Names are hidden" in await mod.press("relink_yes:1:1")


async def test_forget_takes_a_message_out_of_the_moderators_chat(web_only, ann):
    await ann.say("Is the northern plot still for sale?\nIt floods.")
    await ann.press(next(b.data for b in ann.screen.buttons if b.data.startswith("pass_on")))
    assert "northern plot" in (await web_only.moderator.look_again()).heard
    await ann.press("forget_yes:1")
    assert not any(word in everything(web_only) for word in ("northern", "sale", "floods"))
