"""From a pasted list to a draft."""

import io

import openpyxl
import pytest

from tests.rounds.desk import TREE_VIEW


def studies(desk):
    return [(q.title, list(q.items)) for q in desk.dossier().questions]


def test_a_bare_list_is_asked_for_its_title(desk, mod):
    assert "What is to be decided?" in mod.say("/new\nRain\nSlope\nAccess")
    assert desk.query("SELECT id FROM studies") == []
    mod.say("Site")
    assert studies(desk) == [("Site", ["Rain", "Slope", "Access"])]
    assert desk.query("SELECT id FROM held_texts") == []


def test_the_other_reading_is_one_tap_away_and_a_double_tap_makes_one_study(desk, mod):
    mod.say("/new\nSite\nRain\nSlope")
    asked = mod.screen
    mod.tap("“Site” is the title")
    assert "used already" in mod.tap("“Site” is the title", message=asked)
    assert studies(desk) == [("Site", ["Rain", "Slope"])]
    assert len(desk.query("SELECT id FROM studies")) == 1


def test_a_first_item_that_was_taken_for_the_title_is_given_back(desk, mod):
    mod.say("/new")
    assert "I took “Rain” for the title." in mod.say("Rain\nSlope\nAccess")
    mod.tap("Make “Rain” an item")
    mod.say("Site")
    assert studies(desk) == [("Site", ["Rain", "Slope", "Access"])]
    assert len(desk.query("SELECT id FROM studies")) == 1


def test_what_is_left_out_is_said(desk, mod):
    mod.say("/new Lunch")
    assert "I left out “Suppliers:”." in mod.say("Suppliers:\n- Acme\n- Bolt")
    assert studies(desk) == [("Lunch", ["Acme", "Bolt"])]


def test_another_reading_is_refused_once_the_study_has_begun(desk, mod):
    mod.say("/new")
    mod.say("Rain\nSlope\nAccess")
    draft = mod.screen
    mod.say("/open")
    assert "has begun" in mod.tap("an item", message=draft)


def test_a_list_that_nothing_asked_for_can_become_a_study(desk, mod):
    mod.say("Site\n- Rain\n- Slope")
    mod.tap("Make a study")
    assert studies(desk) == [("Site", ["Rain", "Slope"])]


def test_a_name_under_two_criteria_is_weighed_twice_and_follows_its_parent(desk, mod):
    outline = "Office\nCost\n- Risk\n- Price\nTime\n- Risk\n- Speed\nAlternatives: Docks, Park"
    experts = desk.study(outline, "Ann", "Bob")
    experts[0].tap("Equal")
    assert sorted(experts[0].labels[:2]) == ["Price", "Risk"]
    for expert in experts:
        expert.answer(TREE_VIEW | {"Risk (Time)": 4.5})
    mod.say("/edit")
    mod.tap("Time", "Rename")
    mod.say("Delay")
    mod.close_round()

    weights = {question["title"]: question["weights"] for question in desk.result()["questions"]}
    assert weights["Cost"]["Risk (Cost)"] == 0.5
    assert weights["Delay"]["Risk (Delay)"] > 0.8


def workbook(*rows):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(saved)
    return saved.getvalue()


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("list.txt", b"Cost\r\n  Rent\r\n  Power\r\nQuality\r\n"),
        ("list.csv", b"Criterion;Sub-criterion\nCost;Rent\nCost;Power\nQuality;\n"),
        ("list.xlsx", workbook(["Cost"], [None, "Rent"], [None, "Power"], ["Quality"])),
    ],
    ids=["txt", "csv", "xlsx"],
)
def test_a_list_in_a_file_takes_the_title_typed_before_it(desk, mod, name, content):
    mod.say("/new Office")
    assert "Power" in mod.send_file(name, content)
    mod.tap("Yes")
    assert studies(desk) == [("Office", ["Cost", "Quality"]), ("Cost", ["Rent", "Power"])]
