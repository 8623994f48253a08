"""What the record says of a new plan."""

from collections.abc import Iterator

from engine.plan import Plan
from engine.record import Change


def plan_changes(old: Plan, new: Plan) -> Iterator[Change]:
    before, after = ({each.criterion: each for each in plan.measures} for plan in (old, new))
    for criterion in before | after:
        if criterion not in before or criterion not in after:
            yield Change("measured" if criterion in after else "judged", subject=criterion)
        elif before[criterion] != after[criterion]:
            yield Change("figures", subject=criterion)
    if old.synthesis != new.synthesis:
        yield Change("setting", None, "synthesis", old.synthesis, new.synthesis)
    if old.costs != new.costs:
        yield Change("costs")
    if old.budget != new.budget:
        yield Change("budget", before=old.budget, after=new.budget)
    if old.rules != new.rules:
        yield Change("rules")
