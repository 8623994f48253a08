"""What people are told when a few answers agree, as random ones might."""

from tests.bot.world import VIEW
from tests.rounds.desk import FLAT, TREE, TREE_VIEW
from tests.rounds.test_forgetting import forget

WARNING = "The agreement may be luck: random answers would fit together as well"


def agreeing(desk, outline, view, names):
    experts = desk.study(outline, *names)
    for expert in experts:
        expert.answer(view)
    desk.moderator.close_round()
    assert desk.state == ("agreed", 1)
    return experts


def test_everyone_hears_that_two_experts_on_two_items_may_agree_by_luck(desk, mod):
    ann, _bob = agreeing(desk, "Site\nRain\nSlope", VIEW, "AB")
    assert "Agreed, but may be luck" in mod.heard
    for told in (mod.heard, ann.text, mod.say("/results"), desk.report()):
        assert f"{WARNING} 11% of the time." in told
    assert "It was reached, but by answers that do not rule out luck." in desk.report()
    assert 0.1 < desk.result()["questions"][0]["luck"] < 0.12


def test_nothing_is_said_of_luck_where_the_answers_rule_it_out(desk, mod):
    ann, _bob = agreeing(desk, FLAT, VIEW, "AB")
    assert "luck" not in mod.heard + mod.say("/results") + ann.heard + desk.report()
    assert desk.result()["questions"][0]["luck"] is None


def test_a_hierarchy_is_agreed_and_names_the_question_that_may_be_luck(desk, mod):
    ann, _bob = agreeing(desk, TREE, TREE_VIEW, "AB")
    assert mod.say("/results").startswith("Office — Agreed\n")
    assert "luck" not in mod.text + ann.text, "it could not change the decision"
    mod.tap("Details")
    details = mod.text
    assert "• Office — Agreed, but may be luck" in details
    for told in (details, desk.report()):
        assert "Questions whose agreement may be luck: “Office”." in told


def test_an_erasure_does_not_take_the_warning_away(desk, mod):
    first, *_others = agreeing(desk, "Site\nRain\nSlope", VIEW, "ABC")
    assert WARNING in first.text
    forget(first)
    assert desk.result()["questions"][0]["erased"] == 1
    assert WARNING in mod.say("/results")


def test_a_ranking_that_is_not_agreed_for_want_of_a_quorum_speaks_of_no_agreement(desk, mod):
    *answering, silent, _d, _e, _f = desk.study("Site\nRain\nSlope", *"ABCDEF")
    for expert in answering:
        expert.answer(VIEW)
    mod.close_round()
    mod.finish()
    assert "This ranking is not agreed." in silent.text
    assert "agreement" not in silent.text
    mod.say("/results")
    mod.tap("Details")
    assert f"Those who answered agree on every item.\n{WARNING}" in mod.text


def test_an_agreement_after_revisions_keeps_that_label_and_the_warning(desk, mod):
    ann, bob = desk.study("Site\nRain\nSlope", "Ann", "Bob")
    ann.answer({"Rain": 8, "Slope": 1})
    bob.answer({"Rain": 1, "Slope": 1})
    mod.close_round()
    for expert in (ann, bob, ann, bob):
        if expert.can_tap("Accept"):
            expert.tap("Accept")
    assert "after revisions" in ann.text
    assert WARNING in ann.text
    assert mod.say("/results").startswith("Site — Agreed after revisions")
