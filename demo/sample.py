"""The sample study, and what its simulated experts believe.

The beliefs are fixed, and lie so far apart that the bot finds something to ask of nearly any
further expert, even one who sides with a colleague, yet near enough for revisions to bring
agreement.
"""

from collections.abc import Mapping
from typing import NamedTuple

TITLE = "Our next office"
ITEMS = {
    "Low rent": "Rent and running costs, for the five years of the lease.",
    "Short commute": "Most of the team gets there in half an hour.",
    "Quiet rooms": "Places to concentrate, and to take a call.",
    "Room to grow": "Desks for twenty more people without moving again.",
}
OUTLINE = "\n".join([TITLE, *(f"{item} | {description}" for item, description in ITEMS.items())])


class Conviction(NamedTuple):
    """An expert keeps the first answer about `item` that the bot questions, and says why."""

    item: str
    reason: str


class Character(NamedTuple):
    name: str
    weights: Mapping[str, float]
    conviction: Conviction | None = None


def _weights(*weights: float) -> dict[str, float]:
    return dict(zip(ITEMS, weights, strict=True))


COLLEAGUES = (
    Character(
        "Finance (simulated)",
        _weights(9, 4, 1, 1),
        Conviction("Low rent", "The budget is fixed for five years, so rent comes out of hiring."),
    ),
    Character("HR (simulated)", _weights(6, 9, 6, 1)),
    Character("Design (simulated)", _weights(2, 9, 4, 1)),
)
STAND_IN = Character("Sales (simulated)", _weights(2, 6, 1, 4))
"""Takes the visitor's seat when the demo runs unattended."""
