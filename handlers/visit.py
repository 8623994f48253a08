"""One update from one person, while it is being handled."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from markupsafe import escape
from sqlalchemy import event

from handlers.incoming import Incoming
from handlers.messenger import Messenger
from handlers.screens import which_study
from handlers.screens.parts import Screen
from models import Person, marks
from models.appending import Row
from rounds.access import may_create, moderated_studies


@dataclass
class Visit(Messenger):
    """`now` is when the update arrived, so that a delay of ours costs nobody a deadline."""

    incoming: Incoming
    person: Person
    text: str = ""
    """What was typed, without the command."""
    toast: str = ""
    """The short answer to a tap."""
    interrupted: dict[str, Any] | None = None
    """The dialogue that this tap has broken off."""
    names_study: bool = False
    """Set while a moderator of several studies works on one of them."""
    _unechoed: str = field(default="", init=False)

    def __post_init__(self) -> None:
        marks.unfocus(self.session)  # several taps may share a transaction

    @property
    def may_create(self) -> bool:
        return may_create(self.person, self.installation.moderator_ids)

    def show(self, screen: Screen) -> None:
        """Replace the message that was tapped, or else send a new one."""
        self.reply(self.incoming.chat_id, self._named(screen), replacing=self.incoming.message_id)

    def send(self, screen: Screen) -> None:
        self.reply(self.incoming.chat_id, self._named(screen))

    def expect(self, action: str, *arguments: int | str) -> None:
        """Hand the next thing that this person types to one of the typed actions."""
        self.person.dialogue = {"action": action, "arguments": list(arguments)}

    def echo(self, text: str) -> None:
        """Put what was typed ahead of the first reply. Only then is it known what it is about."""
        self._unechoed = text
        event.listen(self.session, "before_commit", lambda _session: self._insert([]), once=True)

    def _insert(self, rows: Iterable[Row]) -> None:
        if text := self._unechoed:
            self._unechoed = ""
            self.add(self.incoming.chat_id, "text", {"text": str(escape(text)), "own": True})
        super()._insert(rows)

    def _named(self, screen: Screen) -> Screen:
        studies = moderated_studies(self.session, self.person) if self.names_study else []
        for study in studies:
            if study.id == self.person.current_study_id:
                return which_study.named(screen, study, studies)
        return screen
