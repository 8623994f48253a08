import json

import pytest
from typer.testing import CliRunner

from bot import app
from reports.formats.answers_csv import answers_csv
from reports.tables.planning import item_sheet_csv
from rounds.typed.outline import Outline, parse_outline, read_outline
from rounds.typed.outline_text import written

BIDDERS = "\nAlternatives:\nAcme\nBolt\nCore"
PARTLY = "Tender\nPrice = 30%\nQuality\nService" + BIDDERS
WHOLLY = "Tender\nPrice = 30%\nQuality = 50%\nService = 20%" + BIDDERS
VIEW = {"Price": 9, "Quality": 2.5, "Service": 1, "Risk": 1, "Acme": 6.5, "Bolt": 2.5, "Core": 1}
FLAT = "Criteria for bids\nPrice = 30%\nQuality\nService"


def play(desk, outline, prepare=lambda: None):
    experts = desk.study(outline, "Ann", "Bob", "Cid", opened=False)
    prepare()
    desk.moderator.say("/open")
    for expert in experts:
        expert.answer(VIEW, tapping=expert is experts[0])
    desk.moderator.close_round()
    return experts


def fix(mod, text):
    mod.say("/plan")
    mod.tap("Fixed weights")
    return mod.say(text)


def measure(mod, criterion, better, figures):
    mod.say("/plan")
    mod.tap("Measured criteria", criterion, better)
    return mod.say(figures)


def analysed(desk, folder, *flags, sheet=True):
    dossier = desk.dossier()
    (folder / "answers.csv").write_bytes(answers_csv(dossier))
    if sheet:
        (folder / "items.csv").write_bytes(item_sheet_csv(dossier))
        flags += ("--items", str(folder / "items.csv"))
    return CliRunner().invoke(app, ["analyse", str(folder / "answers.csv"), "--json", *flags])


def test_the_siblings_of_a_fixed_criterion_are_compared_for_the_rest(desk):
    play(desk, PARTLY)
    dossier = desk.dossier()
    assert dossier.questions[0].items == ("Quality", "Service")
    assert dossier.synthesis.criteria == pytest.approx(
        {"Price": 0.3, "Quality": 0.5, "Service": 0.2}
    )
    assert dossier.overall_certainty.weights == pytest.approx(dossier.synthesis.overall)
    assert desk.result()["fixed_weights"] == {"Price": 0.3}
    report = desk.report()
    assert "given and not judged: “Price” 30%" in report
    assert "divided the other 70% among “Quality” and “Service”" in report


def test_with_all_fixed_nobody_is_asked_and_the_sum_is_the_one_by_hand(desk, mod):
    ann, *_ = play(desk, WHOLLY, lambda: measure(mod, "Price", "Lower", "40\n20\n40"))
    assert "matters more" not in ann.heard
    quality, service = (analysis.weights for analysis in desk.dossier().analyses)
    expected = [
        0.3 * price + 0.5 * q + 0.2 * s
        for price, q, s in zip((0.25, 0.5, 0.25), quality, service, strict=True)
    ]
    overall = desk.dossier().synthesis.overall
    assert [overall[name] for name in ("Acme", "Bolt", "Core")] == pytest.approx(expected)


@pytest.mark.parametrize(
    "outline",
    [
        PARTLY,
        WHOLLY,
        FLAT,
        "Tender\nPrice = 12,5%\nQuality" + BIDDERS,
        "Tender\nPrice\nMerit = 60%\n- Quality = 33.3%\n- Service" + BIDDERS,
    ],
)
def test_the_export_reproduces_the_result(desk, mod, tmp_path, outline):
    has_price = BIDDERS in outline
    play(desk, outline, lambda: has_price and measure(mod, "Price", "Lower", "40\n20\n30"))
    run = analysed(desk, tmp_path)
    assert run.exit_code == 0, run.output
    again, result = json.loads(run.stdout), desk.result()
    assert again["fixed_weights"] == result["fixed_weights"]
    assert again["overall"] == pytest.approx(result["overall"])


@pytest.mark.parametrize(
    ("outline", "flags"),
    [
        (PARTLY, ["price=30"]),
        (WHOLLY, ["Price=30%", "Quality=50", "Service=20"]),
        (WHOLLY, ["Price=30", "Quality=50"]),
        (PARTLY.replace(" = 30%", ""), ["Price=30"]),
    ],
)
def test_flags_fix_weights_wherever_the_file_has_the_criterion(desk, tmp_path, outline, flags):
    play(desk, outline)
    run = analysed(desk, tmp_path, *(f"--weight={flag}" for flag in flags), sheet=False)
    assert json.loads(run.stdout)["criteria"] == pytest.approx(
        {"Price": 0.3, "Quality": 0.5, "Service": 0.2}
    )


def test_flags_that_cannot_be_used_are_named(desk, tmp_path):
    play(desk, WHOLLY)
    for flags, words in (
        (["Prise=30"], "Did you mean “Price”?"),
        (["Price=30"], "Nobody compared “Quality”"),
        (["Price=0.3"], "0.3% or 30%"),
        (["Price"], "Price=30"),
        (["Acme=30"], "cannot be fixed"),
        (["Price=80", "Quality=30"], "add up to 110%"),
    ):
        run = analysed(desk, tmp_path, *(f"--weight={flag}" for flag in flags), sheet=False)
        assert run.exit_code
        assert words in run.output


@pytest.mark.parametrize(
    ("criteria", "words"),
    [
        ("Price = 60%\nQuality = 40%\nRisk", "“Price” 60%, “Quality” 40% add up to 100%, which"),
        ("Price = 60%\nQuality = 30%", "“Price” 60%, “Quality” 30% add up to 90%, not 100%"),
        ("Price = 0%\nQuality", "above 0%: “Price” 0%"),
    ],
)
def test_shares_that_cannot_add_up_are_named(desk, mod, criteria, words):
    assert words in mod.say(f"/new Tender\n{criteria}{BIDDERS}")
    assert desk.count("studies") == 0


def test_thirds_add_up():
    (fixed,) = parse_outline("Goal\nA = 33.3%\nB = 33.3%\nC = 33.3%").fixed
    assert fixed.weights({}) == pytest.approx([1 / 3] * 3)


@pytest.mark.parametrize("name", ["Humidity = 30%", '"Humidity = 30%"', "Humidity >= 30%"])
def test_a_stored_name_that_looks_like_a_weight_stays_a_name(name):
    outline = Outline("Site", {"Site": [name, "Rain", "Slope"]}, {name: "Mean"}, {"Rain": 0.125})
    assert parse_outline(written(outline)) == outline


def test_names_that_differ_only_in_their_percentages_are_names():
    outline = parse_outline("Offer\nDiscount = 5%\nDiscount = 10%")
    assert outline.questions["Offer"] == ["Discount = 5%", "Discount = 10%"]


def test_percentages_in_brackets_are_weights_on_request(mod):
    mod.say("/new Tender\nPrice (60%)\nQuality (40%)" + BIDDERS)
    assert "Fixed weights" not in mod.text
    mod.tap("They are fixed weights")
    assert "Fixed weights: Price 60%, Quality 40%" in mod.text
    assert read_outline("T\nPrice: 60%\nRisk - 40%", reversed_=128).outline.shares["Risk"] == 0.4


def test_a_weight_is_fixed_and_freed_in_mid_study_and_no_answer_is_lost(desk, mod):
    desk.study(PARTLY.replace(" = 30%", ""), opened=False)
    mod.set("Quorum", "Everyone")
    experts = [desk.join(name) for name in ("Ann", "Bob", "Idle")]
    mod.say("/open")
    for expert in experts[:2]:
        expert.answer(VIEW)
    mod.close_round()
    judged = desk.dossier().synthesis.criteria
    fix(mod, "Price = 10%\nQuality =")
    assert desk.dossier().synthesis.criteria == judged
    mod.close_round()
    assert desk.dossier().synthesis.criteria["Price"] == pytest.approx(0.1)
    assert [(c.kind, c.after) for c in desk.dossier().last_tally.changes] == [("share", 0.1)]
    mod.say("/plan")
    mod.tap("Fixed weights", "Let the experts weigh them all")
    mod.close_round()
    assert desk.dossier().synthesis.criteria == pytest.approx(judged)


def test_edits_keep_the_weights_and_cannot_break_their_sum(desk, mod):
    desk.study(WHOLLY, "Ann")
    mod.say("/edit")
    assert "add up to 70%" in mod.tap("Price", "Drop", "Yes")
    mod.say("/edit")
    mod.tap("Price", "Rename")
    mod.say("Cost")
    fix(mod, "Service =")
    mod.say("/edit")
    mod.tap("Add an item", "Under")
    mod.say("Risk = 5%")
    assert desk.dossier().plan.shares == {"Cost": 0.3, "Quality": 0.5, "Risk": 0.05}
    assert [q.title for q in desk.dossier().questions] == ["Cost", "Quality", "Service", "Risk"]


def test_a_copy_carries_the_weights_into_a_study_of_the_bidders(desk, mod):
    play(desk, "Tender\nPrice\nQuality\nService")
    found = desk.dossier().synthesis.overall
    mod.say("/copy")
    mod.tap("Carry over the weights")
    shares = desk.dossier().plan.shares
    assert shares == pytest.approx(found, abs=0.001)
    assert sum(shares.values()) == pytest.approx(1)
    for command in ("/open", "/try", "/schedule 1d"):
        assert "nothing to judge" in mod.say(command)
    mod.say("/status")
    mod.tap("Add alternatives")
    mod.say("Acme\nBolt")
    mod.say("/open")
    assert desk.state == ("open", 1)
    assert desk.dossier().plan.shares == shares


def test_a_running_study_keeps_something_to_judge(desk, mod):
    desk.study(FLAT, "Ann")
    assert "nothing to judge" in fix(mod, "Quality = 20%")


def test_an_item_sheet_gives_weights(desk, mod):
    desk.study(PARTLY, opened=False)
    sheet = b"item,criterion,weight\nAcme,Quality,0.45\nBolt\nCore"
    assert "Price 30%, Quality 45%" in mod.send_file("items.csv", sheet)
    mod.tap("Use it")
    assert desk.dossier().plan.shares == {"Price": 0.3, "Quality": 0.45}
