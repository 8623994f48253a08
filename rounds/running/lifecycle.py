"""Opening and closing rounds, ending a study and reopening it."""

from datetime import datetime, timedelta

from sqlalchemy import select, update
from sqlalchemy.orm import Session

from engine.record import adds_items
from locales import _
from models import Expert, Result, Round, Seat, Study
from models.states import BETWEEN_ROUNDS, ExpertState, ProposalStage, SeatState, StudyState
from rounds import reconcile
from rounds.counts import requests, tallies
from rounds.counts.course import Wish
from rounds.design import proposals
from rounds.panel import count_experts, current_round, require_open, require_running
from rounds.reconcile import News
from rounds.refusal import Obstacle, Outdated, Refusal
from rounds.running import reminders
from rounds.typed.times import later, require_future


def open_next_round(
    session: Session, study: Study, deadline: datetime | None, now: datetime
) -> News:
    """Open the round that fits where the study stands."""
    require_between_rounds(study)
    if study.proposal_stage == ProposalStage.PLANNED:
        return proposals.open_round(session, study, _chosen_deadline(study, deadline, now), now)
    if study.proposal_stage == ProposalStage.SORTING:
        proposals.adopt(session, study)
    tally = tallies.last_tally(session, study)
    if tally and (tally.outcome == "quorum" or has_new_items(session, study)):
        return give_more_time(session, study, deadline, now)
    if requests.count_held(session, study) or (tally and tally.outcome == "limit"):
        return go_on(session, study, deadline, now)
    return open_to_everyone(session, study, deadline, now)


def open_to_everyone(
    session: Session, study: Study, deadline: datetime | None, now: datetime
) -> News:
    """Open a round in which anyone may answer anything."""
    require_between_rounds(study)
    deadline = _chosen_deadline(study, deadline, now)
    _keep_only_repeats(session, study)
    # "Not my field" is asked once more where it has left a question without a result.
    for tally in tallies.made_tallies(session, study, 1):
        unsettled = select(Result.question_id).where(
            Result.question_id.in_([question.id for question in study.questions]),
            Result.tally == tally.number,
            Result.analysis["verdict"].as_string().in_(("empty", "unconnected")),
        )
        declined = update(Seat).where(
            Seat.state == SeatState.DECLINED, Seat.question_id.in_(unsettled)
        )
        session.execute(declined.values(state=SeatState.OPEN))
    _begin(session, study, now).deadline = deadline
    return reconcile.after_opening(session, study, now)


def go_on(session: Session, study: Study, deadline: datetime | None, now: datetime) -> News:
    """Send the requests that have waited for the moderator."""
    _require_paused(study)
    study.planned_deadline = _chosen_deadline(study, deadline, now)
    if tallies.is_outdated(session, study):  # they show a group's view that no longer holds
        study.opens_at = None
        return close_round(session, study, now, "go_on")
    return _follow_up_or_reopen(session, study, now)


def give_more_time(
    session: Session, study: Study, deadline: datetime | None, now: datetime
) -> News:
    """Open a round for what is owed already, or else to everyone; ask for no new revision."""
    _require_paused(study)
    study.planned_deadline = _chosen_deadline(study, deadline, now)
    _keep_only_repeats(session, study)
    return _follow_up_or_reopen(session, study, now)


def open_follow_up(session: Session, study: Study, now: datetime) -> News:
    """Open a round for the requests that were prepared for it, and for missing first answers."""
    news = _begin_follow_up(session, study, now)
    reconcile.news_after_change(
        session, study, now, []
    )  # closes it, should they all have just left
    return news


def has_new_items(session: Session, study: Study) -> bool:
    """Whether an item has been added that no round has put to anybody."""
    return adds_items(tallies.uncounted_changes(session, study))


def schedule_opening(study: Study, moment: datetime | None, now: datetime) -> None:
    require_between_rounds(study)
    if moment and study.proposal_stage == ProposalStage.SORTING:
        raise Refusal(_("Settle the list of proposals first."), Obstacle.UNSETTLED_PROPOSALS)
    if moment:
        require_future(moment, now)
        _require_order(moment, study.planned_deadline)
    study.opens_at = moment


def set_deadline(session: Session, study: Study, deadline: datetime | None, now: datetime) -> bool:
    """Set, move or lift the open round's deadline, or plan the next's; say if an open one moved."""
    if deadline:
        require_future(deadline, now)
    if study.state != StudyState.OPEN:
        require_between_rounds(study)
        _require_order(study.opens_at, deadline)
        study.planned_deadline = deadline
        return False
    round_ = current_round(session, study)
    before, round_.deadline = round_.deadline, deadline
    reminders.reschedule(session, study, now)
    return before != deadline


def close_round(session: Session, study: Study, now: datetime, wish: Wish = "count") -> News:
    """Stop taking answers and queue the analysis. Between rounds, count again what has changed."""
    require_closable(session, study)
    if study.proposal_stage == ProposalStage.OPEN:
        return proposals.close_round(session, study, now)
    if study.state == StudyState.DRAFT:  # answers from a file stand for a first round
        plan = study.opens_at, study.planned_deadline
        _begin(session, study, now)
        study.opens_at, study.planned_deadline = plan
    tallies.order_tally(session, study, wish, now)
    return reconcile.news_after_change(session, study, now, [])


def finish_study(session: Session, study: Study, now: datetime) -> News:
    """End with the result as it stands, after counting any answers that it lacks."""
    require_finishable(session, study)
    tally = tallies.last_tally(session, study)
    if tally and study.state == StudyState.CLOSING:
        tally.wish = "finish"
        return News()
    failed_to_finish = tally is not None and (tally.wish, tally.outcome) == ("finish", "failed")
    stale = tallies.is_outdated(session, study) and tallies.can_recount(session, study)
    if study.state == StudyState.OPEN or (stale and not failed_to_finish):
        return close_round(session, study, now, "finish")
    return end(session, study, now)


def end(session: Session, study: Study, now: datetime) -> News:
    study.ended_at, study.opens_at, study.planned_deadline = now, None, None
    requests.discard_prepared(session, study)
    told = update(Expert).filter_by(study_id=study.id, state=ExpertState.ACTIVE, saw_result_at=None)
    session.execute(told.values(saw_result_at=now))
    return reconcile.news_after_change(session, study, now, [])


def revive(session: Session, study: Study, now: datetime) -> News:
    """Hand an ended study back to its moderator. Its results stay."""
    if not study.ended:
        raise Outdated
    study.ended_at = None
    return reconcile.news_after_change(session, study, now, [])


def require_round(study: Study, number: int | None) -> None:
    """Refuse a button that was drawn in another round; a command names none."""
    if number not in (None, study.round_number):
        raise Outdated


def require_closable(session: Session, study: Study) -> None:
    if not tallies.can_recount(session, study):
        require_open(study)


def require_finishable(session: Session, study: Study) -> None:
    require_running(study)
    if study.round_number == 0 and not tallies.can_recount(session, study):
        raise Refusal(_("This study has not begun."), Obstacle.NOT_BEGUN)


def require_between_rounds(study: Study) -> None:
    if study.state == StudyState.OPEN:
        raise Refusal(_("A round is already open."), Obstacle.ROUND_OPEN)
    if study.state not in BETWEEN_ROUNDS:
        require_open(study)


def _chosen_deadline(study: Study, given: datetime | None, now: datetime) -> datetime | None:
    if given:
        require_future(given, now)
    planned = study.planned_deadline
    return given or (planned if planned and planned > now else None)


def _require_paused(study: Study) -> None:
    require_between_rounds(study)
    if study.state != StudyState.PAUSED:
        raise Outdated


def _keep_only_repeats(session: Session, study: Study) -> None:
    """A request without a reply stays due, unless its group figure is out of date."""
    if tallies.is_outdated(session, study):
        requests.discard_prepared(session, study)
    else:
        requests.discard_new(session, study)
        requests.discard_for_absent(session, study)


def _follow_up_or_reopen(session: Session, study: Study, now: datetime) -> News:
    """A moderator asks for a round, so one that would wait for nobody is opened to everyone."""
    news = _begin_follow_up(session, study, now)
    if count_experts(session, study, Expert.awaited.expression):
        return news
    current_round(session, study).is_follow_up = False
    return reconcile.after_opening(session, study, now)


def _begin_follow_up(session: Session, study: Study, now: datetime) -> News:
    requests.discard_for_absent(session, study)
    deadline = _chosen_deadline(study, None, now)
    if study.follow_up_hours and not deadline:
        deadline = later(now, timedelta(hours=study.follow_up_hours), study.zone)
    round_ = _begin(session, study, now)
    round_.is_follow_up, round_.deadline = True, deadline
    return reconcile.after_opening(session, study, now)


def _begin(session: Session, study: Study, now: datetime) -> Round:
    study.round_number, study.proposal_stage = study.round_number + 1, None
    study.opens_at = study.planned_deadline = study.nudged_at = None
    round_ = Round(study_id=study.id, number=study.round_number, opened_at=now)
    session.add(round_)
    session.flush()
    return round_


def _require_order(opening: datetime | None, deadline: datetime | None) -> None:
    if opening and deadline and deadline <= opening:
        raise Refusal(_("The deadline must come after the opening. Move one of them."))
