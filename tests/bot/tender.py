"""A tender with 8 criteria and 12 bidders: fixed weights, a measured price, and the rest rated."""

import random

WEIGHTS = {
    "Price": 30,
    "Quality": 20,
    "Method": 15,
    "Team": 10,
    "Schedule": 10,
    "Safety": 5,
    "Environment": 5,
    "Support": 5,
}
RATED = list(WEIGHTS)[1:]
BIDDERS = [
    *("Alder", "Birch", "Cedar", "Elm", "Fir", "Hazel"),
    *("Larch", "Maple", "Oak", "Pine", "Rowan", "Yew"),
]
PRICES = {bidder: 125 - 5 * (place % 6) for place, bidder in enumerate(BIDDERS)}
OUTLINE = "\n".join(
    ["Road tender", *(f"{k} = {w}%" for k, w in WEIGHTS.items()), "Alternatives:", *BIDDERS]
)
PRICE_LIST = "\n".join(f"{bidder}: {price}" for bidder, price in PRICES.items())


def marks_of(seed):
    """Everybody gives Alder 8 for Quality and 7 for the rest, as in the manual."""
    shared, own = random.Random(0), random.Random(seed)
    marks = {(c, b): shared.randint(1, 9) + own.randint(-1, 1) for c in RATED for b in BIDDERS}
    return marks | {(c, "Alder"): 7 + (c == "Quality") for c in RATED}


def points_by_hand(panel):
    """`panel` has each expert's marks."""
    return {
        bidder: WEIGHTS["Price"] * min(PRICES.values()) / PRICES[bidder]
        + sum(WEIGHTS[c] * marks[c, bidder] / 10 / len(panel) for c in RATED for marks in panel)
        for bidder in BIDDERS
    }
