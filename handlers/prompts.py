"""Messages that call an expert to their questions.

The outbox holds only the occasion, and the screen is drawn when its turn comes. So calling a large
panel holds up nobody's tap, and a prompt that has lost its point is never sent.
"""

from datetime import datetime
from typing import Any

from sqlalchemy.orm import Session

from handlers import navigation
from handlers.messenger import Occasion, contents_of
from handlers.screens import expert, proposals
from handlers.screens.parts import Screen
from locales import speaking
from models.states import ExpertState
from rounds.forms.form import Form, load_forms
from rounds.running.reminders import is_quiet


def draw(session: Session, prompt: dict[str, Any], now: datetime) -> list[dict[str, Any]]:
    """Return the messages that a stored prompt comes to now, which may be none."""
    for form in load_forms(session, [prompt["expert"]]):
        person, occasion = form.expert.person, prompt["occasion"]
        has_point = form.accepts(now) or (occasion == "welcome" and not form.study.ended)
        if prompt.get("if_owed") and not form.count_left():  # on a large panel it was a guess
            return []
        if person and form.expert.state == ExpertState.ACTIVE and has_point:
            with speaking(person.language):
                screen = _screen(session, form, occasion, now)
            silent = occasion == "reason" or is_quiet(form.study, now)
            return contents_of(screen, silent=silent) if screen else []
    return []


def _screen(session: Session, form: Form, occasion: Occasion, now: datetime) -> Screen | None:
    if occasion == "welcome":
        return navigation.welcome(session, form, now)
    if not (form.expert.awaited and form.count_left()):
        if occasion != "round" or form.is_follow_up or not form.has_begun:
            return None
        # Reopened to somebody who has answered everything, and may now think again.
        return expert.answers(form, 0, now).below(*expert.round_opened(form))
    if occasion == "reminder":
        return proposals.reminder(form) if form.is_proposing else expert.reminder(form)
    if occasion == "deadline":
        return expert.deadline_moved(form)
    question = navigation.next_for(session, form, now)  # at once, so that beginning costs no tap
    return question.below(*expert.round_opened(form)) if occasion == "round" else question
