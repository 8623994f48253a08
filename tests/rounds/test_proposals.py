import pytest
from sqlalchemy import event

from models import Proposal, Study
from rounds.act import Act
from rounds.design import ideas, sorting
from rounds.typed.proposals import read_proposals
from tests.rounds.test_planning import open_question


def under_goals(desk, outline, *goals):
    experts = desk.study(outline, "Ann", "Bob", opened=False)
    desk.moderator.say("/plan")
    desk.moderator.tap("Let experts propose", "Ask under chosen goals", *goals, "Back")
    desk.moderator.tap("Open the proposals")
    return experts


def lists(desk):
    return {question.title: list(question.items) for question in desk.dossier().questions}


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("Hi all,\nHere are my ideas:\n- Parks\n- Library\nThanks!\nAnn", ["Parks", "Library"]),
        ("Parks, bike lanes, and a library.", ["Parks", "bike lanes", "a library"]),
        ("My ideas: parks; a big, warm library", ["parks", "a big, warm library"]),
        ("Hola\nParques, biblioteca\nGracias", ["Parques", "biblioteca"]),
        ("Clean, safe streets", ["Clean, safe streets"]),
        ("Trees (oak, ash, elm)", ["Trees (oak, ash, elm)"]),
        ("1,000 trees", ["1,000 trees"]),
        ("Hi-tech hub\nThanksgiving fair\nHello Kitty park", None),
    ],
)
def test_a_message_is_read_as_its_writer_meant_it(text, names):
    assert [each.name for each in read_proposals(text)] == (names or text.splitlines())


def test_what_was_left_out_or_split_is_shown_and_can_be_undone(desk):
    (ann,) = open_question(desk, "Ann")
    assert "I left out “Thanks!”" in ann.say("Thanks!")
    assert "I have none" in ann.labels
    assert "• cheap\n" in ann.say("Fast, cheap, green buses")
    ann.tap("as I wrote it")
    assert desk.query("SELECT text FROM proposals") == [("Fast, cheap, green buses",)]


@pytest.mark.parametrize(
    "texts", [("UN grants", "Grants"), ("New site", "News site"), ("Glass", "The glass")]
)
def test_no_proposal_is_taken_for_another_of_the_same_expert(desk, mod, texts):
    (ann,) = open_question(desk, "Ann")
    for text in (*texts, texts[0].upper()):
        ann.say(text)
    assert "Proposals: 2, from 1 of the experts. Different ones: 2." in mod.close_round()


def test_every_description_of_an_idea_is_kept(desk, mod):
    ann, bob = open_question(desk, "Ann", "Bob")
    ann.say("Library\nParks")
    ann.say("library | With a café")
    bob.say("Library | Open late")
    mod.close_round()
    mod.say("/open")
    assert desk.dossier().descriptions == {"Library": "With a café / Open late"}


def test_merging_keeps_what_was_kept_and_splitting_parts_only_real_differences(desk, mod):
    ann, bob = open_question(desk, "Ann", "Bob")
    ann.say("Bike lanes\nCycle lanes")
    bob.say("bike lanes")
    mod.close_round()
    mod.tap("Bike lanes")
    assert not mod.can_tap("Split")
    mod.tap("Drop", "Bike lanes", "Merge", "Cycle lanes")
    assert "dropped" not in mod.text
    mod.tap("Split up")
    assert "1. Bike lanes — 2 experts\n2. Cycle lanes — 1 expert\n" in mod.text


def test_a_call_for_more_reaches_those_who_have_replied(desk, mod):
    ann, bob = open_question(desk, "Ann", "Bob")
    ann.say("Library")
    bob.tap("I have none")
    mod.close_round()
    assert "round of proposals has closed" in bob.say("Parks")
    before = len(mod.received)
    mod.tap("Ask for more")
    assert "Still to answer: Ann, Bob" in mod.text
    assert len(mod.received) == before + 1
    assert "You have sent these already:\n• Library" in ann.text
    ann.tap("I have no more")
    bob.say("Parks")
    assert "finished" in mod.text


def test_no_proposal_is_shown_beside_who_has_replied(desk, mod):
    ann, _bob = open_question(desk, "Ann", "Bob")
    ann.say("Library")
    mod.say("/status")
    assert "once the round has closed" in mod.press("ideas:1:0")
    assert "Library" not in mod.heard


def test_several_ideas_are_merged_and_dropped_at_once(desk, mod):
    ann, bob = open_question(desk, "Ann", "Bob")
    ann.say("Cycle lanes\nBike lanes\nMore cycle lanes\nSpace port\nMoon base\nLibrary")
    bob.say("Cycle lanes")
    mod.close_round()
    with desk.database.transaction() as session:
        act, study = Act(session, desk.now), session.get(Study, 1)
        found = ideas.shown_ideas(session, study)
        pairs = [(a.name, b.name) for a, b in ideas.likely_duplicates(found)]
        assert pairs == [("Cycle lanes", "More cycle lanes"), ("Cycle lanes", "Bike lanes")]
        number = {idea.name: idea.number for idea in found}.get
        others = [number("Bike lanes"), number("More cycle lanes")]
        sorting.merge(act, study, number("Cycle lanes"), others)
        sorting.set_dropped(act, study, [number("Space port"), number("Moon base")], dropped=True)
    mod.say("/open")
    assert desk.dossier().questions[0].items == ("Cycle lanes", "Library")


def test_a_new_proposal_reads_nobody_elses(desk):
    ann, bob = open_question(desk, "Ann", "Bob")
    ann.say("\n".join(f"Project {number}" for number in range(30)))
    loaded = []

    def note(row, _context):
        loaded.append(row.text)

    event.listen(Proposal, "load", note)
    try:
        bob.say("Project 7")
    finally:
        event.remove(Proposal, "load", note)
    assert set(loaded) <= {"Project 7"}
    assert desk.query("SELECT count(DISTINCT idea) FROM proposals") == [(30,)]


def test_proposals_of_an_earlier_version_still_gather_their_duplicates(desk, mod):
    ann, bob = open_question(desk, "Ann", "Bob")
    ann.say("Library")
    with desk.database.transaction() as session:
        proposal = session.get(Proposal, 1)
        proposal.key, proposal.idea = None, 1
    bob.say("the libraries")
    assert "Library — 2 experts" in mod.close_round()


@pytest.mark.parametrize("same", [True, False])
def test_experts_propose_the_parts_of_chosen_goals(desk, mod, same):
    ann, bob = under_goals(desk, "Town\nTransport\nHealth\nCulture", "Transport", "Health")
    assert "Goal 1 of 2" in ann.text
    ann.say("Bike lanes")
    ann.say("Night bus")
    ann.tap("Next goal")
    ann.say("Clinic\nbike lanes")
    bob.tap("Next goal", "I have none")
    assert "finished" in mod.text
    mod.say("/edit")
    mod.tap("Health", "Rename")
    mod.say("Care")
    assert "Transport\n1. Bike lanes — 1 expert\n2. Night bus — 1 expert\nCare" in mod.close_round()
    assert "the same thing" in mod.say("/open")
    mod.say("/status")
    mod.tap("Use this list", "Same name" if same else "different")
    lanes = ["Bike lanes"] * 2 if same else ["Bike lanes (Transport)", "bike lanes (Care)"]
    assert lists(desk) == {
        "Town": ["Transport", "Care", "Culture"],
        "Transport": [lanes[0], "Night bus"],
        "Care": [lanes[1], "Clinic"],
    }


def test_experts_build_a_hierarchy_level_by_level(desk, mod):
    (ann,) = open_question(desk, "Ann")
    ann.say("Transport\nHealth")
    mod.close_round()
    mod.tap("Use this list")
    mod.say("/plan")
    mod.tap("Let experts propose", "Ask under chosen goals", "Health", "Back", "Open the proposals")
    ann.say("Clinic")
    mod.close_round()
    assert "“Clinic” is alone under “Health”" in mod.tap("Use this list")
    mod.tap("Ask for more")
    ann.say("Pool")
    mod.close_round()
    mod.tap("Use this list")
    assert lists(desk)["Health"] == ["Clinic", "Pool"]
    assert desk.dossier().plan.proposed.kept == 4


def test_parts_of_a_criterion_take_over_its_alternatives(desk, mod):
    ann, _bob = under_goals(desk, "Office\nCost\nCommute\nAlternatives: Docks, Park", "Cost")
    ann.say("Rent\nCommute")
    mod.close_round()
    mod.say("/open")
    assert lists(desk) == {
        "Office": ["Cost", "Commute"],
        "Cost": ["Commute (Cost)", "Rent"],
    } | {name: ["Docks", "Park"] for name in ("Commute (Cost)", "Rent", "Commute")}
