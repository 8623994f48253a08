"""An expert's taps on a question."""

from engine.panel import Judgement
from engine.scales import BARE_SCALE
from handlers import navigation
from handlers.screens import answering as comparing
from handlers.screens import expert, rating
from handlers.screens.parts import Screen
from handlers.visit import Visit
from locales import _
from rounds.forms.form import Form, Step
from rounds.forms.ratings import scale_of
from rounds.forms.second_looks import pending_look
from rounds.people import voices
from rounds.refusal import Outdated
from rounds.running import answering, reasons, reminders


def resume(visit: Visit, form: Form) -> None:
    visit.show(navigation.next_for(visit.session, form, visit.now))


def show_standing(visit: Visit, form: Form, *, about_result: bool = False) -> None:
    if form.study.ended:
        resume(visit, form)
    else:
        visit.show(expert.standing(form, visit.now, about_result=about_result))


def show_result(visit: Visit, form: Form) -> None:
    show_standing(visit, form, about_result=True)


def show_step(visit: Visit, form: Form, step: Step) -> None:
    visit.show(navigation.step_screen(visit.session, form, step))


def show_pair(visit: Visit, form: Form, step: Step) -> None:
    visit.show(navigation.question_screen(form, step))


def show_details(visit: Visit, form: Form, step: Step) -> None:
    visit.show(comparing.details(form, step))


def go_back(visit: Visit, form: Form, step: Step) -> None:
    if form.open_revision(step):
        show_step(visit, form, step)
    elif pending_look(step.section) == step.pair:
        show_pair(visit, form, Step(step.section, *list(step.section.answers)[-1]))
    elif earlier := form.step_before(step):
        show_pair(visit, form, earlier)
    else:
        visit.toast = _("This is your first question.")


def pick(visit: Visit, form: Form, step: Step, side: int) -> None:
    visit.toast = _("Now say by how much.")
    visit.show(comparing.strength(form, step, side, answering.scale_of(form.expert)))


def show_scales(visit: Visit, form: Form, step: Step, side: int) -> None:
    visit.show(comparing.scales(form, step, side, answering.scale_of(form.expert)))


def choose_scale(visit: Visit, form: Form, step: Step, side: int, scale: int) -> None:
    answering.choose_scale(visit, form, scale)
    pick(visit, form, step, side)


def grade(visit: Visit, form: Form, step: Step, side: int, grade: int, scale: int) -> None:
    if side > 1:
        raise Outdated
    answering.grade(visit, form, step, step.b if side else step.a, grade, scale)
    _saved(visit, form, step)
    if scale == BARE_SCALE:
        visit.toast = f"{_('Saved.')} {comparing.bare_direction_note()}"


def mark(visit: Visit, form: Form, step: Step, grade: int, key: int) -> None:
    scale = scale_of(step.section.question)
    if scale is None or key != rating.scale_key(scale):
        raise Outdated(_("The scale has changed, so this tap was not counted."))
    answering.rate(visit, form, step, grade)
    _saved(visit, form, step)


def equal(visit: Visit, form: Form, step: Step) -> None:
    _answer(visit, form, step, Judgement.equal(*step.pair))


def skip(visit: Visit, form: Form, step: Step) -> None:
    _answer(visit, form, step, None)


def accept(visit: Visit, form: Form, step: Step) -> None:
    answering.accept(visit, form, step)
    _saved(visit, form, step)


def keep(visit: Visit, form: Form, step: Step) -> None:
    answering.keep(visit, form, step)
    _saved(visit, form, step)


def finish(visit: Visit, form: Form, round_number: int, question_id: int) -> None:
    section = answering.open_section(form, round_number, question_id, visit.now)
    answering.finish(visit, form, section)
    visit.show(_next_screen(visit, form))


def decline(visit: Visit, form: Form, round_number: int, question_id: int) -> None:
    section = answering.open_section(form, round_number, question_id, visit.now)
    answering.decline(visit, form, section)
    visit.toast = _("Skipped “{title}”.", title=section.question.title)
    visit.show(_next_screen(visit, form))


def answer_more(visit: Visit, form: Form) -> None:
    answering.answer_more(visit, form)
    visit.show(_next_screen(visit, form))


def review(visit: Visit, form: Form, page: int = 0) -> None:
    visit.show(expert.answers(form, page, visit.now))


def rate_self(visit: Visit, form: Form, rating: int) -> None:
    voices.rate_oneself(visit, form.expert, rating)
    resume(visit, form)


def snooze(visit: Visit, form: Form) -> None:
    moment = reminders.snooze(visit, form.expert)
    visit.show(expert.snoozed(form.expert, moment))


def ask_reason(visit: Visit, form: Form, question_id: int, a: int, b: int) -> None:
    reasons.explainable(form, question_id, a, b)
    items = form.sections[question_id].question.items
    visit.expect("reason", form.expert.id, question_id, a, b)
    visit.show(expert.ask_reason(form.expert, items[a], items[b]))


def take_reason(visit: Visit, form: Form, question_id: int, a: int, b: int) -> None:
    reasons.give(visit, form, question_id, a, b, visit.text)
    visit.show(
        navigation.next_for(visit.session, form, visit.now).below(_("Your reason is saved."))
    )


def _answer(visit: Visit, form: Form, step: Step, judgement: Judgement | None) -> None:
    answering.answer(visit, form, step, judgement)
    _saved(visit, form, step)


def _saved(visit: Visit, form: Form, step: Step) -> None:
    visit.toast = _("Saved: {answer}", answer=comparing.answer_in_words(step))
    screen = _next_screen(visit, form)
    request = form.request_for(step)
    if request and request.reply in ("kept", "changed"):
        screen = comparing.offering_reason(screen, form, step)
    visit.show(screen)


def _next_screen(visit: Visit, form: Form) -> Screen:
    if not form.accepts(visit.now):  # this was the round's last reply, and deserves the thanks
        return expert.done(form)
    return navigation.next_for(visit.session, form, visit.now)
