"""The one thing to do next: mend the gravest fault of a result, or act on it."""

from collections.abc import Sequence

from locales import _
from reports.findings.finding import Finding, Kind, each, texts
from reports.outcome import Outcome
from reports.ratings import passing, rated_items
from reports.sentences.phrases import quoted
from reports.sentences.planning import unsure_items


def found_in(outcome: Outcome, others: Sequence[Finding]) -> list[Finding]:
    return each(Kind.NEXT_STEP, [_step(outcome, others)])


def _step(outcome: Outcome, others: Sequence[Finding]) -> str | None:
    dossier = outcome.dossier
    if not outcome.rows:
        return _towards_a_result(outcome)
    if not dossier.quorate:
        return _("Next: get the missing experts to answer.")
    if not outcome.contenders and not any(each.erased for each in dossier.analyses):
        return _("Next: ask more experts before relying on this.")
    if any(each.camps for each in outcome.sought) and not outcome.has_winner:
        return _("Next: let the camps hear each other's reasons, then ask again.")
    if dossier.plan.budget is not None:
        return _towards_funding(outcome)
    if not dossier.is_hierarchy and len(passing(rated_items(dossier.latest(0)))) > 1:
        return _("Next: have the panel compare the items that it rates highly.")
    is_disputed = bool(texts(others, Kind.DISPUTE))
    if outcome.seeks_winner and outcome.is_open:
        if is_disputed:
            return _("Next: discuss what is disputed, then ask the panel again.")
        return _("Next: choose among the leaders on other grounds, or ask more experts.")
    if texts(others, Kind.CAVEAT):
        return _("Next: weigh the warning above before acting on this.")
    if outcome.seeks_winner and dossier.is_hierarchy:
        return _("Next: go ahead with {item}.", item=quoted(outcome.rows[0].item))
    if any(each.verdict != "agreed" for each in outcome.sought):
        if outcome.seeks_winner:
            return _("Next: rely on first place. If the weights matter too, ask the panel again.")
        if is_disputed:
            return _("Next: discuss what is disputed, then ask the panel again.")
        return _("Next: ask more experts before relying on this.")
    return _("Next: act on this result.")


def _towards_a_result(outcome: Outcome) -> str | None:
    lacking = [each for each in outcome.dossier.analyses if not each.weights]
    if any(each.experts and not each.counted for each in lacking):
        return _("Next: raise the cut-off, or turn it off.")
    return _("Next: collect the missing answers.") if lacking else None


def _towards_funding(outcome: Outcome) -> str | None:
    dossier = outcome.dossier
    if not dossier.can_fund:
        return None
    if outcome.funded == ():
        return _("Next: raise the budget, or ease the rules.")
    if not (portfolio := outcome.portfolio):
        return _("Next: open the portfolio, to see how firm this choice is.")
    if unsure_items(portfolio):
        return _("Next: fund the firm choices, and review the close calls.")
    return _("Next: act on this result.")
