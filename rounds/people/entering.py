"""Letting a browser into a guest's chat. A name opens nothing: only a cookie or a link does."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import select, update
from sqlalchemy.orm import Session

from engine.names import folded
from locales import _
from models import Expert, Person, Study
from models.guests import WebSession
from models.states import ExpertState, MailState
from rounds import access
from rounds.act import Act
from rounds.limits import MAX_NAME, checked
from rounds.people import allowances, guests, invitations, personal_links, readers, stored_chats
from rounds.refusal import Obstacle, Refusal

MOST_CHATS_IN_BROWSER = 20
WAYS_BACK = allowances.Allowance("ways back", 3, allowances.DAY)
"""Anybody who has the invitation can ask for one, under any name."""


@dataclass(frozen=True)
class WayBack:
    """What was done for somebody who says that they are on the panel already."""

    study: Study
    mailed: list[Expert]
    """They get their personal link."""
    stranded: list[Expert]
    """The moderators are asked to give them one."""


def held_by(session: Session, browser: str) -> list[tuple[WebSession, Person]]:
    """Return a browser's chats, the one that it opened last first."""
    query = select(WebSession, Person).join(Person).where(WebSession.browser == browser)
    return list(session.execute(query.order_by(WebSession.used_at.desc())))


def place_in(session: Session, person: Person, study_id: int) -> Expert | None:
    return session.scalar(
        select(Expert).filter_by(study_id=study_id, person_id=person.id, is_trial=False)
    )


def resume_by_invitation(
    session: Session, browser: str, token: str, name: str, now: datetime
) -> WebSession | None:
    """Return the chat of that name that the browser holds, if the invitation can be taken there."""
    invitation, study = invitations.redeemable(session, token)
    name = checked(name, MAX_NAME)
    own_study = study.id if study and invitation.role == "expert" else None
    fitting = [
        (held, person)
        for held, person in held_by(session, browser)
        if person.name == name and person.only_study_id in (None, own_study)
    ]
    seated = [pair for pair in fitting if own_study and place_in(session, pair[1], own_study)]
    for held, _person in seated or fitting:
        held.used_at = now
        return held
    return None


def namesakes(session: Session, token: str, name: str) -> list[Expert]:
    """Return who on the invitation's panel goes by that name, or was invited by it."""
    invitation, wanted = invitations.find(session, token), folded(checked(name, MAX_NAME))
    if invitation.role != "expert":
        return []
    panel = select(Expert.id, Expert.name, Person.name, Person.invited_as).join(Person)
    panel = panel.where(Expert.study_id == invitation.study_id, ~Expert.is_trial)
    rows = session.execute(panel.where(Expert.state != ExpertState.REMOVED))
    return [
        session.get_one(Expert, key) for key, *names in rows.all() if wanted in map(folded, names)
    ]


def enter_by_invitation(
    session: Session, browser: str, token: str, name: str, language: str, now: datetime
) -> WebSession:
    """Give the browser a new chat, in which to take up the invitation."""
    _invitation, study = invitations.redeemable(session, token)
    if study and not allowances.JOINS_OF_STUDY.spend(session, study.id, now):
        raise Refusal(_("Too many people have joined this study just now. Try again in an hour."))
    person = Person(name=checked(name, MAX_NAME), telegram_language=language)
    guests.register(session, [person], now)
    return _let_in(session, browser, person, now)


def ask_way_back(act: Act, token: str, name: str, *, sends_mail: bool) -> WayBack:
    """Help somebody back to their place, by ways that an impostor gains nothing from."""
    session = act.session
    study = invitations.study_for(session, token, "expert")
    way = WayBack(study, [], [])
    for expert in namesakes(session, token, name):
        person = expert.person
        if person is None or not person.is_guest:
            continue
        if not WAYS_BACK.spend(session, expert.id, act.now):
            raise Refusal(_("That has been asked for too often today. Please try again tomorrow."))
        if sends_mail and person.mail == MailState.ON:
            way.mailed.append(expert)
        elif expert.state == ExpertState.ACTIVE and not readers.is_hidden(expert):
            way.stranded.append(expert)
    act.report(way)
    return way


def enter_by_link(
    session: Session, browser: str, token: str, name: str, now: datetime
) -> WebSession:
    """Open a personal link. Only somebody who was invited by mail has yet to give a name."""
    person = personal_links.holder(session, token, "chat", now)
    if person.never_came:
        access.lock_study(session, person.only_study_id or 0)
        if person.name != person.address:
            person.invited_as = person.invited_as or person.name
        person.name, person.never_came = checked(name, MAX_NAME), False
        session.execute(update(Expert).filter_by(person_id=person.id).values(name=person.name))
        stored_chats.clear(session, person.id)  # the calls that they have missed
    return _let_in(session, browser, person, now)


def _let_in(session: Session, browser: str, person: Person, now: datetime) -> WebSession:
    chats = held_by(session, browser)
    held = next((held for held, holder in chats if holder is person), None)
    if held is None and len(chats) >= MOST_CHATS_IN_BROWSER:
        raise Refusal(_("This browser holds too many chats."), Obstacle.TOO_MANY_CHATS)
    held = held or WebSession(browser=browser, person_id=person.id)
    held.used_at = now
    session.add(held)
    session.flush()
    return held
