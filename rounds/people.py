"""Knowing a person, and forgetting them."""

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from locales import _, nearest_language
from models import Expert, InboxUpdate, OutboxMessage, Person, Study
from rounds import membership, results
from rounds.access import lock_study, moderated_studies, owns
from rounds.limits import MAX_NAME, tidy
from rounds.refusal import Refusal


def recognise(session: Session, person_id: int, name: str, language_tag: str | None) -> Person:
    """Return the person, as Telegram describes them now."""
    person = session.get(Person, person_id)
    name = tidy(name)[:MAX_NAME] or "?"
    if person is None:
        person = Person(id=person_id, name=name, telegram_language=nearest_language(language_tag))
        session.add(person)
        session.flush()
    # Telegram leaves the language out of some updates.
    language = nearest_language(language_tag) if language_tag else person.telegram_language
    if (person.name, person.telegram_language) != (name, language):  # or every tap would flush
        person.name, person.telegram_language = name, language
    return person


def require_forgettable(session: Session, person: Person) -> None:
    for study in moderated_studies(session, person):
        if owns(person, study):
            raise Refusal(
                _(
                    "You own the study “{title}”. Erase it with /delete first; "
                    "/studies lists them all.",
                    title=study.title,
                )
            )


def forget(session: Session, person: Person, *, with_answers: bool) -> list[Study]:
    """Erase who the person is and perhaps what they said; return the studies that awaited them."""
    require_forgettable(session, person)
    seats = select(Expert.id, Expert.study_id).filter_by(person_id=person.id)
    studies = []
    for expert_id, study_id in session.execute(seats.order_by(Expert.study_id)).all():
        study, expert = lock_study(session, study_id), session.get(Expert, expert_id)
        if study is None or expert is None:
            continue
        if expert.awaited:
            studies.append(study)
        if with_answers or expert.is_trial or expert.state == "applied":
            results.erase_expert(session, study, str(expert.id))
            session.delete(expert)
            study.outdated = True
        else:
            expert.name, expert.person, expert.message_id = "", None, None
            expert.awaited, expert.remind_at = False, None
            if expert.state == "active":
                membership.leave(expert)
    session.flush()
    session.execute(delete(OutboxMessage).filter_by(chat_id=person.id))
    session.execute(delete(InboxUpdate).filter_by(sender_id=person.id, state="set_aside"))
    session.delete(person)
    session.flush()
    return studies
