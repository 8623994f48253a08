"""A guest's own address, and a moderator's invitations by mail."""

from files.reading import MAX_FILE_BYTES
from handlers.actions import roster
from handlers.actions.guests import require_guest
from handlers.messenger import Messenger
from handlers.screens import mail as screens
from handlers.screens.parts import Screen
from handlers.visit import Visit
from locales import _
from models import Study
from rounds.panel import require_running
from rounds.people import mailboxes
from rounds.refusal import Refusal
from rounds.typed import addresses
from rounds.typed.addresses import Listed


def show_own(visit: Visit) -> None:
    _require_mail(visit)
    require_guest(visit)
    if visit.text:
        take_own(visit)
    elif visit.person.address:
        visit.show(screens.state_of(visit.person.address, visit.person.mail))
    else:
        ask_own(visit)


def ask_own(visit: Visit) -> None:
    _require_mail(visit)
    require_guest(visit)
    visit.expect("address")
    visit.show(screens.ask_address())


def take_own(visit: Visit) -> None:
    mailboxes.leave_address(visit, addresses.one_address(visit.text))
    visit.show(screens.state_of(visit.person.address, visit.person.mail))


def erase_own(visit: Visit) -> None:
    mailboxes.erase_address(visit)
    visit.show(screens.address_erased())


def ask_list(visit: Visit, study: Study) -> None:
    _require_mail(visit)
    require_running(study)
    visit.expect("addresses", study.id)
    visit.show(screens.ask_addresses(study, len(mailboxes.refused_on(visit.session, study))))


def take_list(visit: Visit, study: Study) -> None:
    incoming = visit.incoming
    if incoming.kind != "document":
        visit.show(review(visit, study, addresses.read_text(visit.text)))
    elif incoming.file_size > MAX_FILE_BYTES:
        limit = MAX_FILE_BYTES // 2**20
        raise Refusal(_("That file is too large; the limit is {limit} MB.", limit=limit))
    else:
        visit.order("addresses", visit.person, study, file_id=incoming.file_id)


def review(messenger: Messenger, study: Study, listed: Listed) -> Screen:
    """Keep the list until the moderator confirms it, and return what to ask them."""
    kept = mailboxes.keep_list(messenger, study, listed.names)
    return screens.preview(study, kept.id, listed, kept.names)


def invite(visit: Visit, study: Study, list_id: int) -> None:
    _require_mail(visit)
    experts = mailboxes.invite_list(visit, study, list_id)
    visit.show(screens.invited(study, len(experts)))


def retry(visit: Visit, study: Study, expert_id: int | None = None) -> None:
    _require_mail(visit)
    visit.show(screens.retrying(study, mailboxes.retry_mail(visit, study, expert_id)))


def withdraw(visit: Visit, study: Study, expert_id: int) -> None:
    mailboxes.withdraw(visit, study, expert_id)
    roster.list_experts(visit, study)


def _require_mail(visit: Visit) -> None:
    if not visit.installation.sends_mail:
        raise Refusal(_("This bot sends no mail. Whoever runs it can set SMTP_URL."))
