"""The texts above a table, and which item one of them names."""

import re
from collections.abc import Collection, Container
from difflib import get_close_matches

from engine.names import term
from files.reading.grid import Sheet
from files.reading.numbers import as_number, is_word
from files.reading.vocabulary import NAME_HEADING

_ROWS_ABOVE = 3
_SECTION_ROWS = 15
_WORD = re.compile(r"[\u3040-\ud7af]|[^\W\d_\u3040-\ud7af]+|\d+(?:\.\d+)*")


def captions_above(
    sheet: Sheet,
    top: int,
    span: range,
    own: range,
    taken: Container[tuple[int, int]],
    items: Container[str],
) -> tuple[str, ...]:
    """Return the short lines of text over the columns `span`, up to the last table or figures.

    `top` is the table's first row and `own` its columns.
    """
    found = []
    for position in range(top - 1, max(top - 1 - _ROWS_ABOVE, -1), -1):
        cells = {at: text for at in span if (text := sheet.rows[position].cell(at))}
        # What stands further right heads the workings there, unless it is all that there is.
        cells = {at: text for at, text in cells.items() if at in own or at < own.start} or cells
        if any((position, at) in taken for at in cells):
            break
        if sum(as_number(text) is not None for text in cells.values()) > 1:
            break
        found += _captions_in([*cells.values()])
    beside = (
        row.cell(at) for row in sheet.rows[top : top + 2] for at in range(span.start, own.start)
    )
    found += filter(is_word, beside)
    return tuple(text for text in found if term(text) not in items)


def _captions_in(cells: list[str]) -> list[str]:
    """Return a row's one or two texts, unless they only label a figure."""
    texts = list(filter(is_word, cells))
    if len(texts) == 2 and (texts[0].endswith(":") or NAME_HEADING.fullmatch(term(texts[0]))):
        del texts[0]  # "Expert:, Ann"
    is_figure = len(cells) == 2 and as_number(cells[1]) is not None
    return texts if len(cells) - len(texts) <= 1 and len(texts) <= 2 and not is_figure else []


def section_above(sheet: Sheet, top: int, span: range, taken: Container[tuple[int, int]]) -> str:
    """Return the highest text that stands alone over the columns `span`, below any other matrix."""
    section = ""
    for position in range(top - 1, max(top - 1 - _SECTION_ROWS, -1), -1):
        cells = {at: text for at in span if (text := sheet.rows[position].cell(at))}
        if any((position, at) in taken for at in cells):
            break
        texts = list(cells.values())
        section = texts[0] if len(texts) == 1 and is_word(texts[0]) else section
    return section


def likely_item(caption: str, items: Collection[str]) -> str | None:
    """Return the one term that `caption` spells longer, shorter or nearly.

    >>> likely_item("Upkeep per year", ["price", "upkeep"]), likely_item("Ann", ["price"])
    ('upkeep', None)
    """
    said = _WORD.findall(term(caption))
    words = {item: _WORD.findall(item) for item in items}
    # A lone letter is too likely to be a word of the sentence.
    named = [item for item in items if len(item) > 1 or said[-1:] == [item]]
    for fits in (
        [item for item in named if _holds(said, words[item], whole=True)],
        [item for item in named if len(item) > 3 and _holds(said, words[item], whole=False)],
        [item for item in named if len(caption) > 3 and _holds(words[item], said, whole=False)],
        get_close_matches(term(caption), [i for i in items if not i[-1].isdigit()], cutoff=0.82),
    ):
        # "Fuel cost" names that item, and not "Cost" too.
        fullest = [one for one in fits if not any(one in other != one for other in fits)]
        if fullest:
            return fullest[0] if len(fullest) == 1 else None
    return None


def _holds(text: list[str], words: list[str], *, whole: bool) -> bool:
    """Whether `text` has `words` in a row; or without `whole`, their beginnings in order."""
    if whole:
        return any(text[at : at + len(words)] == words for at in range(len(text) * bool(words)))
    rest = iter(text)
    return bool(words) and all(
        any(each == word if word[0].isdigit() else each.startswith(word) for each in rest)
        for word in words
    )
