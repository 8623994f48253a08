"""Figures, sums and the names of items, as a moderator types them."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from engine.names import term
from files.amounts import read_amount, read_budget
from files.reading import FileError
from files.typed_figures import read_figures
from locales import _
from rounds.refusal import Refusal


@contextmanager
def refusing() -> Iterator[None]:
    """Turn a reader's complaint into a refusal."""
    try:
        yield
    except FileError as error:
        raise Refusal(str(error)) from None


def parse_figures(
    text: str, items: Sequence[str], heading: str, *, money: bool = False
) -> tuple[dict[str, float], list[str]]:
    """Return the figures by item, and notes on how they were read."""
    with refusing():
        return read_figures(text, items, heading, money=money)


def parse_amount(text: str) -> float:
    with refusing():
        return read_amount(text)


def parse_budget(text: str, costs: Iterable[float]) -> float:
    with refusing():
        return read_budget(text, costs)


def item_named(text: str, items: Sequence[str]) -> str:
    """Find the item that was typed in full, or the only one that has those words."""
    exact = [name for name in items if term(name) == term(text)]
    found = exact or [name for name in items if term(text) in term(name)]
    if len(found) != 1:
        raise Refusal(_("I cannot tell which item that is. Type its whole name."))
    return found[0]
