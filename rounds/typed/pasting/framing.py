"""Telling a list's items from what stands around them: a title, headings and remarks."""

import re
from dataclasses import replace
from itertools import takewhile

from locales import _
from rounds.limits import MAX_NAME, MAX_TITLE
from rounds.typed.pasting.guesses import Guesses, Point
from rounds.typed.pasting.lines import BOLD, Line, mistake
from rounds.typed.pasting.shares import has_share

WORDS_OF_A_SENTENCE = 5
MOST_CLOSING_LINES = 3

# In every language at once, since an outline may be pasted from a colleague.
_ALTERNATIVES = re.compile(
    r"(?:alternatives|альтернативи|alternativas)\s*(?::(.*))?|(?:options|варіанти|opciones)\s*:(.*)",
    re.IGNORECASE,
)
_CRITERIA = re.compile(r"(?:criteria|критерії|criterios)\s*:", re.IGNORECASE)
_SEPARATOR = re.compile(r": | [-–—] ")


def take_title(lines: list[Line], guesses: Guesses, *, expected: bool) -> Line | None:
    """Take the title off the top, if there is one. It is `expected` where one was asked for."""
    while len(lines) > 1 and _is_preface(lines[0]) and _leads(lines):
        if not guesses.decide(Point.HEADING, lines[0].whole, likely=True):
            break
        del lines[0]
    if len(lines) < 2 or _opens_section(lines[0]):
        return None
    first, second = lines[:2]
    top = [first, second, *takewhile(lambda line: not _opens_section(line), lines[2:])]
    stands_apart = second.after_gap and not any(line.after_gap for line in lines[2:])
    if not (_leads(top) or _opens_section(second) or (stands_apart and not first.marker)):
        is_flat = all(line.marker == second.marker for line in lines[1:])
        is_parent = _is_parent(top)
        like_an_item = first.marker or first.description or is_parent or has_share(first.name)
        likely = not like_an_item and (expected or not is_flat or second.name.endswith(":"))
        if not guesses.decide(Point.TITLE, first.name, likely=likely):
            _restore_indent(lines)
            return None
    del lines[0]
    return replace(first, indent=-1, name=first.whole.removesuffix(":").strip(), description="")


def split_sections(lines: list[Line]) -> tuple[list[Line], list[Line]]:
    """Return the criteria, or the items of a plain list, and the alternatives."""
    criteria: list[Line] = []
    alternatives: list[Line] = []
    section, heading_line = criteria, None
    for line in lines:
        if heading := _ALTERNATIVES.fullmatch(_as_heading(line)):
            section, heading_line = alternatives, line.number
            section.extend(in_one_line(line.number, heading[1] or heading[2] or ""))
        elif _CRITERIA.fullmatch(_as_heading(line)):
            section = criteria
        else:
            section.append(line)
    if heading_line and not alternatives:
        raise mistake(heading_line, _("No alternatives follow this heading."))
    return criteria, alternatives


def in_one_line(number: int, text: str) -> list[Line]:
    parts = (part.strip().partition(" | ") for part in re.split("[,;]", text) if part.strip())
    return [Line(number, 0, "", name, rest, name) for name, _bar, rest in parts]


def drop_headings(lines: list[Line], guesses: Guesses) -> None:
    if len(lines) > 1 and lines[0].number == 1 and not _leads(lines) and _lost_indent(lines):
        if guesses.decide(Point.TRIMMED, lines[0].name, likely=True):
            _restore_indent(lines)
        else:
            del lines[0]
    while len(lines) > 1 and (_leads(lines) or _lost_indent(lines)):
        if not guesses.decide(Point.HEADING, lines[0].whole, likely=True):
            break
        del lines[0]


def drop_closing(lines: list[Line], guesses: Guesses) -> None:
    """Drop "Thanks!" and the like, with a signature."""
    for at in range(max(2, len(lines) - MOST_CLOSING_LINES), len(lines)):
        line, words = lines[at], len(lines[at].name.split())
        stands_apart = line.after_gap or lines[at - 1].marker
        is_remark = line.name.endswith(("!", "?", ",")) or (line.name.endswith(".") and words > 2)
        if (
            (is_remark if stands_apart else line is lines[-1] and _is_sentence(line))
            and not any(later.marker or later.description for later in lines[at:])
            and not any(other.name.endswith(line.name[-1]) for other in lines[at - 2 : at])
        ):
            if guesses.decide(Point.CLOSING, line.whole, likely=True):
                del lines[at:]
            return


def split_descriptions(lines: list[Line], guesses: Guesses) -> None:
    """Read "Rent: a year, with charges" as a name and its description, if most lines are so."""
    parts = {line: _SEPARATOR.split(line.name, 1) for line in lines if not line.description}
    parts = {line: both for line, both in parts.items() if len(both) == 2 and both[0]}
    too_long = any(len(line.name) > MAX_NAME for line in parts)
    if not (too_long or 2 * len(parts) > len(lines)):
        return
    names, rests = zip(*parts.values(), strict=True)
    wordy = sum(len(rest.split()) for rest in rests) >= WORDS_OF_A_SENTENCE * len(rests)
    likely = too_long or (wordy and len(set(names)) == len(names))
    if guesses.decide(Point.DESCRIPTIONS, rests[0], likely=likely):
        for line, (name, rest) in parts.items():
            line.name, line.description = name.strip(), rest


def drop_punctuation(lines: list[Line]) -> None:
    """Undo a list that was written as one sentence: "rent;", "power; and", "repairs."."""
    ends = {line: re.search(r"[;,]( and| or)?$", line.name) for line in lines}
    if 2 * sum(map(bool, ends.values())) >= len(lines) > 1:
        for line, end in ends.items():
            line.name = line.name[: end.start()] if end else line.name.removesuffix(".")


def _leads(lines: list[Line]) -> bool:
    """Tell whether the first line introduces all the others, and is not one of them."""
    first, second, *_rest = lines
    peers = [line for line in lines[1:] if line.level == first.level]
    alike = [line for line in peers if line.name[-1:] == first.name[-1:]]
    if first.description:
        return False
    if not peers:
        is_alone = all(line.marker != first.marker for line in lines[1:])
        return is_alone or first.name.endswith((":", "?")) or _is_sentence(first)
    if second not in peers or first.marker not in ("", BOLD):
        return False
    if first.name.endswith(":"):
        return len(alike) < len(lines) - 1 if second in alike else not alike
    says_something = first.name.endswith(("?", ",")) or _is_sentence(first)
    return says_something and 2 * len(alike) < len(peers)


def _is_parent(lines: list[Line]) -> bool:
    """Tell whether the first line is a criterion: its children follow, and later a sibling."""
    first, second, *rest = lines
    children = [second, *takewhile(lambda line: line.level != first.level, rest)]
    return second.level != first.level and 2 <= len(children) <= len(rest)


def _lost_indent(lines: list[Line]) -> bool:
    """Telegram trims a message, and with it the indent of its first line."""
    return all(line.indent > lines[0].indent for line in lines[1:])


def _restore_indent(lines: list[Line]) -> None:
    if _lost_indent(lines):
        lines[0].indent = min(line.indent for line in lines[1:])


def _is_sentence(line: Line) -> bool:
    return line.name.endswith((".", "!", "?")) and len(line.name.split()) >= WORDS_OF_A_SENTENCE


def _is_preface(line: Line) -> bool:
    is_long = len(line.whole) > MAX_TITLE and line.whole.endswith((".", ":"))
    return is_long or line.whole.endswith(",")


def _opens_section(line: Line) -> bool:
    return any(words.fullmatch(_as_heading(line)) for words in (_ALTERNATIVES, _CRITERIA))


def _as_heading(line: Line) -> str:
    is_styled = line.marker == BOLD or line.marker.startswith("#")
    return (
        f"{line.whole.removesuffix(':')}:" if is_styled and ": " not in line.whole else line.whole
    )
