"""Costs and measured figures as people write them: ``$1,200.50``, ``1 200,5``, ``40 km``.

One cell seldom tells whether its comma marks thousands or decimals, so a column is read as a whole.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Mapping

from babel.numbers import format_decimal

from engine.budget.funding_rules import written
from files.reading import FileError
from files.reading.numbers import as_number, is_blank
from files.reading.words import quoted
from locales import _, current_language

Place = Callable[[str], str]
"""Says, for a message, where the cell with some key stands."""

SMALLEST, LARGEST = 1e-15, 1e15

_AMOUNT = re.compile(
    r"(?P<before>[^\d.,=+-]*)(?P<number>[-+]?[\d.,][\d.,/ ]*(?:[eE][-+]?\d+)?)"
    r"(?P<after>\D*(?:(?<=m)[23])?)"
)
_SPACED = re.compile(r"(?<=\d)[ '’_](?=\d{3}(?![\d/]))")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(?:([.,])\d{2,3})*?(?(1)\1|([.,]))\d{3}(?:[.,]\d+)?")
_MULTIPLE = re.compile(r"\d\s*(?![A-Z]{3}\b|[eE][-+\d]|грн)[^\W\d]")
_FACTORS = {
    10**3: r"k|thousands?|тис\w*\.?|к",
    10**6: r"mn|mln\.?|mio\.?|millions?|mill[oó]n(?:es)?|млн\.?|мільйон\w*",
    10**9: r"bn|billions?|млрд\.?",
}
_DOUBTFUL = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")


def read_amounts(
    cells: Mapping[str, str], place: Place, neighbours: Iterable[str] = (), *, money: bool = False
) -> tuple[dict[str, float], list[str]]:
    """Return the number in each cell that is not blank, and notes on how they were read.

    `neighbours` are the other columns' amounts, for where this one cannot tell its own marks.
    In a column of `money`, "m" is a million, and never a metre.
    """
    numbers, units, factors = {}, {}, {}
    for key, text in cells.items():
        if not is_blank(text):
            numbers[key], units[key], factors[key] = _split(text, place(key), money=money)
    zeros = {key for key, number in numbers.items() if as_number(number) == 0}  # need no unit
    notes = _check_units(cells, {k: unit for k, unit in units.items() if k not in zeros}, place)
    if large := next((key for key, factor in factors.items() if factor > 1), None):
        for key in (key for key, factor in factors.items() if factor == 1 and key not in zeros):
            raise _two_units(cells[key], cells[large], place(key))
    thousands, guessed = _thousands_mark(numbers, place, neighbours)
    amounts = {}
    for key, number in numbers.items():
        grouped = _GROUPED.fullmatch(number) and thousands == _first_mark(number)
        value = as_number(number.replace(thousands, "") if grouped else number)
        if value is None:
            raise FileError(_("{text} is not a number.", text=quoted(cells[key])), place(key))
        value = float(written(value) * factors[key]) if factors[key] > 1 else value
        if key == large:
            notes.append(
                _("{text} is read as {number}.", text=quoted(cells[key]), number=amount(value))
            )
        if value and not SMALLEST <= abs(value) <= LARGEST:
            cause = _("{text} is too large or too small. Use another unit.", text=quoted(number))
            raise FileError(cause, place(key))
        amounts[key] = value
        if guessed and grouped and not large:
            notes.append(_("{text} is read as {number}.", text=quoted(number), number=int(value)))
            guessed = False
    return amounts, notes


def read_amount(text: str) -> float:
    """Read a number that stands alone. It may have a currency, but not "k" or "million".

    The figures that it goes with may be in thousands already.
    """
    if _MULTIPLE.search(text):
        raise FileError(
            _("Write {text} as a plain number, in the same unit as the costs.", text=quoted(text))
        )
    amounts = read_amounts({"": text}, str)[0]
    if not amounts:
        raise FileError(_("{text} is not a number.", text=quoted(text)))
    return amounts[""]


def read_budget(text: str, costs: Iterable[float]) -> float:
    """Like `read_amount`, but "900k" is multiplied out, unless the costs seem to be in thousands.

    They do if the sum would pay for them all ten times over.
    """
    if _MULTIPLE.search(text) and _split(text, "", money=True)[2] > 1:
        budget = read_amounts({"": text}, str, money=True)[0][""]
        if not 0 < 10 * sum(costs) < budget:
            return budget
    return read_amount(text)


def amount(number: float) -> str:
    """Write a figure in full, as the reader's language does."""
    return format_decimal(written(number), locale=current_language(), decimal_quantization=False)


def plain_amount(number: float) -> str:
    """Write a figure so that it is read back as it is."""
    return str(number).removesuffix(".0")


def _split(text: str, place: str, *, money: bool) -> tuple[str, str, int]:
    """Return the number without spaces in it, its unit, and what "k" or "million" makes of it."""
    plain = unicodedata.normalize("NFKC", text).replace("−", "-").lstrip("'=")
    plain = re.sub(r"^-([^\d.,]+)", r"\1-", plain)  # -$5
    match = _AMOUNT.fullmatch(_SPACED.sub("", plain))
    if not match or re.search(r"[(<>≤≥#]", match["before"]):
        raise FileError(_("{text} is not a number.", text=quoted(text)), place)
    has_sign = any(unicodedata.category(letter) == "Sc" for letter in plain)
    factor, after = _factor(match["after"].strip(), money=money or has_sign)
    return match["number"].strip(), "".join((match["before"] + after).casefold().split()), factor


def _factor(unit: str, *, money: bool) -> tuple[int, str]:
    """Return the factor that a unit begins with, and the rest of it."""
    short = {10**6: "m|mm", 10**3: "mil"} if money else {10**6: "(?-i:M)"}
    for factor, words in (*_FACTORS.items(), *short.items()):
        if found := re.match(rf"(?:{words})(?![\w/])", unit, re.IGNORECASE):
            return factor, unit[found.end() :]
    return 1, unit


def _two_units(text: str, other: str, place: str) -> FileError:
    cause = _(
        "{text} and {other} are not in one unit. Write plain numbers in the same unit.",
        text=quoted(text),
        other=quoted(other),
    )
    return FileError(cause, place)


def _check_units(cells: Mapping[str, str], units: Mapping[str, str], place: Place) -> list[str]:
    """A currency sign may be left off some cells. Letters may not: 500 beside 2k."""
    named = {key: unit for key, unit in units.items() if unit}
    if not named:
        return []
    is_sign = all(unicodedata.category(letter) == "Sc" for own in named.values() for letter in own)
    compared = named if is_sign else units
    unit = Counter(compared.values()).most_common(1)[0][0]
    first = next(key for key, own in compared.items() if own == unit)
    for key, own in compared.items():
        if own != unit:
            raise _two_units(cells[key], cells[first], place(key))
    if is_sign:
        return []
    return [_("Only the number is read from {text} and the like.", text=quoted(cells[first]))]


def _thousands_mark(
    numbers: Mapping[str, str], place: Place, neighbours: Iterable[str]
) -> tuple[str, bool]:
    """Return the mark that groups thousands, if any, and whether that is a guess."""
    marked = {key: number for key, number in numbers.items() if _first_mark(number)}
    if own := _evident_marks(marked.values()):
        return own[0], False
    matches = (_AMOUNT.fullmatch(_SPACED.sub("", text)) for text in neighbours)
    if len(near := {*_evident_marks(match["number"].strip() for match in matches if match)}) == 1:
        return near.pop(), True
    # Nobody writes three decimals that always end in zeros.
    for mark, zeros in ((",", "0"), (".", "00")):
        if marked and all(mark in each and each.endswith(zeros) for each in marked.values()):
            return mark, True
    for key, number in marked.items():
        if "," in number:
            cause = _(
                "{text} may mean {small} or {large}. Write it in one of these ways.",
                text=quoted(number),
                small=number.replace(",", "."),
                large=number.replace(",", ""),
            )
            raise FileError(cause, place(key))
    return "", False


def _evident_marks(numbers: Iterable[str]) -> list[str]:
    """Return the thousands mark that each number implies, if it leaves no doubt."""
    return [
        mark if _GROUPED.fullmatch(number) else {".": ",", ",": "."}[mark]
        for number in numbers
        if (mark := _first_mark(number)) and not _DOUBTFUL.fullmatch(number)
    ]


def _first_mark(number: str) -> str:
    return next((sign for sign in number if sign in ".,"), "")
