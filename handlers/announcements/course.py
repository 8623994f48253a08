"""Telling everybody concerned what has just happened in a study."""

from functools import partial

from sqlalchemy import delete

from handlers import menus, navigation
from handlers.messenger import Messenger, announce
from handlers.screens import course, expert, results
from handlers.screens.parts import Screen
from handlers.screens.record import changed
from models import Expert, OutboxMessage, Study
from models.states import ExpertState, StudyState
from rounds import reconcile, record
from rounds.counts.results import latest
from rounds.panel import awaited_experts, count_experts, current_round, experts_in
from rounds.people import readers
from rounds.people.readers import name_of
from rounds.running import closing, lifecycle, reminders


@announce.register
def _progress(news: reconcile.Progress, messenger: Messenger) -> None:
    session, study = messenger.session, news.study
    if news.admitted:
        messenger.prompt(study, Expert.id.in_(news.admitted), "welcome")
    if news.opened:
        _round_opened(messenger, study)
    elif called := set(news.called) - set(news.admitted):
        messenger.prompt(study, Expert.id.in_(called), "round", if_owed=True)
    if news.ended:
        _study_ended(messenger, study)
    if news.all_finished:
        count = count_experts(session, study, Expert.state == ExpertState.ACTIVE)
        messenger.tell_moderators(study, lambda: course.all_finished(study, count))
    if news.all_replied:
        awaited = awaited_experts(session, study)
        messenger.tell_moderators(study, lambda: course.all_replied(study, awaited))


@announce.register
def _changed(news: record.Changed, messenger: Messenger) -> None:
    study, actor = news.study, messenger.actor
    assert actor

    def draw() -> Screen:
        return changed(
            study, name_of(actor), news.changes, readers.labels(messenger.session, study)
        )

    messenger.tell_moderators(study, draw, but=actor)


@announce.register
def _result_is_in(news: closing.ResultIn, messenger: Messenger) -> None:
    study = news.study
    messenger.tell_moderators(study, lambda: navigation.summary(messenger.session, study))
    for moderator in study.moderators:
        menus.update(messenger, moderator.person)
    if study.state == StudyState.PAUSED:
        _update_group(messenger, study)


@announce.register
def _status_changed(news: lifecycle.StatusChanged, messenger: Messenger) -> None:
    draw = partial(navigation.status, messenger, news.study)
    messenger.tell_moderators(news.study, draw, but=messenger.actor)


@announce.register
def _deadline_moved(news: lifecycle.DeadlineMoved, messenger: Messenger) -> None:
    messenger.prompt(news.study, Expert.awaited.expression, "deadline")
    _update_group(messenger, news.study)


@announce.register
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
    messenger.tell_group(study, partial(final, in_group=True))
