"""A database of format 0012 in mid-study. Never change the dump or its test."""

from contextlib import closing

import pytest

from migrations import upgrade
from models.database import Database
from tests.bot.databases import temporary_database
from tests.bot.test_old_databases import DUMPS, load
from tests.bot.world import MONDAY, VIEW
from tests.rounds.desk import TREE_VIEW, Actor
from tests.rounds.raters import rate
from tests.rounds.web_desk import WebDesk


@pytest.fixture(scope="module")
def upgraded(tmp_path_factory):
    """Shared, as each test keeps to a study of its own."""
    folder = tmp_path_factory.mktemp("twelfth")
    with temporary_database(folder) as url, closing(Database(url)) as database:
        desk = WebDesk(database)
        load(desk, DUMPS / "0012.sql", folder)
        upgrade(database)
        desk.now = MONDAY.replace(hour=11)
        yield desk


def finish(desk, study_id):
    desk.moderator.say(f"/finish_{study_id}")
    if desk.moderator.can_tap("Yes"):
        desk.moderator.tap("Yes")
    return desk.dossier(study_id=study_id)


def test_a_rated_tender_keeps_its_weights_its_marks_and_its_record(upgraded):
    bob = Actor(upgraded, 5_000_000_001, "Bob")
    assert "dropped" in bob.press("mark:2:1:2:2:2:0:5:8575")  # a keyboard from that version
    rate(bob, {"Alder": 4, "Birch": 3})
    dossier = finish(upgraded, 1)
    assert dossier.synthesis.scores == pytest.approx({"Alder": 90, "Birch": 60})
    assert dossier.plan.shares == {"Quality": 0.7, "Support": 0.3}
    first = dossier.record[0]
    assert (first.change.kind, first.change.subject, first.by) == ("item_dropped", "Cedar", "Mod")


def test_a_timed_study_goes_on_with_its_names_hidden(upgraded):
    cid = Actor(upgraded, 5_000_000_002, "Cid")
    cid.press("pick:3:1:4:0:1:0:0")
    cid.tap("×2.5")
    cid.answer(TREE_VIEW, tapping=True)
    dossier = finish(upgraded, 2)
    assert (dossier.minutes, dossier.turnout.answered) == (1, 2)
    assert all(name.startswith("Expert ") for name in dossier.names.values())
    assert "1. Docks" in cid.text


def test_a_study_that_waits_in_a_room_sends_its_requests(upgraded):
    hal = Actor(upgraded, 5_000_000_005, "Hal")
    upgraded.moderator.press("go_on:3:1")
    assert hal.can_tap("Keep mine")
    hal.answer(VIEW)
    assert finish(upgraded, 3).rounds_held == 2
    assert "1. Rain" in hal.text
