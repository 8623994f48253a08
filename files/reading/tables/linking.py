"""Which tables refine an item of another table, by what their captions and sheets say."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from functools import cache, partial

from engine.names import term
from files.reading.draft import Draft
from files.reading.numbers import is_word
from files.reading.tables.captions import likely_item
from files.reading.tables.table import Link, Table
from files.reading.words import quoted
from locales import _

_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")


_Lists = list[frozenset[str]]
_Guess = Callable[[str, frozenset[str]], str | None]


def link_by_name(tables: list[Table]) -> None:
    """Set the `link` of each table that names an item. Exact names go before likely ones."""
    lists = list(dict.fromkeys(frozenset(table.items) for table in tables if not table.numbered))
    guess = cache(_guess)
    exact_name(tables, lists)
    name_of_its_own_item(tables, lists)
    exact = frozenset(table.link.item for table in tables if table.link)
    likely_name(tables, lists, partial(guess, exact))
    sheet_that_says_otherwise(tables, lists, partial(guess, exact))


def exact_name(tables: list[Table], lists: _Lists) -> None:
    """A table refines the item in its corner, its caption or its sheet's name::

    ,Cost,Risk
    Cost,1,3
    Risk,,1
    Cost,X,Y
    X,1,2
    Y,,1
    """
    items = frozenset().union(*lists)
    for table in tables:
        named = (n for n in _names(table) if term(n) in items and term(n) not in table.items)
        table.link = next((Link(term(name), name) for name in named), None)


def name_of_its_own_item(tables: list[Table], lists: _Lists) -> None:
    """Criteria and alternatives may both be lettered. Then the other criteria's matrices tell::

    ,C,E
    C,1,3
    E,,1
    E,A,B,C
    A,1,2,3
    B,,1,2
    C,,,1
    C,A,B,C
    A,1,4,5
    B,,1,2
    C,,,1
    """
    parents = {frozenset(t.items): t.link.item for t in tables if t.link}
    for table in (table for table in tables if table.namesake and not table.link):
        both = {term(table.namesake), parents.get(frozenset(table.items), "")}
        if any(both <= each for each in lists):
            table.link = Link(term(table.namesake), table.namesake)


def likely_name(tables: list[Table], lists: _Lists, guess: _Guess) -> None:
    """A longer, shorter or misspelt name is matched, with a note::

    ,Cost,Risk
    Cost,1,3
    Risk,,1
    Sites by cost
    ,X,Y
    X,1,2
    Y,,1
    """
    # Later tables first, since the title over the first one may well mention an alternative.
    for table in (table for table in reversed(tables) if not table.link):
        below = _descendants(table, tables)
        others = frozenset(
            k for each in lists if below.isdisjoint(each) for k in each if is_word(k)
        )
        guesses = ((guess(name, others), name) for name in _names(table))
        table.link = next((Link(item, name) for item, name in guesses if item), None)


def sheet_that_says_otherwise(tables: list[Table], lists: _Lists, guess: _Guess) -> None:
    """A sheet that was copied keeps the old corner cell, and only its owner knows which is right::

    # Top
    ,Cost,Risk
    Cost,1,3
    Risk,,1
    # ByCost
    Cost,X,Y
    X,1,2
    Y,,1
    # ByRisk
    Cost,X,Y
    X,1,4
    Y,,1
    """
    on_sheet = Counter(table.place.sheet for table in tables)
    for table in tables:
        if table.link and on_sheet[sheet := table.place.sheet] == 1 and is_word(sheet):
            siblings = frozenset(k for each in lists if table.link.item in each for k in each)
            if not table.question and guess(sheet, siblings) not in (None, table.link.item):
                table.link = None


def _guess(taken: frozenset[str], name: str, among: frozenset[str]) -> str | None:
    spellings = dict.fromkeys((name, _CAMEL_HUMP.sub(" ", name)))
    found = (likely_item(each, keys) for keys in (among - taken, among) for each in spellings)
    return next(filter(None, found), None)


def note_inexact_links(tables: list[Table], draft: Draft) -> None:
    items = {key: name for table in reversed(tables) for key, name in table.items.items()}
    for item, name in (table.link for table in tables if table.link):
        if term(name) != item and item in items:
            draft.notes.append(
                _("{name} was taken for {item}.", name=quoted(name), item=quoted(items[item]))
            )


def _names(table: Table) -> Iterator[str]:
    """From the most particular to the least."""
    if table.question:
        return iter([table.question])
    sheet = table.place.sheet  # which may be numbered like the items, and mean nothing by it
    return filter(
        None, (table.corner, *table.captions[:3], sheet * (len(sheet) > 2 or is_word(sheet)))
    )


def _descendants(table: Table, tables: list[Table]) -> set[str]:
    below = set(table.items)
    linked = [(each.link.item, each.items) for each in tables if each.link]
    while more := {key for item, own in linked if item in below for key in own} - below:
        below |= more
    return below
