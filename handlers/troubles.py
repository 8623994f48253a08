"""Telling people that some work had to be given up. No report holds what anybody said."""

from sqlalchemy import select

from handlers.post import Post
from handlers.screens.parts import notice
from locales import DEFAULT_LANGUAGE, _, speaking
from models import Person


def report_set_aside(post: Post, what: str, asker_id: int | None) -> None:
    ids = post.site.moderator_ids
    operators = select(Person).where(Person.id.in_(ids) if ids else Person.claimed_bot.expression)
    for operator in post.session.scalars(operators).all():
        with speaking(operator.language):
            report = _("I set aside something that kept failing ({what}). See my log.", what=what)
            post.reply(operator.id, notice(report))
    if asker_id:
        asker = post.session.get(Person, asker_id)
        with speaking(asker.language if asker else DEFAULT_LANGUAGE):
            apology = _(
                "Sorry, something went wrong on my side, and your last step had no effect. All "
                "before it is saved. Please try again."
            )
            post.reply(asker_id, notice(apology))
