"""An expert's questions: direction, strength, scale and revision."""

import unicodedata
from collections.abc import Callable, Sequence
from itertools import takewhile
from operator import eq

from engine.scales import BARE_SCALE, SCALES, unified_value
from handlers.screens.levels import rating_in_words
from handlers.screens.parts import Button, Screen, bold, button, italic, rows_of, shortened, ticked
from locales import _, ngettext
from models import Question, Request, Study
from models.states import RequestKind
from reports.sentences.phrases import judgement_in_words, number, strength_word
from rounds.design.wording import STOCK_WORDINGS, question_asked
from rounds.forms.allowance import Allowance, Cell
from rounds.forms.effort import short_of_enough
from rounds.forms.form import Form, Step, suggestion_of
from rounds.forms.second_looks import pending_look
from rounds.forms.sections import Section
from rounds.running.answering import can_decline, can_finish, spot_of
from rounds.typed.outline import unqualified

FITS_A_BUTTON, FITS_HALF_A_ROW = 32, 22  # a phone cuts longer labels short
SIDES = "AB"


def step_button(label: str, action: str, form: Form, step: Step, *more: int) -> Button:
    return button(label, action, form.expert.id, *spot_of(form, step), *more)


def direction(form: Form, step: Step) -> Screen:
    section = step.section
    a, b = _names(step)
    lines = [*heading(form, section), position(form, step)]
    if _needs_letters(step):
        lines += ["", *_lettered(step)]
        a, b = _lettered_labels(step)
    request, extras = form.request_for(step), reading_buttons(form, step)
    is_answered = step.pair in section.answers and pending_look(section) != step.pair
    if request and request.kind == RequestKind.JOIN:
        lines += ["", _("This pair ties the other answers together. A rough view is enough.")]
    elif request and request.kind == RequestKind.AGAIN and request.reply is None:
        lines += ["", _("Everyone votes on this pair again. What do you think now?")]
    elif is_answered:
        lines += ["", _("Your answer: {answer}", answer=_in_short(step))]

    whole = (form.expert.id, form.round_number, section.question.id)
    if is_answered and not (request and request.reply is None):
        extras.append(button(_("Leave as it is"), "resume", form.expert.id))
    if can_decline(form, section):
        extras.append(button(_("Not my field"), "decline", *whole))
    finish = []
    if can_finish(form, section):
        lines += ["", bold(_("You have answered enough: tap Finish, or go on if you like."))]
        finish.append(button(_("Finish"), "enough", *whole))
    return Screen(
        lines,
        [
            [step_button(a, "pick", form, step, 0)],
            [step_button(b, "pick", form, step, 1)],
            [
                step_button(_("Equal"), "equal", form, step),
                step_button(_("Skip"), "skip", form, step),
                step_button(_("Back"), "back", form, step),
            ],
            *packed(extras),
            finish,
        ],
    )


def strength(form: Form, step: Step, side: int, scale: int) -> Screen:
    winner, loser = _names(step)[:: -1 if side else 1]
    if _needs_letters(step):
        question = _("You chose {side}. By how much?", side=SIDES[bool(side)])
    else:
        question = _("{a} over {b}: by how much?", a=winner, b=loser)

    def grade_button(label: str, grade: int, of: int) -> Button:
        return step_button(label, "grade", form, step, side, grade, of)

    grades = [
        grade_button(f"{strength_word(g, scale)} · ×{number(unified_value(g, scale), 1)}", g, scale)
        for g in range(2, scale + 1)
        if scale > 2
    ]
    scale_label = ngettext("Scale: {n} grade", "Scale: {n} grades", scale)
    topic = step.section.question.title
    is_first = all(j.ratio == 1 for each in form.sections.values() for j in each.judgements)
    return Screen(
        [
            bold(question),
            _("For “{title}”", title=shortened(topic, 60)) if len(form.sections) > 1 else None,
            italic(bare_direction_note()) if is_first else None,
        ],
        [
            *packed(grades),
            [grade_button(_("Can't say how much"), 2, 2)],
            [
                step_button(scale_label, "scales", form, step, side),
                step_button(_("Back"), "pair", form, step),
            ],
        ],
    )


def scales(form: Form, step: Step, side: int, present: int) -> Screen:
    choices = [
        step_button(
            ticked(ngettext("{n} grade", "{n} grades", scale), scale == present),
            *("scale", form, step, side, scale),
        )
        for scale in SCALES
    ]
    return Screen(
        [
            bold(_("How finely can you judge this?")),
            _("An answer on a finer scale counts for more, so take one only when you are sure."),
            bare_direction_note(),
        ],
        [*rows_of(choices, 2), [step_button(_("Back"), "pick", form, step, side)]],
    )


def bare_direction_note() -> str:
    ratio = number(unified_value(2, BARE_SCALE), 1)
    return _("“Can't say how much” counts as ×{ratio}, with little weight.", ratio=ratio)


def revision(form: Form, step: Step, request: Request, reasons: Sequence[str]) -> Screen:
    suggestion = suggestion_of(request, step.section.question)
    assert suggestion
    a, b = SIDES[0], SIDES[1]
    if not _needs_letters(step):
        a, b = _names(step)
    return Screen(
        [
            bold(_("Look again: {a} or {b}?", a=a, b=b)),
            *heading(form, step.section, emphasis=str),
            position(form, step),
            "",
            *([*_lettered(step), ""] if _needs_letters(step) else []),
            _("Your answer: {answer}", answer=_in_short(step)),
            _("The group's view: {view}", view=judgement_in_words(suggestion, _short_names(step))),
            *(["", _("Why others answered as they did:")] if reasons else []),
            *(italic(f"— {reason}") for reason in reasons),
            "",
            _("Keep your answer if you believe it: you may know what the others do not."),
        ],
        [
            [
                step_button(_("Keep mine"), "keep", form, step),
                step_button(_("Change mine"), "pair", form, step),
            ],
            [step_button(_("Accept the group's"), "accept", form, step)],
            reading_buttons(form, step),
        ],
    )


def details(form: Form, step: Step) -> Screen:
    lines: list[str] = []
    for name in _described(form, step):
        lines += [bold(name), form.study.descriptions[name], ""]
    back = step_button(_("Back"), "step", form, step)
    return Screen(lines or [_("These items have no description.")], [[back]])


def offering_reason(screen: Screen, form: Form, step: Step) -> Screen:
    """Add to the next screen a way to explain the last reply, which costs no tap to ignore."""
    why = button(_("Say why"), "why", form.expert.id, step.section.question.id, *step.pair)
    offer = _("Your last answer was: {answer}. If you like, say why.", answer=answer_in_words(step))
    return Screen([*screen.lines, "", italic(offer)], [*screen.keyboard, [why]])


def answer_in_words(step: Step, names: Sequence[str] = ()) -> str:
    names = names or step.section.question.items
    judgement = step.section.answers.get(step.pair)
    if step.a == step.b:
        study, question = step.section.expert.study, step.section.question
        given = rating_in_words(study, question, judgement) if judgement else _("skipped")
        return f"{names[step.a]}: {given}"
    if judgement:
        return judgement_in_words(judgement, names)
    return _("{a} or {b}: skipped", a=names[step.a], b=names[step.b])


def _in_short(step: Step) -> str:
    return answer_in_words(step, _short_names(step))


def heading(
    form: Form, section: Section, emphasis: Callable[[str], str] = bold
) -> list[str | None]:
    study, question = form.study, section.question
    asked = question_asked(study, question)
    lacks_title = study.wording not in STOCK_WORDINGS and asked == study.wording
    return [
        italic(_("Trial: these answers are not counted.")) if form.expert.is_trial else None,
        " › ".join(_path(study, question)) if question.position else None,
        emphasis(asked),
        _("For “{title}”", title=question.title) if lacks_title else None,
    ]


def _path(study: Study, question: Question) -> list[str]:
    earlier = study.lists[: question.position]
    parent = next((q for q in earlier if question.title in q.listed_items), None)
    if parent is None:
        return [question.title]
    return [*_path(study, parent), unqualified(question.title, parent.title)]


def position(form: Form, step: Step) -> str | None:
    requests, section = form.requests, step.section
    if request := form.request_for(step):
        place = requests.index(request) + 1
        count_line = _("Question {number} of {count}", number=place, count=len(requests))
        return f"{_('Round {number}', number=form.round_number)} · {count_line}"
    if allowance := form.allowance:
        return _position_in(allowance, step)
    if pending_look(section) == step.pair:
        return _("This pair once more, to be sure.")
    if not set(step.pair).isdisjoint(section.late_items):
        news = _("This one is new.") if step.a == step.b else _("This pair has a newly added item.")
        return None if step.pair in section.answers else news
    place, seen = [*section.main_answers, step.pair].index(step.pair) + 1, len(section.main_answers)
    if section.has_enough and place > seen:
        count_line = ngettext(
            "Optional: {n} more question", "Optional: {n} more questions", section.unseen
        )
    else:
        count = seen + short_of_enough(section)
        count_line = _("Question {number} of {count}", number=place, count=count)
    parts = [each.question for each in form.open_sections]
    if len(parts) == 1:
        return count_line
    part = _("Part {number} of {count}", number=parts.index(section.question) + 1, count=len(parts))
    return f"{part} · {count_line}" if section.pair_count > 1 else part


def _position_in(allowance: Allowance, step: Step) -> str:
    """Under a limit on time there is one count, across all the questions."""
    history, cell = allowance.history, Cell(step.section.question.id, *step.pair)
    is_look = pending_look(step.section) == step.pair
    place = len(history) + 1 if is_look else [*history, cell].index(cell) + 1
    if place > len(history) and not allowance.due:
        position = ngettext(
            "Optional: {n} more question", "Optional: {n} more questions", allowance.optional or 1
        )
    else:
        count = len(history) + allowance.due
        position = _("Question {number} of {count}", number=place, count=count)
    return f"{position}\n{_('This pair once more, to be sure.')}" if is_look else position


def packed(buttons: Sequence[Button]) -> list[list[Button]]:
    """Put two buttons in a row, and one alone where half a phone's width would cut its label."""
    rows: list[list[Button]] = []
    for key in buttons:
        pair = [*rows[-1], key] if rows else []
        if len(pair) == 2 and all(len(each.label) <= FITS_HALF_A_ROW for each in pair):
            rows[-1] = pair
        else:
            rows.append([key])
    return rows


def _names(step: Step) -> tuple[str, ...]:
    question = step.section.question
    return tuple(unqualified(question.items[item], question.title) for item in (step.a, step.b))


def _needs_letters(step: Step) -> bool:
    """Names that a phone cuts short may look the same."""
    return max(map(_width, _names(step))) > FITS_A_BUTTON


def _width(text: str) -> int:
    return sum(2 if unicodedata.east_asian_width(sign) in "WF" else 1 for sign in text)


def _lettered(step: Step) -> list[str]:
    return [f"{side}: {name}" for side, name in zip(SIDES, _names(step), strict=True)]


def _lettered_labels(step: Step) -> list[str]:
    """Leave out the words that both names begin with, so that the buttons show the difference."""
    words = [name.split() for name in _names(step)]
    shared = len(list(takewhile(bool, map(eq, words[0][:-1], words[1][:-1]))))
    return [
        shortened(f"{side}: {'…' if shared else ''}{' '.join(name[shared:])}", FITS_A_BUTTON)
        for side, name in zip(SIDES, words, strict=True)
    ]


def _short_names(step: Step) -> list[str]:
    """Return the question's items, with this pair as its screen calls them."""
    names = list(step.section.question.items)
    names[step.a], names[step.b] = tuple(SIDES) if _needs_letters(step) else _names(step)
    return names


def _described(form: Form, step: Step) -> list[str]:
    question = step.section.question
    names = dict.fromkeys((question.items[step.a], question.items[step.b], question.title))
    return [name for name in names if name in form.study.descriptions]


def reading_buttons(form: Form, step: Step) -> list[Button]:
    details = [step_button(_("Details"), "details", form, step)] if _described(form, step) else []
    briefing = [step_button(_("Briefing"), "briefed", form, step)] if form.study.briefing else []
    return details + briefing
