"""Erasing a person."""

from datetime import datetime

from markupsafe import escape
from sqlalchemy import delete, func, select, update
from sqlalchemy.orm import Session

from engine.names import mentions
from engine.record import Change
from locales import DEFAULT_LANGUAGE, _, speaking
from models import Expert, InboxUpdate, Job, OutboxMessage, Person, Reason, Study
from models.states import ExpertState, UpdateState
from rounds import record
from rounds.access import lock_study, moderated_studies, owns
from rounds.act import Act
from rounds.counts import results
from rounds.panel import has_contributed
from rounds.people import membership, stored_chats
from rounds.people.identity import actor_of
from rounds.refusal import Obstacle, Refusal

BLANK = "[…]"


def require_forgettable(session: Session, person: Person) -> None:
    for study in moderated_studies(session, person):
        if owns(person, study):
            raise Refusal(_("You own the study “{title}”.", title=study.title), Obstacle.OWNS_STUDY)


def forget(act: Act, *, with_answers: bool) -> None:
    """Erase who the actor is, and perhaps what they said."""
    session, person, now = act.session, actor_of(act), act.now
    require_forgettable(session, person)
    stored_chats.blank_out(session, person)
    seats = select(Expert.id, Expert.study_id).filter_by(person_id=person.id)
    for expert_id, study_id in session.execute(seats.order_by(Expert.study_id)).all():
        study, expert = lock_study(session, study_id), session.get(Expert, expert_id)
        if study is None or expert is None:
            continue
        _blank_out(session, study, [expert.name, person.name])
        if expert.state == ExpertState.ACTIVE:
            membership.leave(act, expert)
        if with_answers or expert.is_trial or expert.state == ExpertState.APPLIED:
            if has_contributed(session, expert) and not expert.is_trial:
                record.append(act, study, Change("erased"))
            results.erase_expert(session, study, str(expert.id))
            session.delete(expert)
        else:
            newest = select(func.max(Expert.id)).filter_by(study_id=study.id)
            expert.forgotten_after = session.scalar(newest)
            expert.name, expert.person, expert.message_id = "", None, None
        _recall_exports(session, study, now)
    session.flush()
    session.execute(delete(OutboxMessage).filter_by(chat_id=person.id))
    session.execute(delete(InboxUpdate).filter_by(sender_id=person.id, state=UpdateState.SET_ASIDE))
    session.delete(person)
    session.flush()


def _blank_out(session: Session, study: Study, names: list[str]) -> None:
    """Take the name out of all reasons, where no export would know it any more, and of notices."""
    questions = study.all_questions
    mention = mentions(names, [study.title, *(item for q in questions for item in q.items)])
    about = Reason.question_id.in_([question.id for question in questions])
    for reason in session.scalars(select(Reason).where(about)):
        reason.text = mention.sub(BLANK, reason.text)
    moderators = [moderator.person_id for moderator in study.moderators]
    marked_up = mentions([str(escape(name)) for name in names], [study.title])
    for message in session.scalars(
        select(OutboxMessage).where(OutboxMessage.chat_id.in_(moderators))
    ):
        if message.kind in ("text", "edit"):
            keyboard = [
                [[mention.sub(BLANK, label), *rest] for label, *rest in row]
                for row in message.content.get("keyboard", ())
            ]
            text = marked_up.sub(BLANK, message.content["text"])
            message.content = message.content | {"text": text, "keyboard": keyboard}


def _recall_exports(session: Session, study: Study, now: datetime) -> None:
    """Have those that are being made done afresh, and replace those that wait to be sent."""
    making = update(Job).where(Job.study_id == study.id, Job.person_id.is_not(None))
    session.execute(making.values(claims=Job.claims + 1, due_at=now))
    files = select(OutboxMessage).filter_by(study_id=study.id, leased=False)
    for message in session.scalars(files.where(OutboxMessage.attachment.is_not(None))):
        reader = session.get(Person, message.chat_id)
        with speaking(reader.language if reader else DEFAULT_LANGUAGE):
            text = _(
                "I have held back a file, as an expert asked to be forgotten. Ask for it again."
            )
        message.kind, message.content, message.attachment = (
            "text",
            {"text": str(escape(text))},
            None,
        )
