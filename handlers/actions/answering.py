"""An expert's taps on a question."""

from engine.panel import Judgement
from engine.scales import SCALES
from handlers import announcements, views
from handlers.screens import comparing, expert
from handlers.screens.parts import Screen
from handlers.visit import Visit
from locales import _
from rounds import answering, membership, reminders
from rounds.refusal import Outdated
from rounds.worksheet import Sheet, Step, Worksheet


def resume(visit: Visit, worksheet: Worksheet) -> None:
    visit.show(views.next_for(visit.session, worksheet, visit.now))


def show_step(visit: Visit, worksheet: Worksheet, step: Step) -> None:
    visit.show(views.step_screen(visit.session, worksheet, step))


def show_pair(visit: Visit, worksheet: Worksheet, step: Step) -> None:
    visit.show(comparing.direction(worksheet, step))


def show_details(visit: Visit, worksheet: Worksheet, step: Step) -> None:
    visit.show(comparing.details(worksheet, step))


def go_back(visit: Visit, worksheet: Worksheet, step: Step) -> None:
    if worksheet.open_revision(step):
        show_step(visit, worksheet, step)
    elif earlier := worksheet.step_before(step):
        show_pair(visit, worksheet, earlier)
    else:
        visit.toast = _("This is your first question.")


def pick(visit: Visit, worksheet: Worksheet, step: Step, side: int) -> None:
    visit.toast = _("Now say by how much.")
    visit.show(comparing.strength(worksheet, step, side, visit.person.scale))


def show_scales(visit: Visit, worksheet: Worksheet, step: Step, side: int) -> None:
    visit.show(comparing.scales(worksheet, step, side, visit.person.scale))


def choose_scale(visit: Visit, worksheet: Worksheet, step: Step, side: int, scale: int) -> None:
    if scale not in SCALES:
        raise Outdated
    visit.person.scale = scale
    pick(visit, worksheet, step, side)


def grade(
    visit: Visit, worksheet: Worksheet, step: Step, side: int, grade: int, scale: int
) -> None:
    if side > 1 or scale not in SCALES or not 2 <= grade <= scale:
        raise Outdated
    winner, loser = (step.b, step.a) if side else (step.a, step.b)
    _answer(visit, worksheet, step, Judgement.graded(winner, loser, grade, scale))


def equal(visit: Visit, worksheet: Worksheet, step: Step) -> None:
    _answer(visit, worksheet, step, Judgement.equal(*step.pair))


def skip(visit: Visit, worksheet: Worksheet, step: Step) -> None:
    _answer(visit, worksheet, step, None)


def accept(visit: Visit, worksheet: Worksheet, step: Step) -> None:
    answering.accept(visit.session, worksheet, step, visit.now)
    _saved(visit, worksheet, step)


def keep(visit: Visit, worksheet: Worksheet, step: Step) -> None:
    answering.keep(worksheet, step, visit.now)
    _saved(visit, worksheet, step)


def finish(visit: Visit, worksheet: Worksheet, round_number: int, question_id: int) -> None:
    sheet = answering.open_sheet(worksheet, round_number, question_id, visit.now)
    answering.finish(visit.session, worksheet, sheet)
    visit.show(_move_on(visit, worksheet, sheet))


def decline(visit: Visit, worksheet: Worksheet, round_number: int, question_id: int) -> None:
    sheet = answering.open_sheet(worksheet, round_number, question_id, visit.now)
    answering.decline(visit.session, worksheet, sheet)
    visit.toast = _("Skipped “{title}”.", title=sheet.question.title)
    visit.show(_move_on(visit, worksheet, sheet))


def answer_more(visit: Visit, worksheet: Worksheet) -> None:
    answering.resume_all(worksheet, visit.now)
    announcements.progressed(visit, worksheet)
    resume(visit, worksheet)


def review(visit: Visit, worksheet: Worksheet, page: int = 0) -> None:
    visit.show(expert.answers(worksheet, page, visit.now))


def rate_self(visit: Visit, worksheet: Worksheet, rating: int) -> None:
    membership.rate_self(worksheet.expert, rating)
    resume(visit, worksheet)


def snooze(visit: Visit, worksheet: Worksheet) -> None:
    moment = reminders.snooze(visit.session, worksheet.expert, visit.now)
    visit.show(expert.snoozed(worksheet.expert, moment))


def ask_reason(visit: Visit, worksheet: Worksheet, question_id: int, a: int, b: int) -> None:
    answering.explainable(worksheet, question_id, a, b)
    items = worksheet.sheets[question_id].question.items
    visit.expect("reason", worksheet.expert.id, question_id, a, b)
    visit.show(expert.ask_reason(worksheet.expert, items[a], items[b]))


def take_reason(visit: Visit, worksheet: Worksheet, question_id: int, a: int, b: int) -> None:
    request = answering.explainable(worksheet, question_id, a, b)
    answering.give_reason(visit.session, request, visit.text)
    announcements.reason_given(visit, request)
    visit.show(
        views.next_for(visit.session, worksheet, visit.now).below(_("Your reason is saved."))
    )


def _answer(visit: Visit, worksheet: Worksheet, step: Step, judgement: Judgement | None) -> None:
    answering.record(visit.session, worksheet, step, judgement, visit.now)
    _saved(visit, worksheet, step)


def _saved(visit: Visit, worksheet: Worksheet, step: Step) -> None:
    visit.toast = _("Saved: {answer}", answer=comparing.answer_in_words(step))
    screen = _move_on(visit, worksheet, step.sheet)
    request = worksheet.request_for(step)
    if request and request.reply in ("kept", "changed"):
        screen = comparing.offering_reason(screen, worksheet, step)
    visit.show(screen)


def _move_on(visit: Visit, worksheet: Worksheet, sheet: Sheet) -> Screen:
    # Drawn first: if this was the round's last reply, its giver still deserves the thanks.
    if circle := answering.new_contradiction(visit.session, worksheet, sheet):
        screen = comparing.contradiction(worksheet, sheet, circle)
    else:
        screen = views.next_for(visit.session, worksheet, visit.now)
    announcements.progressed(visit, worksheet)
    return screen
