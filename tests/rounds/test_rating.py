import re

import pytest

from handlers.screens.scales import ask_levels
from locales import speaking
from reports.formats.ratings_csv import rating_rows
from rounds.typed.levels import read_levels
from tests.rounds.desk import FLAT, TREE, TREE_VIEW
from tests.rounds.raters import rate, rated_study

MARKS = {"Rain": 5, "Slope": 4, "Access": 2, "Cost": 1}
LEVELS = "Excellent = 10 | Exceeds every need\n0 = Unfit\n6: Adequate | Meets them"


def test_each_item_takes_one_tap_and_the_draft_says_how_long(desk, mod):
    (ann,) = rated_study(desk, FLAT, "Ann")
    assert "Each expert gets 4 questions, about 1 min." in mod.heard
    assert "How important is this for “Site”?\nQuestion 1 of 4" in ann.text
    assert ann.labels == [
        *("5 · Extremely", "4 · Very", "3 · Moderately", "2 · Slightly", "1 · Not at all"),
        *("Skip", "Back"),
    ]
    assert rate(ann, MARKS) == 4
    assert "Thank you" in ann.text
    assert "two things at a time" not in ann.heard.rpartition("is open")[2]


def test_back_and_my_answers_change_a_rating_and_a_skip_counts_for_nothing(desk, mod):
    ann, bob = rated_study(desk, FLAT, "Ann", "Bob", scale="0 to 10")
    assert "0 = Not at all, 10 = Extremely" in ann.text
    first = ann.text.split("\n\n")[-2]
    assert ann.tap("7") == f"Saved: {first}: 7 of 10"
    ann.tap("Back")
    assert "Your rating: 7 of 10" in ann.text
    ann.tap("Skip")
    rate(ann, dict.fromkeys(MARKS, 0))
    rate(bob, dict.fromkeys(MARKS, 10))
    assert f"{first}: skipped" in ann.say("/answers")
    mod.close_round()
    assert desk.dossier().synthesis.scores == dict.fromkeys(MARKS, 50) | {first: 100}


def test_own_levels_are_shown_with_what_they_take(desk, mod):
    (ann,) = rated_study(desk, TREE, "Ann", scale=LEVELS)
    ann.tap("Equal")
    assert "Thinking only of “Cost”, how good is this one?" in ann.text
    assert "10 · Excellent: Exceeds every need\n6 · Adequate: Meets them" in ann.text
    assert ann.labels[:3] == ["10 · Excellent", "6 · Adequate", "0 · Unfit"]
    rate(ann, {"Docks": 6, "Centre": 0, ("Cost", "Park"): 10, ("Commute", "Park"): 6})
    mod.close_round()
    assert desk.dossier().synthesis.scores == pytest.approx({"Docks": 60, "Centre": 0, "Park": 80})
    mod.tap("Points by criterion")
    assert "Cost (50), Commute (50)\n\n1. Park — 80.0\nCost 50.0, Commute 30.0" in mod.text


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("5 = Good", "Send 2 to 11 levels"),
        ("Good\nBad", "“Good” needs a mark"),
        ("-1 = Bad\n1 = Good", "“-1 = Bad” needs a mark from 0 up"),
        ("5 = Good\n5 = Fine", "“Good” and “Fine” need different marks"),
        (f"5 = {'x' * 61}\n1 = Bad", "too long"),
    ],
)
def test_bad_levels_are_refused_by_name(desk, mod, text, cause):
    desk.study(FLAT, opened=False)
    mod.say("/plan")
    mod.tap("Rate instead", "My own levels")
    assert cause in mod.say(text)
    assert "Each item is rated: own levels." in mod.say("2 years or more = 5\nUnder 2 years: 1,5")


def test_a_revision_shows_both_ratings_and_the_others_reasons(desk, mod):
    *others, dee, eve = rated_study(desk, FLAT, "Ann", "Bob", "Cid", "Dee", "Eve")
    for expert in others:
        rate(expert, MARKS)
    for expert in (dee, eve):
        rate(expert, MARKS | {"Rain": 1})
    mod.close_round()
    assert "Look again: Rain" in dee.text
    assert "Your rating: 1 · Not at all\nThe group's view: 3 · Moderately" in dee.text
    assert not any("Look again" in expert.heard for expert in others)
    dee.tap("Change mine", "5 · Extremely", "Say why")
    assert "Why did you rate Rain as you did?" in dee.text
    dee.say("I misread it")
    assert "— I misread it" in eve.text
    eve.tap("Accept")
    dossier = desk.dossier()
    assert dossier.synthesis.scores["Rain"] == pytest.approx(92)
    assert dossier.first(0).merits[0] == pytest.approx(17 / 25)
    assert dossier.turnout.revised == 2


def test_not_my_field_passes_over_a_criterion(desk, mod):
    ann, bob = rated_study(desk, TREE, "Ann", "Bob")
    ann.tap("Equal", "Not my field")
    assert rate(ann, dict.fromkeys(TREE_VIEW, 5)) == 3
    bob.tap("Equal")
    rate(bob, dict.fromkeys(TREE_VIEW, 3))
    mod.close_round()
    assert desk.dossier().synthesis.scores["Park"] == pytest.approx((60 + 80) / 2)


def test_an_added_bidder_is_rated_once_on_each_criterion_and_moves_nobody(desk, mod):
    experts = rated_study(desk, TREE, "Ann", "Bob")
    marks = {"Docks": 4, "Centre": 3, "Park": 2, "Mill": 5}
    for expert in experts:
        expert.tap("Equal")
        rate(expert, marks)
    mod.say("/edit")
    mod.tap("Add an item", "An alternative")
    mod.say("Mill")
    assert "This one is new." in experts[0].text
    assert [rate(expert, marks) for expert in experts] == [2, 2]
    mod.close_round()
    assert desk.dossier().synthesis.scores == pytest.approx({k: 20 * m for k, m in marks.items()})


def test_a_new_criterion_and_a_copy_are_rated_like_the_rest(desk, mod):
    rated_study(desk, TREE, "Ann", scale="0 to 10")
    mod.say("/edit")
    mod.tap("Add an item", "Under “Office”")
    mod.say("Noise")
    assert "Rated: Cost, Commute, Noise" in mod.say("/copy")
    assert [q.scale and q.scale.top for q in desk.dossier().questions] == [None, 10, 10, 10]


def test_criteria_added_to_a_rated_list_are_compared_and_its_items_rated_under_them(desk, mod):
    rated_study(desk, FLAT, opened=False)
    mod.say("/plan")
    mod.tap("Add criteria")
    assert "Rated: Benefit, Risk" in mod.say("Benefit\nRisk")


def test_answers_of_the_other_kind_wait_until_the_list_is_changed_back(desk, mod):
    ann, bob = desk.study(FLAT, "Ann", "Bob")
    ann.answer({"Rain": 9})
    stale = bob.screen
    mod.say("/plan")
    mod.tap("Rate instead", "Five named")
    assert "Saved" not in bob.tap("Equal", message=stale)
    assert rate(ann, MARKS) == 4
    mod.say("/plan")
    mod.tap("Rate instead", "0 to 10")
    assert "has ratings already" in mod.text + mod.tap("0 to 10")
    mod.say("/plan")
    mod.tap("Rate instead", "Compare in pairs")
    mod.close_round()
    found = desk.dossier()
    assert (found.synthesis.scores, len(found.entries)) == ({}, 6)
    assert found.synthesis.overall["Rain"] > 0.7


def test_a_keyboard_of_another_scale_or_for_pairs_saves_no_rating(desk, mod):
    (ann,) = rated_study(desk, FLAT, "Ann")
    spot = re.fullmatch(r"skip(.*)", ann.button("Skip").data)[1]
    ann.press(f"equal{spot}")
    ann.press(f"grade{spot}:0:3:5")
    ann.say("/next")
    mod.say("/plan")
    mod.tap("Rate instead", "0 to 10")
    assert "The scale has changed" in ann.tap("5 · Extremely")
    assert desk.count("answers") == 0


def test_a_long_list_is_rated_whole_and_not_shared_out(desk, mod):
    items = [f"Idea {number}" for number in range(30)]
    (ann,) = rated_study(desk, "\n".join(["Ideas", *items]), "Ann")
    assert "shared out" not in mod.say("/status")
    assert rate(ann, dict.fromkeys(items, 3)) == 30


def test_a_score_sheet_is_added_on_the_studys_own_scale(desk, mod):
    (ann,) = rated_study(desk, TREE, "Ann", scale=LEVELS)
    ann.tap("Equal")
    rate(ann, dict.fromkeys(TREE_VIEW, 10))
    sheet = "expert,item,Cost,Commute\nZoe,Park,0,6\nZoe,Docks,Adequate,6\n"
    assert "Check one answer: Park gets 0 of 10" in mod.send_file("zoe.csv", sheet.encode())
    mod.tap("Yes, add to")
    mod.close_round()
    assert desk.dossier().synthesis.scores == pytest.approx(
        {"Docks": 80, "Centre": 100, "Park": 65}
    )
    other = sheet.replace("Commute", "Commute (0-100)").encode()
    rated_study(desk, TREE, scale=LEVELS)
    assert "“Commute” is rated on the scale 0/6/10, and the file on 0-100" in mod.send_file(
        "zoe.csv", other
    )
    desk.study(TREE)
    assert "“Cost” is compared in pairs" in mod.send_file(
        "zoe.csv", other.replace(b"Adequate", b"6")
    )


def test_a_score_sheet_starts_a_study_once_its_scale_is_known(desk, mod):
    sheet = b"expert,item,rating\nAnn,Rain,80\nAnn,Slope,35\nBob,Rain,90\nBob,Slope,45\n"
    assert "On which scale are the marks?" in mod.send_file("Site.csv", sheet)
    mod.tap("0-100", "Yes, start a new study")
    assert "Each item is rated: 0 to 100." in mod.text
    mod.close_round()
    assert desk.dossier().synthesis.scores == pytest.approx({"Rain": 85, "Slope": 40})


def test_a_screenings_kept_items_go_on_to_comparisons_with_the_same_panel(desk, mod):
    ann, bob, cid = rated_study(desk, FLAT + " | Over ten years", "Ann", "Bob", "Cid")
    for expert, access in ((ann, 5), (bob, 4), (cid, 1)):
        rate(expert, MARKS | {"Access": access})
    mod.finish()
    mod.say("/results")
    mod.tap("Compare the best")
    assert "2. Slope — mean 4.0, spread 0.0, 100% high\n⎯⎯⎯\n" in mod.text
    assert "3. Access — mean 3.3, spread 2.1, 67% high" in mod.text
    mod.tap("+1", "Compare these 3 items")
    assert "On the panel: Ann, Bob, Cid" in mod.text
    mod.say("/open")
    assert "Equal" in ann.labels
    (question,) = desk.dossier().questions
    assert (question.items, question.scale) == (("Rain", "Slope", "Access"), None)
    assert desk.dossier(study_id=1).synthesis.scores["Cost"] == 20


def test_competence_and_groups_weigh_ratings(desk, mod):
    sheet = "expert,item,Site (0-10),competence,group\n" + "".join(
        f"{name},Rain,{mark},{competence},{group}\n{name},Slope,5,{competence},{group}\n"
        for name, mark, competence, group in [("A", 10, 3, "x"), ("B", 6, 1, "x"), ("C", 0, 1, "y")]
    )
    mod.send_file("site.csv", sheet.encode())
    mod.tap("Yes, start")
    mod.close_round()
    assert desk.dossier().synthesis.scores["Rain"] == pytest.approx(72)
    assert desk.dossier().latest(0).stakeholders["x"].merits[0] == pytest.approx(0.9)
    mod.say("/results")
    mod.tap("By group")
    assert "Rain 90.0 · Slope 50.0" in mod.text


@pytest.mark.parametrize(("names", "left"), [("AB", {}), ("ABC", {"Rain": 100, "Cost": 20})])
def test_forgetting_leaves_only_means_that_hide_the_expert(desk, mod, names, left):
    first, *others = rated_study(desk, FLAT, *names)
    for expert in (first, *others):
        rate(expert, MARKS)
    mod.close_round()
    first.say("/forget")
    first.tap(next(label for label in first.labels if "answers" in label))
    found = desk.dossier()
    ratings = found.latest(0).ratings
    assert (ratings.counts, ratings.spreads, ratings.high_shares, ratings.low) == ((),) * 4
    assert left.items() <= found.synthesis.scores.items()
    assert bool(left) == bool(ratings.merits)
    assert desk.count("answers") == 4 * len(others)


def test_a_limit_on_time_spreads_the_ratings_over_the_panel(desk, mod):
    marks = {f"Idea {number}": number % 11 for number in range(30)}
    experts = rated_study(
        desk, "\n".join(["Ideas", *marks]), *"ABCDE", scale="0 to 10", opened=False
    )
    mod.say("/minutes 2")
    mod.say("/open")
    assert "Question 1 of 20" in experts[0].text
    assert [rate(expert, marks) for expert in experts] == [20] * 5
    experts[0].tap("Answer more")
    assert "Optional" in experts[0].text
    experts[0].tap("Finish")
    assert "Thank you" in experts[0].text
    mod.close_round()
    found = desk.dossier()
    assert found.synthesis.scores == pytest.approx({item: 10 * m for item, m in marks.items()})
    assert sum(found.latest(0).ratings.counts) == 100


def test_with_hidden_names_no_export_or_order_tells_whose_marks_are_whose(desk, mod):
    names = "Annabel", "Bartholomew", "Cordelia"
    rated_study(desk, FLAT, opened=False)
    mod.set("Hide names", "On")
    experts = [desk.join(name) for name in names]
    mod.say("/open")
    for expert, mark in zip(experts, (1, 3, 5), strict=True):
        rate(expert, MARKS | {"Rain": mark})
    mod.close_round()
    rows = rating_rows(desk.dossier())[1:]
    assert not any(name in str(rows) for name in names)
    assert [row[0] for row in rows] == sorted(row[0] for row in rows)
    assert sorted(row[2] for row in rows if row[1] == "Rain") == [1, 3, 5]


def test_an_item_that_nobody_rated_is_named_and_gets_no_zero(desk, mod):
    (ann,) = rated_study(desk, TREE, "Ann")
    ann.tap("Equal")
    rate(ann, {("Cost", "Park"): None} | dict.fromkeys(TREE_VIEW, 3))
    assert "Under “Cost”, nobody has rated “Park”." in mod.close_round()
    assert desk.result()["scores"] == {}


@pytest.mark.parametrize("language", ["uk", "es"])
def test_the_translated_example_of_levels_can_be_sent_back(language):
    with speaking(language):
        example = ask_levels([]).lines[-1].removeprefix("<pre>").removesuffix("</pre>")
    assert "Excellent" not in example
    assert read_levels(example).marks == (0, 6, 10)
