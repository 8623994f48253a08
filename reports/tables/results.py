"""The tables that the terminal, the report and the workbook share, as unformatted values."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC
from typing import Any, Literal

from engine.panel import Judgement
from engine.quality.certainty import LEVEL
from engine.results import Analysis, Synthesis
from files.amounts import amount
from locales import _
from reports.dossier import REPLIES, Action, Dossier
from reports.outcome import Overall, Ranked, Standing
from reports.sentences.experts import expert_note
from reports.sentences.phrases import (
    chance,
    index_text,
    index_word,
    judgement_in_words,
    number,
    percent,
)

Kind = Literal[
    "text",
    "count",
    "number",
    "index",
    "ratio",
    "share",
    "chance",
    "change",
    "interval",
    "time",
    "amount",
]
MOST_ALTERNATIVES = 6

_FORMATS: dict[Kind, Callable[[Any], str]] = {
    "text": str,
    "count": lambda value: number(value, 0),
    "number": number,
    "amount": amount,
    "index": index_text,
    "ratio": number,
    "share": percent,
    "chance": chance,
    "change": lambda share: _signed(round(100 * share, 1)),
    "interval": lambda ends: f"{percent(ends[0])}–{percent(ends[1])}",
    "time": lambda at: f"{at.astimezone(UTC):%Y-%m-%d %H:%M}",
}


@dataclass(frozen=True)
class Column:
    heading: str
    kind: Kind
    values: Sequence[Any]
    """None where there is no value."""

    @property
    def texts(self) -> list[str]:
        show = _FORMATS[self.kind]
        return ["–" if value is None else show(value) for value in self.values]


Table = list[Column]


def filled(table: Table) -> Table:
    """Leave out the columns that hold nothing; of a table without rows, nothing is left."""
    return [column for column in table if any(value is not None for value in column.values)]


def text_rows(table: Table) -> Iterable[tuple[str, ...]]:
    return zip(*(column.texts for column in table), strict=True)


def action_label(action: Action) -> str:
    return {
        "answered": _("Answered"),
        "skipped": _("Skipped"),
        "accepted": _("Accepted the suggestion"),
        "changed": _("Gave another answer"),
        "kept": _("Kept the answer"),
        "unanswered": _("Did not reply"),
    }[action]


def ranking_table(rows: Sequence[Standing]) -> Table:
    return [
        Column(_("Place"), "count", [row.place for row in rows]),
        Column(_("Item"), "text", [row.item for row in rows]),
        Column(_("Weight"), "share", [row.weight for row in rows]),
        Column(_("Tier"), "count", [row.tier for row in rows]),
        *agreement_columns(_("Agreement"), [row.agreement for row in rows]),
    ]


def agreement_columns(heading: str, indices: Sequence[float | None]) -> Table:
    words = [None if index is None else index_word(index) for index in indices]
    return [Column(heading, "index", indices), Column(_("In words"), "text", words)]


def certainty_table(rows: Sequence[Ranked]) -> Table:
    """Set each interval beside the weight that it belongs to: that of the first answers."""
    weights = [row.first_or_only_weight for row in rows]
    revised = any(row.first_weight is not None for row in rows)
    return [
        Column(_("Item"), "text", [row.item for row in rows]),
        Column(_("First answers") if revised else _("Weight"), "share", weights),
        Column(interval_label(), "interval", [row.interval for row in rows]),
        Column(_("Chance of first place"), "chance", [row.chance_first for row in rows]),
    ]


def interval_label() -> str:
    return _("{level} range", level=percent(LEVEL, 0))


def overall_table(result: Overall) -> Table:
    rows = result.standings
    return [
        Column(_("Place"), "count", [row.place for row in rows]),
        Column(_("Item"), "text", [row.item for row in rows]),
        Column(_("Overall weight"), "share", [row.weight for row in rows]),
        Column(_("Tier"), "count", [row.tier for row in rows]),
    ]


def top_parts_table(result: Overall) -> Table:
    """Set the top criteria against the alternatives; empty if criteria share no item, or if
    the table would be too wide for a page."""
    rows, criteria = result.standings, result.top_criteria
    if len(rows) > MOST_ALTERNATIVES or all(len(row.parts) == 1 for row in rows):
        return []
    return [
        Column(_("Criterion"), "text", [*criteria, _("Overall weight")]),
        *(Column(row.item, "share", [*map(row.parts.get, criteria), row.weight]) for row in rows),
    ]


def change_table(rows: Sequence[Ranked]) -> Table:
    """The change is that between the figures as they are shown, so that each row adds up."""
    changes = [
        (row.item, row.first_weight, row.weight, round(row.weight, 3) - round(row.first_weight, 3))
        for row in rows
        if row.first_weight is not None
    ]
    return columns_of(
        changes,
        (_("Item"), "text"),
        (_("First answers"), "share"),
        (_("After revisions"), "share"),
        (_("Change in points"), "change"),
    )


def parts_table(synthesis: Synthesis) -> Table:
    """List the part of each leaf item's weight that comes from each question it is in."""
    rows = [
        (item, criterion, part)
        for item in sorted(synthesis.overall, key=lambda item: -synthesis.overall[item])
        for criterion, part in synthesis.contributions[item].items()
    ]
    return columns_of(
        rows, (_("Item"), "text"), (_("Criterion"), "text"), (_("Part of the weight"), "share")
    )


def tipping_table(synthesis: Synthesis) -> Table:
    return columns_of(
        [(t.criterion, t.weight, t.tipping_weight, t.new_winner) for t in synthesis.tippings],
        (_("Criterion"), "text"),
        (_("Its weight"), "share"),
        (_("The winner changes at"), "share"),
        (_("New winner"), "text"),
    )


def experts_table(analysis: Analysis, names: Mapping[str, str]) -> Table:
    rows = [
        (
            names[e.key],
            e.group or None,
            e.competence,
            e.completeness,
            e.influence if analysis.weights and not analysis.erased else None,
            e.consistency_ratio,
            expert_note(e),
        )
        for e in analysis.experts
    ]
    return columns_of(
        rows,
        (_("Expert"), "text"),
        (_("Group"), "text"),
        (_("Competence"), "number"),
        (_("Pairs answered"), "share"),
        (_("Influence"), "share"),
        (_("Consistency ratio"), "index"),
        (_("Their answers"), "text"),
    )


def revisions_table(analysis: Analysis, names: Mapping[str, str]) -> Table:
    """List the answers that the method would ask experts to reconsider next."""
    rows = [
        (
            names[each.expert],
            judgement_in_words(Judgement(each.a, each.b, each.current), analysis.items),
            judgement_in_words(each.suggestion, analysis.items),
        )
        for each in analysis.revisions
    ]
    return columns_of(rows, (_("Expert"), "text"), (_("Answer"), "text"), (_("Suggestion"), "text"))


def joining_table(analysis: Analysis, names: Mapping[str, str]) -> Table:
    """List the comparisons that would join separate groups of items."""
    rows = [
        (names[each.expert], analysis.items[each.a], analysis.items[each.b])
        for each in analysis.joining_pairs
    ]
    return columns_of(rows, (_("Expert"), "text"), (_("Item A"), "text"), (_("Item B"), "text"))


def replies_table(dossier: Dossier) -> Table:
    """Count, round by round, what experts did when asked to reconsider an answer."""
    counted = (e for e in dossier.entries if e.round <= dossier.last_tally.number)
    counts = Counter((e.round, e.action) for e in counted if e.action in REPLIES)
    rounds = sorted({number for number, _action in counts})
    return [
        Column(_("Round"), "count", rounds),
        *(
            Column(action_label(action), "count", [counts[number, action] for number in rounds])
            for action in REPLIES
        ),
    ]


def columns_of(rows: Sequence[Sequence[object]], *headings: tuple[str, Kind]) -> Table:
    return [
        Column(heading, kind, [row[i] for row in rows])
        for i, (heading, kind) in enumerate(headings)
    ]


def _signed(value: float) -> str:
    sign = "+" if value > 0 else "−" if value < 0 else ""
    return sign + number(abs(value), 1, fixed=True)
