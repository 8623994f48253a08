"""The tables that a reviewer asks for: other ways to count, the groups, and the study's record."""

from collections import Counter
from collections.abc import Mapping, Sequence

from engine.results import Analysis
from engine.scales import BARE_SCALE, unified_value
from locales import _, ngettext
from reports.dossier import Dossier, Tally
from reports.order import leaders, places
from reports.outcome import Pick, Ranked, other_weights, ranking, standings
from reports.sentences.phrases import number, side_label
from reports.sentences.record import round_label
from reports.sentences.stakeholders import GroupView, group_label
from reports.tables.results import Column, Kind, Table, agreement_columns, columns_of


def methods_table(dossier: Dossier, question: int | None) -> Table:
    """Set the weights beside those that other tools give. None stands for a whole hierarchy."""
    return _beside(
        dossier,
        question,
        {
            _("Mean of judgements"): lambda each: each.cross_check,
            _("Mean of judgements, eigenvector"): lambda each: each.mean_judgements,
            _("Mean of priorities"): _mean_priorities,
        },
    )


def choices_table(dossier: Dossier, question: int | None) -> Table:
    """Set the weights beside those with everyone, and those without the suspects."""
    analyses = dossier.analyses if question is None else [dossier.latest(question)]
    picks: dict[str, Pick] = {
        _("Without the cut-off"): lambda each: (each.everyone or each).weights,
        _("Without random or all-equal answers"): lambda e: (e.without_suspects or e).weights,
    }
    asked = any(e.everyone for e in analyses), any(e.without_suspects for e in analyses)
    for heading, applies in zip(list(picks), asked, strict=True):
        if not applies:
            picks[heading] = lambda _analysis: ()
    return _beside(dossier, question, picks)


def compares(table: Table) -> bool:
    """Whether one of the two tables above has anything to set beside the weights."""
    return any(value is not None for column in table[2:] for value in column.values)


def own_weights_table(analysis: Analysis, names: Mapping[str, str]) -> Table:
    rows = [
        (names[expert.key], item, place, weight)
        for expert in analysis.experts
        for place, item, weight in sorted(
            zip(places(expert.eigenvector), analysis.items, expert.eigenvector, strict=False)
        )
    ]
    return columns_of(
        rows,
        (_("Expert"), "text"),
        (_("Item"), "text"),
        (_("Place"), "count"),
        (_("Eigenvector"), "index"),
    )


def groups_table(views: Sequence[GroupView], threshold: float) -> Table:
    winners = [leaders(view.weights, list(view.weights.values())) for view in views]
    return [
        Column(_("Group"), "text", [view.label for view in views]),
        Column(_("Experts"), "count", [view.experts for view in views]),
        Column(_("First place"), "text", [", ".join(each) or None for each in winners]),
        Column(_("Verdict"), "text", [view.verdict for view in views]),
        *agreement_columns(_("Lowest agreement"), [view.lowest_index for view in views], threshold),
    ]


def group_weights_table(rows: Sequence[Ranked], views: Sequence[GroupView]) -> Table:
    if not any(view.weights for view in views):
        return []
    kind: Kind = "points" if any(view.points for view in views) else "share"
    return [
        Column(_("Item"), "text", [row.item for row in rows]),
        Column(_("Whole panel"), kind, [row.shown.value for row in rows]),
        *(
            Column(v.label, kind, [(v.points or v.weights).get(r.item) for r in rows])
            for v in views
        ),
    ]


def group_items_table(analysis: Analysis) -> Table:
    """List each group's weight and agreement for each item."""
    rows = [
        (group_label(group), result.experts, side_label(result), *figures)
        for group, result in analysis.stakeholders.items()
        for figures in zip(analysis.items, result.weights, result.agreement, strict=False)
    ]
    return columns_of(
        rows,
        (_("Group"), "text"),
        (_("Experts"), "count"),
        (_("Verdict"), "text"),
        (_("Item"), "text"),
        (_("Weight"), "share"),
        (_("Agreement"), "index"),
    )


def flow_table(dossier: Dossier) -> Table:
    """Follow the panel from asked to counted in each round; empty if no turnout is on record."""
    counts = [(closed, closed.turnout) for closed in dossier.rounds if closed.turnout]
    removals = any(turnout.removed for _closed, turnout in counts)
    revisions = any(turnout.revised for _closed, turnout in counts)
    rows = [
        (
            round_label(closed),
            turnout.round_asked if len(counts) > 1 else None,
            turnout.round_answered if len(counts) > 1 else None,
            turnout.asked or None,
            turnout.removed if removals else None,
            turnout.answered,
            turnout.finished if turnout.asked else None,
            _counted(closed, turnout.answered),
            turnout.revised if revisions else None,
            closed.closed_at,
        )
        for closed, turnout in counts
    ]
    return columns_of(
        rows,
        (_("Result"), "text"),
        (_("Asked in this round"), "count"),
        (_("Answered in this round"), "count"),
        (_("Asked so far"), "count"),
        (_("Experts removed"), "count"),
        (_("Answered so far"), "count"),
        (_("Finished answering"), "count"),
        (_("Experts counted"), "count"),
        (_("Answers revised so far"), "count"),
        (_("Closed (UTC)"), "time"),
    )


def descriptions_table(dossier: Dossier) -> Table:
    items = dict.fromkeys(item for analysis in dossier.analyses for item in analysis.items)
    rows = [(item, dossier.descriptions[item]) for item in items if dossier.descriptions.get(item)]
    return columns_of(rows, (_("Item"), "text"), (_("Description"), "text"))


def scales_table(dossier: Dossier) -> Table:
    """Count the present answers by the scale that they were given on."""
    given = Counter(
        (judgement.grade and min(judgement.grade, 2), judgement.scale)
        for question in dossier.questions
        if not question.scale
        for expert in question.experts
        for judgement in expert.judgements
    )
    rows = [
        (_scale_name(scale), _scale_values(scale), given[2, scale])
        for scale in sorted((scale for kind, scale in given if kind == 2), reverse=True)
    ]
    for kind, name, value in ((1, _("Equal"), "×1"), (None, _("Ratios from a file"), None)):
        if count := sum(n for (own, _scale), n in given.items() if own == kind):
            rows.append((name, value or "–", count))
    return columns_of(rows, (_("Scale"), "text"), (_("Counts as"), "text"), (_("Answers"), "count"))


def _scale_name(scale: int) -> str:
    if scale == BARE_SCALE:
        return _("Can't say how much")
    return ngettext("A scale of {n} grade", "A scale of {n} grades", scale)


def _scale_values(scale: int) -> str:
    return " · ".join(f"×{number(unified_value(g, scale), 1)}" for g in range(2, scale + 1))


def _counted(closed: Tally, answered: int) -> int | None:
    """Those whom the cut-off left in some question; None if an erasure has made that unknown."""
    if closed.analyses[0].options.max_inconsistency is None:
        return answered
    if any(analysis.erased for analysis in closed.analyses):
        return None
    return len({expert.key for analysis in closed.analyses for expert in analysis.counted})


def _mean_priorities(analysis: Analysis) -> tuple[float, ...]:
    """Without an erased expert it would be another panel's figure."""
    return () if analysis.erased else analysis.mean_priorities


def _beside(dossier: Dossier, question: int | None, picks: Mapping[str, Pick]) -> Table:
    rows = ranking(dossier) if question is None else standings(dossier, question)
    others = {heading: other_weights(dossier, question, pick) for heading, pick in picks.items()}
    own = {row.item: row.weight for row in rows}
    items = list(own or next(filter(None, others.values()), {}))
    return [
        Column(_("Item"), "text", items),
        *(
            Column(heading, "share", [weights.get(item) for item in items])
            for heading, weights in ({_("Weight"): own} | others).items()
        ),
    ]
