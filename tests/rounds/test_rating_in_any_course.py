"""Rated studies under random acts: whatever happens, the export reproduces the result."""

import random

import pytest

from reports.formats.answers_csv import answers_csv
from reports.formats.ratings_csv import ratings_csv
from tests.cli.test_analyse import result
from tests.rounds.desk import TREE
from tests.rounds.raters import rated_study

UNTAPPED = ("Say why", "Scale", "About", "My answers", "Remind", "Mine beside")


def tap_about(expert, rng, taps):
    expert.say("/next")
    for _tap in range(taps):
        if labels := [each for each in expert.labels if not each.startswith(UNTAPPED)]:
            expert.tap(rng.choice(labels[:3] * 3 + labels))


def change_something(desk, rng, step):
    mod = desk.moderator
    match rng.choice(["close", "close", "item", "kind", "minutes", "join"]):
        case "close":
            mod.close_round()
            mod.say("/open")
        case "item":
            mod.say("/edit")
            mod.tap("Add an item", "An alternative")
            mod.say(f"Site {step}")
        case "kind":
            mod.say("/plan")
            mod.tap("Rated criteria", "Cost", rng.choice(["Compare in pairs", "0 to 10"]))
        case "minutes":
            mod.say(f"/minutes {rng.choice([1, 2])}")
        case "join":
            return [desk.join(f"Late {step}")]
    return []


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_the_export_reproduces_the_result_of_any_course(desk, mod, tmp_path, seed):
    rng = random.Random(seed)
    experts = rated_study(desk, TREE, "Ann", "Bob", "Cid", scale="0 to 10")
    for step in range(5):
        for expert in experts:
            tap_about(expert, rng, 5)
        if desk.state[0] in ("agreed", "finished"):
            break
        experts += change_something(desk, rng, step)
    for expert in experts:
        tap_about(expert, rng, 12)
    if desk.state[0] not in ("agreed", "finished"):
        mod.finish()
    dossier, answers, ratings = desk.dossier(), tmp_path / "a.csv", tmp_path / "r.csv"
    answers.write_bytes(answers_csv(dossier))
    ratings.write_bytes(ratings_csv(dossier))
    found, again = desk.result(), result(str(answers), "--ratings", str(ratings))
    assert again["scores"] == pytest.approx(found["scores"])
    theirs = {question["title"]: question for question in again["questions"]}
    for question in found["questions"]:
        assert theirs[question["title"]]["ratings"] == question["ratings"]
        assert theirs[question["title"]]["agreement"] == pytest.approx(question["agreement"])
