"""The slow work: analysis, pictures, exports and reading files.

A worker process only reads a snapshot and computes. It returns stages, which the bot runs in a
short transaction each. Only the last has an effect that anybody sees, and it removes the job. So
a job that is done twice takes effect once, and no tap waits for a lock that a slow worker holds.
"""

import traceback
from collections.abc import Callable
from contextlib import closing

from sqlalchemy.orm import Session

from handlers.failures import report_set_aside
from handlers.messenger import Messenger
from handlers.screens.parts import bold, notice
from locales import DEFAULT_LANGUAGE, speaking
from models import Job, Person, Study
from models.database import Database
from rounds import access
from rounds.running import closing as round_closing
from service.jobs import address_lists, analysis, exports, planning
from service.jobs.work import Stage, Work


def file_ids(job: Job) -> list[str | None]:
    """Return what `begin` needs to have downloaded; None where the job has no file."""
    return [each.get("file_id") for each in (job.arguments, *job.arguments.get("joined", ()))]


def begin(session: Session, job: Job, download: bytes, *further: bytes) -> Work:
    if job.kind == "analysis" and (study := _still_mine(session, job)):
        round_closing.seal(session, study)
    return Work(job.kind, job.study_id, job.arguments, _language(session, job), download, further)


def perform(database_url: str, work: Work) -> list[Stage]:
    """Do the slow part, in a worker. A study that is gone, with its jobs, has no stages."""
    try:
        with speaking(work.language):
            if work.study_id is None:
                return planning.read_upload(work)
            if work.kind == "addresses":
                return address_lists.read(work)
            with closing(Database(database_url)) as database, database.snapshot() as session:
                study = session.get(Study, work.study_id)
                compute = study and _gather(session, study, work)
            return compute() if compute else []
    except Exception as error:
        # A traceback does not cross to the bot's process, whose log needs it.
        vars(error)["worker_frames"] = "".join(traceback.format_tb(error.__traceback__))
        raise


def run_stage(messenger: Messenger, job: Job, stage: Stage, *, last: bool) -> None:
    """Do nothing if the job was taken over, or removed with its study or person."""
    if job.study_id:
        access.lock_study(messenger.session, job.study_id)
    if stored := _claimed(messenger.session, job):
        with speaking(_language(messenger.session, job)):
            if last:
                messenger.session.delete(stored)
            stage(messenger, stored)


def give_up(messenger: Messenger, job: Job) -> None:
    messenger.session.delete(job)
    report_set_aside(messenger, f"job {job.id}, {job.kind}", job.person_id)
    if job.kind == "analysis" and (
        study := access.lock_study(messenger.session, job.study_id or 0)
    ):
        round_closing.abandon(messenger, study)


def cut_short(reason: Callable[[], str], messenger: Messenger, job: Job) -> None:
    """The one stage of a job that has met a limit. An analysis can be ordered again."""
    if job.kind == "analysis":
        study = messenger.session.get_one(Study, job.study_id)
        messenger.tell_moderators(study, lambda: notice(bold(study.title), reason()))
        round_closing.abandon(messenger, study)
    elif job.person_id:
        messenger.reply(job.person_id, notice(reason()))


def _claimed(session: Session, job: Job) -> Job | None:
    stored = session.get(Job, job.id, with_for_update=True)
    return stored if stored and stored.claims == job.claims else None


def _still_mine(session: Session, job: Job) -> Study | None:
    study = access.lock_study(session, job.study_id or 0)
    return study if _claimed(session, job) else None


def _language(session: Session, job: Job) -> str:
    person = session.get(Person, job.person_id) if job.person_id else None
    return person.language if person else DEFAULT_LANGUAGE


def _gather(session: Session, study: Study, work: Work) -> Callable[[], list[Stage]]:
    """Read what the job needs, and return the rest of it, to run once the snapshot is closed."""
    if work.kind == "analysis":
        return analysis.gather(session, study)
    if work.kind == "portfolio":
        return planning.gather(session, study)
    return exports.gather(session, study, work)
