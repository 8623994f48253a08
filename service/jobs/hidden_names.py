"""Keeping out of an export whatever would tie its answers to people."""

from dataclasses import replace

from sqlalchemy.orm import Session

from engine.record import Event
from models import Study
from reports.dossier import Dossier, Entry, Reason
from rounds.people import readers


def without_mentions(session: Session, study: Study, dossier: Dossier) -> Dossier:
    """Blank out of people's words every name that somebody on the panel has or had."""
    blanked = readers.name_blanker(session, study)

    def in_event(event: Event) -> Event:
        change = event.change
        if change.kind != "reworded":
            return event
        before, after = blanked(str(change.before)), blanked(str(change.after))
        return replace(event, change=replace(change, before=before, after=after))

    return replace(
        dossier,
        reasons=tuple(replace(each, text=blanked(each.text)) for each in dossier.reasons),
        purpose=blanked(dossier.purpose),
        descriptions={item: blanked(text) for item, text in dossier.descriptions.items()},
        record=tuple(map(in_event, dossier.record)),
    )


def without_traces(session: Session, study: Study, dossier: Dossier) -> Dossier:
    """Moderators know when each person finished, so neither times nor their order may show."""

    def order(row: Entry | Reason) -> tuple[object, ...]:
        return row.round, dossier.names[row.expert], row.question, row.pair

    entries = tuple(replace(entry, at=None) for entry in sorted(dossier.entries, key=order))
    reasons = tuple(sorted(dossier.reasons, key=order))
    return without_mentions(session, study, replace(dossier, entries=entries, reasons=reasons))
