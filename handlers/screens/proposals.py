"""The round of proposals, as experts see it and as the moderator sorts it."""

from collections.abc import Sequence

from handlers.screens import expert as expert_screens
from handlers.screens.parts import Button, Page, Screen, bold, button, few, shortened, when
from handlers.screens.study import (
    awaited_names,
    back_button,
    deadline_line,
    expert_name,
    headline,
    round_button,
)
from locales import _, ngettext
from models import Expert, HeldText, Proposal, Round, Study
from models.states import ExpertState, ProposalStage
from reports.sentences.planning import proposals_sentence
from rounds.design.drafts import names_in
from rounds.design.proposals import Idea, count
from rounds.forms.form import Form
from rounds.people.anonymity import is_veiled


def call(form: Form, own: Sequence[Proposal]) -> Screen:
    """An expert sees their own proposals, and never anybody else's."""
    expert, title = form.expert, form.study.title
    if not expert.has_proposed:
        return Screen(
            [
                bold(_("What should be considered for “{title}”?", title=title)),
                _(
                    "Send me your proposals in your own words, each on its own line. Text after "
                    "{bar} is a description. The other experts will not learn who proposed what.",
                    bar="|",
                ),
            ],
            [[button(_("I have none"), "no_ideas", expert.id)]],
        )
    return Screen(
        [
            bold(_("Thank you. Your proposals for “{title}”:", title=title))
            if own
            else bold(_("Thank you. You have no proposal for “{title}”.", title=title)),
            *(f"• {proposal.text}" for proposal in own),
            "",
            _("You can send more until the round closes. I will write when the comparisons begin."),
        ],
        [[button(_("Take one back"), "own_ideas", expert.id, 0)] if own else []],
    )


def withdrawing(expert: Expert, own: Sequence[Proposal], number: int) -> Screen:
    page = Page(own, number)
    return Screen(
        [_("Tap the proposal to take back."), page.caption],
        [
            *([button(shortened(p.text), "withdraw", expert.id, p.id)] for p in page.entries),
            page.turners("own_ideas", expert.id),
            [button(_("Back"), "resume", expert.id)],
        ],
    )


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


def taken(screen: Screen, expert: Expert, held: HeldText, after_id: int) -> Screen:
    """Text is taken for proposals without asking, so there must be a way back."""
    undo = button(_("That was for the moderators"), "not_ideas", expert.id, held.id, after_id)
    return Screen(screen.lines, [*screen.keyboard, [undo]])


def planned(study: Study, link: str, experts: Sequence[Expert]) -> Screen:
    opens, deadline = study.opens_at, study.planned_deadline
    joined = few([expert_name(expert) for expert in experts if expert.state == ExpertState.ACTIVE])
    return Screen(
        [
            headline(study),
            _("First the experts propose items. You sort them, and the same panel compares them."),
            _own_items(study),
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
            _manage(study),
            _do_without(study),
        ],
    )


def collecting(
    study: Study, round_: Round, experts: Sequence[Expert], ideas: Sequence[Idea], link: str
) -> Screen:
    awaited = [expert for expert in experts if expert.awaited]
    is_shown = ideas and not is_veiled(study)
    return Screen(
        [
            headline(study),
            deadline_line(study, round_),
            "",
            _("Proposals so far: {count}.", count=count(ideas).proposals),
            _("Still to answer: {names}", names=awaited_names(awaited)) if awaited else None,
            "",
            _("More experts can join with this link:"),
            link,
        ],
        [
            [button(_("See the proposals"), "ideas", study.id, 0)] if is_shown else [],
            [button(_("Refresh"), "status", study.id), button(_("Remind"), "remind", study.id)],
            [
                button(_("Deadline"), "deadline", study.id),
                round_button(_("Close the round"), "close", study),
            ],
            _manage(study),
        ],
    )


def sorting(study: Study, ideas: Sequence[Idea], number: int) -> Screen:
    page = Page(ideas, number)
    lines = [headline(study), proposals_sentence(count(ideas)), _own_items(study), ""]
    lines += [f"{place}. {_counted(idea)}" for place, idea in page.numbered()]
    hint = _("Tap one to reword, merge or drop it.") if ideas else None
    rows = [
        [button(f"{place}. {shortened(idea.name)}", "idea", study.id, idea.number)]
        for place, idea in page.numbered()
    ]
    rows.append(page.turners("ideas", study.id))
    if study.proposal_stage == ProposalStage.OPEN:
        rows.append([back_button(study)])
    else:
        rows += [_adopting(study) if ideas else _do_without(study)]
        rows += [[button(_("Ask for more proposals"), "more_ideas", study.id)]]
    return Screen([*lines, page.caption, "", hint], rows)


def idea(study: Study, chosen: Idea, page: int) -> Screen:
    about = study.id, chosen.number
    others = [text for text in chosen.wordings if text != chosen.name]
    return Screen(
        [
            bold(_counted(chosen)),
            chosen.description or None,
            *(["", _("Proposed as:"), *(f"• {t}" for t in chosen.wordings[:20])] if others else []),
        ],
        [
            [
                button(_("Reword"), "reword", *about),
                button(_("Merge with…"), "merge", *about, 0),
            ],
            [
                button(
                    _("Keep") if chosen.dropped else _("Drop"), "sift", *about, not chosen.dropped
                ),
                *([button(_("Split up"), "split", *about)] if len(chosen.wordings) > 1 else []),
            ],
            [button(_("Back"), "ideas", study.id, page)],
        ],
    )


def merging(study: Study, kept: Idea, others: Sequence[Idea], number: int) -> Screen:
    page, about = Page(others, number), (study.id, kept.number)
    return Screen(
        [
            _("Which says the same as “{name}”? The likeliest come first.", name=kept.name),
            page.caption,
        ],
        [
            *([button(shortened(o.name), "merge_in", *about, o.number)] for o in page.entries),
            page.turners("merge", *about),
            [button(_("Back"), "idea", *about)],
        ],
    )


def _own_items(study: Study) -> str | None:
    names = few(names_in(study))
    return _("Your own items: {names}", names=names) if names else None


def _counted(idea: Idea) -> str:
    line = f"{idea.name} — " + ngettext("{n} expert", "{n} experts", idea.experts)
    return _("{idea} (dropped)", idea=line) if idea.dropped else line


def _adopting(study: Study) -> list[Button]:
    """A list that was there before may be more of the same, or the criteria."""
    if len(study.lists) > 1 or len(study.lists[0].items) < 2:
        return [button(_("Use this list"), "adopt", study.id, False)]
    return [
        button(_("Add to my items"), "adopt", study.id, False),
        button(_("Judge by my items"), "adopt", study.id, True),
    ]


def _do_without(study: Study) -> list[Button]:
    if len(study.lists[0].items) < 2:
        return [button(_("Write the items myself"), "outline", study.id)]
    return [button(_("Do without proposals"), "no_proposals", study.id)]


def _manage(study: Study) -> list[Button]:
    return [button(_("Experts"), "experts", study.id), button(_("More…"), "else", study.id)]
