"""Hanging each line under its parent."""

from collections.abc import Sequence

from engine.panel import MAX_ITEMS
from locales import _
from rounds.limits import MAX_LEVELS
from rounds.refusal import Refusal
from rounds.typed.pasting.lines import Line, mistake

_UNDER_A_HEADING = 1000  # deeper than any real indent


def nest(goal: Line, lines: Sequence[Line]) -> None:
    """A deeper indent, another kind of marker or a heading with a colon opens a level."""
    _indent_under_headings(lines)
    # Phone keyboards slip in single spaces, and people mix their bullets.
    refusals = []
    for step, dot in ((1, "•"), (2, "•"), (1, "-"), (2, "-")):
        levels = [(line.indent // step, line.marker.replace("•", dot)) for line in lines]
        try:
            _hang(goal, lines, levels)
        except Refusal as refusal:
            refusals.append(refusal)
        else:
            return
    raise refusals[0]


def check_count(items: Sequence[Line], parent: str) -> None:
    if len(items) == 1:
        problem = _(
            "“{item}” is alone under “{parent}”, and a comparison needs two.",
            item=items[0].name,
            parent=parent,
        )
        raise mistake(items[0].number, problem)
    if len(items) > MAX_ITEMS:
        problem = _(
            "Too many items under “{parent}”; the limit is {limit}. Group them under headings.",
            parent=parent,
            limit=MAX_ITEMS,
        )
        raise mistake(items[MAX_ITEMS].number, problem)


def _indent_under_headings(lines: Sequence[Line]) -> None:
    """A colon claims the lines that look like its own, up to an empty line or the next colon."""
    heading, count = None, 0
    for line in lines:
        if heading and (
            (line.level == heading.level and line.name.endswith(":"))
            or line.indent < heading.indent
            or (line.after_gap if count else line.level != heading.level)
        ):
            heading = None
        if heading:
            line.indent, count = line.indent + _UNDER_A_HEADING, count + 1
        elif line.name.endswith(":"):
            heading, count = line, 0
        line.name = line.name.removesuffix(":").strip() or line.name


def _hang(goal: Line, lines: Sequence[Line], levels: Sequence[tuple[int, str]]) -> None:
    for line in (goal, *lines):
        line.children = []
    opened: list[tuple[int, str]] = []
    path = [goal]
    for line, level in zip(lines, levels, strict=True):
        if level in opened:
            del opened[opened.index(level) + 1 :]
        elif not opened or level[0] >= opened[-1][0]:
            opened.append(level)
        else:
            raise mistake(line.number, _("Its indent matches none of the lines above it."))
        if len(opened) > MAX_LEVELS:
            raise mistake(
                line.number, _("Too many levels; the limit is {limit}.", limit=MAX_LEVELS)
            )
        del path[len(opened) :]
        path[-1].children.append(line)
        path.append(line)
    for parent in reversed(list(goal.walk())):
        if parent.children:
            check_count(parent.children, parent.name or "…")
