"""What a worker is given, and what it gives back."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from handlers.messenger import Messenger
from models import Job

Stage = Callable[[Messenger, Job], None]
"""It crosses between processes, so it is a `partial` of a function at the top of a module."""


@dataclass(frozen=True)
class Work:
    kind: str
    study_id: int | None
    arguments: dict[str, Any]
    language: str
    download: bytes
    further: tuple[bytes, ...] = ()
    """The files that have joined an import."""
