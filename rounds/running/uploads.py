"""A file that a moderator has sent, until they confirm its reading.

`Upload.dialogue` holds every ask so far, by whose position a reply names it, and the replies.
`Upload.content` holds the reading; of a large file only its outline, as the file is read again.
An upload that others have joined lists all their files, each with its own replies.
"""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any, Literal

from pydantic import TypeAdapter
from sqlalchemy import select
from sqlalchemy.orm import Session

from files.reading import MAX_FILE_BYTES, Ask, FileError, Imported
from files.reading.pointing import CELLS, SKIP_CELLS, read_pointers
from locales import _, current_language
from models import Person, Upload
from rounds import access
from rounds.act import Act
from rounds.limits import MAX_TITLE, tidy
from rounds.refusal import Obstacle, Outdated, Refusal

MAX_FILES = 100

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
    # A table that was refused waits for its blocks to be named, unless it comes again, corrected.
    for earlier in act.session.scalars(
        select(Upload).filter_by(person_id=person.id, name=upload.name)
    ):
        if noted(earlier).get("was_refused") and earlier.content is None:
            act.session.delete(earlier)
    act.session.add(upload)
    act.session.flush()
    note(upload, size=size, language=current_language(), **_rated(act, person))
    act.report(WorkWanted(upload, "read"))
    return upload


def keep_asks(upload: Upload, asks: tuple[Ask, ...], *, is_table: bool) -> None:
    """Keep what the reader needs to know."""
    note(upload, waiting=_add_asks(upload, asks), is_table=is_table)


def keep_reading(upload: Upload, imported: Imported, *, is_whole: bool) -> dict[int, Ask]:
    """Keep what was read, and return its doubts by their numbers."""
    upload.content = _IMPORTED.dump_python(imported, mode="json")
    note(upload, is_large=not is_whole, readings=noted(upload).get("readings", 0) + 1)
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
    if is_joined(upload):
        raise Outdated
    note(upload, replies={}, waiting=[])
    _read_again(act, upload)


def name_blocks(act: Act, upload_id: int, cells: Sequence[str]) -> None:
    """Have just these blocks read. Each is written as `read_file` takes it."""
    upload = own_upload(act, upload_id)
    if is_joined(upload):
        raise Outdated
    try:
        if not read_pointers(text := "\n".join(cells)):
            raise Refusal(_("The text is empty."))
    except FileError as error:
        raise Refusal(str(error)) from None
    # What was replied about other blocks need not hold for these.
    replies = noted(upload).get("replies", {})
    kept = {key: replies[key] for key in replies.keys() & {"encoding", "negative"}}
    note(upload, replies=kept | {CELLS: text}, waiting=[])
    _read_again(act, upload)


def leave_block_out(act: Act, upload_id: int, reading: int, number: int) -> None:
    """Leave out a block of the present reading, which `reading` counts."""
    upload = own_upload(act, upload_id)
    blocks = reading_of(upload).blocks
    if reading != noted(upload).get("readings") or not 0 <= number < len(blocks) > 1:
        raise Outdated
    block, files = blocks[number], files_of(upload)
    replies = files[block.file]["replies"]
    skipped = f"{replies.get(SKIP_CELLS, '')}\n{block.cells}".strip()
    files[block.file]["replies"] = replies | {SKIP_CELLS: skipped}
    if sum(each.file == block.file for each in blocks) == 1:
        del files[block.file]
    _keep_files(upload, files)
    _read_again(act, upload)


def join(act: Act, upload_id: int) -> None:
    """Make one import of this file and the sender's others that have been read."""
    upload = own_upload(act, upload_id)
    others = joinable(act.session, upload)
    if not others:
        raise Outdated
    # A file that was sent again has been corrected.
    in_order = sorted([*others, upload], key=lambda each: each.id)
    files = [*{file["name"]: file for each in in_order for file in files_of(each)}.values()]
    if len(files) > MAX_FILES or sum(file["size"] for file in files) > MAX_FILE_BYTES:
        limits = {"count": MAX_FILES, "size": MAX_FILE_BYTES // 2**20}
        raise Refusal(_("One import takes at most {count} files, of {size} MB in all.", **limits))
    for other in others:
        act.session.delete(other)
    _keep_files(upload, files)
    _read_again(act, upload)


def joinable(session: Session, upload: Upload) -> list[Upload]:
    """Return the sender's other files of comparisons that wait for a confirmation."""
    own = select(Upload).filter_by(person_id=upload.person_id, confirmed=False).order_by(Upload.id)
    read = [each for each in session.scalars(own) if _holds_comparisons(each)]
    names = {file["name"] for file in files_of(upload)}
    others = [each for each in read if not names >= {file["name"] for file in files_of(each)}]
    return others if upload in read else []


def _holds_comparisons(upload: Upload) -> bool:
    return (upload.content or {}).get("layout") not in (None, "scores")


def files_of(upload: Upload) -> list[dict[str, Any]]:
    """Return the upload's own file, and then those that have joined it."""
    state = noted(upload)
    own = {"file_id": upload.file_id, "name": upload.name, "size": state.get("size", 0)}
    return [own | {"replies": state.get("replies", {})}, *map(dict, state.get("joined", []))]


def is_joined(upload: Upload) -> bool:
    return bool(noted(upload).get("joined"))


def _keep_files(upload: Upload, files: list[dict[str, Any]]) -> None:
    own, *joined = files
    upload.file_id, upload.name = own["file_id"], own["name"]
    note(upload, size=own["size"], replies=own["replies"], joined=joined, waiting=[], latest=[])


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
    if "layout" not in (upload.content or {}):
        raise Outdated
    return _IMPORTED.validate_python(upload.content)


def without_answers(imported: Imported) -> Imported:
    """Drop the answers, and name each expert only once."""
    seen: set[str] = set()
    questions = []
    for question in imported.questions:
        new = [expert for expert in question.experts if expert.key not in seen]
        seen.update(expert.key for expert in new)
        bare = (
            replace(expert, judgements=(), first_judgements=None, skipped=frozenset())
            for expert in new
        )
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


def _rated(act: Act, person: Person) -> dict[str, Any]:
    """A score sheet is read by the study's scales, and known by the items that are rated."""
    if not access.moderated_studies(act.session, person):
        return {}
    study = access.current_study(act.session, person)
    rated = [] if study.ended else [row for row in study.lists if row.is_rated]
    items = list(dict.fromkeys(item for row in rated for item in row.present_items))
    return {"scales": {row.title: row.scale for row in rated}, "rated_items": items}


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
