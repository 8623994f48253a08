"""What could overturn the headline. A doubt that it already allows for is only a detail."""

from collections.abc import Mapping

from locales import _
from reports.findings.finding import Audience, Finding, Kind, each
from reports.order import leaders
from reports.outcome import Outcome
from reports.sentences import planning, sureness
from reports.sentences.phrases import number, quoted
from reports.sentences.settled import settled_sentence

SLIM_LEAD = 0.85
"""The runner-up is close if it has this share of the winner's weight."""
NEAR_TIPPING = 0.1
"""A criterion's weight could well be off by this much."""


def found_in(outcome: Outcome, names: Mapping[str, str]) -> list[Finding]:
    dossier = outcome.dossier
    if not outcome.rows:
        return []
    caveats = [*_without_chances(outcome), *_winner_doubts(outcome)]
    found = [
        *each(Kind.CAVEAT, caveats, Audience.EVERYONE),
        *each(Kind.CAVEAT, [*planning.coverage_findings(dossier), _unspent_budget(outcome)]),
        *each(Kind.CHECK, [settled_sentence(outcome.rows)]),
    ]
    if (
        outcome.contenders
        and min(len(e.counted) for e in dossier.first_views) < sureness.SMALL_PANEL
    ):
        found.append(Finding(Kind.CHANCES, sureness.few_experts_note(), demotion=4))
    if dossier.is_hierarchy:
        return found + _tippings(outcome)
    latest = dossier.latest(0)
    if not {*outcome.contenders, outcome.rows[0].item} & set(
        leaders(latest.items, latest.cross_check or latest.weights)
    ):
        found += each(Kind.CAVEAT, sureness.cross_check_findings(latest))
    return found + each(Kind.CHECK, sureness.checks(dossier.first(0), latest, names))


def _without_chances(outcome: Outcome) -> list[str]:
    dossier, rows = outcome.dossier, outcome.rows
    if outcome.contenders:
        return []
    if any(analysis.erased for analysis in dossier.analyses):
        lines = [sureness.erasure_note()]
    else:
        lines = [sureness.too_few_note(dossier.analyses)]
    best, second = rows[:2]
    if outcome.seeks_winner and second.place > 1 and second.weight >= SLIM_LEAD * best.weight:
        gap = (best.shown.value - second.shown.value) * (1 if best.points else 100)
        lead = {"item": quoted(second.item), "points": number(max(gap, 0.01))}
        lines.append(
            _("The lead over {item} is slim: {points} points.", **lead)
            if best.points
            else _("The lead over {item} is slim: {points} percentage points.", **lead)
        )
    return lines


def _winner_doubts(outcome: Outcome) -> list[str]:
    rows = outcome.rows
    if not outcome.seeks_winner:
        return []
    lines = planning.synthesis_findings(outcome.dossier)
    told_by_headline = outcome.contenders and rows[0].item not in outcome.contenders
    if rows[0].first_weight is not None and not told_by_headline:
        firsts = [row.first_or_only_weight for row in rows]
        lines += sureness.lead_findings([r.item for r in rows], firsts, [r.weight for r in rows])
    return lines


def _unspent_budget(outcome: Outcome) -> str | None:
    """The choice is left to a worker where proving it would hold up the chat."""
    dossier = outcome.dossier
    if dossier.plan.budget is None or outcome.funded is not None:
        return None
    if dossier.can_fund:
        return _("What the budget funds takes longer to work out; see the portfolio.")
    return planning.portfolio_findings(dossier)[0]


def _tippings(outcome: Outcome) -> list[Finding]:
    synthesis = outcome.dossier.synthesis
    if not outcome.seeks_winner:
        return []
    lines = sureness.tipping_findings(synthesis)
    moves = (abs(each.tipping_weight - each.weight) for each in synthesis.tippings)
    is_near = outcome.rows[1].place > 1 and min(moves, default=1) <= NEAR_TIPPING
    return [*each(Kind.SENSITIVITY, lines[:is_near]), *each(Kind.CHECK, lines)]
