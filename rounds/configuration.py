"""A study's settings, and what follows from changing one."""

from datetime import datetime

from sqlalchemy.orm import Session

from models import Study
from rounds import reminders
from rounds.drafts import record_correction
from rounds.panel import require_running

_SHAPE_THE_RESULT = ("method", "mean", "threshold", "precision", "self_rated")
_SHAPE_REMINDERS = ("time_zone", "reminder_hours", "reminder_limit", "quiet_hours")


def change_setting(session: Session, study: Study, name: str, value: object, now: datetime) -> None:
    require_running(study)
    before = getattr(study, name)
    if value == before:
        return
    setattr(study, name, value)
    if name in _SHAPE_THE_RESULT:
        study.outdated = True
    elif name in _SHAPE_REMINDERS:
        reminders.reschedule(session, study, now)
    elif name == "wording":
        record_correction(session, study, before, study.wording, now)
