"""Paths through a plan that take several steps, followed to their ends."""

import pytest

from tests.bot.world import VIEW
from tests.rounds.desk import FLAT, TREE
from tests.rounds.raters import rate, rated_study
from tests.rounds.test_telling_changes import COSTS, do, logged

TOWN = "Town\nHealth\n- Pool\n- Clinic\n- Gym\nLeisure\n- Pool\n- Cinema\n- Park"
EVEN = dict.fromkeys(["Health", "Leisure", "Pool", "Clinic", "Gym", "Cinema", "Park"], 1)


def town(desk, mod):
    desk.study(TOWN, opened=False)
    mod.tap("Same name")
    assert "for the title" not in mod.text
    experts = [desk.join(name) for name in ("Ann", "Bob", "Cid")]
    mod.say("/open")
    for expert in experts:
        expert.answer(EVEN)
    mod.close_round()
    do(mod, "/status", "Reopen the study")
    return experts


def test_a_project_leaves_one_goal_and_keeps_the_other_and_its_cost(desk, mod):
    town(desk, mod)
    assert desk.dossier().synthesis.overall["Pool"] == pytest.approx(1 / 3)
    do(mod, "/plan", "Costs", "'Pool: 40", "/edit", "Pool", "Drop", "Only from “Leisure”")
    dropped = "The item “Pool” was dropped from “Leisure” only."
    assert dropped in mod.text
    assert logged(desk)[-1] == dropped
    mod.tap("Work out the result")
    found = desk.dossier()
    assert found.synthesis.overall["Pool"] == pytest.approx(1 / 6)
    assert found.plan.costs == {"Pool": 40}
    do(mod, "/edit", "Pool", "Drop")
    assert mod.labels == ["Yes, drop it", "Cancel"]
    do(mod, "/edit", "Add an item", "Leisure", "'Pool", "Same name", "Work out the result")
    assert desk.dossier().synthesis.overall["Pool"] == pytest.approx(1 / 3)


def test_a_project_that_joins_another_goal_is_a_new_item_there(desk, mod):
    ann, *_others = town(desk, mod)
    do(mod, "/edit", "Add an item", "Leisure", "'Gym", "Same name")
    assert "The item “Gym” was also put under “Leisure”." in mod.text
    mod.tap("Ask about the new items")
    assert "Gym" in ann.labels


def test_an_alternative_cannot_leave_one_criterion(desk, mod):
    desk.study(TREE, opened=False)
    do(mod, "/edit", "Park", "Drop")
    assert mod.labels == ["Yes, drop it", "Cancel"]


@pytest.mark.parametrize("order", [("Bring", "Carry"), ("Carry", "Bring")])
def test_a_copy_takes_the_panel_and_the_weights_in_either_order(desk, mod, order):
    for expert in desk.study(FLAT, "Ann", "Bob"):
        expert.answer(VIEW)
    mod.finish()
    do(mod, "/copy", *order)
    assert "On the panel: Ann, Bob" in mod.text
    assert "Fixed weights: Rain" in mod.text
    assert "0 questions" not in mod.text
    assert mod.labels[0] == "Add alternatives"


@pytest.mark.parametrize(
    ("costs", "typed", "reply"),
    [
        ("Docks: 400k\nCentre: 41k\nPark: 0", "900k", "Budget: 900,000"),
        ("Docks: 400000\nCentre: 41000\nPark: 0", "€1.2m", "Budget: 1,200,000"),
        ("Docks: 400\nCentre: 41\nPark: 0", "900k", "in the same unit as the costs"),
        ("Docks: 400\nCentre: 41\nPark: 0", "900 apples", "in the same unit as the costs"),
    ],
)
def test_a_budget_is_multiplied_out_unless_the_costs_are_in_thousands(
    desk, mod, costs, typed, reply
):
    desk.study(TREE, opened=False)
    do(mod, *COSTS[:2], f"'{costs}", "Budget")
    assert reply in mod.say(typed)


def test_a_figure_of_zero_needs_no_unit(desk, mod):
    desk.study(TREE, opened=False)
    do(mod, "/plan", "Measured", "Commute", "Higher")
    assert "not in one unit" in mod.say("Docks: 5\nCentre: 2 km\nPark: 4 km")
    assert "Measured: Commute" in mod.say("Docks: 0\nCentre: 2 km\nPark: 4 km")


def test_a_double_tap_calls_the_panel_to_one_comparison_of_the_kept_items(desk, mod):
    (ann,) = rated_study(desk, FLAT, "Ann")
    rate(ann, {"Rain": 5, "Slope": 4, "Access": 2, "Cost": 1})
    mod.finish()
    do(mod, "/results", "Compare the best")
    mod.tap("Compare these", "Compare these", message=mod.screen)
    assert desk.count("studies") == 2
    assert ann.heard.count("You are on the panel") == 2


def test_new_items_can_still_be_asked_about_after_a_recount(desk, mod):
    ann, _bob, cid = desk.split_panel()
    while cid.can_tap("Keep"):
        cid.tap("Keep")
    do(mod, "/edit", "Add an item", "'Wind", "Work out the result")
    assert "Ready to send" not in mod.text
    mod.tap("Give more time")
    assert "Wind" in ann.labels


def test_an_expert_whose_only_study_is_erased_is_not_taken_for_a_moderator(desk, mod):
    (ann,) = desk.study(FLAT, "Ann")
    do(mod, "/delete", "Yes")
    assert "on no panel" in ann.say("/status")
