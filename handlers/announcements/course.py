"""Telling everybody concerned what has just happened in a study."""

from functools import partial

from sqlalchemy import delete

from handlers import menus, navigation
from handlers.messenger import Messenger
from handlers.messenger import announce as announce_news
from handlers.screens import course, expert, results
from models import Expert, OutboxMessage, Reason, Study
from models.states import ExpertState, StudyState
from rounds import reconcile
from rounds.counts.results import latest
from rounds.forms.form import Form, forms_of
from rounds.panel import awaited_experts, count_experts, current_round, experts_in
from rounds.reconcile import News
from rounds.running import closing, lifecycle, reminders
from rounds.running.reasons import readers_of_reason


@announce_news.register
def _progress(progress: reconcile.Progress, messenger: Messenger) -> None:
    announce(messenger, progress.study, progress.news)


def announce(messenger: Messenger, study: Study, news: News) -> None:
    session = messenger.session
    if news.admitted:
        messenger.prompt(study, Expert.id.in_(news.admitted), "welcome")
    if news.opened:
        _round_opened(messenger, study)
    elif called := set(news.called) - set(news.admitted):
        messenger.prompt(study, Expert.id.in_(called), "round")
    if news.ended:
        _study_ended(messenger, study)
    if news.all_finished:
        count = count_experts(session, study, Expert.state == ExpertState.ACTIVE)
        messenger.tell_moderators(study, lambda: course.all_finished(study, count))
    if news.all_replied:
        awaited = awaited_experts(session, study)
        messenger.tell_moderators(study, lambda: course.all_replied(study, awaited))


def progressed(messenger: Messenger, form: Form) -> None:
    """Follow an expert's own step. They need no call, as they are looking at the screen."""
    news = reconcile.news_after_step(messenger.session, form, messenger.now)
    news.called.clear()
    announce(messenger, form.study, news)


@announce_news.register
def _result_is_in(news: closing.ResultIn, messenger: Messenger) -> None:
    study = news.study
    messenger.tell_moderators(study, lambda: navigation.summary(messenger.session, study))
    for moderator in study.moderators:
        menus.update(messenger, moderator.person)
    if study.state == StudyState.PAUSED:
        _update_group(messenger, study)


def reason_given(messenger: Messenger, reason: Reason) -> None:
    """Redraw the prompt of those who have this very pair before them, drawn without the reason."""
    about = (reason.question_id, reason.a, reason.b)
    for form in forms_of(messenger.session, readers_of_reason(messenger.session, reason)):
        step = form.next_step()
        if step and (step.section.question.id, *step.pair) == about:
            messenger.prompt(form.study, Expert.id == form.expert.id, "reason")


@announce_news.register
def _status_changed(news: lifecycle.StatusChanged, messenger: Messenger) -> None:
    draw = partial(navigation.status, messenger, news.study)
    messenger.tell_moderators(news.study, draw, but=messenger.actor)


@announce_news.register
def _deadline_moved(news: lifecycle.DeadlineMoved, messenger: Messenger) -> None:
    messenger.prompt(news.study, Expert.awaited.expression, "deadline")
    _update_group(messenger, news.study)


@announce_news.register
def _reminded(news: reminders.Reminded, messenger: Messenger) -> None:
    study, experts = news.study, news.experts
    # While Telegram is out of reach, a new reminder replaces the one that is still waiting.
    unsent = delete(OutboxMessage).filter_by(study_id=study.id, purpose="reminder", leased=False)
    messenger.session.execute(
        unsent.where(OutboxMessage.chat_id.in_([e.person_id for e in experts]))
    )
    messenger.prompt(study, Expert.id.in_([expert.id for expert in experts]), "reminder")
    if news.in_group:
        _update_group(messenger, study)


def _update_group(messenger: Messenger, study: Study) -> None:
    messenger.tell_group(study, lambda: navigation.group_status(messenger.session, study))


def _round_opened(messenger: Messenger, study: Study) -> None:
    if study.state == StudyState.OPEN:
        follows_up = current_round(messenger.session, study).is_follow_up
        called = Expert.awaited.expression if follows_up else Expert.state == ExpertState.ACTIVE
        messenger.prompt(study, called, "round")
    _update_group(messenger, study)


def _study_ended(messenger: Messenger, study: Study) -> None:
    session = messenger.session
    final = partial(results.final, study, latest(session, study))
    for state, draw in (
        (ExpertState.ACTIVE, final),
        (ExpertState.APPLIED, partial(expert.never_admitted, study)),
    ):
        messenger.tell((who.person for who in experts_in(session, study, state)), study, draw)
    messenger.tell_group(study, final)
