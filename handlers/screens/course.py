"""What follows a round, and the choices that a moderator has when the study waits for them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from engine.feedback.outlook import Outlook
from engine.record import Change, adds_items
from engine.results import Analysis
from handlers.records import dossier_of
from handlers.screens.expert import cancel_button
from handlers.screens.parts import Button, Screen, bold, button, few, notice
from handlers.screens.rankings import more
from handlers.screens.study import awaited_names, deadline_line, round_button
from locales import _, ngettext
from models import Expert, Request, Round, Study
from models.states import RequestKind
from reports.outcome import ranking
from reports.sentences import phrases
from reports.sentences.experts import ranking_in_words
from reports.sentences.record import change_sentence
from reports.sentences.settled import settled_sentence
from rounds.counts.course import ENDINGS, Outcome
from rounds.counts.results import Results

LISTED = 5
"""How many experts' requests, or questions' camps, are spelt out."""
IN_SUMMARY = 2


class Asked(NamedTuple):
    requests: Sequence[Request]
    """Those of the first few experts."""
    more_experts: int


@dataclass(frozen=True)
class Pause:
    outcome: Outcome
    found: Results | None
    names: Mapping[str, str]
    held: Asked
    unanswered: int
    """The last round's requests without a reply."""
    uncounted: Sequence[Change]
    countable: bool

    @property
    def has_new_items(self) -> bool:
        return adds_items(self.uncounted)


def decision(study: Study, pause: Pause) -> Screen:
    """Say why the study waits, and offer the sensible ways on."""
    recount = [round_button(_("Work out the result"), "close", study)] if pause.countable else []
    lines = _reason(study, pause)
    if pause.uncounted:
        lines += ["", _("Not in the last result yet:"), *change_lines(pause.uncounted, pause.names)]
    ways = [*_ways_on(study, pause), round_button(_("Reopen to everyone"), "reopen", study)]
    finish = [button(_("Finish the study"), "finish", study.id)]
    rows = [[way] for way in ways]
    rows.insert(int(pause.has_new_items), recount)  # those must be asked about first
    remedies = {
        "empty": (_("Invite"), "invite"),
        "incomplete": (_("Invite"), "invite"),
        "unmeasured": (_("Invite"), "invite"),
        "figures": (_("Plan"), "plan"),
    }
    remedy = [button(*remedies[pause.outcome], study.id)] if pause.outcome in remedies else []
    if pause.outcome in ("counted", "changed", "doubt") and not pause.countable:
        return Screen(lines, [finish, *rows])  # the answers agree, so that is the next step
    return Screen(lines, [remedy, *rows, finish])


def follow_up(
    study: Study, round_: Round, asked: Asked, awaited: int, names: Mapping[str, str]
) -> Screen:
    beginners = awaited - asked.more_experts - len({r.expert_id for r in asked.requests})
    unfinished = ngettext(
        "{n} expert is asked for the first answers that they still owe.",
        "{n} experts are asked for the first answers that they still owe.",
        beginners,
    )
    return Screen(
        [
            bold(_("Round {number} is open", number=study.round_number)),
            *_requests(study, asked, names),
            unfinished if beginners else None,
            _("This round closes by itself once those who were asked have replied."),
            deadline_line(study, round_),
        ],
        [[button(_("Status"), "status", study.id)]],
    )


def conclusion(study: Study) -> Screen:
    if not study.ended:  # a follow-up that had nobody left to wait for
        return notice(_("I am working out the result, and will send it in a moment."))
    return notice(_("The study has ended, and the experts have been told the result."))


def confirm_closing(study: Study, round_: Round, awaited: Sequence[Expert]) -> Screen:
    if round_.number == 0:
        question = _("Close the proposals for “{title}” now?", title=study.title)
    else:
        question = _(
            "Close round {number} of “{title}” now?", number=round_.number, title=study.title
        )
    if awaited:
        warning = _("Still to answer: {names}", names=awaited_names(awaited))
    else:
        warning = _("Another of your studies is open too. /studies switches to it.")
    revising = _("This round closes by itself once those who were asked have replied.")
    return Screen(
        [bold(question), warning, revising if round_.is_follow_up else None],
        [[round_button(_("Yes, close it"), "close_yes", study), cancel_button()]],
    )


def all_finished(study: Study, count: int) -> Screen:
    news = ngettext(
        "Everyone who has joined “{title}” has finished: {n} expert.",
        "Everyone who has joined “{title}” has finished: {n} experts.",
        count,
        title=study.title,
    )
    return Screen(
        [news, _("Close the round, or wait if more are to join.")],
        [[round_button(_("Close the round"), "close", study)]],
    )


def all_replied(study: Study, awaited: Sequence[Expert]) -> Screen:
    return Screen(
        [
            _("Every request in “{title}” has had its reply.", title=study.title),
            _(
                "The round now waits only for first answers from: {names}",
                names=awaited_names(awaited),
            ),
        ],
        [[round_button(_("Close the round"), "close", study)]],
    )


def change_lines(changes: Sequence[Change], names: Mapping[str, str]) -> list[str]:
    lines = [f"• {change_sentence(change, names)}" for change in changes]
    return [*lines[:LISTED], *more(len(lines) - LISTED)]


def _reason(study: Study, pause: Pause) -> list[str | None]:
    found = pause.found
    if found and pause.outcome == "camps":
        return _camps(found)
    if found and pause.outcome == "holdouts":
        return [_holdouts(found, pause), _settled(study, found)]
    if found and pause.outcome == "hopeless":
        return [_slow_progress(found), _settled(study, found)]
    if pause.outcome == "preview" and not pause.held.requests:
        return [_("No request to revise is waiting. More time would go to any missing answers.")]
    if pause.outcome == "preview":
        heading = bold(_("Ready to send, when you say so:"))
        return [heading, *_requests(study, pause.held, pause.names)]
    if pause.outcome in ENDINGS:
        return [
            _(
                "The study is yours to change again: its items, its panel or its settings. The "
                "experts hear of it when you open a round or finish."
            )
        ]
    return [_plain_reason(pause.outcome)]


def _plain_reason(outcome: Outcome) -> str:
    return {
        "empty": _("Nobody answered. Invite your experts, and open another round."),
        "quorum": _(
            "As too few have finished, I have neither ended the study nor asked anybody to revise."
        ),
        "figures": _(
            "The answers agree, but a measured criterion lacked figures, so I have not ended the "
            "study. Give them, and then work out the result again."
        ),
        "cut_off": _(
            "The answers agree only because the cut-off leaves out so many that fewer than the "
            "quorum count. You can change the cut-off, or finish the study."
        ),
        "doubt": _(
            "The answers agree, but one person may be counted twice: somebody joined after another "
            "had their name erased. Check the panel, and then finish the study."
        ),
        "changed": _(
            "The answers agree after the changes that were made to the study. You can undo those, "
            "or finish the study; the report lists them."
        ),
        "room": _(
            "The round closed while the room was open, so nothing has gone out to the experts. "
            "What follows is yours to choose."
        ),
        "counted": _("The answers agree. The experts get the result when you finish the study."),
        "planned": _("The next round opens at the time that you have set."),
        "limit": _(
            "The study has reached its limit of rounds. You can allow one more, or finish with "
            "the result as it stands, labelled as not agreed."
        ),
        "stalled": _(
            "The study has stalled: there is nothing left to ask anyone. You can finish with the "
            "result as it stands, labelled as not agreed, or reopen it to everyone."
        ),
        "incomplete": _(
            "Some answers are missing, and there is nobody left to ask for them. You can invite "
            "more experts and reopen the study, or finish it."
        ),
        "unmeasured": _(
            "Agreement needs more answers than these. You can invite more experts and reopen the "
            "study, or finish with the result as it stands."
        ),
        "failed": _(
            "I could not work out the result. All answers are safe, and can be exported. "
            "Please tell whoever runs this bot, and try again."
        ),
    }[outcome]


def _ways_on(study: Study, pause: Pause) -> list[Button]:
    if pause.has_new_items:
        return [round_button(_("Ask about the new items"), "more_time", study)]
    ways = []
    only_first_answers = pause.outcome in ("preview", "limit") and not pause.held.requests
    if pause.outcome == "quorum" or pause.unanswered or only_first_answers:
        ways.append(round_button(_("Give more time"), "more_time", study))
    if pause.held.requests:
        label = {
            "preview": _("Send the requests"),
            "room": _("Send the requests"),
            "planned": _("Send the requests now"),
            "limit": _("One more round"),
            "hopeless": _("One more round"),
            "holdouts": _("Ask the furthest for more"),
        }.get(pause.outcome, _("Ask for revisions anyway"))
        ways.append(round_button(label, "go_on", study))
    return ways


def _camps(found: Results) -> list[str | None]:
    split = [pair for pair in zip(found.analyses, found.outlooks, strict=True) if pair[1].camps]
    lines: list[str | None] = [bold(_("The panel is split into camps"))]
    for analysis, outlook in split[:LISTED]:
        lines.append(_("On “{title}”:", title=analysis.title) if len(found.analyses) > 1 else None)
        lines += _camp_rankings(analysis, outlook)
    advice = _(
        "The group's ranking is an average that nobody may hold, so I have not asked anybody to "
        "move towards it. Let the camps talk and reopen the study, or finish it as not agreed."
    )
    return [*lines, *more(len(split) - LISTED), advice]


def _camp_rankings(analysis: Analysis, outlook: Outlook) -> list[str]:
    lines = []
    for camp in outlook.camps:
        own = ranking_in_words(analysis.items, camp.weights, 8) or _(
            "too few answers for a ranking"
        )
        lines.append(
            "• "
            + ngettext("{n} expert: {ranking}", "{n} experts: {ranking}", camp.size, ranking=own)
        )
    return lines


def _holdouts(found: Results, pause: Pause) -> str:
    keys = dict.fromkeys(key for outlook in found.outlooks for key in outlook.holdouts)
    gone = {change.expert for change in pause.uncounted if change.kind == "removed"}
    who = few([pause.names[key] for key in keys if key in pause.names and key not in gone])
    reason = _(
        "Those furthest from the group have kept most of their answers, or have not replied. I "
        "will not ask the others to move towards them."
    )
    return f"{reason} {_('They are: {names}', names=who)}" if who else reason


def _slow_progress(found: Results) -> str | None:
    rates = [outlook.change_rate for outlook in found.outlooks if outlook.hopeless]
    if not rates:  # erased since
        return _("More rounds are unlikely to bring agreement.")
    return _(
        "More rounds are unlikely to bring agreement: so far {share} of the requests have led to "
        "another answer.",
        share=phrases.percent(rates[0] or 0, 0),
    )


def _settled(study: Study, found: Results) -> str | None:
    rows = ranking(dossier_of(study, found))
    if len({row.tier for row in rows}) < 2:
        return None
    return _("Even without agreement: {places}", places=settled_sentence(rows))


def _requests(study: Study, asked: Asked, names: Mapping[str, str]) -> list[str]:
    questions = {question.id: question for question in study.all_questions}
    lines = []
    for expert_id, own in groupby(asked.requests, key=lambda request: request.expert_id):
        pairs: dict[str, list[str]] = {kind: [] for kind in RequestKind}
        for request in own:
            about = questions[request.question_id]
            pair = " / ".join(about.items[item] for item in sorted({request.a, request.b}))
            pairs[request.kind].append(f"{pair} ({about.title})" if len(questions) > 1 else pair)
        name, revise, join = (
            names[str(expert_id)],
            few(pairs[RequestKind.REVISE], 3),
            few(pairs[RequestKind.JOIN], 3),
        )
        if revise:
            lines.append(_("{name} is asked to look again at: {pairs}", name=name, pairs=revise))
        if join:
            lines.append(_("{name} is asked for missing answers: {pairs}", name=name, pairs=join))
    return [*(f"• {line}" for line in lines), *more(asked.more_experts)]
