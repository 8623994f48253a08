"""What the record says of a new plan."""

from collections.abc import Iterator, Mapping

from engine.plan import Measure, Plan
from engine.record import Change
from files.amounts import plain_amount

MOST_SPELT_OUT = 5


def plan_changes(old: Plan, new: Plan) -> Iterator[Change]:
    before, after = ({each.criterion: each for each in plan.measures} for plan in (old, new))
    for criterion in before | after:
        if criterion not in before or criterion not in after:
            yield Change("measured" if criterion in after else "judged", subject=criterion)
        else:
            yield from _measure_changes(before[criterion], after[criterion])
    if old.synthesis != new.synthesis:
        yield Change("setting", None, "synthesis", old.synthesis, new.synthesis)
    if old.costs != new.costs:
        yield Change("costs", None, "", *_corrected(old.costs, new.costs))
    if old.budget != new.budget:
        yield Change("budget", before=old.budget, after=new.budget)
    if old.rules != new.rules:
        yield Change("rules")


def _measure_changes(old: Measure, new: Measure) -> Iterator[Change]:
    if old.better != new.better:
        yield Change("figures", None, new.criterion, old.better, new.better)
    if old.figures != new.figures:
        yield Change("figures", None, new.criterion, *_corrected(old.figures, new.figures))


def _corrected(old: Mapping[str, float], new: Mapping[str, float]) -> tuple[str | None, str | None]:
    """Return the figures that differ, as they were and as they are, if a few were corrected."""
    items = [item for item in {**old, **new} if old.get(item) != new.get(item)]
    if len(items) > MOST_SPELT_OUT or not all(item in old and item in new for item in items):
        return None, None

    def written(figures: Mapping[str, float]) -> str:
        return "; ".join(f"{item}: {plain_amount(figures[item])}" for item in items)

    return written(old), written(new)
