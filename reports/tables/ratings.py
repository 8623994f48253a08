"""The tables of a study with ratings: points by criterion, and each item's mean and spread."""

from engine.results import Analysis, Synthesis
from locales import _
from reports.ratings import rated_items
from reports.sentences.phrases import number
from reports.tables.results import Column, Table


def points_by_criterion(synthesis: Synthesis) -> dict[str, dict[str, float]]:
    """Return, for each alternative from the best down, the points that each criterion gives it."""
    scores, total = synthesis.scores, sum(synthesis.scores.values())
    heaviest = sorted(synthesis.criteria, key=lambda title: -round(synthesis.criteria[title], 9))
    titles = [*heaviest, *synthesis.tops]
    return {
        item: {title: parts[title] * total for title in titles if title in parts}
        for item in sorted(scores, key=lambda item: -round(scores[item], 9))
        for parts in [synthesis.contributions[item]]
    }


def criterion_heading(synthesis: Synthesis, title: str) -> str:
    """Name a criterion with the most points that it can give."""
    weight = synthesis.criteria.get(title)
    return title if weight is None else f"{title} ({number(100 * weight, 1)})"


def points_table(synthesis: Synthesis) -> Table:
    """Set the alternatives and their totals against the lowest criteria; empty without points."""
    points = points_by_criterion(synthesis)
    titles = dict.fromkeys(title for parts in points.values() for title in parts)
    if len(titles) < 2:
        return []
    return [
        Column(_("Item"), "text", list(points)),
        Column(_("Points"), "points", [synthesis.scores[item] for item in points]),
        *(
            Column(criterion_heading(synthesis, t), "points", [p.get(t) for p in points.values()])
            for t in titles
        ),
    ]


def in_parts(table: Table, most: int) -> list[Table]:
    """Cut a points table into some of at most `most` criteria, each with the items and totals."""
    return [[*table[:2], *table[start : start + most]] for start in range(2, len(table), most)]


def ratings_table(analysis: Analysis) -> Table:
    rows, threshold = rated_items(analysis), analysis.options.threshold
    return [
        Column(_("Item"), "text", [row.item for row in rows]),
        Column(_("Mean rating"), "mark", [row.mean for row in rows]),
        Column(_("Spread"), "mark", [row.spread for row in rows]),
        Column(_("High ratings"), "share", [row.high_share for row in rows]),
        Column(_("Ratings"), "count", [row.count for row in rows]),
        Column(_("Agreement"), "index", [row.agreement for row in rows], threshold),
    ]


def rating_fields(analysis: Analysis) -> dict[str, object] | None:
    """Return a question's `ratings` for the JSON."""
    if not analysis.ratings:
        return None
    rows = sorted(rated_items(analysis), key=lambda row: analysis.items.index(row.item))
    return {
        "levels": [vars(level) for level in analysis.ratings.scale.levels],
        "mean": {row.item: row.mean for row in rows},
        "spread": {row.item: row.spread for row in rows},
        "high_share": {row.item: row.high_share for row in rows},
        "count": dict(zip(analysis.items, analysis.ratings.counts, strict=False)),
    }
