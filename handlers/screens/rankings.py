"""A ranking as lines of a message."""

from collections.abc import Callable, Mapping, Sequence
from typing import TypeVar

from handlers.screens.parts import bold
from locales import _, ngettext
from reports.order import places
from reports.outcome import Ranked, contenders
from reports.sentences.phrases import chance, percent
from reports.sentences.settled import figure_text, range_text

Row = TypeVar("Row", bound=Ranked)

MOST_RANKED = 20
A_PAGE = 20
TIER_LINE = "⎯⎯⎯"
INDENT = "\u2003"


def plain(rows: Sequence[Ranked], most: int = MOST_RANKED) -> list[str]:
    return capped([_line(row) for row in rows], most)


def detailed(rows: Sequence[Row], remark: Callable[[Row], str] = lambda _row: "") -> list[str]:
    """With each item's range, and a line between tiers."""
    lines: list[str] = []
    likely = contenders(rows)
    for above, row in zip([None, *rows], rows[:MOST_RANKED], strict=False):
        if above and above.tier != row.tier:
            lines.append(TIER_LINE)
        lines.append(bold(_line(row)))
        lines += [
            INDENT + note for note in (_certainty(row, row.item in likely), remark(row)) if note
        ]
    return [*lines, *more(len(rows) - MOST_RANKED)]


def beside(weights: Mapping[str, float], others: Mapping[str, float]) -> list[str]:
    """Rank `weights`, each with its figure in `others`."""
    if not weights:
        return [_("There is no result.")]
    ranked = sorted(
        zip(places(list(weights.values())), weights, strict=True), key=lambda each: each[0]
    )
    lines = [
        f"{place}. {item} — {percent(weights[item])}"
        + (f" ({percent(others[item])})" if item in others else "")
        for place, item in ranked
    ]
    return capped(lines, MOST_RANKED)


def capped(lines: Sequence[str], most: int) -> list[str]:
    return [*lines[:most], *more(len(lines) - most)]


def more(rest: int) -> list[str]:
    return [ngettext("…and {n} more", "…and {n} more", rest)] if rest > 0 else []


def _line(row: Ranked) -> str:
    return f"{row.place}. {row.item} — {figure_text(row)}"


def _certainty(row: Ranked, is_contender: bool) -> str:
    notes = []
    if row.shown.first is not None:
        notes.append(_("first answers {weight}", weight=figure_text(row, row.shown.first)))
    if ends := range_text(row):
        notes.append(_("90% range {range}", range=ends))
    if is_contender:
        notes.append(_("chance of first {chance}", chance=chance(row.chance_first or 0)))
    return ", ".join(notes)
