"""Erasing from the chats that are kept for browsers. Telegram keeps its own."""

import html
import re
from collections.abc import Sequence
from functools import partial

from markupsafe import escape
from sqlalchemy import delete, select, update
from sqlalchemy.orm import Session

from engine.names import mentions
from models import Expert, Moderator, OutboxMessage, Person, Reason, Study
from models.guests import AddressList, WebChat, WebFile, WebMessage
from models.people import WEB_CHATS
from models.talk import Message

BLANK = "[…]"
RECOGNISABLE = 20  # characters


def clear(session: Session, person_ids: Sequence[int]) -> None:
    """A chat is only a view, so nothing is lost: /next and /status draw it again."""
    guest_ids = [key for key in person_ids if key in WEB_CHATS]
    if not guest_ids:
        return
    have_reread(session, guest_ids)
    unsent = OutboxMessage.chat_id.in_(guest_ids) & (OutboxMessage.purpose == "reply")
    session.execute(delete(OutboxMessage).where(unsent, OutboxMessage.for_chats(WEB_CHATS)))
    session.execute(delete(WebMessage).where(WebMessage.person_id.in_(guest_ids)))
    session.execute(delete(WebFile).where(WebFile.person_id.in_(guest_ids)))


def have_reread(session: Session, guest_ids: Sequence[int]) -> None:
    """Make open pages read these chats again, and prove that they still may. It locks them too."""
    chats = update(WebChat).where(WebChat.person_id.in_(guest_ids))
    session.execute(chats.values(revision=WebChat.revision + 1, receipts=[]))


def blank_out(session: Session, person: Person) -> None:
    """Take somebody who is about to be forgotten out of the chats of those who have seen them."""
    blank_address(session, person)
    seats = session.scalars(select(Expert).filter_by(person_id=person.id)).all()
    moderated = select(Study).where(Study.moderators.any(person_id=person.id))
    studies = {*(seat.study for seat in seats), *session.scalars(moderated)}
    names = [person.name, *(seat.name for seat in seats)]
    for study in sorted(studies, key=lambda study: study.id):
        team = [moderator.person_id for moderator in study.moderators]
        items = [study.title, *(item for question in study.questions for item in question.items)]
        readers = team + _panel(session, study) if person.id in team else team
        _replace(session, readers, mentions(names, items))
        files = delete(WebMessage).filter_by(study_id=study.id)
        session.execute(files.where(WebMessage.attachment.is_not(None)))
    for seat in seats:
        reasons = select(Reason.text).filter_by(expert_id=seat.id)
        written = session.scalars(reasons.union(select(Message.text).filter_by(expert_id=seat.id)))
        # Screens quote a text line by line, and may cut it short.
        lines = {line for text in written for line in text.splitlines() if line.strip()}
        if starts := "|".join(_from_start(line) for line in sorted(lines)):
            team = [moderator.person_id for moderator in seat.study.moderators]
            _replace(session, team + _panel(session, seat.study), re.compile(starts))


def blank_address(session: Session, person: Person) -> None:
    if person.address:
        studies = select(Expert.study_id).filter_by(person_id=person.id)
        teams = select(Moderator.person_id).where(Moderator.study_id.in_(studies))
        readers = [person.id, *session.scalars(teams)]
        _replace(session, readers, re.compile(re.escape(person.address), re.IGNORECASE))
        for kept in session.scalars(select(AddressList).where(AddressList.study_id.in_(studies))):
            kept.names = {key: name for key, name in kept.names.items() if key != person.address}


def _replace(session: Session, readers: list[int], pattern: re.Pattern[str]) -> None:
    guest_ids = [key for key in readers if key in WEB_CHATS]
    plain = partial(pattern.sub, BLANK)

    def between_tags(found: re.Match[str]) -> str:
        return found[1] or str(escape(plain(html.unescape(found[2]))))

    have_reread(session, guest_ids)
    theirs = select(WebMessage).where(WebMessage.person_id.in_(guest_ids))
    for message in session.scalars(theirs.where(WebMessage.attachment.is_(None))):
        content = message.content
        message.content = content | {
            "text": re.sub(r"(<[^>]*>)|([^<]+)", between_tags, content["text"]),
            "keyboard": [
                [[plain(label), data] for label, data in row] for row in content.get("keyboard", ())
            ],
        }


def _from_start(line: str) -> str:
    return rf"(?<!\w){re.escape(line[:RECOGNISABLE])}" + (
        ".*" if line[RECOGNISABLE:] else r"(?!\w)"
    )


def _panel(session: Session, study: Study) -> list[int]:
    return [*filter(None, session.scalars(select(Expert.person_id).filter_by(study_id=study.id)))]
