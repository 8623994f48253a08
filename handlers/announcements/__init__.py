"""Telling those concerned. Each module registers its kinds of news with `messenger.announce`."""

from handlers.announcements import course, design, imports, mail, people

__all__ = [
    "course",
    "design",
    "imports",
    "mail",
    "people",
]
