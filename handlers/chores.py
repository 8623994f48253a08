"""The slow work: analysis, pictures, exports and reading files.

A worker process only reads a snapshot and computes. It returns stages, which the bot runs in a
short transaction each. Only the last has an effect that anybody sees, and it removes the chore. So
a chore that is done twice takes effect once, and no tap waits for a lock that a slow worker holds.
"""

import re
import traceback
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from typing import Any

from sqlalchemy.orm import Session

from files.answers_csv import answers_csv
from files.dossier import Dossier
from files.names import with_aliases
from files.reading import FileError, SignNeeded, read_file
from files.result_json import result_json
from handlers import announcements, dossiers
from handlers.actions import uploading
from handlers.post import Post
from handlers.screens import results
from handlers.screens.parts import Screen, notice
from handlers.troubles import report_set_aside
from locales import DEFAULT_LANGUAGE, _, speaking
from models import Chore, Person, Study, Upload
from models.database import Database
from rounds import access, lifecycle, requests
from rounds import closing as round_closing
from rounds.closing import Finding

MAX_DOCUMENT_BYTES = 50 * 10**6
REQUESTS_AT_ONCE = 100

File = tuple[str, bytes, str]
"""A name, the content and a caption."""
Stage = Callable[[Post, Chore], None]
"""It crosses between processes, so it is a `partial` of a function of this module."""


@dataclass(frozen=True)
class Job:
    kind: str
    study_id: int | None
    arguments: dict[str, Any]
    language: str
    download: bytes


def begin(session: Session, chore: Chore, download: bytes) -> Job:
    if chore.kind == "analysis" and (study := _still_mine(session, chore)):
        round_closing.seal(session, study)
    return Job(chore.kind, chore.study_id, chore.arguments, _language(session, chore), download)


def perform(database_url: str, job: Job) -> list[Stage]:
    """Do the slow part, in a worker. A study that is gone, with its chores, has no stages."""
    try:
        with speaking(job.language):
            if job.study_id is None:
                return _read_upload(job)
            with closing(Database(database_url)) as database, database.snapshot() as session:
                study = session.get(Study, job.study_id)
                compute = study and _gather(session, study, job)
            return compute() if compute else []
    except Exception as error:
        # A traceback does not cross to the bot's process, whose log needs it.
        vars(error)["worker_frames"] = "".join(traceback.format_tb(error.__traceback__))
        raise


def run_stage(post: Post, chore: Chore, stage: Stage, *, last: bool) -> None:
    """Do nothing if the chore was taken over, or removed with its study or person."""
    if chore.study_id:
        access.lock_study(post.session, chore.study_id)
    if stored := _claimed(post.session, chore):
        with speaking(_language(post.session, chore)):
            if last:
                post.session.delete(stored)
            stage(post, stored)


def give_up(post: Post, chore: Chore) -> None:
    post.session.delete(chore)
    report_set_aside(post, f"chore {chore.id}, {chore.kind}", chore.person_id)
    if chore.kind == "analysis" and (study := access.lock_study(post.session, chore.study_id or 0)):
        round_closing.abandon(post.session, study)
        announcements.status_changed(post, study)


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
        return partial(_analyse, round_closing.gather(session, study))
    dossier = dossiers.gather(session, study, with_history=job.kind == "report")
    make = {"pictures": _draw, "table": _export_table, "report": _export_report}[job.kind]
    return partial(make, with_aliases(dossier) if job.arguments.get("aliases") else dossier, job)


def _analyse(tasks: list[round_closing.Task]) -> list[Stage]:
    findings = [task.run() for task in tasks]
    asks = list(requests.asks_of([finding.analysis for finding in findings]))
    parts = (asks[i : i + REQUESTS_AT_ONCE] for i in range(0, len(asks), REQUESTS_AT_ONCE))
    return [*(partial(_prepare, part) for part in parts), partial(_conclude, findings)]


def _prepare(asks: list[requests.Ask], post: Post, chore: Chore) -> None:
    round_closing.prepare(post.session, post.session.get_one(Study, chore.study_id), asks)


def _conclude(findings: list[Finding], post: Post, chore: Chore) -> None:
    study = post.session.get_one(Study, chore.study_id)
    if study.outdated:  # the panel changed meanwhile
        lifecycle.queue_analysis(post.session, study, chore.created_at)
    else:
        conclusion = round_closing.conclude(post.session, study, findings, post.now)
        announcements.round_concluded(post, study, conclusion)


def _draw(dossier: Dossier, job: Job) -> list[Stage]:
    from files import charts  # matplotlib takes a second to load, which an analysis need not wait

    question = job.arguments["question"]
    drawers: dict[str, tuple[Callable[[], bytes], str]] = {
        "overall": (lambda: charts.overall_chart(dossier), _("The overall ranking")),
        "ranking": (lambda: charts.ranking_chart(dossier, question), _("The ranking")),
        "agreement": (lambda: charts.agreement_chart(dossier, question), _("Agreement by round")),
        "spectra": (lambda: charts.spectra_chart(dossier, question), _("Spread of views")),
    }
    pictures = [(f"{n}.png", drawers[n][0](), drawers[n][1]) for n in job.arguments["charts"]]
    return [partial(_hand_over, pictures)]


def _export_table(dossier: Dossier, _job: Job) -> list[Stage]:
    """The table is quick, so it goes ahead of the rest."""
    table = (f"{_stem(dossier)}-answers.csv", answers_csv(dossier), _("Everyone's present answers"))
    if dossier.rounds:
        return [partial(_hand_over, [table], then="report")]
    return [partial(_hand_over, [table], remark=results.table_only)]


def _export_report(dossier: Dossier, job: Job) -> list[Stage]:
    from files.report import html_report
    from files.workbook import workbook

    stem = _stem(dossier)
    files = [
        (f"{stem}.xlsx", workbook(dossier), _("Results, matrices, and every answer by round")),
        (f"{stem}.json", result_json(dossier).encode(), _("The results, for programs")),
        (f"{stem}.html", html_report(dossier).encode(), _("The report, to read and print")),
    ]
    remark = None if job.arguments["aliases"] else results.exported
    return [partial(_hand_over, files, remark=remark)]


def _hand_over(
    files: list[File],
    post: Post,
    chore: Chore,
    *,
    then: str | None = None,
    remark: Callable[[Study], Screen] | None = None,
) -> None:
    study = post.session.get_one(Study, chore.study_id)
    person = next((m.person for m in study.moderators if m.person_id == chore.person_id), None)
    if person is None:
        return  # dismissed while this was being made
    for name, content, caption in files:
        if len(content) > MAX_DOCUMENT_BYTES:
            post.reply(person.id, notice(_("{name} is too large for Telegram.", name=name)))
        else:
            post.attach(person.id, study, name, content, caption)
    if remark:
        post.reply(person.id, remark(study))
    if then:
        post.order(then, person, study, **chore.arguments)


def _read_upload(job: Job) -> list[Stage]:
    outcome: uploading.Reading
    try:
        outcome = read_file(job.download, job.arguments["name"], negative=job.arguments["negative"])
    except SignNeeded as error:
        outcome = (error.first, error.second)
    except FileError as error:
        outcome = str(error)
    return [partial(_review, outcome)]


def _review(outcome: uploading.Reading, post: Post, chore: Chore) -> None:
    upload = post.session.get(Upload, chore.arguments["upload"])
    if upload and upload.content is None:
        post.reply(upload.person_id, uploading.review(post, upload, outcome))


def _stem(dossier: Dossier) -> str:
    return "-".join(re.findall(r"\w+", dossier.title))[:40] or "study"
