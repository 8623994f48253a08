"""A hierarchy as a tree that grows from the goal on the left to the alternatives on the right."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from engine.results import Synthesis
from locales import _, ngettext
from reports.charts.canvas import LEADING, LEFT, PAGE, Canvas
from reports.charts.lettering import text_width, wrapped
from reports.charts.palette import FAINT, MUTED, PALE_BLUE
from reports.hierarchy import Node, holds_alternatives, nodes
from reports.printable import one_line
from reports.sentences.phrases import percent

MOST_ROWS = 28
ROOMY_ROWS = 20
"""Up to this many, a page has room for names of two lines."""
MOST_LEVELS = 4
MOST_ALTERNATIVES = 12
_SIZE, _PADDING, _GAP, _ARM = 10.5, 3, 4, 10


@dataclass
class _Box:
    name: str
    figure: str = ""
    parts: list["_Box"] = field(default_factory=list)
    has_alternatives: bool = False

    @property
    def rows(self) -> int:
        return sum(part.rows for part in self.parts) or 1

    @property
    def depth(self) -> int:
        return 1 + max((part.depth for part in self.parts), default=0)


def hierarchy_diagram(synthesis: Synthesis) -> Canvas:
    """Draw each criterion with its local weight. Long lists keep only their heaviest items."""
    canvas, goal = Canvas(_("The hierarchy"), PAGE), _tree(synthesis)
    shared = [item for item, parts in synthesis.contributions.items() if len(parts) > 1]
    columns = goal.depth + bool(shared)
    step = (canvas.right - LEFT + 2 * _ARM) / columns
    width, rail = step - 2 * _ARM, LEFT + (columns - 1) * step - _ARM
    is_roomy = goal.rows <= ROOMY_ROWS
    ends: list[float] = []

    def draw(box: _Box, x: float) -> float:
        """Draw a box level with the middle of its parts, and return that height."""
        top, lines = canvas.y, _lines(box, width, min(5, box.rows + is_roomy))
        height = len(lines) * _SIZE * LEADING + 2 * _PADDING
        below = [draw(part, x + step) for part in box.parts]
        middle = max((below[0] + below[-1]) / 2 if below else 0, top + height / 2)
        _draw_box(canvas, box, lines, x, middle - height / 2, width)
        _join(canvas, x + width + _ARM, [middle] if below else [], below)
        if box.has_alternatives:
            canvas.line([x + width, rail - _ARM], [middle] * 2, MUTED, 0.7)
            ends.append(middle)
        canvas.y = max(canvas.y, middle + height / 2 + _GAP)
        return middle

    draw(goal, LEFT)
    if shared:
        ranked = sorted(shared, key=lambda item: -synthesis.overall[item])
        listed = _cut([_Box(item) for item in ranked], MOST_ALTERNATIVES)
        bottom, row = canvas.y, _SIZE * LEADING + 2 * _PADDING + _GAP
        canvas.y = max(LEFT, (bottom + LEFT - row * len(listed)) / 2)
        middles = [draw(box, rail + _ARM) for box in listed]
        _join(canvas, rail, ends, middles)
        canvas.y = max(canvas.y, bottom)
    return canvas


def _tree(synthesis: Synthesis) -> _Box:
    under: dict[str, list[Node]] = defaultdict(list)
    for node in nodes(synthesis, alternatives=False):
        under[node.parent].append(node)

    def parts(title: str, most: int) -> list[_Box]:
        boxes = [
            _Box(
                node.item,
                percent(node.local),
                parts(node.item, most) if node.has_parts and node.level < MOST_LEVELS else [],
                holds_alternatives(synthesis, node.item),
            )
            for node in under[title]
        ]
        return _cut(boxes, most)

    title = synthesis.tops[0]
    trees = (_Box(title, parts=parts(title, most)) for most in range(MOST_ROWS, 1, -1))
    return next(tree for tree in trees if tree.rows <= MOST_ROWS)


def _cut(boxes: list[_Box], most: int) -> list[_Box]:
    if len(boxes) <= most:
        return boxes
    rest = len(boxes) - most + 1
    return [*boxes[: most - 1], _Box(ngettext("…and {n} more", "…and {n} more", rest))]


def _lines(box: _Box, width: float, most: int) -> list[str]:
    room = width - 4 * _PADDING - text_width(box.figure, _SIZE)
    return wrapped(one_line(box.name), [room] * most, _SIZE)


def _draw_box(
    canvas: Canvas, box: _Box, lines: Sequence[str], x: float, y: float, width: float
) -> None:
    colour = PALE_BLUE if box.parts or box.has_alternatives else FAINT
    canvas.box(x, y, width, len(lines) * _SIZE * LEADING + 2 * _PADDING, colour)
    for number, line in enumerate(lines):
        canvas.text(x + _PADDING + 1, y + _PADDING + number * _SIZE * LEADING, line, _SIZE)
    if box.figure:
        canvas.text(x + width - _PADDING, y + _PADDING, box.figure, _SIZE, MUTED, align="right")


def _join(canvas: Canvas, x: float, lefts: Sequence[float], rights: Sequence[float]) -> None:
    """Draw an upright at `x`, with an arm to each box on either side."""
    for heights, end in ((lefts, x - _ARM), (rights, x + _ARM)):
        for y in heights:
            canvas.line([x, end], [y, y], MUTED, 0.7)
    if heights := [*lefts, *rights]:
        canvas.line([x, x], [min(heights), max(heights)], MUTED, 0.7)
