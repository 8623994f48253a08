"""Erasing a whole study."""

import re
from collections import defaultdict
from dataclasses import dataclass

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from locales import DEFAULT_LANGUAGE
from models import Expert, HeldText, Moderator, Person, Study, marks
from models.database import leave_no_trace
from models.states import PRESENT_STATES
from rounds import access
from rounds.act import Act
from rounds.design.drafts import Host
from rounds.panel import experts_in
from rounds.people import guests, stored_chats
from rounds.running.reminders import is_quiet


@dataclass(frozen=True)
class Deleted:
    title: str
    chats: dict[str, list[int]]
    """Those concerned, by their language."""
    group: tuple[int, int | None, str] | None
    """Its chat, topic and language."""
    is_quiet: bool


def delete_study(act: Act, study: Study, host: Host) -> None:
    """Erase it with its messages, and the guests who have no other study."""
    access.require_moderator(act, study, owner=True)
    session = act.session
    act.report(_news(act, study))
    if act.actor:
        act.actor.current_study_id = None
    stored_chats.remove_study(session, study)
    for moderator in study.moderators:
        _remove_preparations(session, study, moderator.person)
    _remove_loose_texts(session, study)
    owners = {moderator.person_id for moderator in study.moderators if moderator.is_owner}
    guests.erase(session, guests.strays_without(session, study, host.moderator_ids | owners))
    session.execute(delete(Study).filter_by(id=study.id))  # the tables cascade
    marks.unfocus(session)
    leave_no_trace(session)


def _news(act: Act, study: Study) -> Deleted:
    people = {moderator.person for moderator in study.moderators}
    people.update(filter(None, (e.person for e in experts_in(act.session, study, *PRESENT_STATES))))
    chats = defaultdict(list)
    for person in sorted(people, key=lambda person: person.id):
        if person is not act.actor and not person.unreachable_since:
            chats[person.language].append(person.id)
    language = study.group_language or DEFAULT_LANGUAGE
    group = (study.group_chat_id, study.group_topic_id, language) if study.group_chat_id else None
    return Deleted(study.title, chats, group, is_quiet(study, act.now))


def _remove_preparations(session: Session, study: Study, person: Person) -> None:
    """An outline is typed before there is a study to mark it with, so only its words can tell."""
    others = (each for each in access.moderated_studies(session, person) if each is not study)
    own = _wording(study).difference(*map(_wording, others))
    shows = re.compile(rf"(?<!\w)(?:{'|'.join(map(re.escape, own)) or '(?!)'})(?!\w)").search

    def is_about(text: str) -> bool:
        return bool(shows(text))

    stored_chats.remove_preparations(session, person.id, is_about)
    for held in session.scalars(select(HeldText).filter_by(person_id=person.id)).all():
        if is_about(f"{held.title}\n{held.text}"):
            session.delete(held)


def _remove_loose_texts(session: Session, study: Study) -> None:
    """Whoever has no other study typed for this one, even if an earlier release did not note it."""
    loose = delete(HeldText).filter_by(study_id=None)
    loose = loose.where(
        HeldText.person_id.in_(select(Expert.person_id).filter_by(study_id=study.id))
    )
    for role in (Expert, Moderator):
        elsewhere = select(role.id).where(
            role.person_id == HeldText.person_id, role.study_id != study.id
        )
        loose = loose.where(~elsewhere.exists())
    session.execute(loose)


def _wording(study: Study) -> set[str]:
    return {study.title, *(item for question in study.all_questions for item in question.items)}
