"""Experts propose items, before any are compared.

That is round 0, so deadlines and reminders work as in any other.
"""

from collections.abc import Sequence

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from locales import _
from models import Expert, Proposal, Study
from models.states import ExpertState, ProposalStage
from rounds import access, reconcile
from rounds.act import Act
from rounds.design import ideas
from rounds.design.briefings import owes_consent
from rounds.design.goals import goal_in_hand, goals_of
from rounds.forms.form import Form
from rounds.limits import MAX_DESCRIPTION, MAX_NAME, checked
from rounds.refusal import Obstacle, Outdated, Refusal
from rounds.typed.outline import check_item_name
from rounds.typed.proposals import Suggestion, key_of, plain_form

MOST_EACH = 30


def may_propose(expert: Expert) -> bool:
    is_open = expert.study.proposal_stage == ProposalStage.OPEN
    return is_open and expert.state == ExpertState.ACTIVE and not owes_consent(expert)


def propose(act: Act, form: Form, suggestions: Sequence[Suggestion]) -> None:
    """Store them under the goal in hand. One that is sent again only brings its description."""
    _require_taking(act, form)
    if not suggestions:
        raise Refusal(_("Send each item in words, on its own line."))
    session, expert, goal = act.session, form.expert, goal_in_hand(form.expert)
    _fill_keys(session, form.study)
    own = own_proposals(session, expert)
    here = {plain_form(each.text): each for each in own if each.goal == goal}
    for suggestion in suggestions:
        name = checked(suggestion.name, MAX_NAME)
        check_item_name(name)
        if (proposal := here.get(plain_form(name))) is None:
            if len(own) >= MOST_EACH:
                raise Refusal(
                    _("You can propose {limit} items at most. Send the best ones.", limit=MOST_EACH)
                )
            proposal = here[plain_form(name)] = _add(session, expert, goal, name, own)
            own.append(proposal)
        if suggestion.description:
            proposal.description = checked(suggestion.description, MAX_DESCRIPTION)
    expert.has_proposed |= goal == goals_of(form.study)[-1]
    reconcile.after_step(act, form)


def turn_to(act: Act, form: Form, goal: str) -> None:
    """Have the expert's next proposals go under this goal."""
    _require_taking(act, form)
    if goal not in goals_of(form.study):
        raise Outdated
    form.expert.goal_in_hand = goals_of(form.study).index(goal)


def pass_over(act: Act, form: Form) -> None:
    """The expert has none, or no more."""
    _require_taking(act, form)
    form.expert.has_proposed = True
    reconcile.after_step(act, form)


def withdraw(act: Act, form: Form, proposal_id: int) -> None:
    _require_taking(act, form)
    for proposal in own_proposals(act.session, form.expert):
        if proposal.id == proposal_id:
            act.session.delete(proposal)
    reconcile.after_step(act, form)


def take_back(act: Act, form: Form, suggestions: Sequence[Suggestion], after_id: int) -> None:
    """Take back those added after the proposal `after_id`, unless the round has closed."""
    access.require_own(act, form.expert)
    if form.is_proposing and form.accepts(act.now):
        own = own_proposals(act.session, form.expert)
        if len(_remove(act.session, own, suggestions, after_id)) == len(own) > 0:
            form.expert.has_proposed = False
    reconcile.after_step(act, form)


def propose_instead(
    act: Act, form: Form, old: Sequence[Suggestion], after_id: int, new: Sequence[Suggestion]
) -> None:
    """Replace what `take_back` would take back, under the goal that it stood under."""
    _require_taking(act, form)
    for removed in _remove(act.session, own_proposals(act.session, form.expert), old, after_id)[:1]:
        turn_to(act, form, removed.goal)
    propose(act, form, new)


def own_proposals(session: Session, expert: Expert) -> list[Proposal]:
    """Return those under the goals that are being asked about."""
    own = select(Proposal).filter_by(expert_id=expert.id).order_by(Proposal.id)
    return list(session.scalars(own.where(Proposal.goal.in_(goals_of(expert.study)))))


def count_proposals(session: Session, study: Study) -> int:
    asked = ideas.counted_in(study) & Proposal.goal.in_(goals_of(study))
    return session.scalars(select(func.count(Proposal.id)).where(asked)).one()


def _require_taking(act: Act, form: Form) -> None:
    access.require_own(act, form.expert)
    if not (form.is_proposing and form.study.proposal_stage and form.accepts(act.now)):
        raise Outdated(_("The round of proposals has closed, so this was not saved."))
    if owes_consent(form.expert):
        raise Outdated(_("I need your consent first, so this was not saved."), Obstacle.NO_CONSENT)


def _add(session: Session, expert: Expert, goal: str, name: str, own: list[Proposal]) -> Proposal:
    """Join the idea that has its key. Two that one expert sent are different by their own word."""
    key, study = key_of(name), expert.study
    alike = (Proposal.key == key) & (Proposal.goal == goal) & ideas.counted_in(study)
    about = select(Proposal.idea, Proposal.wording, Proposal.dropped).where(alike).distinct()
    found = session.execute(about.order_by(Proposal.idea)).all()
    if len(found) > 1:
        rows = session.scalars(select(Proposal).where(alike))
        same = {row.idea for row in rows if plain_form(row.text) == plain_form(name)}
        found = [each for each in found if each.idea in same] or found
    barred = {each.idea for each in own if each.key == key}
    number, wording, dropped = next((each for each in found if each.idea not in barred), None) or (
        ideas.free_number(session, study, goal, key),
        None,
        False,
    )
    proposal = Proposal(expert_id=expert.id, text=name, description="", goal=goal, key=key)
    proposal.idea, proposal.wording, proposal.dropped = number, wording, dropped
    session.add(proposal)
    return proposal


def _remove(
    session: Session, own: Sequence[Proposal], suggestions: Sequence[Suggestion], after_id: int
) -> list[Proposal]:
    names = {plain_form(suggestion.name) for suggestion in suggestions}
    removed = [each for each in own if each.id > after_id and plain_form(each.text) in names]
    for proposal in removed:
        session.delete(proposal)
    return removed


def _fill_keys(session: Session, study: Study) -> None:
    """Earlier versions stored none."""
    keyless = select(Proposal).where(Proposal.key.is_(None), ideas.in_study(study))
    for proposal in session.scalars(keyless):
        proposal.key = key_of(proposal.text)
