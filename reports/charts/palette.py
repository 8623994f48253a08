"""The colours of the charts and the report, told apart with any colour vision."""

from collections.abc import Iterable, Mapping
from itertools import chain, repeat

from locales import _

INK = "#1c2733"
MUTED = "#5b6876"
FAINT = "#e6ebf0"
BLUE = "#1f6fb2"
GREEN = "#0b7a5c"
PALE_BLUE = "#d5e6f5"
PALE_GREEN = "#c4e6da"
AMBER = "#b45309"
_CRITERIA = (BLUE, "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#4b3f8f")
_OTHER_CRITERIA = "#b4bcc5"


def criterion_colours(criteria: Iterable[str]) -> dict[str, str]:
    """Give the first criteria a colour each, and the rest one between them."""
    return dict(zip(criteria, chain(_CRITERIA, repeat(_OTHER_CRITERIA)), strict=False))


def legend(criteria: Mapping[str, float]) -> list[tuple[str, float, str]]:
    """Return the name, the weight and the colour of each line of the criteria's legend."""
    lines = [(name, criteria[name], colour) for name, colour in criterion_colours(criteria).items()]
    own, others = lines[: len(_CRITERIA)], lines[len(_CRITERIA) :]
    if len(others) < 2:
        return lines
    return [*own, (_("All other criteria"), sum(line[1] for line in others), _OTHER_CRITERIA)]
