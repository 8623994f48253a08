"""Chats that shut the bot out, or move."""

from datetime import datetime

from sqlalchemy import delete, update
from sqlalchemy.orm import Session

from models import OutboxMessage, Person, Study
from rounds.act import Act
from rounds.people.identity import actor_of


def lose_chat(session: Session, chat_id: int, now: datetime) -> None:
    """Stop writing to a person who blocked the bot, or a group that removed it."""
    reachable = update(Person).filter_by(id=chat_id, unreachable_since=None)
    session.execute(reachable.values(unreachable_since=now))
    session.execute(update(Study).filter_by(group_chat_id=chat_id).values(group_chat_id=None))
    session.execute(delete(OutboxMessage).filter_by(chat_id=chat_id))


def move_group(session: Session, old: int, new: int) -> None:
    """Follow a group that has become a supergroup."""
    session.execute(update(Study).filter_by(group_chat_id=old).values(group_chat_id=new))
    session.execute(update(OutboxMessage).filter_by(chat_id=old).values(chat_id=new))


def come_back(act: Act) -> datetime | None:
    """Write to the actor again, and return since when they had shut the bot out, if they had."""
    person = actor_of(act)
    since = person.unreachable_since
    if since:
        person.unreachable_since = None
    return since
