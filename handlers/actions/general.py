"""Commands for everybody, and replies to what the bot does not understand."""

from handlers.screens import general, guests
from handlers.screens.expert import continue_button
from handlers.screens.parts import Button, Screen, button
from handlers.screens.study import more
from handlers.visit import Visit
from locales import LANGUAGES, _, speaking
from models import Study
from rounds import access


def show_help(visit: Visit) -> None:
    own = guests.commands(sends_mail=visit.installation.sends_mail) if visit.person.is_guest else {}
    visit.show(
        general.help_screen(
            moderates=bool(access.moderated_studies(visit.session, visit.person)),
            may_create=visit.may_create,
            places=access.places(visit.session, visit.person),
            more_commands=own,
            lacking=() if visit.installation.web_url else ("dashboard",),
        )
    )


def cancel(visit: Visit) -> None:
    study_id = visit.person.current_study_id
    back = [button(_("Back to the study"), "status", study_id)] if study_id else []
    visit.show(Screen([_("Cancelled; nothing was changed."), _hint(visit)], [back]))


def show_languages(visit: Visit) -> None:
    visit.show(general.languages(visit.person))


def choose_language(visit: Visit, number: int) -> None:
    codes = {general.language_number(code): code for code in LANGUAGES}
    visit.person.chosen_language = codes.get(number)
    with speaking(visit.person.language):
        lines = [_("From now on I speak English with you."), _hint(visit)]
        visit.show(Screen(lines, [_way_back(visit)]))


def list_studies(visit: Visit, page: int = 0) -> None:
    moderated = access.moderated_studies(visit.session, visit.person)
    places = access.places(visit.session, visit.person)
    visit.show(general.studies(visit.person, [*moderated, *places], page))


def puzzled(visit: Visit, remark: str) -> None:
    hint = _("Type it as text, or /cancel.") if visit.person.dialogue else _hint(visit)
    visit.show(Screen([remark, hint], [_way_back(visit)]))


def acknowledge(visit: Visit, remark: str) -> None:
    visit.show(Screen([remark], [_way_back(visit)]))


def show_more(visit: Visit, study: Study) -> None:
    visit.show(more(study, is_owner=access.owns(visit.person, study)))


def _way_back(visit: Visit) -> list[Button]:
    awaited = [place for place in access.places(visit.session, visit.person) if place.awaited]
    return [continue_button(awaited[0])] if len(awaited) == 1 else []


def _hint(visit: Visit) -> str:
    if visit.person.current_study_id:
        return _("/status shows your study, and /help lists the commands.")
    if visit.may_create:
        return _("/new creates a study, and /help lists the commands.")
    if access.places(visit.session, visit.person):
        return _("/next shows your question, which you answer with its buttons. /help says more.")
    return _("To take part, open the invitation link that your moderator sent you.")
