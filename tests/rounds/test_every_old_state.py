"""Studies that the first release left in each state go on from the keyboards in people's chats.

That release wrote both files: the database, and the keyboard that each person had before them.
"""

import json
from contextlib import closing

import pytest

from migrations import upgrade
from models.database import Database
from tests.bot.databases import needs_sqlite, temporary_database
from tests.bot.test_old_databases import DUMPS, load
from tests.bot.world import MODERATOR_ID, MONDAY, VIEW
from tests.rounds.desk import Actor, Button, Desk, Message

CHATS = json.loads((DUMPS / "0001-every-state.json").read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def upgraded(tmp_path_factory):
    """Shared, as each test keeps to a study of its own."""
    folder = tmp_path_factory.mktemp("old")
    with temporary_database(folder) as url, closing(Database(url)) as database:
        desk = Desk(database)
        load(desk, DUMPS / "0001-every-state.sql", folder)
        desk.answers_before = desk.query("SELECT * FROM answers ORDER BY id")
        upgrade(database)
        desk.casts = {
            title: [seat(desk, name, chat) for name, chat in chats.items() if name != "Mod"]
            for title, chats in CHATS.items()
        }
        desk.now = MONDAY.replace(hour=11)
        desk.advance(seconds=1)
        yield desk


def keyboard(chat):
    return Message(0, "", [Button(*key) for key in chat["keys"].items()])


def seat(desk, name, chat):
    actor = Actor(desk, chat["id"], name)
    actor.received.append(keyboard(chat))
    return actor


def cast(desk, title):
    """Return the moderator, with that study's old keyboard before them, and its experts."""
    moderator = desk.people[MODERATOR_ID]
    moderator.received.append(keyboard(CHATS[title]["Mod"]))
    return moderator, *desk.casts[title]


def dossier(desk, title):
    return desk.dossier(study_id=list(CHATS).index(title) + 1)


def test_no_answer_changes(upgraded):
    before = upgraded.answers_before
    assert upgraded.query("SELECT * FROM answers ORDER BY id")[: len(before)] == before


@needs_sqlite
def test_an_erased_experts_id_is_not_used_again(upgraded):
    mod, *_experts = cast(upgraded, "Draft")
    mod.tap("Try it")
    assert upgraded.query("SELECT min(id) FROM experts WHERE is_trial")[0][0] > 25


def test_namesakes_get_a_number(tmp_path):
    with temporary_database(tmp_path) as url, closing(Database(url)) as database:
        load(desk := Desk(database), DUMPS / "0001-every-state.sql", tmp_path)
        with database.engine.begin() as connection:
            connection.exec_driver_sql("UPDATE experts SET name = 'Ann' WHERE id = 2")
        upgrade(database)
        names = desk.query("SELECT name FROM experts WHERE id < 4 ORDER BY id")
    assert names == [("Ann",), ("Ann (2)",), ("Ann",)]


def test_a_draft_opens(upgraded):
    mod, ann, _bob = cast(upgraded, "Draft")
    mod.tap("Open the round")
    assert "Question 1 of 6" in ann.text


def test_an_open_round_takes_the_tap_that_was_half_made(upgraded):
    mod, _ann, bob = cast(upgraded, "Open")
    old = mod.screen
    assert "Saved" in bob.tap("Moderately")
    bob.answer(VIEW)
    mod.tap("Close the round", message=old)
    assert "2 of the 2" in mod.text
    assert len(dossier(upgraded, "Open").questions[0].experts[1].judgements) == 6


def test_a_follow_up_takes_its_replies_to_the_end(upgraded):
    _mod, *experts = cast(upgraded, "Follow-up")
    assert "Saved" in experts[2].tap("Accept")
    for expert in experts[::-1] * 3:
        expert.answer(VIEW)

    assert all("has agreed on “Follow-up”, after revisions" in e.text for e in experts)
    found = dossier(upgraded, "Follow-up")
    assert found.first(0).weights == pytest.approx(found.rounds[0].analyses[0].weights)


def test_a_paused_study_sends_the_requests_that_it_held(upgraded):
    mod, _ann, _bob, cid = cast(upgraded, "Paused")
    assert dossier(upgraded, "Paused").uncounted_changes == ()
    mod.tap("One more round")
    assert cid.can_tap("Accept")


def test_an_old_removal_comes_on_record(upgraded):
    found = dossier(upgraded, "Recounted")
    assert [(c.kind, found.names[c.expert]) for c in found.last_tally.changes] == [
        ("removed", "Cid")
    ]
    assert found.uncounted_changes == ()
    assert [expert.key for expert in found.first(0).experts] == [
        e.key for e in found.latest(0).experts
    ]


def test_an_ended_study_shows_its_result_and_reopens(upgraded):
    mod, ann, *_others = cast(upgraded, "Ended")
    old = mod.screen
    mod.tap("Results")
    assert "Ended — Agreed after revisions" in mod.text
    assert "how many were asked is not on record" in mod.text
    mod.tap("Export", message=old)
    assert json.loads(mod.files["json"])["questions"][0]["agreed"]

    mod.say("/status")
    mod.tap("Reopen the study", "Reopen to everyone")
    assert "Tap one to change it" in ann.text


def test_an_old_erasure_loses_the_spectra_that_gave_the_expert_away(upgraded):
    mod, *_experts = cast(upgraded, "Erased")
    mod.tap("Results")
    assert "1. Rain" in mod.text
    assert "4 experts answered" in mod.text
    assert dossier(upgraded, "Erased").latest(0).spectra == ()


def test_a_closing_round_is_counted(upgraded):
    _mod, *experts = cast(upgraded, "Closing")
    assert all("has agreed on “Closing”" in expert.text for expert in experts)


def test_queued_messages_arrive(upgraded):
    mod, *experts = cast(upgraded, "Queued")
    assert "Queued — round 1 is open" in mod.heard
    assert all("Equal" in expert.labels for expert in experts)
