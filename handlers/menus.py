"""The command menus, by role, language and the study's state. A menu authorises nothing."""

from handlers.messenger import Messenger
from handlers.screens import general
from handlers.visit import Visit
from locales import DEFAULT_LANGUAGE, LANGUAGES, speaking
from models import Person, Study
from models.states import StudyState
from rounds import access

NO_CHAT = 0
"""Menus queue here, where they hold up no message: Telegram may put one off for minutes."""


def set_defaults(messenger: Messenger) -> None:
    for language in LANGUAGES:
        code = None if language == DEFAULT_LANGUAGE else language
        with speaking(language):
            default = general.menu(general.MENUS["expert"].split())
            scopes = {"default": default, "groups": general.group_commands()}
        for scope, commands in scopes.items():
            menu = {"scope": scope, "language": code, "commands": list(commands.items())}
            messenger.add(NO_CHAT, "menu", menu, purpose="notice")


def update_for(visit: Visit) -> None:
    update(visit, visit.person)


def update(messenger: Messenger, person: Person) -> None:
    """Give a chat its own menu if the default one does not fit, and keep that up to date."""
    names = _fitting(messenger, person)
    if not (names or person.chosen_language or person.menu):
        return
    names = names or general.MENUS["expert"].split()
    wanted = " ".join([person.language, *names])
    if wanted != person.menu:
        person.menu = wanted
        if person.is_guest:
            return  # the page reads it from there
        with speaking(person.language):
            commands = general.menu(names)
        menu = {"scope": "chat", "chat": person.id, "commands": list(commands.items())}
        messenger.add(NO_CHAT, "menu", menu, purpose="notice")


def _fitting(messenger: Messenger, person: Person) -> list[str]:
    """Return a moderator's commands. For an expert it costs no query, since it is on every tap."""
    session, may_create = (
        messenger.session,
        access.may_create(person, messenger.installation.moderator_ids),
    )
    study = session.get(Study, person.current_study_id) if person.current_study_id else None
    if not (study or may_create):
        return []
    answering = ["next"] if any(not p.study.ended for p in access.places(session, person)) else []
    general_names = [
        name for name in general.MENUS["creator"].split() if may_create or name != "new"
    ]
    if study is None:
        return [*answering, *general_names]
    state = "ended" if study.ended else study.state.replace(StudyState.CLOSING, StudyState.OPEN)
    general_names.remove("language")
    return [*general.MENUS[state].split(), *answering, *general_names]
