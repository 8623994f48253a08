"""A study's figures, costs, budget and rules, as they are stored and as they apply now.

What is stored of a dropped item stays, in case the item comes back.
"""

from collections.abc import Mapping
from dataclasses import replace

from pydantic import TypeAdapter

from engine import hierarchy
from engine.plan import Brief, Measure
from models import Question, Study

_BRIEF = TypeAdapter(Brief)


def stored(study: Study) -> Brief:
    return _BRIEF.validate_python(study.plan or {})


def store(study: Study, brief: Brief) -> None:
    study.plan = _BRIEF.dump_python(brief, mode="json", exclude_defaults=True)


def brief_of(study: Study) -> Brief:
    """Return what concerns the present items. A measure that lacks a figure has none."""
    brief, present = stored(study), leaves_of(study)
    measures = (
        Measure(m.criterion, m.better, {} if missing(row, m) else figures_in(row, m))
        for row, m in measured(study)
    )
    return replace(
        brief,
        measures=tuple(measures),
        costs={item: brief.costs[item] for item in present if item in brief.costs},
        rules=tuple(rule for rule in brief.rules if all(item in present for item in rule.items)),
    )


def measured(study: Study) -> list[tuple[Question, Measure]]:
    measures = {measure.criterion: measure for measure in stored(study).measures}
    return [(row, measures[row.title]) for row in study.lists if row.title in measures]


def figures_in(row: Question, measure: Measure) -> dict[str, float]:
    return {item: measure.figures[item] for item in row.present_items if item in measure.figures}


def missing(row: Question, measure: Measure) -> list[str]:
    """Return the items that were added after the figures were given."""
    return [item for item in row.present_items if item not in measure.figures]


def leaves_of(study: Study) -> list[str]:
    """Return the items that get an overall weight."""
    return hierarchy.leaves_of({row.title: row.present_items for row in study.lists})


def lowest_criteria(study: Study) -> list[Question]:
    lower = study.lists[1:]
    refined = {row.title for row in lower}
    return [row for row in lower if refined.isdisjoint(row.present_items)]


def rename(study: Study, names: Mapping[str, str]) -> None:
    store(study, stored(study).renamed(names))


def follow_outline(study: Study) -> None:
    """After the outline was rewritten, keep figures only for what is still a lowest criterion."""
    brief, lowest = stored(study), {row.title for row in lowest_criteria(study)}
    store(study, replace(brief, measures=tuple(m for m in brief.measures if m.criterion in lowest)))


def copy(original: Study, study: Study) -> None:
    store(study, replace(stored(original), proposed=None))
    study.pairs_each = original.pairs_each
    study.proposal_stage = "planned" if original.proposal_stage else None
