"""Setting a limit on each expert's time."""

from handlers import navigation
from handlers.actions.settings import show_option
from handlers.screens.settings import stated
from handlers.visit import Visit
from models import Study
from rounds.design.settings import OPTIONS, change_settings


def set_minutes(visit: Visit, study: Study, minutes: int | None = None) -> None:
    """Take the limit from a button or after the command, or else offer the choices."""
    option = OPTIONS["minutes"]
    if minutes is None and not visit.text:
        show_option(visit, study, option.number)
        return
    change_settings(visit, study, {option.name: minutes or option.parse(visit.text)})
    visit.show(navigation.status(visit, study).below(stated(study, option)))
