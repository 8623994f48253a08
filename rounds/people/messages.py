"""Messages between a panel and its moderators."""

from datetime import datetime, timedelta

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from locales import _
from models import Expert, Message, Person, Study
from models.states import PRESENT_STATES, ExpertState
from rounds.access import lock_study, places
from rounds.limits import MAX_MESSAGE, checked_paragraphs
from rounds.panel import experts_in
from rounds.refusal import Refusal

MOST_IN_AN_HOUR = 5


def places_to_write_from(session: Session, person: Person) -> list[Expert]:
    """Return the person's panels, an application included, but ended ones only for want of any."""
    own = [*places(session, person), *places(session, person, ExpertState.APPLIED)]
    return [place for place in own if not place.study.ended] or own


def pass_on(session: Session, person: Person, expert_id: int, text: str, now: datetime) -> Message:
    expert = session.get(Expert, expert_id)
    is_own = expert and expert.person_id == person.id and expert.state in PRESENT_STATES
    if not (expert and is_own and lock_study(session, expert.study_id)):
        raise Refusal(_("You are not on that panel, so nothing was saved."))
    lately = Message.expert_id == expert.id, Message.sent_at > now - timedelta(hours=1)
    if session.scalars(select(func.count()).where(*lately)).one() >= MOST_IN_AN_HOUR:
        raise Refusal(
            _(
                "I pass on at most {limit} messages an hour. I have kept this one: tap the button "
                "again later.",
                limit=MOST_IN_AN_HOUR,
            )
        )
    text = checked_paragraphs(text, MAX_MESSAGE)
    message = Message(expert_id=expert.id, person_id=person.id, text=text, sent_at=now)
    session.add(message)
    session.flush()
    return message


def received(session: Session, study: Study) -> list[tuple[Message, Expert]]:
    """Return them newest first, with their writers."""
    query = select(Message, Expert).join(Expert).where(Expert.study_id == study.id)
    return [(row[0], row[1]) for row in session.execute(query.order_by(Message.id.desc()))]


def one_received(session: Session, study: Study, message_id: int) -> tuple[Message, Expert]:
    message = session.get(Message, message_id)
    writer = message and session.get(Expert, message.expert_id)
    if not (message and writer and writer.study_id == study.id):
        raise Refusal(_("That expert is no longer in this study."))
    return message, writer


def audience(session: Session, study: Study, *, unfinished: bool = False) -> list[Expert]:
    """Return the experts whom a message to the panel would reach."""
    everyone = experts_in(session, study, ExpertState.ACTIVE)
    return [e for e in everyone if is_reachable(e) and (e.awaited or not unfinished)]


def is_reachable(expert: Expert) -> bool:
    return expert.person is not None and expert.person.unreachable_since is None
