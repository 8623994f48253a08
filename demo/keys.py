"""Telling the bot's screens apart by their buttons' data, which is the same in every language."""

import re
from enum import Enum, auto
from typing import NamedTuple

from demo.botapi import Button, Message

_START_LINK = re.compile(r"https://t\.me/\w+\?start=[\w-]+")


class Key(NamedTuple):
    button: Button
    numbers: tuple[int, ...]


class Phase(Enum):
    DRAFT = auto()
    OPEN = auto()
    ALL_FINISHED = auto()
    CLOSING = auto()
    FOLLOW_UP = auto()
    PAUSED = auto()
    ENDED = auto()


# The first set of actions that a moderator's screen offers in full names its phase.
_PHASES = (
    ({"open", "try"}, Phase.DRAFT),
    ({"reopen"}, Phase.PAUSED),
    ({"remind", "close"}, Phase.OPEN),
    ({"close"}, Phase.ALL_FINISHED),
    ({"results", "status"}, Phase.FOLLOW_UP),
    ({"results"}, Phase.ENDED),
)


def parse(data: str | None) -> tuple[str, tuple[int, ...]]:
    """Split a button's data into its action and its numbers."""
    action, *numbers = (data or "").split(":")
    return action, tuple(int(number) for number in numbers if number.isdecimal())


def keys_of(message: Message | None) -> dict[str, Key]:
    """Return one button for each action that the message offers."""
    keys = {}
    for button in message.buttons if message else ():
        action, numbers = parse(button.data)
        keys[action] = Key(button, numbers)
    return keys


def phase_of(message: Message) -> Phase | None:
    """Return where a study stands, if this is a moderator's screen that says so."""
    offered = keys_of(message).keys()
    phase = next((phase for actions, phase in _PHASES if actions <= offered), None)
    # Only a round that is open to everyone shows the invitation.
    return Phase.FOLLOW_UP if phase is Phase.OPEN and not invitation_in(message) else phase


def invitation_in(message: Message) -> str | None:
    """Return the link for experts. The one on the team's screen would make a co-moderator."""
    link = _START_LINK.search(message.text)
    return link[0] if link and "team" not in keys_of(message) else None
