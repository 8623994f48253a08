"""Files into the bot: what it asks, what it shows back, and a large import in batches."""

from itertools import combinations

import pytest
from sqlalchemy import select

from models import Job
from rounds.running import importing
from service.jobs import kinds
from tests.files.layouts import CODED, FILES, READABLE, found, meant

TAPS = {
    "box_numbers": ["3"],
    "two_criteria_side_by_side": ["They are criteria"],
    "korean_code_page": ["참가자", "Shade matters more"],
    "qualtrics_three_headers": ["Shade matters more"],
}
PHRASES = b"A or B?,A or C?,B or C?\nA by far,C a little,B by far\n"
PAIRS = list(combinations(["Rain", "Slope", "Access", "Cost"], 2))
LARGE = (
    "expert,a,b,ratio,group\n"
    + "".join(f"E{n},{a},{b},{n + 2},Staff\n" for n in range(5) for a, b in PAIRS)
).encode()


def send(mod, name):
    return mod.send_file(FILES[name].name, FILES[name].read_bytes())


def count(desk, table, where="true"):
    return desk.query(f"SELECT count(*) FROM {table} WHERE {where}")[0][0]


@pytest.mark.parametrize("name", READABLE)
def test_a_sample_becomes_a_study_that_holds_what_its_owner_meant(desk, mod, name):
    send(mod, name)
    mod.tap(*TAPS.get(name, ()), "Yes, start")
    assert "Imported the answers" in mod.text
    assert found(name, desk.dossier().questions) == meant(name)


@pytest.mark.parametrize("name", CODED)
def test_codes_are_refused(desk, mod, name):
    assert "only codes" in send(mod, name)
    assert count(desk, "uploads") == 0


def test_columns_without_comparisons_are_never_stored(desk, mod):
    mod.send_file("s.csv", b"Email,A vs B,A vs C,B vs C\nann@example.org,-3,-5,2\n")
    mod.tap("A matters more")
    assert "“Email”" in mod.text
    assert "example.org" not in str(desk.query("SELECT * FROM uploads"))


def test_phrases_are_asked_one_by_one_and_the_replies_can_be_changed(mod):
    assert "what does “A by far” say?" in mod.send_file("s.csv", PHRASES)
    first = mod.screen
    mod.tap("7× A")
    assert "what does “C a little” say?" in mod.text
    second = mod.screen
    mod.tap("9× B", message=first)  # a stale keyboard changes nothing
    mod.tap("2× C", message=second)
    assert "A is 7 times B" in mod.text

    mod.tap("Change my replies", "5× A", "2× C")
    assert "A is 5 times B" in mod.text


def test_matrices_that_were_taken_for_people_can_be_made_criteria(mod):
    assert "Experts: 2 (Ana, Cai)" in send(mod, "group_matrix")
    mod.tap("They are criteria")
    assert "• Ana: Shade" in mod.text


def test_a_keyboard_that_could_ask_only_for_the_sign_still_works(mod):
    mod.send_file("s.csv", b"A_B,A_C,B_C\n-3,-5,-2\n")
    mod.press(f"sign:{mod.screen.buttons[0].data.split(':')[1]}:1")
    assert "B is 3 times A" in mod.text


def test_a_list_of_items_is_offered_as_a_study(mod):
    mod.send_file("items.txt", b"Site\nRain, heavy\nSlope\nAccess\n")
    assert "Rain, heavy" in mod.text
    assert "Nothing was imported" not in mod.text


@pytest.fixture
def halfway(desk, mod, monkeypatch):
    """A large import into an open study, whose worker was lost after two batches."""
    monkeypatch.setattr(importing, "BATCH", 4)
    desk.study("Site\nRain\nSlope\nAccess\nCost", "Ann")
    mod.send_file("large.csv", LARGE)
    assert "Experts: 5" in mod.text
    assert "Answers: 30" in mod.text
    preview, desk.runs_jobs = mod.screen, False
    mod.tap("Yes, add to")
    with desk.database.transaction() as session:
        job = session.scalar(select(Job))
        work = kinds.begin(session, job, LARGE)
        session.expunge(job)
    for stage in kinds.perform(str(desk.database.url), work)[:2]:
        desk._within(kinds.run_stage, job, stage, last=False)
    assert 0 < count(desk, "answers") < 30
    return preview


def test_a_half_stored_import_is_unseen_and_goes_on_after_a_crash(desk, mod, halfway):
    assert "E0" not in mod.say("/experts")
    assert not desk.dossier().entries
    mod.tap("Yes, add to", message=halfway)
    mod.tap("Cancel", message=halfway)

    desk.runs_jobs = True
    desk.settle()
    assert "Imported the answers of 5 experts" in mod.text
    assert (count(desk, "answers"), count(desk, "uploads")) == (30, 0)
    assert count(desk, "experts", "state = 'offline' AND \"group\" = 'Staff'") == 5


def test_nothing_is_left_of_an_import_whose_study_ended_meanwhile(desk, mod, halfway):
    mod.finish()
    desk.runs_jobs = True
    desk.settle()
    assert "Nothing was imported" in mod.heard
    assert [count(desk, table) for table in ("answers", "uploads", "experts")] == [0, 0, 1]
