"""The steps that move a study on, as the overview and the room offer them."""

from collections.abc import Callable
from datetime import datetime
from functools import partial
from typing import NamedTuple

from markupsafe import Markup
from sqlalchemy.orm import Session

from channels.dashboard import progress
from channels.dashboard.forms import Stale
from channels.dashboard.progress import Progress
from channels.dashboard.visit import Visit
from handlers import navigation
from handlers.screens import course
from handlers.screens import study as study_screens
from handlers.screens.parts import Screen, parse_data
from locales import _, ngettext
from models import Study
from models.states import ProposalStage, StudyState
from rounds.act import Act
from rounds.counts import tallies
from rounds.counts.results import latest
from rounds.design import calls, ideas, sorting
from rounds.running import lifecycle

_OPENINGS: dict[str, Callable[[Act, Study, datetime | None], None]] = {
    "open": lifecycle.open_next_round,
    "reopen": lifecycle.open_to_everyone,
    "go_on": lifecycle.go_on,
    "more_time": lifecycle.give_more_time,
}
_OTHERS: dict[str, Callable[[Act, Study], None]] = {
    "close": lifecycle.close_round,
    "finish": lifecycle.finish_study,
    "revive": lifecycle.revive,
    "adopt": sorting.adopt_ideas,
    "adopt_below": partial(sorting.adopt_ideas, below=True),
    "adopt_same": partial(sorting.adopt_ideas, same=True),
    "adopt_apart": partial(sorting.adopt_ideas, same=False),
    "more_ideas": calls.ask_for_proposals,
    "no_proposals": calls.do_without,
}


class Step(NamedTuple):
    name: str
    """As the chat's button is named."""
    label: str
    question: str = ""
    """What to ask first, if anything."""
    yes: str = ""

    @property
    def opens(self) -> bool:
        return self.name in _OPENINGS


class Standing(NamedTuple):
    lines: list[str]
    steps: list[Step]
    """The likeliest first."""


def standing_of(session: Session, study: Study, counts: Progress) -> Standing:
    if study.state == StudyState.OPEN:
        return _open(session, study, counts)
    if study.state == StudyState.CLOSING:
        return Standing([_("The round has closed, and I am working out the result.")], [])
    if study.ended:
        return Standing([_("The study has ended.")], [Step("revive", _("Reopen the study"))])
    if study.proposal_stage:
        return _proposals(session, study)
    countable = tallies.can_recount(session, study)
    if study.state == StudyState.PAUSED:
        pause = navigation.pause_of(session, study, latest(session, study), countable=countable)
        return _paused(session, study, course.decision(study, pause))
    opening = Step("open", _("Open the round"))
    if countable:
        line = _("The file's answers are in. Work out the result now, or open a round to add more.")
        return Standing([line], [Step("close", _("Work out the result")), opening])
    return Standing([_("Nobody gets a question until you open the round.")], [opening])


def take(visit: Visit, study: Study, deadline: datetime | None = None) -> None:
    """Take the step whose button was pressed, if the study still stands where the page saw it."""
    require_stage(visit, study)
    name = visit.form["step"]
    if name in _OPENINGS:
        _OPENINGS[name](visit, study, deadline)
    elif name in _OTHERS:
        _OTHERS[name](visit, study)
    else:
        raise Stale


def require_stage(visit: Visit, study: Study) -> None:
    if visit.form["stage"] != progress.stage_of(visit.session, study):
        raise Stale


def _open(session: Session, study: Study, counts: Progress) -> Standing:
    round_, lines = progress.open_round(session, study), []
    if round_ and round_.is_follow_up:
        lines.append(_("This round closes by itself once those who were asked have replied."))
    elif not counts.joined:
        lines.append(_("Nobody has joined yet."))
    elif not counts.awaited:
        lines.append(_("Close the round, or wait if more are to join."))
    question = ngettext(
        "{n} expert has not finished. Close the round all the same?",
        "{n} experts have not finished. Close the round all the same?",
        counts.awaited,
    )
    closing = Step(
        "close", _("Close the round"), question * bool(counts.awaited), _("Yes, close it")
    )
    return Standing(lines, [closing])


def _proposals(session: Session, study: Study) -> Standing:
    without = Step("no_proposals", _("Do without proposals"))
    has_items = len(study.lists[0].listed_items) > 1
    if study.proposal_stage == ProposalStage.PLANNED:
        line = _("The experts will first propose the items.")
        return Standing([line], [Step("open", _("Open the round")), *[without] * has_items])
    steps = [without] * has_items
    if ideas.shown_ideas(session, study):
        steps = [Step("adopt", _("Make the kept ones items"))]
        if has_items and len(study.lists) == 1 and not study.proposal_goals:
            steps.append(Step("adopt_below", _("Judge them by the present items")))
    line = _("The proposals are in. Merge and drop some, then make the rest items.")
    if names := sorting.namesakes(session, study):
        line = _("Say first whether “{name}” is the same thing under each goal.", name=names[0])
        steps = [
            Step("adopt_same", _("The same name means one item")),
            Step("adopt_apart", _("They are different things")),
        ]
    return Standing([line], [*steps, Step("more_ideas", _("Ask for more proposals"))])


def _paused(session: Session, study: Study, decision: Screen) -> Standing:
    """The chat decides what to say and to offer."""
    steps = []
    for button in (button for row in decision.keyboard for button in row):
        name = parse_data(button.data)[0]
        if name == "finish":
            new_items = lifecycle.has_new_items(session, study)
            asked = study_screens.confirm_finishing(study, has_new_items=new_items)
            steps.append(Step(name, button.label, "\n".join(plain(asked)), _("Yes, finish")))
        elif name in _OPENINGS or name in _OTHERS:
            steps.append(Step(name, button.label))
    last = tallies.last_tally(session, study)
    if last and last.outcome == "room" and tallies.shows_agreement(session, last):
        steps.sort(key=lambda step: step.name != "finish")
    return Standing(plain(decision), steps)


def plain(screen: Screen) -> list[str]:
    """Return a chat screen's lines without their markup."""
    return [line.striptags() if isinstance(line, Markup) else line for line in screen.lines if line]
