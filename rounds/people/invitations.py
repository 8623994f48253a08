"""The secret links by which people get a role."""

import secrets
from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from engine.record import Change
from locales import _
from models import Invitation, Moderator, Person, Study
from rounds import access, record
from rounds.act import Act
from rounds.people import stored_chats
from rounds.people.identity import actor_of
from rounds.refusal import Outdated, Refusal

TOKEN_BYTES = 16


@dataclass(frozen=True)
class ModeratorJoined:
    study: Study
    person: Person


@dataclass(frozen=True)
class Dismissed:
    study: Study
    person: Person


def existing_token(session: Session, study: Study | None, role: str) -> str | None:
    return session.scalar(
        select(Invitation.token).filter_by(study_id=study and study.id, role=role)
    )


def token_for(session: Session, study: Study | None, role: str) -> str:
    """Return the link's token, making one if it has none."""
    study_id = study and study.id
    token = existing_token(session, study, role)
    if token is None:
        token = secrets.token_hex(TOKEN_BYTES)
        session.add(Invitation(token=token, role=role, study_id=study_id))
    return token


def renew(act: Act, study: Study, role: str) -> str:
    """Return a new token for the role. The one before it stops working."""
    access.require_moderator(act, study, owner=role == "moderator")
    act.session.execute(delete(Invitation).filter_by(study_id=study.id, role=role))
    if role != "moderator":
        record.mention(act, study, Change("revoked"))
    return token_for(act.session, study, role)


def operator_token(
    session: Session, moderator_ids: frozenset[int], served: Sequence[range]
) -> str | None:
    """Return the token that makes the first moderator, while the `served` chats have none."""
    claimers = session.scalars(select(Person.id).filter_by(claimed_bot=True)).all()
    if moderator_ids or any(claimer in chats for claimer in claimers for chats in served):
        session.execute(delete(Invitation).filter_by(role="operator"))
        return None
    return token_for(session, None, "operator")


def find(session: Session, token: str) -> Invitation:
    """Look at an invitation without locking or using it."""
    if invitation := session.get(Invitation, token):
        return invitation
    raise _not_valid()


def redeemable(session: Session, token: str) -> tuple[Invitation, Study | None]:
    """Lock the token's study, as everyone does first, and then its invitation."""
    study_id = session.scalar(select(Invitation.study_id).filter_by(token=token))
    study = access.lock_study(session, study_id) if study_id else None
    invitation = session.get(Invitation, token, with_for_update=True)
    if invitation is None or invitation.study_id != (study and study.id):
        raise _not_valid()
    return invitation, study


def claim_bot(act: Act, token: str) -> None:
    invitation, study = redeemable(act.session, token)
    if study:
        raise _not_valid()
    require_unconfined(actor_of(act))
    actor_of(act).claimed_bot = True
    act.session.execute(delete(Invitation).filter_by(role=invitation.role))


def study_for(session: Session, token: str, role: str) -> Study:
    """Lock and return the study in which the token gives this role."""
    invitation, study = redeemable(session, token)
    if study is None or invitation.role != role:
        raise _not_valid()
    return study


def require_unconfined(person: Person, *, but_for: Study | None = None) -> None:
    """A chat that a moderator has made takes on no other study and no other role."""
    if person.only_study_id not in (None, but_for and but_for.id):
        raise Refusal(_("This chat is for one study only. Open the other link in your browser."))


def add_moderator(act: Act, token: str) -> Study:
    study, person = study_for(act.session, token, "moderator"), actor_of(act)
    require_unconfined(person)
    if access.moderates(person, study):
        raise Refusal(_("You already moderate this study. Send the link on to your colleague."))
    study.moderators.append(Moderator(person=person))
    access.turn_to(person, study)
    act.session.execute(delete(Invitation).filter_by(token=token))
    act.report(ModeratorJoined(study, person))
    return study


def remove_moderator(act: Act, study: Study, moderator_id: int) -> None:
    access.require_moderator(act, study, owner=True)
    moderator = next((m for m in study.moderators if m.id == moderator_id), None)
    if moderator is None or moderator.is_owner:
        raise Outdated
    study.moderators.remove(moderator)
    stored_chats.remove_study(act.session, study, moderator.person_id)
    act.report(Dismissed(study, moderator.person))
    record.mention(act, study, Change("dismissed"))
    if moderator.person.current_study_id == study.id:
        moderator.person.current_study_id = None


def _not_valid() -> Refusal:
    return Refusal(_("This link is not valid any more. Ask whoever sent it for a new one."))
