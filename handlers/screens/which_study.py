"""Telling a moderator's studies apart."""

from collections.abc import Sequence

from markupsafe import escape

from handlers.screens.expert import cancel_button
from handlers.screens.parts import Page, Screen, bold, button, italic, shortened
from handlers.screens.study import state_label
from locales import _
from models import Study


def label(study: Study, studies: Sequence[Study], limit: int = 200) -> str:
    """A copy has the title of its original, so it also gets its number and its state."""
    title = shortened(study.title, limit)
    if sum(shortened(other.title, limit) == title for other in studies) < 2:
        return title
    return _(
        "No. {number}: {title} ({state})",
        number=study.id,
        title=shortened(study.title, limit // 2),
        state=state_label(study),
    )


def named(screen: Screen, study: Study, studies: Sequence[Study]) -> Screen:
    """Put the study's name above a screen that does not have it already."""
    name = label(study, studies)
    first = next(filter(None, screen.lines), "")
    return screen if escape(name) in escape(first) else screen.below(italic(name))


def question(command: str, key: int, studies: Sequence[Study], number: int = 0) -> Screen:
    page = Page(studies, number)
    rows = [[button(label(each, studies, 40), "meant", key, each.id)] for each in page.entries]
    return Screen(
        [bold(_("Which study is {command} for?", command=f"/{command}")), page.caption],
        [*rows, page.turners("which", key), [cancel_button()]],
    )
