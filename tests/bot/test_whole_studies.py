"""Whole studies, tapped in through the bot."""

import pytest

from demo.experts import items_on
from tests.bot.world import CASES, VIEW, rows_by_expert


@pytest.mark.slow
async def test_the_paper_s_example_is_tapped_in_and_exported(world, mod):
    table = rows_by_expert(CASES / "paper_example.csv")
    experts = await world.study("Study\nO1\nO2\nO3\nO4", *table)
    for expert, rows in zip(experts, table.values(), strict=True):
        await expert.answer_as(rows)
    await mod.close_round()

    def cells(rows):
        return {
            (r["expert"], frozenset((r["a"], r["b"])), r["preferred"], r["grade"]) for r in rows
        }

    given = [row for rows in table.values() for row in rows if row["preferred"] != "skip"]
    exported = [row for row in await mod.exported_rows() if row["preferred"] != "skip"]
    assert cells(exported) == cells(given)


async def test_names_show_exactly_as_typed(world, mod):
    names = [
        "R&D <2027>",
        "*x_y*",
        "🌧️ {дощ} $5 &amp;",
        "Надзвичайно довга назва критерію " * 2 + "№1",
    ]
    title, person = "<b>Q</b> & 'A'", "<i>Zoë</i> {0}"
    zoe, bob = await world.study("\n".join([title, *names]), person, "Bob")
    seen = set()
    for expert in (zoe, bob):
        while "Equal" in expert.labels:
            assert f"“{title}”" in expert.text
            seen |= set(items_on(expert.screen))
            await expert.tap(expert.labels[0])
            await expert.tap("Back", "Equal")
    assert seen == set(names)

    for command in ("/close", "/results"):
        reply = await mod.say(command)
        assert all(name in reply for name in [title, *names])
    await mod.tap("Each expert", message=mod.message_with("Each expert"))
    assert person in mod.text
    assert all(name in zoe.text for name in names)
    rows = await mod.exported_rows()
    assert {row[side] for row in rows for side in "ab"} == set(names)


async def test_the_guided_dialogue_survives_a_restart_and_a_mistake(world, mod):
    assert "What is to be decided?" in await mod.say("/new")
    assert "What should be ranked for “Site”" in await mod.say("Site")
    await world.restart()
    assert "Line 3" in await mod.say("Rain\nSlope\nrain")
    reply = await mod.say("Rain\nSlope\nAccess")

    assert "Each expert gets 3 questions, about 1 min." in reply
    assert mod.link.startswith(f"https://t.me/{world.server.username}?start=")


async def test_a_moderator_switches_between_studies(world, mod):
    await world.study("First\nA\nB", opened=False)
    await world.study("Second\nA\nB", opened=False)
    await mod.say("/studies")
    await mod.tap("First")

    assert "First — round 1 is open" in await mod.say("/open")
    assert "Second — moderator, draft" in await mod.say("/studies")


async def test_a_removed_expert_stops_counting_until_brought_back(world, mod):
    ann, bob = await world.study("Site\nRain\nSlope", "Ann", "Bob")
    await ann.answer(VIEW)
    await bob.tap("Slope", "Strongly")
    await mod.say("/experts")
    await mod.tap("Bob", "Remove", "Yes")
    assert [row["expert"] for row in await mod.exported_rows()] == ["Ann"]
    assert "taken you off" in await bob.follow(world.link)

    await mod.say("/experts")
    await mod.tap("Bob", "Bring back")
    assert [row["expert"] for row in await mod.exported_rows()] == ["Ann", "Bob"]


async def test_a_long_roster_has_pages(world, mod):
    await world.study("Site\nA\nB", *(f"Person {n}" for n in range(1, 11)), opened=False)
    assert "Person 9" not in await mod.say("/experts")
    await mod.tap("More")
    assert "9. Person 9" in mod.text
    assert "Page 2 of 2" in mod.text


@pytest.mark.slow
async def test_the_largest_texts_fit_telegram(world, mod):
    names = [f"{n:02} " + "😀&" * 48 for n in range(20)]
    outline = "\n".join(["Т" * 200, *names])
    ann, bob = await world.study(outline, "A" * 64, "B" * 64)
    for expert in (ann, bob):
        for _answer in range(19):
            await expert.tap("Equal")
    await ann.say("/answers")
    await mod.close_round()
    await mod.tap("Whole ranking")
    while "More ›" in mod.labels:
        await mod.tap("More ›")

    assert all(name in mod.heard for name in names)
    assert "no winner" in await mod.say("/results")


async def test_an_item_may_share_the_title_of_its_own_list(world, mod):
    for expert in await world.study("Rain\nRain\nSlope", "Ann", "Bob"):
        await expert.answer(VIEW)
    assert "1. Rain — 71.4%" in await mod.close_round()
    assert (await mod.exported_result())["overall"].keys() == {"Rain", "Slope"}


async def test_a_full_panel_says_so(world, monkeypatch):
    monkeypatch.setattr("rounds.people.membership.MAX_EXPERTS", 2)
    *_seated, late = await world.study("Site\nA\nB", "Ann", "Bob", "Cid", opened=False)
    assert "The panel is full" in late.text
    assert world.count("experts") == 2
