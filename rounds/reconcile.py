"""The one step that follows every change: derive the study's state, and who owes what.

`Study.state`, `Round.resting` and `Expert.awaited` are stored only so that a tap need not look at
the whole panel. Nothing else writes them.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from itertools import accumulate

from sqlalchemy import exists, func, select, update
from sqlalchemy.orm import Session

from engine.record import Change
from models import Answer, Expert, Request, Round, Study
from models.states import ExpertState, ProposalStage, RequestKind, StudyState
from rounds import record
from rounds.act import Act
from rounds.counts import tallies
from rounds.counts.basis import basis_of, present_basis
from rounds.counts.course import Wish
from rounds.forms.form import Form, load_forms
from rounds.panel import count_experts, current_round, experts_in
from rounds.running.reminders import next_reminder

GRACE = timedelta(minutes=10)
AT_ONCE = 25_000
"""The answers that one transaction may read; a part of a form counts as `PART` of them."""
PART = 8


@dataclass
class Progress:
    """What a change has led to."""

    study: Study
    opened: bool = False
    ended: bool = False
    admitted: list[int] = field(default_factory=list)
    called: list[int] = field(default_factory=list)
    """The experts who owed nothing before, and do now."""
    all_finished: bool = False
    """A round that only the moderator or its deadline closes waits for nobody any more."""
    all_replied: bool = False
    """A follow-up waits only for first answers now."""


def after_step(act: Act, form: Form) -> None:
    """Follow what an expert did for themselves. Unless they have just finished, it is free."""
    news = Progress(form.study)
    if _update(form, act.now, news):
        _one_fewer(act, news, had_requests=bool(form.requests))
    news.called.clear()  # they are looking at the screen
    _report(act, news)


def after_change(
    act: Act,
    study: Study,
    concerned: Sequence[Expert] | None = None,
    *,
    admitted: Sequence[Expert] = (),
    uncalled: Sequence[Expert] = (),
    more_may_follow: bool = False,
) -> None:
    """Follow any other change. `concerned` are all whose own work it may touch; None is everyone.

    Those who were `admitted` by it are welcomed, and the `uncalled` hear of their work in another
    way. With `more_may_follow`, a follow-up that has nothing left to wait for stays open a while.
    """
    session = act.session
    news = Progress(study, ended=_derive_state(session, study))
    needs_none = not (study.needs_approval or study.ended)
    applicants = experts_in(session, study, ExpertState.APPLIED) if needs_none else []
    for applicant in applicants:
        applicant.state = ExpertState.ACTIVE
    news.admitted = [expert.id for expert in (*applicants, *admitted)]
    if study.state == StudyState.OPEN:
        round_ = current_round(session, study)
        round_.review_at = act.now + GRACE if more_may_follow else None
        if _derive_resting(session, study, round_) or concerned is None:
            ids = _panel_from(session, study, 0)
        else:
            ids = sorted({expert.id for expert in (*concerned, *applicants)})
        finished = _review(act, news, ids)
        if not more_may_follow and (finished or round_.is_follow_up):
            _one_fewer(act, news)
    news.called = sorted(set(news.called) - {expert.id for expert in uncalled})
    _report(act, news)


def after_opening(act: Act, study: Study, *, or_to_everyone: bool = False) -> None:
    """Like `after_change`, without reading the answers of those whose case is plain.

    It closes nothing. With `or_to_everyone`, a follow-up that would wait for nobody becomes a round
    in which anyone may answer anything.
    """
    round_ = current_round(act.session, study)
    _call_to_round(act, study, round_)
    is_known = or_to_everyone and round_.review_from is None
    if is_known and not count_experts(act.session, study, Expert.awaited.expression):
        round_.is_follow_up = False
        _call_to_round(act, study, round_)
    _report(act, Progress(study, opened=True))


def catch_up(act: Act, study: Study) -> None:
    """Go on with a panel that was too large for one transaction, or end a round's grace."""
    round_, news = current_round(act.session, study), Progress(study)
    if round_.review_at and round_.review_at <= act.now:
        round_.review_at, round_.review_from = None, 0
        _derive_resting(act.session, study, round_)
    if (first := round_.review_from) is None:
        return
    round_.review_from = None
    finished = _review(act, news, _panel_from(act.session, study, first), again=True)
    if round_.review_at is None and (finished or round_.is_follow_up):
        _one_fewer(act, news)
    _report(act, news)


def order_tally(act: Act, study: Study, wish: Wish) -> None:
    """Close the round if it is open, and have its result worked out."""
    tallies.order_tally(act.session, study, wish, act.now)
    closer = Act(act.session, act.now) if wish == "none" else act
    record.append(
        closer, study, Change("closed" if study.state == StudyState.OPEN else "recounted")
    )


def _report(act: Act, news: Progress) -> None:
    if news != Progress(news.study):
        act.report(news)


def _call_to_round(act: Act, study: Study, round_: Round) -> None:
    session = act.session
    _derive_state(session, study)
    _derive_resting(session, study, round_)
    panel = update(Expert).filter_by(study_id=study.id, is_trial=False)
    session.execute(panel.values(reminders_sent=0, snoozes=0))
    if not round_.is_follow_up:
        session.execute(panel.filter_by(state=ExpertState.ACTIVE).values(asked_in=round_.number))
    asked = exists().where(Request.expert_id == Expert.id, Request.round == round_.number)
    session.execute(
        panel.where(asked).values(
            awaited=True,
            was_asked=True,
            asked_in=round_.number,
            remind_at=next_reminder(study, round_, act.now),
        )
    )
    others = select(Expert.id).filter_by(
        study_id=study.id, is_trial=False, state=ExpertState.ACTIVE, awaited=False
    )
    _review(act, Progress(study), session.scalars(others.order_by(Expert.id)).all())


def _panel_from(session: Session, study: Study, first_id: int) -> Sequence[int]:
    may_owe = (Expert.state == ExpertState.ACTIVE) | Expert.awaited
    query = select(Expert.id).where(Expert.study_id == study.id, ~Expert.is_trial, may_owe)
    return session.scalars(query.where(Expert.id >= first_id).order_by(Expert.id)).all()


def _review(act: Act, news: Progress, ids: Sequence[int], *, again: bool = False) -> bool:
    """Update as many of the experts as fit, and return whether any has just finished.

    The rest are left to `catch_up`. In a round for everyone they count as awaited until then.
    """
    session, study = act.session, news.study
    fitting = _count_fitting(session, study, ids)
    finished = [_update(form, act.now, news) for form in load_forms(session, ids[:fitting])]
    if rest := ids[fitting:]:
        round_ = current_round(session, study)
        round_.review_from = min(rest[0], round_.review_from or rest[0])
        if not (again or round_.is_follow_up):
            idle = update(Expert).where(Expert.id.in_(rest), ~Expert.awaited)
            called = idle.filter_by(state=ExpertState.ACTIVE).values(
                awaited=True, was_asked=True, remind_at=next_reminder(study, round_, act.now)
            )
            news.called += session.scalars(called.returning(Expert.id))
    return any(finished)


def _count_fitting(session: Session, study: Study, ids: Sequence[int]) -> int:
    parts = PART * max(1, len(study.questions))
    ids = ids[: max(1, AT_ONCE // parts)]
    if len(ids) < 2:
        return len(ids)
    given = select(Answer.expert_id, func.count()).where(Answer.expert_id.in_(ids))
    answers = dict(session.execute(given.group_by(Answer.expert_id)).all())
    totals = accumulate(parts + answers.get(key, 0) for key in ids)
    return max(1, sum(total <= AT_ONCE for total in totals))


def _derive_state(session: Session, study: Study) -> bool:
    """Return whether the study has just ended."""
    tally, had_ended, was_open = (
        tallies.last_tally(session, study),
        study.ended,
        study.state == StudyState.OPEN,
    )
    if tally and tally.outcome is None:
        study.state = StudyState.CLOSING
    elif study.ended_at:
        agreed = tally is not None and tallies.shows_agreement(session, tally)
        study.state = StudyState.AGREED if agreed else StudyState.FINISHED
    elif study.round_number == 0:
        study.state = (
            StudyState.OPEN if study.proposal_stage == ProposalStage.OPEN else StudyState.DRAFT
        )
    else:
        study.state = (
            StudyState.PAUSED if current_round(session, study).closed_at else StudyState.OPEN
        )
    if was_open and study.state != StudyState.OPEN:
        everyone = update(Expert).filter_by(study_id=study.id)
        session.execute(everyone.values(awaited=False, remind_at=None))
    return study.ended and not had_ended


def _derive_resting(session: Session, study: Study, round_: Round) -> bool:
    """A follow-up leaves alone what is agreed and unchanged. Return whether that is news."""
    resting = []
    for tally in tallies.made_tallies(session, study, 1) if round_.is_follow_up else ():
        agreed = tallies.agreed_questions(session, tally)
        if agreed and tallies.turnout_of(tally).quorate:
            then, now = basis_of(tally), present_basis(session, study)
            unchanged = (key for key in agreed if then.questions[key] == now.questions.get(key))
            resting = list(unchanged) if then.options == now.options else []
    if resting:
        again = select(Request.question_id).filter_by(round=round_.number, kind=RequestKind.AGAIN)
        voted_on = set(session.scalars(again.where(Request.question_id.in_(resting)).distinct()))
        resting = [key for key in resting if key not in voted_on]
    if len(resting) == len(study.questions):  # the round is there for those who have not answered
        resting = []
    changed, round_.resting = resting != round_.resting, resting
    return changed


def _update(form: Form, now: datetime, news: Progress) -> bool:
    """Bring `awaited` and the reminder up to date; return whether the expert has just finished."""
    expert, round_ = form.expert, form.round
    present = expert.state == ExpertState.ACTIVE and form.study.state == StudyState.OPEN
    owes = present and round_ is not None and form.count_left() > 0
    if owes and expert.asked_in != form.round_number:
        expert.asked_in = form.round_number
    if owes == expert.awaited:
        return False
    expert.awaited, expert.remind_at = owes, None
    if owes and round_:
        expert.was_asked, expert.remind_at = True, next_reminder(form.study, round_, now)
        news.called.append(expert.id)
    return not owes


def _one_fewer(act: Act, news: Progress, *, had_requests: bool = False) -> None:
    session, study = act.session, news.study
    if study.state != StudyState.OPEN:
        return
    awaited = exists().where(Expert.study_id == study.id, Expert.awaited)
    if session.scalar(select(awaited)):
        unanswered = awaited.where(
            Request.expert_id == Expert.id,
            Request.round == study.round_number,
            Request.reply.is_(None),
        )
        news.all_replied = had_requests and not session.scalar(select(unanswered))
    elif (round_ := current_round(session, study)).is_follow_up:
        if round_.review_from is None:
            order_tally(act, study, "none")
            _derive_state(session, study)
    else:
        news.all_finished = count_experts(session, study, Expert.state == ExpertState.ACTIVE) > 0
