"""The log of a study, each round's own turnout, and buttons that do only what they say."""

from dataclasses import replace

import pytest

from rounds import reconcile
from tests.bot.world import OPPOSITE, VIEW
from tests.rounds.desk import FLAT
from tests.rounds.test_which_study import colleague


def record(desk, **options):
    return [(entry["kind"], entry["by"]) for entry in desk.result(**options)["record"]]


def add_item(who, name):
    who.say("/edit")
    who.tap("Add an item")
    who.say(name)


def drop_item(who, name):
    who.say("/edit")
    who.tap(name, "Drop", "Yes")


def agreeing_panel(desk):
    experts = desk.study(FLAT, "Ann", "Bob", "Cid")
    for expert in experts:
        expert.answer(VIEW)
    return experts


def test_changes_in_the_first_round_are_listed_but_none_before_the_first_answer(desk, mod):
    ann, bob = desk.study(f"{FLAT}\nView", "Ann", "Bob")
    drop_item(mod, "View")
    ann.answer(VIEW)
    add_item(mod, "Noise")
    drop_item(mod, "Noise")
    bob.answer(VIEW)
    mod.close_round()
    changes = [(c["kind"], c["subject"], c["after_round"]) for c in desk.result()["changes"]]
    assert changes == [("item_added", "Noise", 0), ("item_dropped", "Noise", 0)]
    assert "The item “Noise” was dropped" in desk.report()


def test_endings_and_reopenings_are_listed_with_who_and_when(desk, mod):
    agreeing_panel(desk)
    cleo = colleague(desk)
    mod.close_round()
    desk.advance(days=1)
    cleo.press("revive:1")
    reopened_at = desk.now
    drop_item(cleo, "Cost")
    mod.finish()
    assert record(desk) == [
        ("closed", "Mod"),
        ("ended", None),
        ("reopened", "Cleo"),
        ("item_dropped", "Cleo"),
        ("recounted", "Mod"),
        ("finishing", "Mod"),
        ("ended", None),
    ]
    assert desk.result()["record"][2]["at"] == reopened_at.isoformat()
    assert "Cleo The study was reopened" in desk.report()
    assert ("reopened", "") in record(desk, aliases=True)

    cleo.say("/forget")
    cleo.tap("Yes")
    assert ("reopened", "") in record(desk)
    assert "Cleo" not in desk.report()


def test_a_round_that_closes_by_itself_is_not_put_down_to_the_last_expert(desk):
    *_others, cid = desk.split_panel()
    cid.answer(VIEW)
    assert record(desk)[:3] == [("closed", "Mod"), ("opened", None), ("closed", None)]


def test_a_round_that_nobody_answered_says_so(desk, mod):
    desk.split_panel()
    said = mod.close_round()
    assert "This round asked 1 expert, and 0 answered." in said
    turnout = desk.result()["turnout"]
    assert [turnout[key] for key in ("round_asked", "round_answered", "answered")] == [1, 0, 3]


@pytest.mark.parametrize("last_view", [VIEW, OPPOSITE])
def test_working_out_the_result_neither_ends_the_study_nor_opens_a_round(desk, mod, last_view):
    experts = desk.study(FLAT, "Ann", "Bob", "Cid")
    for expert, view in zip(experts, (VIEW, VIEW, last_view), strict=True):
        expert.answer(view)
    mod.finish()
    mod.press("revive:1")
    heard = [expert.heard for expert in experts]
    mod.tap("Work out the result")
    assert desk.state == ("paused", 1)
    assert [expert.heard for expert in experts] == heard
    assert mod.can_tap("Finish the study")
    assert mod.can_tap("Send the requests") == (last_view is OPPOSITE)


def test_sending_requests_that_turn_out_needless_does_not_end_the_study(desk, mod):
    desk.study(FLAT, opened=False)
    mod.set("Preview revisions", "On")
    mod.say("/open")
    for name, view in (("Ann", VIEW), ("Bob", VIEW), ("Cid", OPPOSITE)):
        desk.join(name).answer(view)
    mod.close_round()
    offer = replace(mod.screen)
    mod.remove("Cid")
    mod.tap("Send the requests", message=offer)
    assert (desk.state, desk.outcome) == (("paused", 1), "counted")


def test_a_large_panel_is_reconciled_in_parts_to_the_same_end(desk, mod, monkeypatch):
    monkeypatch.setattr(reconcile, "AT_ONCE", 1)
    experts = agreeing_panel(desk)
    heard = [expert.heard for expert in experts]
    drop_item(mod, "Cost")
    for _turn in experts:
        desk.advance(seconds=2)
    assert [expert.heard for expert in experts] == heard
    assert "Finished: 3 of 3" in mod.say("/status")

    add_item(mod, "Noise")
    assert "Finished: 0 of 3" in mod.text
    for _turn in experts:
        desk.advance(seconds=2)
    assert [expert.heard.count("newly added") for expert in experts] == [1, 1, 1]


def test_a_follow_up_on_a_large_panel_waits_until_all_have_been_looked_at(desk, mod, monkeypatch):
    ann, bob, cid = desk.split_panel()
    monkeypatch.setattr(reconcile, "AT_ONCE", 1)
    add_item(mod, "Noise")
    ann.answer(VIEW | {"Noise": 1})
    cid.say("/leave")
    cid.tap("Yes")
    assert desk.state == ("open", 2)
    desk.advance(seconds=2)
    assert "Noise" in bob.labels
