"""Running a study's rounds."""

from collections.abc import Callable
from datetime import UTC, datetime

from handlers import navigation
from handlers.screens import course, guests, timing
from handlers.screens import study as study_screens
from handlers.screens.parts import Screen
from handlers.screens.timing import Purpose
from handlers.visit import Visit
from models import Study
from models.states import StudyState
from rounds import access
from rounds.act import Act
from rounds.panel import awaited_experts, current_round
from rounds.refusal import Outdated
from rounds.running import lifecycle, reminders
from rounds.typed.times import END_OF_DAY, START_OF_WORK, later, parse_duration, parse_time

Opener = Callable[[Act, Study, datetime | None], None]


def show_status(visit: Visit, study: Study) -> None:
    visit.show(navigation.status(visit, study))


def open_round(visit: Visit, study: Study, round_number: int | None = None) -> None:
    lifecycle.require_round(study, round_number)
    if study.ended:
        show_status(visit, study)  # which offers to reopen it
        return
    lifecycle.require_between_rounds(study)
    if visit.text:
        take_time(visit, study, study.round_number, Purpose.OPEN_NOW_UNTIL)
    else:
        _open(visit, study, None)


def reopen(visit: Visit, study: Study, round_number: int) -> None:
    lifecycle.require_round(study, round_number)
    _open(visit, study, None, lifecycle.open_to_everyone)


def go_on(visit: Visit, study: Study, round_number: int) -> None:
    lifecycle.require_round(study, round_number)
    _open(visit, study, None, lifecycle.go_on)


def give_more_time(visit: Visit, study: Study, round_number: int) -> None:
    lifecycle.require_round(study, round_number)
    _open(visit, study, None, lifecycle.give_more_time)


def revive(visit: Visit, study: Study) -> None:
    lifecycle.revive(visit, study)
    show_status(visit, study)


def ask_deadline(visit: Visit, study: Study) -> None:
    if study.state != StudyState.OPEN:
        lifecycle.require_between_rounds(study)
    _ask_time(visit, study, Purpose.DEADLINE)


def ask_opening(visit: Visit, study: Study) -> None:
    lifecycle.require_between_rounds(study)
    _ask_time(visit, study, Purpose.OPENING)


def take_time(visit: Visit, study: Study, round_number: int, purpose: int) -> None:
    lifecycle.require_round(study, round_number)
    length = parse_duration(visit.text)
    if length and purpose == Purpose.DEADLINE:
        moments = [later(_deadline_base(visit, study), length, study.zone)]
    else:
        hour = START_OF_WORK if purpose == Purpose.OPENING else END_OF_DAY
        moments = parse_time(visit.text, visit.now, study.zone, hour)
    if len(moments) == 1:
        _use_time(visit, study, Purpose(purpose), moments[0])
    else:
        visit.show(timing.which_time(study, Purpose(purpose), moments))


def choose_time(visit: Visit, study: Study, round_number: int, purpose: int, minutes: int) -> None:
    lifecycle.require_round(study, round_number)
    if purpose not in list(Purpose):
        raise Outdated
    moment = datetime.fromtimestamp(minutes * 60, UTC) if minutes else None
    _use_time(visit, study, Purpose(purpose), moment)


def remind(visit: Visit, study: Study) -> None:
    experts = reminders.nudge(visit, study)
    reminded = guests.reminded(experts, sends_mail=visit.installation.sends_mail)
    visit.send(Screen([study_screens.headline(study), *reminded.lines]))


def close(visit: Visit, study: Study, round_number: int | None = None) -> None:
    """Ask first if that would cut somebody off, or if a bare command might mean another study."""
    lifecycle.require_round(study, round_number)
    lifecycle.require_closable(visit.session, study)
    awaited = awaited_experts(visit.session, study)
    own = access.moderated_studies(visit.session, visit.person)
    are_open = [each for each in own if each.state == StudyState.OPEN]
    is_ambiguous = visit.incoming.kind == "text" and study in are_open and len(are_open) > 1
    if awaited or is_ambiguous:
        round_ = current_round(visit.session, study)
        visit.send(course.confirm_closing(study, round_, awaited))
    else:
        close_now(visit, study, study.round_number)


def close_now(visit: Visit, study: Study, round_number: int) -> None:
    lifecycle.require_round(study, round_number)
    lifecycle.close_round(visit, study)
    show_status(visit, study)


def ask_to_finish(visit: Visit, study: Study) -> None:
    lifecycle.require_finishable(visit.session, study)
    has_new_items = lifecycle.has_new_items(visit.session, study)
    visit.send(study_screens.confirm_finishing(study, has_new_items=has_new_items))


def finish(visit: Visit, study: Study, round_number: int) -> None:
    lifecycle.require_round(study, round_number)
    lifecycle.finish_study(visit, study)
    show_status(visit, study)


def _ask_time(visit: Visit, study: Study, purpose: Purpose) -> None:
    if visit.text:
        take_time(visit, study, study.round_number, purpose)
        return
    after = visit.now if purpose == Purpose.OPENING else study.opens_at or visit.now
    if study.state == StudyState.OPEN:
        after = current_round(visit.session, study).deadline or after
    visit.expect("time", study.id, study.round_number, purpose)
    visit.show(timing.ask_time(study, purpose, after))


def _deadline_base(visit: Visit, study: Study) -> datetime:
    """A length counts from the opening, or from now; with a plus it extends the deadline."""
    deadline = study.planned_deadline
    if study.state == StudyState.OPEN:
        deadline = current_round(visit.session, study).deadline
    return (deadline if visit.text.startswith("+") else None) or study.opens_at or visit.now


def _use_time(visit: Visit, study: Study, purpose: Purpose, moment: datetime | None) -> None:
    if purpose == Purpose.OPEN_NOW_UNTIL:
        _open(visit, study, moment)
        return
    if purpose == Purpose.OPENING:
        lifecycle.schedule_opening(visit, study, moment)
    else:
        lifecycle.set_deadline(visit, study, moment)
    show_status(visit, study)


def _open(
    visit: Visit, study: Study, deadline: datetime | None, open_: Opener = lifecycle.open_next_round
) -> None:
    open_(visit, study, deadline)
    show_status(visit, study)
