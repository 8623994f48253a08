"""Signing moderators in to the dashboard and out of it. Only the digests of secrets are stored.

A session says who somebody is and grants nothing: each page checks its study afresh.
"""

from datetime import datetime, timedelta
from typing import NamedTuple

from sqlalchemy import bindparam, delete, func, select
from sqlalchemy.orm import Session

from locales import _
from models import Person, Study
from models.dashboard import DashboardLink, DashboardSession
from rounds import access
from rounds.act import Act
from rounds.people.personal_links import digest, new_secret
from rounds.refusal import Refusal

LINK_LIFETIME = timedelta(minutes=10)
SESSION_LIFETIME = timedelta(days=14)

_HOLDER = (
    select(Person)
    .join(DashboardSession)
    .where(DashboardSession.digest == bindparam("digest"))
    .where(DashboardSession.expires_at > bindparam("now"))
)


class SignedIn(NamedTuple):
    secret: str
    """For the browser to keep."""
    study_id: int | None


def issue_link(act: Act, study: Study | None) -> str:
    """Return a token that signs the actor in, and leads to `study`."""
    assert act.actor
    if study:
        access.require_moderator(act, study)
    for table in (DashboardLink, DashboardSession):
        act.session.execute(delete(table).where(table.expires_at <= act.now))
    token = new_secret()
    link = DashboardLink(digest=digest(token), person_id=act.actor.id, study_id=study and study.id)
    link.expires_at = act.now + LINK_LIFETIME
    act.session.add(link)
    return token


def sign_in(act: Act, token: str) -> SignedIn:
    """Use a link up. Of two browsers that send it together, only one deletes its row."""
    used = delete(DashboardLink).where(
        DashboardLink.digest == digest(token), DashboardLink.expires_at > act.now
    )
    link = act.session.execute(
        used.returning(DashboardLink.person_id, DashboardLink.study_id)
    ).first()
    if link is None:
        raise Refusal(_("This link has been used or has expired."))
    secret, expires_at = new_secret(), act.now + SESSION_LIFETIME
    act.session.add(
        DashboardSession(digest=digest(secret), person_id=link.person_id, expires_at=expires_at)
    )
    return SignedIn(secret, link.study_id)


def holder(session: Session, secret: str, now: datetime) -> Person | None:
    return session.scalar(_HOLDER, {"digest": digest(secret), "now": now})


def count_browsers(session: Session, person: Person, now: datetime) -> int:
    own = select(func.count()).where(DashboardSession.person_id == person.id)
    return session.scalars(own.where(DashboardSession.expires_at > now)).one()


def sign_out(session: Session, secret: str) -> None:
    session.execute(delete(DashboardSession).filter_by(digest=digest(secret)))


def sign_out_everywhere(session: Session, person: Person) -> None:
    """Links that have not been used go too."""
    for table in (DashboardLink, DashboardSession):
        session.execute(delete(table).filter_by(person_id=person.id))
