"""The experts' own answers in plain sentences: rankings, consistency, and who was left out.

These are for moderators. Experts who are not in `names` are counted instead of named.
"""

from collections.abc import Callable, Mapping, Sequence

from engine.panel import Options
from engine.results import Analysis, ExpertFigures, SideResult
from engine.scales import BARE_SCALE, unified_value
from locales import _, ngettext
from reports.order import leaders
from reports.sentences.phrases import (
    MOST_NAMED,
    can_name,
    listed,
    number,
    percent,
    quoted,
    side_label,
)

USUAL_RATIO = 0.1
GRAVE_RATIO = 0.5
"""Half the inconsistency of random answers."""


def expert_findings(analysis: Analysis, names: Mapping[str, str]) -> list[str]:
    return [
        *cut_off_findings(analysis, names),
        *suspect_findings(analysis, names),
        *inconsistency_findings(analysis, names),
        *bare_findings(analysis),
    ]


def ranking_in_words(
    items: Sequence[str],
    weights: Sequence[float],
    most: int = 20,
    show: Callable[[float], str] = percent,
) -> str:
    """Return, for example, "Rainfall 50.0% · Slope 30.0% · …"; "" without weights."""
    ranked = sorted(zip(items, weights, strict=False), key=lambda each: -each[1])
    parts = [f"{item} {show(weight)}" for item, weight in ranked[:most]]
    return " · ".join([*parts, "…"] if len(ranked) > most else parts)


def expert_note(expert: ExpertFigures) -> str | None:
    """Say in a few words what is amiss with an expert's answers."""
    if expert.left_out:
        return _("left out")
    if expert.pattern:
        return _("all “equal”") if expert.pattern == "equal" else _("look random")
    return _("contradictory") if contradicts(expert) else None


def contradicts(expert: ExpertFigures) -> bool:
    return _exceeds(expert, GRAVE_RATIO)


def cut_off_findings(analysis: Analysis, names: Mapping[str, str]) -> list[str]:
    """Say who the cut-off left out, and what the result would be with them."""
    limit = analysis.options.max_inconsistency
    if limit is None or not analysis.experts:
        return []
    left_out = [expert for expert in analysis.experts if expert.left_out]
    if not left_out:
        nobody = _("The cut-off of {limit} leaves nobody out.", limit=number(limit, 3))
        return [] if analysis.erased else [nobody]
    findings = [left_out_sentence(left_out, analysis.options, names)]
    if analysis.everyone:
        findings.append(
            _("Without the cut-off: {result}", result=side_sentence(analysis, analysis.everyone))
        )
    return findings


def left_out_sentence(
    experts: Sequence[ExpertFigures], options: Options, names: Mapping[str, str]
) -> str:
    return _(
        "Left out for a consistency ratio above {limit}: {experts}.",
        limit=number(options.max_inconsistency or 0, 3),
        experts=named(experts, names),
    )


def suspect_findings(analysis: Analysis, names: Mapping[str, str]) -> list[str]:
    """Name those whose answers look random or are all "equal", and give the result without them."""
    random, equal = ([e for e in analysis.suspects if e.pattern == p] for p in ("random", "equal"))
    findings = pattern_findings(random, equal, names)
    if findings and analysis.without_suspects:
        result = side_sentence(analysis, analysis.without_suspects)
        findings.append(_("Without random or all-equal answers: {result}", result=result))
    return findings


def pattern_findings(
    random: Sequence[ExpertFigures], equal: Sequence[ExpertFigures], names: Mapping[str, str]
) -> list[str]:
    findings = []
    if random:
        who = named(random, names)
        findings.append(_("Answers that look random came from {experts}.", experts=who))
    if equal:
        findings.append(_("Nothing but “equal” came from {experts}.", experts=named(equal, names)))
    return findings


def inconsistency_findings(analysis: Analysis, names: Mapping[str, str]) -> list[str]:
    """Speak of those who count although their first answers are above the usual limit."""
    experts = [expert for expert in analysis.counted if _exceeds(expert, USUAL_RATIO)]
    if not experts:
        return []
    worst = max(experts, key=lambda expert: expert.judged_ratio or 0)
    ratio = number(worst.judged_ratio or 0, 3)
    return [
        ngettext(
            "{n} expert's own answers are inconsistent, with a consistency ratio above {limit}. "
            "It is {ratio}; random answers give about 1.",
            "{n} experts' own answers are inconsistent, with a consistency ratio above {limit}. "
            "The highest is {ratio}; random answers give about 1.",
            len(experts),
            limit=number(USUAL_RATIO),
            ratio=f"{ratio} ({names[worst.key]})" if worst.key in names else ratio,
        )
    ]


def bare_findings(analysis: Analysis) -> list[str]:
    if not (bare := sum(expert.bare_answers for expert in analysis.counted)):
        return []
    return [
        ngettext(
            "{n} answer chose an item but not by how much. It counts as ×{ratio}, with little "
            "weight.",
            "{n} answers chose an item but not by how much. Each counts as ×{ratio}, with little "
            "weight.",
            bare,
            ratio=number(unified_value(BARE_SCALE, BARE_SCALE)),
        )
    ]


def side_sentence(analysis: Analysis, side: SideResult) -> str:
    """Give the result of another choice of the experts, beside that of `analysis`."""
    if not side.weights:
        return _("there is no result.")
    winners = leaders(analysis.items, side.weights)
    weight, verdict = percent(max(side.weights)), side_label(side).lower()
    if len(winners) > 1:
        return _("{items} share first place ({verdict}).", items=quoted(*winners), verdict=verdict)
    if winners == leaders(analysis.items[: len(analysis.weights)], analysis.weights):
        return _(
            "{item} stays on top, with {weight} ({verdict}).",
            item=quoted(*winners),
            weight=weight,
            verdict=verdict,
        )
    return _(
        "{item} takes first place, with {weight} ({verdict}).",
        item=quoted(*winners),
        weight=weight,
        verdict=verdict,
    )


def _exceeds(expert: ExpertFigures, limit: float) -> bool:
    return round(expert.judged_ratio or 0, 3) > limit


def named(experts: Sequence[ExpertFigures], names: Mapping[str, str]) -> str:
    keys = [expert.key for expert in experts]
    if can_name(keys, names):
        return listed([names[key] for key in keys], MOST_NAMED)
    return ngettext("{n} expert", "{n} experts", len(keys))
