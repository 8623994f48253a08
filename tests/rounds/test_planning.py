import json
import random
from collections import Counter

import pytest

from models import Job
from tests.cli.test_analyse import result
from tests.rounds.desk import TREE, TREE_VIEW

NAMED = ["Cycle lanes", "Library", "Night bus", "Bus depot"]
PROJECTS = NAMED + [f"Project {number}" for number in range(5, 31)]
LONG = "Ideas\n" + "\n".join(f"Idea {number}" for number in range(1, 46))


def open_question(desk, *names):
    desk.moderator.say("/new Town projects")
    desk.moderator.tap("Let experts propose")
    desk.link = desk.moderator.link
    experts = [desk.join(name) for name in names]
    desk.moderator.say("/open in 3 days")
    return experts


def tap_on_any_page(person, label):
    while not person.can_tap(label):
        person.tap("More ›")
    person.tap(label)


def plan(mod, *labels):
    mod.say("/plan")
    return mod.tap(*labels)


@pytest.mark.slow
def test_a_study_goes_from_proposals_to_a_portfolio_and_analyse_agrees(desk, mod, tmp_path):
    """The worked example of docs/planning.md."""
    experts = open_question(desk, *(f"Expert {letter}" for letter in "ABCDEFGHIJKL"))
    sent = [*PROJECTS, "Bike lanes", "Space port", *(f"- the {p.lower()}." for p in PROJECTS[:9])]
    for number, expert in enumerate(experts):
        expert.say("\n".join(sent[number::12]))
    desk.advance(days=3)
    assert "Proposals: 41, from 12 of the experts. Different ones: 32." in mod.text
    mod.say("/status")
    tap_on_any_page(mod, "Space port")
    mod.tap("Drop")
    mod.say("/status")
    tap_on_any_page(mod, "Cycle lanes")
    mod.tap("Merge")
    assert mod.labels[0] == "Bike lanes"
    mod.tap("Bike lanes")
    assert "Cycle lanes — 3 experts" in mod.text
    mod.tap("Back", "Use this list")
    plan(mod, "Add criteria")
    assert "Experts who must answer: 8." in mod.say("Benefit\nFeasibility\nPeople reached")

    rng = random.Random(1)
    rows = (f"{name},{rng.randint(5, 120)}00,{rng.randint(20, 200)}" for name in PROJECTS)
    mod.send_file("items.csv", "\n".join(["item,People reached (higher),cost", *rows]).encode())
    mod.tap("Use it", "Budget")
    mod.say("900")
    mod.tap("Rules", "One needs another")
    mod.say("night bus")
    mod.tap("Bus depot")
    mod.say("/open")
    view = {name: 9 ** rng.random() for name in PROJECTS} | {"Benefit": 3, "Feasibility": 2}
    for seed, expert in enumerate(experts):
        expert.answer(view, noise=0.15, seed=seed)
    assert not any("› People reached" in expert.heard for expert in experts)
    mod.close_round()
    mod.tap("Portfolio")
    shown = mod.text

    own = desk.result()
    assert [question["title"] for question in own["questions"]][1:] == ["Benefit", "Feasibility"]
    assert own["proposals"] == {"proposals": 41, "experts": 12, "ideas": 31, "kept": 30}
    assert len(own["overall"]) == len(own["portfolio"]["chance_funded"]) == 30
    assert 850 < own["portfolio"]["cost"] <= 900
    assert all(f". {name} — " in shown for name in own["portfolio"]["chosen"])
    assert mod.files["png"].startswith(b"\x89PNG")

    for name, content in exported_tables(desk).items():
        (tmp_path / name).write_bytes(content)
    again = result(
        tmp_path / "Town-projects-answers.csv", "--items", tmp_path / "Town-projects-items.csv"
    )
    assert again["overall"] == pytest.approx(own["overall"], abs=1e-12)
    for field in ("chosen", "cost", "rules", "chance_funded"):
        assert again["portfolio"][field] == own["portfolio"][field]


def exported_tables(desk):
    """Run the first job of an export; the report and the workbook are tested by themselves."""
    desk.runs_jobs = False
    desk.moderator.say("/export")
    desk.delivers = False
    with desk.database.snapshot() as session:
        job = session.query(Job).filter_by(kind="table").one()
    desk.work(job)
    rows = desk.query(
        "SELECT CAST(content AS TEXT), attachment FROM outbox WHERE kind = 'document'"
    )
    return {json.loads(content)["name"]: bytes(file) for content, file in rows}


def test_experts_learn_nothing_of_each_others_proposals(desk, mod):
    ann, bob = open_question(desk, "Ann", "Bob")
    ann.say("Zebra crossing\nLibrary | With a café")
    bob.say("Parks\nthe libraries")
    assert "Zebra" not in bob.heard
    (own,) = desk.query("SELECT id FROM proposals WHERE text = 'Library'")[0]
    bob.press(f"withdraw:{bob.button('Take one back').data.split(':')[1]}:{own}")
    bob.press("ideas:1:0")
    assert "Library" not in bob.heard
    mod.close_round()
    assert "Library — 2 experts" in mod.text
    assert "Ann" not in mod.text
    mod.say("/open")
    assert desk.dossier().questions[0].items == ("Library", "Parks", "Zebra crossing")
    assert desk.dossier().descriptions == {"Library": "With a café"}
    assert "Equal" in bob.labels
    assert "Ann" not in bob.heard


def test_proposals_have_reminders_and_a_deadline(desk, mod):
    ann, bob, cid = open_question(desk, "Ann", "Bob", "Cid")
    ann.say("Library")
    cid.tap("I have none")
    desk.advance(hours=25)
    assert ["Reminder" in each.heard for each in (ann, bob, cid)] == [False, True, False]
    desk.advance(days=3)
    bob.say("Too late")
    assert desk.query("SELECT text FROM proposals") == [("Library",)]
    assert "at least two items" in mod.say("/open")
    mod.say("/status")
    mod.tap("Ask for more")
    assert "open for your proposals" in bob.text
    bob.say("Parks")
    mod.close_round()
    mod.tap("Parks", "Reword")
    assert "Library — 2 experts" in mod.say("Library")
    mod.tap("Split up")
    assert "Different ones: 2" in mod.text


def test_a_long_list_is_shared_out_evenly_and_an_expert_can_ask_for_more(desk, mod):
    experts = desk.study(LONG, *"ABCDEFGHIJ", opened=False)[::-1][:6]  # four never answer
    assert "Each expert gets 30 questions" in mod.say("/status")
    assert "Experts who must answer: 12. Invite about 16" in mod.text
    mod.say("/open")
    assert "Question 1 of 30" in experts[0].text
    for expert in experts:
        expert.answer({})
    given = [each.judgements for each in desk.dossier().questions[0].experts[::-1]]
    items = [{item for judgement in own for item in judgement.pair} for own in given]
    assert [len(own) for own in given] == [30] * 6 + [0] * 4
    judges = Counter(item for own in items for item in own)
    assert len(judges) == 45
    assert Counter(judges.values())[2] >= 38
    assert "Thinly covered in “Ideas”" in mod.say("/status")

    experts[0].tap("Answer more")
    assert experts[0].can_tap("Finish")
    experts[0].answer({})
    more = desk.dossier().questions[0].experts[-1].judgements[30:]
    assert len(more) == 30
    assert items[0].isdisjoint(item for judgement in more for item in judgement.pair)

    assert "Thinly covered" in mod.close_round()
    mod.tap("Whole ranking", "More ›", "More ›")
    assert "Page 3 of 3" in mod.text


@pytest.mark.slow
def test_a_long_list_can_gain_and_lose_items_and_be_revised(desk, mod):
    experts = desk.study("\n".join(LONG.splitlines()[:23]), *"ABCD")
    view = {f"Idea {number}": 1.1**number for number in range(1, 24)}
    for seed, expert in enumerate(experts):
        expert.answer(view, noise=0.8, seed=seed)
    mod.say("/edit")
    mod.tap("Idea 1", "Drop", "Yes")
    mod.say("/edit")
    mod.tap("Add an item")
    mod.say("Idea 23")
    for expert in experts:
        expert.say("/next")
        expert.answer(view)
    assert desk.query("SELECT DISTINCT awaited FROM experts") == [(False,)]
    mod.close_round()
    found = desk.result()
    assert (len(found["overall"]), found["coverage"]["Ideas"]["Idea 23"]) == (22, 4)
    assert 0 < len(found["questions"][0]["revisions"]) <= 4 * 20


def test_an_expert_who_always_asks_for_more_comes_to_an_end(desk, mod):
    (ann,) = desk.study("\n".join(LONG.splitlines()[:22]), "Ann", opened=False)
    plan(mod, "Pairs for each")
    mod.say("40")
    mod.say("/open")
    for _ in range(30):
        ann.answer({})
        assert desk.query("SELECT awaited FROM experts") == [(False,)]
        if not ann.can_tap("Answer more"):
            break
        ann.tap("Answer more")
    assert len(desk.dossier().questions[0].experts[0].judgements) == 210


def measured_office(desk, mod):
    experts = desk.study(TREE, "Ann", "Bob", opened=False)
    plan(mod, "Measured criteria", "Cost", "Lower")
    assert "“Park”, under “Cost”: The figure is 0" in mod.say("Docks: 10\nCentre: 20\nPark: 0")
    mod.say("Docks: 10\nCentre: 20\nPark: 20")
    mod.say("/open")
    for expert in experts:
        expert.answer(TREE_VIEW)
    return experts


def test_typed_figures_follow_a_renamed_item_and_a_change_is_on_record(desk, mod):
    measured_office(desk, mod)
    mod.close_round()
    mod.say("/edit")
    mod.tap("Docks", "Rename")
    mod.say("Quay")
    weights = {"Quay": 0.5, "Centre": 0.25, "Park": 0.25}
    assert desk.result()["measured"]["Cost"]["weights"] == pytest.approx(weights)
    mod.say("/status")
    mod.tap("Reopen the study")
    plan(mod, "Measured criteria", "Cost", "Lower")
    assert "when it is next worked out" in mod.say("Quay: 1000")
    assert desk.result()["measured"]["Cost"]["weights"] == pytest.approx(weights)
    summary = mod.close_round()
    assert "The figures of “Cost” were changed." in summary
    assert "1. Centre" in summary


def test_an_added_alternative_gets_no_weight_without_its_figure(desk, mod):
    experts = measured_office(desk, mod)
    mod.say("/edit")
    mod.tap("Add an item", "An alternative")
    mod.say("Hill")
    assert "“Cost” has no figure for Hill" in mod.say("/status")
    for expert in experts:
        expert.say("/next")
        expert.answer(TREE_VIEW)
    mod.close_round()
    assert desk.result()["overall"] == {}


def test_a_budget_can_be_tried_after_the_end_and_clashing_rules_are_named(desk, mod):
    measured_office(desk, mod)
    mod.close_round()
    assert desk.state[0] == "agreed"
    plan(mod, "Budget")
    mod.say("100")
    assert "these have none" in mod.tap("Portfolio")
    mod.tap("Costs")
    mod.say("Docks 90\nCentre 50\nPark 50")
    mod.tap("Rules", "Force in", "Park", "One needs another", "Park")
    refusal = mod.tap("Docks")
    assert "call for 140, and the budget is 100: “Park” must be funded; “Park” needs" in refusal
    plan(mod, "Portfolio")
    assert "2. Centre — 50\n3. Park — 50" in mod.text


def test_an_item_sheet_gives_a_draft_its_alternatives(desk, mod):
    desk.study("Car\nPrice\nComfort", opened=False)
    sheet = b"item;description;Price (lower)\nVan;Small;10\nBus;;30\nTotal;;40"
    assert "New items: Van, Bus" in mod.send_file("cars.csv", sheet)
    mod.tap("Use it")
    dossier = desk.dossier()
    assert [question.items for question in dossier.questions][1:] == [("Van", "Bus")]
    assert dossier.descriptions == {"Van": "Small"}
    assert "“Bus”, under “Price”" in mod.send_file("cars.csv", sheet.replace(b"30", b""))
