"""What follows a round."""

from dataclasses import dataclass
from typing import Literal

from engine.results import Verdict

Wish = Literal[
    "none",  # the round closed by itself
    "count",  # a moderator closed it
    "recount",  # a moderator asked for the result between rounds, and for nothing more
    "go_on",  # a moderator asked for a follow-up, and its requests had to be worked out afresh
    "finish",
]

Outcome = Literal[
    "agreed",
    "finished",
    "follow_up",
    # The others wait for the moderator.
    "empty",
    "quorum",
    "figures",
    "cut_off",
    "doubt",
    "changed",
    "camps",
    "holdouts",
    "incomplete",
    "stalled",
    "unmeasured",
    "limit",
    "hopeless",
    "planned",
    "preview",
    "room",
    "counted",
    "failed",
]

ENDINGS = ("agreed", "finished")


@dataclass(frozen=True)
class Situation:
    verdicts: frozenset[Verdict]
    """Of all questions."""
    wish: Wish = "none"
    has_requests: bool = False
    quorate: bool = True
    lacks_figures: bool = False
    """A measured criterion has none for some item, so there is no overall result."""
    thinned: bool = False
    """The cut-off leaves fewer than the quorum of some question, and all would not agree on it."""
    maybe_twice: bool = False
    steered: bool = False
    """Who counts, on what or how has changed since the last result."""
    camps: bool = False
    holdouts: bool = False
    hopeless: bool = False
    at_limit: bool = False
    scheduled: bool = False
    """The moderator has set a time for the next round."""
    previews: bool = False
    in_room: bool = False
    """A room is open, so neither a result nor a request may go out by itself."""


def what_follows(now: Situation) -> Outcome:
    """Return the first outcome whose condition holds."""
    agreed = now.verdicts == {"agreed"}
    asks = now.has_requests and not agreed
    rules: list[tuple[bool, Outcome]] = [
        (now.wish == "finish", "agreed" if agreed and now.quorate else "finished"),
        (now.wish == "go_on" and asks, "follow_up"),
        (now.verdicts == {"empty"}, "empty"),
        (not now.quorate, "quorum"),
        (agreed and now.lacks_figures, "figures"),
        (agreed and now.thinned, "cut_off"),
        (agreed and now.maybe_twice, "doubt"),
        (agreed and now.wish in ("recount", "go_on") and not now.scheduled, "counted"),
        (agreed and now.steered and now.wish == "none", "changed"),
        (agreed and now.in_room, "room"),
        (agreed, "planned" if now.scheduled else "agreed"),
        (now.camps, "camps"),
        (now.holdouts, "holdouts"),
        (not asks and not now.verdicts.isdisjoint({"empty", "unconnected"}), "incomplete"),
        (not asks, "stalled" if "disagreed" in now.verdicts else "unmeasured"),
        (now.at_limit, "limit"),
        (now.hopeless, "hopeless"),
        (now.scheduled, "planned"),
        (now.in_room, "room"),
        (now.previews or now.wish == "recount", "preview"),
    ]
    return next((outcome for holds, outcome in rules if holds), "follow_up")
