"""A picture's marks as PNG, drawn by matplotlib."""

import io
import threading
from collections.abc import Sequence

from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle
from matplotlib.text import Text
from matplotlib.transforms import Affine2D

from reports.charts.lettering import font_file
from reports.charts.marks import DOT_EDGE, Box, Dot, Label, Line, Mark

_PIXELS_PER_POINT = 3
_drawing = threading.Lock()  # matplotlib's caches are shared between figures


def as_png(marks: Sequence[Mark], width: int, height: int) -> bytes:
    scale = _PIXELS_PER_POINT
    to_pixels = Affine2D().scale(scale, -scale).translate(0, height * scale)
    saved = io.BytesIO()
    with _drawing:
        figure = Figure((width / 72, height / 72), dpi=72 * scale, facecolor="white")
        for order, artist in enumerate(map(_artist, marks)):
            artist.set(transform=to_pixels, zorder=order)
            figure.add_artist(artist)
        FigureCanvasAgg(figure).print_png(saved)  # type: ignore[no-untyped-call]
    return saved.getvalue()


def _artist(mark: Mark) -> Artist:
    match mark:
        case Label(x, y, text, size, colour, bold, align):
            font = FontProperties(fname=font_file(bold), size=size)
            return Text(x, y, text, color=colour, ha=align, font=font, parse_math=False)
        case Box(x, y, width, height, colour):
            return Rectangle((x, y), width, height, facecolor=colour, linewidth=0)
        case Line(xs, ys, colour, width):
            return Line2D(xs, ys, linewidth=width, color=colour)
        case Dot(x, y, size, colour, fill):
            return Line2D([x], [y], color=colour, marker="o", ms=size, mfc=fill, mew=DOT_EDGE)
