"""People who come by a link: making them, letting browsers out, and erasing them.

A guest has no password. A browser holds their chat through its cookie, whose digest is `browser`.
"""

import secrets
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy import ColumnElement, delete, exists, select
from sqlalchemy.orm import Session

from locales import _
from models import Expert, InboxUpdate, Moderator, OutboxMessage, Person, Study, marks
from models.database import leave_no_trace
from models.guests import AddressList, PersonalLink, Use, WebChat, WebFile, WebMessage, WebSession
from models.people import WEB_CHATS
from models.states import ExpertState, UpdateState
from rounds.act import Act
from rounds.people import dashboard_sessions, personal_links, readers, stored_chats
from rounds.people.identity import actor_of
from rounds.people.readers import Deed
from rounds.refusal import Refusal

KEEP_SESSIONS = timedelta(days=180)  # after their last use
KEEP_MESSAGES = timedelta(days=30)
KEEP_ATTACHMENTS = timedelta(days=7)
KEEP_UPLOADS = timedelta(days=1)
KEEP_STRAYS = timedelta(days=1)

CAME_BY_LINK = Expert.person.has(
    Person.only_study_id.is_(None) & Person.id.between(WEB_CHATS[0], WEB_CHATS[-1])
)


@dataclass(frozen=True)
class PlaceMoved:
    study: Study
    former: Person


def register(session: Session, people: Sequence[Person], now: datetime) -> None:
    """Give new guests their ids and their chats."""
    for person in people:
        person.id = secrets.choice(WEB_CHATS)
    session.add_all(people)
    session.flush()
    session.add_all(WebChat(person_id=person.id, created_at=now) for person in people)
    session.flush()


def moderators(session: Session, moderator_ids: frozenset[int]) -> list[Person]:
    in_team = exists().where(Moderator.person_id == Person.id)
    query = select(Person).join(WebChat).order_by(WebChat.created_at)
    return list(
        session.scalars(query.where(in_team | Person.claimed_bot | Person.id.in_(moderator_ids)))
    )


def sign_out(act: Act, *, but: int | None) -> None:
    """Shut out every browser but one, and every link to the actor's chat."""
    person = require_guest(act)
    others = delete(WebSession).filter_by(person_id=person.id).where(WebSession.id != (but or 0))
    act.session.execute(others)
    personal_links.revoke(act.session, person, "chat")
    dashboard_sessions.sign_out_everywhere(act.session, person)
    stored_chats.have_reread(act.session, [person.id])


def leave_browser(act: Act, session_id: int | None) -> None:
    person = require_guest(act)
    act.session.execute(delete(WebSession).filter_by(person_id=person.id, id=session_id))
    dashboard_sessions.sign_out_everywhere(act.session, person)  # this browser may hold one
    stored_chats.have_reread(act.session, [person.id])


def require_guest(act: Act) -> Person:
    person = actor_of(act)
    if not person.is_guest:
        raise Refusal(_("That is for those who take part in a browser. Telegram needs none of it."))
    return person


def reseat(act: Act, expert: Expert) -> Person:
    """Move a guest's place to a new chat, whose link so opens nothing else that they have."""
    readers.require_deed(act, expert.study, Deed.RELINK, [expert])
    session, former = act.session, expert.person
    if former is None or not former.is_guest or expert.state != ExpertState.ACTIVE:
        raise Refusal(_("Only a guest who is on the panel can get a new link."))
    person = _twin(former, expert.study)
    person.never_came, person.handed_over = former.never_came, True
    person.earlier_marks = marks_of(former)
    register(session, [person], act.now)
    expert.person, expert.message_id = person, None
    session.flush()
    session.execute(delete(OutboxMessage).filter_by(chat_id=former.id, study_id=expert.study_id))
    stored_chats.remove_study(session, expert.study, former.id)
    stored_chats.have_reread(session, [former.id])
    if former.only_study_id:
        erase(session, [former.id])
    else:
        act.report(PlaceMoved(expert.study, former))
    return person


def chats_for_copy(
    session: Session, coming: Sequence[Expert], study: Study, now: datetime
) -> dict[Expert, Person | None]:
    """Say as whom each is brought along. A chat that is for one study is invited anew."""
    chats, twins = {}, []
    panel = select(Expert.name, Person.address, Person.human).join(Person)
    panel = panel.where(Expert.study_id == study.id)
    present = {known for row in session.execute(panel) for known in row if known}
    for expert in coming:
        person = expert.person
        if person is None or person.only_study_id is None:
            chats[expert] = person
        elif present.isdisjoint((person.human, person.address or expert.name)):
            chats[expert] = twin = _twin(person, study)
            twin.never_came, twin.address, twin.mail = True, person.address, person.mail
            twin.handed_over = person.handed_over  # so the address may be the moderator's
            twins.append(twin)
    register(session, twins, now)
    return chats


def silent_ones(session: Session, study: Study) -> list[Expert]:
    """Return the guests who came by the study's link and have answered nothing."""
    silent = (
        select(Expert)
        .filter_by(study_id=study.id, is_trial=False)
        .where(
            CAME_BY_LINK,
            ~readers.HAS_TAKEN_PART,
            Expert.state.in_((ExpertState.ACTIVE, ExpertState.APPLIED, ExpertState.LEFT)),
        )
    )
    return list(session.scalars(silent))


def strays_without(session: Session, study: Study, kept: frozenset[int]) -> Sequence[int]:
    """Return the guests who have a part in this study, and no other role."""
    seated = session.scalars(select(Expert.person_id).filter_by(study_id=study.id))
    everyone = {*filter(None, seated), *(moderator.person_id for moderator in study.moderators)}
    guest_ids = sorted(key for key in everyone if key in WEB_CHATS)
    strays = _is_stray(kept, but_for=study.id) & Person.id.in_(guest_ids)
    return session.scalars(select(Person.id).where(strays)).all()


def has_role(session: Session, person: Person) -> bool:
    return not session.scalar(
        select(Person.id).filter_by(id=person.id).where(_is_stray(frozenset()))
    )


def marks_of(person: Person) -> list[str]:
    """Return those of the messages that show this chat's holder, also as they were before."""
    address = [marks.of_address(person.address)] if person.address and person.owns_address else []
    return [*person.earlier_marks, marks.of_person(person.id), *address]


def erase(session: Session, guest_ids: Sequence[int]) -> None:
    """Their chats, sessions, links and addresses go with them."""
    if guest_ids:
        session.execute(delete(OutboxMessage).where(OutboxMessage.chat_id.in_(guest_ids)))
        unread = delete(InboxUpdate).filter_by(state=UpdateState.SET_ASIDE)
        session.execute(unread.where(InboxUpdate.sender_id.in_(guest_ids)))
        session.execute(delete(Person).where(Person.id.in_(guest_ids)))
        leave_no_trace(session)


def prune(session: Session, moderator_ids: frozenset[int], now: datetime) -> None:
    is_old_file = WebMessage.attachment.is_not(None) & (WebMessage.sent_at < now - KEEP_ATTACHMENTS)
    for old in (
        delete(WebMessage).where((WebMessage.sent_at < now - KEEP_MESSAGES) | is_old_file),
        delete(WebSession).where(WebSession.used_at < now - KEEP_SESSIONS),
        delete(WebFile).where(WebFile.received_at < now - KEEP_UPLOADS),
        delete(PersonalLink).where(PersonalLink.expires_at < now),
        delete(AddressList).where(AddressList.received_at < now - KEEP_UPLOADS),
        delete(Use).where(Use.expires_at < now),
    ):
        session.execute(old, execution_options={"synchronize_session": False})
    strays = select(Person.id).join(WebChat).where(WebChat.created_at < now - KEEP_STRAYS)
    erase(session, session.scalars(strays.where(_is_stray(moderator_ids)).limit(1000)).all())


def _twin(person: Person, study: Study) -> Person:
    """Make another chat for the same human."""
    person.human = person.human or person.id
    return Person(
        name=person.name,
        invited_as=person.invited_as,
        human=person.human,
        telegram_language=person.telegram_language,
        chosen_language=person.chosen_language,
        scale=person.scale,
        only_study_id=study.id,
    )


def _is_stray(kept: frozenset[int], but_for: int = 0) -> ColumnElement[bool]:
    """Whether a person has no role, on no panel and in no team."""
    seated = exists().where(Expert.person_id == Person.id, Expert.study_id != but_for)
    moderates = exists().where(Moderator.person_id == Person.id, Moderator.study_id != but_for)
    return ~seated & ~moderates & ~Person.claimed_bot & Person.id.not_in(kept)
