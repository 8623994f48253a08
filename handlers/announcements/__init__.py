"""Telling those concerned. Each module registers its kinds of news with `messenger.announce`."""

from handlers.announcements import course, design, imports, mail, people
from handlers.announcements.course import (
    announce,
    deadline_moved,
    progressed,
    reason_given,
    remind,
    result_is_in,
    status_changed,
    update_group,
)

__all__ = [
    "announce",
    "course",
    "deadline_moved",
    "design",
    "imports",
    "mail",
    "people",
    "progressed",
    "reason_given",
    "remind",
    "result_is_in",
    "status_changed",
    "update_group",
]
