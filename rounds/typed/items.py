"""Items that are typed to be added to a list, and fixed weights for those that it has."""

from collections.abc import Sequence
from typing import NamedTuple

from files.shares import read_share
from files.typed_figures import cells_by_item
from rounds.limits import tidy
from rounds.typed.figures import refusing
from rounds.typed.pasting import shares
from rounds.typed.pasting.guesses import Guesses
from rounds.typed.pasting.lines import Line, read_lines


class NewItem(NamedTuple):
    name: str
    description: str = ""
    share: float | None = None


def parse_items(text: str, *, weighted: bool) -> list[NewItem]:
    """Take one from each line. Only in a list that can be `weighted` is `= 30%` a weight."""
    lines = read_lines(text)
    if len(lines) < 2:  # by itself, "1. Floor" is a name
        name, _bar, description = tidy(text).partition(" | ")
        lines = [Line(1, 0, "", name, description)]
    if weighted:
        shares.take_shares(lines, Guesses())
    shares.unquote(lines)
    return [NewItem(line.name, line.description, line.share) for line in lines]


def parse_shares(text: str, items: Sequence[str]) -> dict[str, float | None]:
    """Read lines such as `Price = 30%`. A name with nothing after it has no fixed weight."""
    with refusing():
        cells = cells_by_item(text, items)
        return {item: read_share(cell) if cell else None for item, cell in cells.items()}
