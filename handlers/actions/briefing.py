"""Writing a study's briefing, reading it, and consenting to it."""

import csv
import io

from files.formula_guard import guarded
from handlers import navigation
from handlers.screens import briefing as screens
from handlers.screens.answering import step_button
from handlers.screens.expert import continue_button
from handlers.visit import Visit
from locales import _
from models import Study
from models.states import ExpertState
from rounds.design import briefings
from rounds.forms.form import Form, Step
from rounds.panel import experts_in, require_running
from rounds.people import readers


def open_briefing(visit: Visit, study: Study) -> None:
    """Take the text that came with the command, or show the present one, or ask for the first."""
    if visit.text:
        take(visit, study)
    elif study.briefing or study.ended or briefings.consents(visit.session, study):
        _show(visit, study)
    else:
        ask(visit, study)


def ask(visit: Visit, study: Study) -> None:
    require_running(study)
    visit.expect("briefing", study.id)
    visit.show(screens.ask_briefing(study))


def take(visit: Visit, study: Study) -> None:
    """A tap brings no text, and so removes the briefing."""
    briefings.set_briefing(visit, study, visit.text or None)
    _show(visit, study)


def require_consent(visit: Visit, study: Study, required: int) -> None:
    briefings.require_consent(visit, study, required=bool(required))
    _show(visit, study)


def send_record(visit: Visit, study: Study) -> None:
    table = io.StringIO()
    writer = csv.writer(table)
    writer.writerow(("expert", "consented_at", "briefing"))
    for consent, expert in briefings.consents(visit.session, study):
        moment = consent.given_at.isoformat(timespec="seconds")
        writer.writerow((guarded(readers.name_of(expert)), moment, guarded(consent.briefing)))
    content = table.getvalue().encode("utf-8-sig")
    visit.attach(visit.person.id, study, "consent.csv", content, _("Record of consent"))


def read(visit: Visit, form: Form) -> None:
    visit.show(screens.for_expert(form.study, continue_button(form.expert)))


def read_from_question(visit: Visit, form: Form, step: Step) -> None:
    visit.show(screens.for_expert(form.study, step_button(_("Back"), "step", form, step)))


def consent(visit: Visit, form: Form, edition: int) -> None:
    briefings.consent(visit, form.expert, edition)
    visit.toast = _("Your consent is recorded.") if form.expert.consented_at else ""
    draw = navigation.next_for if form.has_begun else navigation.welcome
    visit.show(draw(visit.session, form, visit.now))


def _show(visit: Visit, study: Study) -> None:
    panel = experts_in(visit.session, study, ExpertState.ACTIVE)
    consented = sum(expert.consented_at is not None for expert in panel)
    has_record = bool(briefings.consents(visit.session, study))
    visit.show(screens.overview(study, consented, len(panel), has_record=has_record))
