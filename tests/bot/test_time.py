"""Deadlines, opening times and reminders. The clock starts on Monday 1 March 2027, 10:00 UTC."""

from datetime import UTC, datetime, timedelta

from tests.bot.world import MONDAY, VIEW, until

SITE = "Site\nRain\nSlope\nAccess"


def reminders(expert):
    return [message for message in expert.user.received if "Reminder:" in message.text]


async def test_a_deadline_is_echoed_in_the_study_s_zone_and_closes_the_round(world, mod):
    (ann,) = await world.study(SITE, "Ann", opened=False)
    await mod.set("Time zone", "kyiv")
    assert "Deadline: Fri 5 Mar 2027, 18:00 (Europe/Kyiv)" in await mod.say("/open friday 18:00")
    await ann.answer(VIEW)

    await world.advance(datetime(2027, 3, 5, 15, 59, tzinfo=UTC))
    assert "result of round 1" not in mod.heard
    await world.advance(minutes=1)
    assert "result of round 1" in mod.heard


async def test_an_ambiguous_date_is_asked_about_and_the_past_refused(world, mod):
    await world.study(SITE, opened=False)
    assert "in the past" in await mod.say("/open 1.3.2027 9:00")
    assert "could not read" in await mod.say("/open soonish")
    assert "Which do you mean?" in await mod.say("/open 04/05/2027 12:00")
    assert world.count("rounds") == 0

    await mod.tap("4 May")
    assert "round 1 is open\nDeadline: Tue 4 May 2027, 12:00" in mod.text


async def test_a_deadline_can_be_extended_by_typing_or_by_button(world, mod):
    (ann,) = await world.study(SITE, "Ann", opened=False)
    await mod.say("/open 1d")
    assert "Thu 4 Mar 2027, 10:00" in await mod.say("/deadline +2d")
    assert "deadline of “Site” has changed" in ann.text
    await mod.tap("Deadline", "Fri 5 Mar")
    await world.advance(days=4)

    assert "round 1 is open" in await mod.say("/status")


async def test_a_round_opens_at_its_set_time_with_its_planned_deadline(world, mod):
    (ann,) = await world.study(SITE, "Ann", opened=False)
    assert "Opens: Tue 2 Mar 2027, 09:00" in await mod.say("/schedule tomorrow")
    assert "after the opening" in await mod.say("/deadline today 23:00")
    assert "Deadline: Thu 4 Mar 2027, 09:00" in await mod.say("/deadline 2d")
    await world.restart()
    assert "Equal" not in ann.labels

    await world.advance(hours=23)
    assert "Equal" in ann.labels
    assert "Thu 4 Mar 2027, 09:00" in ann.text


async def test_reminders_are_few_go_to_the_unfinished_and_resume(world):
    ann, bob = await world.study(SITE, "Ann", "Bob")
    await ann.answer(VIEW)
    await bob.tap("Equal")
    for _half_day in range(12):
        await world.advance(hours=12, minutes=1)

    assert reminders(ann) == []
    assert len(reminders(bob)) == 3
    assert "2 questions are waiting" in bob.text
    await bob.tap("Continue")
    assert "Question 2 of 3" in bob.text


async def test_the_schedule_can_be_changed_and_keeps_quiet_hours(world, mod):
    (ann,) = await world.study(SITE, "Ann")
    await mod.set("Remind every", "12 hours")
    await world.advance(hours=13)  # 23:00
    assert reminders(ann) == []
    await world.advance(hours=9)
    assert len(reminders(ann)) == 1

    await mod.set("Reminder limit", "Off")
    await world.advance(days=3)
    assert len(reminders(ann)) == 1


async def test_reminders_keep_their_hour_when_the_clocks_go_forward(world, mod):
    (ann,) = await world.study(SITE, "Ann", opened=False)
    await mod.set("Time zone", "Europe/Madrid")
    await world.advance(datetime(2027, 3, 27, 11, tzinfo=UTC))  # noon, the day before the change
    await mod.say("/open")

    await world.advance(datetime(2027, 3, 28, 9, 58, tzinfo=UTC))
    assert reminders(ann) == []
    await world.advance(minutes=3)
    assert len(reminders(ann)) == 1


async def test_the_last_call_comes_the_evening_before_an_early_deadline(world, mod):
    (ann,) = await world.study(SITE, "Ann", opened=False)
    await mod.say("/open tomorrow 7:00")
    await world.advance(MONDAY + timedelta(hours=10, minutes=1))
    assert len(reminders(ann)) == 1


async def test_a_reminder_can_be_snoozed_a_few_times(world):
    (ann,) = await world.study(SITE, "Ann")
    await world.advance(days=1, minutes=1)
    for _snooze in range(3):
        await ann.tap("Remind me later")
        assert "Next reminder" in ann.text
        await world.advance(hours=3, minutes=1)

    assert "cannot be put off again" in await ann.tap("Remind me later")


async def test_downtime_brings_one_reminder_and_no_burst(world):
    (ann,) = await world.study(SITE, "Ann")
    await world.stop()
    world.clock.set(MONDAY + timedelta(days=5))
    await world.restart()
    await world.advance(minutes=5)
    assert len(reminders(ann)) == 1


async def test_an_overdue_deadline_closes_at_start_up_without_reminders(world, mod):
    (ann,) = await world.study(SITE, "Ann", opened=False)
    await mod.say("/open 3d")
    await world.stop()
    world.clock.set(MONDAY + timedelta(days=5))
    await world.restart()

    assert mod.heard.count("result of round 1") == 1
    assert reminders(ann) == []


async def test_remind_nudges_the_unfinished_at_most_hourly_and_softly_at_night(world, mod):
    ann, bob = await world.study(SITE, "Ann", "Bob")
    await ann.answer(VIEW)
    assert await mod.say("/remind") == "Site — round 1 is open\nReminded: Bob"
    assert "less than an hour ago" in await mod.say("/remind")
    await world.advance(hours=13)
    await mod.say("/remind")

    assert [message.silent for message in reminders(bob)] == [False, True]
    assert reminders(ann) == []


async def test_a_late_joiner_is_reminded_too(world):
    await world.study(SITE)
    await world.advance(days=5)
    ann = await world.join("Ann")
    await world.advance(days=1, minutes=1)
    assert len(reminders(ann)) == 1


async def test_an_extension_that_was_stored_in_time_outruns_the_sweep(world, mod, monkeypatch):
    await world.study(SITE, opened=False)
    await mod.say("/open 1d")
    with monkeypatch.context() as stalled:
        stalled.setattr("service.inbox.Inbox._begin_turn", lambda _self: ([], {}))
        mod.user.send("/deadline +2d")
        await until(lambda: not world.server.unconfirmed)
        await world.stop()
    world.clock.set(MONDAY + timedelta(days=2))
    await world.restart()

    assert "round 1 is open\nDeadline: Thu 4 Mar" in mod.text


async def test_the_inbox_keeps_nothing_of_a_finished_update_and_is_pruned(world):
    await world.study("Site\nA\nB", "Ann")
    assert set(world.query("SELECT sender_id, content FROM inbox")) == {(None, None)}
    await world.advance(days=3)
    assert world.count("inbox") == 0
