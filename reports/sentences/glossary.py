"""Every term of a result, explained in one place."""

from engine.quality.certainty import LEVEL
from locales import _
from reports.dossier import Dossier
from reports.sentences.phrases import number, percent
from reports.sentences.planning import synthesis_findings
from reports.sentences.ratings import figures_note


def glossary(dossier: Dossier) -> list[tuple[str, str]]:
    """Return the terms that this result uses, each with its meaning."""
    level, threshold = percent(LEVEL, 0), number(dossier.options_used.threshold, 4)
    compared = any(not analysis.ratings for analysis in dossier.analyses)
    resampled = any(first.certainty for first in dossier.first_views)
    terms = [
        (
            dossier.is_hierarchy or compared,
            _("Weight"),
            _("An item's share of the whole. One with twice the weight counts twice as much."),
        ),
        (
            bool(dossier.synthesis.scores),
            _("Points"),
            _("100 points would mean the best possible on every criterion.")
            if dossier.is_hierarchy
            else _("The mean rating, as a percentage of the top mark."),
        ),
        (
            dossier.is_hierarchy,
            _("Local and global weight"),
            _("A share within one list, and that share times the weights of the criteria above."),
        ),
        (
            bool(synthesis_findings(dossier)),
            _("Distributive and ideal mode"),
            _(
                "Two ways to add criteria up. In the first, the alternatives share each "
                "criterion's weight; in the second, the best of them gets all of it, and the "
                "others get less in proportion."
            ),
        ),
        (
            resampled,
            _("Chance of first place"),
            _("The chance that a far larger panel like this one would put the item first."),
        ),
        (
            resampled,
            _("{level} range", level=level),
            _(
                "A range says how another, far larger panel like this one might differ, not where "
                "the truth lies: experts can share a mistake."
            ),
        ),
        (
            resampled,
            _("Tier"),
            _(
                "A line parts two tiers where a far larger panel like this one would put all above "
                "it ahead of all below with a chance of at least {level}. Within a tier, the order "
                "is open.",
                level=level,
            ),
        ),
        (
            dossier.first_views != dossier.analyses,
            _("First answers"),
            _(
                "What experts said before seeing the group's view. Ranges, chances and consistency "
                "are judged on these: revisions bring answers closer together, not always closer "
                "to the truth."
            ),
        ),
        (
            True,
            _("Agreement"),
            _(
                "The double entropy index, from 0 (scattered views) to 1 (one view). Agreement "
                "means that every item is above {threshold}. Without it, a result is an average of "
                "differing views.",
                threshold=threshold,
            ),
        ),
        (
            compared,
            _("Kendall's W"),
            _(
                "How far the experts put the items in the same order, from 0 to 1, whatever the "
                "gaps. It takes those whose answers link all the items. A small p means that the "
                "likeness is hardly chance."
            ),
        ),
        (
            compared,
            _("Consistency ratio"),
            _(
                "How much answers contradict each other. Up to 0.1 is usually accepted, "
                "and random answers give about 1."
            ),
        ),
    ]
    if scale := next((each.ratings.scale for each in dossier.analyses if each.ratings), None):
        terms.append((True, _("Ratings"), figures_note(scale)))
    return [(term, meaning) for is_used, term, meaning in terms if is_used]
