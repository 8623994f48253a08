"""One request while it is being answered, and the kinds of answer that a page can give."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from channels.dashboard.forms import Form
from handlers.messenger import Messenger
from models import Person
from reports.dossier import Dossier
from rounds.access import may_create


@dataclass
class Visit(Messenger):
    path: Mapping[str, str]
    """The variable parts of the address."""
    query: Form
    form: Form
    secret: str
    """What the browser's cookie holds."""

    @property
    def person(self) -> Person:
        assert self.actor
        return self.actor

    @property
    def may_create(self) -> bool:
        return may_create(self.person, self.installation.moderator_ids)


@dataclass(frozen=True)
class SlowPart:
    """A part of a page for a worker to draw; see `fragments`."""

    draw: Callable[[Dossier], str]
    source: Dossier | int
    """What to draw it from, or the id of a study for the worker to read with its answers."""
    language: str


@dataclass(frozen=True)
class View:
    """A page to show. Whatever was changed on the way to it is undone, as a preview needs."""

    template: str
    values: dict[str, Any] = field(default_factory=dict)
    status: int = 200
    slow_part: SlowPart | None = None


@dataclass(frozen=True)
class Done:
    """A form has had its effect. The browser goes on to a page, so reloading that is safe."""

    notice: str = ""
    page: str | None = None
    """By default, the one that the form is on."""
    section: str = ""
    """The id of the part of it to show."""
    study_id: int | None = None
    cookie: str | None = None
    """A new secret for the browser; an empty one signs it out."""


@dataclass(frozen=True)
class Elsewhere:
    """Send the browser out of the dashboard."""

    location: str


@dataclass(frozen=True)
class Text:
    text: str


@dataclass(frozen=True)
class Download:
    """A file that the visitor may have, which a worker is yet to make."""

    study_id: int
    ending: str
    aliases: bool
    language: str


Answer = View | Done | Elsewhere | Text | Download
