"""Reopening a study, changing its items and its panel, and the record of all that."""

from tests.bot.world import OPPOSITE, VIEW
from tests.rounds.desk import FLAT, TREE, TREE_VIEW

LONG = "Site\n" + "\n".join(f"Item {n}" for n in range(7))
LONG_VIEW = {f"Item {n}": 1.4**n for n in range(7)}


def agreed(desk, outline=FLAT, view=VIEW):
    experts = desk.study(outline, "Ann", "Bob", "Cid")
    for expert in experts:
        expert.answer(view)
    desk.moderator.close_round()
    assert desk.state == ("agreed", 1)
    return experts


def reopen(mod):
    mod.say("/status")
    mod.tap("Reopen the study")


def add_item(mod, name, *where):
    mod.say("/edit")
    mod.tap("Add an item", *where)
    return mod.say(name)


def drop_item(mod, name):
    mod.say("/edit")
    return mod.tap(name, "Drop", "Yes")


def answers_of(desk, expert_id):
    return desk.query("SELECT count(*) FROM answers WHERE expert_id = :id", id=expert_id)[0][0]


def test_an_ended_study_reopens_to_old_and_new_experts(desk, mod):
    ann, *_others = agreed(desk)
    mod.say("/open")
    mod.tap("Reopen the study", "Reopen to everyone")
    assert "open for your answers" in ann.text

    desk.join("Dee").answer(VIEW)
    mod.close_round()
    assert desk.state == ("agreed", 2)
    assert "4 of the 4" in ann.text


def test_an_answer_changed_after_the_final_ranking_counts_as_revised(desk, mod):
    ann, *_others = agreed(desk)
    before = desk.dossier().first(0)
    reopen(mod)
    mod.tap("Reopen to everyone")
    ann.tap("Rain · Access", "Equal")
    mod.finish()

    assert "1 of 18 answers" in ann.text
    assert desk.dossier().first(0).weights == before.weights != desk.dossier().latest(0).weights


def test_an_added_item_costs_three_pairs_and_leaves_the_old_result(desk, mod):
    experts = agreed(desk, LONG, LONG_VIEW)
    before = desk.dossier().rounds[0].analyses
    reopen(mod)
    add_item(mod, "New")
    mod.tap("Ask about the new items")

    assert "3 more questions" in experts[0].text
    for expert in experts:
        expert.answer(LONG_VIEW | {"New": 20}, tapping=True)
    assert answers_of(desk, 1) == 21 + 3
    assert "1. New" in experts[0].text
    assert "after revisions" not in experts[0].text
    assert desk.dossier().rounds[0].analyses == before
    assert "The item “New” was added" in desk.report()


def test_an_item_added_in_an_open_round_calls_back_those_who_had_finished(desk, mod):
    ann, bob = desk.study(FLAT, "Ann", "Bob")
    ann.answer(VIEW)
    add_item(mod, "Wind")

    assert "Wind" in ann.labels
    for expert in (ann, bob):
        expert.answer(VIEW | {"Wind": 2.5})
    assert (answers_of(desk, 1), answers_of(desk, 2)) == (6 + 3, 10)
    assert "Wind" in mod.close_round()


def test_a_dropped_item_is_not_asked_and_comes_back_with_its_answers(desk, mod):
    ann, bob = desk.study(FLAT, "Ann", "Bob")
    ann.answer(VIEW)
    shown = bob.labels[0]
    drop_item(mod, shown)
    assert "dropped one of these items" in bob.tap("Equal")
    bob.answer(VIEW, tapping=True)
    assert answers_of(desk, 2) == 3
    assert shown not in mod.close_round()

    reopen(mod)
    told = len(ann.received)
    add_item(mod, shown.lower())
    mod.tap("Ask about the new items")
    assert len(ann.received) == told
    bob.answer(VIEW)
    assert "1. Rain" in ann.text
    assert shown in ann.text


def test_dropping_an_item_keeps_the_earlier_result_and_is_on_record(desk, mod):
    agreed(desk)
    reopen(mod)
    drop_item(mod, "Rain")
    assert "1. Rain" in mod.say("/results")
    mod.close_round()

    assert "The item “Rain” was dropped" in mod.text
    assert [len(each.analyses[0].items) for each in desk.dossier().rounds] == [4, 3]
    assert next(iter(desk.result()["overall"])) == "Slope"


def test_a_list_keeps_two_items(desk, mod):
    desk.study("Lunch\nSoup\nPasta", "Ann")
    assert "at least two" in drop_item(mod, "Soup")
    assert "already in this study" in add_item(mod, "soup")


def test_a_hierarchy_takes_an_alternative_and_a_criterion_and_loses_one(desk, mod):
    experts = agreed(desk, TREE, TREE_VIEW)
    reopen(mod)
    add_item(mod, "Mill", "An alternative")
    add_item(mod, "Noise", "Under “Office”")
    drop_item(mod, "Commute")
    mod.tap("Ask about the new items")
    for expert in experts:
        expert.answer(TREE_VIEW | {"Mill": 2.5, "Noise": 1})

    assert [a.title for a in desk.dossier().analyses] == ["Office", "Cost", "Noise"]
    assert set(desk.result()["overall"]) == {"Docks", "Centre", "Park", "Mill"}
    assert [a.title for a in desk.dossier().rounds[0].analyses] == ["Office", "Cost", "Commute"]
    mod.say("/export")
    assert {"csv", "xlsx", "json", "html"} <= set(mod.files)


def test_a_copy_can_bring_the_panel_along(desk, mod):
    ann, bob, cid = desk.study(FLAT, "Ann", "Bob", "Cid")
    mod.say("/experts")
    mod.tap("Ann", "×2")
    mod.remove("Cid")
    mod.say("/copy")
    offer = mod.screen
    mod.tap("Bring the panel along: 2")

    assert "You are on the panel" in bob.text
    assert "nobody left" in mod.tap("Bring the panel", message=offer)
    seated = desk.query("SELECT name, competence FROM experts WHERE study_id = 2 ORDER BY id")
    assert seated == [("Ann", 2), ("Bob", 1)]
    mod.say("/open")
    assert "Equal" in ann.labels
    assert "Equal" not in cid.labels


def test_a_removal_ends_nothing_by_itself_and_can_be_undone(desk, mod):
    ann, _bob, cid = desk.split_panel()
    mod.remove("Cid")

    assert (desk.state, desk.outcome) == (("paused", 2), "changed")
    assert "Cid was removed" in mod.text
    assert "agreed" not in ann.heard
    mod.say("/experts")
    mod.tap("Cid", "Bring back")
    mod.close_round()
    mod.tap("Give more time")
    assert cid.can_tap("Accept")


def test_a_removal_is_on_record_and_shapes_no_range(desk, mod):
    experts = desk.study(FLAT, "Ann", "Bob", "Troll", "Imp")
    for expert, view in zip(experts, (VIEW, VIEW, OPPOSITE, {"Cost": 9}), strict=True):
        expert.answer(view)
    mod.set("Round limit", "1")
    mod.close_round()
    mod.remove("Imp")
    mod.remove("Troll")
    mod.close_round()
    mod.finish()

    assert desk.state == ("agreed", 1)
    assert "leaves out 2" in experts[0].text
    assert [each.key for each in desk.dossier().first(0).experts] == ["1", "2"]
    report = desk.report()
    assert "Troll was removed from the panel" in report
    assert "close call" not in report
    assert "changed after seeing" not in report
    assert "Without Ann" not in mod.say("/results")


def test_changed_settings_and_competence_are_on_record(desk, mod):
    agreed(desk)
    reopen(mod)
    mod.set("Agreement needed", "0.55")
    mod.set("Method", "Paper")
    mod.say("/experts")
    mod.tap("Ann", "×2")
    assert "Not in the last result yet" in mod.say("/status")
    mod.finish()

    changes = {(c.kind, c.subject, c.after) for c in desk.dossier().last_tally.changes}
    assert changes == {
        ("reopened", "", None),
        ("setting", "threshold", 0.55),
        ("setting", "method", "paper"),
        ("competence", "", 2),
    }
    assert [each.analyses[0].options.threshold for each in desk.dossier().rounds] == [0.7, 0.55]


def test_an_early_close_does_not_fix_the_ranges_for_ever(desk, mod):
    (ann,) = desk.study(FLAT, "Ann")
    ann.answer(OPPOSITE)
    mod.close_round()
    mod.tap("Reopen")
    for seed in range(7):
        desk.join(f"E{seed}").answer(VIEW, noise=0.2, seed=seed)
    mod.finish()

    first = desk.dossier().first(0)
    assert len(first.experts) == 8
    assert first.certainty.chance_first[0] > 0.9


def test_ranges_come_from_the_answers_before_any_group_figure(desk, mod):
    experts = desk.split_panel()
    before = desk.dossier().latest(0)
    for _round in range(3):
        for expert in experts:
            expert.answer(VIEW)

    assert desk.dossier().latest(0).weights != before.weights
    assert desk.dossier().first(0).certainty == before.certainty


def test_a_settled_question_is_asked_of_a_new_panel(desk, mod):
    ann, bob = desk.study(TREE, "Ann", "Bob")
    mod.set("Round limit", "1")
    ann.answer(TREE_VIEW)
    bob.answer(TREE_VIEW | {"Cost": 0.2})
    mod.close_round()
    mod.remove("Ann")
    mod.remove("Bob")
    newcomers = desk.join("Dee"), desk.join("Eve")
    mod.say("/status")
    mod.tap("Reopen")
    for expert in newcomers:
        expert.answer(TREE_VIEW)
    mod.close_round()
    assert desk.state[0] == "agreed"


def test_reopening_keeps_unanswered_requests_on_record(desk, mod):
    *_others, cid = desk.split_panel()
    mod.set("Round limit", "2")
    cid.tap("Accept")
    desk.advance(days=4)
    before = desk.dossier().entries
    mod.tap("Reopen")

    assert any(entry.action == "unanswered" for entry in before)
    assert desk.dossier().entries[: len(before)] == before


def test_a_result_keeps_the_settings_that_made_it(desk, mod):
    desk.split_panel()
    mod.set("Self-rating", "On")
    mod.set("Wording", "More likely")
    report = desk.report()

    assert "√" not in report
    assert "More likely" in report
