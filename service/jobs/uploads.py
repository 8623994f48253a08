"""Reading a file that a moderator has sent, and storing a large one a batch at a time."""

from collections.abc import Callable
from functools import partial

from pydantic import TypeAdapter

from engine.panel import Question
from files.reading import (
    Ask,
    FileError,
    Imported,
    NoComparisons,
    ReplyNeeded,
    read_file,
    read_rows,
)
from handlers.actions import importing as uploading
from handlers.actions import pasting
from handlers.actions.importing import Reading
from handlers.messenger import Messenger
from handlers.screens import importing as screens
from handlers.screens.parts import Screen
from handlers.screens.refusals import explained
from locales import speaking
from models import Job, Person, Upload
from rounds import access
from rounds.refusal import Refusal
from rounds.running import importing, uploads
from rounds.running.uploads import noted
from rounds.typed.pasting import is_list, text_of_rows
from service.jobs import score_sheets
from service.jobs.work import Stage, Work

_BATCH = TypeAdapter(list[importing.Part])


def read(work: Work) -> list[Stage]:
    step = work.arguments.get("step", "read")
    if step == "undo":
        return [partial(_undo_some) for _batch in range(work.arguments["stored"])] + [_forget]
    try:
        imported = _read(work)
    except FileError as error:
        return [partial(_give_up, str(error))] if step == "store" else [_objection(work, error)]
    reading = Reading.of(imported)
    if step == "read":
        return [partial(_say, partial(_review, reading))]
    # As bytes, which reach the bot's process without holding it up.
    batches = enumerate(map(_BATCH.dump_json, importing.batches(imported.questions)))
    stages: list[Stage] = [partial(_store, number, batch) for number, batch in batches]
    return [*stages, partial(_finish, reading.imported.questions)]


def _read(work: Work) -> Imported:
    given = work.arguments
    # In one language throughout, since it names the items and the experts that the file does not.
    with speaking(given.get("language") or work.language):
        if score_sheets.is_one(work):
            return score_sheets.read(work)
        return read_file(
            work.download,
            given["name"],
            negative=given.get("negative"),
            replies=given.get("replies"),
        )


def _objection(work: Work, error: FileError) -> Stage:
    if isinstance(error, ReplyNeeded) and error.asks:
        return partial(_say, partial(_ask, error.asks))
    text = ""
    if isinstance(error, NoComparisons):
        rows = read_rows(work.download, split=not work.arguments["name"].lower().endswith(".txt"))
        text = text_of_rows([list(row) for row in rows])
    return partial(_say, partial(_refuse, str(error), text if text and is_list(text) else ""))


def _say(draw: Callable[[Messenger, Upload], Screen], messenger: Messenger, job: Job) -> None:
    upload = messenger.session.get(Upload, job.arguments["upload"])
    if upload is None or upload.content is not None:
        return
    # A later reply has ordered another reading.
    if job.arguments.get("replies", {}) == noted(upload).get("replies", {}):
        messenger.reply(upload.person_id, draw(messenger, upload))


def _review(reading: Reading, messenger: Messenger, upload: Upload) -> Screen:
    return uploading.review(messenger, upload, reading)


def _ask(asks: tuple[Ask, ...], _messenger: Messenger, upload: Upload) -> Screen:
    uploads.keep_asks(upload, asks)
    return uploading.next_ask(upload)


def _refuse(cause: str, items: str, messenger: Messenger, upload: Upload) -> Screen:
    """A file without comparisons may be a list of `items` to make a study of."""
    messenger.session.delete(upload)
    person = messenger.session.get_one(Person, upload.person_id)
    if items and access.may_create(person, messenger.installation.moderator_ids):
        return pasting.offer_file(messenger, person, upload.name, items)
    return screens.refused(upload, cause)


def _store(number: int, batch: bytes, messenger: Messenger, job: Job) -> None:
    if upload := messenger.session.get(Upload, job.arguments["upload"]):
        importing.store_batch(messenger, upload, number, _BATCH.validate_json(batch))


def _finish(questions: tuple[Question, ...], messenger: Messenger, job: Job) -> None:
    upload = messenger.session.get(Upload, job.arguments["upload"])
    if upload is None:
        return
    try:
        done = importing.complete(messenger, upload, questions)
        messenger.reply(upload.person_id, uploading.outcome(messenger, done))
    except Refusal as refusal:
        _give_up(explained(refusal), messenger, job)


def _give_up(cause: str, messenger: Messenger, job: Job) -> None:
    if upload := messenger.session.get(Upload, job.arguments["upload"]):
        messenger.reply(upload.person_id, screens.refused(upload, cause))
        person = messenger.session.get_one(Person, upload.person_id)
        stored = noted(upload)["stored"]
        messenger.order("upload", person, None, step="undo", upload=upload.id, stored=stored)


def _undo_some(messenger: Messenger, job: Job) -> None:
    importing.undo_some(messenger.session, job.arguments["upload"])


def _forget(messenger: Messenger, job: Job) -> None:
    if upload := messenger.session.get(Upload, job.arguments["upload"]):
        messenger.session.delete(upload)
