"""Every change by a moderator reaches the others, in words that say what it was."""

import pytest

from reports.sentences.record import change_sentence
from tests.rounds.desk import TREE, TREE_VIEW
from tests.rounds.web_desk import WebDesk

PRICES = ("/plan", "Measured", "Cost", "Lower", "'Docks: 1\nCentre: 2\nPark: 3")
COSTS = ("/plan", "Costs", "'Docks: 5\nCentre: 2\nPark: 3")
RULE = ("/plan", "Rules", 0, "Park")
BRIEFING = ("/briefing", "'We move in May")
RATED = ("/plan", "Rated", "Commute", "0 to 10")


def do(person, *steps):
    """Send a command or a text after an apostrophe, or tap a label or a button's number."""
    for step in steps:
        if isinstance(step, int):
            person.tap(person.labels[step])
        elif step[0] in "/'":
            person.say(step.removeprefix("'"))
        else:
            person.tap(step)


def colleague(desk, name="Cleo"):
    do(desk.moderator, "/team", "co-moderator")
    other = desk.person(name)
    other.follow(desk.moderator.link)
    return other


def logged(desk):
    return [change_sentence(event.change, {}) for event in desk.dossier().record]


@pytest.mark.parametrize(
    ("before", "steps", "told"),
    [
        ((), BRIEFING, "The briefing was set to “We move in May”."),
        (BRIEFING, ("/briefing", "Remove"), "The briefing was removed."),
        (BRIEFING, ("/briefing", "Require consent"), "Experts must now consent to the briefing."),
        ((), ("/edit", "Park", "Describe", "'Green"), "“Park” was given the description “Green”."),
        (RULE, ("/plan", "Rules", "Remove"), "The rules for funding were changed."),
        (
            PRICES,
            (*PRICES[:4], "'Docks: 1.5"),
            "The figures of “Cost” were changed from “Docks: 1” to “Docks: 1.5”.",
        ),
        (
            PRICES,
            (*PRICES[:3], "Higher", PRICES[4]),
            "Under “Cost”, a higher figure is now better.",
        ),
        (COSTS, (*COSTS[:2], "'Park: 4"), "Costs were changed from “Park: 3” to “Park: 4”."),
        (RATED, (*RATED[:3], "Five named"), "“Commute” is now rated on the scale 1-5."),
    ],
)
def test_what_could_bear_on_a_result_is_told_and_on_record(desk, mod, before, steps, told):
    (ann,), cleo = desk.study(TREE, "Ann"), colleague(desk)
    ann.answer(TREE_VIEW)
    do(mod, *before)
    heard, entries = len(cleo.received), len(logged(desk))
    do(mod, *steps)
    assert cleo.received[heard].text == f"Mod has changed “Office”:\n• {told}"
    assert logged(desk)[entries:] == [told]


@pytest.mark.parametrize(
    ("steps", "told"),
    [
        (("/experts", "Ann", "Rename", "'Anna"), "An expert was renamed to Anna."),
        (("/invite", "Revoke", "Yes"), "The invitation link was revoked"),
        (("/message", "'Hello", "Yes"), "A message was sent to the panel."),
        (("/team", "Dirk"), "A co-moderator was removed."),
        (("/plan", "propose"), "The experts are to propose items first."),
        (("/plan", "propose", "Do without"), "The study does without proposals."),
        (("/plan", "propose", "Ask under", "Rain"), "to propose items under Rain."),
    ],
)
def test_the_rest_is_told_too(desk, mod, steps, told):
    desk.study("Site\nRain\nSlope", "Ann", opened=False)
    cleo, _dirk = colleague(desk), colleague(desk, "Dirk")
    do(mod, *steps)
    assert told in cleo.text


def test_a_long_briefing_is_cut_short_in_the_news_and_whole_on_record(desk, mod):
    (ann,), cleo = desk.study(TREE, "Ann"), colleague(desk)
    ann.answer(TREE_VIEW)
    do(mod, "/briefing", "'" + "word " * 390 + "end")
    assert len(cleo.text) < 500
    assert logged(desk)[-1].endswith("word end”.")


def test_whom_a_moderator_invites_by_mail_in_mid_study_is_told_and_on_record(desk):
    desk = WebDesk(desk.database)
    (ann,), cleo = desk.study(TREE, "Ann"), colleague(desk)
    ann.answer(TREE_VIEW)
    desk.invite("Hana Novak <hana@example.org>")
    assert "Hana Novak was let onto the panel." in cleo.heard
    assert logged(desk) == ["An expert was let onto the panel."]


def test_that_news_goes_with_the_invitee(desk):
    desk = WebDesk(desk.database)
    (ann,) = desk.study(TREE, "Ann")
    do(desk.moderator, "/team", "co-moderator")
    cleo = desk.guest("Cleo", desk.moderator.link)
    ann.answer(TREE_VIEW)
    desk.invite("Hana Novak <hana@example.org>")
    assert "Hana Novak" in "".join(cleo.stored)
    do(desk.guest("Hana", desk.mailed_link("hana@example.org")), "/forget", "Yes")
    assert "Novak" not in "".join(cleo.stored)
