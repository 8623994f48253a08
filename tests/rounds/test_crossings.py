"""Where one capability meets another."""

from itertools import pairwise

from reports.formats.answers_csv import answers_csv
from tests.bot.world import VIEW
from tests.rounds.desk import FLAT, TREE_VIEW
from tests.rounds.test_planning import LONG, measured_office, open_question, plan

TWICE = "Office\nCost\n- Rent\n- Risk\nTime\n- Risk\n- Commute"


def test_a_study_that_lacks_a_figure_waits_for_it_instead_of_ending(desk, mod):
    experts = measured_office(desk, mod)
    plan(mod, "Budget")
    mod.say("100")
    mod.say("/edit")
    mod.tap("Add an item", "An alternative")
    mod.say("Hill")
    for expert in experts:
        expert.answer(TREE_VIEW)
    assert "a measured criterion lacked figures" in mod.close_round()
    assert not mod.can_tap("Portfolio")
    assert desk.state == ("paused", 1)
    assert "ended" not in experts[0].heard

    plan(mod, "Measured criteria", "Cost", "Lower")
    mod.say("Hill: 40")
    mod.close_round()
    assert mod.can_tap("Portfolio")
    mod.finish()
    assert desk.state == ("agreed", 1)
    assert "4. Hill" in experts[0].text


def panel_with_a_cut_off(desk, careful, careless):
    experts = desk.study(FLAT, *"ABCDEF"[: careful + careless])
    desk.moderator.set("Consistency cut-off", "0.2")
    for expert in experts[:careful]:
        expert.answer(VIEW)
    pairs = list(pairwise(["Access", "Rain", "Slope", "Access", "Cost", "Rain"]))
    for expert in experts[careful:]:
        expert.answer_as(
            {"a": a, "b": b, "preferred": a, "grade": "5", "scale": "5"} for a, b in pairs
        )
    desk.moderator.close_round()
    return experts


def test_experts_are_told_when_agreement_rests_on_the_cut_off(desk):
    first, *_others = panel_with_a_cut_off(desk, 4, 2)
    assert desk.state[0] == "agreed"
    assert "Answers of 2 experts were left out" in first.text
    assert "With those answers, the result would not be agreed." in first.text


def test_a_cut_off_that_leaves_no_quorum_does_not_end_the_study(desk, mod):
    panel_with_a_cut_off(desk, 2, 2)
    assert desk.state[0] == "paused"
    assert "fewer than the quorum count" in mod.text


def test_nothing_is_said_of_leaving_out_an_expert_who_has_a_part_of_a_long_list(desk, mod):
    view = {f"Idea {number}": 1.1**number for number in range(1, 22)} | {"Idea 22": 60}
    for expert in desk.study("\n".join(LONG.splitlines()[:23]), *"ABC"):
        expert.answer(view)
    mod.finish()
    mod.say("/results")
    mod.tap("Details")
    told = mod.text
    assert "Chance of first place" in told
    assert "is left out" not in told
    assert "would come first" not in told


def test_an_added_sub_criterion_may_have_the_name_of_one_under_another_criterion(desk, mod):
    desk.study(TWICE, "Ann")
    mod.say("/edit")
    mod.tap("Add an item", "Under “Time”")
    assert "“Risk (Time)” is already in this study" in mod.say("risk")
    mod.say("Rent")
    mod.tap("They are different things")
    mod.say("/edit")
    mod.tap("Risk (Time)", "Drop", "Yes")
    mod.say("/edit")
    mod.tap("Add an item", "Under “Time”")
    mod.say("Risk")
    assert desk.dossier().items_ever(2) == ("Risk (Time)", "Commute", "Rent (Time)")
    assert desk.dossier().questions[2].items == ("Risk (Time)", "Commute", "Rent (Time)")


def test_an_expert_can_tell_a_copy_from_its_original(desk, mod):
    (ann,) = desk.study(FLAT, "Ann")
    mod.say("/copy")
    mod.tap("Bring the panel along")
    ann.say("/status")
    assert sorted(label[3:] for label in ann.labels) == ["Site · draft", "Site · round 1 is open"]


def test_an_expert_can_write_to_the_moderators_during_proposals(desk, mod):
    ann, _bob = open_question(desk, "Ann", "Bob")
    assert "You can send proposals" in ann.say("/status")
    ann.say("What is this about?")
    ann.tap("That was for the moderators")
    assert mod.text == "Ann writes about “Town projects”:\nWhat is this about?"
    assert desk.count("proposals") == 0
    assert "Still to answer: Ann, Bob" in mod.say("/status")


def test_a_message_that_quotes_an_earlier_proposal_does_not_withdraw_it(desk, mod):
    ann, _bob = open_question(desk, "Ann", "Bob")
    ann.say("A park")
    ann.say("Please put this one first\nA park")
    ann.tap("That was for the moderators")
    assert desk.count("proposals") == 1
    assert "Still to answer: Bob" in mod.say("/status")


def test_a_reason_for_one_study_does_not_become_a_proposal_in_another(desk):
    (ann,) = desk.study(FLAT, "Ann")
    ann.tap("Equal")
    open_question(desk)
    ann.follow(desk.link)
    ann.say("Both matter")
    ann.tap("Keep as my reason")
    ann.say("Library")
    ann.tap("Propose it: Town projects")
    assert desk.query("SELECT text FROM reasons") == [("Both matter",)]
    assert desk.query("SELECT text FROM proposals") == [("Library",)]


def test_an_expert_can_ask_about_a_round_of_proposals_before_consenting(desk, mod):
    (ann,) = open_question(desk, "Ann")
    mod.say("/briefing For the council")
    mod.tap("Require consent")
    assert "once you have consented" in ann.say("Who reads this?")
    assert ann.labels == ["Send to the moderators", "Discard it"]


def test_imported_answers_cannot_strand_the_proposals(desk, mod):
    (ann,) = desk.study(FLAT, "Ann")
    ann.answer(VIEW)
    table = answers_csv(desk.dossier())
    desk.study(FLAT, opened=False)
    plan(mod, "Let experts propose")
    assert "Add answers once its list is settled" in mod.send_file("answers.csv", table)
    assert not mod.can_tap("add to")


def test_the_export_of_a_panel_that_was_all_removed_starts_a_study(desk, mod):
    (ann,) = desk.study(FLAT, "Ann")
    ann.answer(VIEW)
    mod.remove("Ann")
    mod.send_file("Site.csv", answers_csv(desk.dossier()))
    mod.tap("start a new study")
    assert desk.state == ("draft", 0)
    assert desk.dossier().questions[0].items == ("Rain", "Slope", "Access", "Cost")


def test_dropping_an_item_names_the_rules_that_go_with_it(desk, mod):
    desk.study(FLAT)
    plan(mod, "Rules", "One needs another", "Rain", "Slope")
    mod.say("/edit")
    mod.tap("Slope", "Drop")
    assert "These rules go with it: “Rain” needs “Slope”" in mod.text


def test_a_new_item_is_asked_about_before_the_study_is_counted_or_finished(desk, mod):
    experts = desk.study(FLAT, "Ann", "Bob")
    for expert in experts:
        expert.answer(VIEW)
    mod.close_round()
    mod.say("/status")
    mod.tap("Reopen the study")
    mod.say("/edit")
    mod.tap("Add an item")
    mod.say("Wind")
    assert mod.labels[:2] == ["Ask about the new items", "Work out the result"]
    assert "Unless it is judged, there is no ranking" in mod.say("/finish")


def test_a_study_cannot_take_the_name_of_a_dropped_criterion(desk, mod):
    desk.study(TWICE + "\nFun")
    mod.say("/edit")
    mod.tap("Cost", "Drop", "Yes")
    mod.say("/edit")
    mod.tap("Change the title")
    assert "already in this study" in mod.say("Cost")
