"""Keeping a moderator of several studies clear about which one is meant.

Their replies name the study, and the commands in them carry its number, as in /invite_12: a tap on
a command sends only its text, and says nothing of the message that it stood in.
"""

import re
from collections.abc import Callable
from contextlib import AbstractContextManager

from locales import rewording

LOOKING = frozenset(
    [
        "status",
        "results",
        "export",
        "invite",
        "experts",
        "team",
        "settings",
        "edit",
        "plan",
        "try",
        "dashboard",
    ]
)
"""These commands change nothing, and so act on the study last shown without asking."""
CHANGING = frozenset(
    [
        "briefing",
        "message",
        "open",
        "schedule",
        "deadline",
        "remind",
        "close",
        "finish",
        "copy",
        "delete",
        "minutes",
    ]
)

_MENTION = re.compile(rf"(?<![\w/])/({'|'.join(sorted(LOOKING | CHANGING))})\b")
_NUMBERED = re.compile(r"([a-z]+)_([0-9]{1,9})")


def numbering(study_id: Callable[[], int | None]) -> AbstractContextManager[None]:
    """Number the commands in the bot's own words. What people have typed is left alone."""
    return rewording(
        lambda text: _MENTION.sub(rf"/\1_{key}", text) if (key := study_id()) else text
    )


def split_number(command: str) -> tuple[str, int | None]:
    found = _NUMBERED.fullmatch(command)
    return (
        (found[1], int(found[2])) if found and found[1] in LOOKING | CHANGING else (command, None)
    )
