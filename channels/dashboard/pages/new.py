"""Making a study. A preview is the very study that saving would make, in a transaction undone."""

from pydantic import ValidationError

from channels.dashboard.examples import examples
from channels.dashboard.forms import Stale, beside, mark, whole_number
from channels.dashboard.lists import SHEET
from channels.dashboard.trees import tree_of
from channels.dashboard.visit import Done, View, Visit
from channels.web.limits import MAX_TEXT
from files.amounts import amount
from files.item_sheet import ItemSheet
from handlers.screens.pasting import guess_in_words
from handlers.screens.study import effort_sentence
from locales import _
from models import Study
from reports.sentences.planning import measure_heading
from rounds.design import calls, drafts, item_sheets, settings
from rounds.forms.effort import OFFERED_MINUTES, effort_of
from rounds.limits import MAX_TITLE, checked
from rounds.people import invitations
from rounds.refusal import Refusal
from rounds.typed.outline import Reading, read_outline


def show(visit: Visit) -> View:
    example = examples().get(visit.query["example"])
    if example and not visit.form.fields:
        visit.form.fields["outline"] = [example.outline]
    return View("new.html", {"examples": examples(), "preview": None})


def preview(visit: Visit) -> View:
    study, reading = _make(visit)
    is_long = effort_of(study).least_minutes > OFFERED_MINUTES
    shown = {
        "tree": tree_of(study),
        "effort": effort_sentence(study),
        "limit": OFFERED_MINUTES if is_long else None,
        "left_out": reading.left_out if reading else [],
        "notes": [] if reading else _sheet_notes(visit, study),
        "doubts": [
            (*guess_in_words(guess), _reversed(visit) ^ guess.point)
            for guess in (reading.doubts if reading else ())
        ],
        "reversed": _reversed(visit),
        "seen": _seen(visit),
    }
    return View("new.html", {"examples": examples(), "preview": shown})


def create(visit: Visit) -> Done | View:
    """What has been edited since the preview is shown once more."""
    if visit.form["seen"] != _seen(visit):
        return preview(visit)
    study, _reading = _make(visit)
    if visit.form["limit"]:
        settings.change_settings(visit, study, {"minutes": OFFERED_MINUTES})
    invitations.token_for(visit.session, study, "expert")
    return Done(_("The study is saved as a draft."), page="overview", study_id=study.id)


def create_for_proposals(visit: Visit) -> Done:
    with beside("question"):
        study = calls.create_study(visit, visit.form["question"], visit.installation)
    invitations.token_for(visit.session, study, "expert")
    return Done(_("The study is saved as a draft."), page="overview", study_id=study.id)


def read_typed(text: str, title: str | None, reversed_: int) -> Reading:
    if len(text) > MAX_TEXT:
        raise Refusal(_("That is too long to send."))
    return read_outline(text, title, reversed_=reversed_)


def _make(visit: Visit) -> tuple[Study, Reading | None]:
    form = visit.form
    with beside("title"):
        title = checked(form["title"], MAX_TITLE) if form["title"] or form["sheet"] else None
    if title and form["sheet"]:
        sheet = _sheet(visit)
        with beside("file"):
            return item_sheets.create(visit, title, sheet, visit.installation), None
    with beside("outline"):
        reading = read_typed(form["outline"], None, _reversed(visit))
        if title and reading.outline.title != title:
            reading = read_typed(form["outline"], title, _reversed(visit))
    with beside("title"):
        if not reading.outline.title:
            raise Refusal(_("The outline has no title, so type one here."))
    with beside("outline"):
        return drafts.create(visit, reading.outline, visit.installation), reading


def _sheet(visit: Visit) -> ItemSheet:
    try:
        return SHEET.validate_json(visit.form["sheet"])
    except ValidationError:
        raise Stale from None


def _sheet_notes(visit: Visit, study: Study) -> list[str]:
    """Say what was taken from the sheet besides the tree, and how its figures were read."""
    fitted = item_sheets.fit_new(study.title, _sheet(visit))[1]
    plan = fitted.plan
    found = [
        (plan.costs, _("Costs: {count}", count=len(plan.costs))),
        (plan.budget is not None, _("Budget: {sum}", sum=amount(plan.budget or 0))),
        (plan.rules, _("Rules: {count}", count=len(plan.rules))),
    ]
    taken = [line for is_present, line in found if is_present]
    return [*map(measure_heading, plan.measures), *taken, *fitted.notes]


def _reversed(visit: Visit) -> int:
    """A button for another reading sends its number after the present one."""
    return whole_number(visit.form["reversed"] or "0")


def _seen(visit: Visit) -> str:
    return mark(*(visit.form[name] for name in ("title", "outline", "sheet")))
