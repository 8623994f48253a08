import math

import pytest

from models import Person, Study
from rounds.act import Act
from rounds.design.settings import OPTIONS, change_settings
from rounds.refusal import Refusal
from tests.rounds.desk import FLAT

# What the keyboards of released versions hold: each option's position, and those of its choices.
RELEASED = {
    "wording": ["important", "preferable", "likely"],
    "time_zone": [
        "UTC",
        "Europe/London",
        "Europe/Madrid",
        "Europe/Kyiv",
        "America/New_York",
        "America/Mexico_City",
    ],
    "method": ["balanced", "paper"],
    "mean": ["geometric", "arithmetic"],
    "threshold": [0.5, 0.6, 0.7, 0.8, 0.65, 0.75],
    "round_limit": [1, 2, 3, 6, 10, 20],
    "follow_up_hours": [24, 72, 168, 0],
    "reminder_hours": [12, 24, 48, 72],
    "reminder_limit": [0, 1, 2, 3, 5],
    "quiet_hours": ["21-8", "18-9", ""],
    "self_rated": [False, True],
    "needs_approval": [False, True],
    "precision": [0.001, 0.01, 0.02, 0.05],
    "quorum": [1 / 2, 2 / 3, 3 / 4, 1, 0],
    "previews_requests": [False, True],
    "starting_scale": [None, 3, 5, 7, 9],
    "hides_names": [False, True],
    "max_inconsistency": [None, 0.1, 0.2, 0.3, 0.5],
    "stakeholder_groups": [[]],
    "asks_group": [False, True],
    "equal_say": [False, True],
}


def stored(desk, name, study_id=1):
    with desk.database.snapshot() as session:
        return getattr(session.get(Study, study_id), name)


def change(desk, actor, **changes):
    with desk.database.transaction() as session:
        act = Act(session, desk.now, actor=session.get(Person, actor.id))
        change_settings(act, session.get(Study, 1), changes)


def test_old_keyboards_keep_their_meaning(desk, mod):
    desk.study(FLAT, opened=False)
    for number, (name, choices) in enumerate(RELEASED.items()):
        for position, value in enumerate(choices):
            mod.press(f"choose:1:{number}:{position}")
            assert stored(desk, name) == value
    assert len({option.number for option in OPTIONS.values()}) == len(OPTIONS)


def test_a_value_that_makes_no_sense_is_refused_whoever_calls(desk, mod):
    desk.study(FLAT, opened=False)
    for name, value, words in [
        ("quorum", 7, "from 0% to 100%"),
        ("threshold", -3, "from 0.05 to 0.95"),
        ("threshold", math.nan, "from 0.05 to 0.95"),
        ("time_zone", "Mars", "time zone"),
        ("time_zone", "../../etc", "time zone"),
        ("method", "magic", "Balanced, Paper"),
        ("round_limit", 2.5, "from 1 to 100"),
        ("hides_names", "no", "Off, On"),
        ("quiet_hours", "25-99", "whole hours"),
        ("stakeholder_groups", ["Alone"], "2 to 12"),
        ("stakeholder_groups", "Farmers", "Stakeholder groups"),
        ("wording", " ", "empty"),
        ("state", "agreed", "no setting"),
    ]:
        with pytest.raises(Refusal, match=words):
            change(desk, mod, mean="arithmetic", **{name: value})
    assert stored(desk, "mean") == "geometric"


def test_only_a_moderator_changes_a_setting(desk):
    (ann,) = desk.study(FLAT, "Ann")
    with pytest.raises(Refusal, match="not its moderator"):
        change(desk, ann, quorum=0.5)


def test_a_copy_has_every_setting(desk, mod):
    desk.study(FLAT, opened=False)
    with desk.database.snapshot() as session:
        study = session.get(Study, 1)
        others = {
            name: next((v for v in option.choices if v != option.value(study)), ["Us", "Them"])
            for name, option in OPTIONS.items()
        }
    change(desk, mod, **others)
    mod.say("/copy")
    assert {name: stored(desk, name, 2) for name in OPTIONS} == others
