"""What follows a round, as a table."""

import itertools
from dataclasses import fields

import pytest

from rounds.counts.course import ENDINGS, Situation, what_follows

ASKS = {"has_requests": True}


@pytest.mark.parametrize(
    ("verdicts", "facts", "outcome"),
    [
        ("agreed", {}, "agreed"),
        ("agreed", {"previews": True, "at_limit": True}, "agreed"),
        ("agreed", {"quorate": False}, "quorum"),
        ("agreed", {"lacks_figures": True, "wish": "count"}, "figures"),
        ("agreed", {"thinned": True, "wish": "count"}, "cut_off"),
        ("agreed", {"maybe_twice": True}, "doubt"),
        ("agreed", {"steered": True}, "changed"),
        ("agreed", {"steered": True, "wish": "count"}, "agreed"),
        ("agreed", {"scheduled": True}, "planned"),
        ("agreed", {"wish": "finish"}, "agreed"),
        ("agreed", {"wish": "finish", "quorate": False}, "finished"),
        ("disagreed", ASKS | {"wish": "finish"}, "finished"),
        ("disagreed", ASKS, "follow_up"),
        ("agreed disagreed", ASKS, "follow_up"),
        ("unconnected", ASKS, "follow_up"),
        ("disagreed", ASKS | {"quorate": False, "camps": True}, "quorum"),
        ("disagreed", ASKS | {"camps": True, "holdouts": True}, "camps"),
        ("disagreed", ASKS | {"holdouts": True}, "holdouts"),
        ("disagreed", {"holdouts": True}, "holdouts"),
        ("disagreed", ASKS | {"hopeless": True}, "hopeless"),
        ("disagreed", ASKS | {"at_limit": True}, "limit"),
        ("disagreed", ASKS | {"previews": True}, "preview"),
        ("disagreed", ASKS | {"scheduled": True}, "planned"),
        ("disagreed", ASKS | {"wish": "go_on", "camps": True, "at_limit": True}, "follow_up"),
        ("disagreed", {"wish": "go_on"}, "stalled"),
        ("empty", {"quorate": False}, "empty"),
        ("agreed empty", {}, "incomplete"),
        ("agreed unmeasured", {}, "unmeasured"),
    ],
)
def test_what_follows(verdicts, facts, outcome):
    assert what_follows(Situation(frozenset(verdicts.split()), **facts)) == outcome


def test_no_situation_ends_falsely_or_sends_requests_past_the_moderator():
    flags = [field.name for field in fields(Situation) if field.type is bool]
    verdicts = ({"agreed"}, {"disagreed"}, {"agreed", "unmeasured"}, {"empty"})
    wishes = ("none", "count", "go_on", "finish")
    for found, wish, *values in itertools.product(verdicts, wishes, *[(False, True)] * len(flags)):
        now = Situation(frozenset(found), wish, **dict(zip(flags, values, strict=True)))
        outcome = what_follows(now)
        if outcome == "agreed":
            assert found == {"agreed"}
            assert now.quorate
        if outcome == "follow_up" and wish != "go_on":
            assert now.has_requests
            assert now.quorate
            assert not any((now.camps, now.holdouts, now.hopeless, now.previews, now.at_limit))
        assert (outcome in ENDINGS) == (wish == "finish") or outcome == "agreed"
