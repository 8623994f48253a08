"""Messages that call an expert to their questions.

The outbox holds only the occasion, and the screen is drawn when its turn comes. So calling a large
panel holds up nobody's tap, and a prompt that has lost its point is never sent.
"""

from datetime import datetime
from typing import Any

from sqlalchemy.orm import Session

from handlers import views
from handlers.post import Occasion, contents_of
from handlers.screens import expert
from handlers.screens.parts import Screen
from locales import speaking
from rounds.reminders import is_quiet
from rounds.worksheet import Worksheet, load_worksheets


def draw(session: Session, prompt: dict[str, Any], now: datetime) -> list[dict[str, Any]]:
    """Return the messages that a stored prompt comes to now, which may be none."""
    for worksheet in load_worksheets(session, [prompt["expert"]]):
        person, occasion = worksheet.expert.person, prompt["occasion"]
        if person and worksheet.expert.state == "active" and worksheet.accepts(now):
            with speaking(person.language):
                screen = _screen(session, worksheet, occasion, now)
            silent = occasion == "reason" or is_quiet(worksheet.study, now)
            return contents_of(screen, silent=silent) if screen else []
    return []


def _screen(
    session: Session, worksheet: Worksheet, occasion: Occasion, now: datetime
) -> Screen | None:
    if not worksheet.expert.awaited:
        has_answers = any(sheet.answers for sheet in worksheet.open_sheets)
        if not (occasion == "round" and worksheet.is_full and has_answers):
            return None
        # Reopened to somebody who has answered everything, and may now think again.
        return expert.answers(worksheet, 0, now).below(*expert.round_opened(worksheet))
    if occasion == "reminder":
        return expert.reminder(worksheet)
    if occasion == "deadline":
        return expert.deadline_moved(worksheet)
    question = views.next_for(session, worksheet, now)  # at once, so that beginning costs no tap
    return question.below(*expert.round_opened(worksheet)) if occasion == "round" else question
