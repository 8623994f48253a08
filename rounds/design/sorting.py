"""A moderator merges, rewords and drops ideas, and makes items of those that are kept."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace

from sqlalchemy import update
from sqlalchemy.orm import Session

from engine.names import term
from engine.panel import MAX_ITEMS
from locales import _
from models import Proposal, Study
from models.states import ProposalStage
from rounds import access
from rounds.act import Act
from rounds.design import drafts, goals, ideas, planning, stored_plan
from rounds.design.goals import WHOLE_STUDY
from rounds.design.ideas import Idea
from rounds.limits import MAX_DESCRIPTION, MAX_NAME, checked
from rounds.refusal import Obstacle, Outdated, Refusal
from rounds.typed.outline import check_item_name
from rounds.typed.proposals import plain_form

MOST_KEPT = 5 * MAX_ITEMS


def merge(act: Act, study: Study, kept: int, others: Collection[int]) -> None:
    """Put the ideas with the numbers `others` under the name of `kept`.

    The whole is dropped only if all of them were.
    """
    access.require_moderator(act, study)
    merged = ideas.ideas_by_number(act.session, study, [kept, *others])
    if len({idea.goal for idea in merged}) > 1:
        raise Refusal(_("Only ideas under the same goal can be merged."))
    _merge(act, study, merged, merged[0].name)


def split(act: Act, study: Study, number: int) -> None:
    """Part the proposals that differ in more than case, accents and punctuation."""
    access.require_moderator(act, study)
    idea, parts = ideas.idea_by_number(act.session, study, number), defaultdict(list)
    for proposal in idea.proposals:
        parts[plain_form(proposal.text)].append(proposal)
    for form, proposals in sorted(parts.items()):
        own = ideas.free_number(act.session, study, idea.goal, form)
        for proposal in proposals:
            proposal.idea, proposal.wording = own, None


def reword(act: Act, study: Study, number: int, name: str, description: str | None = None) -> None:
    """None leaves the description as it is. An idea with the same name is merged in."""
    access.require_moderator(act, study)
    idea, name = ideas.idea_by_number(act.session, study, number), checked(name, MAX_NAME)
    check_item_name(name)
    alike = ideas.ideas_named(act.session, study, idea.goal, name)
    _merge(act, study, [idea, *alike], name)
    if description is not None:
        text = description.strip() and checked(description, MAX_DESCRIPTION)
        _update(act, study, [idea], description=text)


def set_dropped(act: Act, study: Study, numbers: Collection[int], *, dropped: bool) -> None:
    access.require_moderator(act, study)
    _update(act, study, ideas.ideas_by_number(act.session, study, numbers), dropped=dropped)


def namesakes(session: Session, study: Study) -> list[str]:
    """Return the kept ideas for which `adopt_ideas` must be told whether they are one thing."""
    if goals.goals_of(study) == [WHOLE_STUDY]:
        return []
    return goals.namesakes(drafts.outline_of(study), _parts(ideas.shown_ideas(session, study)))


def adopt_ideas(act: Act, study: Study, *, below: bool = False, same: bool | None = None) -> None:
    """Make the kept ideas parts of their goals; for the study as a whole, see `with_items`.

    They go in the alphabet's order, which tells experts nothing of who or how many proposed them.
    """
    access.require_moderator(act, study)
    if study.proposal_stage != ProposalStage.SORTING:
        raise Outdated
    outline, asked = drafts.outline_of(study), goals.goals_of(study)
    found, plan = ideas.ideas_of(act.session, study), stored_plan.stored(study)
    parts = _parts(found)
    if asked == [WHOLE_STUDY]:
        outline = planning.with_items(outline, parts.get(WHOLE_STUDY, {}), below=below)
    elif same is None and (names := goals.namesakes(outline, parts)):
        message = _("Say first whether “{name}” is the same thing under each goal.", name=names[0])
        raise Refusal(message, Obstacle.UNSETTLED_PROPOSALS)
    else:
        outline = goals.with_parts(outline, parts, same=bool(same))
    drafts.replace_outline(act, study, outline)
    # An earlier round may have built the level above.
    earlier = [g for g in (WHOLE_STUDY, *outline.questions) if plan.proposed and g not in asked]
    before = ideas.ideas_of(act.session, study, earlier) if earlier else []
    kept = ideas.count(before).kept + sum(map(len, parts.values()))
    proposed = replace(ideas.count([*before, *found]), kept=kept)
    stored_plan.store(study, replace(stored_plan.stored(study), proposed=proposed))
    study.proposal_stage, study.proposal_goals = None, []


def _parts(found: Sequence[Idea]) -> dict[str, dict[str, str]]:
    if ideas.count(found).kept > MOST_KEPT:
        raise Refusal(
            _(
                "Keep {limit} ideas at most, and {each} for one list.",
                limit=MOST_KEPT,
                each=MAX_ITEMS,
            )
        )
    kept = {(idea.goal, term(idea.name)): idea for idea in found if not idea.dropped}
    parts: dict[str, dict[str, str]] = defaultdict(dict)
    for goal, name in sorted(kept):
        parts[goal][kept[goal, name].name] = kept[goal, name].description
    return dict(parts)


def _merge(act: Act, study: Study, merged: Sequence[Idea], name: str) -> None:
    dropped = all(idea.dropped for idea in merged)
    _update(act, study, merged, idea=merged[0].number, wording=name, dropped=dropped)


def _update(act: Act, study: Study, chosen: Sequence[Idea], **values: object) -> None:
    own = Proposal.idea.in_([idea.number for idea in chosen]) & ideas.in_study(study)
    act.session.execute(update(Proposal).where(own).values(**values))
