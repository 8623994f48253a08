"""Outlines, edits and item sheets, where they are easily misread."""

import json

import pytest

from engine.plan import Rule
from rounds.typed.outline import read_outline
from rounds.typed.pasting.guesses import Point
from tests.rounds.desk import FLAT, TREE, TREE_VIEW
from tests.rounds.test_fixed_weights import analysed, measure

GOALS = "Town\nHealth\n- Pool\n- Clinic\nLeisure\n- Cinema\n- pool"
COSTS = b"item,cost\nPool,5\nClinic,4\nCinema,3"
OFFICE = {
    "Office": ["Cost", "Commute"],
    "Cost": ["Docks", "Centre"],
    "Commute": ["Docks", "Centre"],
}


def lists(desk):
    return {question.title: list(question.items) for question in desk.dossier().questions}


def plan(mod, *labels):
    mod.say("/plan")
    mod.tap(*labels)


@pytest.mark.parametrize(
    "text",
    [
        "1. Criteria\n1.1. Cost\n1.2. Commute\n2. Alternatives\n2.1. Docks\n2.2. Centre",
        "1. Evaluation criteria\n1.1. Cost\n1.2. Commute\n"
        "2. Candidate sites\n2.1. Docks\n2.2. Centre",
        "Alternatives\nDocks\nCentre\nCriteria\nCost\nCommute",
        "Alternatives\n- Docks\n- Centre\nCriteria\n- Cost\n- Commute",
        "Criteria\n- Cost\n- Commute\nSites\n- Docks\n- Centre",
        "Критерії оцінки:\nCost\nCommute\n\nМожливі варіанти:\nDocks\nCentre",
    ],
)
def test_the_headings_of_criteria_and_alternatives_are_no_items(text):
    assert read_outline(f"Office\n{text}").outline.questions == OFFICE
    assert read_outline(text, "Office").outline.questions == OFFICE
    assert [*read_outline(text).outline.questions][1:] == ["Cost", "Commute"]


@pytest.mark.parametrize("title", ["Office", "Office criteria", "Office options"])
def test_a_title_is_no_heading(title):
    reading = read_outline(f"{title}\n1. Cost\n2. Commute\nAlternatives:\n- Docks\n- Centre")
    assert (reading.outline.title, reading.doubts) == (title, [])
    assert list(reading.outline.questions) == [title, "Cost", "Commute"]


def test_a_doubtful_heading_has_its_other_reading():
    text = "Evaluation criteria\n- Cost\n- Commute\nCandidate sites\n- Docks\n- Centre"
    assert [doubt.point for doubt in read_outline(text, "Office").doubts] == [Point.SECTIONS]
    other = read_outline(text, "Office", reversed_=Point.SECTIONS).outline
    assert other.questions["Office"] == ["Evaluation criteria", "Candidate sites"]


@pytest.mark.parametrize(
    "heads", [("Technical criteria", "Financial criteria"), ("Cost", "Stock options")]
)
def test_criteria_that_only_sound_like_headings_stay(heads):
    text = f"{heads[0]}\n- A\n- B\n{heads[1]}\n- C\n- D"
    assert read_outline(text, "Job").outline.questions["Job"] == list(heads)


def test_each_line_is_an_item_of_its_own(desk, mod):
    desk.study(TREE, "Ann")
    mod.say("/edit")
    mod.tap("Add an item", "An alternative")
    assert "added: Mill, Quay" in mod.say("- Mill | By the river\n- Quay")
    assert lists(desk)["Cost"][3:] == ["Mill", "Quay"]
    assert desk.dossier().descriptions == {"Mill": "By the river"}
    mod.say("/edit")
    mod.tap("Mill", "Rename")
    assert "one line" in mod.say("Old mill\nNew mill")


def test_items_that_differ_only_at_the_end_have_different_buttons(mod):
    road = "Resurfacing of the main road and its pavements,"
    mod.say(f"/new Roads\n{road} north\n{road} south\n{road} south side")
    mod.say("/edit")
    assert len(set(mod.labels)) == len(mod.labels)
    mod.tap("Resurfacing of…south")
    assert mod.text.startswith(f"{road} south\n")


def test_a_project_under_two_goals_has_one_weight_and_wins_as_in_analyse(desk, mod, tmp_path):
    desk.study(GOALS, opened=False)
    assert "Does the same name mean the same thing?" in mod.text
    mod.tap("Same name, same thing")
    mod.say("/edit")
    mod.tap("Rewrite")
    mod.say(mod.text.partition("\n")[2])
    assert lists(desk)["Leisure"] == ["Cinema", "Pool"]
    mod.send_file("costs.csv", COSTS)
    mod.tap("Use it", "Budget")
    mod.say("5")
    measure(mod, "Leisure", "Higher", "Cinema: 5\nPool: 2")
    experts = [desk.join(name) for name in ("Ann", "Bob", "Cid")]
    mod.say("/open")
    for expert in experts:
        expert.answer({"Pool": 2.5})
    mod.close_round()
    result = desk.result()
    assert result["overall"] == pytest.approx({"Pool": 0.5, "Clinic": 1 / 7, "Cinema": 5 / 14})
    assert result["portfolio"]["chosen"] == ["Pool"]
    again = json.loads(analysed(desk, tmp_path).stdout)
    assert again["overall"] == pytest.approx(result["overall"])
    assert again["portfolio"]["chosen"] == ["Pool"]


@pytest.mark.parametrize(("reply", "name"), [("Same", "Clinic"), ("different", "clinic (Leisure)")])
def test_adding_a_name_under_another_goal_asks_what_it_means(desk, mod, reply, name):
    desk.study(GOALS, "Ann")
    mod.say("/edit")
    mod.tap("Add an item", "Leisure")
    mod.say("clinic")
    mod.tap(reply)
    assert lists(desk)["Leisure"][-1] == name


def test_a_cost_sheet_makes_no_alternatives_of_projects(desk, mod):
    desk.study(GOALS, opened=False)
    preview = mod.send_file("costs.csv", COSTS + b"\nTram,9")
    assert "One item under all its goals, with one weight: Pool" in preview
    assert "not in the study: “Tram”" in preview
    mod.tap("Use it")
    assert lists(desk) == {
        "Town": ["Health", "Leisure"],
        "Health": ["Pool", "Clinic"],
        "Leisure": ["Cinema", "Pool"],
    }
    assert desk.dossier().plan.costs == {"Pool": 5, "Clinic": 4, "Cinema": 3}


def test_once_begun_projects_that_were_kept_apart_need_their_own_rows(desk, mod):
    desk.study(GOALS, "Ann")
    assert "“Pool (Health)”" in mod.send_file("costs.csv", COSTS)


def test_a_sheet_replaces_only_the_rules_that_it_has_cells_for(desk, mod):
    desk.study(FLAT, opened=False)
    plan(mod, "Rules", "One needs another", "Rain", "Slope", "Force out", "Cost")
    mod.tap("Force in", "Access")
    mod.send_file("items.csv", b"item,cost,fund\nRain,1,yes\nSlope,2,\nAccess,3,")
    mod.tap("Use it")
    rules = Rule("needs", "Rain", "Slope"), Rule("out", "Cost"), Rule("in", "Rain")
    assert desk.dossier().plan.rules == rules


def test_thousands_and_millions_are_read_as_such(desk, mod):
    desk.study(TREE, opened=False)
    plan(mod, "Costs")
    assert "“41k” is read as 41,000" in mod.say("Docks: 41k\nCentre: 1.1m\nPark: 0")
    measure(mod, "Commute", "Lower", "Docks: 40 m\nCentre: 30 m\nPark: 20 m")
    measure(mod, "Cost", "Lower", "Docks: 2M\nCentre: 3 million\nPark: 20 тис.")
    found = desk.dossier().plan
    assert found.costs == {"Docks": 41_000, "Centre": 1_100_000, "Park": 0}
    assert [list(each.figures.values()) for each in found.measures] == [
        [2e6, 3e6, 2e4],
        [40, 30, 20],
    ]


@pytest.mark.parametrize("heading", ["Estimated cost", "Price", "Total cost (€)", "Coste total"])
def test_costs_may_be_headed_in_other_words(desk, mod, heading):
    sheet = f"Project,{heading},Total benefit\nPool,5,big\nClinic,4,small"
    assert "is read as the costs" in mod.send_file("town.csv", sheet.encode())
    mod.tap("Start a new study")
    assert desk.dossier().plan.costs == {"Pool": 5, "Clinic": 4}


@pytest.mark.parametrize(
    ("sheet", "words"),
    [
        ("Project,Unit cost,Total cost\nDocks,1,2\nCentre,3,4", "Which of “Unit cost”"),
        ("item,Range (min 150 km)\nDocks,1\nCentre,3\nPark,2", "“Range (lower)” or"),
        ("item,Range (150 km max)\nDocks,1\nCentre,3\nPark,2", "“Range (lower)” or"),
        ("item,Cost (lower)\nDocks,1\nCentr,3\nPark,2", "The row “Centr”"),
        ("item,Comute (lower)\nDocks,1\nCentre,3\nPark,2", "Spell it as the study does"),
    ],
)
def test_a_sheet_that_leaves_a_doubt_gets_a_question(desk, mod, sheet, words):
    desk.study(TREE, opened=False)
    assert words in mod.send_file("items.csv", sheet.encode())


def test_a_new_measured_column_is_offered_as_a_criterion(desk, mod):
    desk.study("Town\nPool\nClinic", opened=False)
    preview = mod.send_file("items.csv", b"item,People reached (higher)\nPool,500\nClinic,0")
    assert "New criteria: Experts' view, People reached" in preview
    mod.tap("Use it")
    assert lists(desk) == {
        "Town": ["Experts' view", "People reached"],
        "Experts' view": ["Pool", "Clinic"],
    }
    assert desk.dossier().plan.measures[0].weights == {"Pool": 1, "Clinic": 0}


def test_a_measured_criterion_that_is_given_back_breaks_no_export(desk, mod):
    experts = desk.study(TREE, "Ann", "Bob", "Idle", opened=False)
    mod.set("Quorum", "Everyone")
    mod.send_file("items.csv", b"item,Cost (lower),budget\nDocks,3,4\nCentre,2,\nPark,1,")
    mod.tap("Use it")
    mod.say("/open")
    for expert in experts[:2]:
        expert.answer(TREE_VIEW)
    mod.close_round()
    funded = desk.result()["portfolio"]["chosen"]
    plan(mod, "Measured criteria", "Cost", "Let the experts judge")
    mod.say("/open")
    for expert in experts[:2]:
        expert.answer(TREE_VIEW)
    assert desk.state == ("open", 2)
    assert desk.result()["portfolio"]["chosen"] == funded


def test_a_title_of_one_word_is_not_taken_for_the_heading_of_the_criteria():
    outline = read_outline("Office\n- Cost\n- Commute\nAlternatives:\n- Docks\n- Centre").outline
    assert (outline.title, outline.questions["Cost"]) == ("Office", ["Docks", "Centre"])
