"""Giving criteria fixed weights, by hand or from the result of an earlier study."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from engine.hierarchy import with_plan
from engine.record import Change
from locales import _
from models import Question, Study
from models.states import QuestionKind
from rounds import access
from rounds.act import Act
from rounds.counts.results import latest
from rounds.design import drafts, reshaping
from rounds.refusal import Outdated, Refusal
from rounds.typed.outline import Outline

STEPS = 1000
"""Weights that are carried over are rounded to a tenth of a percent."""


def fix_shares(act: Act, study: Study, shares: Mapping[str, float | None]) -> None:
    """Set each criterion's share of its parent, from 0 to 1; None has the experts judge it again.

    Answers about it are kept, and count for as long as its weight is not fixed.
    """
    access.require_moderator(act, study)
    outline = drafts.outline_of(study)
    for name in shares:
        drafts.require_item(study, name)
    merged = {name: x for name, x in {**outline.shares, **shares}.items() if x is not None}
    if merged != outline.shares:
        new = replace(outline, shares=merged)
        reshaping.reshape(act, study, new, *share_changes(outline, new))


def share_changes(old: Outline, new: Outline) -> list[Change]:
    return [
        Change("share", subject=name, before=old.shares.get(name), after=new.shares.get(name))
        for name in old.shares | new.shares
        if old.shares.get(name) != new.shares.get(name)
    ]


def lists_of_criteria(study: Study) -> list[Question]:
    """Return the lists in which weights can be fixed."""
    shared = drafts.outline_of(study).shared_items
    kinds = QuestionKind.COMPARED, QuestionKind.FIXED
    return [
        row
        for row in study.lists
        if row.kind in kinds and row.items and shared.isdisjoint(row.listed_items)
    ]


def carry_weights(act: Act, study: Study, original: Study) -> None:
    """Fix the weights of the criteria at those that `original` ended with."""
    access.require_moderator(act, original)
    access.require_moderator(act, study)
    drafts.require_restructurable(act.session, study)
    if not original.ended:
        raise Outdated
    found = weights_to_carry(act, original)
    shares: dict[str, float] = {}
    for row in lists_of_criteria(study):
        shares |= next((own for own in found if own.keys() == set(row.listed_items)), {})
    if not shares:
        raise Refusal(_("The criteria are no longer those of the earlier study."))
    fix_shares(act, study, shares)


def weights_to_carry(act: Act, original: Study) -> list[dict[str, float]]:
    """Return the final weights of each list of criteria; none while the study is running."""
    found = latest(act.session, original) if original.ended else None
    titles = {row.title for row in lists_of_criteria(original)}
    given = {fixed.parent: fixed.shares for fixed in found.plan.fixed} if found else {}
    return [
        dict(zip(each.items, _rounded(each.weights), strict=True))
        if len(given.get(each.title, ())) < len(each.items)
        else given[each.title]
        for each in (with_plan(found.analyses, found.plan) if found else ())
        if each.title in titles and each.weights
    ]


def _rounded(weights: Sequence[float]) -> list[float]:
    """Round by largest remainders, so that the sum stays 1 and no weight becomes 0."""
    exact = [weight * STEPS for weight in weights]
    steps = [max(1, round(each)) for each in exact]
    while gap := STEPS - sum(steps):
        way = 1 if gap > 0 else -1
        movable = (at for at, own in enumerate(steps) if own + way > 0)
        steps[max(movable, key=lambda at: way * (exact[at] - steps[at]))] += way
    return [own / STEPS for own in steps]
