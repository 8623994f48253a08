"""What a ranking settles and what it leaves open, in plain sentences."""

from collections.abc import Sequence
from itertools import groupby

from engine.quality.certainty import LEVEL
from locales import _, ngettext
from reports.outcome import Ranked
from reports.sentences.phrases import MOST_NAMED, chance, number, percent, quoted, tie_finding

MOST_CLAUSES = 4
SLIM_LEAD = 0.85
"""The runner-up is close if it has this share of the winner's weight."""
FAIR_CHANCE = 0.25


def headline(rows: Sequence[Ranked]) -> str:
    """Name the heaviest item. It only "comes first" if that is settled."""
    if not rows:
        return _("There is no result.")
    if tie := tie_finding([row.item for row in rows if row.place == 1], len(rows)):
        return tie
    item, weight = quoted(rows[0].item), percent(rows[0].weight)
    if rows[0].tier != rows[1].tier:
        return _("{item} comes first, with a weight of {weight}.", item=item, weight=weight)
    return _("{item} has the highest weight, {weight}.", item=item, weight=weight)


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


def lead_warning(rows: Sequence[Ranked]) -> str:
    """Warn that a sole winner's lead may not hold; "" if nothing says so."""
    if len(rows) < 2 or rows[1].place == 1:
        return ""
    winner, slim = rows[0], rows[1].weight >= SLIM_LEAD * rows[0].weight
    if winner.chance_first is None:
        points = number(max(100 * (winner.weight - rows[1].weight), 0.01))
        lead = _(
            "The lead over {item} is slim: {points} percentage points.",
            item=quoted(rows[1].item),
            points=points,
        )
        return lead if slim else ""
    if winner.chance_first >= LEVEL:
        return ""
    item, odds = quoted(winner.item), chance(winner.chance_first)
    if slim and winner.chance_first >= FAIR_CHANCE:
        return _(
            "It is a close call: the chance that a far larger panel like this one would put "
            "{item} first is {chance}.",
            item=item,
            chance=odds,
        )
    if winner.first_weight is not None:
        return _(
            "Judged by the first answers, the chance that a far larger panel like this one would "
            "put {item} first is {chance}.",
            item=item,
            chance=odds,
        )
    return _(
        "The chance that a far larger panel like this one would put {item} first is {chance}.",
        item=item,
        chance=odds,
    )


def tiers_note() -> str:
    return _(
        "A line parts two tiers where a far larger panel like this one would put all above it "
        "ahead of all below with a chance of at least {level}. Within a tier, the order is open.",
        level=percent(LEVEL, 0),
    )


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
