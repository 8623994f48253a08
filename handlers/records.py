"""Stored results as the plain values that sentences, charts and exports are made from."""

from collections.abc import Sequence

from engine.quality.experts import rejudged
from engine.record import WEIGHTY, Change, Event
from models import Study
from reports.dossier import Dossier, Tally
from rounds.counts.results import Results
from rounds.design.stored_plan import plan_of


def tally_of(found: Results, changes: Sequence[Change] = (), *, recount: bool = False) -> Tally:
    return Tally(
        number=found.tally.round,
        analyses=tuple(map(rejudged, found.analyses, found.first_views)),
        recount=recount,
        turnout=found.turnout,
        changes=tuple(changes),
        first_views=tuple(found.first_views),
        overall=found.overall,
        plan=found.plan,
    )


def changes_after(events: Sequence[Event], tally_number: int) -> tuple[Change, ...]:
    """Return what could move a weight, of all that was done between a tally and the next."""
    since = (event.change for event in events if event.after_tally == tally_number)
    return tuple(change for change in since if change.kind in WEIGHTY)


def dossier_of(study: Study, found: Results) -> Dossier:
    """One result without anybody's answers, which is all that a screen needs."""
    return Dossier(study.title, found.basis.options, (), (tally_of(found),), plan=plan_of(study))
