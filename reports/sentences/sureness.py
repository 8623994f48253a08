"""How sure a result is, in plain sentences: chances, pivotal experts, camps and tipping points."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from math import isclose

from babel.lists import format_list

from engine.panel import SHORT_LIST
from engine.results import Analysis, Certainty, Synthesis
from locales import _, current_language, ngettext
from reports.order import leaders
from reports.sentences.phrases import MOST_GROUPS, can_name, listed, number, percent, quoted

SMALL_PANEL = 5
"""With fewer experts, resampling them says little."""
MOST_TIPPINGS = 3


def checks(first: Analysis, latest: Analysis, names: Mapping[str, str]) -> list[str]:
    """Say whether one question's winner depends on a single expert, or on the method.

    Revisions pull answers together whether or not they are right, so experts are left out of
    `first`, their own views. Those who are not in `names` are counted, not named.
    """
    if not latest.weights:
        return []
    pivots = _winner_findings(first, first.certainty, names) if first.certainty else []
    return pivots + cross_check_findings(latest)


def few_experts_note() -> str:
    return _("With so few experts, the chances and ranges are only rough.")


def too_few_note(analyses: Sequence[Analysis]) -> str:
    if len({expert.key for analysis in analyses for expert in analysis.counted}) == 1:
        return _("The result rests on one expert, so nobody can say how sure it is.")
    return _("The first answers were too few to say how sure the result is.")


def erasure_note() -> str:
    return _(
        "An expert has since had their answers erased. The group's weights and agreement were "
        "kept, but not its ranges or chances."
    )


def lead_findings(
    items: Sequence[str], first: Sequence[float], latest: Sequence[float]
) -> list[str]:
    """Say so if first place changed hands between the first answers' and the latest weights."""
    if not first or (before := leaders(items, first)) == (now := leaders(items, latest)):
        return []
    return [
        _(
            "Revisions changed first place, from {before} to {now}.",
            before=quoted(*before),
            now=quoted(*now),
        )
    ]


def tipping_findings(synthesis: Synthesis) -> list[str]:
    """Name the smallest changes in a criterion's weight that would change the winner."""
    if not (synthesis.overall and synthesis.criteria):
        return []
    if len(leaders(synthesis.overall, list(synthesis.overall.values()))) > 1:
        return [_("First place is shared, so there is no lead to lose.")]
    if not synthesis.tippings:
        return [_("No change in the weight of one criterion would change the winner.")]
    return [
        _(
            "If {criterion} weighed {tipping} instead of {weight}, {item} would take first place.",
            criterion=quoted(tipping.criterion),
            tipping=percent(tipping.tipping_weight),
            weight=percent(tipping.weight),
            item=quoted(tipping.new_winner),
        )
        for tipping in synthesis.tippings[:MOST_TIPPINGS]
    ]


def _winner_findings(first: Analysis, certainty: Certainty, names: Mapping[str, str]) -> list[str]:
    if not _leaving_out_is_exact(first):
        return []
    winners, findings = leaders(first.items, first.weights), []
    if not (certainty.pivotal or certainty.may_tie) and len(winners) == 1:
        findings.append(
            _("{item} stays first when any one expert is left out.", item=quoted(*winners))
        )
    pivotal_for = defaultdict(list)
    for key, item in certainty.pivotal.items():
        pivotal_for[first.items[item]].append(key)
    findings += [_pivotal_finding(item, keys, names) for item, keys in pivotal_for.items()]
    return findings


def _leaving_out_is_exact(analysis: Analysis) -> bool:
    """Whether `Certainty.pivotal` is what counting again without each expert would give.

    It does not place unconnected experts' parts or even out the groups afresh, and an expert who
    has been erased may have been the one who decided.
    """
    # Results of the first format have no eigenvector. On a long list a part has a ratio too.
    experts, is_short = analysis.counted, len(analysis.items) <= SHORT_LIST
    return (
        isclose(sum(expert.influence for expert in experts), 1, rel_tol=1e-6)
        and all(
            e.eigenvector or (is_short and e.consistency_ratio is not None) or e.completeness == 1
            for e in experts
        )
        and not (analysis.options.equal_say and analysis.stakeholders)
    )


def _pivotal_finding(item: str, keys: Sequence[str], names: Mapping[str, str]) -> str:
    if not can_name(keys, names):
        return ngettext(
            "There is {n} expert without whom {item} would come first.",
            "There are {n} experts without any one of whom {item} would come first.",
            len(keys),
            item=quoted(item),
        )
    experts = format_list([names[key] for key in keys], "or", locale=current_language())
    return _("Without {experts}, {item} would come first.", experts=experts, item=quoted(item))


def camp_findings(first: Analysis, latest: Analysis, names: Mapping[str, str]) -> list[str]:
    split = [camp for camp in latest.camps or first.camps if camp]  # erasing can empty a camp
    if len(split) < 2:
        return []
    sides = [
        "({})".format(", ".join(names[key] for key in camp))
        if can_name(camp, names)
        else ngettext("{n} expert", "{n} experts", len(camp))
        for camp in split
    ]
    camps = listed(sides, MOST_GROUPS)
    if latest.camps:
        return [
            _(
                "The panel splits into camps: {camps}. The result is a compromise that may suit "
                "none of them.",
                camps=camps,
            )
        ]
    return [_("Before revisions, the panel split into camps: {camps}.", camps=camps)]


def cross_check_findings(analysis: Analysis) -> list[str]:
    if not analysis.cross_check:
        return []
    gap = max(abs(a - b) for a, b in zip(analysis.weights, analysis.cross_check, strict=True))
    points = number(max(100 * gap, 0.1), 1)
    winners = leaders(analysis.items, analysis.cross_check)
    if winners != leaders(analysis.items, analysis.weights):
        return [
            _(
                "A simpler method, the geometric mean of the answers, gives first place to {items} "
                "instead. The weights differ by up to {points} percentage points.",
                items=quoted(*winners),
                points=points,
            )
        ]
    if gap < 0.0005:
        return [_("A simpler method, the geometric mean of the answers, gives the same weights.")]
    return [
        _(
            "A simpler method, the geometric mean of the answers, gives the same first place. "
            "The weights differ by up to {points} percentage points.",
            points=points,
        )
    ]
