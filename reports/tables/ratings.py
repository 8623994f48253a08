"""The tables of a study with ratings: points by criterion, and each item's mean and spread."""

from engine.results import Analysis, Synthesis
from locales import _
from reports.ratings import rated_items
from reports.sentences.phrases import number
from reports.tables.results import Column, Table


def points_by_criterion(synthesis: Synthesis) -> dict[str, dict[str, float]]:
    """Return, for each alternative from the best down, the points that each criterion gives it."""
    scores, total = synthesis.scores, sum(synthesis.scores.values())
    return {
        item: {title: part * total for title, part in synthesis.contributions[item].items()}
        for item in sorted(scores, key=lambda item: -round(scores[item], 9))
    }


def points_table(synthesis: Synthesis) -> Table:
    """Set the alternatives against the lowest criteria, each with the most that it can give."""
    points, weights = points_by_criterion(synthesis), synthesis.criteria
    titles = dict.fromkeys(title for parts in points.values() for title in parts)
    if len(titles) < 2:
        return []

    def heading(title: str) -> str:
        return f"{title} ({number(100 * weights[title], 1)})" if title in weights else title

    return [
        Column(_("Item"), "text", list(points)),
        *(
            Column(heading(title), "number", [parts.get(title) for parts in points.values()])
            for title in sorted(titles, key=lambda title: -round(weights.get(title, 0), 9))
        ),
        Column(_("Points"), "number", [synthesis.scores[item] for item in points]),
    ]


def ratings_table(analysis: Analysis) -> Table:
    rows = rated_items(analysis)
    return [
        Column(_("Item"), "text", [row.item for row in rows]),
        Column(_("Mean rating"), "index", [row.mean for row in rows]),
        Column(_("Spread"), "index", [row.spread for row in rows]),
        Column(_("High ratings"), "share", [row.high_share for row in rows]),
        Column(_("Ratings"), "count", [row.count for row in rows]),
        Column(_("Agreement"), "index", [row.agreement for row in rows]),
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
