"""How a pasted list was read, with a way to each other reading."""

from collections.abc import Callable

from handlers.screens.expert import cancel_button
from handlers.screens.parts import Button, Screen, bold, button, italic, shortened
from handlers.screens.study import outline_lines
from locales import _
from models import HeldText, Study
from rounds.typed.outline import Reading
from rounds.typed.pasting.guesses import Guess, Point


def with_guesses(
    status: Screen, study: Study, held: HeldText, reading: Reading, reversed_: int
) -> Screen:
    def other(label: str, point: Point) -> Button:
        return button(label, "reread", study.id, held.id, reversed_ ^ point)

    lines, rows = _guesses(reading, other)
    return Screen([*status.lines, "", *lines], [*rows, *status.keyboard])


def ask_title(held: HeldText, reading: Reading, reversed_: int, study: Study | None) -> Screen:
    def other(label: str, point: Point) -> Button:
        if study:
            return button(label, "reread", study.id, held.id, reversed_ ^ point)
        return button(label, "use_list", held.id, reversed_ ^ point)

    lines, rows = _guesses(reading, other)
    return Screen(
        [
            _("I have your list:"),
            *outline_lines(reading.outline),
            "",
            *lines,
            "",
            bold(_("What is to be decided?")),
            _("Type a short title, such as: Site for the weather station"),
        ],
        [*rows, [cancel_button()]],
    )


def file_preview(name: str, held: HeldText, reading: Reading) -> Screen:
    title = reading.outline.title
    return Screen(
        [
            bold(name),
            _("I found no answers in this file, so I have read it as a list to rank:"),
            "",
            bold(title) if title else None,
            *outline_lines(reading.outline),
        ],
        [[button(_("Yes, make it a study"), "use_list", held.id, 0)], [cancel_button()]],
    )


def _guesses(
    reading: Reading, other: Callable[[str, Point], Button]
) -> tuple[list[str], list[list[Button]]]:
    lines = [_("I left out “{text}”.", text=shortened(text)) for text in reading.left_out]
    rows = []
    for guess in reading.doubts:
        statement, label = guess_in_words(guess)
        lines.append(statement)
        rows.append([other(label, guess.point)])
    return [italic(line) for line in lines], rows


def guess_in_words(guess: Guess) -> tuple[str, str]:
    """Return what was taken, and the label of the button that takes the opposite."""
    text, short = shortened(guess.subject), shortened(guess.subject, 14)
    left_out = _("I left out “{text}”.", text=text), _("Make “{text}” an item", text=short)
    item = _("I took “{text}” for an item.", text=text)
    kept = item, _("Leave out “{text}”", text=short)
    descriptions = _("I took “{text}” and the like for descriptions.", text=text)
    if_true, if_false = {
        Point.TITLE: (
            (_("I took “{text}” for the title.", text=text), left_out[1]),
            (item, _("“{text}” is the title", text=short)),
        ),
        Point.HEADING: (left_out, kept),
        Point.CLOSING: (left_out, kept),
        Point.TRIMMED: (kept, left_out),
        Point.LEVELS: (
            (
                _("I took “{text}” and the like for sub-criteria.", text=text),
                _("They are descriptions"),
            ),
            (descriptions, _("They are sub-criteria")),
        ),
        Point.DESCRIPTIONS: (
            (descriptions, _("They belong to the names")),
            (
                _("I took “{text}” and the like for parts of the names.", text=text),
                _("They are descriptions"),
            ),
        ),
        Point.SHARES: (
            (
                _("I took “{text}” and the like for fixed weights.", text=text),
                _("They belong to the names"),
            ),
            (
                _("I took “{text}” and the like for parts of the names.", text=text),
                _("They are fixed weights"),
            ),
        ),
        Point.SAME: (
            (
                _("“{text}” is one item wherever it stands, with one weight.", text=text),
                _("They are different things"),
            ),
            (
                _(
                    "“{text}” stands in several places. Does the same name mean the same thing? "
                    "For now they are different items.",
                    text=text,
                ),
                _("Same name, same thing"),
            ),
        ),
        Point.SECTIONS: (
            (
                _("I took “{text}” for the heading of the alternatives.", text=text),
                _("“{text}” is a criterion", text=short),
            ),
            (
                _("I took “{text}” for a criterion.", text=text),
                _("It heads the alternatives"),
            ),
        ),
        Point.ALTERNATIVES: (
            (
                _("I took “{text}” and the like for alternatives.", text=text),
                _("They are sub-criteria"),
            ),
            (
                _("I took “{text}” and the like for sub-criteria.", text=text),
                _("They are alternatives"),
            ),
        ),
    }[guess.point]
    return if_true if guess.holds else if_false
