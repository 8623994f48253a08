"""What a stored or queued message is about: its study, and whom it names or quotes.

No screen has to say so. A transaction notes each name and each person's words as it reads them,
and a message gets the marks of those notes that it shows. Erasing then goes by the marks alone.
"""

import hashlib
import re
from itertools import takewhile
from operator import eq

from sqlalchemy import event
from sqlalchemy.orm import Session, object_session

from models.answers import Reason
from models.base import Base
from models.proposals import Proposal
from models.studies import Study
from models.talk import Message

FIELD = "about"
"""Where a message's content holds its marks. Messages of the first releases have none."""

SHORTEST_CUT = 8  # characters that are left of a text that a screen shortens
_NOTES, _TITLES, _FOCUS = "notes", "titles", "focus"
_ADDRESS = re.compile(r"(?<![\w.!#$%&'*+/=?^`{|}~-])[\w.!#$%&'*+/=?^`{|}~-]+@[\w-]+(?:\.[\w-]+)+")


def of_name(expert_id: int) -> str:
    """Their name on one panel, and their messages to its moderators."""
    return f"name:{expert_id}"


def of_answers(expert_id: int) -> str:
    """Their alias, reasons and proposals, which may stay when their name goes."""
    return f"answers:{expert_id}"


def of_person(person_id: int) -> str:
    """Their own name, which also signs what they write as a moderator."""
    return f"person:{person_id}"


def of_address(address: str) -> str:
    """It is a mark of its own, as a moderator lists addresses before they are anybody's."""
    return f"address:{hashlib.sha256(address.lower().encode(errors='replace')).hexdigest()[:24]}"


def of_study(study_id: int) -> str:
    """For a message that belongs to no one study, such as a list of them."""
    return f"study:{study_id}"


def note(row: Base, mark: str, text: str) -> str:
    """Remember for this transaction that `text`, which was read from `row`, bears the mark."""
    if session := object_session(row):
        _note(session, _NOTES, mark, text)
    return text


def focus(session: Session, study_id: int) -> None:
    """Replies belong to the first study that an update acts on, or to one that it creates."""
    session.info.setdefault(_FOCUS, study_id)


def unfocus(session: Session) -> None:
    session.info.pop(_FOCUS, None)


def focused(session: Session) -> int | None:
    study_id: int | None = session.info.get(_FOCUS)
    return study_id


def found_in(session: Session, text: str, study_id: int | None) -> list[str]:
    """Return the marks of a message that reads `text` and belongs to that study, or to none."""
    notes = [*session.info.get(_NOTES, ()), *(() if study_id else session.info.get(_TITLES, ()))]
    found = {mark for mark, line in notes if _shows(text, line)}
    if "@" in text:
        found |= {of_address(address.strip("'`*")) for address in _ADDRESS.findall(text)}
    return sorted(found)


def _shows(text: str, line: str) -> bool:
    """Whether the line stands in the text, whole or cut short."""
    start, at = line[:SHORTEST_CUT], -1
    while (at := text.find(start, at + 1)) >= 0:
        length = sum(takewhile(bool, map(eq, text[at : at + len(line)], line)))
        before, after = text[at - 1 : at], text[at + length : at + length + 1]
        if after == "…" or (
            length == len(line) and not _is_letter(before) and not _is_letter(after)
        ):
            return True
    return False


def _is_letter(character: str) -> bool:
    """Chinese and the like put no space around a name, and their letters have no case."""
    return character.isdigit() or character.lower() != character.upper()


def _note(session: Session, kind: str, mark: str, text: str) -> None:
    lines = filter(None, map(str.strip, text.splitlines()))
    session.info.setdefault(kind, set()).update((mark, line) for line in lines)


def _note_row(session: Session, row: object) -> None:
    if isinstance(row, Study):
        _note(session, _TITLES, of_study(row.id), row.title)
    elif isinstance(row, Message):
        _note(session, _NOTES, of_name(row.expert_id), row.text)
    elif isinstance(row, Reason):
        _note(session, _NOTES, of_answers(row.expert_id), row.text)
    elif isinstance(row, Proposal):
        _note(session, _NOTES, of_answers(row.expert_id), f"{row.text}\n{row.description}")


@event.listens_for(Session, "pending_to_persistent")
def _added(session: Session, row: object) -> None:
    _note_row(session, row)
    if isinstance(row, Study):
        session.info[_FOCUS] = row.id


def _loaded(row: Base, _context: object) -> None:
    if session := object_session(row):
        _note_row(session, row)


for _model in (Study, Message, Reason, Proposal):
    event.listen(_model, "load", _loaded)
