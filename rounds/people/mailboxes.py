"""Guests' addresses: left by themselves and then confirmed, or invited by a moderator."""

from dataclasses import dataclass

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from engine.record import Change
from locales import _
from models import Expert, OutboxMessage, Person, Study
from models.database import leave_no_trace
from models.guests import AddressList, PersonalLink
from models.states import ExpertState, MailState
from rounds import access, reconcile, record
from rounds.act import Act
from rounds.panel import require_running
from rounds.people import allowances, guests, membership, personal_links, readers, stored_chats
from rounds.refusal import Obstacle, Outdated, Refusal

MOST_AT_ONCE = 500


@dataclass(frozen=True)
class AddressLeft:
    person: Person


@dataclass(frozen=True)
class MailStateChanged:
    """It happened outside the guest's chat, which therefore has to be told."""

    person: Person


@dataclass(frozen=True)
class AddressRefused:
    person: Person


@dataclass(frozen=True)
class Invited:
    study: Study
    experts: list[Expert]


def leave_address(act: Act, address: str) -> None:
    """Anybody can type anybody's address, so the mails that ask to confirm one are rationed."""
    session, now, person = act.session, act.now, _guest(act)
    if (person.address, person.mail) == (address, MailState.ON):
        return
    if not (
        allowances.CONFIRMATIONS_BY_GUEST.spend(session, person.id, now)
        and allowances.CONFIRMATIONS_TO_ADDRESS.spend(session, address, now)
        and allowances.CONFIRMATIONS.spend(session, "", now)
    ):
        raise Refusal(_("I have sent too many such mails. Please try again tomorrow."))
    _forget_address(session, person)
    person.address, person.mail = address, MailState.UNCONFIRMED
    act.report(AddressLeft(person))


def erase_address(act: Act) -> None:
    person = _guest(act)
    stored_chats.remove_address(act.session, person)
    _forget_address(act.session, person)
    leave_no_trace(act.session)


def confirm(act: Act, person: Person) -> None:
    """`person` is the holder of a link that was mailed to the address."""
    if person.mail == MailState.UNCONFIRMED:
        person.mail = MailState.ON
        act.report(MailStateChanged(person))
    elif person.mail != MailState.ON:
        raise Outdated


def stop(act: Act, person: Person) -> None:
    """`person` is the holder of a link that was mailed to the address."""
    if person.mail != MailState.STOPPED:
        _halt(act.session, person, MailState.STOPPED)
        act.report(MailStateChanged(person))


def mark_refused(act: Act, person_id: int, address: str) -> None:
    """The mail server knows no such address. The guest may have given another meanwhile."""
    person = act.session.get(Person, person_id)
    if person and person.address == address:
        was_in_use = person.mail == MailState.ON
        _halt(act.session, person, MailState.REFUSED)
        act.report(MailStateChanged(person))
        if was_in_use:
            act.report(AddressRefused(person))


def refused_on(session: Session, study: Study) -> list[Expert]:
    panel = select(Expert).filter_by(study_id=study.id, state=ExpertState.ACTIVE, is_trial=False)
    return list(session.scalars(panel.join(Person).where(Person.mail == MailState.REFUSED)))


def retry_mail(act: Act, study: Study, expert_id: int | None = None) -> int:
    """Write again to one expert whose mail failed, or to all who were refused. Say to how many."""
    access.require_moderator(act, study)
    experts = refused_on(act.session, study)
    if expert_id is not None:
        expert = membership.member(act.session, study, expert_id)
        person = expert.person
        is_uninvited = person and person.never_came and person.mail == MailState.ON
        experts = [expert] if expert in experts or is_uninvited else []
    if not experts:
        raise Outdated
    require_running(study)
    _spend_invitations(act, len(experts))
    _write_again(act, study, experts)
    return len(experts)


def keep_list(act: Act, study: Study, names: dict[str, str]) -> AddressList:
    """Keep the newcomers among these, by address, until the moderator confirms them."""
    access.require_moderator(act, study)
    new = _newcomers(act.session, study, names)
    _require_invitable(act.session, study, len(new))
    kept = AddressList(study_id=study.id, names=new, received_at=act.now)
    act.session.add(kept)
    act.session.flush()
    return kept


def invite_list(act: Act, study: Study, list_id: int) -> list[Expert]:
    access.require_moderator(act, study)
    kept = act.session.get(AddressList, list_id)
    if kept is None or kept.study_id != study.id:
        raise Outdated
    act.session.delete(kept)
    return invite(act, study, kept.names)


def invite(act: Act, study: Study, names: dict[str, str]) -> list[Expert]:
    """Seat them at once, so that they are reminded, and counted if they never come.

    `names` are by address, and empty where none is known.
    """
    access.require_moderator(act, study)
    session, now, inviter = act.session, act.now, act.actor
    assert inviter
    names = _newcomers(session, study, names)
    bounced = select(Expert).join(Person).where(Expert.study_id == study.id, Person.never_came)
    for expert in session.scalars(bounced.where(Person.address.in_(names))).all():
        _erase_invitation(session, expert)
    _require_invitable(session, study, len(names))
    _spend_invitations(act, len(names))
    returning = [
        expert
        for expert in refused_on(session, study)
        if expert.person and expert.person.address in names and _was_in_use(session, expert.person)
    ]
    _write_again(act, study, returning)
    seated = {expert.person.address for expert in returning if expert.person}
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
        if address not in seated
    ]
    guests.register(session, people, now)
    experts = [
        Expert(study=study, person=person, name=readers.name_of(person)) for person in people
    ]
    session.add_all(experts)
    membership.tell_apart(session, study)
    record.append(act, study, *(Change("admitted", str(expert.id)) for expert in experts))
    reconcile.after_change(act, study, experts, uncalled=experts)
    act.report(Invited(study, experts))
    return [*returning, *experts]


def can_withdraw(expert: Expert) -> bool:
    """Somebody who could have answered stays in the turnout, whatever the moderator does."""
    person = expert.person
    return bool(
        person and person.never_came and (person.mail == MailState.REFUSED or not expert.was_asked)
    )


def withdraw(act: Act, study: Study, expert_id: int) -> None:
    """Erase an invitation as if it had never been made."""
    access.require_moderator(act, study)
    _erase_invitation(act.session, membership.member(act.session, study, expert_id))
    reconcile.after_change(act, study)


def _guest(act: Act) -> Person:
    if act.actor is None or not act.actor.is_guest:
        raise Refusal(
            _("That is for those who take part in a browser. Telegram needs none of it."),
            Obstacle.FORBIDDEN,
        )
    return act.actor


def _spend_invitations(act: Act, count: int) -> None:
    allowance = allowances.INVITATIONS_BY_MODERATOR
    if not allowance.spend(act.session, act.actor and act.actor.id, act.now, count):
        raise Refusal(_("The limit of invitations is {limit} a day.", limit=allowance.most))


def _write_again(act: Act, study: Study, experts: list[Expert]) -> None:
    """An address that nobody has vouched for gets only the request to confirm it."""
    for expert in experts:
        person = expert.person
        assert person
        if _was_in_use(act.session, person):
            _halt(act.session, person, MailState.ON)
            act.report(Invited(study, [expert]))
        else:
            person.mail = MailState.UNCONFIRMED
            act.report(AddressLeft(person))
        if not person.never_came:
            act.report(MailStateChanged(person))


def _was_in_use(session: Session, person: Person) -> bool:
    """Only mail to a confirmed or invited address has a link to stop it."""
    stop_links = select(PersonalLink.digest).filter_by(person_id=person.id, purpose="stop")
    return person.never_came or session.scalar(stop_links.limit(1)) is not None


def _halt(session: Session, person: Person, state: MailState) -> None:
    """Drop the mail that is waiting, and go on in this state."""
    person.mail = state
    personal_links.revoke(session, person, "confirm")
    session.execute(delete(OutboxMessage).filter_by(chat_id=person.id, kind="mail"))


def _forget_address(session: Session, person: Person) -> None:
    _halt(session, person, MailState.NONE)
    personal_links.revoke(session, person, "stop")
    person.address = None


def _newcomers(session: Session, study: Study, names: dict[str, str]) -> dict[str, str]:
    """Leave out the addresses that the study has already. One that was refused may try again."""
    panel = select(Person.address).join(Expert).where(Expert.study_id == study.id)
    known = set(session.scalars(panel.where(Person.mail.in_((MailState.ON, MailState.STOPPED)))))
    return {address: name for address, name in names.items() if address not in known}


def _require_invitable(session: Session, study: Study, count: int) -> None:
    require_running(study)
    if count > MOST_AT_ONCE:
        raise Refusal(_("Send up to {limit} addresses at a time.", limit=MOST_AT_ONCE))
    membership.require_room(session, study, count)


def _erase_invitation(session: Session, expert: Expert) -> None:
    require_running(expert.study)
    if expert.person_id is None or not can_withdraw(expert):
        raise Outdated
    person_id = expert.person_id
    session.delete(expert)
    session.flush()
    guests.erase(session, [person_id])
