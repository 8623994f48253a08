"""Finding the headings of the criteria and the alternatives, however they are worded or marked."""

import re
from itertools import pairwise

from engine.names import term
from rounds.typed.pasting.guesses import Guesses, Point
from rounds.typed.pasting.lines import Line

WORDS_OF_A_HEADING = 4

# In every language at once, since an outline may be pasted from a colleague.
_CRITERIA = re.compile(r"\b(criteria|критерії|criterios)\b")
_ALTERNATIVES = re.compile(
    r"\b(alternatives|options|choices|candidates?|bidders|bids|offers|shortlist"
    r"|альтернативи|варіанти|кандидати|пропозиції|alternativas|opciones|candidat[oa]s|ofertas)\b"
)


def name_sections(lines: list[Line], guesses: Guesses, *, titled: bool) -> None:
    """Rewrite two such headings in the words that `framing` knows.

    They are two lines of one level, of which one speaks of criteria and the other of alternatives;
    or the only two at the top of a tree, if just one of them does. In a `titled` list, the first
    line may speak of criteria and still be the title.
    """
    if not lines or any(sum(map(bool, line.cells)) > 1 for line in lines):  # a table has headers
        return
    criteria, alternatives = (_headings(lines, words) for words in (_CRITERIA, _ALTERNATIVES))
    both = [line for line in criteria if line in alternatives]
    criteria, alternatives = ([x for x in own if x not in both] for own in (criteria, alternatives))
    if len(criteria) > 1 or len(alternatives) > 1:
        return
    likely = True
    if not (criteria and alternatives):
        named = [*criteria, *alternatives]
        tops = _two_tops(lines) or _two_tops(lines[titled:])
        other = [line for line in tops if line not in named]
        if len(other) != 1 or (
            other[0] is lines[0] and not other[0].marker
        ):  # a title or a lead-in
            return
        criteria, alternatives = criteria or other, alternatives or other
        likely = " " not in _words(named[0])
    (first,), (second,) = criteria, alternatives
    top = lines[0]
    match = all(line.name.endswith(":") and " " in _words(line) for line in (first, second))
    title = top if titled and not (top.marker or match) and " " in _words(top) else None
    likely = likely and title not in (first, second)
    if first.level != second.level or not guesses.decide(
        Point.SECTIONS, second.name.removesuffix(":"), likely=likely
    ):
        return
    for line, heading in ((first, "Criteria:"), (second, "Alternatives:")):
        if line is not title:
            line.name = line.whole = heading


def _words(line: Line) -> str:
    return term(line.name).removesuffix(":")


def _headings(lines: list[Line], words: re.Pattern[str]) -> list[Line]:
    """A heading is short, and has two items below it. One right above another is a title."""

    def is_one(line: Line, words: re.Pattern[str]) -> bool:
        is_short = len(line.name.split()) <= WORDS_OF_A_HEADING and ":" not in _words(line)
        return is_short and not line.description and bool(words.search(_words(line)))

    return [
        line
        for at, line in enumerate(lines[:-2])
        if is_one(line, words)
        and not any(
            is_one(x, w)
            for x in lines[at + 1 : at + 3]
            if x.level == line.level or not at
            for w in (_CRITERIA, _ALTERNATIVES)
        )
    ]


def _two_tops(lines: list[Line]) -> list[Line]:
    """Return the lines of the first one's level, if they are two and each has children."""
    places = [at for at, line in enumerate(lines) if line.level == lines[0].level]
    is_tree = len(places) == 2 and all(b - a > 2 for a, b in pairwise([*places, len(lines)]))
    return [lines[at] for at in places] if is_tree else []
