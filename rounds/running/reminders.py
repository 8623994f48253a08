"""When experts who have something left to answer are reminded."""

from dataclasses import dataclass
from datetime import UTC, datetime, time, timedelta

from sqlalchemy.orm import Session

from locales import _
from models import Expert, Round, Study
from models.dashboard import Room
from models.states import StudyState
from rounds.access import require_moderator, require_own
from rounds.act import Act
from rounds.panel import awaited_experts, current_round, require_open
from rounds.refusal import Obstacle, Refusal
from rounds.typed.times import later

LAST_CALL = timedelta(hours=3)
LEAST_GAP = timedelta(hours=1)
SNOOZE = timedelta(hours=3)
MAX_SNOOZES = 3


@dataclass(frozen=True)
class Reminded:
    study: Study
    experts: list[Expert]
    in_group: bool
    """Whether the study's group chat hears of it. One person's snooze is no news there."""


def reminder_times(study: Study, round_: Round) -> list[datetime]:
    """Return the round's reminders: one at each interval, and a last call before the deadline."""
    interval = timedelta(hours=study.reminder_hours)
    counts = range(1, study.reminder_limit + 1)
    regular = (later(round_.opened_at, interval * count, study.zone) for count in counts)
    times = sorted({after_quiet_hours(study, moment) for moment in regular})
    if round_.deadline and times:
        last_call = round_.deadline - min(LAST_CALL, (round_.deadline - round_.opened_at) / 4)
        last_call = _outside_quiet_hours(study, last_call, round_.deadline)
        times = [moment for moment in times if moment <= last_call - LEAST_GAP]
        times = [*times[: study.reminder_limit - 1], last_call]
    return times


def next_reminder(study: Study, round_: Round, now: datetime) -> datetime | None:
    coming = [moment for moment in reminder_times(study, round_) if moment > now]
    if coming or round_.deadline or not study.reminder_limit:
        return min(coming, default=None)
    # For those who joined late, or whose reminders fell into an outage.
    return after_quiet_hours(study, later(now, timedelta(hours=study.reminder_hours), study.zone))


def reschedule(session: Session, study: Study, now: datetime) -> None:
    """Follow a new deadline or schedule."""
    if study.state == StudyState.OPEN:
        moment = next_reminder(study, current_round(session, study), now)
        for expert in awaited_experts(session, study):
            expert.remind_at = moment


def send_due(act: Act, study: Study) -> None:
    """Remind those whose time has come. However many reminders were missed, each gets one."""
    session, now = act.session, act.now
    round_ = current_round(session, study)
    due = [e for e in awaited_experts(session, study) if e.remind_at and e.remind_at <= now]
    quiet = _quiet_period(study, now)
    following = quiet[1] if quiet else next_reminder(study, round_, now + LEAST_GAP / 2)
    for expert in due:
        has_more = expert.reminders_sent < study.reminder_limit + expert.snoozes
        expert.remind_at = following if has_more else None
    if quiet or session.get(Room, study.id):  # in a room, nothing goes out by itself
        return
    due = [e for e in due if e.reminders_sent < study.reminder_limit + e.snoozes]
    for expert in due:
        expert.reminders_sent += 1
    if due:
        act.report(Reminded(study, due, in_group=any(not expert.snoozes for expert in due)))


def nudge(act: Act, study: Study) -> list[Expert]:
    """Remind all who have something left to answer, and return them."""
    session, now = act.session, act.now
    require_moderator(act, study)
    require_open(study)
    if study.nudged_at and now - study.nudged_at < LEAST_GAP:
        raise Refusal(_("You sent a reminder less than an hour ago. Give them a little time."))
    experts = awaited_experts(session, study)
    if not experts:
        raise Refusal(_("Nobody has anything left to answer."), Obstacle.ALL_FINISHED)
    study.nudged_at = now
    act.report(Reminded(study, experts, in_group=True))
    return experts


def snooze(act: Act, expert: Expert) -> datetime:
    """Put the next reminder off, and return its time."""
    session, now = act.session, act.now
    require_own(act, expert)
    if not expert.awaited:
        raise Refusal(_("You have nothing left to answer here."))
    if expert.snoozes >= MAX_SNOOZES:
        raise Refusal(_("This reminder cannot be put off again."), Obstacle.NO_MORE_SNOOZES)
    moment = after_quiet_hours(expert.study, now + SNOOZE)
    if not current_round(session, expert.study).accepts(moment):
        raise Refusal(_("The round closes before I could remind you again."))
    if not (expert.snoozes and expert.remind_at and abs(expert.remind_at - moment) < LEAST_GAP):
        expert.snoozes += 1  # a double tap is one snooze
    expert.remind_at = moment
    return moment


def is_quiet(study: Study, moment: datetime) -> bool:
    return _quiet_period(study, moment) is not None


def after_quiet_hours(study: Study, moment: datetime) -> datetime:
    quiet = _quiet_period(study, moment)
    return quiet[1] if quiet else moment


def _outside_quiet_hours(study: Study, moment: datetime, deadline: datetime) -> datetime:
    """Wait for the morning if that leaves time to answer, or else come the evening before."""
    quiet = _quiet_period(study, moment)
    if not quiet:
        return moment
    return quiet[1] if quiet[1] + LEAST_GAP <= deadline else quiet[0] - LEAST_GAP


def _quiet_period(study: Study, moment: datetime) -> tuple[datetime, datetime] | None:
    """Return the start and end of the quiet hours in which `moment` lies."""
    if not study.quiet_hours:
        return None
    first, last = (time(int(hour)) for hour in study.quiet_hours.split("-"))
    today = moment.astimezone(study.zone).date()
    for day in (today, today - timedelta(days=1)):
        start = datetime.combine(day, first, study.zone).astimezone(UTC)
        end_day = day + timedelta(days=last < first)
        end = datetime.combine(end_day, last, study.zone).astimezone(UTC)
        if start <= moment < end:
            return start, end
    return None
