"""Whole decisions, and preparing them."""

import math

import pytest

from tests.bot.world import VIEW

OUTLINE = """Office
1. Cost
1.1 Rent | A year, with service charges
1.2 Fit-out
2. Commute
Alternatives:
- Docks
- Centre
- Park"""
BELIEFS = {"Cost": 2.5, "Rent": 4.5, "Docks": 6.5, "Centre": 2.5}


async def answer_part(expert, title, view):
    while f"“{title}”" in expert.text and "Equal" in expert.labels:
        a, b = sorted(expert.labels[:2], key=lambda item: -view.get(item, 1))
        ratio = view.get(a, 1) / view.get(b, 1)
        if ratio == 1:
            await expert.tap("Equal")
        else:
            await expert.tap(a, "Moderately" if ratio < 3 else "Very strongly")


async def test_a_hierarchy_runs_from_outline_to_result_while_settled_questions_rest(world, mod):
    experts = await world.study(OUTLINE, "Ann", "Bob", "Cid", opened=False)
    assert "Each expert gets 11 questions, about 3 min." in mod.text
    await mod.say("/open")
    ann, bob, cid = experts
    await ann.answer(BELIEFS)
    await bob.answer(BELIEFS)
    for title in ("Office", "Cost", "Rent", "Fit-out"):
        await answer_part(cid, title, BELIEFS | {"Rent": 6.5})
    asked = "Thinking only of “Commute”, which is the better choice?"
    assert f"Office › Commute\n{asked}\nPart 5 of 5" in cid.text
    await answer_part(cid, "Commute", {"Park": 6.5, "Centre": 2.5})
    await cid.say("/answers")
    await cid.tap("2.", "Rent", "Strongly")

    assert "The experts differ on the order in “Commute”." in await mod.close_round()
    while asked := [expert for expert in experts if "Keep mine" in expert.labels]:
        assert "“Commute”" in asked[0].text
        await asked[0].tap("Accept")
    assert "The panel has agreed" in ann.text
    assert "1. Docks" in ann.text

    result = await mod.exported_result()
    local = {question["title"]: question["weights"] for question in result["questions"]}
    cost = sum(local["Cost"][sub] * local[sub]["Docks"] for sub in ("Rent", "Fit-out"))
    docks = local["Office"]["Cost"] * cost + local["Office"]["Commute"] * local["Commute"]["Docks"]
    assert result["overall"]["Docks"] == pytest.approx(docks, abs=1e-5)
    overview = await mod.say("/results")
    assert "“Docks” comes first" in overview
    assert mod.screen.photo
    await mod.tap("Details", message=mod.message_with("Details"))
    assert "Rent — Agreed · 81.8% of its group, 58.4% overall" in mod.text
    await mod.tap("Commute", message=mod.message_with("Commute"))
    assert "Commute — Agreed" in mod.heard


async def test_an_expert_opens_a_description_and_skips_a_whole_question(world):
    (ann,) = await world.study(OUTLINE, "Ann")
    assert "Details" not in ann.labels
    await ann.tap("Not my field", "Details")
    assert ann.text == "Rent\nA year, with service charges"
    await ann.tap("Back")

    assert "Part 2 of 5" in ann.text
    assert world.count("answers") == 0


async def test_a_question_goes_to_chosen_experts_with_its_own_competence(world, mod):
    ann, bob = await world.study(OUTLINE, "Ann", "Bob", opened=False)
    await mod.say("/experts")
    await mod.tap("By question", "Office", "Tick nobody", "Ann", "×1", "×3")
    await mod.say("/open")
    assert "“Office”?" in ann.text
    assert "“Cost”?\nPart 1 of 4" in bob.text
    for expert in (ann, bob):
        await expert.answer(BELIEFS)

    rows = await mod.exported_rows()
    assert {(r["expert"], r["competence"]) for r in rows if r["question"] == "Office"} == {
        ("Ann", "3")
    }
    assert {r["competence"] for r in rows if r["question"] == "Cost"} == {"1"}

    await mod.say("/experts")
    await mod.tap("By question", "Office", "Bob")
    assert "“Office”?" in bob.text


async def test_self_rating_is_blended_with_the_moderator_s_figure(world, mod):
    await world.study("Site\nRain\nSlope", opened=False)
    await mod.set("Self-rating", "On")
    ann = await world.join("Ann")
    assert "How well do you know" in ann.text
    await ann.tap("5")
    await mod.say("/experts")
    await mod.tap("Ann", "×2")
    await mod.say("/open")
    await ann.answer(VIEW)

    (row,) = await mod.exported_rows()
    assert float(row["competence"]) == pytest.approx(math.sqrt(2 * 5 / 3))


@pytest.mark.parametrize(
    ("choice", "asked"),
    [
        ("More likely", "Which is more likely for “Site”?"),
        ("Preferable", "“Site”: which is the better choice?"),
        ("Which is <riskier>?", "Which is <riskier>?\nFor “Site”"),
    ],
)
async def test_the_moderator_chooses_the_wording(world, mod, choice, asked):
    (ann,) = await world.study("Site\nRain\nSlope", "Ann")
    await mod.set("Wording", choice)
    assert asked in await ann.say("/next")


async def test_a_trial_is_not_counted_and_a_draft_can_be_rewritten_after_it(world, mod):
    (ann,) = await world.study(OUTLINE, "Ann", opened=False)
    assert "not counted" in await mod.say("/try")
    await mod.tap("Equal")
    trial = mod.screen
    assert "Nobody has answered" in await mod.say("/export")

    await mod.say("/edit")
    await mod.tap("Rewrite the outline")
    shown = mod.text.partition("\n")[2]
    assert "Each expert gets 5 questions" in await mod.say(shown.replace("\n- Park", ""))
    assert "not on that panel" in await mod.tap("Equal", message=trial)
    await mod.say("/open")
    await ann.tap("Equal")
    assert "Details" in ann.labels


async def test_wording_is_corrected_on_the_record_once_answers_exist(world, mod):
    (ann,) = await world.study("Site\nRian\nSlope", "Ann")
    await ann.tap("Rian", "Strongly")
    await mod.close_round()
    await mod.say("/edit")
    assert "Rewrite the outline" not in mod.labels
    await mod.tap("Rian", "Rename")
    assert "already in this study" in await mod.say("slope")
    await mod.say("Rain")
    await mod.tap("Describe")
    assert "Millimetres a year" in await mod.say("Millimetres a year")
    await mod.tap("Remove the description", "Back", "Change the title")
    await mod.say("Station")

    assert "Station — Agreement not measured\n“Rain”" in await mod.say("/results")
    await mod.say("/export")
    assert "Rian" in mod.files()["html"].decode()
    assert world.query("SELECT count(*) FROM record WHERE kind = 'reworded'") == [(4,)]


async def test_a_copy_has_the_questions_and_settings_but_no_people(world, mod):
    await world.study(OUTLINE, "Ann")
    await mod.set("Method", "Paper")
    reply = await mod.say("/copy")

    assert "Office — draft" in reply
    assert "Fit-out" in reply
    assert "Nobody has joined yet" in reply
    assert mod.link != world.link
    assert "Method: Paper" in await mod.say("/settings")


@pytest.mark.parametrize(
    ("option", "good", "shown", "bad"),
    [
        ("Time zone", "UTC+2", "Time zone: UTC+2", "Mars"),
        ("Agreement needed", "0,65", "Agreement needed: 0.65", "nan"),
        ("Round limit", "4", "Round limit: 4", "0"),
        ("Time for revisions", "36h", "Time for revisions: 36 hours", "1000w"),
        ("Quiet hours", "23-7", "Quiet hours: 23:00–07:00", "7-7"),
    ],
)
async def test_settings_can_be_typed(world, mod, option, good, shown, bad):
    await world.study()
    await mod.set(option, bad)
    assert "Try again" in mod.text
    assert shown in await mod.say(good)


async def test_a_question_changes_hands_in_a_later_round_without_closing_it(world, mod):
    ann, bob, cid = await world.study("Site\nRain\nSlope\n- Steep\n- Flat", "Ann", "Bob", "Cid")
    await ann.answer({"Steep": 8.5})
    await bob.answer({"Flat": 8.5})
    await cid.tap("Equal")
    await mod.close_round()
    await mod.say("/experts")
    await mod.tap("By question", "Slope", "Tick nobody", "Cid")

    assert world.query("SELECT state, round_number FROM studies") == [("open", 2)]
    assert set(cid.labels[:2]) == {"Steep", "Flat"}


async def test_a_keyboard_for_a_question_taken_away_moves_on(world, mod):
    (ann,) = await world.study(OUTLINE, "Ann")
    await ann.tap("Equal")
    await mod.say("/experts")
    await mod.tap("By question", "Cost", "Ann")

    assert "out of date" in await ann.tap("Equal")
    assert "only of “Rent”" in ann.text
