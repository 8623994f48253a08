"""What the bot says about a result, and the figures that it gives on request."""

import re

from tests.bot.world import CASES, OPPOSITE, VIEW
from tests.rounds.desk import FLAT, TREE, TREE_VIEW

PHONE_SCREEN = 30  # lines of 42 characters


def lines_on_a_phone(text):
    return sum(-(-len(line) // 42) or 1 for line in text.splitlines())


def panel(desk, views, outline=FLAT):
    experts = desk.study(outline, *(f"E{n}" for n in range(len(views))))
    for seed, (expert, view) in enumerate(zip(experts, views, strict=True)):
        expert.answer(view, noise=0.15 if view else 0, seed=seed)
    return experts


def test_the_summary_leads_with_what_is_settled_and_fits_a_phone(desk, mod):
    items = {f"Item {n}": 1 + n / 20 for n in range(12)} | {"Rainfall": 9}
    panel(desk, [items] * 5 + [{"Item 1": 9, "Rainfall": 7}], "\n".join(["Site", *items]))
    mod.close_round()

    assert mod.text.splitlines()[1] == "Not agreed, but first place is clear"
    assert mod.text.splitlines()[2].startswith("“Rainfall” comes first")
    assert lines_on_a_phone(mod.text) <= PHONE_SCREEN


def test_a_hierarchy_has_ranges_and_warns_of_a_slim_lead(desk, mod):
    views = [TREE_VIEW | {"Centre": 6.5}, TREE_VIEW | {"Centre": 9, "Docks": 3}, TREE_VIEW]
    experts = panel(desk, views, TREE)
    mod.finish()

    assert "“Docks” is ahead, but “Centre” could still be first." in experts[0].text
    mod.say("/results")
    mod.tap("Details")
    assert (mod.text.count("90% range"), mod.text.count("chance of first")) == (3, 2)
    mod.say("/results")
    mod.tap("Other methods")
    assert "Mean of priorities" in mod.text


def test_each_experts_own_ranking_is_one_tap_away(desk, mod):
    desk.split_panel()
    mod.say("/results")
    result = mod.screen
    mod.tap("Each expert")
    assert re.search(r"Ann\nRain 5\d", mod.text)
    assert re.search(r"Cid\n(Access|Cost) ", mod.text)

    mod.tap("Other methods", message=result)
    priorities = desk.dossier().latest(0).mean_priorities
    assert f"Mean of priorities\nRain {priorities[0]:.1%}" in mod.text


def test_all_equal_answers_are_named_with_the_result_without_them(desk, mod):
    panel(desk, [VIEW, VIEW, {}])
    mod.close_round()
    assert "Nothing but “equal” came from E2" in mod.text
    mod.tap("See it without")

    without, present = map(
        float, re.search(r"1\. Rain — ([\d.]+)% \(([\d.]+)%\)", mod.text).groups()
    )
    assert without > present + 5


def test_the_cut_off_shows_the_result_both_ways(desk, mod):
    *careful, careless = desk.study(FLAT, "Ann", "Bob", "Cid")
    for expert in careful:
        expert.answer(VIEW)
    circle = (("Rain", "Slope"), ("Slope", "Access"), ("Access", "Rain"), ("Rain", "Cost"))
    careless.answer_as(
        [{"a": a, "b": b, "preferred": a, "grade": "5", "scale": "5"} for a, b in circle]
    )
    mod.set("Consistency cut-off", "0.2")
    mod.close_round()

    assert "Left out for a consistency ratio above 0.2: Cid" in mod.text
    mod.tap("without the cut-off")
    assert "The present result is in brackets" in mod.text


def test_groups_are_chosen_or_set_and_experts_never_see_a_small_one(desk, mod):
    desk.study(FLAT)
    mod.say("/settings")
    assert not mod.can_tap("Equal say")
    mod.set("Stakeholder groups", "Farmers, Scientists, Officials, Press")
    experts = []
    for seed, group in enumerate(
        ["Farmers"] * 4 + ["Scientists"] * 4 + ["Officials"] * 3 + ["None of"]
    ):
        experts.append(expert := desk.join(f"E{seed}"))
        expert.tap(group)
        expert.answer(VIEW if group == "Farmers" else OPPOSITE, noise=0.1, seed=seed)
    mod.say("/experts")
    mod.tap("More", "E11", "No group", "Press")
    mod.set("Equal say", "On")
    mod.finish()

    told = experts[0].text
    assert "Farmers – “Rain”" in told
    assert "equal say" in told
    assert "Press" not in told
    assert "Officials" not in told  # or the whole less the rest would give the one away
    mod.say("/results")
    mod.tap("By group")
    assert re.search(r"Farmers\n4 experts · Agreed", mod.text)
    assert re.search(r"Press\n1 expert", mod.text)
    influence = desk.result()["questions"][0]["influence"]
    assert round(influence["E11"], 2) == 0.25


def test_groups_come_with_a_file(desk, mod):
    header, *rows = (CASES / "mixed_scales.csv").read_text().splitlines()
    first = rows[0].split(",")[0]
    table = [f"{header},group", *(f"{r},{'Us' if r.startswith(first) else 'Them'}" for r in rows)]
    mod.send_file("panel.csv", "\n".join(table).encode())
    mod.tap("new study")
    mod.set("Agreement needed", "0.9")
    mod.close_round()
    mod.say("/results")
    mod.tap("By group")
    assert "Them" in mod.text
    mod.tap("Equal say", "On")
    assert "Equal say for each group" in mod.say("/status")
