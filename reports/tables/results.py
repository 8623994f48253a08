"""The tables that the terminal, the report and the workbook share, as unformatted values."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import UTC
from typing import Any, Literal

from engine.panel import Judgement
from engine.quality.certainty import LEVEL
from engine.ratings.scale import RatingScale
from engine.results import Analysis, Synthesis
from files.amounts import amount
from locales import _
from reports.dossier import REPLIES, Action, Dossier
from reports.outcome import Ranked, contenders
from reports.sentences.experts import expert_note
from reports.sentences.phrases import (
    chance,
    index_word,
    judgement_in_words,
    number,
    percent,
    points,
    shown_index,
)
from reports.sentences.ratings import mark_in_words

Kind = Literal[
    "text",
    "count",
    "number",
    "index",
    "ratio",
    "share",
    "chance",
    "interval",
    "time",
    "amount",
    "mark",
    "points",
    "points_interval",
    "p",
]

_FORMATS: dict[Kind, Callable[[Any], str]] = {
    "text": str,
    "count": lambda value: number(value, 0),
    "number": number,
    "amount": amount,
    "index": lambda value: number(value, 3, fixed=True),
    "mark": lambda value: number(value, 2, fixed=True),
    "points": points,
    "points_interval": lambda ends: f"{points(ends[0])}–{points(ends[1])}",
    "p": lambda p: "<" + number(0.001, 3) if p < 0.001 else number(p, 3, fixed=True),
    "ratio": lambda value: number(value, fixed=True),
    "share": percent,
    "chance": chance,
    "interval": lambda ends: f"{percent(ends[0])}–{percent(ends[1])}",
    "time": lambda at: f"{at.astimezone(UTC):%Y-%m-%d %H:%M}",
}


@dataclass(frozen=True)
class Column:
    heading: str
    kind: Kind
    values: Sequence[Any]
    """None where there is no value."""
    threshold: float | None = None
    """Of agreement indices, which are never rounded across it."""

    @property
    def texts(self) -> list[str]:
        show = _FORMATS[self.kind]
        values = self.values
        if self.threshold is not None:
            values = [each and shown_index(each, self.threshold) for each in values]
        return ["–" if value is None else show(value) for value in values]


Table = list[Column]


def filled(table: Table) -> Table:
    """Leave out the columns that hold nothing; of a table without rows, nothing is left."""
    return [column for column in table if any(value is not None for value in column.values)]


def sliced(table: Table, start: int, end: int | None = None) -> Table:
    return [replace(column, values=column.values[start:end]) for column in table]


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


def ranking_table(rows: Sequence[Ranked]) -> Table:
    """Give a ranking with how sure it is. Only contenders get a chance of first place."""
    figures, likely = [row.shown for row in rows], contenders(rows)
    is_rated = any(row.points for row in rows)
    kind: Kind = "points" if is_rated else "share"
    tiers = [row.tier for row in rows]
    return [
        Column(_("Place"), "count", [row.place for row in rows]),
        Column(_("Item"), "text", [row.item for row in rows]),
        Column(_("Points") if is_rated else _("Weight"), kind, [each.value for each in figures]),
        Column(_("First answers"), kind, [each.first for each in figures]),
        Column(
            interval_label(),
            "points_interval" if is_rated else "interval",
            [each.interval for each in figures],
        ),
        Column(
            _("Chance of first place"),
            "chance",
            [row.chance_first if row.item in likely else None for row in rows],
        ),
        Column(_("Tier"), "count", tiers if len(set(tiers)) > 1 else [None] * len(rows)),
    ]


def agreement_columns(heading: str, indices: Sequence[float | None], threshold: float) -> Table:
    words = [None if index is None else index_word(index) for index in indices]
    return [Column(heading, "index", indices, threshold), Column(_("In words"), "text", words)]


def interval_label() -> str:
    return _("{level} range", level=percent(LEVEL, 0))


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
            e.judged_ratio,
            e.consistency_ratio if e.revised else None,
            expert_note(e),
        )
        for e in analysis.experts
    ]
    return columns_of(
        rows,
        (_("Expert"), "text"),
        (_("Group"), "text"),
        (_("Competence"), "number"),
        (_("Share answered"), "share"),
        (_("Influence"), "share"),
        (_("Consistency ratio"), "index"),
        (_("Consistency ratio after revisions"), "index"),
        (_("Their answers"), "text"),
    )


def answer_in_words(judgement: Judgement, items: Sequence[str], scale: RatingScale | None) -> str:
    """Word a comparison, or a rating on the `scale` of its question."""
    if not judgement.is_rating:
        return judgement_in_words(judgement, items)
    mark = mark_in_words(scale, judgement.ratio) if scale else percent(judgement.ratio, 0)
    return f"{items[judgement.a]}: {mark}"


def revisions_table(analysis: Analysis, names: Mapping[str, str]) -> Table:
    """List the answers that the method would ask experts to reconsider next."""
    scale = analysis.ratings.scale if analysis.ratings else None
    rows = [
        (
            names[each.expert],
            answer_in_words(Judgement(each.a, each.b, each.current), analysis.items, scale),
            answer_in_words(each.suggestion, analysis.items, scale),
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
