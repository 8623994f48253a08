"""Asking which study a command is for. The command waits in the person's dialogue."""

import zlib

from handlers.screens import which_study as screens
from handlers.visit import Visit
from rounds import access
from rounds.refusal import Outdated

WAITING = "which_study"


def ask(visit: Visit, command: str, text: str, page: int = 0) -> None:
    visit.expect(WAITING, command, text)
    studies = access.moderated_studies(visit.session, visit.person)
    visit.show(screens.question(command, _key(command, text), studies, page))


def turn_page(visit: Visit, key: int, page: int) -> None:
    ask(visit, *waiting_command(visit, key), page)


def waiting_command(visit: Visit, key: int) -> tuple[str, str]:
    """Return the command and its text, if they are still those that the button was drawn for."""
    dialogue = visit.interrupted
    if not dialogue or dialogue["action"] != WAITING or _key(*dialogue["arguments"]) != key:
        raise Outdated
    command, text = dialogue["arguments"]
    return command, text


def _key(command: str, text: str) -> int:
    return zlib.crc32(f"{command} {text}".encode()) >> 1
