"""An expert's questions about one item of a rated list."""

import zlib
from collections.abc import Callable, Sequence

from engine.ratings.scale import RatingScale
from handlers.screens import levels
from handlers.screens.answering import (
    FITS_A_BUTTON,
    heading,
    packed,
    position,
    reading_buttons,
    step_button,
)
from handlers.screens.parts import Button, Screen, bold, button, italic, rows_of, shortened
from locales import _
from models import Request
from reports.sentences.phrases import number
from rounds.forms.form import Form, Step, suggestion_of
from rounds.forms.ratings import scale_of
from rounds.running.answering import can_decline, can_finish
from rounds.typed.outline import unqualified


def scale_key(scale: RatingScale) -> int:
    """A number for a button to hold, which tells whether its level still has the same mark."""
    return zlib.crc32(repr(tuple(map(float, scale.marks))).encode()) % 10_000


def question(form: Form, step: Step) -> Screen:
    section, request = step.section, form.request_for(step)
    emphasis: Callable[[str], str] = str if section.answers else bold  # to mark a new criterion
    lines = [*heading(form, section, emphasis), position(form, step), "", bold(_name(step))]
    lines += ["", *_legend(form, step)]
    extras = reading_buttons(form, step)
    if step.pair in section.answers:
        lines += ["", _("Your rating: {rating}", rating=_own_rating(form, step))]
        if not (request and request.reply is None):
            extras.append(button(_("Leave as it is"), "resume", form.expert.id))
    whole, finish = (form.expert.id, form.round_number, section.question.id), []
    if can_decline(form, section):
        extras.append(button(_("Not my field"), "decline", *whole))
    if can_finish(form, section):
        lines += ["", _("You have answered enough: tap Finish, or go on if you like.")]
        finish.append(button(_("Finish"), "enough", *whole))
    moves = [step_button(_("Skip"), "skip", form, step), step_button(_("Back"), "back", form, step)]
    return Screen(lines, [*_marks(form, step), moves, *packed(extras), finish])


def revision(form: Form, step: Step, request: Request, reasons: Sequence[str]) -> Screen:
    row, suggestion = step.section.question, suggestion_of(request, step.section.question)
    assert suggestion
    return Screen(
        [
            bold(_("Look again: {item}", item=_name(step))),
            *heading(form, step.section, emphasis=str),
            position(form, step),
            "",
            _("Your rating: {rating}", rating=_own_rating(form, step)),
            _("The group's view: {view}", view=levels.rating_in_words(form.study, row, suggestion)),
            *(["", _("Why others answered as they did:")] if reasons else []),
            *(italic(f"— {reason}") for reason in reasons),
            "",
            _("Keep your answer if you believe it: you may know what the others do not."),
        ],
        [
            [
                step_button(_("Keep mine"), "keep", form, step),
                step_button(_("Change mine"), "pair", form, step),
            ],
            [step_button(_("Accept the group's"), "accept", form, step)],
            reading_buttons(form, step),
        ],
    )


def _name(step: Step) -> str:
    row = step.section.question
    return unqualified(row.items[step.a], row.title)


def _scale(step: Step) -> RatingScale:
    scale = scale_of(step.section.question)
    assert scale
    return scale


def _own_rating(form: Form, step: Step) -> str:
    given = step.section.answers[step.pair]
    return (
        levels.rating_in_words(form.study, step.section.question, given) if given else _("skipped")
    )


def _marks(form: Form, step: Step) -> list[Sequence[Button]]:
    """Named levels stand one under another, the best on top, and bare numbers in two rows."""
    scale = _scale(step)
    names = levels.names_of(form.study, step.section.question, scale)
    buttons = [
        step_button(
            shortened(levels.label(mark, name), FITS_A_BUTTON),
            *("mark", form, step, grade, scale_key(scale)),
        )
        for grade, (mark, name) in enumerate(zip(scale.marks, names, strict=True), 1)
    ]
    return rows_of(buttons[::-1], 1) if any(names) else rows_of(buttons, 6)


def _legend(form: Form, step: Step) -> list[str]:
    """Say what the buttons cannot: what the ends of bare numbers mean, or the levels in full."""
    scale, row = _scale(step), step.section.question
    if not any(levels.names_of(form.study, row, scale)):
        lowest, *_between, highest = levels.stock_names(form.study, row)
        return [italic(f"{number(scale.low)} = {lowest}, {number(scale.top)} = {highest}")]
    labels = ((levels.label(each.mark, each.name), each.description) for each in scale.levels[::-1])
    return [
        f"{label}: {description}" if description else label
        for label, description in labels
        if description or len(label) > FITS_A_BUTTON
    ]
