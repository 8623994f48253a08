"""The slow work: analysis, pictures, exports and reading files.

A worker process only reads a snapshot and computes. It returns stages, which the bot runs in a
short transaction each. Only the last has an effect that anybody sees, and it removes the chore. So
a chore that is done twice takes effect once, and no tap waits for a lock that a slow worker holds.
"""

import traceback
from collections.abc import Callable
from contextlib import closing

from sqlalchemy.orm import Session

from handlers import announcements
from handlers.failures import report_set_aside
from handlers.messenger import Messenger
from locales import DEFAULT_LANGUAGE, speaking
from models import Chore, Person, Study
from models.database import Database
from rounds import access
from rounds.running import closing as round_closing
from service.jobs import address_lists, analysis, exports, planning
from service.jobs.job import Job, Stage


def begin(session: Session, chore: Chore, download: bytes) -> Job:
    if chore.kind == "analysis" and (study := _still_mine(session, chore)):
        round_closing.seal(session, study)
    return Job(chore.kind, chore.study_id, chore.arguments, _language(session, chore), download)


def perform(database_url: str, job: Job) -> list[Stage]:
    """Do the slow part, in a worker. A study that is gone, with its chores, has no stages."""
    try:
        with speaking(job.language):
            if job.study_id is None:
                return planning.read_upload(job)
            if job.kind == "addresses":
                return address_lists.read(job)
            with closing(Database(database_url)) as database, database.snapshot() as session:
                study = session.get(Study, job.study_id)
                compute = study and _gather(session, study, job)
            return compute() if compute else []
    except Exception as error:
        # A traceback does not cross to the bot's process, whose log needs it.
        vars(error)["worker_frames"] = "".join(traceback.format_tb(error.__traceback__))
        raise


def run_stage(messenger: Messenger, chore: Chore, stage: Stage, *, last: bool) -> None:
    """Do nothing if the chore was taken over, or removed with its study or person."""
    if chore.study_id:
        access.lock_study(messenger.session, chore.study_id)
    if stored := _claimed(messenger.session, chore):
        with speaking(_language(messenger.session, chore)):
            if last:
                messenger.session.delete(stored)
            stage(messenger, stored)


def give_up(messenger: Messenger, chore: Chore) -> None:
    messenger.session.delete(chore)
    report_set_aside(messenger, f"chore {chore.id}, {chore.kind}", chore.person_id)
    if chore.kind == "analysis" and (
        study := access.lock_study(messenger.session, chore.study_id or 0)
    ):
        round_closing.abandon(messenger.session, study, messenger.now)
        announcements.status_changed(messenger, study)


def _claimed(session: Session, chore: Chore) -> Chore | None:
    stored = session.get(Chore, chore.id, with_for_update=True)
    return stored if stored and stored.claims == chore.claims else None


def _still_mine(session: Session, chore: Chore) -> Study | None:
    study = access.lock_study(session, chore.study_id or 0)
    return study if _claimed(session, chore) else None


def _language(session: Session, chore: Chore) -> str:
    person = session.get(Person, chore.person_id) if chore.person_id else None
    return person.language if person else DEFAULT_LANGUAGE


def _gather(session: Session, study: Study, job: Job) -> Callable[[], list[Stage]]:
    """Read what the job needs, and return the rest of it, to run once the snapshot is closed."""
    if job.kind == "analysis":
        return analysis.gather(session, study)
    if job.kind == "portfolio":
        return planning.gather(session, study)
    return exports.gather(session, study, job)
