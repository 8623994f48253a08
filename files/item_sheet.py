"""The item sheet: a row for each alternative, with its description, figures, cost and rules.

Reading it takes no study. `files.sheet_fitting` then fits it to one.
"""

import csv
import io
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import get_args

from engine.names import term
from engine.panel import MAX_ITEMS
from engine.plan import Better, Mode, Plan, Rule, RuleKind
from files.amounts import plain_amount, read_amounts
from files.formula_guard import guarded, unguarded
from files.reading import FileError, read_sheets
from files.reading.numbers import is_blank
from files.reading.words import listed, quoted, tidied
from files.shares import GivenShare, plain_share, read_share
from files.sheet_headings import (
    BETTER,
    among,
    meaning_of,
    meanings_of,
    with_direction,
    without_unit,
)
from locales import _

Rows = Sequence[Sequence[str]]
Cell = str | float | None
Found = dict[str | None, list[tuple[str, dict[str, str]]]]
"""By their meaning, the columns' headings and their cells by item."""

HEADER_WITHIN = 20
"""Rows. A title or remarks may stand above the headings."""

OUTSIDE = "does not apply"
"""Stands for the figure of a project that is not under that column's goal."""

_TELLING = {"description", "cost", "likely cost", "share"}
_RULE_COLUMNS: dict[RuleKind, str] = {
    "in": "fund",
    "out": "fund",
    "needs": "needs",
    "excludes": "excludes",
}
_SUMS = "total totals sum average suma promedio разом усього всього сума"
_FUND = {"in": "yes y in always true 1 sí si так", "out": "no n out never false 0 ні"}


@dataclass(frozen=True)
class Column:
    criterion: str
    better: Better
    figures: dict[str, float]
    """As given: they may be missing, zero or negative."""
    outside: tuple[str, ...] = ()
    """The items that are marked as not being under this criterion."""


@dataclass(frozen=True)
class ItemSheet:
    items: tuple[str, ...]
    descriptions: dict[str, str] = field(default_factory=dict)
    columns: tuple[Column, ...] = ()
    costs: dict[str, float] = field(default_factory=dict)
    rules: tuple[Rule, ...] | None = None
    """None where the sheet has no column for them."""
    budget: float | None = None
    synthesis: Mode | None = None
    unread: tuple[str, ...] = ()
    """The other headings."""
    notes: tuple[str, ...] = ()
    rule_kinds: tuple[RuleKind, ...] = get_args(RuleKind)
    """Those that it has a column for."""
    cost_heading: str = ""
    """Of the column that was taken for the costs, if that was a guess."""
    shares: tuple[GivenShare, ...] = ()

    def is_sum(self, item: str) -> bool:
        """Tell a row such as "Total" at the foot from an item."""
        return term(item).rstrip(":") in _SUMS.split() and item in self.items[-2:]


def read_item_sheet(data: bytes) -> ItemSheet:
    """Read a text file, or a workbook's likeliest sheet. Raises `FileError`, naming the place."""
    tables = [table for rows in read_sheets(data) if (table := _from_header(rows))]
    if not tables:
        raise FileError(
            _(
                "An item sheet needs a row of headings: item, and then any of description, cost, "
                "and measured criteria such as Price (lower) or Range (higher)."
            )
        )
    return _read(*max(tables, key=lambda table: (_is_evident(*table), _known(table[0]))))


def is_item_sheet(data: bytes) -> bool:
    """Tell whether the file begins with one."""
    try:
        tables = [table for rows in read_sheets(data)[:1] if (table := _from_header(rows))]
    except FileError:
        return False
    return any(_is_evident(*table) for table in tables)


def item_rows(
    items: Sequence[str], descriptions: Mapping[str, str], plan: Plan
) -> list[list[Cell]]:
    """Return the sheet that reads back as `plan`, headings first."""
    columns: list[tuple[str, Mapping[str, Cell]]] = [
        ("item", {item: item for item in items}),
        ("description", descriptions),
        *(
            (f"{m.criterion} ({m.better})", {i: m.figures.get(i, OUTSIDE) for i in items})
            for m in plan.measures
            if m.figures
        ),
        ("cost", plan.costs),
        ("fund", {r.item: "yes" if r.kind == "in" else "no" for r in plan.rules if not r.other}),
    ]
    for kind in ("needs", "excludes"):  # a column for each name, since names can hold any sign
        others = {i: [r.other for r in plan.rules if (r.kind, r.item) == (kind, i)] for i in items}
        for nth in range(max(map(len, others.values()))):
            columns.append((kind, {i: own[nth] for i, own in others.items() if nth < len(own)}))
    columns.append(("budget", {items[0]: plan.budget}))
    columns.append(("synthesis", {items[0]: "ideal"} if plan.synthesis == "ideal" else {}))
    filled = [(h, cells) for h, cells in columns if any(cells.get(i) is not None for i in items)]
    table: list[list[Cell]] = [[heading, *map(cells.get, items)] for heading, cells in filled]
    if listed_items := [(item, fixed) for fixed in plan.fixed for item in fixed.items]:
        shares = {name: plain_share(share) for name, share in plan.shares.items()}
        table.append(["criterion", *(item for item, _fixed in listed_items)])
        table.append(["parent", *(fixed.parent for _item, fixed in listed_items)])
        table.append(["share", *(shares.get(item) for item, _fixed in listed_items)])
    return [list(row) for row in zip_longest(*table)]


def as_csv(rows: list[list[Cell]]) -> bytes:
    table = io.StringIO()
    csv.writer(table).writerows([_written(cell) for cell in row] for row in rows)
    return table.getvalue().encode("utf-8-sig")


def place(item: str, heading: str) -> str:
    return _("{item}, under {heading}", item=quoted(item), heading=quoted(heading))


def which_is_better(heading: str, name: str) -> FileError:
    return FileError(
        _(
            "Say which is better in the column {heading}: head it “{name} (lower)” or "
            "“{name} (higher)”.",
            heading=quoted(heading),
            name=name,
        )
    )


def _written(cell: Cell) -> str:
    if isinstance(cell, str):
        return guarded(cell)
    return "" if cell is None else plain_amount(cell)


def _from_header(rows: Rows) -> tuple[list[str], Rows] | None:
    """Return the headings, and the rows under them."""
    texts = [[unguarded(tidied(cell)) for cell in row] for row in rows[:HEADER_WITHIN]]
    start = max(range(len(texts)), key=lambda row: _known(texts[row]), default=None)
    if start is None or not _known(texts[start]):
        return None
    return texts[start], rows[start + 1 :]


def _is_evident(headings: list[str], rows: Rows) -> bool:
    """In a file of answers, "Cost" may well head a column of a matrix."""
    meanings = set(meanings_of(headings))
    if {term(cell) for row in rows for cell in row[:1] if cell} & set(map(term, headings)):
        return False
    return bool(meanings & {*BETTER, "bound"}) or ("item" in meanings and bool(meanings & _TELLING))


def _known(headings: Sequence[str]) -> int:
    return sum(bool(meaning_of(heading)) for heading in headings)


def _read(headings: list[str], rows: Rows) -> ItemSheet:
    meanings = meanings_of(headings)
    named = [at for at, meaning in enumerate(meanings) if meaning == "item"]
    item_column = min(named, key=lambda at: term(headings[at]) != "item", default=0)
    by_item = _by_item(rows, item_column, len(headings))
    found: Found = {}
    for at, (heading, meaning) in enumerate(zip(headings, meanings, strict=True)):
        if at != item_column:
            cells = {item: row[at] for item, row in by_item.items() if not is_blank(row[at])}
            found.setdefault(None if meaning == "item" else meaning, []).append((heading, cells))
    for heading, _cells in found.get("bound", []):
        raise which_is_better(heading, without_unit(heading))
    guessed = _settle_cost(found)
    notes = (
        [_("The column {heading} is read as the costs.", heading=quoted(guessed))]
        if guessed
        else []
    )
    counted = (cells for key in (*BETTER, "cost") for _heading, cells in found.get(key, []))
    figures = [text for cells in counted for text in cells.values()]

    def amounts(heading: str, cells: dict[str, str], *, money: bool = False) -> dict[str, float]:
        given = {item: cell for item, cell in cells.items() if term(cell) != OUTSIDE}
        read, remarks = read_amounts(given, lambda item: place(item, heading), figures, money=money)
        notes.extend(remarks)
        return read

    def only(meaning: str) -> tuple[str, dict[str, str]]:
        first, *others = found.get(meaning, [("", {})])
        if others:
            raise FileError(_("Two columns are headed {heading}.", heading=quoted(others[0][0])))
        return first

    columns = tuple(
        Column(
            with_direction(heading)[0],
            better,
            amounts(heading, cells),
            tuple(item for item, cell in cells.items() if term(cell) == OUTSIDE),
        )
        for better in BETTER
        for heading, cells in found.get(better, [])
    )
    costs = amounts(*only("cost"), money=True)
    budgets = set(amounts(*only("budget"), money=True).values())
    # "Cost (lower)" is a criterion, and the cost too unless that has a column of its own.
    costs = costs or next((c.figures for c in columns if meaning_of(c.criterion) == "cost"), {})
    modes = {term(mode) for mode in only("synthesis")[1].values()}
    if len(budgets) > 1:
        raise FileError(
            _("The column “budget” is for one sum in all. Head each item's own cost “cost”.")
        )
    if len(modes) > 1 or not modes <= set(get_args(Mode)):
        raise FileError(_("The column “synthesis” must say either distributive or ideal."))
    kinds = tuple(kind for kind, column in _RULE_COLUMNS.items() if column in found)
    return ItemSheet(
        items=tuple(by_item),
        descriptions=only("description")[1],
        columns=columns,
        costs=costs,
        rules=tuple(_rules(found, list(by_item))) if kinds else None,
        budget=next(iter(budgets), None),
        synthesis=next((mode for mode in get_args(Mode) if mode in modes), None),
        unread=tuple(heading for heading, cells in found.get(None, []) if heading and cells),
        notes=tuple(notes),
        rule_kinds=kinds,
        cost_heading=guessed,
        shares=tuple(_shares(meanings, rows)) if "share" in meanings else (),
    )


def _settle_cost(found: Found) -> str:
    """Take the one column that is likely to hold the costs for them, and return its heading."""
    likely = found.pop("likely cost", [])
    numeric = [own for own in likely if any(re.search(r"\d", cell) for cell in own[1].values())]
    if len(numeric) > 1 and found.keys().isdisjoint(BETTER):
        names = listed([heading for heading, _cells in numeric])
        raise FileError(
            _("Which of {names} holds the costs? Head that column “cost”.", names=names)
        )
    taken = numeric if len(numeric) == 1 else []
    found.setdefault(None, []).extend(own for own in likely if own not in taken)
    if taken:
        found["cost"] = taken
    return taken[0][0] if taken else ""


def _shares(meanings: list[str | None], rows: Rows) -> Iterator[GivenShare]:
    """Their columns are a table of its own, whose rows have nothing to do with the items."""
    seen = set()
    for row in rows:
        cells = {
            meaning: unguarded(tidied(cell)) for meaning, cell in zip(meanings, row, strict=False)
        }
        if not (name := cells.get("criterion")):
            continue
        if term(name) in seen:
            raise FileError(_("{item} has two rows. Keep one.", item=quoted(name)))
        seen.add(term(name))
        text = cells.get("share", "")
        if re.fullmatch(r"0?[.,]\d+", text):  # a workbook holds 30% as 0.3
            text = plain_share(float(text.replace(",", ".")))
        yield GivenShare(
            name, None if is_blank(text) else read_share(text), cells.get("parent", "")
        )


def _by_item(rows: Rows, column: int, width: int) -> dict[str, list[str]]:
    by_item: dict[str, list[str]] = {}
    seen: set[str] = set()
    for given in rows:
        row = [unguarded(tidied(cell)) for cell in given] + [""] * (width - len(given))
        if not (item := row[column]):
            continue
        if term(item) in seen:
            raise FileError(_("{item} has two rows. Keep one.", item=quoted(item)))
        if any(cell[:1].isdigit() for cell in row[width:]):
            cause = _(
                "The row of {item} has more cells than there are headings. If commas separate the "
                "columns, put names and numbers that hold a comma in quotes.",
                item=quoted(item),
            )
            raise FileError(cause)
        if len(seen) > 2 * MAX_ITEMS:  # with room for totals, and for items that were dropped
            raise FileError(_("A question can compare at most {limit} items.", limit=MAX_ITEMS))
        seen.add(term(item))
        by_item[item] = row
    if not by_item:
        raise FileError(_("The item sheet has headings, but no items under them."))
    return by_item


def _rules(found: Found, items: list[str]) -> Iterator[Rule]:
    names = {term(item): item for item in items}
    for heading, cells in found.get("fund", []):
        for item, cell in cells.items():
            if not (kind := among(term(cell), _FUND)):
                cause = _(
                    "Write yes or no, or leave the cell empty, not {text}.", text=quoted(cell)
                )
                raise FileError(cause, place(item, heading))
            yield Rule("in" if kind == "in" else "out", item)
    for relation in ("needs", "excludes"):
        for heading, cells in found.get(relation, []):
            for item, cell in cells.items():
                for other in [cell] if term(cell) in names else re.split(r"[;,|]", cell):
                    if names.get(term(other), item) == item:
                        cause = _("{name} is not another item of the sheet.", name=quoted(other))
                        raise FileError(cause, place(item, heading))
                    yield Rule(relation, item, names[term(other)])
