"""Published and simulated panels, from their first answers to the end."""

import json
import random
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.engine_course import clear_winner_stays, follow, with_a_dissenter
from files.reading import read_file
from tests.bot.world import CASES, rows_by_expert, shared_data

CLIMATE_WEIGHTS = {
    "Access": 0.137719, "Temperature": 0.157811, "Rainfall": 0.279359, "Habitat": 0.097896,
    "Water": 0.075793, "Slope": 0.066564, "Sunshine": 0.083731, "Elevation": 0.101127,
}  # fmt: skip


def tap_in(desk, path):
    table = rows_by_expert(path)
    items = dict.fromkeys(row[side] for rows in table.values() for row in rows for side in "ab")
    experts = desk.study("\n".join(["Study", *items]), *table)
    for expert, rows in zip(experts, table.values(), strict=True):
        expert.answer_as(rows)
        if rows[0]["competence"] != "1":
            desk.moderator.say("/experts")
            desk.moderator.tap(expert.name, "Another figure")
            desk.moderator.say(rows[0]["competence"])
    return experts


@pytest.mark.parametrize(
    ("case", "method"),
    [("paper_example", "balanced"), ("paper_example", "paper"), ("mixed_scales", "paper")],
)
def test_a_case_gives_its_weights_and_leads_to_revisions(desk, mod, case, method):
    experts = tap_in(desk, CASES / f"{case}.csv")
    mod.set("Method", method.capitalize())
    mod.close_round()

    result = mod.exported_result()
    expected = json.loads((CASES / f"{case}.json").read_text())[method]
    question = result["questions"][0]
    assert result["method"] == method
    assert question["weights"] == pytest.approx(expected["weights"], abs=1e-6)
    assert question["influence"] == pytest.approx(expected["influence"], abs=1e-6)
    prompted = {e.name for e in experts if "Keep mine" in e.labels}
    assert prompted == {revision["expert"] for revision in question["revisions"]} != set()


@pytest.mark.slow
def test_the_climate_panel_gives_its_weights_and_then_agrees(desk, mod):
    experts = tap_in(desk, shared_data("climate_stations_answers.csv"))
    mod.close_round()
    first = (mod.exported_result())["questions"][0]
    assert first["weights"] == pytest.approx(CLIMATE_WEIGHTS, abs=1e-6)
    assert not first["agreed"]

    while asked := [expert for expert in experts if expert.can_tap("Accept")]:
        asked[0].tap("Accept")

    assert desk.state[1] <= 1 + 2
    assert all("The panel has agreed" in expert.text for expert in experts)
    assert (mod.exported_result())["questions"][0]["agreed"]


def test_the_arithmetic_mean_is_a_setting(desk, mod):
    tap_in(desk, CASES / "paper_example.csv")
    mod.set("Mean", "Arithmetic")
    mod.close_round()

    mod.say("/results")
    mod.tap("Details")
    assert "Mean: Arithmetic" in mod.text
    weights = (mod.exported_result())["overall"]
    assert weights["O4"] != pytest.approx(0.540927, abs=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize("share", [0.25, 0.5])
def test_the_climate_panel_soon_reaches_its_moderator_if_it_accepts_little(share):
    path, chance = shared_data("climate_stations_answers.csv"), random.Random(1)
    (question,) = read_file(path.read_bytes(), path.name).questions
    question = replace(
        question, experts=tuple(replace(e, available=True) for e in question.experts)
    )
    course = follow(question, lambda _request: chance.random() < share)

    assert course.outcome in ("hopeless", "holdouts")
    assert course.follow_ups <= 2


@pytest.mark.parametrize("response", [False, None], ids=["keeps", "ignores"])
def test_one_dissenter_cannot_take_a_clear_win_from_those_who_accept(response):
    rng = np.random.default_rng(7)
    courses = [with_a_dissenter(rng, size, response, insists=True) for size in range(3, 10)]
    stays = [found for course in courses if (found := clear_winner_stays(course)) is not None]
    assert len(stays) >= 3
    assert all(stays)
