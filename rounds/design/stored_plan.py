"""A study's figures, costs, budget and rules, as they are stored and as they apply now.

What is stored of a dropped item stays, in case the item comes back.
"""

from collections.abc import Mapping
from dataclasses import replace

from pydantic import TypeAdapter

from engine import hierarchy
from engine.plan import Fixed, Measure, Plan
from locales import _
from models import Question, Study
from models.states import ProposalStage, QuestionKind
from rounds.refusal import Refusal

_PLAN = TypeAdapter(Plan)


def stored(study: Study) -> Plan:
    return _PLAN.validate_python(study.plan or {})


def store(study: Study, plan: Plan) -> None:
    study.plan = _PLAN.dump_python(plan, mode="json", exclude_defaults=True)
    with_figures = {measure.criterion for measure in plan.measures}
    for row in study.all_questions:
        row.kind = _kind_of(row, is_measured=row.title in with_figures)


def _kind_of(row: Question, *, is_measured: bool) -> QuestionKind:
    if row.shares and (is_measured or row.is_rated):
        raise Refusal(
            _(
                "The list “{title}” cannot both have fixed weights and be measured or rated.",
                title=row.title,
            )
        )
    if row.shares and len(row.positions) < 2:
        return QuestionKind.FIXED
    if is_measured:
        return QuestionKind.MEASURED
    return QuestionKind.RATED if row.is_rated else QuestionKind.COMPARED


def plan_of(study: Study) -> Plan:
    """Return what concerns the present items. A measure that lacks a figure has none."""
    plan, present = stored(study), leaves_of(study)
    measures = (
        Measure(m.criterion, m.better, {} if missing(row, m) else figures_in(row, m))
        for row, m in measured(study)
    )
    return replace(
        plan,
        measures=tuple(measures),
        fixed=tuple(_fixed(row) for row in study.lists if row.shares),
        costs={item: plan.costs[item] for item in present if item in plan.costs},
        rules=tuple(rule for rule in plan.rules if all(item in present for item in rule.items)),
    )


def shares_of(row: Question) -> dict[str, float]:
    return {row.items[int(position)]: share for position, share in row.shares.items()}


def _fixed(row: Question) -> Fixed:
    return Fixed(row.title, tuple(row.listed_items), shares_of(row))


def measured(study: Study) -> list[tuple[Question, Measure]]:
    measures = {measure.criterion: measure for measure in stored(study).measures}
    return [(row, measures[row.title]) for row in study.lists if row.kind == QuestionKind.MEASURED]


def figures_in(row: Question, measure: Measure) -> dict[str, float]:
    return {item: measure.figures[item] for item in row.present_items if item in measure.figures}


def missing(row: Question, measure: Measure) -> list[str]:
    """Return the items that were added after the figures were given."""
    return [item for item in row.present_items if item not in measure.figures]


def leaves_of(study: Study) -> list[str]:
    """Return the items that get an overall weight."""
    return hierarchy.leaves_of({row.title: row.listed_items for row in study.lists})


def lowest_criteria(study: Study) -> list[Question]:
    lower = study.lists[1:]
    refined = {row.title for row in lower}
    return [row for row in lower if refined.isdisjoint(row.listed_items)]


def rename(study: Study, names: Mapping[str, str]) -> None:
    store(study, stored(study).renamed(names))


def follow_outline(study: Study) -> None:
    """After the outline was rewritten, keep figures only for what is still a lowest criterion."""
    plan, lowest = stored(study), {row.title for row in lowest_criteria(study)}
    store(study, replace(plan, measures=tuple(m for m in plan.measures if m.criterion in lowest)))


def copy(original: Study, study: Study) -> None:
    store(study, replace(stored(original), proposed=None))
    study.proposal_stage = ProposalStage.PLANNED if original.proposal_stage else None
    study.proposal_goals = original.proposal_goals
