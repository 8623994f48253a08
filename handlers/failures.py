"""Telling people that some work had to be given up. No report holds what anybody said."""

from sqlalchemy import select

from handlers.messenger import Messenger
from handlers.screens.parts import notice
from locales import DEFAULT_LANGUAGE, _, speaking
from models import Person


def report_set_aside(messenger: Messenger, what: str, asker_id: int | None) -> None:
    ids = messenger.installation.moderator_ids
    operators = select(Person).where(Person.id.in_(ids) | Person.claimed_bot)
    for operator in messenger.session.scalars(operators).all():
        with speaking(operator.language):
            report = _("I set aside something that kept failing ({what}). See my log.", what=what)
            messenger.reply(operator.id, notice(report))
    if asker_id:
        asker = messenger.session.get(Person, asker_id)
        with speaking(asker.language if asker else DEFAULT_LANGUAGE):
            apology = _(
                "Sorry, something went wrong on my side, and your last step had no effect. All "
                "before it is saved. Please try again."
            )
            messenger.reply(asker_id, notice(apology))
