"""Taking bullets, numbering and Markdown off each line, and noting which kind it had."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from locales import _
from rounds.limits import tidy
from rounds.refusal import Refusal

BOLD = "bold"
MOST_LINES = 2500

# Word's bullets come as private characters of the Symbol and Wingdings fonts, or as the letters
# that have those codes.
_FAMILIES = {"•": "•·●⦁∙‣⁃\uf0b7", "o": "◦○", "▪": "▪■▫◾§\uf0a7", "☐": "☐☑☒□✓✔✅⬜\uf0fc"}
_KINDS = {sign: kind for kind, signs in _FAMILIES.items() for sign in signs}
_DASHES = re.compile(r"(?:(?:[-–—−*+]+|>+(?!\s*\d))\s+)+")
_TIGHT_DASHES = re.compile(r"[-–—]+(?=[^\W\d])")
_SIGN = re.compile(r"([^\w\s])\ufe0f?(\s*)")
_FONT_LETTER = re.compile(r"([oØüvnql])(\t| {2,}| )\s*")
_NUMBER = re.compile(r"\(?(\d{1,3}(?:\.\d{1,2})*)([.)](?!\d|$)\s*|\ufe0f?\u20e3\s*|\s+)")
_LETTER = re.compile(r"\(?([a-zа-яіїєґ]|[ivx]{2,5})([.)])(\s+)", re.IGNORECASE)
_HASHES = re.compile(r"(#{1,6})\s+")
_BOX = re.compile(r"\[[ xXvV✓]?\]\s+")
_RULE = re.compile(r"```\w*|[-=_*—|:+\s]{3,}")
_EMPHASIS = re.compile(r"(?<!\w)(\*\*|__|`)(?=\S)((?:(?!\1).)+)(?<=\S)\1(?!\w)")
_LINK = re.compile(r"\[([^\[\]]+)\]\(https?://[^\s()]+\)")
_QUOTED_CELL = re.compile(r'(?<![^\t\n])"((?:[^"\t]|"")*\n(?:[^"\t]|"")*)"(?![^\t\r\n])')


@dataclass(eq=False)
class Line:
    number: int
    indent: int
    marker: str
    """The kind of bullet or numbering. Lines of one level share both this and the indent."""
    name: str
    description: str = ""
    whole: str = ""
    """The line as a title would have it."""
    cells: list[str] = field(default_factory=list)
    """Of a table's row, with the empty ones."""
    after_gap: bool = False
    share: float | None = None
    children: list["Line"] = field(default_factory=list)

    @property
    def level(self) -> tuple[int, str]:
        return self.indent, self.marker

    def walk(self) -> Iterator["Line"]:
        yield self
        for child in self.children:
            yield from child.walk()


def mistake(number: int, problem: str) -> Refusal:
    return Refusal(_("Line {number}: {problem}", number=number, problem=problem))


def read_lines(text: str) -> list[Line]:
    text = _QUOTED_CELL.sub(lambda cell: " ".join(cell[1].replace('""', '"').split()), text)
    everything = text.replace("\u200b", "").replace("\ufeff", "").splitlines()
    rows = {n: row for n, row in enumerate(everything, 1) if tidy(row) and not _is_rule(row)}
    if len(rows) > MOST_LINES:
        raise Refusal(_("That list is too long; the limit of lines is {limit}.", limit=MOST_LINES))
    lines = []
    markers = _markers([row.strip() for row in rows.values()])
    for (number, row), (marker, end) in zip(rows.items(), markers, strict=True):
        margin, rest = row[: len(row) - len(row.lstrip())], row.strip()[end:]
        if box := _BOX.match(rest):
            marker, rest = marker or "☐", rest[box.end() :]
        if not marker and _EMPHASIS.fullmatch(rest.removesuffix(":")):
            marker = BOLD
        if not marker and rest.startswith("|") and rest.count("|") > 1:
            margin, cells = "", rest.removesuffix("|")[1:].split("|")
        else:
            cells = [""] * margin.count("\t") + rest.split("\t")
        cells = [_plain(cell) for cell in cells]
        name, _bar, description = " ".join(filter(None, cells)).partition(" | ")
        whole = _plain(rest if marker.startswith("#") else row)
        after_gap = number > 1 and not tidy(everything[number - 2])
        indent = len(margin.expandtabs(4))
        lines.append(Line(number, indent, marker, name, description, whole, cells, after_gap))
    return lines


def _is_rule(row: str) -> bool:
    return bool(_RULE.fullmatch(row.strip()))


def _plain(text: str) -> str:
    return _EMPHASIS.sub(r"\2", _LINK.sub(r"\1", tidy(text)))


def _markers(texts: Sequence[str]) -> list[tuple[str, int]]:
    """Return each line's kind of marker, and where it ends.

    What could also begin a name ("2.5 GHz", "A. Smith", "o Porto") counts only if the other lines
    bear it out.
    """
    tight_dashes = sum(bool(_TIGHT_DASHES.match(text)) for text in texts) > 1
    starts = Counter(text[:1] for text in texts)
    numbered = _numbering(texts)
    markers = []
    for text in texts:
        marker = "", 0
        if found := _DASHES.match(text) or (tight_dashes and _TIGHT_DASHES.match(text)):
            signs = "".join(found[0].split()).replace("—", "--")  # phones make a dash of two
            marker = "-" * len(signs), found.end()
        elif found := _HASHES.match(text):
            marker = found[1], found.end()
        elif (found := _SIGN.match(text)) and _is_bullet(found[1], found[2], starts[found[1]]):
            marker = _KINDS.get(found[1], found[1]), found.end()
        elif (found := _NUMBER.match(text)) and text in numbered:
            marker = "1" * (found[1].count(".") + 1), found.end()
        markers.append(marker)
    return _with_letters(texts, markers)


def _is_bullet(sign: str, space: str, count: int) -> bool:
    category = unicodedata.category(sign)
    if sign == "§":
        return "\t" in space or len(space) > 1
    return sign in _KINDS or category == "Co" or (category == "So" and count > 1 and bool(space))


def _with_letters(texts: Sequence[str], markers: list[tuple[str, int]]) -> list[tuple[str, int]]:
    has_others = any(kind for kind, _end in markers)
    labels = {found[1] for text in texts if (found := _LETTER.match(text))}
    in_order = {"A", "B", "C"} <= labels or {"I", "II"} <= labels
    last = {"a": "", "A": ""}
    for place, text in enumerate(texts):
        if markers[place][0]:
            continue
        if (found := _FONT_LETTER.match(text)) and (
            found[2] != " " or (has_others and found[1] in "oØü")
        ):
            markers[place] = found[1], found.end()
        elif has_others and re.match(r"§ (?!\d)", text):
            markers[place] = _KINDS["§"], 2
        elif found := _LETTER.match(text):
            label, kind = found[1], "a" if found[1].islower() else "A"
            is_initial = kind == "A" and found[2] + found[3] == ". "
            if is_initial and not (in_order or (has_others and {"A", "B"} <= labels)):
                continue
            follows = len(label) == 1 and last[kind] == chr(ord(label) - 1)
            if set(label.lower()) <= set("ivx") and not follows:
                kind = "i" if kind == "a" else "I"
            last[kind] = label
            markers[place] = kind, found.end()
    return markers


def _numbering(texts: Sequence[str]) -> set[str]:
    """Return the lines whose leading number is numbering, unlike that of "2.5 GHz" or "3 days"."""
    found = [(text, match) for text in texts if (match := _NUMBER.match(text))]
    labels = {match[1] for _text, match in found}
    counted = [match[1] for _text, match in found if "\t" in match[2]]
    is_column = counted == [str(n + 1) for n in range(len(counted))]
    if not {f"{label}.1" for label in labels} & labels:
        labels = set()
    return {
        text
        for text, match in found
        if match[2].strip()
        or (is_column and "\t" in match[2])
        or match[1].rpartition(".")[0] in labels
        or f"{match[1]}.1" in labels
        or (labels and match[1].isdecimal() and {str(int(match[1]) + d) for d in (-1, 1)} & labels)
    }
