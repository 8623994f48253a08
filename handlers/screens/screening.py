"""Choosing the items of a rated list that go on to comparisons."""

from collections.abc import Sequence

from handlers.screens.parts import Screen, bold, button, italic
from handlers.screens.rankings import TIER_LINE
from handlers.screens.study import back_button
from locales import _, ngettext
from models import Study
from reports.ratings import Rated
from reports.sentences.ratings import figures_in_words, figures_note
from rounds.counts.results import Results

AROUND_THE_CUT = 10
"""Items to show on each side of it."""
STRIDE = 5


def is_screening(study: Study, found: Results | None) -> bool:
    if found is None or len(study.lists) > 1 or not study.lists[0].is_rated:
        return False
    return len(found.analyses) == 1 and bool(found.analyses[0].merits)


def cut(study: Study, found: Results, rows: Sequence[Rated], count: int) -> Screen:
    """The first `count` of the `rows` are kept."""
    ratings, start = found.analyses[0].ratings, max(0, count - AROUND_THE_CUT)
    assert ratings
    lines = [f"{n}. {row.item} — {figures_in_words(row)}" for n, row in enumerate(rows, 1)]
    dropped = lines[count : count + AROUND_THE_CUT]
    steps = (-STRIDE, -1, 1, STRIDE) if len(rows) > 2 * AROUND_THE_CUT else (-1, 1)
    movers = [
        button(f"{step:+}".replace("-", "−"), "screening", study.id, count + step)
        for step in steps
        if 2 <= count + step <= len(rows)
    ]
    go_on = ngettext("Compare this {n} item", "Compare these {n} items", count)
    return Screen(
        [
            bold(_("Which items of “{title}” go on to comparisons?", title=study.title)),
            _("Those above the line, in a new draft with the same panel. You can edit it first."),
            "",
            "…" if start else None,
            *lines[start:count],
            TIER_LINE,
            *dropped,
            "…" if count + len(dropped) < len(rows) else None,
            "",
            italic(figures_note(ratings.scale)),
        ],
        [
            movers,
            [button(go_on, "screened", study.id, found.tally.number, count)],
            [back_button(study)],
        ],
    )
