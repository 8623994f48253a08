"""Reading a file that a moderator has sent, and storing a large one a batch at a time."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from pydantic import TypeAdapter

from engine.panel import Question
from files.reading import (
    Ask,
    FileError,
    Imported,
    NoComparisons,
    ReplyNeeded,
    combine,
    read_file,
    read_rows,
)
from files.reading.errors import OnlyRatings
from files.reading.long_table import unzipped
from files.reading.numbers import as_number
from files.reading.pointing import CELLS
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


def is_settled(work: Work) -> bool:
    """Whether the sender has shown that the file holds comparisons, whatever it looks like."""
    return bool(work.further) or CELLS in (work.arguments.get("replies") or {})


def _read(work: Work) -> Imported:
    given = work.arguments
    # In one language throughout, since it names the items and the experts that the file does not.
    with speaking(given.get("language") or work.language):
        if not is_settled(work) and score_sheets.is_one(work):
            return score_sheets.read(work)
        files = zip((given, *given.get("joined", ())), (work.download, *work.further), strict=True)
        try:
            parts = [
                read_file(
                    data, file["name"], negative=file.get("negative"), replies=file.get("replies")
                )
                for file, data in files
            ]
        except OnlyRatings as refusal:
            if is_settled(work):
                raise
            return score_sheets.read_instead(work, refusal)
        # Each file's doubts were shown with its own preview.
        return replace(combine(parts), doubts=()) if work.further else parts[0]


def _objection(work: Work, error: FileError) -> Stage:
    if work.further:
        return partial(_say, partial(_refuse, str(error), "", False))
    if isinstance(error, ReplyNeeded) and error.asks:
        return partial(_say, partial(_ask, error.asks, error.is_about_cells))
    items, is_table = "", error.is_about_cells
    if isinstance(error, NoComparisons) and not isinstance(error, OnlyRatings):
        data, name = unzipped(work.download), work.arguments["name"]
        rows = read_rows(data, split=not name.lower().endswith(".txt"))
        if (text := text_of_rows([list(row) for row in rows])) and is_list(text):
            items, is_table = text, any(as_number(cell) for row in rows for cell in row[1:])
    return partial(_say, partial(_refuse, str(error), items, is_table))


def _say(draw: Callable[[Messenger, Upload], Screen], messenger: Messenger, job: Job) -> None:
    upload = messenger.session.get(Upload, job.arguments["upload"])
    if upload is None or upload.content is not None:
        return
    # A later reply has ordered another reading.
    if all(
        (job.arguments.get(k) or ()) == (noted(upload).get(k) or ()) for k in ("replies", "joined")
    ):
        messenger.reply(upload.person_id, draw(messenger, upload))


def _review(reading: Reading, messenger: Messenger, upload: Upload) -> Screen:
    return uploading.review(messenger, upload, reading)


def _ask(asks: tuple[Ask, ...], is_table: bool, _messenger: Messenger, upload: Upload) -> Screen:
    uploads.keep_asks(upload, asks, is_table=is_table)
    return uploading.next_ask(upload)


def _refuse(cause: str, items: str, is_table: bool, messenger: Messenger, upload: Upload) -> Screen:
    """A file without comparisons may be a list of `items` to make a study of."""
    refusal = screens.refused_table(upload, cause) if is_table else screens.refused(upload, cause)
    if is_table:  # which waits for its blocks to be named
        uploads.note(upload, was_refused=True)
    else:
        messenger.session.delete(upload)
    person = messenger.session.get_one(Person, upload.person_id)
    if not (items and access.may_create(person, messenger.installation.moderator_ids)):
        return refusal
    offer = pasting.offer_file(messenger, person, upload.name, items)
    if is_table and not offer.keyboard:
        return refusal
    return Screen(offer.lines, [*offer.keyboard, *refusal.keyboard])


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
