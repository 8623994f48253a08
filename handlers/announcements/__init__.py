"""Telling those concerned. Each module registers its kinds of news with `messenger.announce`."""

from handlers.announcements import course, design, imports, mail, people
from handlers.announcements.course import (
    announce,
    progressed,
    reason_given,
)

__all__ = [
    "announce",
    "course",
    "design",
    "imports",
    "mail",
    "people",
    "progressed",
    "reason_given",
]
