"""The one step that follows every change: derive the study's state, and who owes what.

`Study.state`, `Round.resting` and `Expert.awaited` are stored only so that a tap need not look at
the whole panel. Nothing else writes them.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from sqlalchemy import exists, func, select, update
from sqlalchemy.orm import Session

from models import Answer, Expert, Request, Round, Study
from models.states import ExpertState, ProposalStage, RequestKind, StudyState
from rounds.act import Act
from rounds.counts import tallies
from rounds.counts.basis import basis_of, present_basis
from rounds.forms.form import Form, forms_of, load_forms
from rounds.panel import count_experts, current_round, experts_in
from rounds.running.reminders import next_reminder

GRACE = timedelta(minutes=10)


@dataclass
class News:
    """What a change has led to, for handlers to announce."""

    opened: bool = False
    ended: bool = False
    admitted: list[int] = field(default_factory=list)
    called: list[int] = field(default_factory=list)
    """The experts who owed nothing before, and do now."""
    all_finished: bool = False
    """A round that only the moderator or its deadline closes waits for nobody any more."""
    all_replied: bool = False
    """A follow-up waits only for first answers now."""


@dataclass(frozen=True)
class Progress:
    study: Study
    news: News


def after_step(act: Act, form: Form) -> None:
    """Follow an expert's own step. They need no call, as they are looking at the screen."""
    news = news_after_step(act.session, form, act.now)
    news.called.clear()
    _report(act, form.study, news)


def after_change(
    act: Act,
    study: Study,
    concerned: Sequence[Expert] | None = None,
    *,
    admitted: Sequence[Expert] = (),
    uncalled: Sequence[Expert] = (),
    more_may_follow: bool = False,
) -> None:
    """Follow any other change. Those who were `admitted` by it are welcomed.

    The `uncalled` hear of their work in another way, such as an invitation.
    """
    news = news_after_change(
        act.session, study, act.now, concerned, more_may_follow=more_may_follow
    )
    news.admitted += [expert.id for expert in admitted]
    news.called = sorted(set(news.called) - {expert.id for expert in uncalled})
    _report(act, study, news)


def _report(act: Act, study: Study, news: News) -> None:
    if news != News():
        act.report(Progress(study, news))


def news_after_step(session: Session, form: Form, now: datetime) -> News:
    """Follow what an expert did for themselves. Unless they have just finished, it is free."""
    news = News()
    if _update(form, now, news):
        _one_fewer(session, form.study, now, news, had_requests=bool(form.requests))
    return news


def news_after_change(
    session: Session,
    study: Study,
    now: datetime,
    concerned: Sequence[Expert] | None = None,
    *,
    more_may_follow: bool = False,
) -> News:
    """Follow any other change. `concerned` are all whose own work it may touch; None is everyone.

    With `more_may_follow`, a follow-up that is left with nothing to wait for stays open a while.
    """
    news = News(ended=_derive_state(session, study))
    if not (study.needs_approval or study.ended):
        applicants = experts_in(session, study, ExpertState.APPLIED)
        for applicant in applicants:
            applicant.state = ExpertState.ACTIVE
        news.admitted = [applicant.id for applicant in applicants]
        concerned = None if concerned is None else [*concerned, *applicants]
    if study.state != StudyState.OPEN:
        return news
    round_ = current_round(session, study)
    if _derive_resting(session, study, round_) or concerned is None:
        concerned = experts_in(
            session, study, ExpertState.ACTIVE, ExpertState.LEFT, ExpertState.REMOVED
        )
    finished = [_update(form, now, news) for form in forms_of(session, concerned)]
    round_.review_at = now + GRACE if more_may_follow else None
    if not more_may_follow and (any(finished) or round_.is_follow_up):
        _one_fewer(session, study, now, news)
    return news


def after_opening(act: Act, study: Study, *, or_to_everyone: bool = False) -> None:
    """Like `after_change`, without reading the answers of those whose case is plain.

    It closes nothing. With `or_to_everyone`, a follow-up that would wait for nobody becomes a round
    in which anyone may answer anything.
    """
    _call_to_round(act.session, study, act.now)
    if or_to_everyone and not count_experts(act.session, study, Expert.awaited.expression):
        current_round(act.session, study).is_follow_up = False
        _call_to_round(act.session, study, act.now)
    _report(act, study, News(opened=True))


def _call_to_round(session: Session, study: Study, now: datetime) -> None:
    news, round_ = News(), current_round(session, study)
    _derive_state(session, study)
    _derive_resting(session, study, round_)
    panel = update(Expert).filter_by(study_id=study.id, is_trial=False)
    session.execute(panel.values(reminders_sent=0, snoozes=0))
    asked = exists().where(Request.expert_id == Expert.id, Request.round == round_.number)
    first_reminder = next_reminder(study, round_, now)
    session.execute(
        panel.where(asked).values(awaited=True, was_asked=True, remind_at=first_reminder)
    )
    others = select(Expert.id).filter_by(
        study_id=study.id, is_trial=False, state=ExpertState.ACTIVE, awaited=False
    )
    unsure = set(session.scalars(others)) - _have_seen_all(session, study)
    for form in load_forms(session, sorted(unsure)):
        _update(form, now, news)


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


def _update(form: Form, now: datetime, news: News) -> bool:
    """Bring `awaited` and the reminder up to date; return whether the expert has just finished."""
    expert, round_ = form.expert, form.round
    present = expert.state == ExpertState.ACTIVE and form.study.state == StudyState.OPEN
    owes = present and round_ is not None and form.count_left() > 0
    if owes == expert.awaited:
        return False
    expert.awaited, expert.remind_at = owes, None
    if owes and round_:
        expert.was_asked, expert.remind_at = True, next_reminder(form.study, round_, now)
        news.called.append(expert.id)
    return not owes


def _one_fewer(
    session: Session, study: Study, now: datetime, news: News, *, had_requests: bool = False
) -> None:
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
    elif current_round(session, study).is_follow_up:
        tallies.order_tally(session, study, "none", now)
        _derive_state(session, study)
    else:
        news.all_finished = count_experts(session, study, Expert.state == ExpertState.ACTIVE) > 0


def _have_seen_all(session: Session, study: Study) -> set[int]:
    questions = study.all_questions  # with what was dropped, which can only make this set smaller
    pairs = sum(math.comb(len(question.items), 2) for question in questions)
    firsts = select(Answer.expert_id).where(
        Answer.question_id.in_([question.id for question in questions]), Answer.version == 1
    )
    return set(session.scalars(firsts.group_by(Answer.expert_id).having(func.count() == pairs)))
