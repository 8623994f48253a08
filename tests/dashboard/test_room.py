"""What a room's screen shows, and what goes out to its experts, at each step."""

import re

import pytest

from tests.bot.world import OPPOSITE, VIEW
from tests.dashboard.client import Browser
from tests.rounds.desk import FLAT, TREE, TREE_VIEW

NAMES = ("Ann", "Bob", "Cid", "Dee", "Eve", "Fay")


class Room:
    def __init__(self, desk, outline=FLAT, names=NAMES):
        self.desk, self.browser = desk, Browser(desk)
        self.experts = desk.study(outline, *names, opened=False)
        page = self.browser.sign_in(desk.moderator).click("Room").press("Open the room")
        self.link = page.field("For another computer").value
        self.code = re.search(r"type: (\w{4} \w{4})", page.text)[1]

    @property
    def controls(self):
        return self.browser.get("/dashboard/1/room")

    @property
    def screen(self):
        page = Browser(self.desk).get(self.link)
        assert not re.search(rf"\b({'|'.join(NAMES)}|Mod)\b", page.html)
        return page.text

    @property
    def heard(self):
        return [len(expert.received) for expert in self.experts]

    def vote(self, views):
        self.controls.press("Open the round")
        for expert, view in zip(self.experts, views, strict=True):
            expert.answer(view)
        before = self.heard
        self.controls.press("Close the round")
        assert self.heard == before


SPLIT = [VIEW] * 5 + [OPPOSITE]


def test_the_screen_counts_and_shows_no_result_before_it_is_revealed(desk):
    room = Room(desk)
    assert "Joined 6" in room.screen
    room.controls.press("Open the round")
    for expert, view in zip(room.experts[:5], SPLIT, strict=False):
        expert.answer(view)
    assert "Joined 6 Finished 5" in room.screen
    room.experts[5].answer(OPPOSITE)
    room.controls.press("Close the round")
    assert "The round has closed" in room.screen
    assert "Rain" not in room.screen
    room.controls.press("Reveal the result")
    assert "1 Rain" in room.screen
    assert re.search(r"How the answers split Rain \w+ 5 1", room.screen)


@pytest.mark.parametrize("views", [SPLIT, [VIEW] * 6], ids=["split", "agreed"])
def test_nothing_goes_out_by_itself(desk, views):
    room = Room(desk)
    room.vote(views)
    before = room.heard
    room.controls.press("Reveal the result")
    desk.advance(days=5)
    assert (desk.state, desk.outcome, room.heard) == (("paused", 1), "room", before)


def test_no_reminder_goes_out_and_a_round_can_last_minutes(desk):
    room = Room(desk)
    room.controls.fill("Countdown", "2 min").press("Open the round")
    before = room.heard
    assert "Time left" in room.screen
    desk.advance(seconds=100)
    assert (desk.state, room.heard) == (("open", 1), before)
    desk.advance(seconds=30)
    assert desk.state == ("paused", 1)


def test_a_second_vote_asks_everyone_and_does_not_count_as_first_answers(desk):
    room = Room(desk)
    room.vote(SPLIT)
    first = desk.dossier().latest(0).weights
    room.controls.press("Reveal the result").press("Put to everyone again")
    assert "Vote again" in room.screen
    assert "%" not in room.screen
    for number, expert in enumerate(room.experts):
        assert f"Finished {number}" in room.screen
        assert "Everyone votes on this pair again" in expert.text
        expert.tap("Equal" if number else "Skip")
    assert "%" not in room.screen
    page = room.controls.press("Reveal the result")
    assert re.search(r"Voted on again Rain \w+ 1 = 5", room.screen)

    dossier = desk.dossier()
    assert dossier.first(0).weights == pytest.approx(first)
    assert dossier.latest(0).weights != pytest.approx(first)
    assert dossier.turnout.revised == 5
    assert "was put to everyone again" in desk.report()
    page.press("Finish the study")
    assert "Final ranking" in room.screen


def test_the_usual_requests_can_be_sent_instead(desk):
    room = Room(desk)
    room.vote(SPLIT)
    room.controls.press("Reveal the result").press("Send the requests")
    assert room.experts[5].can_tap("Accept")
    assert "Joined 6 Still to answer 1" in room.screen


def test_any_pair_can_be_put_again_also_of_an_agreed_question_and_to_a_latecomer(desk):
    room = Room(desk, TREE)
    room.vote([TREE_VIEW] * 5 + [TREE_VIEW | {"Cost": 0.2}])
    page = room.controls.press("Reveal the result").click("Choose another pair")
    late = desk.join("Gus")
    page = page.fill("Question", "Commute").press("Go to the question")
    page.fill("Item", "Park").fill("The other item", "Docks").press("Show").press(
        "Put to everyone again"
    )
    for expert in (late, *room.experts):
        assert {"Docks", "Park"} <= set(expert.labels)
        assert "Commute" in expert.text


def test_a_split_among_few_is_withheld(desk):
    room = Room(desk, names=NAMES[:4])
    room.vote([VIEW] * 3 + [OPPOSITE])
    room.controls.press("Reveal the result")
    assert "so few answered" in room.screen
    assert "for-a" not in Browser(desk).get(room.link).html


def test_a_round_that_nobody_answered_reveals_no_ranking(desk):
    room = Room(desk)
    room.controls.press("Open the round").press("Close the round").press("Reveal the result")
    assert "There is no result yet." in room.screen


def test_a_recount_is_hidden_until_it_is_revealed_too(desk, mod):
    room = Room(desk)
    room.vote(SPLIT)
    room.controls.press("Reveal the result").click("Panel").tick("Fay").press("Remove")
    room.controls.press("Work out the result")
    assert "Rain" not in room.screen


def test_the_code_and_the_screen_last_only_while_the_room_is_open(desk):
    room, phone = Room(desk), Browser(desk)

    def join(code):
        return phone.get("/room").fill("The code on the screen", code).press("Join")

    assert join(room.code.lower().replace(" ", "-")).endswith(
        "#join=" + desk.link.partition("=")[2]
    )
    assert "No open room" in join("2222 2222").error_beside("The code on the screen")
    room.controls.press("Close the room").press("Open the room")
    assert join(room.code).status == 422
    assert "This room is closed." in room.screen
