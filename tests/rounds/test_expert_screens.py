"""What an expert's questions say, and the second look at a slip."""

import pytest

from demo.experts import items_on
from tests.bot.world import VIEW
from tests.rounds.desk import FLAT, TREE
from tests.rounds.web_desk import WebDesk

NORTH, SOUTH = (f"Refurbish the old building on the {side} side" for side in ("north", "south"))


def answer_one(expert, view, *, slipping=False):
    names = items_on(expert.screen)
    winner, loser = sorted(names, key=view.get, reverse=not slipping)
    ratio = max(view[winner] / view[loser], view[loser] / view[winner])
    if ratio == 1:
        expert.tap("Equal")
    else:
        expert.tap(winner, "Moderately" if ratio < 3 else "Very strongly")
    return set(names)


def slip_on(expert, pair):
    for _pair in range(6):
        answer_one(expert, VIEW, slipping=set(items_on(expert.screen)) == pair)


def test_a_slip_is_asked_afresh_at_once_and_stays_due(desk, mod):
    (ann,) = desk.study(FLAT, "Ann")
    slip_on(ann, {"Rain", "Cost"})
    assert set(ann.labels[:2]) == {"Rain", "Cost"}
    assert "×" not in ann.text
    assert "Finished: 0 of 1" in mod.say("/status")
    assert "once more" in ann.say("/next")

    answer_one(ann, VIEW)
    assert "that is all" in ann.text
    assert "Rain over Cost" in ann.say("/answers")
    assert "Finished: 1 of 1" in mod.say("/status")


def test_skipping_the_second_look_loses_no_answer(desk):
    (ann,) = desk.study(FLAT, "Ann")
    slip_on(ann, {"Rain", "Cost"})
    ann.tap("Skip")
    assert "Cost over Rain" in ann.say("/answers")


def test_answers_that_fit_get_no_second_look_and_wild_ones_three_at_most(desk):
    ann, bob = desk.study("Site\nRain\nSlope\nAccess\nCost\nWind", "Ann", "Bob")
    ann.answer(VIEW, tapping=True)
    while "Equal" in bob.labels:
        a, b = sorted(bob.labels[:2])
        bob.tap(a if (len(a) + ord(b[0])) % 2 else b, "Extremely")
    assert (ann.heard.count("once more"), bob.heard.count("once more")) == (0, 3)


def test_long_names_get_letters(desk):
    (ann,) = desk.study(f"Site\n{NORTH}\n{SOUTH}", "Ann")
    assert [label[:3] for label in ann.labels[:2]] == ["A: ", "B: "]
    assert {label[3:] for label in ann.labels[:2]} == {"…north side", "…south side"}
    second = items_on(ann.screen)[1]
    ann.tap("B:")
    assert ann.text.startswith("You chose B. By how much?")
    assert "building" not in ann.text
    assert ann.tap("Strongly").startswith(f"Saved: {second} over")


def test_a_long_list_counts_towards_enough_and_then_offers_the_rest(desk):
    (ann,) = desk.study("Site\n" + "\n".join(f"Item {n}" for n in range(15)), "Ann")
    assert "Question 1 of 30" in ann.text
    ann.tap("Skip")
    assert "Question 2 of 31" in ann.text
    assert "You still have 30 questions" in ann.say("/results")
    ann.tap("Continue", *["Equal"] * 29)
    assert "Finish" not in ann.labels
    ann.tap("Equal")
    assert "Optional: 74 more questions" in ann.text
    ann.tap("Finish")
    assert "Answer more" in ann.labels


def test_the_expert_is_told_how_a_bare_direction_counts(desk):
    (ann,) = desk.study(FLAT, "Ann")
    ann.tap(ann.labels[0])
    assert "counts as ×5.5, with little weight" in ann.text
    assert "counts as ×5.5, with little weight" in ann.tap("Can't say")


@pytest.mark.parametrize("title", ["Where should we build?", "¿Dónde construimos?"])
def test_a_title_that_is_a_question_is_asked_as_it_stands(desk, title):
    (ann,) = desk.study(f"{title}\nHill\nValley", "Ann")
    assert ann.say("/next").splitlines()[0] == title


def test_alternatives_are_not_asked_to_have_more_of_a_criterion(desk):
    (ann,) = desk.study(TREE.replace("Cost", "Risk"), "Ann")
    ann.tap("Equal")
    assert "Thinking only of “Risk”, which is the better choice?" in ann.text


def test_a_follow_up_says_its_round_and_size_and_does_not_lead_with_accept(desk):
    _ann, _bob, cid = desk.split_panel()
    (count,) = desk.query("SELECT count(*) FROM requests")[0]
    assert f"round 2: I have {count} more questions" in cid.text
    assert f"Round 2 · Question 1 of {count}" in cid.text
    assert cid.labels == ["Keep mine", "Change mine", "Accept the group's"]


def test_experts_start_on_the_moderator_s_scale_and_may_leave_it(desk, mod):
    (ann,) = desk.study(FLAT, "Ann")
    mod.set("Starting scale", "9 grades")
    ann.tap(ann.labels[0])
    assert ann.labels[0] == "Weakly · ×2"
    ann.tap("Scale", "3 grades", "Strongly")
    ann.tap(ann.labels[0])
    assert "Scale: 3 grades" in ann.labels


def test_the_threshold_offers_the_manual_s_figures_and_old_buttons_keep_theirs(desk, mod):
    desk.study()
    mod.say("/settings")
    mod.tap("Agreement needed")
    assert mod.labels == ["0.65", "0.7 ✓", "0.75", "Back"]
    assert mod.press(mod.button("0.65").data[:-1] + "0") == "Agreement needed: 0.5"


def test_menus_and_status_follow_the_person_and_the_study(desk, mod):
    def menu(person):
        return desk.query("SELECT menu FROM people WHERE id = :id", id=person.id)[0][0].split()[1:]

    experts = desk.study(FLAT, "Ann", "Bob", opened=False)
    assert ("open" in menu(mod), "close" in menu(mod)) == (True, False)
    mod.say("/open")
    assert ("open" in menu(mod), "close" in menu(mod)) == (False, True)
    assert len(menu(mod)) <= 10
    assert "You still have 6 questions" in experts[0].say("/status")
    experts[0].tap("Continue")
    for expert in experts:
        expert.answer(VIEW)
    mod.close_round()
    assert ("export" in menu(mod), "remind" in menu(mod)) == (True, False)
    mod.say("/status")
    mod.tap("More")
    assert "Open later" not in mod.labels
    assert "The panel has agreed" in experts[0].say("/status")


def test_help_offers_the_dashboard_only_where_there_is_one(desk, mod):
    assert "/dashboard" not in mod.say("/help")
    assert "/dashboard" in WebDesk(desk.database).moderator.say("/help")
