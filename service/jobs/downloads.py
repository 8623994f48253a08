"""The dashboard's slow work. Its outcome goes straight to the browser, and is never stored."""

from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from typing import Any, TypeVar

from sqlalchemy.orm import Session

from channels.dashboard.visit import Download, SlowPart
from locales import _, speaking
from models import Study
from models.database import Database
from reports.dossier import Dossier
from reports.formats.answers_csv import answers_csv
from reports.formats.files import SUFFIXES, content_of
from reports.formats.ratings_csv import ratings_csv
from reports.names import with_aliases
from reports.tables.planning import item_sheet_csv
from rounds.people import anonymity
from rounds.refusal import Refusal
from service.jobs import dossiers
from service.jobs.exports import stem_of
from service.jobs.hidden_names import without_mentions
from service.jobs.workers import Lane, Workers

T = TypeVar("T")

_TABLES: dict[str, Callable[[Dossier], bytes | None]] = {
    "-answers.csv": answers_csv,
    "-ratings.csv": ratings_csv,
    "-items.csv": item_sheet_csv,
}


class DashboardWorkers:
    def __init__(self, workers: Workers, database: Database) -> None:
        self._workers, self._url = workers, database.url.render_as_string(hide_password=False)

    async def compute(self, function: Callable[..., T], /, *arguments: Any) -> T:
        return await self._workers.run(Lane.OTHER, function, *arguments)

    async def draw(self, part: SlowPart) -> str:
        with speaking(part.language):
            return await self._workers.run(Lane.OTHER, draw_part, self._url, part)

    async def export(self, download: Download) -> tuple[str, bytes]:
        with speaking(download.language):
            return await self._workers.run(Lane.EXPORT, make_file, self._url, download)


def make_file(database_url: str, download: Download) -> tuple[str, bytes]:
    """Return the file's name and content."""
    ending = download.ending
    with speaking(download.language):
        with _reading(database_url, download.study_id) as (session, study):
            dossier = dossiers.gather(session, study, with_history=ending in SUFFIXES)
            if download.aliases:
                dossier = with_aliases(without_mentions(session, study, dossier))
        content = _TABLES[ending](dossier) if ending in _TABLES else content_of(dossier, ending)
        return stem_of(dossier) + ending, content or b""


def draw_part(database_url: str, part: SlowPart) -> str:
    if not isinstance(part.source, int):
        return part.draw(part.source)
    with speaking(part.language), _reading(database_url, part.source) as (session, study):
        dossier = dossiers.gather(session, study, with_history=False)
    return part.draw(dossier)


@contextmanager
def _reading(database_url: str, study_id: int) -> Iterator[tuple[Session, Study]]:
    with closing(Database(database_url)) as database, database.snapshot() as session:
        study = session.get(Study, study_id)
        if study is None:
            raise Refusal(_("That study no longer exists, or you are not its moderator."))
        anonymity.require_exportable(study)  # a round may have opened while this waited
        yield session, study
