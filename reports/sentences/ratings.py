"""Ratings in words: a mark, what is missing, a screening's result, and the rule for points."""

from collections.abc import Sequence

from engine.ratings.scale import RatingScale
from engine.results import Analysis
from locales import _, ngettext
from reports.ratings import KEEP_FROM, Rated, passing, rated_items
from reports.sentences.phrases import number, percent, quoted

MOST_QUESTIONS = 3


def mark_in_words(scale: RatingScale, worth: float) -> str:
    """Return, for example, "7 of 10", or "6 · Adequate" for a level with a name of its own."""
    mark = scale.mark_of(worth)
    if name := next((level.name for level in scale.levels if level.mark == mark), ""):
        return f"{number(mark)} · {name}"
    return _("{mark} of {top}", mark=number(mark), top=number(scale.top))


def scale_in_full(scale: RatingScale) -> str:
    if not scale.levels[0].name:
        return _("{low} to {top}", low=number(scale.low), top=number(scale.top))
    return "; ".join(
        f"{number(level.mark)} = {level.name}"
        + (f" ({level.description})" * bool(level.description))
        for level in reversed(scale.levels)
    )


def least_high_mark(scale: RatingScale) -> float:
    return next(mark for mark in scale.marks if mark >= scale.high_from)


def figures_in_words(row: Rated) -> str:
    parts = [_("mean {mean}", mean=number(row.mean, 1, fixed=True))]
    if row.spread is not None:
        parts.append(_("spread {spread}", spread=number(row.spread, 1, fixed=True)))
    if row.high_share is not None:
        parts.append(_("{share} high", share=percent(row.high_share, 0)))
    return ", ".join(parts)


def figures_note(scale: RatingScale) -> str:
    return _(
        "The spread is the standard deviation of the ratings. A rating is high in the upper third "
        "of the scale, here from {mark}.",
        mark=number(least_high_mark(scale)),
    )


def screening_findings(analyses: Sequence[Analysis]) -> list[str]:
    """Say how many items of a plain rated list most experts rate highly."""
    rows = rated_items(analyses[0]) if len(analyses) == 1 else []
    if not rows or rows[0].high_share is None:
        return []
    return [
        ngettext(
            "{n} item of {total} has at least {share} high ratings.",
            "{n} items of {total} have at least {share} high ratings.",
            len(passing(rows)),
            total=len(rows),
            share=percent(KEEP_FROM, 0),
        )
    ]


def unrated_findings(analyses: Sequence[Analysis]) -> list[str]:
    """Name the items for want of whose ratings the first few criteria have no result."""
    lacking = [each for each in analyses if each.ratings and each.verdict == "unconnected"]
    return [
        _(
            "Under {question}, nobody has rated {items}.",
            question=quoted(each.title),
            items=quoted(*each.unrated),
        )
        for each in lacking[:MOST_QUESTIONS]
    ]


def method_paragraphs(analyses: Sequence[Analysis], *, is_hierarchy: bool) -> list[str]:
    """State how ratings were summed up, and the one rule by which criteria give points."""
    by_scale: dict[RatingScale, list[str]] = {}
    for analysis in analyses:
        if analysis.ratings:
            by_scale.setdefault(analysis.ratings.scale, []).append(analysis.title)
    if not by_scale:
        return []
    scales = (
        _(
            "The experts rated each item of {names} on this scale: {scale}.",
            names=", ".join(_("“{name}”", name=title) for title in titles),
            scale=scale_in_full(scale),
        )
        for scale, titles in by_scale.items()
    )
    means = _(
        "An item's rating is the mean of the experts' marks, weighted by competence, and its "
        "agreement is the double entropy index of the levels that they chose."
    )
    if not is_hierarchy:
        return [
            " ".join(
                [*scales, means, _("Its points are that mean as a percentage of the top mark.")]
            )
        ]
    rule = _(
        "Each lowest criterion is worth its weight in points out of 100, and gives an alternative "
        "a share of them: if it is rated, the mean mark over the top of the scale; if measured, "
        "the figure over the best one, or the reverse where lower is better; if compared, the "
        "weight over the largest one. So rated points do not depend on the other alternatives."
    )
    return [" ".join([*scales, means]), rule]
