"""A picture's marks as SVG, whose text stays text for an editor or a screen reader."""

from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement, tostring

from reports.charts.marks import DOT_EDGE, Box, Dot, Label, Line, Mark
from reports.printable import one_line

_MILLIMETRES_PER_POINT = 170 / 600
"""A page's chart fills the 170 mm between a journal's margins, and its letters are 9 or 10 pt."""
_ANCHORS = {"left": "start", "center": "middle", "right": "end"}


def as_svg(marks: Sequence[Mark], width: int, height: int, title: str) -> str:
    root = Element("svg", xmlns="http://www.w3.org/2000/svg", role="img")
    root.attrib |= {
        "viewBox": f"0 0 {width} {height}",
        "width": f"{width * _MILLIMETRES_PER_POINT:.1f}mm",
        "height": f"{height * _MILLIMETRES_PER_POINT:.1f}mm",
        "font-family": "DejaVu Sans, Verdana, sans-serif",
        "aria-label": one_line(title),
    }
    for mark in (Box(0, 0, width, height, "white"), *marks):
        _draw(root, mark)
    return tostring(root, encoding="unicode")


def _draw(root: Element, mark: Mark) -> None:
    def add(tag: str, **traits: str | float) -> Element:
        texts = {name.replace("_", "-"): _text(value) for name, value in traits.items()}
        return SubElement(root, tag, texts)

    match mark:
        case Label(x, y, text, size, colour, bold, align):
            style = {"font_weight": "bold" if bold else "normal", "text_anchor": _ANCHORS[align]}
            add("text", x=x, y=y, font_size=size, fill=colour, **style).text = text
        case Box(x, y, width, height, colour):
            add("rect", x=x, y=y, width=width, height=height, fill=colour)
        case Line(xs, ys, colour, width):
            points = " ".join(f"{_text(x)},{_text(y)}" for x, y in zip(xs, ys, strict=True))
            add("polyline", points=points, fill="none", stroke=colour, stroke_width=width)
        case Dot(x, y, size, colour, fill):
            add("circle", cx=x, cy=y, r=size / 2, fill=fill, stroke=colour, stroke_width=DOT_EDGE)


def _text(value: str | float) -> str:
    return value if isinstance(value, str) else f"{round(value, 2):g}"
