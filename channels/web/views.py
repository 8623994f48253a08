"""A stored chat as the page is told of it."""

from datetime import datetime
from typing import Any, NamedTuple

from sqlalchemy import Row, func, select
from sqlalchemy.orm import Session

from channels.web.markup import Json, spans_of
from channels.web.way_back import OWES, leads_on
from handlers.installation import Installation
from handlers.screens.general import MENUS
from models import Person
from models.guests import WebChat, WebMessage, WebSession
from models.states import MailState

MOST_SHOWN = 60

HEADING = select(
    WebChat.person_id,
    WebChat.revision,
    WebChat.receipts,
    func.coalesce(Person.chosen_language, Person.telegram_language).label("language"),
    Person.claimed_bot,
    Person.current_study_id,
    Person.mail,
    Person.menu,
    OWES.label("owes"),
).join(Person)


class Change(NamedTuple):
    """What takes a page from one revision of its chat to another."""

    base: int | None
    """None if it holds whatever the page has seen: the whole chat, or the last words of one."""
    revision: int
    event: Json


def whole_chat(session: Session, session_id: int, installation: Installation) -> Change | None:
    """Return None if that browser no longer holds the chat."""
    held = HEADING.join(WebSession).where(WebSession.id == session_id)
    chat = session.execute(held).first()
    if chat is None:
        return None
    latest = (
        select(WebMessage.number, WebMessage.content, WebMessage.sent_at)
        .filter_by(person_id=chat.person_id)
        .order_by(WebMessage.number.desc())
        .limit(MOST_SHOWN)
    )
    messages = [message(*row) for row in session.execute(latest).all()[::-1]]
    event = heading(chat, installation) | {"messages": messages, "receipts": chat.receipts}
    return Change(None, chat.revision, event | {"whole": True})


def heading(chat: Row[*tuple[Any, ...]], installation: Installation) -> Json:
    may_create = chat.claimed_bot or chat.person_id in installation.moderator_ids
    return {
        "language": chat.language,
        "menu": chat.menu.split()[1:] or MENUS["expert"].split(),
        "moderates": may_create or chat.current_study_id is not None,
        "owes": chat.owes,
        "offersMail": installation.sends_mail and chat.mail == MailState.NONE,
    }


def message(number: int, content: Json, sent_at: datetime) -> Json:
    text, spans = spans_of(content["text"])
    rows = content.get("keyboard", ())
    return {
        "id": number,
        "date": int(sent_at.timestamp()),
        "fromBot": not content.get("own"),
        "text": text,
        "entities": spans,
        "keyboard": [[{"text": label, "callback_data": data} for label, data in r] for r in rows],
        "leadsOn": leads_on(rows),
        **{part: content[part] for part in ("photo", "document") if part in content},
        **({"hasLink": True} if "link_for" in content else {}),
    }
