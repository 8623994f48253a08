"""A picture as wide as a phone that grows downwards, and text that always draws on it."""

import io
import threading
import unicodedata
from bisect import bisect
from collections import Counter
from collections.abc import Sequence
from functools import cache
from itertools import accumulate
from pathlib import Path
from typing import Literal

import matplotlib
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.ft2font import FT2Font, LoadFlags
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle
from matplotlib.text import Text
from matplotlib.transforms import Affine2D

from locales import _
from reports.charts.palette import INK, MUTED
from reports.printable import one_line

WIDTH = 360
"""In points, which a phone shows at about one CSS pixel each."""
LEFT, RIGHT = 16, WIDTH - 16
LEADING = 1.3
_PIXELS_PER_POINT = 3
_FONTS = Path(matplotlib.get_data_path(), "fonts", "ttf")
_FONT_FILES = {False: _FONTS / "DejaVuSans.ttf", True: _FONTS / "DejaVuSans-Bold.ttf"}
_drawing = threading.Lock()  # matplotlib's caches are shared between figures

Align = Literal["left", "center", "right"]


class Canvas:
    """Collects marks in points from the top left corner; `y` is the top of the free space."""

    def __init__(self) -> None:
        self.y = 16.0
        self._marks: list[Artist] = []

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
        font = FontProperties(fname=_FONT_FILES[bold], size=size)
        self._marks.append(
            Text(x, y + size, drawable(text), color=colour, ha=align, font=font, parse_math=False)
        )

    def paragraph(
        self,
        text: str,
        size: float = 12,
        colour: str = INK,
        *,
        bold: bool = False,
        left: float = LEFT,
        first_line_end: float = RIGHT,
        most_lines: int = 4,
    ) -> None:
        widths = [first_line_end - left] + [RIGHT - left] * (most_lines - 1)
        for line in wrapped(text, widths, size, bold):
            self.text(left, self.y, line, size, colour, bold=bold)
            self.y += size * LEADING

    def box(self, x: float, y: float, width: float, height: float, colour: str) -> None:
        self._marks.append(Rectangle((x, y), width, height, facecolor=colour, linewidth=0))

    def line(
        self, xs: Sequence[float], ys: Sequence[float], colour: str = MUTED, width: float = 1
    ) -> None:
        self._marks.append(Line2D(xs, ys, linewidth=width, color=colour))

    def dot(
        self, x: float, y: float, colour: str, size: float = 6, *, hollow: bool = False
    ) -> None:
        fill = "white" if hollow else colour
        self._marks.append(Line2D([x], [y], color=colour, marker="o", ms=size, mfc=fill, mew=1.2))

    def png(self) -> bytes:
        height, scale = round(self.y + 12), _PIXELS_PER_POINT
        to_pixels = Affine2D().scale(scale, -scale).translate(0, height * scale)
        saved = io.BytesIO()
        with _drawing:
            figure = Figure((WIDTH / 72, height / 72), dpi=72 * scale, facecolor="white")
            for order, mark in enumerate(self._marks):
                mark.set(transform=to_pixels, zorder=order)
                figure.add_artist(mark)
            FigureCanvasAgg(figure).print_png(saved)  # type: ignore[no-untyped-call]
        return saved.getvalue()


def text_width(text: str, size: float, bold: bool = False) -> float:
    advances = _advances(bold)
    return size * sum(advances.get(character, 0) for character in text)


def wrapped(text: str, widths: Sequence[float], size: float, bold: bool = False) -> list[str]:
    """Break `text` into at most one line for each of `widths`.

    What does not fit is cut from the middle, since names that begin alike often differ at the end.
    """

    def fitting(part: str, width: float) -> int:
        return bisect(list(accumulate(text_width(each, size, bold) for each in part)), width)

    rest = drawable(text)
    lines: list[str] = []
    for width in widths[:-1]:
        end = fitting(rest, width)
        if end == len(rest):
            return [*lines, rest]
        if (space := rest.rfind(" ", end // 2, end + 1)) > 0:
            end = space
        lines.append(rest[:end])
        rest = rest[end:].lstrip()
    if text_width(rest, size, bold) > widths[-1]:
        half = (widths[-1] - text_width("…", size, bold)) / 2
        rest = f"{rest[: fitting(rest, half)]}…{rest[len(rest) - fitting(rest[::-1], half) :]}"
    return [*lines, rest]


def drawable(text: str) -> str:
    """Leave out what the font cannot draw. If that is everything, spell out its emoji."""
    text = unicodedata.normalize("NFC", one_line(text))
    kept = "".join(filter(_drawable_characters().__contains__, text))
    if not kept.strip():
        symbols = [each for each in text if unicodedata.category(each) == "So"]
        kept = ", ".join(unicodedata.name(each, "").lower() for each in symbols)
    return " ".join(kept.split())


def labels(items: Sequence[str]) -> dict[str, str]:
    """Return a drawable label for each item; one that lost its meaning gets the item's number."""
    drawn = [drawable(item) for item in items]
    uses = Counter(drawn)
    result = {}
    for position, (item, label) in enumerate(zip(items, drawn, strict=True), 1):
        if not label or uses[label] > 1 or _letters(label) < _letters(item):
            label = f"{label} ({_('item {number}', number=position)})".lstrip()
        result[item] = label
    return result


def _letters(text: str) -> int:
    return sum(map(str.isalpha, unicodedata.normalize("NFC", text)))


@cache
def _drawable_characters() -> set[str]:
    emoji_modifiers = set("\u200d\ufe0e\ufe0f\u20e3")  # in the font, but useless on their own
    return (_advances(False).keys() & _advances(True).keys()) - emoji_modifiers


@cache
def _advances(bold: bool) -> dict[str, float]:
    """Return the width of every character of the font, at size 1."""
    font = FT2Font(str(_FONT_FILES[bold]))
    font.set_size(100, 72)
    return {
        chr(code): font.load_char(code, LoadFlags.NO_HINTING).linearHoriAdvance / 65536 / 100
        for code in font.get_charmap()
    }
