"""What the page needs in order to keep the next question, or Continue, in view."""

from collections.abc import Iterable, Sequence

from sqlalchemy import exists

from handlers.routes import BUTTONS, Role
from handlers.screens.parts import parse_data
from models import Expert
from models.guests import WebChat

OWES = exists().where(Expert.person_id == WebChat.person_id, Expert.awaited, ~Expert.is_trial)


def leads_on(keyboard: Iterable[Iterable[Sequence[str]]]) -> bool:
    """Whether it is a screen of an expert's own work."""
    routes = (BUTTONS.get(parse_data(data)[0]) for row in keyboard for _label, data in row)
    return any(route and route.role in (Role.EXPERT, Role.ON_PAIR) for route in routes)
