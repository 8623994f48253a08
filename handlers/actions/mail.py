"""A guest's own address, and a moderator's invitations by mail."""

from files.reading import MAX_FILE_BYTES
from handlers import announcements, mailing
from handlers.actions import roster
from handlers.actions.guests import require_guest
from handlers.messenger import Messenger
from handlers.screens import mail as screens
from handlers.screens.parts import Screen
from handlers.visit import Visit
from locales import _
from models import Study
from models.database import leave_no_trace
from models.guests import AddressList
from models.states import MailState
from rounds import reconcile
from rounds.panel import require_running
from rounds.people import mailboxes, membership, stored_chats
from rounds.refusal import Outdated, Refusal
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
    person, address = visit.person, addresses.one_address(visit.text)
    if (person.address, person.mail) != (address, MailState.ON):
        mailboxes.leave_address(visit.session, person, address, visit.now)
        mailing.queue(visit, None, {person.id: {"occasion": "confirmation"}})
    visit.show(screens.state_of(address, person.mail))


def erase_own(visit: Visit) -> None:
    require_guest(visit)
    stored_chats.blank_address(visit.session, visit.person)
    mailboxes.forget_address(visit.session, visit.person)
    leave_no_trace(visit.session)
    visit.show(screens.address_erased())


def ask_list(visit: Visit, study: Study) -> None:
    _require_mail(visit)
    require_running(study)
    visit.expect("addresses", study.id)
    visit.show(screens.ask_addresses(study))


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
    new = mailboxes.newcomers(messenger.session, study, listed.names)
    mailboxes.require_invitable(messenger.session, study, len(new))
    kept = AddressList(study_id=study.id, names=new, received_at=messenger.now)
    messenger.session.add(kept)
    messenger.session.flush()
    return screens.preview(study, kept.id, listed, new)


def invite(visit: Visit, study: Study, list_id: int) -> None:
    _require_mail(visit)
    kept = visit.session.get(AddressList, list_id)
    if kept is None or kept.study_id != study.id:
        raise Outdated
    visit.session.delete(kept)
    experts = mailboxes.invite(visit.session, study, visit.person, kept.names, visit.now)
    news = reconcile.news_after_change(visit.session, study, visit.now, experts)
    news.called = sorted(set(news.called) - {expert.id for expert in experts})
    announcements.announce(visit, study, news)
    mails = {
        e.person_id: {"occasion": "invitation", "expert": e.id} for e in experts if e.person_id
    }
    mailing.queue(visit, study.id, mails)
    visit.show(screens.invited(study, len(experts)))


def withdraw(visit: Visit, study: Study, expert_id: int) -> None:
    mailboxes.withdraw(visit.session, membership.member(visit.session, study, expert_id))
    announcements.announce(
        visit, study, reconcile.news_after_change(visit.session, study, visit.now)
    )
    roster.list_experts(visit, study)


def _require_mail(visit: Visit) -> None:
    if not visit.installation.sends_mail:
        raise Refusal(_("This bot sends no mail. Whoever runs it can set SMTP_URL."))
