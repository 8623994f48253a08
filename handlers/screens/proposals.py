"""The round of proposals, as experts and moderators see it while it is planned or open."""

from collections.abc import Sequence

from handlers.screens import expert as expert_screens
from handlers.screens.labels import distinct_labels
from handlers.screens.parts import (
    Button,
    Page,
    Screen,
    bold,
    button,
    few,
    italic,
    shortened,
    ticked,
    when,
)
from handlers.screens.study import (
    awaited_names,
    back_button,
    deadline_line,
    headline,
    round_button,
)
from locales import _
from models import Expert, HeldText, Proposal, Round, Study
from models.states import ExpertState
from rounds.design.drafts import name_key, names_in, outline_of
from rounds.design.goals import WHOLE_STUDY, goal_in_hand, goals_of, parts_of, possible_goals
from rounds.forms.form import Form
from rounds.people import readers
from rounds.people.anonymity import is_veiled
from rounds.typed.proposals import Message, read_literally


def call(form: Form, own: Sequence[Proposal]) -> Screen:
    """An expert sees their own proposals, and never anybody else's."""
    expert, title = form.expert, form.study.title
    if goals_of(form.study) != [WHOLE_STUDY]:
        return _call_under_goal(form, own)
    sent = [f"• {proposal.text}" for proposal in own]
    if not expert.has_proposed:
        return Screen(
            [
                bold(_("What should be considered for “{title}”?", title=title)),
                _how(),
                *(["", _("You have sent these already:"), *sent] if own else []),
            ],
            [[_none_button(expert, own)], _withdraw_button(expert, own)],
        )
    return Screen(
        [
            bold(_("Thank you. Your proposals for “{title}”:", title=title))
            if own
            else bold(_("Thank you. You have no proposal for “{title}”.", title=title)),
            *sent,
            "",
            _what_follows(),
        ],
        [_withdraw_button(expert, own)],
    )


def _call_under_goal(form: Form, own: Sequence[Proposal]) -> Screen:
    expert, study, goals = form.expert, form.study, goals_of(form.study)
    goal = goal_in_hand(expert)
    place, here = goals.index(goal), [each for each in own if each.goal == goal]
    there, is_last = few(parts_of(outline_of(study), goal)), goal == goals[-1]
    turners = [
        button(label, "goal", expert.id, name_key(goals[to]))
        for label, to in ((_("‹ Previous"), place - 1), (_("Next goal ›"), place + 1))
        if 0 <= to < len(goals)
    ]
    position = _("Goal {number} of {count}", number=place + 1, count=len(goals))
    return Screen(
        [
            f"{study.title} · {position}" if len(goals) > 1 else study.title,
            bold(_("What should come under “{goal}”?", goal=goal)),
            study.descriptions.get(goal),
            _("It has these already: {names}", names=there) if there else None,
            "",
            _("Your proposals:") if here else _how(),
            *(f"• {proposal.text}" for proposal in here),
            "",
            _("Thank you.") + " " + _what_follows() if expert.has_proposed else None,
        ],
        [
            turners,
            [_none_button(expert, here)] if is_last and not expert.has_proposed else [],
            _withdraw_button(expert, own),
        ],
    )


def _how() -> str:
    return _(
        "Send me your proposals in your own words, each on its own line. Text after "
        "{bar} is a description. The other experts will not learn who proposed what.",
        bar="|",
    )


def _what_follows() -> str:
    return _("You can send more until the round closes. I will write when the comparisons begin.")


def _none_button(expert: Expert, own: Sequence[Proposal]) -> Button:
    return button(_("I have no more") if own else _("I have none"), "no_ideas", expert.id)


def _withdraw_button(expert: Expert, own: Sequence[Proposal]) -> list[Button]:
    return [button(_("Take one back"), "own_ideas", expert.id, 0)] if own else []


def withdrawing(expert: Expert, own: Sequence[Proposal], number: int) -> Screen:
    page, labels = Page(own, number), distinct_labels([_with_goal(each) for each in own])
    return Screen(
        [_("Tap the proposal to take back."), page.caption],
        [
            *([button(labels[_with_goal(p)], "withdraw", expert.id, p.id)] for p in page.entries),
            page.turners("own_ideas", expert.id),
            [button(_("Back"), "resume", expert.id)],
        ],
    )


def _with_goal(proposal: Proposal) -> str:
    return f"{proposal.text} ({proposal.goal})" if proposal.goal else proposal.text


def reminder(form: Form) -> Screen:
    expert = form.expert
    return Screen(
        [
            _("Reminder: “{title}” is waiting for your proposals.", title=form.study.title),
            expert_screens.deadline_line(form),
        ],
        [
            [
                expert_screens.continue_button(expert),
                button(_("Remind me later"), "snooze", expert.id),
            ]
        ],
    )


def taken(
    screen: Screen, expert: Expert, held: HeldText, after_id: int, message: Message
) -> Screen:
    """Text is taken for proposals without asking, so there must be a way back."""
    about = expert.id, held.id, after_id
    literal = [button(_("Take each line as I wrote it"), "as_written", *about)]
    return Screen(
        [
            *screen.lines,
            *(italic(_("I left out “{text}”.", text=shortened(t))) for t in message.left_out[:5]),
        ],
        [
            *screen.keyboard,
            literal if message.suggestions != read_literally(held.text) else [],
            [button(_("That was for the moderators"), "not_ideas", *about)],
        ],
    )


def choosing_goals(study: Study, number: int) -> Screen:
    possible, chosen = possible_goals(study), goals_of(study)
    page, labels = Page(possible, number), distinct_labels(possible)

    def switch(goal: str) -> Button:
        is_on = goal in chosen
        return button(ticked(labels[goal], is_on), "ask_under", study.id, name_key(goal), not is_on)

    return Screen(
        [
            bold(_("Under which goals should the experts propose?")),
            _("Tick each. The proposals that you keep become that goal's parts."),
            page.caption,
        ],
        [
            *([switch(goal)] for goal in page.entries),
            page.turners("goals", study.id),
            [back_button(study)],
        ],
    )


def planned(study: Study, link: str, experts: Sequence[Expert]) -> Screen:
    opens, deadline = study.opens_at, study.planned_deadline
    joined = few(
        [readers.name_of(expert) for expert in experts if expert.state == ExpertState.ACTIVE]
    )
    return Screen(
        [
            headline(study),
            _("First the experts propose items. You sort them, and the same panel compares them."),
            asked_for(study),
            "",
            _("Send this link to your experts:"),
            link,
            "",
            _("On the panel: {names}", names=joined) if joined else _("Nobody has joined yet."),
            _("Opens: {time}", time=when(opens, study.zone)) if opens else None,
            _("Deadline: {time}", time=when(deadline, study.zone)) if deadline else None,
        ],
        [
            [
                button(_("Open the proposals"), "more_ideas", study.id),
                button(_("Refresh"), "status", study.id),
            ],
            [
                button(_("Deadline"), "deadline", study.id),
                button(_("Open later"), "schedule", study.id),
            ],
            [button(_("Ask under chosen goals"), "goals", study.id, 0)]
            if possible_goals(study)
            else [],
            _manage(study),
            do_without(study),
        ],
    )


def collecting(
    study: Study, round_: Round, experts: Sequence[Expert], count: int, link: str
) -> Screen:
    awaited = [expert for expert in experts if expert.awaited]
    return Screen(
        [
            headline(study),
            deadline_line(study, round_),
            "",
            None if is_veiled(study) else _("Proposals so far: {count}.", count=count),
            _("Still to answer: {names}", names=awaited_names(awaited)) if awaited else None,
            "",
            _("More experts can join with this link:"),
            link,
        ],
        [
            [button(_("Refresh"), "status", study.id), button(_("Remind"), "remind", study.id)],
            [
                button(_("Deadline"), "deadline", study.id),
                round_button(_("Close the round"), "close", study),
            ],
            _manage(study),
        ],
    )


def asked_for(study: Study) -> str | None:
    if (goals := goals_of(study)) != [WHOLE_STUDY]:
        return _("Proposals are asked for under: {names}", names=few(goals))
    names = few(names_in(study))
    return _("Your own items: {names}", names=names) if names else None


def do_without(study: Study) -> list[Button]:
    if len(study.lists[0].items) < 2:
        return [button(_("Write the items myself"), "outline", study.id)]
    return [button(_("Do without proposals"), "no_proposals", study.id)]


def _manage(study: Study) -> list[Button]:
    return [button(_("Experts"), "experts", study.id), button(_("More…"), "else", study.id)]
