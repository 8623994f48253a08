"""Guests' addresses: left by themselves and then confirmed, or invited by a moderator."""

from datetime import datetime

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from locales import _
from models import Expert, OutboxMessage, Person, Study
from models.states import MailState
from rounds.panel import require_running
from rounds.people import allowances, guests, membership, personal_links
from rounds.refusal import Outdated, Refusal

MOST_AT_ONCE = 500


def leave_address(session: Session, person: Person, address: str, now: datetime) -> None:
    """Anybody can type anybody's address, so the mails that ask to confirm one are rationed."""
    if not (
        allowances.CONFIRMATIONS_BY_GUEST.spend(session, person.id, now)
        and allowances.CONFIRMATIONS_TO_ADDRESS.spend(session, address, now)
        and allowances.CONFIRMATIONS.spend(session, "", now)
    ):
        raise Refusal(_("I have sent too many such mails. Please try again tomorrow."))
    forget_address(session, person)
    person.address, person.mail = address, MailState.UNCONFIRMED


def confirm(person: Person) -> None:
    if person.mail not in (MailState.UNCONFIRMED, MailState.ON):
        raise Outdated
    person.mail = MailState.ON


def halt(session: Session, person: Person, reason: MailState) -> None:
    """Write to the address no more, as it was "stopped" or "refused"."""
    person.mail = reason
    personal_links.revoke(session, person, "confirm")
    session.execute(delete(OutboxMessage).filter_by(chat_id=person.id, kind="mail"))


def forget_address(session: Session, person: Person) -> None:
    halt(session, person, MailState.NONE)
    personal_links.revoke(session, person, "stop")
    person.address = None


def newcomers(session: Session, study: Study, names: dict[str, str]) -> dict[str, str]:
    """Leave out the addresses that the study has already. One that was refused may try again."""
    panel = select(Person.address).join(Expert).where(Expert.study_id == study.id)
    known = set(session.scalars(panel.where(Person.mail.in_((MailState.ON, MailState.STOPPED)))))
    return {address: name for address, name in names.items() if address not in known}


def require_invitable(session: Session, study: Study, count: int) -> None:
    require_running(study)
    if count > MOST_AT_ONCE:
        raise Refusal(_("Send up to {limit} addresses at a time.", limit=MOST_AT_ONCE))
    membership.require_room(session, study, count)


def invite(
    session: Session, study: Study, inviter: Person, names: dict[str, str], now: datetime
) -> list[Expert]:
    """Seat them at once, so that they are reminded, and counted if they never come."""
    names = newcomers(session, study, names)
    bounced = select(Expert).join(Person).where(Expert.study_id == study.id, Person.never_came)
    for expert in session.scalars(bounced.where(Person.address.in_(names))).all():
        withdraw(session, expert)
    require_invitable(session, study, len(names))
    if not allowances.INVITATIONS_BY_MODERATOR.spend(session, inviter.id, now, len(names)):
        limit = allowances.INVITATIONS_BY_MODERATOR.most
        raise Refusal(_("The limit of invitations is {limit} a day.", limit=limit))
    people = [
        Person(
            name=name or address,
            telegram_language=inviter.language,
            only_study_id=study.id,
            never_came=True,
            address=address,
            mail=MailState.ON,
        )
        for address, name in names.items()
    ]
    guests.register(session, people, now)
    experts = [Expert(study=study, person=person, name=person.name) for person in people]
    session.add_all(experts)
    membership.tell_apart(session, study)
    return experts


def can_withdraw(expert: Expert) -> bool:
    """Somebody who could have answered stays in the turnout, whatever the moderator does."""
    person = expert.person
    return bool(
        person and person.never_came and (person.mail == MailState.REFUSED or not expert.was_asked)
    )


def withdraw(session: Session, expert: Expert) -> None:
    """Erase an invitation as if it had never been made."""
    require_running(expert.study)
    if expert.person_id is None or not can_withdraw(expert):
        raise Outdated
    person_id = expert.person_id
    session.delete(expert)
    session.flush()
    guests.erase(session, [person_id])
