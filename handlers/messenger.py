"""Putting messages in the outbox and jobs in their queue, inside the causing transaction."""

import html
import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from contextlib import nullcontext
from dataclasses import dataclass
from functools import singledispatch
from typing import Any, Literal

from sqlalchemy import ColumnElement, event, insert, literal, select
from sqlalchemy.orm import Session

from handlers.installation import Installation
from handlers.screens.parts import Screen
from handlers.which_study import numbering
from locales import DEFAULT_LANGUAGE, speaking
from models import Expert, Job, OutboxMessage, Person, Study, marks
from models.appending import Row, append
from models.base import UtcDateTime, json_object
from rounds.access import moderated_studies
from rounds.act import Act
from rounds.reconcile import Progress
from rounds.running.reminders import is_quiet

Occasion = Literal["welcome", "round", "reminder", "deadline", "reason"]


@singledispatch
def announce(news: object, messenger: "Messenger") -> None:
    """Tell those concerned. `handlers.announcements` registers a function for each kind of news."""
    raise TypeError(f"nothing announces {type(news).__name__}")


@dataclass
class Messenger(Act):
    """An act that can speak. Its news goes out as its transaction commits, whoever began that."""

    installation: Installation

    def report(self, news: object) -> None:
        if not self.news:
            event.listen(self.session, "before_commit", self._announce_all, once=True)
        super().report(news)

    def _announce_all(self, _session: Session) -> None:
        for news in self.news:  # which may grow meanwhile
            announce(news, self)

    def reply(
        self,
        chat_id: int,
        screen: Screen,
        *,
        replacing: int | None = None,
        topic: int | None = None,
    ) -> None:
        """Answer somebody who is waiting; replies go out ahead of notices."""
        for content in contents_of(screen, topic=topic):
            if replacing:
                self.add(chat_id, "edit", content | {"message_id": replacing})
            else:
                self.add(chat_id, "text", content)
            replacing = None

    def reply_with_link(self, chat_id: int, screen: Screen, person: Person) -> None:
        """End a reply with a link to that person's chat, which is made only on delivery."""
        (content,) = contents_of(screen)
        self.add(chat_id, "text", content | {"link_for": person.id})

    def tell(
        self, people: Iterable[Person | None], study: Study, draw: Callable[[], Screen]
    ) -> None:
        """Send a screen to people who did not ask for it, each in their own language."""
        chats = defaultdict(list)
        for person in people:
            if person and not person.unreachable_since:
                chats[person.language].append(person.id)
        for language, chat_ids in chats.items():
            self._notify(chat_ids, language, study, draw)

    def prompt(
        self, study: Study, who: ColumnElement[bool], occasion: Occasion, *, if_owed: bool = False
    ) -> None:
        """Call experts to their questions, in one statement; see `handlers.prompts`."""
        content = json_object(
            self.session, expert=Expert.id, occasion=occasion, if_owed=int(if_owed)
        )
        purpose = "reminder" if occasion == "reminder" else "notice"
        columns = {
            "chat_id": Person.id,
            "kind": literal("prompt"),
            "content": content,
            "purpose": literal(purpose),
            "study_id": Expert.study_id,
            "due_at": literal(self.now, UtcDateTime),
        }
        rows = (
            select(*columns.values())
            .join_from(Expert, Person)
            .where(Expert.study_id == study.id, ~Expert.is_trial, who)
            .where(Person.unreachable_since.is_(None))
            .order_by(Expert.id)
        )
        self.session.execute(insert(OutboxMessage).from_select(list(columns), rows))

    def tell_moderators(
        self, study: Study, draw: Callable[[], Screen], *, but: Person | None = None
    ) -> None:
        for person in (m.person for m in study.moderators if m.person is not but):
            person.shown_study_id = study.id
            has_several = len(moderated_studies(self.session, person)) > 1
            with numbering(lambda: study.id) if has_several else nullcontext():
                self.tell([person], study, draw)

    def tell_group(self, study: Study, draw: Callable[[], Screen]) -> None:
        if study.group_chat_id:
            language = study.group_language or DEFAULT_LANGUAGE
            self._notify([study.group_chat_id], language, study, draw, study.group_topic_id)

    def tell_chats(
        self, chat_ids: Iterable[int], screen: Screen, *, silent: bool, topic: int | None = None
    ) -> None:
        """Send a notice that belongs to no study, as its study is gone."""
        contents = [
            marked(self.session, c, None) for c in contents_of(screen, silent=silent, topic=topic)
        ]
        self._insert(
            self._row(chat_id, "text", content, "notice", None)
            for chat_id in chat_ids
            for content in contents
        )

    def attach(
        self, chat_id: int, study: Study | None, name: str, content: bytes, caption: str
    ) -> None:
        kind = "photo" if name.endswith(".png") else "document"
        details = {"name": name, "caption": caption, marks.FIELD: []}
        self._insert(
            [
                self._row(chat_id, kind, details, "reply", study.id if study else None)
                | {"attachment": content}
            ]
        )

    def add(self, chat_id: int, kind: str, content: dict[str, Any], purpose: str = "reply") -> None:
        study_id = None
        if kind in ("text", "edit"):
            study_id = marks.focused(self.session)
            content = marked(self.session, content, study_id)
        self._insert([self._row(chat_id, kind, content, purpose, study_id)])

    def order(self, kind: str, person: Person, study: Study | None, **arguments: object) -> None:
        """Queue a job for somebody, unless the very same one is still waiting."""
        owner = {"kind": kind, "person_id": person.id, "study_id": study and study.id}
        if arguments not in self.session.scalars(select(Job.arguments).filter_by(**owner)).all():
            self.session.add(
                Job(**owner, arguments=arguments, created_at=self.now, due_at=self.now)
            )

    def _notify(
        self,
        chat_ids: list[int],
        language: str,
        study: Study,
        draw: Callable[[], Screen],
        topic: int | None = None,
    ) -> None:
        with speaking(language):
            contents = contents_of(draw(), silent=is_quiet(study, self.now), topic=topic)
        ending = {"ends": True} if self._ends(study) else {}  # for the mail that follows a notice
        contents = [marked(self.session, content, study.id) | ending for content in contents]
        self._insert(
            self._row(chat_id, "text", content, "notice", study.id)
            for chat_id in chat_ids
            for content in contents
        )

    def _ends(self, study: Study) -> bool:
        return any(isinstance(n, Progress) and n.study is study and n.ended for n in self.news)

    def _row(
        self, chat_id: int, kind: str, content: dict[str, Any], purpose: str, study_id: int | None
    ) -> Row:
        return {
            "chat_id": chat_id,
            "kind": kind,
            "content": content,
            "attachment": None,
            "purpose": purpose,
            "study_id": study_id,
            "due_at": self.now,
        }

    def _insert(self, rows: Iterable[Row]) -> None:
        append(self.session, OutboxMessage, rows)


def contents_of(
    screen: Screen, *, silent: bool = False, topic: int | None = None
) -> list[dict[str, Any]]:
    """Return a screen as the outbox stores it: one or more messages, the last with the keyboard."""
    contents: list[dict[str, Any]] = [{"text": t, "silent": silent} for t in screen.messages()]
    contents[-1]["keyboard"] = [[list(key) for key in row] for row in screen.keyboard if row]
    return [content | {"topic": topic} for content in contents] if topic else contents


def marked(session: Session, content: dict[str, Any], study_id: int | None) -> dict[str, Any]:
    """Add whom the message names or quotes. Every message that is stored passes through here."""
    labels = (key[0] for row in content.get("keyboard", ()) for key in row)
    shown = "\n".join([html.unescape(re.sub("<[^>]*>", "", content["text"])), *labels])
    return content | {marks.FIELD: marks.found_in(session, shown, study_id)}
