"""Calling the panel to propose items."""

from models import Study
from models.states import ProposalStage
from rounds import access
from rounds.act import Act
from rounds.refusal import Outdated
from rounds.running import lifecycle


def ask_for_proposals(act: Act, study: Study) -> None:
    """Open the round of proposals, or open it again. An old button must never adopt them."""
    access.require_moderator(act, study)
    if study.proposal_stage not in (ProposalStage.PLANNED, ProposalStage.SORTING):
        raise Outdated
    study.proposal_stage = ProposalStage.PLANNED
    lifecycle.open_next_round(act, study)
