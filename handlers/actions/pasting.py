"""Making a study of a list. The text is held for as long as another reading may be asked for."""

from dataclasses import replace

from handlers import navigation
from handlers.messenger import Messenger
from handlers.screens import pasting as screens
from handlers.screens.parts import Screen, bold, notice
from handlers.screens.refusals import explained
from handlers.visit import Visit
from locales import _
from models import HeldText, Person, Study
from rounds.design import drafts
from rounds.limits import MAX_TITLE, checked
from rounds.refusal import Refusal
from rounds.typed import held_texts
from rounds.typed.outline import Reading, read_outline
from rounds.typed.outline_text import reversed_for
from rounds.typed.pasting.guesses import Point


def take(
    visit: Visit, *, title: str = "", title_expected: bool = True, study: Study | None = None
) -> None:
    """Make a draft of what was typed, or lay out `study` anew."""
    held = held_texts.hold(visit.session, visit.person, visit.text, visit.now)
    held.title, held.title_expected = title, title_expected
    _lay_out(visit, held, reversed_for(drafts.outline_of(study)) if study else 0, study)


def offer_file(messenger: Messenger, person: Person, file_name: str, text: str) -> Screen:
    """Return a preview of the list in a file. A title that was typed just before it is its own."""
    dialogue, person.dialogue = person.dialogue or {}, None
    held = held_texts.hold(messenger.session, person, text, messenger.now)
    held.title = dialogue["arguments"][0] if dialogue.get("action") == "items" else ""
    try:
        return screens.file_preview(file_name, held, _read(held, 0))
    except Refusal as refusal:
        messenger.session.delete(held)
        return notice(bold(file_name), explained(refusal), "", _("Nothing was imported."))


def use_list(visit: Visit, held_id: int, reversed_: int) -> None:
    _lay_out(visit, held_texts.find(visit.session, visit.person, held_id), reversed_, None)


def reread(visit: Visit, study: Study, held_id: int, reversed_: int) -> None:
    _lay_out(visit, held_texts.find(visit.session, visit.person, held_id), reversed_, study)


def take_title(visit: Visit, held_id: int, reversed_: int) -> None:
    _take_title(visit, held_id, reversed_, None)


def take_new_title(visit: Visit, study: Study, held_id: int, reversed_: int) -> None:
    _take_title(visit, held_id, reversed_, study)


def _take_title(visit: Visit, held_id: int, reversed_: int, study: Study | None) -> None:
    held = held_texts.find(visit.session, visit.person, held_id)
    held.title = checked(visit.text, MAX_TITLE)
    _lay_out(visit, held, reversed_, study)


def _read(held: HeldText, reversed_: int) -> Reading:
    title = held.title or None
    return read_outline(held.text, title, title_expected=held.title_expected, reversed_=reversed_)


def _lay_out(visit: Visit, held: HeldText, reversed_: int, study: Study | None) -> None:
    session, reading = visit.session, _read(held, reversed_)
    # /new is followed by a title, and a tap on another doubt raises none about that.
    is_reread = study and visit.incoming.kind == "tap" and not reversed_ & Point.TITLE
    if held.title_expected and (is_reread or visit.incoming.text.startswith("/")):
        doubts = [each for each in reading.doubts if each[:2] != (Point.TITLE, True)]
        reading = replace(reading, doubts=doubts)
    if study:
        drafts.require_restructurable(session, study)
    if not reading.outline.title:
        if study:
            visit.expect("relisted_title", study.id, held.id, reversed_)
        else:
            visit.expect("list_title", held.id, reversed_)
        visit.show(screens.ask_title(held, reading, reversed_, study))
        return
    if study:
        drafts.replace_outline(visit, study, reading.outline)
    else:
        study = drafts.create(visit, reading.outline, visit.installation)
    # The text moves to a new row, so that the buttons of the screen before do nothing twice.
    session.delete(held)
    if reading.doubts:
        again = held_texts.hold(session, visit.person, held.text, visit.now)
        again.title, again.title_expected, held = held.title, held.title_expected, again
    status = navigation.status(visit, study)
    visit.show(screens.with_guesses(status, study, held, reading, reversed_))
