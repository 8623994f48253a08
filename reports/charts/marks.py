"""What a picture is made of, in points from its top left corner."""

from dataclasses import dataclass
from typing import Literal

Align = Literal["left", "center", "right"]


@dataclass(frozen=True)
class Label:
    x: float
    baseline: float
    text: str
    size: float
    colour: str
    bold: bool
    align: Align


@dataclass(frozen=True)
class Box:
    x: float
    y: float
    width: float
    height: float
    colour: str


@dataclass(frozen=True)
class Line:
    xs: tuple[float, ...]
    ys: tuple[float, ...]
    colour: str
    width: float


@dataclass(frozen=True)
class Dot:
    x: float
    y: float
    size: float
    colour: str
    fill: str


Mark = Label | Box | Line | Dot
DOT_EDGE = 1.2
