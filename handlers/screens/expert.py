"""What an expert sees around the questions."""

from datetime import datetime

from handlers.screens.answering import answer_in_words, step_button
from handlers.screens.briefing import about, who_sees_what
from handlers.screens.parts import Button, Page, Screen, bold, button, local_time, notice, shortened
from locales import _, ngettext
from models import Expert, Study
from models.states import StudyState
from rounds.forms.effort import minutes_left, needed_from
from rounds.forms.form import Form, Step
from rounds.limits import MAX_REASON
from rounds.running.answering import can_answer_more


def welcome(study: Study) -> list[str | None]:
    """After consent, the briefing and who sees what have only just been read."""
    how = _(
        "I show you two things at a time, and you pick one. Skip what you cannot judge, and stop "
        "whenever you like."
    )
    if any(question.is_rated for question in study.questions):
        how = _(
            "I ask short questions, and you answer with a tap or two. Skip what you cannot judge, "
            "and stop whenever you like."
        )
    if study.proposal_stage:
        how = _("First you can propose what to consider.") + f" {how}"
    greeting = bold(_("You are on the panel for “{title}”.", title=study.title))
    if study.needs_consent:
        return [greeting, how]
    return [greeting, *about(study), "", f"{how} {who_sees_what(study)}"]


def applied(study: Study) -> Screen:
    return notice(
        _(
            "I have asked the moderator of “{title}” to let you in, and will write when they do.",
            title=study.title,
        )
    )


def never_admitted(study: Study) -> Screen:
    return notice(_("“{title}” has ended before the moderator let you in.", title=study.title))


def removed(study: Study) -> Screen:
    return notice(
        _("The moderator has not kept you on the panel for “{title}”.", title=study.title)
    )


def round_opened(form: Form) -> list[str | None]:
    title = form.study.title
    if form.is_proposing:
        news = _("“{title}” is open for your proposals.", title=title)
    elif not (form.expert.awaited and form.has_begun):
        news = _("“{title}” is open for your answers.", title=title)
    else:
        news = ngettext(
            "“{title}”, round {number}: I have {n} more question for you.",
            "“{title}”, round {number}: I have {n} more questions for you.",
            needed_from(form) or form.count_left(),
            title=title,
            number=form.round_number,
        )
    return [news, deadline_line(form)]


def deadline_line(form: Form) -> str | None:
    deadline = form.round and form.round.deadline
    return local_time(_("Deadline:"), deadline, form.study.zone) if deadline else None


def deadline_moved(form: Form) -> Screen:
    return Screen(
        [
            _("The deadline of “{title}” has changed.", title=form.study.title),
            deadline_line(form) or _("There is no deadline."),
        ],
        [[continue_button(form.expert)]],
    )


def reminder(form: Form) -> Screen:
    title = form.study.title
    if needed := needed_from(form):
        left = ngettext(
            "Reminder: {n} question is waiting for you in “{title}”.",
            "Reminder: {n} questions are waiting for you in “{title}”.",
            needed,
            title=title,
        )
    else:
        left = _("Reminder: you have answered enough in “{title}”, and can finish.", title=title)
    snooze = button(_("Remind me later"), "snooze", form.expert.id)
    return Screen([left, deadline_line(form)], [[continue_button(form.expert), snooze]])


def snoozed(expert: Expert, moment: datetime) -> Screen:
    line = local_time(_("Next reminder:"), moment, expert.study.zone)
    return Screen([bold(expert.study.title), line], [[continue_button(expert)]])


def standing(form: Form, now: datetime, *, about_result: bool = False) -> Screen:
    """Where an expert stands in a study that has not ended."""
    study, expert = form.study, form.expert
    lines: list[str | None] = [bold(study.title)]
    if about_result:
        lines.append(_("There is no result to show yet. I will send it when the study ends."))
    if not form.accepts(now):
        lines += waiting(study).lines[1:]
    elif form.is_proposing:
        lines += [_("You can send proposals until the round closes."), deadline_line(form)]
    elif needed := needed_from(form):
        left = ngettext(
            "You still have {n} question to answer, about {minutes} min.",
            "You still have {n} questions to answer, about {minutes} min.",
            needed,
            minutes=max(1, minutes_left(form)),
        )
        lines += [left, deadline_line(form)]
    elif expert.awaited:
        lines.append(_("You have answered enough. Continue, to finish or to answer more."))
    else:
        lines.append(_("You have nothing left to answer for now."))
    own = [button(_("My answers"), "answers", expert.id, 0)] if form.has_begun else []
    return Screen(
        lines,
        [
            [continue_button(expert)] if expert.awaited else [],
            [*own, button(_("About the study"), "about", expert.id)],
            [] if expert.awaited else own_ranking_button(form),
        ],
    )


def self_rating(expert: Expert) -> Screen:
    words = [_("Hardly at all"), _("A little"), _("Fairly well"), _("Well"), _("Very well")]
    return Screen(
        [
            bold(_("How well do you know the subject of “{title}”?", title=expert.study.title)),
            _("This is one of the things that decide how much your answers count."),
        ],
        [[button(f"{n} · {word}", "rate", expert.id, n)] for n, word in enumerate(words, 1)],
    )


def waiting(study: Study) -> Screen:
    if study.state != StudyState.DRAFT:
        news = _("The round has closed. I will write when there is more to do, or a result.")
    else:
        news = _("The questions are not open yet. I will write as soon as they are.")
    opening = local_time(_("Opens:"), study.opens_at, study.zone) if study.opens_at else None
    return notice(bold(study.title), news, opening)


def done(form: Form) -> Screen:
    expert, study = form.expert, form.study
    if expert.is_trial:
        back = button(_("Back to the study"), "status", study.id)
        return Screen([_("That is all that an expert sees. None of it was counted.")], [[back]])
    if not any(section.answers or section.seat for section in form.open_sections):
        return notice(bold(study.title), _("There is nothing for you to answer in this round."))
    buttons = [button(_("My answers"), "answers", expert.id, 0)]
    if can_answer_more(form):
        buttons.append(button(_("Answer more"), "more", expert.id))
    return Screen(
        [
            bold(_("Thank you, that is all for “{title}” for now.", title=study.title)),
            _("Your answers are saved. I will write when there is more to do, or a result."),
        ],
        [buttons, own_ranking_button(form)],
    )


def own_ranking_button(form: Form) -> list[Button]:
    has_one = any(section.judgements for section in form.sections.values())
    return [button(_("My ranking"), "own_ranking", form.expert.id, 0)] if has_one else []


def answers(form: Form, number: int, now: datetime) -> Screen:
    sections = form.sections.values()
    page = Page([Step(section, *pair) for section in sections for pair in section.answers], number)
    lines: list[str | None] = [bold(_("Your answers in “{title}”", title=form.study.title))]
    buttons, part = [], None
    for place, step in page.numbered():
        if len(sections) > 1 and step.section is not part:
            lines += ["", bold(step.section.question.title)]
        part = step.section
        lines.append(f"{place}. {answer_in_words(step)}")
        if form.accepts(now) and part.changeable:
            names = [shortened(part.question.items[item], 20) for item in sorted(set(step.pair))]
            buttons.append([step_button(f"{place}. {' · '.join(names)}", "pair", form, step)])
    if not page.entries:
        hint = _("You have not answered anything yet.")
    else:
        hint = _("Tap one to change it.") if buttons else _("These cannot be changed now.")
    last = [continue_button(form.expert)] if form.accepts(now) else []
    turners = page.turners("answers", form.expert.id)
    return Screen([*lines, "", hint, page.caption], [*buttons, turners, last])


def ask_reason(expert: Expert, a: str, b: str) -> Screen:
    if expert.study.hides_names:
        moderators = _("So will the moderators.")
    else:
        moderators = _("The moderators will see it with your name.")
    why = _("Why did you answer as you did on {a} or {b}?", a=a, b=b)
    if a == b:
        why = _("Why did you rate {item} as you did?", item=a)
    return Screen(
        [
            bold(why),
            _(
                "Type a sentence or two, up to {limit} characters. Others who are asked the same "
                "will see it without your name.",
                limit=MAX_REASON,
            )
            + f" {moderators}",
        ],
        [[button(_("Never mind"), "resume", expert.id)]],
    )


def confirm_leaving(expert: Expert) -> Screen:
    return Screen(
        [
            bold(_("Leave the panel for “{title}”?", title=expert.study.title)),
            _("I will ask you nothing more. The answers that you gave still count."),
        ],
        [[button(_("Yes, leave"), "leave_yes", expert.id), cancel_button()]],
    )


def continue_button(expert: Expert) -> Button:
    return button(_("Continue"), "resume", expert.id)


def cancel_button() -> Button:
    return button(_("Cancel"), "cancel")
