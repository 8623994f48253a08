"""The item sheet: a row for each alternative, with its description, figures, cost and rules.

Reading it takes no study. `files.sheet_fitting` then fits it to one.
"""

import csv
import io
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import get_args

from engine.names import term
from engine.panel import MAX_ITEMS
from engine.plan import Better, Mode, Plan, Rule
from files.amounts import plain_amount, read_amounts
from files.formula_guard import guarded, unguarded
from files.reading import FileError, read_sheets
from files.reading.numbers import is_blank
from files.reading.words import quoted, tidied
from locales import _

Rows = Sequence[Sequence[str]]
Cell = str | float | None

HEADER_WITHIN = 20
"""Rows. A title or remarks may stand above the headings."""

_HEADINGS = {
    "item": "item items alternative alternatives option project name elemento alternativa opción "
    "proyecto nombre елемент об’єкт об'єкт варіант альтернатива проєкт проект назва",
    "description": "description details descripción descripcion опис",
    "cost": "cost costs coste costo вартість витрати",
    "fund": "fund financiar фінансувати",
    "needs": "needs requires requiere потребує",
    "excludes": "excludes excluye виключає",
    "budget": "budget presupuesto бюджет",
    "synthesis": "synthesis",
}
_BETTER: dict[Better, str] = {
    "lower": "lower low less min smaller ↓ menor menos менше нижче",
    "higher": "higher high more max larger ↑ mayor más більше вище",
}
_TELLING = {"description", "cost"}
_SUMS = "total totals sum average suma promedio разом усього всього сума"
_FUND = {"in": "yes y in always true 1 sí si так", "out": "no n out never false 0 ні"}
_REMARK = re.compile(r"(.+?)\s*[(\[（]([^()\[\]（）]*)[)\]）]")


@dataclass(frozen=True)
class Column:
    criterion: str
    better: Better
    figures: dict[str, float]
    """As given: they may be missing, zero or negative."""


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
        *((f"{m.criterion} ({m.better})", m.figures) for m in plan.measures),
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
    return [[h for h, _cells in filled], *([cells.get(i) for _h, cells in filled] for i in items)]


def as_csv(rows: list[list[Cell]]) -> bytes:
    table = io.StringIO()
    csv.writer(table).writerows([_written(cell) for cell in row] for row in rows)
    return table.getvalue().encode("utf-8-sig")


def place(item: str, heading: str) -> str:
    return _("{item}, under {heading}", item=quoted(item), heading=quoted(heading))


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
    meanings = set(map(_meaning, headings))
    if {term(cell) for row in rows for cell in row[:1] if cell} & set(map(term, headings)):
        return False
    return bool(meanings & set(_BETTER)) or ("item" in meanings and bool(meanings & _TELLING))


def _known(headings: Sequence[str]) -> int:
    return sum(bool(_meaning(heading)) for heading in headings)


def _meaning(heading: str) -> str | None:
    """Return one of `_HEADINGS` or `_BETTER`."""
    name, better = _with_direction(heading)
    words = re.findall(r"[^\W_]+(?:['’]\w+)?", term(re.split(r"[(\[,]", name)[0]))
    if len(words) == 2 and words[1] == "name":
        words.pop()
    return better or _among(" ".join(words), _HEADINGS)


def _with_direction(heading: str) -> tuple[str, Better | None]:
    if match := _REMARK.fullmatch(heading):
        for better, words in _BETTER.items():
            if set(re.findall(r"\w+|[↑↓]", term(match[2]))) & set(words.split()):
                return match[1], better
    return heading, None


def _among(word: str, meanings: Mapping[str, str]) -> str | None:
    return next((key for key, words in meanings.items() if word in words.split()), None)


def _read(headings: list[str], rows: Rows) -> ItemSheet:
    meanings = [_meaning(heading) for heading in headings]
    named = [at for at, meaning in enumerate(meanings) if meaning == "item"]
    item_column = min(named, key=lambda at: term(headings[at]) != "item", default=0)
    by_item = _by_item(rows, item_column, len(headings))
    found: dict[str | None, list[tuple[str, dict[str, str]]]] = {}
    for at, (heading, meaning) in enumerate(zip(headings, meanings, strict=True)):
        if at != item_column:
            cells = {item: row[at] for item, row in by_item.items() if not is_blank(row[at])}
            found.setdefault(None if meaning == "item" else meaning, []).append((heading, cells))
    notes: list[str] = []
    counted = (cells for key in (*_BETTER, "cost") for _heading, cells in found.get(key, []))
    figures = [text for cells in counted for text in cells.values()]

    def amounts(heading: str, cells: dict[str, str]) -> dict[str, float]:
        read, remarks = read_amounts(cells, lambda item: place(item, heading), figures)
        notes.extend(remarks)
        return read

    def only(meaning: str) -> tuple[str, dict[str, str]]:
        first, *others = found.get(meaning, [("", {})])
        if others:
            raise FileError(_("Two columns are headed {heading}.", heading=quoted(others[0][0])))
        return first

    columns = tuple(
        Column(_with_direction(heading)[0], better, amounts(heading, cells))
        for better in _BETTER
        for heading, cells in found.get(better, [])
    )
    costs, budgets = amounts(*only("cost")), set(amounts(*only("budget")).values())
    # "Cost (lower)" is a criterion, and the cost too unless that has a column of its own.
    costs = costs or next((c.figures for c in columns if _meaning(c.criterion) == "cost"), {})
    modes = {term(mode) for mode in only("synthesis")[1].values()}
    if len(budgets) > 1:
        raise FileError(
            _("The column “budget” is for one sum in all. Head each item's own cost “cost”.")
        )
    if len(modes) > 1 or not modes <= set(get_args(Mode)):
        raise FileError(_("The column “synthesis” must say either distributive or ideal."))
    has_rules = not found.keys().isdisjoint(("fund", "needs", "excludes"))
    return ItemSheet(
        items=tuple(by_item),
        descriptions=only("description")[1],
        columns=columns,
        costs=costs,
        rules=tuple(_rules(found, list(by_item))) if has_rules else None,
        budget=next(iter(budgets), None),
        synthesis=next((mode for mode in get_args(Mode) if mode in modes), None),
        unread=tuple(heading for heading, cells in found.get(None, []) if heading and cells),
        notes=tuple(notes),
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


def _rules(
    found: Mapping[str | None, list[tuple[str, dict[str, str]]]], items: list[str]
) -> Iterator[Rule]:
    names = {term(item): item for item in items}
    for heading, cells in found.get("fund", []):
        for item, cell in cells.items():
            if not (kind := _among(term(cell), _FUND)):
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
