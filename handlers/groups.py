"""Updates from group chats, where the bot knows three commands and nobody's answers."""

from sqlalchemy import select

from handlers import views
from handlers.incoming import Incoming
from handlers.post import Post
from handlers.screens import group
from handlers.screens.parts import LARGEST_ARGUMENT, Screen, notice
from locales import DEFAULT_LANGUAGE, _, nearest_language, speaking
from models import Person, Study
from rounds import access, reachability
from rounds.refusal import Refusal

MOST_SHOWN = 3


def handle(post: Post, incoming: Incoming, command: str | None, text: str) -> None:
    session, chat_id = post.session, incoming.chat_id
    if incoming.kind == "migrated" and incoming.new_chat_id:
        reachability.move_group(session, chat_id, incoming.new_chat_id)
    elif incoming.kind == "blocked":
        reachability.lose_chat(session, chat_id, post.now)
    elif command:
        person = session.get(Person, incoming.sender_id)  # a bystander is not stored
        with speaking(person.language if person else nearest_language(incoming.language)):
            try:
                screens = _run(post, chat_id, person, command, text)
            except Refusal as refusal:
                screens = [notice(str(refusal))]
        for screen in screens:
            post.reply(chat_id, screen)


def _run(post: Post, chat_id: int, person: Person | None, command: str, text: str) -> list[Screen]:
    query = select(Study).filter_by(group_chat_id=chat_id).order_by(Study.id.desc())
    linked = post.session.scalars(query).all()
    if command == "link" or (command == "start" and text):
        return [_link(post, chat_id, _known(person), text)]
    if command == "unlink":
        own = [s for s in access.moderated_studies(post.session, _known(person)) if s in linked]
        if not own:
            raise Refusal(_("No study of yours is announced here."))
        for study in own:
            study.group_chat_id = None
        return [notice(_("I will no longer announce your studies here."))]
    if command == "status" and linked:
        return [_status(post, study) for study in linked[:MOST_SHOWN]]
    return [
        notice(
            _(
                "In a group I only announce the studies that a moderator has linked with /link. "
                "For everything else, write to me privately."
            )
        )
    ]


def _link(post: Post, chat_id: int, person: Person, text: str) -> Screen:
    if text.isdecimal() and len(text) < len(str(LARGEST_ARGUMENT)):
        study = access.moderated_study(post.session, person, int(text))
    else:
        study = access.current_study(post.session, person)
    study.group_chat_id, study.group_language = chat_id, person.language
    return group.linked(study)


def _status(post: Post, study: Study) -> Screen:
    with speaking(study.group_language or DEFAULT_LANGUAGE):
        return views.group_status(post.session, study)


def _known(person: Person | None) -> Person:
    if person is None:
        raise Refusal(_("That is for moderators, and you moderate no study. /help says more."))
    return person
