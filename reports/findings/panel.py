"""Who stands behind a result: turnout, doubtful answers, the cut-off, groups and changes."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from engine.quality.consistency import FEWEST_TELLING
from engine.results import ExpertFigures
from locales import _
from reports.dossier import Dossier
from reports.findings.finding import Audience, Finding, Kind, each
from reports.order import leaders
from reports.outcome import Outcome, Pick, other_weights
from reports.sentences import experts, stakeholders, summary
from reports.sentences.phrases import quoted
from reports.sentences.shares import given_weights


def found_in(outcome: Outcome, names: Mapping[str, str]) -> list[Finding]:
    dossier = outcome.dossier
    turnout, counts = dossier.turnout, summary.turnout_findings(dossier)
    is_short = turnout is not None and (not turnout.quorate or turnout.maybe_twice)
    found = [
        *each(Kind.CAVEAT, counts[:is_short], Audience.EVERYONE),
        *each(Kind.PANEL, counts, Audience.EVERYONE),
        *each(Kind.PANEL, given_weights(dossier), Audience.EVERYONE),
        *_doubtful_answers(outcome, names),
        *_cut_off(outcome, names),
        *each(Kind.GROUPS, stakeholders.equal_say_findings(dossier.analyses), Audience.EVERYONE),
        *_groups(dossier),
        *each(Kind.CHANGE, summary.change_findings(dossier, names)),
    ]
    if not dossier.is_hierarchy:
        found += each(Kind.EXPERTS, experts.expert_findings(dossier.latest(0), names))
    return found


def doubtful_experts(dossier: Dossier) -> dict[str, list[ExpertFigures]]:
    """Return those whose answers are mostly "random" or "contradictory", or nothing but "equal".

    To find one question's items equal is a view like any other, and so is a tie that all share.
    """
    by_key = defaultdict(list)
    for analysis in dossier.analyses:
        for figures in analysis.counted:
            by_key[figures.key].append(figures)
    found = defaultdict(list)
    for own in by_key.values():
        telling = [each for each in own if each.answers >= FEWEST_TELLING]
        rated = [each for each in own if each.judged_ratio is not None or each.pattern == "random"]
        odd = [each for each in rated if experts.contradicts(each) or each.pattern == "random"]
        if 2 * len(odd) > len(rated):
            is_random = any(each.pattern == "random" for each in odd)
            found["random" if is_random else "contradictory"].append(odd[0])
        elif len(telling) > dossier.is_hierarchy and all(e.pattern == "equal" for e in telling):
            found["equal"].append(telling[0])
    return {kind: who for kind, who in found.items() if kind != "equal" or len(who) < len(by_key)}


def _doubtful_answers(outcome: Outcome, names: Mapping[str, str]) -> list[Finding]:
    dossier = outcome.dossier
    doubtful = doubtful_experts(dossier)
    lines = experts.pattern_findings(doubtful.get("random", []), doubtful.get("equal", []), names)
    found = each(Kind.PANEL, lines)
    if lines and (others := _other_leaders(outcome, lambda e: (e.without_suspects or e).weights)):
        text = _("Without random or all-equal answers, {item} would come first.", item=others)
        found = each(Kind.CAVEAT, [*lines, text])
    elif lines and not all(each.agreed for each in dossier.analyses):
        verdicts = {(each.without_suspects or each).verdict for each in dossier.analyses}
        text = _("Without random or all-equal answers, the rest agree.")
        found += each(Kind.PANEL, [text] if verdicts == {"agreed"} else [])
    if who := doubtful.get("contradictory"):
        text = _(
            "Answers that contradict each other came from {experts}.",
            experts=experts.named(who, names),
        )
        found.append(Finding(Kind.PANEL, text, demotion=3 * outcome.has_winner))
    return found


def _cut_off(outcome: Outcome, names: Mapping[str, str]) -> list[Finding]:
    dossier = outcome.dossier
    left_out = {e.key: e for each in dossier.analyses for e in each.experts if e.left_out}
    if not (left_out and outcome.rows):
        return []
    notice = summary.cut_off_notice(dossier)
    who = experts.left_out_sentence(list(left_out.values()), dossier.options_used, names)
    caveats = notice[1:]
    if others := _other_leaders(outcome, lambda each: (each.everyone or each).weights):
        caveats.append(_("Without the cut-off, {item} would come first.", item=others))
    return [
        *each(Kind.PANEL, notice, Audience.EXPERTS),
        *each(Kind.CAVEAT if caveats else Kind.PANEL, [who, *caveats]),
    ]


def _other_leaders(outcome: Outcome, pick: Pick) -> str | None:
    """Name who would lead by other weights, if the present leader would not."""
    weights = other_weights(outcome.dossier, None if outcome.dossier.is_hierarchy else 0, pick)
    others = leaders(weights, list(weights.values()))
    ahead = {row.item for row in outcome.rows if row.place == 1}
    is_upset = outcome.seeks_winner and len(others) == 1 and ahead.isdisjoint(others)
    return quoted(*others) if is_upset else None


def _groups(dossier: Dossier) -> list[Finding]:
    """Experts read nothing of a group so small that its figures tell what its members think."""
    question = None if dossier.is_hierarchy else 0
    views = stakeholders.group_views(dossier, question)
    safe = tuple(map(stakeholders.without_small_groups, dossier.analyses))
    public = replace(dossier, rounds=(replace(dossier.last_tally, analyses=safe),))
    shown = [view for view in stakeholders.group_views(public, question) if view.weights]
    ranked = sum(bool(view.weights) for view in views) > 1
    return [
        *each(Kind.GROUPS, stakeholders.stakeholder_findings(views)[:ranked]),
        *each(Kind.GROUPS, stakeholders.stakeholder_findings(shown), Audience.EXPERTS),
    ]
