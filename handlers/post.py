"""Putting messages in the outbox and chores in their queue, inside the causing transaction."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from sqlalchemy import insert, select
from sqlalchemy.orm import Session

from handlers.screens.parts import Screen
from handlers.site import Site
from locales import DEFAULT_LANGUAGE, speaking
from models import Chore, OutboxMessage, Person, Study
from rounds.reminders import is_quiet

_INSERT = insert(OutboxMessage).inline()


@dataclass
class Post:
    session: Session
    site: Site
    now: datetime

    def reply(self, chat_id: int, screen: Screen, *, replacing: int | None = None) -> None:
        """Answer somebody who is waiting; replies go out ahead of notices."""
        for content in _contents(screen):
            if replacing:
                self.add(chat_id, "edit", content | {"message_id": replacing})
            else:
                self.add(chat_id, "text", content)
            replacing = None

    def tell(
        self,
        people: Iterable[Person | None],
        study: Study,
        draw: Callable[[], Screen],
        *,
        purpose: str = "notice",
        silent: bool = False,
    ) -> None:
        """Send a screen to people who did not ask for it, each in their own language."""
        drawn: dict[str, Screen] = {}
        for person in people:
            if person is None or person.unreachable_since:
                continue
            if person.language not in drawn:
                with speaking(person.language):
                    drawn[person.language] = draw()
            self._notify(person.id, study, drawn[person.language], purpose, silent)

    def tell_moderators(
        self, study: Study, draw: Callable[[], Screen], *, but: Person | None = None
    ) -> None:
        self.tell((m.person for m in study.moderators if m.person is not but), study, draw)

    def tell_group(self, study: Study, draw: Callable[[], Screen]) -> None:
        if study.group_chat_id:
            with speaking(study.group_language or DEFAULT_LANGUAGE):
                self._notify(study.group_chat_id, study, draw())

    def attach(self, chat_id: int, study: Study, name: str, content: bytes, caption: str) -> None:
        kind = "photo" if name.endswith(".png") else "document"
        details = {"name": name, "caption": caption}
        self.add(chat_id, kind, details, study_id=study.id, attachment=content)

    def add(
        self,
        chat_id: int,
        kind: str,
        content: dict[str, Any],
        *,
        purpose: str = "reply",
        study_id: int | None = None,
        attachment: bytes | None = None,
    ) -> None:
        row = {
            "chat_id": chat_id,
            "kind": kind,
            "content": content,
            "purpose": purpose,
            "study_id": study_id,
            "attachment": attachment,
            "due_at": self.now,
        }
        self.session.connection().execute(_INSERT, row)

    def order(self, kind: str, person: Person, study: Study | None, **arguments: object) -> None:
        """Queue a chore for somebody, unless the very same one is still waiting."""
        owner = {"kind": kind, "person_id": person.id, "study_id": study and study.id}
        if arguments not in self.session.scalars(select(Chore.arguments).filter_by(**owner)).all():
            self.session.add(
                Chore(**owner, arguments=arguments, created_at=self.now, due_at=self.now)
            )

    def _notify(
        self,
        chat_id: int,
        study: Study,
        screen: Screen,
        purpose: str = "notice",
        silent: bool = False,
    ) -> None:
        silence = {"silent": silent or is_quiet(study, self.now)}
        for content in _contents(screen):
            self.add(chat_id, "text", content | silence, purpose=purpose, study_id=study.id)


def _contents(screen: Screen) -> list[dict[str, Any]]:
    contents: list[dict[str, Any]] = [{"text": text} for text in screen.messages()]
    contents[-1]["keyboard"] = [[list(key) for key in row] for row in screen.keyboard if row]
    return contents
