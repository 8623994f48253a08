"""What happens when a round closes."""

import pytest
from sqlalchemy import select

from models import Job
from tests.bot.world import OPPOSITE, VIEW


def row(a, b):
    return {"a": a, "b": b, "preferred": a, "grade": "2", "scale": "5"}


def keep_everything(experts):
    while asked := [expert for expert in experts if expert.can_tap("Keep")]:
        asked[0].tap("Keep")


def at_the_round_limit(desk, mod):
    experts = desk.study("Site\nRain\nSlope\nAccess", "Ann", "Bob", "Cid")
    mod.set("Round limit", "1")
    for expert, view in zip(experts, (VIEW, VIEW, OPPOSITE), strict=True):
        expert.answer(view)
    assert "limit of rounds" in mod.close_round()
    return experts


def test_only_those_concerned_revise_and_then_everyone_gets_the_ranking(desk, mod):
    ann, bob, cid = desk.split_panel()
    assert "Cid is asked to look again" in mod.text
    assert "Your answer:" in cid.text
    assert "The group's view:" in cid.text
    assert all("Thank you" in expert.text for expert in (ann, bob))
    assert not any(name in cid.heard for name in ("Ann", "Bob"))

    while asked := [expert for expert in (ann, bob, cid) if expert.can_tap("Accept")]:
        asked[0].tap("Accept")
    assert all("The panel has agreed" in e.text and "1. Rain" in e.text for e in (ann, bob, cid))
    assert "first answers" in mod.say("/results")
    assert "1. Rain" in cid.say("/results")
    assert "Ann" not in cid.heard


def test_a_revision_can_be_changed_freely_and_back_returns_to_it(desk):
    *_others, cid = desk.split_panel()
    cid.tap("Change", "Back")
    assert cid.can_tap("Accept")
    cid.tap("Change")
    cid.tap(cid.labels[0], "Can't say how much")

    assert desk.query("SELECT reply FROM requests WHERE reply IS NOT NULL") == [("changed",)]


def test_accept_after_keep_on_an_old_keyboard_changes_nothing(desk):
    *_others, cid = desk.split_panel()
    accept, answers = cid.button("Accept").data, desk.count("answers")
    cid.tap("Keep")

    assert "already answered" in cid.press(accept)
    assert desk.count("answers") == answers


def test_a_panel_that_keeps_everything_stalls_and_the_moderator_finishes(desk, mod):
    experts = desk.split_panel()
    mod.set("Round limit", "20")
    keep_everything(experts)
    while mod.can_tap("Ask the furthest"):
        mod.tap("Ask the furthest")
        keep_everything(experts)
    assert "have kept most of their answers" in mod.text

    mod.tap("Finish the study", "Yes")
    assert all("This ranking is not agreed" in expert.text for expert in experts)
    assert "has ended" in mod.say("/open")


def test_the_round_limit_holds_requests_back_until_the_moderator_allows_more(desk, mod):
    *_others, cid = at_the_round_limit(desk, mod)
    assert not cid.can_tap("Accept")

    mod.tap("One more round")
    assert cid.can_tap("Accept")


def test_finishing_counts_what_changed_since_the_last_result(desk, mod):
    experts = desk.split_panel()
    keep_everything(experts)
    mod.say("/experts")
    mod.tap("Cid", "Remove", "Yes")
    mod.say("/finish")
    mod.tap("Yes")

    assert set((mod.exported_result())["questions"][0]["influence"]) == {"Ann", "Bob"}
    assert "The panel has agreed" in experts[0].text


def test_finishing_in_an_open_round_counts_its_answers(desk, mod):
    ann, bob = desk.study("Site\nRain\nSlope\nAccess", "Ann", "Bob")
    ann.answer(VIEW)
    bob.answer(OPPOSITE)
    mod.say("/finish")
    mod.tap("Yes")

    assert "not agreed" in ann.text
    assert desk.count("requests") == 0


def test_unconnected_items_bring_requests_for_just_the_joining_pairs(desk, mod):
    ann, bob = desk.study("Site\nA\nB\nC\nD", "Ann", "Bob")
    for expert in (ann, bob):
        expert.answer_as([row("A", "B"), row("C", "D")])
    summary = mod.close_round()
    assert "(A, B)" in summary
    assert "is asked for missing answers" in summary

    for expert in (ann, bob):
        if "Equal" in expert.labels:
            assert "Question 1 of 1" in expert.text
            assert len(set(expert.labels[:2]) & {"A", "B"}) == 1
            expert.tap("Equal")
    assert len((mod.exported_result())["overall"]) == 4


def test_declining_to_join_ends_with_the_moderator(desk, mod):
    (ann,) = desk.study("Site\nA\nB\nC", "Ann")
    ann.answer_as([row("A", "B")])
    mod.close_round()
    while "Skip" in ann.labels:
        ann.tap("Skip")
    assert "nobody left to ask" in mod.text

    mod.tap("Finish the study", "Yes")
    assert "ended without a result" in ann.text


def test_with_no_answers_the_round_can_be_opened_again(desk, mod):
    (ann,) = desk.study("Site\nRain\nSlope", "Ann")
    assert "Nobody answered" in mod.close_round()
    assert "No answers" in mod.say("/results")
    mod.say("/open")
    ann.answer(VIEW)

    assert "1. Rain" in mod.close_round()


def test_one_expert_gets_a_result_that_is_not_called_agreement(desk, mod):
    (ann,) = desk.study("Site\nRain\nSlope\nAccess", "Ann")
    ann.answer(VIEW)
    summary = mod.close_round()

    assert "1. Rain" in summary
    assert "The result rests on one expert" in summary
    assert "Reopen to everyone" in mod.labels


@pytest.mark.parametrize(
    ("items", "view", "expected"),
    [("Rain\nSlope", VIEW, "1. Rain — 71.4%"), ("A\nB\nC", {}, "there is no winner")],
)
def test_two_items_and_all_equal_answers_agree(desk, mod, items, view, expected):
    for expert in desk.study(f"Site\n{items}", "Ann", "Bob"):
        expert.answer(view)
    summary = mod.close_round()

    assert expected in summary
    assert "Agreed" in summary


def test_a_follow_up_round_closes_at_its_deadline_without_the_silent(desk, mod):
    desk.split_panel()
    desk.advance(days=3, minutes=1)
    assert "result of round 2" in mod.heard


def test_a_follow_up_round_does_not_wait_for_somebody_who_left(desk, mod):
    *_others, cid = desk.split_panel()
    cid.say("/leave")
    cid.tap("Yes")

    assert "result of round 2" in mod.heard
    assert "Cid" in {row["expert"] for row in mod.exported_rows()}


def test_a_newcomer_to_a_later_round_gets_all_pairs_and_no_group_figure(desk):
    desk.split_panel()
    dee = desk.join("Dee")
    assert "Question 1 of 6" in dee.text
    assert "%" not in dee.heard + dee.say("/results")


def test_reasons_reach_others_without_a_name_and_the_moderator_with_one(desk, mod):
    camps = desk.study("Site\nRain\nSlope", "Ann", "Bob", "Cid", "Dee")
    for expert, winner in zip(camps, ("Rain", "Rain", "Slope", "Slope"), strict=True):
        expert.tap(winner, "Extremely")
    mod.close_round()
    mod.tap("anyway")
    writer, reader, *_rest = [expert for expert in camps if expert.can_tap("Keep")]
    writer.tap("Keep", "Say why")
    assert "without your name" in writer.text
    assert "the limit is 300" in writer.say("x" * 301)
    writer.say("Floods <every> spring")

    assert "Floods <every> spring" in reader.text
    assert reader.screen.silent
    assert writer.name not in reader.heard
    mod.say("/results")
    mod.tap("Details")
    assert f"{writer.name}: Floods <every> spring" in mod.text
    assert "Floods <every> spring" in desk.report()


def test_one_more_round_never_shows_a_view_that_is_out_of_date(desk, mod):
    at_the_round_limit(desk, mod)
    mod.say("/experts")
    mod.tap("Cid", "Remove", "Yes")
    mod.press("open:1:1")

    assert desk.count("requests") == 0
    assert "Cid was removed" in mod.text


def test_a_recount_does_not_use_up_a_newcomer_s_turn(desk, mod):
    at_the_round_limit(desk, mod)
    dee = desk.join("Dee")
    mod.say("/experts")
    mod.tap("Ann", "×2")
    mod.close_round()
    mod.tap("One more round")

    assert "Question 1 of 3" in dee.text


def test_reopening_shows_the_finished_their_answers_and_asks_the_silent_again(desk, mod):
    ann, _bob, cid = at_the_round_limit(desk, mod)
    mod.tap("One more round")
    asked = cid.button("Accept").data.split(":")[4:6]
    mod.close_round()
    mod.tap("Reopen to everyone")
    assert "Tap one to change it" in ann.text

    assert cid.button("Accept").data.split(":")[4:6] == asked


def test_an_expert_who_comes_back_gets_what_they_had_left(desk, mod):
    (ann,) = desk.study("Site\nRain\nSlope", "Ann")
    ann.say("/leave")
    ann.tap("Yes")
    mod.close_round()
    mod.say("/open")
    assert "Question 1 of 1" in ann.follow(desk.link)


def test_undoing_a_removal_does_not_enrol_somebody_who_had_left(desk, mod):
    (ann,) = desk.study("Site\nRain\nSlope", "Ann")
    ann.say("/leave")
    ann.tap("Yes")
    mod.say("/experts")
    mod.tap("Ann", "Remove", "Yes", "Ann", "Bring back")

    assert "has left" in mod.text
    assert "You have left" in ann.text


def test_a_change_during_the_analysis_is_counted(desk, mod):
    experts = desk.study("Site\nRain\nSlope", "Ann", "Bob", "Cid")
    for expert, view in zip(experts, (VIEW, VIEW, OPPOSITE), strict=True):
        expert.answer(view)
    desk.runs_jobs = False
    mod.close_round()
    with desk.database.snapshot() as session:
        job = session.scalar(select(Job))
        session.expunge(job)
    desk.work(job, meanwhile=lambda: mod.press("remove_yes:1:3"))
    desk.runs_jobs = True
    desk.settle()

    assert mod.heard.count("result of round") == 1
    assert "The panel has agreed" in experts[0].text
