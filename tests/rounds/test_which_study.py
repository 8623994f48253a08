"""A moderator of several studies, and the co-moderators of one."""

import re

import pytest

from handlers.incoming import Incoming
from handlers.routes import COMMANDS, Role
from handlers.which_study import CHANGING, LOOKING
from tests.bot.world import VIEW

OTHER = "Budget\nRoads\nSchools\nParks"


def colleague(desk, name="Cleo"):
    desk.moderator.say("/team")
    desk.moderator.press(f"colleague:{desk.query('SELECT max(id) FROM studies')[0][0]}")
    other = desk.person(name)
    other.follow(desk.moderator.link)
    return other


def deadlines(desk):
    return [bool(row[0]) for row in desk.query("SELECT deadline FROM rounds ORDER BY study_id")]


@pytest.fixture
def in_doubt(desk, mod):
    """The moderator last worked on Budget, and has just been told that Site is open."""
    desk.study(opened=False)
    cleo = colleague(desk)
    desk.study(OTHER)
    cleo.say("/open")
    assert "Site" in mod.text
    return cleo


def test_every_command_about_a_study_is_known_to_look_or_to_change():
    own = {name for name, route in COMMANDS.items() if route.role in (Role.MODERATOR, Role.OWNER)}
    assert own <= LOOKING | CHANGING


@pytest.mark.parametrize("command", sorted(CHANGING & COMMANDS.keys()))
@pytest.mark.usefixtures("in_doubt")
def test_a_command_that_changes_something_asks_which_study(desk, mod, command):
    assert mod.say(f"/{command}") == f"Which study is /{command} for?"
    assert mod.labels[:2] == ["Budget", "Site"]
    assert desk.query("SELECT state FROM studies") == [("open",), ("open",)]


@pytest.mark.usefixtures("in_doubt")
def test_the_command_is_then_carried_out_with_its_text(desk, mod):
    mod.say("/deadline 1d")
    assert deadlines(desk) == [False, False]
    mod.tap("Site")
    assert deadlines(desk) == [True, False]
    assert "Which study" not in mod.say("/deadline 2d")


@pytest.mark.usefixtures("in_doubt")
def test_an_old_question_does_not_carry_out_a_newer_command(desk, mod):
    mod.say("/remind")
    old = mod.screen
    mod.say("/close")
    assert "out of date" in mod.tap("Site", message=old)
    assert desk.count("tallies") == 0


@pytest.mark.usefixtures("in_doubt")
def test_a_command_that_only_looks_takes_the_study_last_shown(mod):
    assert "Site" in mod.say("/invite")


def test_a_command_inside_a_message_is_about_that_message_s_study(desk, mod):
    desk.study(OTHER)
    desk.study("Site /open\nRain\nSlope", opened=False)
    said = mod.say("/invite")
    assert "Site /open" in said
    assert "/open_" not in said
    command = re.search(r"/settings\w*", said)[0]
    mod.press("status:1")
    assert "Settings of “Site /open”" in mod.say(command)
    assert "not its moderator" in desk.person("Eve").say(command)


def test_with_one_study_nothing_is_asked_or_numbered(desk, mod):
    desk.study(opened=False)
    colleague(desk).say("/open")
    mod.say("/invite")
    assert not re.search(r"Which study|/[a-z]+_\d", mod.heard + mod.say("/deadline 1d"))
    assert deadlines(desk) == [True]


def test_when_the_current_study_has_gone_the_last_one_is_not_closed_unasked(desk, mod):
    desk.study()
    cleo = colleague(desk)
    desk.study(OTHER)
    mod.press("colleague:2")
    cleo.follow(mod.link)
    mod.say("/delete_2")
    mod.tap("Yes")
    assert cleo.say("/close") == "Which study is /close for?"
    assert desk.state == ("open", 1)


def test_every_reply_names_its_study_and_tells_a_copy_from_its_original(desk, mod):
    (ann,) = desk.study(OTHER, "Ann")
    assert "Budget" in mod.say("/remind")
    mod.say("/copy")
    assert "No. 2: Budget (draft)" in mod.say("/delete")
    mod.press("status:1")
    assert "No. 1: Budget (round 1 is open)" in mod.say("/delete")
    assert "No. " not in ann.heard


def test_co_moderators_hear_of_each_other_s_changes_once(desk, mod):
    ann, _bob = desk.study("Site\nRain\nSlope\nAccess\nCost", "Ann", "Bob")
    ann.answer(VIEW)
    cleo = colleague(desk)
    cleo.say("/edit")
    cleo.tap("Add an item")
    cleo.say("Noise")
    cleo.say("/edit")
    cleo.tap("Rain", "Drop", "Yes")
    cleo.remove("Bob")
    cleo.say("/deadline 1d")
    cleo.set("Reminder limit", "1")
    for news in (
        "The item “Noise” was added.",
        "The item “Rain” was dropped.",
        "Bob was removed from the panel.",
        "The deadline was set to Tue 2 Mar 2027",
        "The setting “Reminder limit” was set to “1”.",
    ):
        assert mod.heard.count(f"Cleo has changed “Site”:\n• {news}") == 1
    assert "has changed" not in cleo.heard


def test_co_moderators_hear_of_an_application_turned_down_and_of_the_group_chat(desk, mod):
    desk.study()
    mod.set("Approve joining", "On")
    cleo = colleague(desk)
    desk.join("Eve")
    cleo.press("turn_down:1:1")
    assert "An application to join was turned down." in mod.text
    desk.receive(Incoming("text", -100, cleo.id, "Cleo", "en", text="/link"))
    assert "A group chat was linked." in mod.text
    cleo.press("unlink:1")
    assert "The group chat was unlinked." in mod.text
