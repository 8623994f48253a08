"""Keeping out of an export whatever would tie its answers to people."""

from dataclasses import replace

from sqlalchemy.orm import Session

from models import Study
from reports.dossier import Dossier, Entry, Reason
from rounds.people import readers


def without_mentions(session: Session, study: Study, dossier: Dossier) -> Dossier:
    """Blank out of the reasons every name that somebody on the panel has or had."""
    blanked = readers.name_blanker(session, study)
    reasons = (replace(each, text=blanked(each.text)) for each in dossier.reasons)
    return replace(dossier, reasons=tuple(reasons))


def without_traces(session: Session, study: Study, dossier: Dossier) -> Dossier:
    """Moderators know when each person finished, so neither times nor their order may show."""

    def order(row: Entry | Reason) -> tuple[object, ...]:
        return row.round, dossier.names[row.expert], row.question, row.pair

    entries = tuple(replace(entry, at=None) for entry in sorted(dossier.entries, key=order))
    reasons = tuple(sorted(dossier.reasons, key=order))
    return without_mentions(session, study, replace(dossier, entries=entries, reasons=reasons))
