"""Planning a round of proposals, and calling the panel to it."""

from collections.abc import Collection

from sqlalchemy import update

from engine.record import Change
from locales import _
from models import Expert, Study
from models.states import ProposalStage
from rounds import access, record
from rounds.act import Act
from rounds.design import drafts, goals
from rounds.limits import MAX_TITLE, checked
from rounds.refusal import Outdated, Refusal
from rounds.running import lifecycle
from rounds.typed.outline import Outline


def create_study(act: Act, title: str, host: drafts.Host) -> Study:
    """Create a draft whose items are all to be proposed."""
    title = checked(title, MAX_TITLE)
    study = drafts.create(act, Outline(title, {title: []}), host)
    study.proposal_stage = ProposalStage.PLANNED
    return study


def plan_round(act: Act, study: Study) -> None:
    """Have the next opening be for proposals. Those of an earlier such round stay."""
    access.require_moderator(act, study)
    if not drafts.can_restructure(act.session, study):
        raise Refusal(_("The comparisons have begun, so it is too late for proposals."))
    if study.proposal_stage is None:
        _plan_anew(act, study)
        record.mention(act, study, Change("proposals", after=True))


def choose_goals(act: Act, study: Study, chosen: Collection[str]) -> None:
    """Ask for the parts of these items; with none, for items of the study as a whole."""
    access.require_moderator(act, study)
    possible = goals.possible_goals(study)
    if study.proposal_stage != ProposalStage.PLANNED or not set(chosen) <= set(possible):
        raise Outdated
    study.proposal_goals = [goal for goal in possible if goal in chosen]
    record.mention(
        act, study, Change("proposals", None, ", ".join(study.proposal_goals), after=True)
    )


def ask_for_proposals(act: Act, study: Study) -> None:
    """Open the round of proposals, or open it again. An old button must never adopt them."""
    _require_closed(act, study)
    _plan_anew(act, study)
    lifecycle.open_next_round(act, study)


def do_without(act: Act, study: Study) -> None:
    _require_closed(act, study)
    if len(study.lists[0].items) < 2:
        raise Refusal(_("A list needs at least two items."))
    study.proposal_stage, study.proposal_goals = None, []
    drafts.keep_questions(act.session, study)
    record.mention(act, study, Change("proposals", after=False))


def _require_closed(act: Act, study: Study) -> None:
    access.require_moderator(act, study)
    if study.proposal_stage not in (ProposalStage.PLANNED, ProposalStage.SORTING):
        raise Outdated


def _plan_anew(act: Act, study: Study) -> None:
    """Everybody is to be asked, also those who replied to an earlier call."""
    study.proposal_stage = ProposalStage.PLANNED
    panel = update(Expert).filter_by(study_id=study.id)
    act.session.execute(panel.values(has_proposed=False, goal_in_hand=0))
