"""A moderator's choice of what is rated and on which scale."""

from collections.abc import Sequence

from engine.ratings.scale import FIVE_LEVELS, ZERO_TO_TEN
from handlers.screens.expert import cancel_button
from handlers.screens.levels import scale_in_words
from handlers.screens.parts import (
    Button,
    Page,
    Screen,
    bold,
    button,
    copyable,
    few,
    shortened,
    ticked,
)
from locales import _
from models import Question, Study
from rounds.design import stored_scales
from rounds.forms.ratings import scale_of
from rounds.typed.levels import written

ALL = 0
"""Stands for a question's id where all that can be rated are meant."""
STOCK_SCALES = (None, FIVE_LEVELS, ZERO_TO_TEN)
"""Keyboards hold positions in this."""


def rating_button(study: Study) -> Button:
    if len(study.lists) > 1:
        return button(_("Rated criteria"), "rated", study.id, 0)
    return button(_("Rate instead of comparing"), "rate_list", study.id, ALL)


def rated_line(study: Study) -> str | None:
    rows, scale = stored_scales.rated(study), stored_scales.common_scale(study)
    if scale and len(study.lists) == 1:
        return _("Each item is rated: {scale}.", scale=scale_in_words(scale))
    return _("Rated: {names}", names=few([row.title for row in rows])) if rows else None


def criteria(study: Study, number: int) -> Screen:
    page = Page(stored_scales.rateable(study), number)
    return Screen(
        [
            bold(_("Which criteria should be rated?")),
            _(
                "Experts give each alternative a mark with one tap, and the result is points out "
                "of 100."
            ),
            "",
            *(f"• {row.title}: {scale_in_words(scale_of(row))}" for row in page.entries),
            page.caption,
        ],
        [
            [button(_("All of them"), "rate_list", study.id, ALL)] if page.entries else [],
            *(
                [button(ticked(shortened(row.title), row.is_rated), "rate_list", study.id, row.id)]
                for row in page.entries
            ),
            page.turners("rated", study.id),
            [button(_("Back"), "plan", study.id)],
        ],
    )


def choice(study: Study, key: int, rows: Sequence[Question]) -> Screen:
    present = {scale_of(row) for row in rows}
    is_own = len(present) == 1 and present.isdisjoint(STOCK_SCALES)

    def stock(label: str, place: int) -> list[Button]:
        chosen = present == {STOCK_SCALES[place]}
        return [button(ticked(label, chosen), "rate_on", study.id, key, place)]

    back = ("rated", study.id, 0) if len(study.lists) > 1 else ("plan", study.id)
    return Screen(
        [
            bold(few([row.title for row in rows])),
            _("On which scale? A mark is worth its share of the top one."),
        ],
        [
            stock(_("Five named levels, 1 to 5"), 1),
            stock(_("0 to 10"), 2),
            [button(ticked(_("My own levels"), is_own), "levels", study.id, key)],
            stock(_("Compare in pairs"), 0),
            [button(_("Back"), *back)],
        ],
    )


def ask_levels(rows: Sequence[Question]) -> Screen:
    own = next((s for s in map(scale_of, rows) if s and s.levels[0].name), None)
    example = _(
        "10 = Excellent | Exceeds the requirements\n6 = Adequate | Meets them\n"
        "0 = Unacceptable | Fails to meet them"
    )
    return Screen(
        [
            bold(_("Send the levels, each on its own line.")),
            _("Give its mark, its name and, if you like, what it takes:"),
            copyable(written(own) if own else example),
        ],
        [[cancel_button()]],
    )
