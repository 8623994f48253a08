"""The secrets that act for one guest. Only their digests are stored."""

import hashlib
import secrets
from datetime import datetime, timedelta
from typing import Literal

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from locales import _
from models import Person
from models.guests import PersonalLink
from rounds.refusal import Refusal

Purpose = Literal["chat", "confirm", "stop"]

LIFETIMES = {"chat": timedelta(days=90), "confirm": timedelta(days=2), "stop": timedelta(days=90)}


def new_secret() -> str:
    return secrets.token_hex(20)


def digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def issue(session: Session, person_id: int, purpose: Purpose, now: datetime) -> str | None:
    """Return a new token, or None if the person has been erased."""
    if session.get(Person, person_id) is None:
        return None
    token, expires_at = new_secret(), now + LIFETIMES[purpose]
    session.add(
        PersonalLink(
            digest=digest(token), person_id=person_id, purpose=purpose, expires_at=expires_at
        )
    )
    return token


def holder(session: Session, token: str, purpose: str, now: datetime) -> Person:
    link = select(PersonalLink.person_id).filter_by(digest=digest(token), purpose=purpose)
    person = session.scalar(
        select(Person).where(Person.id.in_(link.where(PersonalLink.expires_at > now)))
    )
    if person is None:
        raise Refusal(_("This link is not valid any more. Ask whoever sent it for a new one."))
    return person


def revoke(session: Session, person: Person, *purposes: Purpose) -> None:
    links = delete(PersonalLink).filter_by(person_id=person.id)
    session.execute(links.where(PersonalLink.purpose.in_(purposes)))
