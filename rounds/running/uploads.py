"""A file that a moderator has sent, until they confirm its reading.

`Upload.dialogue` holds every ask so far, by whose position a reply names it, and the replies.
`Upload.content` holds the reading; of a large file only its outline, as the file is read again.
"""

from dataclasses import asdict, dataclass, replace
from typing import Any, Literal

from pydantic import TypeAdapter

from files.reading import MAX_FILE_BYTES, Ask, Imported
from locales import _, current_language
from models import Person, Upload
from rounds import access
from rounds.act import Act
from rounds.limits import MAX_TITLE, tidy
from rounds.refusal import Obstacle, Outdated, Refusal

_IMPORTED = TypeAdapter(Imported)


@dataclass(frozen=True)
class WorkWanted:
    """A worker must read the file, to show it or to store it."""

    upload: Upload
    step: Literal["read", "store"]


def receive(act: Act, file_id: str, name: str, size: int, moderator_ids: frozenset[int]) -> Upload:
    """Take a file from somebody who moderates a study, or who may create one."""
    person = sender(act)
    may_create = access.may_create(person, moderator_ids)
    if not (may_create or access.moderated_studies(act.session, person)):
        raise Refusal(_("Only moderators can send me files."), Obstacle.NO_MODERATOR)
    if size > MAX_FILE_BYTES:
        limit = MAX_FILE_BYTES // 2**20
        raise Refusal(_("That file is too large; the limit is {limit} MB.", limit=limit))
    upload = Upload(
        person_id=person.id,
        file_id=file_id,
        name=tidy(name)[-MAX_TITLE:] or "answers",
        received_at=act.now,
    )
    act.session.add(upload)
    act.session.flush()
    note(upload, language=current_language(), scales=_scales(act, person))
    act.report(WorkWanted(upload, "read"))
    return upload


def keep_asks(upload: Upload, asks: tuple[Ask, ...]) -> None:
    """Keep what the reader needs to know."""
    note(upload, waiting=_add_asks(upload, asks))


def keep_reading(upload: Upload, imported: Imported, *, is_whole: bool) -> dict[int, Ask]:
    """Keep what was read, and return its doubts by their numbers."""
    upload.content = _IMPORTED.dump_python(imported, mode="json")
    note(upload, is_large=not is_whole)
    return dict(zip(_add_asks(upload, imported.doubts), imported.doubts, strict=True))


def waiting_asks(upload: Upload) -> dict[int, Ask]:
    """Return what is still to be replied to, by number, in the order of asking."""
    return {number: _ask(upload, number) for number in noted(upload).get("waiting", [])}


def reply(act: Act, upload_id: int, number: int, choice: int) -> Upload:
    """Reply to the first waiting ask, or to a doubt about the present reading."""
    upload = own_upload(act, upload_id)
    state = noted(upload)
    waiting = state.get("waiting", [])
    is_open = waiting[:1] == [number] or (upload.content and number in state.get("latest", []))
    if not is_open or choice >= len((asked := _ask(upload, number)).choices):
        raise Outdated
    given = {asked.key: list(asked.choices)[choice]}
    note(upload, replies=state.get("replies", {}) | given, waiting=waiting[1:])
    if not waiting[1:]:
        _read_again(act, upload)
    return upload


def choose_sign(act: Act, upload_id: int, side: Literal["first", "second"]) -> None:
    """Say which item a negative number favours."""
    upload = own_upload(act, upload_id)
    if upload.content is not None:  # the preview on screen must stay true to what is stored
        raise Outdated
    note(upload, replies=noted(upload).get("replies", {}) | {"negative": side}, waiting=[])
    _read_again(act, upload)


def withdraw_replies(act: Act, upload_id: int) -> None:
    upload = own_upload(act, upload_id)
    note(upload, replies={}, waiting=[])
    _read_again(act, upload)


def discard(act: Act, upload_id: int) -> None:
    upload = act.session.get(Upload, upload_id)
    if upload and upload.person_id == sender(act).id:
        act.session.delete(own_upload(act, upload_id))


def own_upload(act: Act, upload_id: int) -> Upload:
    upload = act.session.get(Upload, upload_id)
    if upload is None or upload.person_id != sender(act).id:
        raise Refusal(_("That file was imported or has expired. Send it again if you need to."))
    if upload.confirmed:
        raise Refusal(_("I am importing that file, and will tell you when it is done."))
    return upload


def reading_of(upload: Upload) -> Imported:
    if upload.content is None:
        raise Outdated
    return _IMPORTED.validate_python(upload.content)


def without_answers(imported: Imported) -> Imported:
    """Drop the answers, and name each expert only once."""
    seen: set[str] = set()
    questions = []
    for question in imported.questions:
        new = [expert for expert in question.experts if expert.key not in seen]
        seen.update(expert.key for expert in new)
        bare = (replace(expert, judgements=(), skipped=frozenset()) for expert in new)
        questions.append(replace(question, experts=tuple(bare)))
    return replace(imported, questions=tuple(questions))


def sender(act: Act) -> Person:
    if act.actor is None:
        raise Refusal(_("Only moderators can send me files."), Obstacle.NO_MODERATOR)
    return act.actor


def noted(upload: Upload) -> dict[str, Any]:
    return upload.dialogue or {}


def note(upload: Upload, **facts: object) -> None:
    upload.dialogue = noted(upload) | facts


def _scales(act: Act, person: Person) -> dict[str, Any]:
    """Return the scales of the sender's study by title, on which a score sheet is read."""
    if not access.moderated_studies(act.session, person):
        return {}
    study = access.current_study(act.session, person)
    return {} if study.ended else {row.title: row.scale for row in study.lists if row.is_rated}


def _ask(upload: Upload, number: int) -> Ask:
    stored = noted(upload)["asks"][number]
    return Ask(stored["key"], stored["text"], dict(stored["choices"]))


def _add_asks(upload: Upload, asks: tuple[Ask, ...]) -> list[int]:
    before = noted(upload).get("asks", [])
    numbers = list(range(len(before), len(before) + len(asks)))
    # A list, since a database may store an object's keys in another order.
    new = [asdict(each) | {"choices": list(each.choices.items())} for each in asks]
    note(upload, asks=before + new, latest=numbers)
    return numbers


def _read_again(act: Act, upload: Upload) -> None:
    upload.content = None
    act.report(WorkWanted(upload, "read"))
