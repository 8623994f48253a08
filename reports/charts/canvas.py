"""A picture as wide as a phone or a page, which grows downwards."""

from collections.abc import Sequence

from reports.charts import lettering
from reports.charts.marks import Align, Box, Dot, Label, Line, Mark
from reports.charts.palette import INK, MUTED
from reports.charts.svg import as_svg
from reports.printable import one_line

PHONE, PAGE = 360, 600
"""Widths in points, which a phone shows at about one CSS pixel each."""
LEFT = 16
LEADING = 1.3
_NAMES, _FIGURES = 170, 56
"""On a page, the room beside each row's marks."""


class Canvas:
    """Collects marks in points from the top left corner; `y` is the top of the free space.

    A row's marks lie between `start` and `end`. A phone's picture becomes a PNG, and so holds only
    what its font can draw. Any other is for SVG.
    """

    def __init__(self, title: str, width: int = PHONE) -> None:
        self.title, self.width, self.right = title, width, width - LEFT
        self.is_page = width != PHONE
        self.start: float = LEFT + _NAMES * self.is_page
        self.end: float = self.right - _FIGURES * self.is_page
        self.y = 16.0
        self.reserved = 0.0
        """How far down the name beside the present row reaches."""
        self._marks: list[Mark] = []

    @property
    def span(self) -> float:
        return self.end - self.start

    def keep_for_figures(self, room: float) -> None:
        self.end = self.right - room * self.is_page

    def labels(self, items: Sequence[str]) -> dict[str, str]:
        return {item: item for item in items} if self.is_page else lettering.labels(items)

    def text(
        self,
        x: float,
        y: float,
        text: str,
        size: float = 12,
        colour: str = INK,
        *,
        bold: bool = False,
        align: Align = "left",
    ) -> None:
        """Write one line whose top is at `y`."""
        self._marks.append(Label(x, y + size, self._drawable(text), size, colour, bold, align))

    def paragraph(
        self,
        text: str,
        size: float = 12,
        colour: str = INK,
        *,
        bold: bool = False,
        left: float = LEFT,
        right: float | None = None,
        first_line_end: float | None = None,
        most_lines: int = 4,
    ) -> None:
        right = right or self.right
        widths = [(first_line_end or right) - left] + [right - left] * (most_lines - 1)
        for line in lettering.wrapped(self._drawable(text), widths, size, bold):
            self.text(left, self.y, line, size, colour, bold=bold)
            self.y += size * LEADING

    def box(self, x: float, y: float, width: float, height: float, colour: str) -> None:
        self._marks.append(Box(x, y, width, height, colour))

    def line(
        self, xs: Sequence[float], ys: Sequence[float], colour: str = MUTED, width: float = 1
    ) -> None:
        self._marks.append(Line(tuple(xs), tuple(ys), colour, width))

    def dot(
        self, x: float, y: float, colour: str, size: float = 6, *, hollow: bool = False
    ) -> None:
        self._marks.append(Dot(x, y, size, colour, "white" if hollow else colour))

    def png(self) -> bytes:
        from reports.charts.png import as_png  # slow to import

        return as_png(self._marks, self.width, round(self.y + 12))

    def svg(self) -> str:
        return as_svg(self._marks, self.width, round(self.y + 12), self.title)

    def _drawable(self, text: str) -> str:
        return one_line(text) if self.is_page else lettering.drawable(text)
