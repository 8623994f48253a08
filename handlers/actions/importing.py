"""Files that moderators send: what the file cannot say is asked, and the reading is confirmed."""

from dataclasses import dataclass
from itertools import islice

from files.reading import TEMPLATE, Imported, example
from handlers import navigation
from handlers.messenger import Messenger
from handlers.screens import importing as screens
from handlers.screens.parts import Page, Screen, notice
from handlers.visit import Visit
from locales import _, ngettext
from models import Person, Study, Upload
from rounds import access
from rounds.refusal import Refusal
from rounds.running import importing, uploads


@dataclass(frozen=True)
class Reading:
    """What a worker has read, small enough to be stored without holding anybody up."""

    imported: Imported
    answers: int
    example: str | None
    is_whole: bool

    @classmethod
    def of(cls, imported: Imported) -> "Reading":
        answers = sum(len(e.judgements) for q in imported.questions for e in q.experts)
        is_whole = len(list(islice(importing.batches(imported.questions), 2))) < 2
        kept = imported if is_whole else uploads.without_answers(imported)
        return cls(kept, answers, example(imported), is_whole)


def receive(visit: Visit) -> None:
    sent, moderator_ids = visit.incoming, visit.installation.moderator_ids
    uploads.receive(visit, sent.file_id or "", sent.text, sent.file_size, moderator_ids)


def reply(visit: Visit, upload_id: int, number: int, choice: int) -> None:
    visit.show(next_ask(uploads.reply(visit, upload_id, number, choice)))


def choose_sign(visit: Visit, upload_id: int, side: int) -> None:
    """The same as `reply`, for keyboards that could ask only this."""
    uploads.choose_sign(visit, upload_id, "second" if side else "first")
    visit.show(notice(_("One moment…")))


def start_again(visit: Visit, upload_id: int) -> None:
    uploads.withdraw_replies(visit, upload_id)
    visit.show(notice(_("One moment…")))


def show_blocks(visit: Visit, upload_id: int, page: int | None = None) -> None:
    upload = uploads.own_upload(visit, upload_id)
    blocks = uploads.reading_of(upload).blocks if upload.content else ()
    if not uploads.is_joined(upload):
        visit.expect("file_cells", upload.id)
    names, reading = _file_names(upload), uploads.noted(upload).get("readings", 0)
    screen = screens.choose_blocks(upload, names, Page(blocks, page or 0), reading)
    (visit.send if page is None else visit.show)(screen)  # the preview keeps its buttons


def take_cells(visit: Visit, upload_id: int) -> None:
    uploads.name_blocks(visit, upload_id, visit.text.splitlines())
    visit.send(notice(_("One moment…")))


def leave_block_out(visit: Visit, upload_id: int, reading: int, number: int) -> None:
    uploads.leave_block_out(visit, upload_id, reading, number)
    visit.show(notice(_("One moment…")))


def join(visit: Visit, upload_id: int) -> None:
    uploads.join(visit, upload_id)
    visit.show(notice(_("One moment…")))


def send_template(visit: Visit) -> None:
    content = TEMPLATE.encode("utf-8-sig")
    visit.attach(visit.incoming.chat_id, None, "template.csv", content, screens.template_caption())


def start_study(visit: Visit, upload_id: int) -> None:
    visit.show(outcome(visit, importing.start_study(visit, upload_id, visit.installation)))


def add_to_study(visit: Visit, study: Study, upload_id: int) -> None:
    visit.show(outcome(visit, importing.add_to_study(visit, study, upload_id)))


def discard(visit: Visit, upload_id: int) -> None:
    uploads.discard(visit, upload_id)
    visit.show(notice(_("Cancelled; nothing was changed.")))


def next_ask(upload: Upload) -> Screen:
    waiting, is_table = uploads.waiting_asks(upload), bool(uploads.noted(upload).get("is_table"))
    for number, asked in waiting.items():
        return screens.ask(upload, asked, number, len(waiting), is_table=is_table)
    return notice(_("One moment…"))


def review(messenger: Messenger, upload: Upload, reading: Reading) -> Screen:
    """Keep what a job has read from the file, and return its preview."""
    imported = reading.imported
    doubts = uploads.keep_reading(upload, imported, is_whole=reading.is_whole)
    person = messenger.session.get_one(Person, upload.person_id)
    study = misfit = None
    if access.moderated_studies(messenger.session, person):
        study = access.current_study(messenger.session, person)
    if study and study.ended:
        study = None
    elif study:
        try:
            importing.match(study, imported.questions)
        except Refusal as refusal:
            misfit = str(refusal)
    namesakes = importing.namesakes(messenger.session, study, imported.questions) if study else []
    lines = screens.reading(_file_names(upload), imported, reading.answers, reading.example)
    may_create = access.may_create(person, messenger.installation.moderator_ids)
    try:
        importing.outline_of_file(upload.name, imported.questions)
    except Refusal as refusal:
        lines += [screens.no_new_study(str(refusal))] * may_create
        may_create = False
    has_replied = bool(uploads.noted(upload).get("replies")) and not uploads.is_joined(upload)
    others = screens.other_readings(upload, doubts, imported, has_replied=has_replied)
    waiting = [
        name for each in uploads.joinable(messenger.session, upload) for name in _file_names(each)
    ]
    return screens.preview(
        upload, lines, others, study, misfit, namesakes, waiting, may_create=may_create
    )


def _file_names(upload: Upload) -> list[str]:
    return [file["name"] for file in uploads.files_of(upload)]


def outcome(messenger: Messenger, done: importing.Import) -> Screen:
    if done.experts is None:
        return screens.under_way(done.upload)
    news = ngettext(
        "Imported the answers of {n} expert.", "Imported the answers of {n} experts.", done.experts
    )
    return navigation.status(messenger, done.study).below(news)
