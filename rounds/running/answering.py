"""What an expert does in a round."""

from datetime import datetime
from typing import NamedTuple

from sqlalchemy.orm import Session

from engine.panel import Judgement, pair_of
from engine.scales import SCALES
from locales import _
from models import Answer, Expert, Request
from models.appending import append
from models.states import ExpertState, RequestKind, SeatState
from rounds import access, reconcile
from rounds.act import Act
from rounds.design.briefings import owes_consent
from rounds.forms import dealing, ratings, sharing
from rounds.forms.allowance import OFFERED_MORE, Cell, unseen_cells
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
    step = Step(open_section(form, spot.round, spot.question_id, now), spot.a, spot.b)
    _require_in_use(step)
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


def answer(act: Act, form: Form, step: Step, judgement: Judgement | None) -> None:
    """Add an answer, or a skip for None. It also settles a request about the same pair."""
    _require_open(act, form, step.section)
    _require_in_use(step)
    if judgement and pair_of(judgement.a, judgement.b) != step.pair:
        raise Outdated
    if judgement and judgement.is_rating and judgement not in _ratings(step):
        raise Outdated
    _store(act, form, step, judgement)
    moved_on(act, form)


def grade(act: Act, form: Form, step: Step, winner: int, grade: int, scale: int) -> None:
    """Answer that `winner`, one of the step's items, is ahead by a grade of the scale."""
    if winner not in step.pair or scale not in SCALES or not 2 <= grade <= scale:
        raise Outdated
    loser = step.b if winner == step.a else step.a
    answer(act, form, step, Judgement.graded(winner, loser, grade, scale))


def rate(act: Act, form: Form, step: Step, grade: int) -> None:
    """Give the step's item a level of its question's scale, counted from 1."""
    offered = _ratings(step)
    if not 1 <= grade <= len(offered):
        raise Outdated
    answer(act, form, step, offered[grade - 1])


def accept(act: Act, form: Form, step: Step) -> None:
    """Take the group's view in place of one's own answer."""
    answer(act, form, step, suggestion_of(_require_revision(form, step), step.section.question))


def keep(act: Act, form: Form, step: Step) -> None:
    """Stand by an answer that one was asked to revise."""
    _require_open(act, form, step.section)
    request = _require_revision(form, step)
    request.reply, request.replied_at = "kept", act.now
    moved_on(act, form)


def can_finish(form: Form, section: Section) -> bool:
    """Whether the expert may leave the rest of this question, or of what they offered, undone."""
    if allowance := form.allowance:
        return not allowance.due and allowance.optional > 0
    return section.main_pairs_left > 0 and section.has_enough


def finish(act: Act, form: Form, section: Section) -> None:
    _require_open(act, form, section)
    if not can_finish(form, section):
        raise Outdated
    if form.study.minutes:
        form.expert.answers_offered = 0
    else:
        seat_of(act.session, section).state = SeatState.FINISHED
        _check_for_slips(act.session, form, section)
    moved_on(act, form)


def can_decline(form: Form, section: Section) -> bool:
    """Whether the expert may pass over this whole question."""
    if len(form.sections) == 1 or section.judged:
        return False
    allowance = form.allowance
    return (allowance.left_for(section) if allowance else section.main_pairs_left) > 0


def decline(act: Act, form: Form, section: Section) -> None:
    _require_open(act, form, section)
    if not can_decline(form, section):
        raise Outdated
    seat_of(act.session, section).state = SeatState.DECLINED
    moved_on(act, form)


def can_answer_more(form: Form) -> bool:
    return any(_has_more(form, section) for section in form.open_sections)


def answer_more(act: Act, form: Form) -> None:
    """Bring back the pairs that were left out, or under a limit on time a few of them."""
    _require_own(act, form)
    if not form.accepts(act.now):
        raise Outdated
    sections = [section for section in form.open_sections if _has_more(form, section)]
    if form.study.minutes:
        sections = [each for each in sections if each.state == SeatState.OPEN] or sections
        form.expert.answers_offered = len(form.history) + OFFERED_MORE
    for section in sections:
        if not form.study.minutes:
            sharing.ask_for_more(act.session, section)
        seat = seat_of(act.session, section)
        seat.state, seat.last_worked_in = SeatState.OPEN, form.round_number
    moved_on(act, form)


def choose_scale(act: Act, form: Form, scale: int) -> None:
    """Set how many grades the expert is offered, here and on the panels that they join later."""
    _require_own(act, form)
    if scale not in SCALES:
        raise Outdated
    assert form.expert.person
    form.expert.scale = form.expert.person.scale = scale


def moved_on(act: Act, form: Form) -> None:
    """End an expert's step: deal what they are to see next, and reconcile."""
    sharing.deal_due(act.session, form)
    dealing.deal_run(act, form)
    reconcile.after_step(act, form)


def scale_of(expert: Expert) -> int:
    """Return the expert's choice on this panel, or the moderator's, or their own on another."""
    assert expert.person
    return expert.scale or expert.study.starting_scale or expert.person.scale


def _has_more(form: Form, section: Section) -> bool:
    return unseen_cells(section) > 0 if form.study.minutes else section.has_more


def _require_own(act: Act, form: Form) -> None:
    access.require_own(act, form.expert)
    if form.expert.state != ExpertState.ACTIVE:
        raise Outdated


def _require_open(act: Act, form: Form, section: Section) -> None:
    _require_own(act, form)
    if open_section(form, form.round_number, section.question.id, act.now) is not section:
        raise Outdated


def _require_in_use(step: Step) -> None:
    question = step.section.question
    if not 0 <= step.pair[0] <= step.pair[1] < len(question.items):
        raise Outdated
    if (step.a == step.b) != question.is_rated:
        raise Outdated
    if not in_use(question, step.a, step.b):
        raise Outdated(_("The moderator has dropped one of these items, so I need no answer."))


def _ratings(step: Step) -> list[Judgement]:
    scale = ratings.scale_of(step.section.question)
    return [Judgement.marked(step.a, mark, scale) for mark in scale.marks] if scale else []


def _store(act: Act, form: Form, step: Step, judgement: Judgement | None) -> None:
    session, section, version = act.session, step.section, step.version + 1
    is_second_look = pending_look(section) == step.pair
    if is_second_look:  # a skip declines the look, and loses no answer
        judgement = judgement or section.answers[step.pair]
    if judgement and section.seat and section.seat.state == SeatState.DECLINED:
        section.seat.state = SeatState.OPEN
    if request := form.request_for(step):
        if request.kind != RequestKind.JOIN:  # a skip abstains, and the earlier answer stands
            judgement = judgement or section.answers.get(step.pair)
        request.reply = _reply(request, step, judgement)
        request.replied_at = act.now
    elif not section.is_in_hand and _owes_first_answers(form, section):
        seat_of(session, section).last_worked_in = form.round_number
    columns = {
        "expert_id": form.expert.id,
        "question_id": section.question.id,
        "round": form.round_number,
        "version": version,
        "given_at": act.now,
    }
    append(session, Answer, [columns | answer_columns(step.pair, judgement)])
    section.answers[step.pair], section.versions[step.pair] = judgement, version
    if not (is_second_look or version == 1):
        return
    if form.study.minutes:
        form.history.append(Cell(section.question.id, *step.pair))
    if form.study.minutes or set(step.pair).isdisjoint(section.late_items) or is_second_look:
        _check_for_slips(session, form, section)


def _owes_first_answers(form: Form, section: Section) -> bool:
    allowance = form.allowance
    return allowance.due > 0 if allowance else not section.has_enough


def _check_for_slips(session: Session, form: Form, section: Section) -> None:
    """Have the expert owe a second look, if a question or a run that is complete calls for one."""
    if allowance := form.allowance:
        is_due = allowance.left_for(section) > 0 and not any(allowance.dealt())
    else:
        is_due = section.state == SeatState.FINISHED or not section.unseen
    pair = next_look(section) if is_due else None
    if pair and not form.request_for(Step(section, *pair)):  # a request shows a group figure
        seat = seat_of(session, section)
        seat.second_looks = [*(seat.second_looks or ()), *pair, section.versions[pair]]


def _require_revision(form: Form, step: Step) -> Request:
    request = form.open_revision(step)
    if request is None:
        raise AlreadyAnswered
    return request


def _reply(request: Request, step: Step, after: Judgement | None) -> str:
    if request.kind != RequestKind.REVISE:
        return "answered"
    if after == suggestion_of(request, step.section.question):
        return "accepted"
    before = step.section.answers.get(step.pair)
    return "kept" if after == before and request.reply in (None, "kept") else "changed"
