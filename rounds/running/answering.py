"""What an expert does in a round."""

from datetime import datetime
from typing import NamedTuple

from sqlalchemy.orm import Session

from engine.panel import Judgement
from locales import _
from models import Answer, Expert, Request
from models.appending import append
from models.states import RequestKind, SeatState
from rounds.design.briefings import owes_consent
from rounds.forms import sharing
from rounds.forms.form import Form, Step, answer_columns, in_use, seat_of, suggestion_of
from rounds.forms.second_looks import next_look, pending_look
from rounds.forms.sections import Section
from rounds.refusal import Obstacle, Outdated


class Spot(NamedTuple):
    """What a keyboard was drawn for. A tap counts only while all of it still holds."""

    round: int
    question_id: int
    a: int
    b: int
    version: int


class AlreadyAnswered(Outdated):
    def __init__(self) -> None:
        super().__init__(_("You have already answered that one."), Obstacle.ANSWERED)


def spot_of(form: Form, step: Step) -> Spot:
    return Spot(form.round_number, step.section.question.id, step.a, step.b, step.version)


def locate(form: Form, spot: Spot, now: datetime) -> Step:
    """Return the pair that a tap is about, if the tap may still count."""
    section = open_section(form, spot.round, spot.question_id, now)
    if spot.a == spot.b or max(spot.a, spot.b) >= len(section.question.items):
        raise Outdated
    if not in_use(section.question, spot.a, spot.b):
        raise Outdated(_("The moderator has dropped one of these items, so I need no answer."))
    step = Step(section, spot.a, spot.b)
    if step.version != spot.version:
        raise AlreadyAnswered
    return step


def open_section(form: Form, round_number: int, question_id: int, now: datetime) -> Section:
    if round_number != form.round_number or not form.accepts(now):
        raise Outdated(
            _("That round has closed, so this tap was not counted. Earlier ones are saved.")
        )
    if owes_consent(form.expert):
        raise Outdated(_("I need your consent first, so this tap was not counted."))
    section = form.sections.get(question_id)
    if section is None or not section.changeable:
        raise Outdated
    return section


def record(
    session: Session, form: Form, step: Step, judgement: Judgement | None, now: datetime
) -> None:
    """Add an answer, or a skip for None. It also settles a request about the same pair."""
    section, version = step.section, step.version + 1
    is_second_look = pending_look(section) == step.pair
    if is_second_look:  # a skip declines the look, and loses no answer
        judgement = judgement or section.answers[step.pair]
    if judgement and section.seat and section.seat.state == SeatState.DECLINED:
        section.seat.state = SeatState.OPEN
    if request := form.request_for(step):
        request.reply = _reply(request, section.answers.get(step.pair), judgement)
        request.replied_at = now
    elif not section.is_in_hand and not section.has_enough:
        seat_of(session, section).last_worked_in = form.round_number
    columns = {
        "expert_id": form.expert.id,
        "question_id": section.question.id,
        "round": form.round_number,
        "version": version,
        "given_at": now,
    }
    append(session, Answer, [columns | answer_columns(step.pair, judgement)])
    section.answers[step.pair], section.versions[step.pair] = judgement, version
    if is_second_look or (version == 1 and set(step.pair).isdisjoint(section.late_items)):
        _check_for_slips(session, form, section)


def accept(session: Session, form: Form, step: Step, now: datetime) -> None:
    record(session, form, step, suggestion_of(_require_revision(form, step)), now)


def keep(form: Form, step: Step, now: datetime) -> None:
    request = _require_revision(form, step)
    request.reply, request.replied_at = "kept", now


def can_finish(section: Section) -> bool:
    """Whether the expert may leave the rest of this question's pairs unanswered."""
    return section.main_pairs_left > 0 and section.has_enough


def can_decline(form: Form, section: Section) -> bool:
    """Whether the expert may pass over this whole question."""
    return len(form.sections) > 1 and section.main_pairs_left > 0 and not section.judged


def finish(session: Session, form: Form, section: Section) -> None:
    if not can_finish(section):
        raise Outdated
    seat_of(session, section).state = SeatState.FINISHED
    _check_for_slips(session, form, section)


def decline(session: Session, form: Form, section: Section) -> None:
    if not can_decline(form, section):
        raise Outdated
    seat_of(session, section).state = SeatState.DECLINED


def can_answer_more(form: Form) -> bool:
    return any(section.has_more for section in form.open_sections)


def resume_all(session: Session, form: Form, now: datetime) -> None:
    """Bring back the pairs that were left out."""
    if not form.accepts(now):
        raise Outdated
    for section in form.open_sections:
        if section.has_more:
            sharing.ask_for_more(session, section)
            seat = seat_of(session, section)
            seat.state, seat.last_worked_in = SeatState.OPEN, form.round_number


def scale_of(expert: Expert) -> int:
    """Return the expert's choice on this panel, or the moderator's, or their own on another."""
    assert expert.person
    return expert.scale or expert.study.starting_scale or expert.person.scale


def _check_for_slips(session: Session, form: Form, section: Section) -> None:
    """Have the expert owe a second look, if a question that is complete calls for one."""
    pair = next_look(section)
    if pair and not form.request_for(Step(section, *pair)):  # a request shows a group figure
        seat = seat_of(session, section)
        seat.second_looks = [*(seat.second_looks or ()), *pair, section.versions[pair]]


def _require_revision(form: Form, step: Step) -> Request:
    request = form.open_revision(step)
    if request is None:
        raise AlreadyAnswered
    return request


def _reply(request: Request, before: Judgement | None, after: Judgement | None) -> str:
    if request.kind == RequestKind.JOIN:
        return "answered"
    if after == suggestion_of(request):
        return "accepted"
    return "kept" if after == before and request.reply in (None, "kept") else "changed"
