"""Measuring and breaking text in the charts' font, and leaving out what that font lacks."""

import unicodedata
from bisect import bisect
from collections import Counter
from collections.abc import Sequence
from functools import cache
from itertools import accumulate
from pathlib import Path

import matplotlib
from matplotlib.ft2font import FT2Font, LoadFlags

from locales import _
from reports.printable import one_line


def font_file(bold: bool) -> Path:
    name = "DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf"
    return Path(matplotlib.get_data_path(), "fonts", "ttf", name)


def text_width(text: str, size: float, bold: bool = False) -> float:
    """A letter that the font lacks is taken to be square, as a Chinese one is."""
    advances = _advances(bold)
    return size * sum(advances.get(character, 1) for character in text)


def wrapped(text: str, widths: Sequence[float], size: float, bold: bool = False) -> list[str]:
    """Break `text` into at most one line for each of `widths`.

    What does not fit is cut from the middle, since names that begin alike often differ at the end.
    """

    def fitting(part: str, width: float) -> int:
        return bisect(list(accumulate(text_width(each, size, bold) for each in part)), width)

    rest = text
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
    font = FT2Font(str(font_file(bold)))
    font.set_size(100, 72)
    return {
        chr(code): font.load_char(code, LoadFlags.NO_HINTING).linearHoriAdvance / 65536 / 100
        for code in font.get_charmap()
    }
