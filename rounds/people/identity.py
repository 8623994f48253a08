"""Knowing a person."""

from sqlalchemy.orm import Session

from locales import nearest_language
from models import Person
from models.people import WEB_CHATS
from rounds.act import Act
from rounds.limits import MAX_NAME, tidy


def recognise(
    session: Session, person_id: int, name: str, language_tag: str | None
) -> Person | None:
    """Return the person, as their channel describes them now. Only a link makes a guest."""
    person = session.get(Person, person_id)
    if person is None and person_id in WEB_CHATS:
        return None
    name = person.name if person and person.is_guest else tidy(name)[:MAX_NAME] or "?"
    if person is None:
        person = Person(id=person_id, name=name, telegram_language=nearest_language(language_tag))
        session.add(person)
        session.flush()
    # Telegram leaves the language out of some updates.
    language = nearest_language(language_tag) if language_tag else person.telegram_language
    if (person.name, person.telegram_language) != (name, language):  # or every tap would flush
        person.name, person.telegram_language = name, language
    return person


def actor_of(act: Act) -> Person:
    """Return who acts, in a use case that the bot never runs by itself."""
    if act.actor is None:
        raise ValueError("this use case needs an actor")
    return act.actor
