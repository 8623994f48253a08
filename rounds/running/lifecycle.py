"""Opening and closing rounds, ending a study and reopening it."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from sqlalchemy import select, update
from sqlalchemy.orm import Session

from engine.record import Change, adds_items
from locales import _
from models import Expert, Result, Round, Seat, Study
from models.states import BETWEEN_ROUNDS, ExpertState, ProposalStage, SeatState, StudyState
from rounds import reconcile, record
from rounds.access import require_moderator
from rounds.act import Act
from rounds.counts import requests, tallies
from rounds.counts.course import Wish
from rounds.design import drafts, sorting
from rounds.panel import current_round, require_open, require_running
from rounds.refusal import Obstacle, Outdated, Refusal
from rounds.running import reminders
from rounds.typed.times import later, require_future


@dataclass(frozen=True)
class StatusChanged:
    """News for the moderators, but for the one who did it."""

    study: Study


@dataclass(frozen=True)
class DeadlineMoved:
    study: Study


def open_next_round(act: Act, study: Study, deadline: datetime | None = None) -> None:
    """Open the round that fits where the study stands."""
    session = act.session
    require_moderator(act, study)
    require_between_rounds(study)
    if study.proposal_stage == ProposalStage.PLANNED:
        _open_proposals(act, study, _chosen_deadline(study, deadline, act.now))
        return
    if study.proposal_stage == ProposalStage.SORTING:
        sorting.adopt_ideas(act, study)
    tally = tallies.last_tally(session, study)
    if tally and (tally.outcome == "quorum" or has_new_items(session, study)):
        give_more_time(act, study, deadline)
    elif requests.count_held(session, study) or (tally and tally.outcome == "limit"):
        go_on(act, study, deadline)
    else:
        open_to_everyone(act, study, deadline)


def open_to_everyone(act: Act, study: Study, deadline: datetime | None = None) -> None:
    """Open a round in which anyone may answer anything."""
    session = act.session
    require_moderator(act, study)
    require_between_rounds(study)
    deadline = _chosen_deadline(study, deadline, act.now)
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
    _begin(act, study).deadline = deadline
    record.append(act, study, Change("opened"))
    act.report(StatusChanged(study))
    reconcile.after_opening(act, study)


def go_on(act: Act, study: Study, deadline: datetime | None = None) -> None:
    """Send the requests that have waited for the moderator."""
    require_moderator(act, study)
    _require_paused(study)
    study.planned_deadline = _chosen_deadline(study, deadline, act.now)
    if tallies.is_outdated(act.session, study):  # they show a group's view that no longer holds
        study.opens_at = None
        _close(act, study, "go_on")
    else:
        _follow_up_or_reopen(act, study)


def give_more_time(act: Act, study: Study, deadline: datetime | None = None) -> None:
    """Open a round for what is owed already, or else to everyone; ask for no new revision."""
    require_moderator(act, study)
    _require_paused(study)
    study.planned_deadline = _chosen_deadline(study, deadline, act.now)
    _keep_only_repeats(act.session, study)
    _follow_up_or_reopen(act, study)


def open_follow_up(act: Act, study: Study) -> None:
    """Open a round for the requests that were prepared for it, and for missing first answers."""
    _begin_follow_up(act, study)
    reconcile.after_opening(act, study)
    reconcile.after_change(act, study, [])  # closes it, should they all have just left


def has_new_items(session: Session, study: Study) -> bool:
    """Whether an item has been added that no round has put to anybody."""
    return adds_items(tallies.uncounted_changes(session, study))


def schedule_opening(act: Act, study: Study, moment: datetime | None) -> None:
    require_moderator(act, study)
    require_between_rounds(study)
    if moment and study.proposal_stage == ProposalStage.SORTING:
        raise Refusal(_("Settle the list of proposals first."), Obstacle.UNSETTLED_PROPOSALS)
    if moment and not study.proposal_stage:
        drafts.require_questions(study)
    if moment:
        require_future(moment, act.now)
        _require_order(moment, study.planned_deadline)
    if moment != study.opens_at:
        record.mention(act, study, Change("scheduled", after=_text(moment)))
    study.opens_at = moment


def set_deadline(act: Act, study: Study, deadline: datetime | None) -> None:
    """Set, move or lift the open round's deadline, or plan the next one's."""
    require_moderator(act, study)
    if deadline:
        require_future(deadline, act.now)
    if study.state != StudyState.OPEN:
        require_between_rounds(study)
        _require_order(study.opens_at, deadline)
        if deadline != study.planned_deadline:
            record.mention(act, study, Change("deadline", after=_text(deadline)))
        study.planned_deadline = deadline
        return
    round_ = current_round(act.session, study)
    before, round_.deadline = round_.deadline, deadline
    reminders.reschedule(act.session, study, act.now)
    if before != deadline:
        record.append(act, study, Change("deadline", before=_text(before), after=_text(deadline)))
        act.report(DeadlineMoved(study))


def close_round(act: Act, study: Study) -> None:
    """Stop taking answers and queue the analysis. Between rounds, count again what has changed.

    A recount only shows the result: it neither ends the study nor opens a round.
    """
    require_moderator(act, study)
    if study.state != StudyState.OPEN:
        _close(act, study, "recount")
    else:
        _close(act, study, "count" if act.actor else "none")


def finish_study(act: Act, study: Study) -> None:
    """End with the result as it stands, after counting any answers that it lacks."""
    session = act.session
    require_moderator(act, study)
    require_finishable(session, study)
    tally = tallies.last_tally(session, study)
    if tally and study.state == StudyState.CLOSING:
        tally.wish = "finish"
        record.append(act, study, Change("finishing"))
        return
    failed_to_finish = tally is not None and (tally.wish, tally.outcome) == ("finish", "failed")
    stale = tallies.is_outdated(session, study) and tallies.can_recount(session, study)
    if study.state == StudyState.OPEN or (stale and not failed_to_finish):
        _close(act, study, "finish")
        record.append(act, study, Change("finishing"))
    else:
        act.report(StatusChanged(study))
        end(act, study)


def end(act: Act, study: Study) -> None:
    record.append(act, study, Change("ended"))
    study.ended_at, study.opens_at, study.planned_deadline = act.now, None, None
    requests.discard_prepared(act.session, study)
    told = update(Expert).filter_by(study_id=study.id, state=ExpertState.ACTIVE, saw_result_at=None)
    act.session.execute(told.values(saw_result_at=act.now))
    reconcile.after_change(act, study, [])


def revive(act: Act, study: Study) -> None:
    """Hand an ended study back to its moderator. Its results stay."""
    require_moderator(act, study)
    if not study.ended:
        raise Outdated
    study.ended_at = None
    record.append(act, study, Change("reopened"))
    act.report(StatusChanged(study))
    reconcile.after_change(act, study, [])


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


def _close(act: Act, study: Study, wish: Wish) -> None:
    require_closable(act.session, study)
    if study.proposal_stage == ProposalStage.OPEN:
        round_, study.proposal_stage = current_round(act.session, study), ProposalStage.SORTING
        round_.closed_at = min(act.now, round_.deadline or act.now)
        act.report(StatusChanged(study))  # no result will tell them
    else:
        if study.state == StudyState.DRAFT:  # answers from a file stand for a first round
            plan = study.opens_at, study.planned_deadline
            _begin(act, study)
            study.opens_at, study.planned_deadline = plan
        reconcile.order_tally(act, study, wish)
    reconcile.after_change(act, study, [])


def _open_proposals(act: Act, study: Study, deadline: datetime | None) -> None:
    act.session.merge(
        Round(study_id=study.id, number=0, opened_at=act.now, deadline=deadline, closed_at=None)
    )
    study.proposal_stage = ProposalStage.OPEN
    study.opens_at = study.planned_deadline = study.nudged_at = None
    act.session.flush()
    act.report(StatusChanged(study))
    reconcile.after_opening(act, study)


def _follow_up_or_reopen(act: Act, study: Study) -> None:
    """A moderator asks for a round, so one that would wait for nobody is opened to everyone."""
    _begin_follow_up(act, study)
    act.report(StatusChanged(study))
    reconcile.after_opening(act, study, or_to_everyone=True)


def _begin_follow_up(act: Act, study: Study) -> None:
    requests.discard_for_absent(act.session, study)
    deadline = _chosen_deadline(study, None, act.now)
    if study.follow_up_hours and not deadline:
        deadline = later(act.now, timedelta(hours=study.follow_up_hours), study.zone)
    round_ = _begin(act, study)
    round_.is_follow_up, round_.deadline = True, deadline
    record.append(act, study, Change("opened"))


def _begin(act: Act, study: Study) -> Round:
    drafts.require_questions(study)
    study.round_number, study.proposal_stage = study.round_number + 1, None
    study.opens_at = study.planned_deadline = study.nudged_at = None
    round_ = Round(study_id=study.id, number=study.round_number, opened_at=act.now)
    act.session.add(round_)
    act.session.flush()
    return round_


def _require_order(opening: datetime | None, deadline: datetime | None) -> None:
    if opening and deadline and deadline <= opening:
        raise Refusal(_("The deadline must come after the opening. Move one of them."))


def _text(moment: datetime | None) -> str | None:
    return moment.astimezone(UTC).isoformat() if moment else None
