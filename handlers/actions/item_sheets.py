"""An item sheet that a moderator has sent: a preview, and then its use."""

from pathlib import PurePath

from pydantic import TypeAdapter

from files.item_sheet import ItemSheet
from handlers import navigation
from handlers.actions.planning import changed
from handlers.messenger import Messenger
from handlers.screens import planning as screens
from handlers.screens.importing import refused
from handlers.screens.parts import Screen
from handlers.screens.refusals import explained
from handlers.visit import Visit
from locales import _
from models import Person, Study, Upload
from rounds import access
from rounds.design import drafts, item_sheets
from rounds.refusal import Refusal

_SHEET = TypeAdapter(ItemSheet)


def study_for(messenger: Messenger, upload: Upload, sheet: ItemSheet) -> Study | None:
    """Return the sender's current study, unless the sheet is plainly for a new one."""
    person = messenger.session.get_one(Person, upload.person_id)
    if _typed_title(person) or not access.moderated_studies(messenger.session, person):
        return None
    study = access.current_study(messenger.session, person)
    return study if item_sheets.concerns(sheet, study) else None


def review(messenger: Messenger, upload: Upload, sheet: ItemSheet, study: Study | None) -> Screen:
    person = messenger.session.get_one(Person, upload.person_id)
    title = study.title if study else _typed_title(person) or PurePath(upload.name).stem
    try:
        if study:
            outline, fitted = item_sheets.fit(messenger.session, study, sheet)
        else:
            outline, fitted = item_sheets.fit_new(title, sheet)
    except Refusal as refusal:
        messenger.session.delete(upload)
        return refused(upload, explained(refusal))
    upload.content = {"item_sheet": _SHEET.dump_python(sheet, mode="json"), "title": title}
    known = drafts.names_in(study) if study else []
    return screens.sheet_preview(upload, study, outline, fitted, known)


def use(visit: Visit, study: Study, upload_id: int) -> None:
    sheet, _title = _take(visit, upload_id)
    item_sheets.take(visit, study, sheet)
    changed(visit, study)


def start_study(visit: Visit, upload_id: int) -> None:
    sheet, title = _take(visit, upload_id)
    study = item_sheets.create(visit, title, sheet, visit.installation)
    visit.show(navigation.status(visit, study))


def _typed_title(person: Person) -> str:
    """Return the title of a study whose items the bot is waiting for."""
    asked = person.dialogue or {}
    return str(asked["arguments"][0]) if asked.get("action") == "items" else ""


def _take(visit: Visit, upload_id: int) -> tuple[ItemSheet, str]:
    upload = visit.session.get(Upload, upload_id)
    content = upload.content if upload and upload.person_id == visit.person.id else None
    if not content or "item_sheet" not in content:
        raise Refusal(_("That file was imported or has expired. Send it again if you need to."))
    visit.session.delete(upload)  # so that a double tap does nothing twice
    return _SHEET.validate_python(content["item_sheet"]), content["title"]
