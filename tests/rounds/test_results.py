"""What moderators and experts read of a result in the chat, and what the exports reproduce."""

import io
import json
import re
from itertools import combinations
from zipfile import ZipFile

import pytest
from typer.testing import CliRunner

from bot import app
from tests.bot.world import OPPOSITE, VIEW
from tests.rounds.desk import FLAT, TREE, TREE_VIEW
from tests.rounds.raters import rate, rated_study

WORDY = [f"Option {n} of which there is really a very great deal to be said {n}" for n in range(7)]
LONG = {f"Idea {number}": 1.1**number for number in range(1, 24)}


def closed(desk, outline, views):
    experts = desk.study(outline, *(f"Expert {number}" for number in range(len(views))))
    for seed, (expert, view) in enumerate(zip(experts, views, strict=True)):
        expert.answer(view, noise=0.2, seed=seed)
    desk.moderator.close_round()
    return experts


def words_beside_the_ranking(text):
    return len(re.sub(r"(?m)^\d+\. .*", "", text).split())


def in_turn(items, step):
    return {item: 1 + (place * step) % len(items) for place, item in enumerate(items)}


@pytest.mark.parametrize("language", ["en", "uk", "es"])
def test_results_keep_to_120_words_however_long_the_names(desk, mod, language):
    title = "A title that goes on " * 5
    closed(desk, "\n".join([title, *WORDY]), [in_turn(WORDY, step) for step in (1, 2, 3, 6)])
    mod.say("/language")
    mod.tap({"en": "English", "uk": "Українська", "es": "Español"}[language])
    text = mod.say("/results")
    assert 60 < words_beside_the_ranking(text) <= 116
    assert len(re.findall(r"(?m)^\d+\. Option \d of which there is really a very", text)) == 5


def test_results_say_what_won_how_sure_that_is_and_what_to_do(desk, mod):
    closed(desk, TREE, [TREE_VIEW] * 5)
    heading, headline, *_rest, step = mod.say("/results").splitlines()
    assert heading == "Office — Agreed"
    assert headline.startswith("“Docks” comes first")
    assert "Chance of first place: “Docks” >99%." in mod.text
    assert step == "Next: go ahead with “Docks”."
    results = mod.screen
    mod.tap("Details")
    assert "90% range" in mod.text
    assert "<1%" not in mod.heard
    mod.tap("Glossary", message=results)
    assert "far larger panel" in mod.text


def test_a_budget_makes_what_is_funded_the_headline_for_the_moderator_only(desk, mod):
    ann, *_others = desk.study(FLAT, *"ABC")
    for label, text in (("Costs", "Rain: 9\nSlope: 3\nAccess: 2\nCost: 1"), ("Budget", "6")):
        mod.say("/plan")
        mod.tap(label)
        mod.say(text)
    for expert in (ann, *_others):
        expert.answer(VIEW)
    headline = "The budget of 6 funds “Slope”, “Access”, and “Cost”, for 6."
    for told in (mod.close_round(), mod.say("/results"), desk.report()):
        assert headline in told
    assert "budget" not in ann.heard


def test_every_shortened_ranking_has_a_way_to_the_rest(desk, mod):
    ann, *_others = closed(desk, "\n".join(["Ideas", *LONG]), [LONG] * 3)
    if desk.state[0] != "agreed":
        mod.finish()
    mod.say("/results")
    for reader in (mod, ann):
        assert "23. " not in reader.text
        reader.tap("Whole ranking", "More")
        assert "23. Idea" in reader.text


def test_an_expert_sees_their_own_ranking_and_corrects_an_answer_from_it(desk, mod):
    ann, bob = desk.study(FLAT, "Ann", "Bob")
    bob.answer(OPPOSITE)
    ann.answer(VIEW)
    ann.tap("My ranking")
    assert re.findall(r"\d\. (\w+) — \d", ann.text) == sorted(VIEW, key=VIEW.get, reverse=True)
    assert "panel" not in ann.text
    before = ann.text
    ann.tap("Cost")
    assert len(re.findall(r"(?m)^\d\. .*Cost", ann.text)) == 3
    ann.tap("Rain", "Equal", "My ranking")
    assert ann.text != before
    assert {"Rain", "Cost", "equal"} <= {v for row in ann.exported_rows() for v in row.values()}


def test_the_panels_figures_stand_beside_an_experts_only_while_the_study_has_ended(desk, mod):
    _ann, _bob, cid = desk.split_panel()
    own = f"own_ranking:{desk.query('SELECT max(id) FROM experts')[0][0]}:0"
    cid.press(own)
    assert "1. Cost" in cid.text
    assert "panel" not in cid.text

    mod.finish()
    final = cid.screen
    cid.tap("Mine beside")
    weight = desk.result()["overall"]["Cost"]
    assert re.search(rf"1\. Cost — [\d.]+% \(panel: {100 * weight:.1f}%, place \d\)", cid.text)

    mod.say("/status")
    mod.tap(next(label for label in mod.labels if "open" in label))
    if mod.can_tap("Yes"):
        mod.tap("Yes")
    assert desk.state[0] in ("paused", "open")
    cid.tap("Mine beside", message=final)
    assert "panel" not in cid.text


def test_a_stranger_gets_nothing_from_the_final_rankings_buttons(desk, mod):
    closed(desk, FLAT, [VIEW] * 3)
    stranger = desk.person("Eve")
    for data in ("beside_panel:1", "final_ranking:1:0"):
        stranger.press(data)
    assert "Rain" not in stranger.heard


def test_a_hierarchy_gives_an_expert_an_overall_ranking_and_keeps_a_pairs_answers_apart(desk, mod):
    ann, _bob = closed(desk, TREE, [TREE_VIEW] * 2)
    ann.tap("Mine beside")
    overall, questions = ann.text.split("\nOffice\n")
    assert re.search(r"Overall\n1\. Docks — [\d.]+% \(panel: ", overall)
    assert "panel" not in questions, "with two experts, that would tell the other's answers"


def test_answers_that_do_not_link_all_items_are_ranked_only_among_themselves(desk, mod):
    (ann,) = desk.study(FLAT, "Ann")
    ann.answer_as([{"a": "Rain", "b": "Cost", "preferred": "Cost", "grade": "3", "scale": "5"}])
    ann.tap("My ranking")
    assert "Only among these:\n1. Cost\n2. Rain\n" in ann.text


def test_a_rater_sees_their_own_points(desk, mod):
    (ann,) = rated_study(desk, FLAT, "Ann")
    rate(ann, {"Rain": 2, "Slope": 5, "Access": 4, "Cost": 1})
    ann.tap("My ranking")
    assert "1. Slope — 100.0\n2. Access — 80.0" in ann.text
    ann.tap("Rain", "1. Rain")
    rate(ann, {"Rain": 5})
    ann.tap("My ranking")
    assert re.search(r"1\. Rain — 100\.0", ann.text)


@pytest.fixture
def dissenter(desk, mod):
    """A consistent dissenter among five accepts four suggestions, and keeps the rest."""
    view = {f"Item {name}": 1.7**place for place, name in enumerate("ABCDE")}
    *others, last = desk.study("\n".join(["Site", *view]), "Ann", "Bob", "Cid", "Dan", "Dissenter")
    for expert in others:
        expert.answer(view)
    last.answer({item: 1 / weight for item, weight in view.items()})
    mod.close_round()
    for reply in ["Accept"] * 4 + ["Keep"] * len(list(combinations(view, 2))):
        if last.can_tap(reply):
            last.tap(reply)
    assert desk.result()["turnout"]["revised"] == 4


@pytest.mark.usefixtures("dissenter")
def test_a_dissenter_who_accepts_four_suggestions_is_not_called_careless(desk, mod):
    (question,) = desk.result()["questions"]
    assert question["suspects"] == {}
    assert question["first_consistency_ratio"]["Dissenter"] < 0.1
    assert question["consistency_ratio"]["Dissenter"] > 0.3
    assert not re.search("look random|contradict each other came", mod.heard + desk.report())
    mod.say("/results")
    mod.tap("Each expert")
    assert re.search(r"consistency ratio 0(\.0\d)? \([\d.]+ after revisions\)", mod.text)


def assert_the_export_reproduces_the_result(desk, path):
    desk.moderator.say("/export")
    path.write_bytes(desk.moderator.files["csv"])
    again = json.loads(CliRunner().invoke(app, ["analyse", str(path), "--json"]).stdout)
    result = desk.result()
    for field in ("label", "contenders", "agreed_after_revisions"):
        assert again[field] == result[field]
    ours, theirs = result["overall_certainty"], again["overall_certainty"]
    assert ours["weights"] != result["overall"]
    assert theirs["tiers"] == ours["tiers"]
    for item, interval in ours["intervals"].items():
        assert theirs["intervals"][item] == pytest.approx(interval)


@pytest.mark.usefixtures("dissenter")
def test_the_exported_answers_reproduce_ranges_tiers_and_label(desk, mod, tmp_path):
    mod.finish()
    assert_the_export_reproduces_the_result(desk, tmp_path / "answers.csv")


def test_so_do_those_of_a_hierarchy_that_agreed_after_revisions(desk, mod, tmp_path):
    experts = closed(desk, TREE, [TREE_VIEW] * 3 + [TREE_VIEW | {"Park": 9, "Commute": 6}])
    while asked := [expert for expert in experts if expert.can_tap("Accept")]:
        asked[0].tap("Accept")
    assert desk.result()["label"].startswith("Agreed after revisions")
    assert_the_export_reproduces_the_result(desk, tmp_path / "answers.csv")


def test_the_charts_come_as_svg_on_request(desk, mod):
    closed(desk, TREE, [TREE_VIEW] * 3)
    mod.say("/export")
    assert "zip" not in mod.files
    mod.tap("Charts as SVG")
    names = ZipFile(io.BytesIO(mod.files["zip"])).namelist()
    assert {"overall.svg", "hierarchy.svg", "2-Cost/ranking.svg"} <= set(names)


def test_an_own_ranking_holds_the_fixed_weights_and_tells_its_buttons_apart(desk, mod):
    (ann,) = desk.study("Tender\nPrice = 30%\nQuality\nTeam\nAlternatives:\nAsh\nElm", "Ann")
    ann.answer({"Quality": 2.5, "Team": 1, "Ash": 4.5, "Elm": 1})
    ann.tap("My ranking")
    assert "Tender\n1. Quality — 50.0%\n2. Price — 30.0%\n3. Team — 20.0%" in ann.text
    assert len(set(ann.labels)) == len(ann.labels)
    assert "Price" not in ann.labels
    ann.tap("Elm · Team")
    assert "Ash over Elm" in ann.text
