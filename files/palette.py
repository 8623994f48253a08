"""The colours of the charts and the report, told apart with any colour vision."""

from collections.abc import Sequence
from dataclasses import dataclass

from locales import _

INK = "#1c2733"
MUTED = "#5b6876"
FAINT = "#e6ebf0"
BLUE = "#1f6fb2"
GREEN = "#0b7a5c"
PALE_GREEN = "#c4e6da"
AMBER = "#b45309"
_CRITERIA = (BLUE, "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#4b3f8f")
_OTHER_CRITERIA = "#b4bcc5"


@dataclass(frozen=True)
class Legend:
    colours: dict[str, str]
    """By criterion."""
    keys: dict[str, str]
    """The colour of each line of the legend."""


def legend_of(criteria: Sequence[str]) -> Legend:
    """Give the first criteria a colour each, and the rest one between them."""
    keys = dict(zip(criteria, _CRITERIA, strict=False))
    colours = {criterion: keys.get(criterion, _OTHER_CRITERIA) for criterion in criteria}
    if len(criteria) > len(_CRITERIA) + 1:
        return Legend(colours, keys | {_("All other criteria"): _OTHER_CRITERIA})
    return Legend(colours, colours)
