"""Creating a study and editing it."""

import re

from handlers import navigation
from handlers.actions import pasting
from handlers.screens import editing
from handlers.screens import study as study_screens
from handlers.screens.parts import Screen, notice
from handlers.visit import Visit
from locales import _
from models import Expert, Study
from models.states import ExpertState
from rounds.design import drafts, shares
from rounds.forms.form import load_form
from rounds.limits import MAX_TITLE, checked
from rounds.panel import count_experts
from rounds.people import deleting


def new(visit: Visit) -> None:
    """Take as much as was typed: nothing, a title, or the whole outline."""
    if not visit.text:
        visit.expect("title")
        visit.show(editing.ask_title())
    elif "\n" in visit.text:
        # A title follows /new on the same line; a list that begins below it may have none.
        pasting.take(visit, title_expected=not re.match(r"/\S+\s*\n", visit.incoming.text))
    else:
        title = checked(visit.text, MAX_TITLE)
        visit.expect("items", title)
        visit.show(editing.ask_items(title))


def take_items(visit: Visit, title: str) -> None:
    pasting.take(visit, title=title)


def copy(visit: Visit, original: Study) -> None:
    study = drafts.copy_study(visit, original, visit.installation)
    news = _("Here is the copy. Edit it as you like.")
    visit.send(status_of_copy(visit, study, original).below(news))


def status_of_copy(visit: Visit, study: Study, original: Study) -> Screen:
    """Offer what the copy has not yet taken from its original: the panel, and the weights."""
    session, active = visit.session, Expert.state == ExpertState.ACTIVE
    status = navigation.status(visit, study)
    if not drafts.can_restructure(session, study):
        return status
    has_panel = count_experts(session, study, active)
    experts = 0 if has_panel else count_experts(session, original, active)
    fixed = drafts.outline_of(study).shares.keys()
    has_weights = any(own.keys() - fixed for own in shares.weights_to_carry(visit, original))
    return editing.copied(status, study, original, experts, has_weights=has_weights)


def try_out(visit: Visit, study: Study) -> None:
    form = load_form(visit.session, drafts.start_trial(visit, study).id)
    visit.send(navigation.next_for(visit.session, form, visit.now))


def edit(visit: Visit, study: Study, page: int = 0) -> None:
    restructurable = drafts.can_restructure(visit.session, study)
    visit.show(editing.items(study, page, restructurable=restructurable))


def ask_outline(visit: Visit, study: Study) -> None:
    visit.expect("outline", study.id)
    visit.show(editing.ask_outline(study))


def take_outline(visit: Visit, study: Study) -> None:
    pasting.take(visit, study=study)


def ask_title(visit: Visit, study: Study) -> None:
    visit.expect("retitle", study.id)
    visit.show(editing.ask_text(_("Type the new title."), study.title))


def take_title(visit: Visit, study: Study) -> None:
    drafts.retitle(visit, study, visit.text)
    edit(visit, study)


def show_item(visit: Visit, study: Study, key: int) -> None:
    visit.show(editing.item(study, drafts.name_by_key(study, key)))


def ask_name(visit: Visit, study: Study, key: int) -> None:
    visit.expect("rename", study.id, key)
    visit.show(editing.ask_text(_("Type the new name."), drafts.name_by_key(study, key)))


def take_name(visit: Visit, study: Study, key: int) -> None:
    old = drafts.name_by_key(study, key)
    visit.show(editing.item(study, drafts.rename(visit, study, old, visit.text)))


def ask_description(visit: Visit, study: Study, key: int) -> None:
    name = drafts.name_by_key(study, key)
    visit.expect("describe", study.id, key)
    prompt = _("Type what experts should know about “{name}”.", name=name)
    visit.show(editing.ask_text(prompt, study.descriptions.get(name)))


def take_description(visit: Visit, study: Study, key: int) -> None:
    """A tap brings no text, and so removes the description."""
    name = drafts.name_by_key(study, key)
    drafts.describe(visit, study, name, visit.text or None)
    visit.show(editing.item(study, name))


def ask_to_delete(visit: Visit, study: Study) -> None:
    visit.show(study_screens.confirm_deleting(study))


def delete(visit: Visit, study: Study) -> None:
    deleting.delete_study(visit, study, visit.installation)
    visit.show(notice(_("“{title}” is erased. /studies lists the others.", title=study.title)))
