"""How much of a result goes on the report's first page, which must not spill onto a second.

Heights are in millimetres, and are estimates for report.css on A4 that err on the tall side.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil

from reports.charts.palette import legend
from reports.findings import Finding, leading
from reports.outcome import Outcome

MOST_ROWS, FEWEST_ROWS = 12, 3
MOST_POINT_ROWS, MOST_POINT_COLUMNS = 8, 6
PURPOSE_LENGTH = 300
_WORDS = 150
_PAGE, _HEADER_AND_NOTES = 261, 62


@dataclass(frozen=True)
class FirstPage:
    findings: list[Finding]
    rows: int
    """Of the ranking, or of what is funded."""
    has_points: bool
    """Whether the table of points by criterion fits too."""


def first_page(outcome: Outcome, found: Sequence[Finding]) -> FirstPage:
    dossier, shown = outcome.dossier, leading(found, _WORDS)
    headline, *others = shown
    room = _PAGE - _HEADER_AND_NOTES - sum(_height(each.text, 92, 5.3) + 1.2 for each in others)
    room -= _height(dossier.title, 42, 8.8) + _height(headline.text, 58, 6.5)
    room -= _height(dossier.purpose[:PURPOSE_LENGTH], 92, 5.3)
    if dossier.is_hierarchy and outcome.rows:
        criteria = [name for name, _weight, _colour in legend(outcome.top_criteria)]
        if outcome.weighs_criteria:
            room -= sum(map(_row, criteria)) + 10
        else:
            room -= sum(_height(name, 100, 4.5) if len(name) > 20 else 1.5 for name in criteria) + 5
    items = list(outcome.funded or (row.item for row in outcome.rows))[:MOST_ROWS]
    while len(items) > FEWEST_ROWS and sum(map(_row, items)) > room:
        items.pop()
    lists = {title for parts in dossier.synthesis.contributions.values() for title in parts}
    has_points = (
        outcome.funded is None
        and len(outcome.rows) == len(items) <= MOST_POINT_ROWS
        and len(lists) <= MOST_POINT_COLUMNS
        and 2 * sum(map(_row, items)) + _height(max(lists, key=len, default=""), 10, 3.6) < room
    )
    return FirstPage(shown, len(items), has_points)


def _row(name: str) -> float:
    return max(7.4, _height(name, 26, 4.6) + 2.5)


def _height(text: str, letters_a_line: int, line: float) -> float:
    return ceil(len(text) / letters_a_line) * line
