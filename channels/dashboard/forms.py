"""What a browser has sent, and what is wrong with it.

Beside each field a page carries a mark of the value that it was drawn with. So only the fields that
somebody has edited are saved, and an edit of a value that has changed meanwhile is noticed.
"""

import hashlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import TypeVar

from channels.contract import storable
from handlers.screens.parts import LARGEST_ARGUMENT, shortened
from locales import _
from rounds.refusal import Obstacle, Outdated, Refusal

T = TypeVar("T")

MARK = "was."


class BadFields(Refusal):
    def __init__(self, errors: dict[str, str], kind: Obstacle = Obstacle.INVALID) -> None:
        super().__init__(_("Nothing was saved."), kind)
        self.errors = errors
        """By the field's name."""


class Stale(Outdated):
    def __init__(self) -> None:
        super().__init__(
            _("The study has changed since this page was drawn, so nothing was done. Look again.")
        )


def mark(*values: object) -> str:
    return hashlib.blake2b(_plain(" ".join(map(str, values))).encode(), digest_size=5).hexdigest()


class Form:
    def __init__(self, fields: Iterable[tuple[str, str]] = ()) -> None:
        self.fields: dict[str, list[str]] = {}
        for name, value in fields:
            self.fields.setdefault(storable(name), []).append(_plain(storable(value)))
        self.errors: dict[str, str] = {}

    def __getitem__(self, name: str) -> str:
        """A box that is ticked sends its value after the one that stands for not ticked."""
        return self.fields.get(name, [""])[-1]

    def all(self, name: str) -> list[str]:
        return self.fields.get(name, [])

    def number(self, name: str) -> int:
        """Return a whole number that the page itself has written."""
        return whole_number(self[name])

    def is_edited(self, name: str) -> bool:
        return name in self.fields and mark(self[name]) != self[MARK + name]

    def shown(self, name: str, present: str) -> str:
        """Return what to draw a field with: what was typed is kept."""
        return self[name] if self.is_edited(name) else present

    def changes(self, present: Mapping[str, str]) -> dict[str, str]:
        """Return the edited fields, given the `present` values of all that the form has."""
        marked = (name.removeprefix(MARK) for name in self.fields if name.startswith(MARK))
        edited = {name: self[name] for name in marked if self.is_edited(name)}
        conflicts = {
            name: _conflict(typed, present.get(name))
            for name, typed in edited.items()
            if name not in present or mark(present[name]) not in (self[MARK + name], mark(typed))
        }
        if conflicts:
            raise BadFields(conflicts, Obstacle.OUTDATED)
        return {name: typed for name, typed in edited.items() if typed != _plain(present[name])}


@contextmanager
def beside(name: str) -> Iterator[None]:
    """Have a refusal shown beside a field."""
    try:
        yield
    except (BadFields, Stale):
        raise
    except Refusal as refusal:
        raise BadFields({name: str(refusal)}, refusal.kind) from None


def parsed(texts: Mapping[str, str], parse: Callable[[str, str], T]) -> dict[str, T]:
    """Read several fields, so that all their mistakes are shown at once."""
    values, errors = {}, {}
    for name, text in texts.items():
        try:
            values[name] = parse(name, text)
        except Refusal as refusal:
            errors[name] = str(refusal)
    if errors:
        raise BadFields(errors)
    return values


def whole_number(text: str) -> int:
    if (
        not (text.isascii() and text.isdecimal() and len(text) <= 10)
        or int(text) > LARGEST_ARGUMENT
    ):
        raise Stale
    return int(text)


def _conflict(typed: str, present: str | None) -> str:
    if present is None:
        return _("“{text}” was typed in a field that has gone meanwhile.", text=typed)
    return _(
        "This has been changed meanwhile, to “{text}”. Save again to put yours in its place.",
        text=shortened(present, 200),
    )


def _plain(text: str) -> str:
    # The first line's indent is part of an outline.
    return text.replace("\r\n", "\n").rstrip().lstrip("\n") if "\n" in text else text.strip()
