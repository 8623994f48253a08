"""From one update to its action, past the check of the sender's role."""

import inspect
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from functools import cache
from typing import Any, NamedTuple

from sqlalchemy import inspect as inspect_row

from handlers import announcements, groups, menus, navigation  # noqa: F401 (it registers them)
from handlers.actions import general, guests, importing, joining, messaging, which_study
from handlers.incoming import Incoming
from handlers.messenger import Messenger
from handlers.routes import BUTTONS, COMMANDS, TYPED, Role, Route
from handlers.screens.parts import notice, parse_data
from handlers.screens.refusals import explained
from handlers.visit import Visit
from handlers.which_study import LOOKING, numbering, split_number
from locales import _, nearest_language, speaking
from models import marks
from models.database import leave_no_trace
from rounds import access
from rounds.design.drafts import require_creator
from rounds.forms.form import Form
from rounds.people import identity, reachability
from rounds.refusal import Outdated, Refusal
from rounds.running.answering import AlreadyAnswered, Spot, locate

_COMMAND = re.compile(r"/(\w+)(?:@(\w+))?(.*)", re.DOTALL | re.ASCII)
TAKE_FILES = ("addresses",)
"""The typed replies for which a file may stand."""


class Toast(NamedTuple):
    """The answer to a tap. An alert stays until it is dismissed."""

    text: str = ""
    alert: bool = False


def answering_expert(incoming: Incoming) -> int | None:
    """Return the expert whom a tap on a question names; None for any other update."""
    is_tap = incoming.kind == "tap" and not incoming.in_group
    return expert_named_by(incoming.text) if is_tap else None


def expert_named_by(data: str) -> int | None:
    name, arguments = parse_data(data)
    on_pair = name in BUTTONS and BUTTONS[name].role is Role.ON_PAIR
    return arguments[0] if on_pair and arguments else None


def handle(messenger: Messenger, incoming: Incoming, form: Form | None = None) -> Toast:
    """Do what the update asks. After a `Refusal`, roll back and call `explain`.

    `form` is the sender's own for a tap on a question, if it is locked and loaded already.
    """
    command, text = _split_command(incoming, messenger.installation.username)
    if incoming.in_group:
        groups.handle(messenger, incoming, command, text, is_addressed=_names_bot(incoming))
        with speaking(nearest_language(incoming.language)):
            return Toast(_("Buttons work only in your private chat with me."))
    if incoming.kind == "blocked":
        reachability.lose_chat(messenger.session, incoming.chat_id, messenger.now)
        return Toast()
    visit = _visit(messenger, incoming, text)
    if visit is None:
        return Toast()
    with speaking(visit.person.language):
        joining.welcome_back(visit)
        if incoming.kind == "tap":
            _tapped(visit, form)
        elif incoming.kind != "unblocked":
            _wrote(visit, command)
    if not inspect_row(visit.person).persistent:  # after /forget
        leave_no_trace(visit.session)
    else:
        menus.update_for(visit)
    return _answer(visit, Toast(visit.toast))


def explain(messenger: Messenger, incoming: Incoming, refusal: Refusal) -> Toast:
    """Say why an update had no effect."""
    visit = None if incoming.in_group else _visit(messenger, incoming, "")
    if visit is None:
        return Toast()
    with speaking(visit.person.language):
        joining.welcome_back(visit)
        reason = explained(refusal)
        if incoming.kind == "tap":
            return _answer(visit, Toast(reason, alert=True))
        if _split_command(incoming, messenger.installation.username)[0]:
            visit.person.dialogue = None
        _mention_seams(visit)
        retry = _("Try again, or /cancel.") if visit.person.dialogue else None
        visit.send(notice(reason, retry))
    return Toast()


def _visit(messenger: Messenger, incoming: Incoming, text: str) -> Visit | None:
    """Return None for a guest who has been erased since they wrote."""
    person = identity.recognise(
        messenger.session, incoming.sender_id, incoming.name, incoming.language
    )
    if person is None:
        return None
    visit = Visit(
        messenger.session,
        messenger.now,
        messenger.installation.seen_from(incoming.time_zone),
        incoming,
        person,
        text,
        actor=person,
    )
    if person.is_guest:
        guests.echo(visit)
    return visit


def _answer(visit: Visit, toast: Toast) -> Toast:
    if receipt_id := visit.incoming.receipt_id:
        visit.add(visit.incoming.chat_id, "receipt", {"id": receipt_id, **toast._asdict()})
    return toast


def _split_command(incoming: Incoming, username: str) -> tuple[str | None, str]:
    if incoming.kind != "text":
        return None, ""
    found = _COMMAND.match(incoming.text)
    if found is None or (found[2] or username).lower() != username.lower():
        return None, incoming.text.strip()
    return found[1].lower(), found[3].strip()


def _names_bot(incoming: Incoming) -> bool:
    found = _COMMAND.match(incoming.text)
    return bool(found and found[2])


def _mention_seams(visit: Visit) -> None:
    if seams := visit.incoming.seams:
        remark = _(
            "Telegram cut your text into parts, and I have joined them. A cut loses spaces and "
            "indents, so please check these places:"
        )
        visit.send(notice(remark, *(f"• {seam}" for seam in seams)))


def _tapped(visit: Visit, form: Form | None) -> None:
    name, arguments = parse_data(visit.incoming.text)
    route = _MEANT if name == "meant" else BUTTONS.get(name)
    if route is None or (not arguments and route.role not in (Role.ANYONE, Role.CREATOR)):
        raise Outdated
    if visit.person.dialogue:
        visit.interrupted, visit.person.dialogue = visit.person.dialogue, None
    if form:
        marks.focus(visit.session, form.study.id)
        _follow_as_expert(visit, route, form, arguments[1:])
    else:
        _follow(visit, route, arguments)


def _wrote(visit: Visit, command: str | None) -> None:
    kind, dialogue = visit.incoming.kind, visit.person.dialogue
    command, study_id = split_number(command) if command else (None, None)
    _mention_seams(visit)
    if kind == "edit":
        general.puzzled(visit, _("I do not act on edited messages. Please send it as a new one."))
    elif kind == "other":
        general.puzzled(visit, _("I understand only text and buttons."))
    elif command and command not in COMMANDS:
        general.puzzled(visit, _("I do not know that command."))
    elif kind == "text" and not (command or dialogue):
        messaging.take_stray_text(visit)
    else:
        visit.person.dialogue = None
        if kind == "document" and not (dialogue and dialogue["action"] in TAKE_FILES):
            if dialogue and dialogue["action"] == "items":  # the file may be their list
                visit.person.dialogue = dialogue
            importing.receive(visit)
        elif command == "start" and visit.person.is_guest:
            guests.start(visit)
        elif command:
            _command(visit, command, study_id)
        elif dialogue:
            _follow(visit, TYPED[dialogue["action"]], dialogue["arguments"])


def _command(visit: Visit, command: str, study_id: int | None) -> None:
    route = COMMANDS[command]
    if study_id is not None:
        access.turn_to(visit.person, access.moderated_study(visit.session, visit.person, study_id))
    is_about_study = route.role in (Role.MODERATOR, Role.OWNER)
    if (
        is_about_study
        and command not in LOOKING
        and access.is_in_doubt(visit.session, visit.person)
    ):
        which_study.ask(visit, command, visit.text)
    elif command in LOOKING and not is_about_study:  # an expert has such a command too
        with _on_a_study(visit):
            _follow(visit, route, [])
    else:
        _follow(visit, route, [])


def _meant(visit: Visit, key: int, study_id: int) -> None:
    command, visit.text = which_study.waiting_command(visit, key)
    _command(visit, command, study_id)


_MEANT = Route(Role.ANYONE, _meant)


@contextmanager
def _on_a_study(visit: Visit) -> Iterator[None]:
    person = visit.person
    visit.names_study = len(access.moderated_studies(visit.session, person)) > 1
    with numbering(lambda: person.current_study_id) if visit.names_study else nullcontext():
        yield


def _follow(visit: Visit, route: Route, arguments: Sequence[Any]) -> None:
    session, person = visit.session, visit.person
    if route.role in (Role.EXPERT, Role.ON_PAIR):
        form = access.own_form(session, person, arguments[0])
        _follow_as_expert(visit, route, form, arguments[1:])
    elif route.role in (Role.MODERATOR, Role.OWNER):
        if arguments:
            study = access.moderated_study(session, person, arguments[0])
        else:
            study = access.current_study(session, person, may_create=visit.may_create)
        if route.role is Role.OWNER:
            access.require_owner(person, study)
        access.turn_to(person, study)
        with _on_a_study(visit):
            _call(route, visit, study, *arguments[1:])
    else:
        if route.role is Role.CREATOR:
            require_creator(visit, visit.installation)
        _call(route, visit, *arguments)


def _follow_as_expert(visit: Visit, route: Route, form: Form, rest: Sequence[Any]) -> None:
    expert, tapped = form.expert, visit.incoming.message_id
    try:
        if route.role is Role.ON_PAIR:
            size = len(Spot._fields)
            if len(rest) < size:
                raise Outdated
            rest = [locate(form, Spot(*rest[:size]), visit.now), *rest[size:]]
        _call(route, visit, form, *rest)
    except Outdated as outdated:
        visit.toast = explained(outdated)
        # After a double tap the message already shows what follows; an old keyboard does not.
        if not (isinstance(outdated, AlreadyAnswered) and tapped == expert.message_id):
            visit.show(navigation.next_for(visit.session, form, visit.now))
    if tapped != expert.message_id:
        expert.message_id = tapped


def _call(route: Route, *arguments: object) -> None:
    if not _takes(route.action, len(arguments)):
        raise Outdated
    route.action(*arguments)


@cache
def _takes(action: Callable[..., None], count: int) -> bool:
    try:
        inspect.signature(action).bind(*range(count))
    except TypeError:
        return False
    return True
