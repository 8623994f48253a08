"""Chats that shut the bot out, or move."""

from datetime import datetime

from sqlalchemy import delete, update
from sqlalchemy.orm import Session

from models import OutboxMessage, Person, Study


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
