"""The slow work that a worker process does: analysis, pictures, exports and reading files.

Each chore reads a snapshot, computes outside any transaction, and then writes its messages in the
transaction that removes it. So a chore that is done twice takes effect once.
"""

import re
import traceback
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import delete

from files.answers_csv import answers_csv
from files.dossier import Dossier
from files.findings import percent
from files.names import with_aliases
from files.reading import FileError, Imported, read_file
from files.result_json import result_json
from handlers import announcements, dossiers
from handlers.actions import uploading
from handlers.post import Post
from handlers.screens import results
from handlers.screens.parts import Screen, notice
from handlers.site import Site
from handlers.troubles import report_set_aside
from locales import DEFAULT_LANGUAGE, LANGUAGES, _, speaking
from models import Chore, Person, Study, Upload
from models.database import Database
from rounds import access
from rounds import closing as round_closing
from rounds.refusal import Refusal

MAX_DOCUMENT_BYTES = 50 * 10**6

File = tuple[str, bytes, str]
"""A name, the content and a caption."""


@dataclass(frozen=True)
class Ticket:
    chore_id: int
    claim: int
    site: Site
    issued_at: datetime
    download: bytes


class _Superseded(Exception):
    """The chore was finished or taken over by somebody else, or its study is gone."""


@dataclass
class _Job:
    database: Database
    ticket: Ticket
    chore: Chore

    @contextmanager
    def writing(self) -> Iterator[Post]:
        with self.database.transaction() as session:
            if self.chore.study_id:
                access.lock_study(session, self.chore.study_id)
            chore = session.get(Chore, self.chore.id, with_for_update=True)
            if chore is None or chore.claims != self.ticket.claim:
                raise _Superseded
            yield Post(session, self.ticket.site, self.ticket.issued_at)

    def finish(self, post: Post) -> None:
        post.session.execute(delete(Chore).filter_by(id=self.chore.id))

    def dossier(self, *, with_history: bool) -> Dossier:
        with self.database.snapshot() as session:
            study = session.get(Study, self.chore.study_id)
            if study is None:
                raise _Superseded
            dossier = dossiers.gather(session, study, with_history=with_history)
        return with_aliases(dossier) if self.chore.arguments.get("aliases") else dossier


def perform(database_url: str, ticket: Ticket) -> None:
    try:
        with closing(Database(database_url)) as database, suppress(_Superseded):
            with database.snapshot() as session:
                chore = session.get(Chore, ticket.chore_id)
                if chore is None:
                    return
                person = session.get(Person, chore.person_id) if chore.person_id else None
            with speaking(person.language if person else DEFAULT_LANGUAGE):
                _KINDS[chore.kind](_Job(database, ticket, chore))
    except Exception as error:
        # A traceback does not cross to the bot's process, whose log needs it.
        vars(error)["worker_frames"] = "".join(traceback.format_tb(error.__traceback__))
        raise


def give_up(post: Post, chore: Chore) -> None:
    post.session.delete(chore)
    report_set_aside(post, f"chore {chore.id}, {chore.kind}", chore.person_id)
    if chore.kind == "analysis" and (study := access.lock_study(post.session, chore.study_id or 0)):
        round_closing.abandon(post.session, study)
        announcements.status_changed(post, study)


def _analyse(job: _Job) -> None:
    while True:
        with job.writing() as post:
            round_closing.seal(post.session, post.session.get_one(Study, job.chore.study_id))
        with job.database.snapshot() as session:
            study = session.get(Study, job.chore.study_id)
            tasks = round_closing.gather(session, study) if study else []
        analyses = [task.run() for task in tasks]
        for language in LANGUAGES:  # loaded now, and not while every tap waits for our lock
            with speaking(language):
                percent(0)
        with job.writing() as post:
            study = post.session.get_one(Study, job.chore.study_id)
            if study.outdated:
                continue  # the panel changed meanwhile
            job.finish(post)
            conclusion = round_closing.conclude(post.session, study, tasks, analyses, post.now)
            announcements.round_concluded(post, study, conclusion)
            return


def _draw(job: _Job) -> None:
    from files import charts  # matplotlib takes a second to load, which an analysis need not wait

    dossier, question = job.dossier(with_history=False), job.chore.arguments["question"]
    drawers: dict[str, tuple[Callable[[], bytes], str]] = {
        "overall": (lambda: charts.overall_chart(dossier), _("The overall ranking")),
        "ranking": (lambda: charts.ranking_chart(dossier, question), _("The ranking")),
        "agreement": (lambda: charts.agreement_chart(dossier, question), _("Agreement by round")),
        "spectra": (lambda: charts.spectra_chart(dossier, question), _("Spread of views")),
    }
    pictures = [(f"{n}.png", drawers[n][0](), drawers[n][1]) for n in job.chore.arguments["charts"]]
    _hand_over(job, pictures)


def _export_table(job: _Job) -> None:
    """The table is quick, so it goes ahead of the rest."""
    dossier = job.dossier(with_history=False)
    table = (f"{_stem(dossier)}-answers.csv", answers_csv(dossier), _("Everyone's present answers"))
    if dossier.rounds:
        _hand_over(job, [table], then="report")
    else:
        remark = _("The workbook and the report come with it once a round has closed.")
        _hand_over(job, [table], remark=lambda _study: notice(remark))


def _export_report(job: _Job) -> None:
    from files.report import html_report
    from files.workbook import workbook

    dossier = job.dossier(with_history=True)
    stem = _stem(dossier)
    files = [
        (f"{stem}.xlsx", workbook(dossier), _("Results, matrices, and every answer by round")),
        (f"{stem}.json", result_json(dossier).encode(), _("The results, for programs")),
        (f"{stem}.html", html_report(dossier).encode(), _("The report, to read and print")),
    ]
    _hand_over(job, files, remark=None if job.chore.arguments["aliases"] else results.exported)


def _hand_over(
    job: _Job,
    files: list[File],
    *,
    then: str | None = None,
    remark: Callable[[Study], Screen] | None = None,
) -> None:
    with job.writing() as post:
        job.finish(post)
        person = post.session.get_one(Person, job.chore.person_id)
        try:
            study = access.moderated_study(post.session, person, job.chore.study_id or 0)
        except Refusal:
            return  # dismissed while this was being made
        for name, content, caption in files:
            if len(content) > MAX_DOCUMENT_BYTES:
                post.reply(person.id, notice(_("{name} is too large for Telegram.", name=name)))
            else:
                post.attach(person.id, study, name, content, caption)
        if remark:
            post.reply(person.id, remark(study))
        if then:
            post.order(then, person, study, **job.chore.arguments)


def _read_upload(job: _Job) -> None:
    arguments = job.chore.arguments
    outcome: Imported | FileError
    try:
        outcome = read_file(job.ticket.download, arguments["name"], negative=arguments["negative"])
    except FileError as error:
        outcome = error
    with job.writing() as post:
        job.finish(post)
        upload = post.session.get(Upload, arguments["upload"])
        if upload and upload.content is None:
            post.reply(upload.person_id, uploading.review(post, upload, outcome))


def _stem(dossier: Dossier) -> str:
    return "-".join(re.findall(r"\w+", dossier.title))[:40] or "study"


_KINDS: dict[str, Callable[[_Job], None]] = {
    "analysis": _analyse,
    "pictures": _draw,
    "table": _export_table,
    "report": _export_report,
    "upload": _read_upload,
}
