"""Each stakeholder group's own result, and where the groups differ."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from engine.results import Analysis
from locales import _, ngettext
from reports.dossier import Dossier
from reports.order import leaders
from reports.outcome import other_points, other_weights
from reports.sentences.phrases import percent, quoted, verdict_label, worst_verdict

FEWEST_SHOWN = 3
"""The figures of a smaller group tell what each of its members thinks."""
MOST_GROUPS = 6
"""In sentences and charts. The tables have them all."""
NOTABLE_GAP = 0.005


@dataclass(frozen=True)
class GroupView:
    """One group's result, for one question or for a whole hierarchy."""

    group: str
    """Empty for those in no group."""
    experts: int
    verdict: str
    """In words."""
    weights: dict[str, float]
    lowest_index: float | None
    points: dict[str, float] = field(default_factory=dict)

    @property
    def label(self) -> str:
        return group_label(self.group)


def group_label(group: str) -> str:
    return group or _("No group")


def without_small_groups(analysis: Analysis) -> Analysis:
    """Return what experts may see: no figures of a group of fewer than three.

    If fewer than three people were hidden in all, the whole less the rest would give them away, so
    the smallest other group is hidden with them.
    """
    groups = analysis.stakeholders
    shown = [group for group, result in groups.items() if result.experts >= FEWEST_SHOWN]
    hidden = sum(result.experts for group, result in groups.items() if group not in shown)
    if shown and 0 < hidden < FEWEST_SHOWN:
        shown.remove(min(shown, key=lambda group: groups[group].experts))
    return replace(analysis, stakeholders={group: groups[group] for group in shown})


def group_views(dossier: Dossier, question: int | None) -> list[GroupView]:
    """Return the groups' results for a question, or for None a hierarchy's; the largest first."""
    analyses = dossier.analyses if question is None else [dossier.latest(question)]
    views = []
    for group in dict.fromkeys(group for each in analyses for group in each.stakeholders):
        results = [each.stakeholders.get(group) for each in analyses]
        indices = [k for result in results if result for k in result.agreement if k is not None]
        members = {e.key for each in analyses for e in each.counted if e.group == group}

        def pick(analysis: Analysis, group: str = group) -> tuple[float, ...]:
            return analysis.stakeholders[group].weights if group in analysis.stakeholders else ()

        def merits(analysis: Analysis, group: str = group) -> tuple[float, ...]:
            return analysis.stakeholders[group].merits if group in analysis.stakeholders else ()

        worst = worst_verdict(result.verdict if result else "empty" for result in results)
        verdict = verdict_label(worst, lucky=all(result and result.luck for result in results))
        weights = other_weights(dossier, question, pick, merits)
        figures = weights, min(indices, default=None), other_points(dossier, question, pick, merits)
        views.append(GroupView(group, len(members), verdict, *figures))
    return sorted(views, key=lambda view: (not view.group, -view.experts))


def stakeholder_findings(views: Sequence[GroupView]) -> list[str]:
    """Say whether the groups share a winner, and on which item they are furthest apart."""
    ranked = [view for view in views if view.weights]
    findings = []
    if len(ranked) > 1:
        findings += [_winners_finding(ranked)]
        findings += _gap_findings(ranked)
    if lacking := [view.label for view in views if not view.weights]:
        findings.append(
            _("Too few answers for a ranking of their own: {groups}.", groups=quoted(*lacking))
        )
    return findings


def equal_say_findings(analyses: Sequence[Analysis]) -> list[str]:
    """The setting changes nothing unless some question has two groups."""
    groups = (len({expert.group for expert in each.counted}) for each in analyses)
    if analyses[0].options.equal_say and max(groups) > 1:
        return [_("Each stakeholder group was given an equal say, whatever its size.")]
    return []


def _winners_finding(views: Sequence[GroupView]) -> str:
    winners = {view.label: leaders(view.weights, list(view.weights.values())) for view in views}
    first = winners[views[0].label]
    if len(first) == 1 and all(each == first for each in winners.values()):
        return ngettext(
            "{item} has the highest weight in {n} group: {groups}.",
            "{item} has the highest weight in each of {n} groups: {groups}.",
            len(views),
            item=quoted(*first),
            groups=quoted(*winners),
        )
    parts = [f"{group} – {quoted(*items)}" for group, items in winners.items()]
    shown = parts if len(parts) <= MOST_GROUPS else [*parts[:MOST_GROUPS], "…"]
    return _("Each group's highest weight: {winners}.", winners="; ".join(shown))


def _gap_findings(views: Sequence[GroupView]) -> list[str]:
    def ends(item: str) -> tuple[GroupView, GroupView]:
        ordered = sorted(views, key=lambda view: view.weights[item])
        return ordered[0], ordered[-1]

    def gap(item: str) -> float:
        low, high = ends(item)
        return high.weights[item] - low.weights[item]

    item = max(views[0].weights, key=gap)
    if gap(item) < NOTABLE_GAP:
        return []
    low, high = ends(item)
    return [
        _(
            "These groups differ most on {item}: {high} in {high_group}, {low} in {low_group}.",
            item=quoted(item),
            high=percent(high.weights[item]),
            high_group=quoted(high.label),
            low=percent(low.weights[item]),
            low_group=quoted(low.label),
        )
    ]
