"""A moderator's view of where a study stands, with the next steps as buttons."""

from collections.abc import Sequence

from handlers.screens.expert import cancel_button
from handlers.screens.parts import (
    Button,
    Screen,
    bold,
    button,
    few,
    notice,
    rows_of,
    shortened,
    when,
)
from locales import _, ngettext
from models import Expert, Round, Study
from models.states import BETWEEN_ROUNDS, ExpertState, ProposalStage, StudyState
from rounds.design.drafts import outline_of
from rounds.forms.effort import effort_of
from rounds.people import readers
from rounds.typed.outline import Outline, split_outline

MOST_OUTLINED = 30


def awaited_names(experts: Sequence[Expert]) -> str:
    if all(readers.shows_awaited(expert.study) for expert in experts):
        return few([readers.name_of(expert) for expert in experts])
    return ngettext("{n} expert", "{n} experts", len(experts))


def state_label(study: Study) -> str:
    if study.proposal_stage in (ProposalStage.OPEN, ProposalStage.SORTING):
        return (
            _("taking proposals") if study.state == StudyState.OPEN else _("the proposals are in")
        )
    return {
        StudyState.DRAFT: _("draft"),
        StudyState.OPEN: _("round {number} is open", number=study.round_number),
        StudyState.CLOSING: _("round {number} has closed", number=study.round_number),
        StudyState.PAUSED: _("waiting for the moderator"),
        StudyState.AGREED: _("agreed"),
        StudyState.FINISHED: _("finished without agreement"),
    }[study.state]


def study_labels(studies: Sequence[Study], limit: int = 40) -> list[str]:
    """A copy has the title of its original, so such buttons also say where each study stands."""
    titles = [shortened(study.title, limit) for study in studies]
    if len(set(titles)) == len(titles):
        return titles
    return [
        f"{number}. {shortened(study.title, limit // 2)} · {state_label(study)}"
        for number, study in enumerate(studies, 1)
    ]


def headline(study: Study) -> str:
    return bold(f"{study.title} — {state_label(study)}")


def back_button(study: Study) -> Button:
    return button(_("Back to the study"), "status", study.id)


def round_button(label: str, action: str, study: Study) -> Button:
    """A button that works only until the study moves to another round."""
    return button(label, action, study.id, study.round_number)


def draft(study: Study, link: str, experts: Sequence[Expert], *, countable: bool) -> Screen:
    recount = [round_button(_("Work out the result"), "close", study)] if countable else []
    return Screen(
        [
            headline(study),
            "",
            *outline_lines(outline_of(study)),
            "",
            *([effort_sentence(study), ""] if study.questions else []),
            _("Send this link to your experts:"),
            link,
            "",
            *_roster(experts),
            *_plan(study),
            _("The file's answers are in. Work out the result now, or open a round to add more.")
            if countable
            else _("Nobody gets a question until you open the round."),
        ],
        [
            recount,
            [round_button(_("Open the round"), "open", study)],
            [button(_("Try it"), "try", study.id), button(_("Edit"), "edit", study.id)],
            [button(_("Invite"), "invite", study.id), button(_("Deadline"), "deadline", study.id)],
            _manage(study),
        ],
    )


def open_round(study: Study, round_: Round, experts: Sequence[Expert], link: str) -> Screen:
    awaited = [expert for expert in experts if expert.awaited]
    lines: list[str | None] = [headline(study), deadline_line(study, round_), ""]
    if round_.is_follow_up:
        lines.append(_("This round closes by itself once those who were asked have replied."))
    else:
        lines.append(progress_count(experts))
    if awaited:
        lines.append(_("Still to answer: {names}", names=awaited_names(awaited)))
    lines += _problems(experts)
    if not round_.is_follow_up:
        lines += ["", _("More experts can join with this link:"), link]
    return Screen(
        lines,
        [
            [button(_("Refresh"), "status", study.id), button(_("Remind"), "remind", study.id)],
            [
                button(_("Deadline"), "deadline", study.id),
                round_button(_("Close the round"), "close", study),
            ],
            result_buttons(study) if study.round_number > 1 else [],
            _manage(study),
        ],
    )


def closing(study: Study) -> Screen:
    return notice(headline(study), _("I am working out the result, and will send it in a moment."))


def paused(study: Study, decision: Screen, experts: Sequence[Expert]) -> Screen:
    return Screen(
        [headline(study), "", *decision.lines, *_problems(experts), *_plan(study)],
        [
            *decision.keyboard,
            result_buttons(study),
            _manage(study),
        ],
    )


def ended(study: Study) -> Screen:
    return Screen(
        [headline(study), _("The study has ended.")],
        [
            result_buttons(study),
            [button(_("Reopen the study"), "revive", study.id)],
            [button(_("Copy to a new study"), "copy", study.id), _more_button(study)],
        ],
    )


def more(study: Study, *, is_owner: bool) -> Screen:
    """What else fits the study's state, beside the next steps that its status offers."""
    running, between_rounds = not study.ended, study.state in BETWEEN_ROUNDS
    offers = [
        (_("Message the panel"), "message", True),
        (_("Briefing"), "briefing", running or bool(study.briefing)),
        (_("Invite"), "invite", running and study.state != StudyState.DRAFT),
        (_("Open later"), "schedule", between_rounds),
        (_("Edit"), "edit", running and study.state != StudyState.DRAFT),
        (_("Try it"), "try", running and study.state != StudyState.DRAFT),
        (_("Experts"), "experts", not running),
        (_("Plan"), "plan", True),
        (_("Team"), "team", True),
        (_("Export"), "export", study.state == StudyState.OPEN and study.round_number == 1),
        (_("Finish the study"), "finish", study.state == StudyState.OPEN),
        (_("Make a copy"), "copy", running),
        (_("Erase the study"), "delete", is_owner),
    ]
    buttons = [button(label, action, study.id) for label, action, fits in offers if fits]
    return Screen([headline(study), _("What else?")], [*rows_of(buttons, 2), [back_button(study)]])


def result_buttons(study: Study) -> list[Button]:
    return [button(_("Results"), "results", study.id), button(_("Export"), "export", study.id)]


def progress_count(experts: Sequence[Expert]) -> str:
    active = [expert for expert in experts if expert.state == ExpertState.ACTIVE]
    if not active:
        return _("Nobody has joined yet.")
    finished = sum(not expert.awaited for expert in active)
    return _("Finished: {finished} of {count}.", finished=finished, count=len(active))


def deadline_line(study: Study, round_: Round) -> str:
    if round_.deadline is None:
        return _("There is no deadline.")
    return _("Deadline: {time}", time=when(round_.deadline, study.zone))


def invitation_controls(study: Study) -> Screen:
    if study.needs_approval:
        rule = _("Forward the message above. You approve each person who opens the link.")
    else:
        rule = _(
            "Forward the message above. Anyone with the link can join, unless you turn on "
            "“Approve joining” in /settings."
        )
    hint = None if study.briefing else _("A briefing would tell your experts what it is for.")
    changes = [
        button(_("Briefing"), "briefing", study.id),
        button(_("Revoke the link"), "revoke", study.id),
    ]
    return Screen([rule, hint], [changes, [back_button(study)]])


def confirm_revoking(study: Study) -> Screen:
    return Screen(
        [_("Revoke the link and make a new one? Those who have joined stay on the panel.")],
        [[button(_("Yes, revoke"), "revoke_yes", study.id), cancel_button()]],
    )


def confirm_finishing(study: Study, *, has_new_items: bool) -> Screen:
    warning = _("An item is new since the last result. Unless it is judged, there is no ranking.")
    return Screen(
        [
            bold(_("Finish “{title}” now?", title=study.title)),
            _(
                "No more answers will be taken. Everyone gets the ranking as it stands, labelled "
                "as not agreed unless the panel agrees."
            ),
            warning if has_new_items else None,
        ],
        [[round_button(_("Yes, finish"), "finish_yes", study), cancel_button()]],
    )


def confirm_deleting(study: Study) -> Screen:
    return Screen(
        [
            bold(_("Erase “{title}” for good?", title=study.title)),
            _("All its answers and results go with it. /export saves them first."),
        ],
        [[button(_("Yes, erase it"), "delete_yes", study.id), cancel_button()]],
    )


def outline_lines(outline: Outline) -> list[str]:
    criteria, alternatives = split_outline(outline)
    lines = _first(
        ["\u2003" * depth + f"{'◦' if depth else '•'} {name}" for depth, name in criteria]
    )
    if alternatives:
        lines += ["", _("Alternatives, judged under each lowest criterion:")]
    return lines + _first([f"• {name}" for name in alternatives])


def _first(lines: list[str]) -> list[str]:
    """The last line shows too, so that one can see that a long list came whole."""
    rest = len(lines) - MOST_OUTLINED - 1
    if rest < 2:
        return lines
    return [*lines[:MOST_OUTLINED], ngettext("…and {n} more", "…and {n} more", rest), lines[-1]]


def effort_sentence(study: Study) -> str:
    whole = effort_of(study)
    least, most = whole.least, whole.most
    effort = ngettext(
        "Each expert gets {n} question, about {minutes} min.",
        "Each expert gets {n} questions, about {minutes} min.",
        least,
        minutes=whole.least_minutes,
    )
    if least == most:
        return effort
    optional = ngettext("{n} more is optional.", "{n} more are optional.", most - least)
    return f"{effort} {optional}"


def _roster(experts: Sequence[Expert]) -> list[str]:
    names = [
        readers.name_of(expert)
        for expert in experts
        if expert.state in (ExpertState.ACTIVE, ExpertState.OFFLINE)
    ]
    joined = _("On the panel: {names}", names=few(names)) if names else _("Nobody has joined yet.")
    return [joined, *_problems(experts)]


def _problems(experts: Sequence[Expert]) -> list[str]:
    applicants = [readers.name_of(e) for e in experts if e.state == ExpertState.APPLIED]
    unreachable = [
        readers.name_of(e)
        for e in experts
        if e.state == ExpertState.ACTIVE and e.person and e.person.unreachable_since
    ]
    lines = []
    if applicants:
        lines.append(_("Waiting for your approval in /experts: {names}", names=few(applicants)))
    if unreachable:
        lines.append(_("Unreachable (they blocked the bot): {names}", names=few(unreachable)))
    return lines


def _plan(study: Study) -> list[str | None]:
    opens, deadline = study.opens_at, study.planned_deadline
    return [
        _("Opens: {time}", time=when(opens, study.zone)) if opens else None,
        _("Deadline: {time}", time=when(deadline, study.zone)) if deadline else None,
    ]


def _manage(study: Study) -> list[Button]:
    return [
        button(_("Experts"), "experts", study.id),
        button(_("Settings"), "settings", study.id),
        _more_button(study),
    ]


def _more_button(study: Study) -> Button:
    return button(_("More…"), "else", study.id)
