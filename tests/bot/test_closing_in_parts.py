"""What may happen between storing a follow-up round's requests and opening it."""

import asyncio
import io

import openpyxl
import pytest

from tests.bot.world import OPPOSITE, VIEW, until

OUTLINE = "Site\nRain\nSlope\nAccess\nCost"
ASKED = "SELECT a, b, grade FROM requests WHERE question_id = :question ORDER BY a, b"


async def answered_panel(world):
    experts = await world.study(OUTLINE, "Ann", "Bob", "Cid")
    for expert, view in zip(experts, (VIEW, VIEW, OPPOSITE), strict=True):
        await expert.answer(view)
    return experts


@pytest.fixture
def close_halfway(world, monkeypatch):
    """Close the round, and hold it once one request is stored. The event lets it go on."""
    monkeypatch.setattr("service.jobs.analysis.REQUESTS_AT_ONCE", 1)
    run_aside, held, go_on = world.service.database.run_aside, asyncio.Event(), asyncio.Event()

    async def hold_after_first(*arguments):
        await run_aside(*arguments)
        if not held.is_set():
            held.set()
            await go_on.wait()

    async def close():
        monkeypatch.setattr(world.service.database, "run_aside", hold_after_first)
        study, number = world.query("SELECT id, round_number FROM studies ORDER BY id")[-1]
        world.moderator.user.press_data(world.moderator.screen, f"close_yes:{study}:{number}")
        await until(held.is_set)
        return go_on

    return close


async def press_meanwhile(actor, data):
    tap = actor.user.press_data(actor.screen, data)
    await until(lambda: tap.answered)


def mentions_of_silence(moderator):
    book = openpyxl.load_workbook(io.BytesIO(moderator.files()["xlsx"]))
    return sum(row.count("Did not reply") for sheet in book for row in sheet.values)


async def test_a_restart_asks_the_same_as_an_undisturbed_closing(world, mod, close_halfway):
    await answered_panel(world)
    await mod.close_round()
    undisturbed = world.query(ASKED, question=1)
    _ann, _bob, cid = await answered_panel(world)
    await close_halfway()
    assert len(world.query(ASKED, question=2)) == 1 < len(undisturbed)
    await world.restart()

    assert world.query(ASKED, question=2) == undisturbed
    assert "Keep mine" in cid.labels


async def test_nobody_sees_a_request_before_its_round_opens(world, mod, close_halfway):
    ann, bob, cid = await world.study(OUTLINE, "Ann", "Bob", "Cid")
    await ann.answer(VIEW)
    await mod.close_round()
    await mod.tap("Reopen to everyone")
    await bob.answer(VIEW)
    await cid.answer(OPPOSITE)
    go_on = await close_halfway()
    assert world.count("requests") == 1

    mod.user.send("/export")
    for place, expert in ((1, ann), (3, cid)):
        await press_meanwhile(expert, f"resume:{place}")
    await until(lambda: "xlsx" in mod.files())
    assert "Keep mine" not in ann.labels + cid.labels
    during = mentions_of_silence(mod)
    go_on.set()
    await world.settle()
    await mod.say("/export")
    assert mentions_of_silence(mod) == during + world.count("requests")


@pytest.mark.parametrize(
    ("act", "outcome"), [("leave_yes:3", "follow_up"), ("forget_yes:1", "agreed")]
)
async def test_an_expert_who_goes_meanwhile_is_asked_nothing(world, close_halfway, act, outcome):
    _ann, _bob, cid = await answered_panel(world)
    go_on = await close_halfway()
    await press_meanwhile(cid, act)
    go_on.set()
    await world.settle()

    assert world.query("SELECT id FROM requests WHERE expert_id = 3") == []
    assert world.query("SELECT outcome FROM tallies WHERE number = 1") == [(outcome,)]
    assert "Keep mine" not in cid.labels


async def test_finishing_meanwhile_leaves_no_request(world, mod, close_halfway):
    _ann, _bob, cid = await answered_panel(world)
    go_on = await close_halfway()
    await press_meanwhile(mod, "finish_yes:1:1")
    go_on.set()
    await world.settle()

    assert world.count("requests") == 0
    assert "This ranking is not agreed" in cid.text


async def test_a_closing_that_is_given_up_leaves_no_request(world, mod, monkeypatch):
    _ann, _bob, cid = await answered_panel(world)
    world.expects_errors = True
    with monkeypatch.context() as broken:
        broken.setattr("rounds.running.closing.conclude", lambda *_: 1 / 0)
        assert "All answers are safe" in await mod.close_round()
    assert world.count("requests") == 0

    await mod.close_round()
    await mod.tap("Send the requests")
    assert "Keep mine" in cid.labels


async def held_at_the_limit(world):
    experts = await answered_panel(world)
    await world.moderator.set("Round limit", "1")
    assert "limit of rounds" in await world.moderator.close_round()
    return experts


async def test_held_requests_are_unseen_and_then_ask_the_same_as_without_a_limit(world, mod):
    await answered_panel(world)
    await mod.close_round()
    _ann, _bob, cid = await held_at_the_limit(world)
    await mod.say("/export")
    await cid.say("/next")
    assert mentions_of_silence(mod) == 0
    assert "Keep mine" not in cid.labels

    await mod.say("/open")
    assert "Keep mine" in cid.labels
    assert world.query(ASKED, question=2) == world.query(ASKED, question=1)


@pytest.mark.parametrize("taps", [("Reopen to everyone",), ("Finish the study", "Yes")])
async def test_held_requests_go_when_the_moderator_decides_otherwise(world, mod, taps):
    await held_at_the_limit(world)
    await mod.tap(*taps)
    assert world.count("requests") == 0


async def test_a_recount_does_not_take_held_requests_for_ignored_ones(world, mod):
    await held_at_the_limit(world)
    await mod.say("/experts")
    await mod.tap("Ann", "×2")
    await mod.close_round()
    await mod.say("/export")

    assert world.query("SELECT DISTINCT round FROM requests") == [(2,)]
    assert mentions_of_silence(mod) == 0


async def test_an_expert_who_leaves_at_the_limit_is_asked_nothing(world, mod):
    _ann, _bob, cid = await held_at_the_limit(world)
    await cid.press("leave_yes:3")
    await mod.tap("One more round")

    assert world.query("SELECT id FROM requests WHERE expert_id = 3") == []
    assert "Keep mine" not in cid.labels
