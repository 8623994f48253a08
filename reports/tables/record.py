"""The study's record as a table."""

from collections.abc import Mapping

from engine.record import ROUND_STEPS
from locales import _
from reports.dossier import Dossier
from reports.sentences.record import author, change_sentence
from reports.tables.results import Table, columns_of


def record_table(dossier: Dossier, names: Mapping[str, str]) -> Table:
    return columns_of(
        [(e.at, e.round, author(e), change_sentence(e.change, names)) for e in dossier.record],
        (_("When (UTC)"), "time"),
        (_("Round"), "count"),
        (_("Who"), "text"),
        (_("What"), "text"),
    )


def is_eventful(dossier: Dossier) -> bool:
    """Whether more was done than to open and close rounds."""
    return any(event.change.kind not in ROUND_STEPS for event in dossier.record)
