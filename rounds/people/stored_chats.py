"""Removing messages, whole, from the outbox and from the chats that are kept for browsers.

They are chosen by their marks (`models.marks`). A chat is only a view, so nothing is lost that
/next or /status could not draw again. Telegram keeps its own copy, which is beyond reach.
"""

import html
import re
from collections.abc import Callable, Collection, Iterable, Sequence

from markupsafe import escape
from sqlalchemy import ColumnElement, CompoundSelect, delete, false, or_, select, union, update
from sqlalchemy.orm import InstrumentedAttribute, Session

from models import Expert, Moderator, OutboxMessage, Person, Study, marks
from models.guests import AddressList, WebChat, WebFile, WebMessage
from models.people import WEB_CHATS
from rounds.limits import tidy

Store = type[OutboxMessage] | type[WebMessage]
Choice = Callable[[Store], ColumnElement[bool]]

STORES: tuple[Store, ...] = (OutboxMessage, WebMessage)  # the order in which a message travels


def clear(session: Session, guest_id: int) -> None:
    have_reread(session, [guest_id])
    _remove(session, lambda store: _chat(store) == guest_id)
    session.execute(delete(WebFile).filter_by(person_id=guest_id))


def have_reread(session: Session, guest_ids: Collection[int]) -> None:
    """Make open pages read these chats again, and prove that they still may. It locks them too."""
    chats = update(WebChat).where(WebChat.person_id.in_(guest_ids))
    session.execute(chats.values(revision=WebChat.revision + 1, receipts=[]))


def remove_marked(session: Session, study: Study, wanted: Sequence[str]) -> set[int]:
    """Remove what bears any of the marks, and the study's files. Return the chats that lost any."""
    team = [moderator.person_id for moderator in study.moderators]

    def chosen(store: Store) -> ColumnElement[bool]:
        own = store.study_id == study.id
        may_be_own = own | (store.study_id.is_(None) & _chat(store).in_(_everyone(study)))
        return or_(
            (may_be_own | _chat(store).in_(team)) & _bears(store, wanted),
            may_be_own & _is_unmarked(store),
            own & store.attachment.is_not(None),
        )

    return _remove(session, chosen)


def remove_address(session: Session, person: Person) -> None:
    """Take the address out of the person's own chat, moderators' chats and their waiting lists."""
    if person.address is None:
        return
    studies = select(Expert.study_id).filter_by(person_id=person.id)
    teams = select(Moderator.person_id).where(Moderator.study_id.in_(studies))
    mark = marks.of_address(person.address)

    def chosen(store: Store) -> ColumnElement[bool]:
        is_own, is_team = _chat(store) == person.id, _chat(store).in_(teams)
        is_moderators = _chat(store).in_(select(Moderator.person_id))
        readers = is_own | is_moderators if person.owns_address else is_own
        return ((is_own | is_team) & _is_unmarked(store)) | (readers & _bears(store, [mark]))

    _remove(session, chosen)
    for kept in session.scalars(select(AddressList)) if person.owns_address else ():
        if person.address in kept.names:
            kept.names = {key: name for key, name in kept.names.items() if key != person.address}


def remove_study(session: Session, study: Study, reader_id: int | None = None) -> None:
    """Remove a study's messages from one chat, or from all."""

    def chosen(store: Store) -> ColumnElement[bool]:
        chat = _chat(store)
        is_concerned = chat == reader_id if reader_id else chat.in_(_everyone(study))
        may_be_own = _is_unmarked(store) | _bears(store, [marks.of_study(study.id)])
        own = (store.study_id == study.id) | (store.study_id.is_(None) & is_concerned & may_be_own)
        return own & is_concerned if reader_id else own

    _remove(session, chosen)


def file_typed(session: Session, person: Person, text: str) -> None:
    """Put what a guest typed earlier with the study that they have now said it is for."""
    loose = select(WebMessage).filter_by(person_id=person.id, study_id=None)
    for message in session.scalars(loose).all() if person.is_guest else ():
        if "own" in message.content and tidy(html.unescape(message.content["text"])) == tidy(text):
            message.study_id = marks.focused(session)


def remove_preparations(session: Session, person_id: int, is_about: Callable[[str], bool]) -> None:
    """Remove what was said about a study before it existed, and so could not be marked."""
    loose = select(WebMessage).filter_by(person_id=person_id, study_id=None)
    for message in session.scalars(loose).all():
        if is_about(html.unescape(message.content["text"])):
            session.delete(message)
            have_reread(session, [person_id])


def follow_blanking(
    session: Session, study: Study, blanked: Callable[[str], str], quoted: Collection[str]
) -> set[int]:
    """Keep messages in step with others' words that have lost a name; return who lost a message.

    A screen that shows such words, and so bears one of the `quoted` marks, goes whole. What
    somebody typed, or wrote to the panel, is stored nowhere else, and loses just the name.
    """
    signed = [marks.of_person(moderator.person_id) for moderator in study.moderators]
    lost, changed = set(), set()
    for store in STORES:
        is_typed = store.content["own"].as_string().is_not(None)
        near = (store.study_id == study.id) | (
            store.study_id.is_(None) & _chat(store).in_(_everyone(study))
        )
        holding = select(store, _chat(store)).where(
            near, is_typed | _bears(store, [*quoted, *signed])
        )
        for message, chat_id in session.execute(holding).all():
            assert isinstance(message, OutboxMessage | WebMessage)
            text = _between_tags(message.content["text"], blanked)
            if text == message.content["text"]:
                continue
            changed.add(chat_id)
            if any(mark in quoted for mark in message.content.get(marks.FIELD, ())):
                session.delete(message)
                lost.add(chat_id)
            else:
                message.content = message.content | {"text": text}
    have_reread(session, changed)
    return lost


def _between_tags(marked_up: str, rewrite: Callable[[str], str]) -> str:
    def rewritten(found: re.Match[str]) -> str:
        text = html.unescape(found[1] or "")
        return found[0] if rewrite(text) == text else str(escape(rewrite(text)))

    return re.sub(r"<[^>]*>|([^<]+)", rewritten, marked_up)


def _remove(session: Session, chosen: Choice) -> set[int]:
    chats: set[int] = set()
    for store in STORES:
        removal = delete(store).where(chosen(store), _has_words(store)).returning(_chat(store))
        chats.update(session.scalars(removal, execution_options={"synchronize_session": False}))
    have_reread(session, [chat for chat in chats if chat in WEB_CHATS])
    return chats


def _chat(store: Store) -> InstrumentedAttribute[int]:
    return OutboxMessage.chat_id if store is OutboxMessage else WebMessage.person_id


def _has_words(store: Store) -> ColumnElement[bool]:
    """The other kinds in the outbox are only occasions, and are drawn when their turn comes."""
    if store is WebMessage:
        return WebMessage.number.is_not(None)
    return OutboxMessage.kind.in_(("text", "edit", "photo", "document"))


def _marks_of(store: Store) -> ColumnElement[str]:
    text: ColumnElement[str] = store.content[marks.FIELD].as_string()
    return text


def _bears(store: Store, wanted: Iterable[str]) -> ColumnElement[bool]:
    return or_(false(), *(_marks_of(store).contains(f'"{mark}"') for mark in wanted))


def _is_unmarked(store: Store) -> ColumnElement[bool]:
    """An earlier release stored it, so it may be about anybody."""
    return _marks_of(store).is_(None)


def _everyone(study: Study) -> CompoundSelect[int | None]:
    return union(*(select(t.person_id).filter_by(study_id=study.id) for t in (Expert, Moderator)))
