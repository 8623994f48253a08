"""Reading a typed outline: a goal, its criteria to five levels, and perhaps alternatives."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from engine.checks import repeated
from engine.names import term
from engine.panel import MAX_ITEMS
from engine.plan import Fixed
from files.shares import check_fixed
from locales import _
from rounds.limits import MAX_DESCRIPTION, MAX_NAME, MAX_QUESTIONS, MAX_TITLE, checked
from rounds.refusal import Refusal
from rounds.typed.figures import refusing
from rounds.typed.pasting import framing, sections, shares, tables
from rounds.typed.pasting.guesses import Guess, Guesses, Point
from rounds.typed.pasting.lines import Line, mistake, read_lines
from rounds.typed.pasting.nesting import check_count, nest

_RESERVED = ("equal", "skip")  # the answers table writes these where a winner's name would stand


@dataclass(frozen=True)
class Outline:
    title: str
    questions: dict[str, list[str]]
    """Each question's items by its title, parents first."""
    descriptions: dict[str, str] = field(default_factory=dict)
    shares: dict[str, float] = field(default_factory=dict)
    """The fixed weights, each as a share of its parent."""

    @property
    def shared_items(self) -> set[str]:
        """Those that stand in several lists: alternatives, or projects under several goals."""
        uses = Counter(item for items in self.questions.values() for item in items)
        return {item for item, count in uses.items() if count > 1}

    @property
    def fixed(self) -> tuple[Fixed, ...]:
        return tuple(
            Fixed(title, tuple(items), own)
            for title, items in self.questions.items()
            if (own := {item: self.shares[item] for item in items if item in self.shares})
        )


@dataclass(frozen=True)
class Reading:
    outline: Outline
    """Its title is empty if the list had none."""
    doubts: list[Guess]
    """The guesses that could as well have gone the other way."""
    left_out: list[str]
    """Headings and remarks that cannot have been meant as items."""


def read_outline(
    text: str, title: str | None = None, *, title_expected: bool = True, reversed_: int = 0
) -> Reading:
    """Read a typed or pasted list, or refuse it with the line at fault.

    Unless the title is given, the first line may be one. `reversed_` holds the points on which to
    take the less likely reading.
    """
    guesses = Guesses(reversed_)
    outline = _read(text, title, guesses, title_expected)
    doubts, left_out = [], []
    for guess in guesses.made.values():
        try:
            other = _read(text, title, Guesses(reversed_ ^ guess.point), title_expected)
        except Refusal:
            other = outline
        if other != outline:
            doubts.append(guess)
        elif guess.holds and guess.point in (Point.HEADING, Point.CLOSING):
            left_out.append(guess.subject)
    return Reading(outline, doubts, left_out)


def parse_outline(text: str, title: str | None = None) -> Outline:
    """Return the likeliest reading of a list that must have a title."""
    outline = _read(text, title, Guesses(), title_expected=True)
    if not outline.title:
        raise Refusal(_("I need a title and at least two items, each on its own line."))
    return outline


def qualified(name: str, parent: str) -> str:
    """Return the name of a sub-criterion that stands under more than one criterion.

    A question refines the item that has its title, so such items need names of their own.
    """
    return f"{name} ({parent})"


def unqualified(name: str, parent: str) -> str:
    return name.removesuffix(qualified("", parent))


def split_outline(outline: Outline) -> tuple[list[tuple[int, str]], list[str]]:
    """Return the criteria with their depths, in reading order, and the alternatives."""
    questions = outline.questions
    lowest = [items for items in questions.values() if not any(i in questions for i in items)]
    shared = len(lowest) > 1 and all(items == lowest[0] for items in lowest)
    alternatives = lowest[0] if shared else []

    def below(title: str, depth: int) -> Iterator[tuple[int, str]]:
        for item in questions[title]:
            yield depth, item
            if item != title and questions.get(item, alternatives) != alternatives:
                yield from below(item, depth + 1)

    return list(below(next(iter(questions)), 0)), alternatives


def check_outline(outline: Outline) -> None:
    """Refuse one that breaks a limit, wherever it came from."""
    lists = outline.questions.values()
    if max(map(len, lists)) > MAX_ITEMS:
        raise Refusal(_("A list can have {limit} items at most.", limit=MAX_ITEMS))
    if len(lists) > MAX_QUESTIONS:
        raise Refusal(
            _("That makes too many lists to compare; the limit is {limit}.", limit=MAX_QUESTIONS)
        )
    checked(outline.title, MAX_TITLE)
    for name in {name for items in lists for name in items}:
        checked(name, MAX_NAME)
    for name in filter(None, map(repeated, lists)):
        raise Refusal(_("“{name}” is already in this study. Choose another name.", name=name))
    check_shares(outline)


def check_shares(outline: Outline) -> None:
    for name in outline.shared_items.intersection(outline.shares):
        raise Refusal(
            _(
                "“{name}” is ranked under several criteria, so its weight cannot be fixed.",
                name=name,
            )
        )
    with refusing():
        for fixed in outline.fixed:
            check_fixed(fixed)


def check_item_name(name: str) -> None:
    if term(name) in _RESERVED:
        raise Refusal(_("“{name}” is a word that answers use. Add another word to it.", name=name))


def _read(text: str, title: str | None, guesses: Guesses, title_expected: bool) -> Outline:
    lines, titled = read_lines(text), title_expected and not title
    sections.name_sections(lines, guesses, titled=titled)
    lines = tables.without_columns(lines, guesses, titled=titled)
    framing.drop_closing(lines, guesses)
    goal = None if title else framing.take_title(lines, guesses, expected=title_expected)
    goal = goal or Line(0, -1, "", title or "")
    if len(lines) == 1 and re.search("[,;]", lines[0].name) and ":" not in lines[0].name:
        lines = framing.in_one_line(lines[0].number, lines[0].name)
    criteria, alternatives = framing.split_sections(lines)
    is_lone = alternatives and len(criteria) == 1
    if not criteria or (is_lone and guesses.decide(Point.HEADING, criteria[0].whole, likely=True)):
        criteria, alternatives = alternatives, []
    framing.drop_headings(criteria, guesses)
    if len(criteria) < 2 and title:
        raise Refusal(_("Send at least two items, each on its own line."))
    if len(criteria) < 2:
        raise Refusal(_("I need a title and at least two items, each on its own line."))
    named = [*criteria, *alternatives]
    framing.drop_punctuation(named)
    shares.take_shares(criteria, guesses)
    shares.unquote(named)
    framing.split_descriptions(named, guesses)
    nest(goal, criteria)
    if alternatives:
        check_count(alternatives, _("Alternatives"))
    else:
        alternatives = _take_repeated_lists(goal, guesses)
    return _outline_of(goal, alternatives, guesses)


def _take_repeated_lists(goal: Line, guesses: Guesses) -> list[Line]:
    """Return the alternatives, if they were written out under every lowest criterion."""
    lowest = [line for line in goal.walk() if any(not c.children for c in line.children)]
    lists = {frozenset(term(child.name) for child in line.children) for line in lowest}
    nested = any(child.children for line in lowest for child in line.children)
    weighted = any(child.share is not None for line in lowest for child in line.children)
    if len(lowest) < 2 or len(lists) > 1 or nested or weighted:
        return []
    alternatives = lowest[0].children
    if not guesses.decide(Point.ALTERNATIVES, alternatives[0].name, likely=True):
        return []
    for line in lowest:
        line.children = []
    return alternatives


def _outline_of(goal: Line, alternatives: list[Line], guesses: Guesses) -> Outline:
    named = [*list(goal.walk())[1:], *alternatives]
    for line in named:
        line.name = _at_line(line.number, line.name, MAX_NAME)
        if line.description:
            line.description = _at_line(line.number, line.description, MAX_DESCRIPTION)
    if goal.number:
        goal.name = _at_line(goal.number, goal.name, MAX_TITLE)
    again = [] if alternatives else _join_namesakes(goal, guesses)
    _qualify_namesakes(goal, {line.name for line in again})
    questions = {}
    for line in goal.walk():
        if items := line.children or alternatives:
            questions[line.name] = [item.name for item in items]
    if len(questions) > MAX_QUESTIONS:
        raise Refusal(
            _("That makes too many lists to compare; the limit is {limit}.", limit=MAX_QUESTIONS)
        )
    once = [line for line in named if line not in again]
    _check_names(once if len(questions) == 1 else [goal, *once])
    descriptions = {line.name: line.description for line in named[::-1] if line.description}
    fixed = {line.name: line.share for line in named if line.share is not None}
    outline = Outline(goal.name, questions, descriptions, fixed)
    check_shares(outline)
    return outline


def _join_namesakes(goal: Line, guesses: Guesses) -> list[Line]:
    """If lowest items of one name are one thing, spell them alike and return the repetitions."""
    places = defaultdict(list)
    for parent in goal.walk():
        for line in parent.children:
            places[term(line.name)].append((parent, line))
    namesakes = [
        [line for _parent, line in own]
        for own in places.values()
        if len({parent for parent, _line in own}) == len(own) > 1
        and not any(line.children or line.share is not None for _parent, line in own)
    ]
    if Point.ALTERNATIVES in guesses.made or not namesakes:
        return []
    if not guesses.decide(Point.SAME, namesakes[0][0].name, likely=False):
        return []
    for first, *others in namesakes:
        for line in others:
            line.name = first.name
    return [line for _first, *others in namesakes for line in others]


def _qualify_namesakes(goal: Line, joined: set[str]) -> None:
    parents = list(goal.walk())
    uses = Counter(name for line in parents for name in {term(c.name) for c in line.children})
    for parent in parents[1:]:
        for line in parent.children:
            if uses[term(line.name)] > 1 and line.name not in joined:
                line.name = _at_line(line.number, qualified(line.name, parent.name), MAX_NAME)


def _check_names(lines: Sequence[Line]) -> None:
    seen: dict[str, Line] = {}
    for line in lines:
        first = seen.setdefault(term(line.name), line)
        if first is not line and first.indent < 0:
            raise mistake(line.number, _("“{name}” is the title too. Rename one.", name=line.name))
        if first is not line:
            problem = _(
                "“{name}” already stands on line {line}. Give each its own name.",
                name=line.name,
                line=first.number,
            )
            raise mistake(line.number, problem)
        try:
            check_item_name(line.name)
        except Refusal as refusal:
            raise mistake(line.number, str(refusal)) from None


def _at_line(number: int, text: str, limit: int) -> str:
    try:
        return checked(text, limit)
    except Refusal as refusal:
        raise mistake(number, str(refusal)) from None
