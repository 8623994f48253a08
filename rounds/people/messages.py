"""Messages between a panel and its moderators."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from engine.record import Change
from locales import _
from models import Expert, Message, Person, Study
from models.states import PRESENT_STATES, ExpertState
from rounds import access, record
from rounds.access import lock_study, places
from rounds.act import Act
from rounds.limits import MAX_MESSAGE, checked_paragraphs
from rounds.panel import experts_in
from rounds.people import readers
from rounds.people.identity import actor_of
from rounds.people.readers import Deed
from rounds.refusal import Refusal

MOST_IN_AN_HOUR = 5


@dataclass(frozen=True)
class FromExpert:
    message: Message
    writer: Expert


@dataclass(frozen=True)
class FromModerator:
    study: Study
    writer: Person
    text: str
    experts: Sequence[Expert]
    replying_to: Message | None = None


def places_to_write_from(session: Session, person: Person) -> list[Expert]:
    """Return the person's panels, an application included, but ended ones only for want of any."""
    own = [*places(session, person), *places(session, person, ExpertState.APPLIED)]
    return [place for place in own if not place.study.ended] or own


def pass_on(act: Act, expert_id: int, text: str) -> None:
    """Send the actor's text to the moderators of one of their panels."""
    session, person, now = act.session, actor_of(act), act.now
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
    act.report(FromExpert(message, expert))


def write_to_panel(act: Act, study: Study, text: str, *, unfinished: bool = False) -> int:
    """Return how many experts get it."""
    access.require_moderator(act, study)
    text = checked_paragraphs(text, MAX_MESSAGE)
    experts = require_audience(act.session, study, unfinished=unfinished)
    act.report(FromModerator(study, actor_of(act), text, experts))
    record.mention(act, study, Change("messaged"))
    return len(experts)


def write_to(act: Act, expert: Expert, text: str) -> None:
    readers.require_deed(act, expert.study, Deed.WRITE_TO, [expert])
    _write(act, expert, text, None)


def reply(act: Act, study: Study, message_id: int, text: str) -> None:
    access.require_moderator(act, study)
    message, writer = one_received(act.session, study, message_id)
    _write(act, writer, text, message)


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


def require_audience(session: Session, study: Study, *, unfinished: bool = False) -> list[Expert]:
    experts = audience(session, study, unfinished=unfinished)
    if not experts and unfinished:
        raise Refusal(_("Everyone has finished by now, so I have sent nothing."))
    if not experts:
        raise Refusal(_("There is nobody on the panel to write to."))
    return experts


def is_reachable(expert: Expert) -> bool:
    return expert.person is not None and expert.person.unreachable_since is None


def _write(act: Act, expert: Expert, text: str, replying_to: Message | None) -> None:
    text = checked_paragraphs(text, MAX_MESSAGE)
    if not is_reachable(expert):
        raise Refusal(
            _("I cannot reach that expert: they have blocked the bot or erased their data.")
        )
    act.report(FromModerator(expert.study, actor_of(act), text, [expert], replying_to))
