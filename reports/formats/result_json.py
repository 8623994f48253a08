"""The result as JSON, for scripts. docs/json.md describes every field; keep them stable."""

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict
from itertools import groupby

from engine.quality.concordance import concordance_of
from engine.record import Change, Event, Turnout
from engine.results import Analysis, SideResult
from reports.dossier import Dossier
from reports.findings import findings, label
from reports.names import distinct_names
from reports.outcome import Ranked, contenders, ranking, standings
from reports.sentences.methods import pairpanel_version
from reports.sentences.record import counted_changes
from reports.sentences.stakeholders import group_views
from reports.sentences.summary import agreed_after_revisions
from reports.tables.planning import plan_fields
from reports.tables.ratings import rating_fields

Object = dict[str, object]


def result_json(dossier: Dossier) -> str:
    names, synthesis = distinct_names(dossier), dossier.synthesis
    result = {
        "title": dossier.title,
        "purpose": dossier.purpose,
        "asked_as": dossier.asked_as,
        "descriptions": dossier.descriptions,
        "version": pairpanel_version(),
        **asdict(dossier.options_used),
        "agreed": dossier.agreed,
        "agreed_after_revisions": agreed_after_revisions(dossier),
        "label": label(dossier),
        "findings": [
            {"kind": each.kind.name.lower(), "text": each.text} for each in findings(dossier, names)
        ],
        "ongoing": dossier.ongoing,
        "turnout": _turnout(dossier.turnout),
        "changes": [
            *(
                _change(each, number, names, counted=True)
                for number, each in counted_changes(dossier)
            ),
            *(
                _change(each, dossier.last_tally.number, names, counted=False)
                for each in dossier.uncounted_changes
            ),
        ],
        "record": [_event(event, names) for event in dossier.record],
        "questions": [_question(dossier, i, names) for i in range(len(dossier.analyses))],
        "overall": synthesis.overall,
        "scores": synthesis.scores,
        "score_intervals": {
            row.item: row.points.interval for row in ranking(dossier) if row.points
        },
        "contenders": contenders(ranking(dossier)),
        "overall_certainty": _certainty(ranking(dossier)),
        "overall_by_group": {view.group: view.weights for view in group_views(dossier, None)},
        "criteria": synthesis.criteria,
        "contributions": synthesis.contributions,
        "tippings": [asdict(tipping) for tipping in synthesis.tippings],
        **plan_fields(dossier),
    }
    return json.dumps(result, indent=2, ensure_ascii=False, allow_nan=False)


def _turnout(turnout: Turnout | None) -> Object | None:
    if turnout is None:
        return None
    return asdict(turnout) | {"asked": turnout.asked or None, "quorate": turnout.quorate}


def _change(change: Change, after: int, names: Mapping[str, str], *, counted: bool) -> Object:
    expert = change.expert and names[change.expert]
    return {"after_round": after, "counted": counted, **asdict(change), "expert": expert}


def _event(event: Event, names: Mapping[str, str]) -> Object:
    change = event.change
    when = {"at": event.at and event.at.isoformat(), "round": event.round, "by": event.by}
    return {**when, **asdict(change), "expert": change.expert and names[change.expert]}


def _question(dossier: Dossier, question: int, names: Mapping[str, str]) -> Object:
    latest = dossier.latest(question)
    items = latest.items
    return {
        "title": latest.title,
        "items": items,
        "verdict": latest.verdict,
        "agreed": latest.agreed,
        "luck": latest.luck,
        "weights": _by_item(items, latest.weights),
        "agreement": _by_item(items, latest.agreement),
        "unchecked": [items[i] for i, k in enumerate(latest.measured_agreement) if k is None],
        "ratings": rating_fields(latest),
        "thin": latest.thin,
        "concordance": (concordance := concordance_of(latest)) and asdict(concordance),
        "group_matrix": (matrix := dossier.group_matrix(question)) and asdict(matrix),
        "disputed_pairs": [
            asdict(split) | {"a": items[split.a], "b": items[split.b]} for split in latest.splits
        ],
        "typical_miss": latest.typical_miss,
        "exact": latest.exact,
        "sampling_error": latest.sampling_error,
        "erased": latest.erased,
        "cross_check": _by_item(items, latest.cross_check),
        "mean_judgements": _by_item(items, latest.mean_judgements),
        "mean_priorities": _by_item(items, () if latest.erased else latest.mean_priorities),
        "certainty": _question_certainty(dossier, question, names),
        **_experts(latest, names),
        "without_cut_off": _side(items, latest.everyone),
        "without_suspects": _side(items, latest.without_suspects),
        "stakeholders": {group: _side(items, own) for group, own in latest.stakeholders.items()},
        "camps": [[names[key] for key in camp] for camp in latest.camps],
        "groups": [[items[item] for item in group] for group in latest.groups],
        **_requests(latest, names),
        "rounds": [
            {
                "round": closed.number,
                "recount": closed.recount,
                "turnout": _turnout(closed.turnout),
                "verdict": analysis.verdict,
                "erased": analysis.erased,
                "weights": _by_item(analysis.items, analysis.weights),
                "agreement": _by_item(analysis.items, analysis.agreement),
            }
            for closed, analysis in dossier.history(question)
        ],
        "reasons": [
            {
                "round": reason.round,
                "expert": names[reason.expert],
                "a": dossier.items_ever(reason.question)[reason.pair[0]],
                "b": dossier.items_ever(reason.question)[reason.pair[1]],
                "text": reason.text,
            }
            for reason in dossier.reasons
            if dossier.questions[reason.question].title == latest.title
        ],
    }


def _experts(analysis: Analysis, names: Mapping[str, str]) -> Object:
    experts = {names[expert.key]: expert for expert in analysis.experts}
    plain = (
        "trees",
        "influence",
        "competence",
        "completeness",
        "consistency_ratio",
        "bare_answers",
    )
    return {
        **{field: {name: getattr(e, field) for name, e in experts.items()} for field in plain},
        "first_consistency_ratio": {name: e.judged_ratio for name, e in experts.items()},
        "eigenvector": {n: _by_item(analysis.items, e.eigenvector) for n, e in experts.items()},
        "group": {name: expert.group for name, expert in experts.items()},
        "left_out": [name for name, expert in experts.items() if expert.left_out],
        "suspects": {names[expert.key]: expert.pattern for expert in analysis.suspects},
    }


def _side(items: Sequence[str], result: SideResult | None) -> Object | None:
    if result is None:
        return None
    return {
        "experts": result.experts,
        "verdict": result.verdict,
        "luck": result.luck,
        "weights": _by_item(items, result.weights),
        "agreement": _by_item(items, result.agreement),
        "cross_check": _by_item(items, result.cross_check),
    }


def _certainty(rows: Sequence[Ranked]) -> Object | None:
    if not rows or rows[0].interval is None:
        return None
    tiers = groupby((row for row in rows if row.tier), lambda row: row.tier)
    return {
        "weights": {row.item: row.first_or_only_weight for row in rows},
        "intervals": {row.item: row.interval for row in rows},
        "chance_first": {row.item: row.chance_first for row in rows},
        "tiers": [[row.item for row in tier] for _number, tier in tiers],
    }


def _question_certainty(dossier: Dossier, question: int, names: Mapping[str, str]) -> Object | None:
    first, rows = dossier.first(question), standings(dossier, question)
    if not (first.certainty and (shared := _certainty(rows))):
        return None
    pivotal = first.certainty.pivotal
    in_order = {
        field: {item: figures[item] for item in first.items}
        if isinstance(figures, dict)
        else figures
        for field, figures in shared.items()
    }
    return {
        "round": next(closed.number for closed, each in dossier.history(question) if each.weights),
        **in_order,
        "winner_without": {names[key]: first.items[item] for key, item in pivotal.items()},
    }


def _requests(analysis: Analysis, names: Mapping[str, str]) -> dict[str, object]:
    items = analysis.items
    return {
        "revisions": [
            {
                "expert": names[each.expert],
                "a": items[each.a],
                "b": items[each.b],
                "current": each.current,
                "suggested": each.suggestion.ratio ** (1 if each.suggestion.a == each.a else -1),
            }
            for each in analysis.revisions
        ],
        "joining_pairs": [
            {"expert": names[each.expert], "a": items[each.a], "b": items[each.b]}
            for each in analysis.joining_pairs
        ],
    }


def _by_item(items: Iterable[str], figures: Iterable[object]) -> dict[str, object]:
    return dict(zip(items, figures, strict=False))  # a question without weights has no figures
