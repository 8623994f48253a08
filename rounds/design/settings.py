"""A study's settings, and what follows from changing one."""

from datetime import datetime

from sqlalchemy.orm import Session

from models import Study
from rounds import reconcile
from rounds.design.drafts import record_correction
from rounds.panel import require_running
from rounds.people import anonymity
from rounds.reconcile import News
from rounds.running import reminders

_SHAPE_REMINDERS = ("time_zone", "reminder_hours", "reminder_limit", "quiet_hours")


def change_setting(session: Session, study: Study, name: str, value: object, now: datetime) -> News:
    require_running(study)
    before = getattr(study, name)
    if name == "hides_names":
        anonymity.check_switch(session, study, hidden=bool(value))
    setattr(study, name, value)
    if name in _SHAPE_REMINDERS and value != before:
        reminders.reschedule(session, study, now)
    elif name == "hides_names":
        anonymity.give_aliases(session, study)
    elif name == "wording":
        record_correction(session, study, before, study.wording, now)
    return reconcile.news_after_change(session, study, now, [])
