"""News about addresses, and about invitations by mail."""

from functools import partial

from handlers import mailing
from handlers.messenger import Messenger, announce
from handlers.screens import mail as screens
from locales import speaking
from rounds import access
from rounds.people import mailboxes


@announce.register
def _address_left(news: mailboxes.AddressLeft, messenger: Messenger) -> None:
    mailing.queue(messenger, None, {news.person.id: {"occasion": "confirmation"}})


@announce.register
def _state_changed(news: mailboxes.MailStateChanged, messenger: Messenger) -> None:
    person = news.person
    with speaking(person.language):
        messenger.reply(person.id, screens.state_of(person.address, person.mail))


@announce.register
def _refused(news: mailboxes.AddressRefused, messenger: Messenger) -> None:
    person = news.person
    for place in access.places(messenger.session, person):
        draw = partial(screens.refused, place)
        messenger.tell_moderators(place.study, draw, but=person)


@announce.register
def _invited(news: mailboxes.Invited, messenger: Messenger) -> None:
    mails = {
        expert.person_id: {"occasion": "invitation", "expert": expert.id}
        for expert in news.experts
        if expert.person_id
    }
    mailing.queue(messenger, news.study.id, mails)
