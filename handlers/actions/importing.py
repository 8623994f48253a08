"""Files that moderators send: what the file cannot say is asked, and the reading is confirmed.

`Upload.dialogue` holds every ask so far, by whose position a button names it, and the replies.
`Upload.content` holds the reading; of a large file only its outline, as the file is read again.
"""

from dataclasses import asdict, dataclass, replace
from itertools import islice
from pathlib import PurePath
from typing import Any

from pydantic import TypeAdapter

from files.reading import MAX_FILE_BYTES, Ask, Imported, example
from handlers import announcements, navigation
from handlers.messenger import Messenger
from handlers.screens import importing as screens
from handlers.screens.parts import Screen, notice
from handlers.visit import Visit
from locales import _, current_language, ngettext
from models import Person, Study, Upload
from rounds import access, reconcile
from rounds.design import drafts
from rounds.limits import MAX_TITLE, tidy
from rounds.refusal import Outdated, Refusal
from rounds.running import importing

_IMPORTED = TypeAdapter(Imported)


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
        return cls(
            imported if is_whole else _outline(imported), answers, example(imported), is_whole
        )


def _outline(imported: Imported) -> Imported:
    """Drop the answers, and name each expert only once."""
    seen: set[str] = set()
    questions = []
    for question in imported.questions:
        new = [expert for expert in question.experts if expert.key not in seen]
        seen.update(expert.key for expert in new)
        bare = (replace(expert, judgements=(), skipped=frozenset()) for expert in new)
        questions.append(replace(question, experts=tuple(bare)))
    return replace(imported, questions=tuple(questions))


def receive(visit: Visit) -> None:
    incoming = visit.incoming
    if not (visit.may_create or access.moderated_studies(visit.session, visit.person)):
        raise Refusal(_("Only moderators can send me files. /help says what you can do."))
    if incoming.file_size > MAX_FILE_BYTES:
        limit = MAX_FILE_BYTES // 2**20
        raise Refusal(_("That file is too large; the limit is {limit} MB.", limit=limit))
    upload = Upload(
        person_id=visit.person.id,
        file_id=incoming.file_id,
        name=tidy(incoming.text)[-MAX_TITLE:] or "answers",
        received_at=visit.now,
    )
    visit.session.add(upload)
    visit.session.flush()
    note(upload, language=current_language())
    _order(visit, upload)


def ask(upload: Upload, asks: tuple[Ask, ...]) -> Screen:
    """Keep what a job needs to know, and return the first question."""
    numbers = _add_asks(upload, asks)
    note(upload, waiting=numbers)
    return screens.ask(upload, asks[0], numbers[0], len(asks))


def review(messenger: Messenger, upload: Upload, reading: Reading) -> Screen:
    """Keep what a job has read from the file, and return its preview."""
    imported = reading.imported
    upload.content = _IMPORTED.dump_python(imported, mode="json")
    note(upload, is_large=not reading.is_whole)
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
    lines = screens.reading(upload, imported, reading.answers, reading.example)
    may_create = access.may_create(person, messenger.installation.moderator_ids)
    doubts = dict(zip(_add_asks(upload, imported.doubts), imported.doubts, strict=True))
    others = screens.other_readings(upload, doubts, has_replied=bool(noted(upload).get("replies")))
    return screens.preview(upload, lines, others, study, misfit, namesakes, may_create=may_create)


def reply(visit: Visit, upload_id: int, number: int, choice: int) -> None:
    upload = _own_upload(visit, upload_id)
    state = noted(upload)
    asks = [Ask(each["key"], each["text"], dict(each["choices"])) for each in state.get("asks", [])]
    waiting = state.get("waiting", [])
    # The question on screen, or a doubt under the preview on screen.
    is_open = waiting[:1] == [number] or (upload.content and number in state.get("latest", []))
    if not is_open or choice >= len(asks[number].choices):
        raise Outdated
    given = {asks[number].key: list(asks[number].choices)[choice]}
    note(upload, replies=state.get("replies", {}) | given, waiting=waiting[1:])
    if rest := waiting[1:]:
        visit.show(screens.ask(upload, asks[rest[0]], rest[0], len(rest)))
    else:
        _read_again(visit, upload)


def choose_sign(visit: Visit, upload_id: int, side: int) -> None:
    """The same as `reply`, for keyboards that could ask only this."""
    upload = _own_upload(visit, upload_id)
    if upload.content is not None:  # the preview on screen must stay true to what is stored
        raise Outdated
    sign = {"negative": "second" if side else "first"}
    note(upload, replies=noted(upload).get("replies", {}) | sign, waiting=[])
    _read_again(visit, upload)


def start_again(visit: Visit, upload_id: int) -> None:
    upload = _own_upload(visit, upload_id)
    note(upload, replies={}, waiting=[])
    _read_again(visit, upload)


def start_study(visit: Visit, upload_id: int) -> None:
    upload = _own_upload(visit, upload_id)
    imported = _content(upload)
    outline = importing.outline_from(PurePath(upload.name).stem, imported.questions)
    zone = visit.installation.time_zone
    study = drafts.create_study(visit.session, visit.person, outline, zone, visit.now)
    for setting, value in vars(imported.options).items() if imported.options else ():
        setattr(study, setting, value)
    _confirm(visit, study, upload, imported)


def add_to_study(visit: Visit, study: Study, upload_id: int) -> None:
    upload = _own_upload(visit, upload_id)
    _confirm(visit, study, upload, _content(upload))


def discard(visit: Visit, upload_id: int) -> None:
    upload = visit.session.get(Upload, upload_id)
    if upload and upload.person_id == visit.person.id:
        visit.session.delete(_own_upload(visit, upload_id))
    visit.show(notice(_("Cancelled; nothing was changed.")))


def finish(messenger: Messenger, study: Study, upload: Upload) -> Screen:
    count = importing.finish(messenger.session, study, upload)
    changed = reconcile.news_after_change(messenger.session, study, messenger.now, [])
    announcements.announce(messenger, study, changed)
    news = ngettext(
        "Imported the answers of {n} expert.", "Imported the answers of {n} experts.", count
    )
    return navigation.status(messenger, study).below(news)


def noted(upload: Upload) -> dict[str, Any]:
    return upload.dialogue or {}


def note(upload: Upload, **facts: object) -> None:
    upload.dialogue = noted(upload) | facts


def _confirm(visit: Visit, study: Study, upload: Upload, imported: Imported) -> None:
    places = importing.footing(study, imported.questions)
    importing.begin(visit.session, study, upload, imported.questions)
    if noted(upload).get("is_large"):
        upload.confirmed = True
        note(upload, study=study.id, places=places, stored=0)
        visit.show(screens.under_way(upload))
        _order(visit, upload, step="store")
        return
    for batch in importing.batches(imported.questions):
        importing.store(visit.session, upload, places, batch, visit.now)
    visit.show(finish(visit, study, upload))


def _add_asks(upload: Upload, asks: tuple[Ask, ...]) -> list[int]:
    before = noted(upload).get("asks", [])
    numbers = list(range(len(before), len(before) + len(asks)))
    # A list, since a database may store an object's keys in another order.
    new = [asdict(each) | {"choices": list(each.choices.items())} for each in asks]
    note(upload, asks=before + new, latest=numbers)
    return numbers


def _read_again(visit: Visit, upload: Upload) -> None:
    upload.content = None
    visit.show(notice(_("One moment…")))
    _order(visit, upload)


def _order(visit: Visit, upload: Upload, step: str = "read") -> None:
    visit.order(
        "upload",
        visit.person,
        None,
        step=step,
        upload=upload.id,
        name=upload.name,
        file_id=upload.file_id,
        replies=noted(upload).get("replies", {}),
        language=noted(upload).get("language"),
    )


def _content(upload: Upload) -> Imported:
    if upload.content is None:
        raise Outdated
    return _IMPORTED.validate_python(upload.content)


def _own_upload(visit: Visit, upload_id: int) -> Upload:
    upload = visit.session.get(Upload, upload_id)
    if upload is None or upload.person_id != visit.person.id:
        raise Refusal(_("That file was imported or has expired. Send it again if you need to."))
    if upload.confirmed:
        raise Refusal(_("I am importing that file, and will tell you when it is done."))
    return upload
