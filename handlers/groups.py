"""Updates from group chats, where the bot knows three commands and nobody's answers."""

from sqlalchemy import select

from handlers import navigation
from handlers.incoming import Incoming
from handlers.messenger import Messenger
from handlers.screens import group
from handlers.screens.parts import LARGEST_ARGUMENT, Screen, notice
from handlers.screens.refusals import explained
from locales import DEFAULT_LANGUAGE, _, nearest_language, speaking
from models import Person, Study
from rounds import access
from rounds.people import group_chats, reachability
from rounds.refusal import Refusal

MOST_SHOWN = 3


def handle(
    messenger: Messenger, incoming: Incoming, command: str | None, text: str, *, is_addressed: bool
) -> None:
    """`is_addressed` says that the command names this bot. A bare one may be meant for another."""
    session, chat_id = messenger.session, incoming.chat_id
    if incoming.kind == "migrated" and incoming.new_chat_id:
        reachability.move_group(session, chat_id, incoming.new_chat_id)
    elif incoming.kind == "blocked":
        reachability.lose_chat(session, chat_id, messenger.now)
    elif command:
        person = session.get(Person, incoming.sender_id)  # a bystander is not stored
        messenger = Messenger(session, messenger.now, messenger.installation, actor=person)
        with speaking(person.language if person else nearest_language(incoming.language)):
            try:
                screens = _run(messenger, incoming, person, command, text, is_addressed)
            except Refusal as refusal:
                screens = [notice(explained(refusal))]
        for screen in screens:
            messenger.reply(chat_id, screen, topic=incoming.topic_id)


def refused(messenger: Messenger, chat_id: int, topic: int | None) -> None:
    group_chats.give_up(messenger, chat_id, topic)


def _run(
    messenger: Messenger,
    incoming: Incoming,
    person: Person | None,
    command: str,
    text: str,
    is_addressed: bool,
) -> list[Screen]:
    query = select(Study).filter_by(group_chat_id=incoming.chat_id).order_by(Study.id.desc())
    linked = messenger.session.scalars(query).all()
    if command == "link" or (command == "start" and text and is_addressed):
        return [_link(messenger, incoming, _known(incoming, person), text)]
    if command == "unlink":
        moderated = access.moderated_studies(messenger.session, _known(incoming, person))
        own = [study for study in moderated if study in linked]
        if not own:
            raise Refusal(_("No study of yours is announced here."))
        for study in own:
            group_chats.unlink(messenger, study)
        return [notice(_("I will no longer announce your studies here."))]
    if command == "status" and linked:
        return [_status(messenger, study) for study in linked[:MOST_SHOWN]]
    return [group.purpose(messenger.installation.link_command)] if is_addressed else []


def _link(messenger: Messenger, incoming: Incoming, person: Person, text: str) -> Screen:
    if text.isdecimal() and len(text) < len(str(LARGEST_ARGUMENT)):
        study = access.moderated_study(messenger.session, person, int(text))
    else:
        if access.is_in_doubt(messenger.session, person):
            raise Refusal(
                _("Choose the study with /studies in our private chat, and link it then.")
            )
        study = access.current_study(messenger.session, person)
    group_chats.link(messenger, study, incoming.chat_id, incoming.topic_id)
    return group.linked(study)


def _status(messenger: Messenger, study: Study) -> Screen:
    with speaking(study.group_language or DEFAULT_LANGUAGE):
        return navigation.group_status(messenger.session, study)


def _known(incoming: Incoming, person: Person | None) -> Person:
    if incoming.anonymous:
        raise Refusal(
            _(
                "You wrote in the name of a group or a channel, so I cannot tell who you are. "
                "Switch off “Remain anonymous” for a moment, and send it again as yourself."
            )
        )
    if person is None:
        raise Refusal(_("That is for moderators, and you moderate no study. /help says more."))
    return person
