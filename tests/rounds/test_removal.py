"""What a removal changes, and whom the turnout and the quorum count."""

from tests.bot.world import OPPOSITE, VIEW
from tests.rounds.desk import FLAT


def test_a_removed_expert_can_do_nothing_more(desk, mod):
    (ann,) = desk.study(FLAT, "Ann")
    question = ann.screen
    mod.remove("Ann")

    assert "not on that panel" in ann.tap("Equal", message=question)
    assert desk.count("answers") == 0


def test_removed_experts_stay_among_those_asked(desk, mod):
    ann, bob, _cid = desk.study(FLAT, "Ann", "Bob", "Cid")
    for expert in (ann, bob):
        expert.answer(VIEW)
    mod.remove("Cid")
    mod.close_round()

    turnout = desk.dossier().rounds[-1].turnout
    assert (turnout.asked, turnout.answered, turnout.removed) == (3, 2, 1)


def test_the_quorum_rounds_up(desk, mod):
    for expert in desk.study(FLAT, "Ann", "Bob", "Cid", "Dee")[:2]:
        expert.answer(VIEW)
    mod.close_round()

    assert desk.dossier().rounds[-1].turnout.needed == 3
    assert desk.outcome == "quorum"


def test_a_removed_holdout_is_no_longer_named_as_one(desk, mod):
    *_others, cid = desk.split_panel()
    cid.answer(OPPOSITE, keeps=1)
    assert "They are: Cid" in mod.say("/status")
    mod.remove("Cid")

    assert "They are" not in mod.say("/status")
