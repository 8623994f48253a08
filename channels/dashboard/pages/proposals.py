"""Sorting what the experts have proposed."""

from collections.abc import Sequence
from typing import Any

from channels.dashboard import progress, steps
from channels.dashboard.forms import Stale, beside, mark, whole_number
from channels.dashboard.visit import Done, Visit
from handlers.screens.parts import Page
from locales import _
from models import Study
from models.states import ProposalStage
from rounds.design import ideas, sorting
from rounds.design.ideas import Idea
from rounds.refusal import Outdated, Refusal

MOST_TWINS = 6
ON_A_PAGE = 300


def sorting_of(visit: Visit, study: Study) -> dict[str, Any] | None:
    """Return what the page shows of the proposals, once their round has closed."""
    if study.proposal_stage != ProposalStage.SORTING:
        return None
    session = visit.session
    found = ideas.shown_ideas(session, study)
    return {
        "page": Page(found, whole_number(visit.query["page"] or "0"), ON_A_PAGE),
        "twins": ideas.likely_duplicates([idea for idea in found if not idea.dropped], MOST_TWINS),
        "key_of": key_of,
        "standing": steps.standing_of(session, study, progress.of_study(session, study)),
        "stage": progress.stage_of(session, study),
    }


def key_of(idea: Idea) -> str:
    """It names an idea as it was drawn, so one that a colleague has changed is not found."""
    return f"{idea.number}.{mark(idea.name, idea.dropped)}"


def sift(visit: Visit, study: Study) -> Done:
    """Do one thing to all the ticked ideas. Of those merged, the most proposed gives the name."""
    form = visit.form
    ticked = sorted(_ideas(visit, study, form.all("idea")), key=lambda idea: -idea.experts)
    if not ticked:
        raise Refusal(_("Tick some rows first."))
    first, *others = numbers = [idea.number for idea in ticked]
    match form["do"]:
        case "merge":
            sorting.merge(visit, study, first, others)
            if form["wording"]:
                with beside("wording"):
                    sorting.reword(visit, study, first, form["wording"])
        case "drop" | "keep":
            sorting.set_dropped(visit, study, numbers, dropped=form["do"] == "drop")
        case "split":
            for number in numbers:
                sorting.split(visit, study, number)
        case _:
            raise Stale
    return Done(_("Saved."), section="proposals")


def merge_twins(visit: Visit, study: Study) -> Done:
    kept, *others = _ideas(visit, study, visit.form["twins"].split(" "))
    sorting.merge(visit, study, kept.number, [other.number for other in others])
    return Done(_("Saved."), section="proposals")


def take_step(visit: Visit, study: Study) -> Done:
    steps.take(visit, study)
    return Done(page="overview")


def _ideas(visit: Visit, study: Study, keys: Sequence[str]) -> list[Idea]:
    """Return them in the order of the keys."""
    numbers = [whole_number(key.partition(".")[0]) for key in keys]
    try:
        found = ideas.ideas_by_number(visit.session, study, numbers)
    except Outdated:
        raise Stale from None
    if set(map(key_of, found)) != set(keys):
        raise Stale
    return found
