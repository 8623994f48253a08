"""What a ranking settles and what it leaves open, in plain sentences."""

from collections.abc import Sequence
from itertools import groupby

from locales import _, ngettext
from reports.outcome import Ranked
from reports.sentences.phrases import (
    MOST_NAMED,
    number,
    percent,
    points,
    quoted,
)

MOST_CLAUSES = 4


def figure_text(row: Ranked, value: float | None = None) -> str:
    """Show a row's points or weight, or another `value` of the same kind."""
    return (points if row.points else percent)(row.shown.value if value is None else value)


def range_text(row: Ranked) -> str:
    """Return, for example, "22–34%"; "" without a range."""
    if not (ends := row.shown.interval):
        return ""
    if row.points:
        return f"{number(ends[0], 0)}–{number(ends[1], 0)}"
    digits = 0 if ends[1] >= 0.1 else 1
    return f"{number(100 * ends[0], digits, fixed=True)}–{percent(ends[1], digits)}"


def settled_sentence(rows: Sequence[Ranked]) -> str:
    """Return, for example, "“Rainfall” is first; places 2 to 8 are open."; "" without tiers."""
    if not rows or rows[0].tier is None:
        return ""
    top, *lower = [list(tier) for _number, tier in groupby(rows, lambda row: row.tier)]
    if not lower:
        return _("No place in the ranking is settled.")
    clauses, start = [_top_clause(top)], len(top) + 1
    runs = _runs(lower)
    for position, (run, is_open) in enumerate(runs):
        if len(clauses) == MOST_CLAUSES - 1 and len(runs) > position + 1:
            rest = len({row.tier for row in rows[start - 1 :]})
            clauses.append(
                ngettext("the rest form {n} tier", "the rest form {n} tiers", rest),
            )
            break
        clauses.append(_lower_clause(run, start, is_open, is_last=run[-1] is rows[-1]))
        start += len(run)
    return "; ".join(clauses) + "."


def _runs(tiers: list[list[Ranked]]) -> list[tuple[list[Ranked], bool]]:
    """Join neighbouring tiers of one item; tell of each run whether its order is open."""
    runs = []
    for is_open, group in groupby(tiers, lambda tier: len(tier) > 1):
        alike = list(group)
        runs += [(tier, True) for tier in alike] if is_open else [([t[0] for t in alike], False)]
    return runs


def _top_clause(tier: Sequence[Ranked]) -> str:
    items = quoted(*(row.item for row in tier))
    if len(tier) == 1:
        return _("{item} is first", item=items)
    if len(tier) <= MOST_NAMED:
        return _("{items} lead, in an open order", items=items)
    return _("The top {count} lead, in an open order", count=len(tier))


def _lower_clause(run: Sequence[Ranked], first: int, is_open: bool, *, is_last: bool) -> str:
    last = first + len(run) - 1
    if len(run) == 1 and is_last:
        return _("{item} is last", item=quoted(run[0].item))
    if len(run) == 1:
        return _("{item} is in place {place}", item=quoted(run[0].item), place=first)
    if len(run) == 2 and is_open:
        return _("places {first} and {last} are open", first=first, last=last)
    if len(run) == 2:
        return _("places {first} and {last} are settled", first=first, last=last)
    if is_open:
        return _("places {first} to {last} are open", first=first, last=last)
    return _("places {first} to {last} are settled", first=first, last=last)
