"""Polling, expiry, outages and staged faults, as python-telegram-bot meets them."""

import asyncio
from collections import deque

import pytest
from telegram.error import Conflict, InvalidToken, NetworkError, RetryAfter, TimedOut

from tests.demo.helpers import all_confirmed


@pytest.fixture(autouse=True)
def durations_as_timedelta(monkeypatch):
    monkeypatch.setenv("PTB_TIMEDELTA", "1")


def texts(updates):
    return [update.message.text for update in updates]


async def waiting_poll(server, bot):
    """Start a long poll and return once the server holds it, which its confirming shows."""
    server.user(1, "Probe").send("probe")
    (probe,) = await bot.get_updates()
    poll = asyncio.create_task(bot.get_updates(probe.update_id + 1, timeout=30))
    await all_confirmed(server)
    return poll


async def test_updates_stay_until_a_higher_offset_confirms_them(server, bot, ann):
    for text in "abc":
        ann.send(text)
    first = await bot.get_updates(limit=2)
    assert texts(first) == ["a", "b"]
    assert texts(await bot.get_updates()) == ["a", "b", "c"]
    assert texts(await bot.get_updates(first[-1].update_id + 1)) == ["c"]
    assert server.unconfirmed == 1


async def test_a_negative_offset_discards_earlier_updates(bot, ann):
    for text in "abc":
        ann.send(text)
    assert texts(await bot.get_updates(-1)) == ["c"]
    assert texts(await bot.get_updates()) == ["c"]


async def test_a_long_poll_returns_when_an_update_arrives(server, bot, ann):
    poll = await waiting_poll(server, bot)
    ann.send("hello")
    assert texts(await poll) == ["hello"]


async def test_a_second_poll_displaces_the_first(server, bot):
    poll = await waiting_poll(server, bot)
    await bot.get_updates()
    with pytest.raises(Conflict, match="only one bot instance"):
        await poll


async def test_taps_last_150_seconds_and_messages_a_day(server, bot, ann, clock):
    ann.press_data(ann.send("hello"), "data")
    clock.now += 150
    assert len(await bot.get_updates()) == 2
    clock.now += 1
    assert texts(await bot.get_updates()) == ["hello"]
    clock.now += 24 * 3600
    assert server.unconfirmed == 0


async def test_allowed_updates_are_remembered(bot, ann):
    await bot.get_updates(allowed_updates=["message"])
    await bot.get_updates()
    ann.press_data(ann.send("hello"), "data")
    assert texts(await bot.get_updates()) == ["hello"]


async def drain(bot, offset=None):
    seen = []
    while batch := await bot.get_updates(offset):
        seen += batch
        offset = batch[-1].update_id + 1
    return seen


async def test_a_duplicate_comes_again_after_its_confirmation(server, bot, ann):
    server.duplicate_next_update()
    ann.send("twice")
    ann.send("once")
    seen = await drain(bot)
    assert texts(seen) == ["twice", "once", "twice"]
    assert seen[0].update_id == seen[2].update_id


@pytest.mark.parametrize("fetched", [True, False])
async def test_a_lower_id_reaches_a_bot_with_a_higher_offset(server, bot, ann, fetched):
    ann.send("before")
    (before,) = await bot.get_updates()
    server.lower_update_id()
    ann.send("after")
    seen = await drain(bot, before.update_id + 1 if fetched else None)
    assert texts(seen) == (["after"] if fetched else ["before", "after"])
    assert seen[-1].update_id < before.update_id
    assert server.unconfirmed == 0


async def test_an_outage_cuts_the_poll_and_keeps_the_state(server, bot, ann):
    poll, url = await waiting_poll(server, bot), server.url
    await server.stop()
    with pytest.raises(NetworkError):
        await poll
    ann.send("meanwhile")
    with pytest.raises(NetworkError):
        await bot.get_me()
    await server.start()
    assert server.url == url
    assert texts(await bot.get_updates()) == ["meanwhile"]


async def test_a_wrong_token_is_unauthorized(server, bot):
    server.token = "123456:REVOKED"
    with pytest.raises(InvalidToken, match="Unauthorized"):
        await bot.get_me()
    assert server.rejected == []


@pytest.mark.parametrize(
    ("fault", "hang", "error", "status", "delivered"),
    [
        (429, 0, RetryAfter, 429, 0),
        (502, 0, NetworkError, 502, 0),
        ("timeout", 0, NetworkError, 0, 0),
        ("timeout", 60, TimedOut, 0, 0),
        ("sent_but_timed_out", 0, NetworkError, 0, 2),
        ("sent_but_timed_out", 60, TimedOut, 0, 2),
    ],
)
async def test_staged_faults(server, bot, ann, fault, hang, error, status, delivered):
    server.fail("sendMessage", fault, times=2, hang=hang)
    for _ in range(2):
        with pytest.raises(error):
            await bot.send_message(ann.id, "spoilt", read_timeout=0.1 if hang else 5)
    await bot.send_message(ann.id, "fine")
    assert [message.text for message in ann.received] == ["spoilt"] * delivered + ["fine"]
    assert [call[1:] for call in server.calls[-3:]] == [
        ("sendMessage", ann.id, code) for code in (status, status, 200)
    ]
    assert server.rejected == []


async def test_a_staged_429_says_how_long_to_wait(server, bot):
    server.fail("getMe", 429, retry_after=7)
    with pytest.raises(RetryAfter) as refusal:
        await bot.get_me()
    assert refusal.value.retry_after.total_seconds() == 7


async def test_a_misspelt_fault_is_an_error(server):
    with pytest.raises(ValueError, match="send_message"):
        server.fail("send_message", 429)
    with pytest.raises(ValueError, match="500"):
        server.fail("sendMessage", 500)


async def test_the_record_of_calls_can_be_bounded(server, bot):
    server.calls = deque(maxlen=1)
    await bot.get_me()
    await bot.get_webhook_info()
    assert [call.method for call in server.calls] == ["getWebhookInfo"]


async def test_a_chat_takes_a_burst_and_then_one_message_a_second(server, bot, ann, clock):
    server.enforce_flood_limits = True
    for _ in range(4):
        message = await bot.send_message(ann.id, "burst")
    for second in range(3):
        with pytest.raises(RetryAfter):
            await bot.send_message(ann.id, "too soon")
        await message.edit_text(f"edits are not new messages {second}")
        clock.now += 1
        await bot.send_message(ann.id, "paced")


async def test_thirty_messages_and_edits_a_second_overall(server, bot, ann, clock):
    server.enforce_flood_limits = True
    message = await bot.send_message(ann.id, "first")
    for number in range(29):
        await message.edit_text(str(number))
    with pytest.raises(RetryAfter):
        await bot.send_message(ann.id, "thirty-first")
    clock.now += 1
    await bot.send_message(ann.id, "thirty-first")


async def test_twenty_messages_a_minute_in_a_group(server, bot, ann, clock):
    server.enforce_flood_limits = True
    team = server.group(-100, "Team")
    team.add_bot(ann)
    for _ in range(20):
        await bot.send_message(team.id, "paced")
        clock.now += 1
    with pytest.raises(RetryAfter) as refusal:
        await bot.send_message(team.id, "twenty-first")
    assert refusal.value.retry_after.total_seconds() == 40
