"""The Telegram group in which a study is announced."""

from dataclasses import dataclass

from sqlalchemy import select

from engine.record import Change
from models import Study
from rounds import access, record
from rounds.act import Act
from rounds.people.identity import actor_of


@dataclass(frozen=True)
class GroupRefused:
    study: Study


def link(act: Act, study: Study, chat_id: int, topic_id: int | None) -> None:
    """The group is spoken to in the language of whoever links it."""
    access.require_moderator(act, study)
    study.group_chat_id, study.group_topic_id = chat_id, topic_id
    study.group_language = actor_of(act).language
    record.mention(act, study, Change("group_chat", after=True))


def unlink(act: Act, study: Study) -> None:
    access.require_moderator(act, study)
    if study.group_chat_id:
        record.mention(act, study, Change("group_chat", after=False))
    study.group_chat_id = None


def give_up(act: Act, chat_id: int, topic_id: int | None) -> None:
    """Stop writing to a group or a topic in which the bot may not write."""
    linked = select(Study).filter_by(group_chat_id=chat_id, group_topic_id=topic_id)
    for study in act.session.scalars(linked.order_by(Study.id)).all():
        unlink(act, study)
        act.report(GroupRefused(study))
