"""What `analyse` is given to read, and how it refuses."""

import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from locales import _

Tell = Callable[[str], None]


class InputError(ValueError):
    """The input or an option cannot be used. The message names the cause, and where it is."""

    def __init__(self, message: str) -> None:
        super().__init__(message)
        if flag := re.search(r"--([a-z][a-z-]+)", message):  # the command shares these messages
            self.add_note(f"In Python, {flag[0]} is the keyword {flag[1].replace('-', '_')}.")


class MissingFile(InputError, FileNotFoundError):
    """Either kind of handler catches it."""


@dataclass(frozen=True)
class Source:
    """A file, or a table in memory under the name that messages give it."""

    path: Path
    refines: str = ""
    content: bytes | None = None

    def read(self) -> bytes:
        from files.reading import MAX_EXPORT_BYTES

        if self.content is not None:
            return self.content
        try:
            with self.path.open("rb") as file:
                return file.read(MAX_EXPORT_BYTES + 1)  # enough to see that it is too large
        except OSError as error:
            kind = MissingFile if isinstance(error, FileNotFoundError) else InputError
            raise kind(f"{self.path}: {error.strerror}.") from error


def from_argument(argument: str) -> Source:
    """Take ``FILE`` or ``ITEM=FILE``, though either part may hold a "=" of its own."""
    cuts = [(argument[:at], argument[at + 1 :]) for at, sign in enumerate(argument) if sign == "="]
    for item, name in [("", argument), *cuts]:
        if os.path.exists(path := os.path.expanduser(name)):  # noqa: PTH110, PTH111 (never raise)
            return Source(Path(path), item.strip())
    raise MissingFile(_("There is no file {name}.", name=argument))


@contextmanager
def blaming(source: Source | None = None) -> Iterator[None]:
    """Turn a reader's refusal into an `InputError` that names the file, if one is to blame."""
    from files.reading import FileError

    try:
        yield
    except FileError as error:
        raise InputError(f"{source.path}: {error}" if source else str(error)) from error
