"""Mail, as a second copy of a guest's notices: it says that there is news, and holds a link.

As with prompts, the outbox holds only the occasion. The mail is written when its turn comes, so
one that has lost its point is never sent, and the database never holds its links.
"""

from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import partial
from typing import Any

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from handlers.installation import Installation
from handlers.messenger import Messenger
from handlers.screens import mail as screens
from locales import _, speaking
from models import Expert, OutboxMessage, Person, Study
from models.appending import append
from models.health import MailTrouble
from models.states import ExpertState, MailState, StudyState
from rounds.forms.form import load_forms
from rounds.panel import current_round
from rounds.people import allowances, mailboxes, personal_links
from rounds.running import reminders

OVER_ALLOWANCE = timedelta(minutes=30)
ASKED_FOR = ("invitation", "confirmation", "way_back")
"""These go at any hour, as somebody has just asked for them."""


@dataclass(frozen=True)
class Mail:
    address: str
    subject: str
    body: str
    language: str
    stop_url: str | None


def queue(messenger: Messenger, study_id: int | None, contents: dict[int, dict[str, Any]]) -> None:
    """`contents` are by the recipient's id."""
    shared = {"kind": "mail", "purpose": "notice", "study_id": study_id, "attachment": None}
    rows = (
        shared | {"chat_id": person_id, "content": content, "due_at": messenger.now}
        for person_id, content in contents.items()
    )
    append(messenger.session, OutboxMessage, rows)


def follow_notice(
    messenger: Messenger, person_id: int, study_id: int | None, told: dict[str, Any]
) -> None:
    """Mail a guest about what has just been put in their chat, in place of any like it."""
    content = told if "occasion" in told else {"occasion": "ended" if "ends" in told else "news"}
    if study_id is None or content["occasion"] == "reason":
        return
    theirs = {"chat_id": person_id, "study_id": study_id, "kind": "mail", "leased": False}
    for waiting in messenger.session.scalars(select(OutboxMessage).filter_by(**theirs)).all():
        occasions = waiting.content["occasion"], content["occasion"]
        if occasions[0] in ASKED_FOR or occasions == ("ended", "news"):
            return
        if ("expert" in waiting.content) == ("expert" in content):
            messenger.session.delete(waiting)
    queue(messenger, study_id, {person_id: content})


def compose(messenger: Messenger, row: OutboxMessage) -> Mail | datetime | None:
    """Return the mail, or the time to which it must wait, or None if it has lost its point."""
    session, now, occasion = messenger.session, messenger.now, row.content["occasion"]
    person = session.get(Person, row.chat_id)
    study = session.get(Study, row.study_id) if row.study_id else None
    wanted = MailState.UNCONFIRMED if occasion == "confirmation" else MailState.ON
    if person is None or person.address is None or person.mail != wanted:
        return None
    with speaking(person.language):
        draft = (
            _draft(session, person, study, row.content, now) if study else screens.confirmation()
        )
        if draft is None:
            return None
        if study and occasion not in ASKED_FOR and (morning := _quiet_until(session, study, now)):
            return morning
        is_minor = occasion == "news"
        if not (row.attempts or _within_allowance(session, person, now, is_minor=is_minor)):
            return now + OVER_ALLOWANCE
        link = partial(_link, session, messenger.installation, person, now)
        if study is None:
            body, stop_url = screens.confirmation_body(draft, link("confirm")), None
        else:
            stop = link("stop")
            is_stranger = person.never_came and not study.ended
            body = screens.body(draft, link("chat"), stop, is_stranger=is_stranger)
            stop_url = stop.replace("#stop=", "stop/")  # a mail program cannot run the page
        return Mail(person.address, draft.subject, body, person.language, stop_url)


def confirm(messenger: Messenger, person: Person) -> str:
    """Return what to say to whoever opened the link, which need not be in the guest's browser."""
    mailboxes.confirm(messenger, person)
    return _("The address is confirmed.")


def stop(messenger: Messenger, person: Person) -> str:
    mailboxes.stop(messenger, person)
    return _("I will send you no more mail.")


def waiting_studies(session: Session) -> set[int]:
    """A confirmation has no study, and counts for those of its guest."""
    place = (Expert.person_id == OutboxMessage.chat_id) & OutboxMessage.study_id.is_(None)
    studies = select(func.coalesce(OutboxMessage.study_id, Expert.study_id)).distinct()
    mails = studies.select_from(OutboxMessage).outerjoin(Expert, place)
    return set(filter(None, session.scalars(mails.where(OutboxMessage.kind == "mail"))))


def tell_of_trouble(
    messenger: Messenger, study_ids: list[int], trouble: MailTrouble, reply: str
) -> None:
    for study in messenger.session.scalars(select(Study).where(Study.id.in_(study_ids))).all():
        messenger.tell_moderators(study, partial(screens.mail_waits, study, trouble, reply))


def tell_of_recovery(messenger: Messenger, study_ids: list[int]) -> None:
    for study in messenger.session.scalars(select(Study).where(Study.id.in_(study_ids))).all():
        messenger.tell_moderators(study, partial(screens.mail_goes, study))


def tell_of_giving_up(messenger: Messenger, row: OutboxMessage) -> None:
    """Only of an invitation. Whoever has come finds the same news in their chat."""
    expert = messenger.session.get(Expert, row.content.get("expert", 0))
    if expert and expert.person and expert.person.never_came:
        messenger.tell_moderators(expert.study, partial(screens.given_up, expert))


def _draft(
    session: Session, person: Person, study: Study, content: dict[str, Any], now: datetime
) -> screens.Draft | None:
    occasion = content["occasion"]
    if occasion == "way_back":
        return screens.way_back(study)
    if occasion == "ended" and study.ended:
        return screens.ended(study)
    if occasion in ("news", "ended"):
        return None if person.never_came else screens.news(study)
    for form in load_forms(session, [content["expert"]]):
        if (
            form.expert.person is not person
            or form.expert.state != ExpertState.ACTIVE
            or study.ended
        ):
            return None
        if occasion in ("invitation", "welcome"):
            return screens.invitation(form, now) if person.never_came else screens.news(study)
        if form.accepts(now) and (form.expert.awaited or occasion == "round"):
            return screens.call(form, occasion)
    return None


def _quiet_until(session: Session, study: Study, now: datetime) -> datetime | None:
    """A mail cannot come silently, so it waits for the morning, unless that is too late."""
    morning = reminders.after_quiet_hours(study, now)
    deadline = current_round(session, study).deadline if study.state == StudyState.OPEN else None
    in_time = deadline is None or morning + reminders.LEAST_GAP <= deadline
    return morning if now < morning and in_time else None


def _within_allowance(session: Session, person: Person, now: datetime, *, is_minor: bool) -> bool:
    if is_minor and not allowances.NEWS_TO_PERSON.spend(session, person.id, now):
        return False
    return allowances.MAILS_TO_ADDRESS.spend(session, person.address, now)


def _link(
    session: Session,
    installation: Installation,
    person: Person,
    now: datetime,
    purpose: personal_links.Purpose,
) -> str:
    token = personal_links.issue(session, person.id, purpose, now)
    assert token
    return installation.page_link(purpose, token)
