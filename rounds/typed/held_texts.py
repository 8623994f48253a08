"""Keeping what somebody typed until they say what it is for."""

import zlib
from datetime import datetime, timedelta

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from locales import _
from models import HeldText, Person, marks
from rounds.refusal import Refusal

KEPT_FOR = timedelta(days=30)
MOST_HELD = 50


def hold(session: Session, person: Person, text: str, now: datetime) -> HeldText:
    own = select(HeldText.id).filter_by(person_id=person.id).order_by(HeldText.typed_at.desc())
    if oldest := session.scalars(own.offset(MOST_HELD - 1)).all():
        session.execute(delete(HeldText).where(HeldText.id.in_(oldest)))
    # Buttons show the id, and a counter would tell a moderator when experts had typed something.
    key = zlib.crc32(f"{person.id} {now.isoformat()} {text}".encode(errors="replace")) >> 1
    while key == 0 or session.get(HeldText, key) is not None:
        key = zlib.crc32(str(key).encode()) >> 1
    held = HeldText(id=key, person_id=person.id, text=text, typed_at=now)
    held.study_id = marks.focused(session)
    session.add(held)
    session.flush()
    return held


def find(session: Session, person: Person, held_id: int) -> HeldText:
    held = session.get(HeldText, held_id)
    if held is None or held.person_id != person.id:
        raise Refusal(_("That text was used already, or has expired. Send it again if need be."))
    return held


def take(session: Session, person: Person, held_id: int) -> str:
    """Return the text and let go of it, so that a double tap does nothing twice."""
    held = find(session, person, held_id)
    session.delete(held)
    return held.text


def prune(session: Session, now: datetime) -> None:
    session.execute(delete(HeldText).where(HeldText.typed_at < now - KEPT_FOR))
