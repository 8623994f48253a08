"""News about a panel and its moderators."""

from collections.abc import Collection
from functools import partial

from handlers import mailing
from handlers.messenger import Messenger, announce
from handlers.screens import erasing, expert, group, guests, messaging, roster
from handlers.screens.parts import notice
from locales import _, speaking
from models import Expert, Study
from rounds.forms.form import forms_of
from rounds.people.deleting import Deleted
from rounds.people.entering import WayBack
from rounds.people.forgetting import Withdrawn
from rounds.people.group_chats import GroupRefused
from rounds.people.guests import PlaceMoved
from rounds.people.invitations import Dismissed, ModeratorJoined
from rounds.people.membership import Applied, ManyGuests, Removed
from rounds.people.messages import FromExpert, FromModerator
from rounds.people.readers import name_of
from rounds.running.reasons import ReasonGiven, readers_of_reason


@announce.register
def _applied(news: Applied, messenger: Messenger) -> None:
    messenger.tell_moderators(news.expert.study, partial(roster.application, news.expert))


@announce.register
def _many_guests(news: ManyGuests, messenger: Messenger) -> None:
    messenger.tell_moderators(news.study, partial(guests.many_guests, news.study, news.count))


@announce.register
def _removed(news: Removed, messenger: Messenger) -> None:
    people = (who.person for who in news.experts)
    messenger.tell(people, news.study, partial(expert.removed, news.study))


@announce.register
def _place_moved(news: PlaceMoved, messenger: Messenger) -> None:
    messenger.tell([news.former], news.study, partial(guests.place_moved, news.study))


@announce.register
def _moderator_joined(news: ModeratorJoined, messenger: Messenger) -> None:
    name, title = name_of(news.person), news.study.title
    messenger.tell_moderators(
        news.study,
        lambda: notice(_("{name} now moderates “{title}” too.", name=name, title=title)),
        but=news.person,
    )


@announce.register
def _group_refused(news: GroupRefused, messenger: Messenger) -> None:
    command = messenger.installation.link_command
    messenger.tell_moderators(news.study, partial(group.refused, news.study, command))


@announce.register
def _from_expert(news: FromExpert, messenger: Messenger) -> None:
    study = news.writer.study
    messenger.tell_moderators(
        study, partial(messaging.from_expert, study, news.message, news.writer)
    )


@announce.register
def _from_moderator(news: FromModerator, messenger: Messenger) -> None:
    study, name, asked = news.study, name_of(news.writer), news.replying_to
    draw = partial(
        messaging.from_moderator, study, name, news.text, quoting=asked.text if asked else ""
    )
    for awaited in (True, False):
        people = (who.person for who in news.experts if who.awaited == awaited)
        messenger.tell(people, study, partial(draw, awaited=awaited))
    if asked:
        copy = partial(messaging.colleague_replied, study, name, asked, news.text)
        messenger.tell_moderators(study, copy, but=news.writer)


@announce.register
def _reason_given(news: ReasonGiven, messenger: Messenger) -> None:
    """Redraw the prompt of those who have this very pair before them, drawn without the reason."""
    reason = news.reason
    about = (reason.question_id, reason.a, reason.b)
    for form in forms_of(messenger.session, readers_of_reason(messenger.session, reason)):
        step = form.next_step()
        if step and (step.section.question.id, *step.pair) == about:
            messenger.prompt(form.study, Expert.id == form.expert.id, "reason")


@announce.register
def _way_back(news: WayBack, messenger: Messenger) -> None:
    mails = {who.person_id: {"occasion": "way_back"} for who in news.mailed if who.person_id}
    mailing.queue(messenger, news.study.id, mails)
    for who in news.stranded:
        messenger.tell_moderators(news.study, partial(guests.stranded, who))


@announce.register
def _withdrawn(news: Withdrawn, messenger: Messenger) -> None:
    study = news.study
    team = (each.person for each in study.moderators if each.person_id in news.chat_ids)
    messenger.tell(team, study, partial(erasing.withdrawn, study))
    _ask_again(messenger, study, news.chat_ids)


@announce.register
def _dismissed(news: Dismissed, messenger: Messenger) -> None:
    messenger.tell([news.person], news.study, partial(erasing.dismissed, news.study))
    if news.person.is_guest:
        _ask_again(messenger, news.study, [news.person.id])


@announce.register
def _deleted(news: Deleted, messenger: Messenger) -> None:
    audiences = [(language, chats, None) for language, chats in news.chats.items()]
    for language, chats, topic in [*audiences, *_group_of(news)]:
        with speaking(language):
            screen = erasing.deleted(news.title)
        messenger.tell_chats(chats, screen, silent=news.is_quiet, topic=topic)


def _group_of(news: Deleted) -> list[tuple[str, list[int], int | None]]:
    if news.group is None:
        return []
    chat_id, topic, language = news.group
    return [(language, [chat_id], topic)]


def _ask_again(messenger: Messenger, study: Study, chat_ids: Collection[int]) -> None:
    """Silently redraw the question of those who may have lost it with a message."""
    messenger.prompt(study, Expert.awaited & Expert.person_id.in_(chat_ids), "reason")
