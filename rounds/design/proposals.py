"""A round in which experts propose the items, and the sorting of what they sent.

It is round 0, so deadlines and reminders work as in any other. Proposals that say the same thing
make one *idea*. Nothing here returns who proposed an idea.
"""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from difflib import SequenceMatcher

from sqlalchemy import select
from sqlalchemy.orm import Session

from engine.names import folded, term
from engine.plan import Proposed
from locales import _
from models import COUNTED_STATES, Expert, Proposal, Study
from models.states import ExpertState, ProposalStage
from rounds import access, reconcile
from rounds.act import Act
from rounds.design import drafts, planning, stored_plan
from rounds.design.briefings import owes_consent
from rounds.forms.form import Form
from rounds.limits import MAX_DESCRIPTION, MAX_NAME, MAX_TITLE, checked
from rounds.people import anonymity, readers
from rounds.refusal import Obstacle, Outdated, Refusal
from rounds.typed.outline import Outline, check_item_name
from rounds.typed.proposals import Suggestion, read_proposals

MOST_EACH = 30

_PLURAL = re.compile(r"(?<=[a-z]{3})(?<!s)s$")
_ARTICLES = frozenset({"an", "the", "el", "la", "los", "las", "un", "una"})


@dataclass(frozen=True)
class Idea:
    proposals: Sequence[Proposal]

    @property
    def number(self) -> int:
        return self.proposals[0].idea

    @property
    def dropped(self) -> bool:
        return self.proposals[0].dropped

    @property
    def wordings(self) -> list[str]:
        """The most frequent first, and of those the neatest."""
        counts = Counter(proposal.text for proposal in self.proposals)
        return sorted(counts, key=lambda text: (-counts[text], text[0].islower(), len(text)))

    @property
    def name(self) -> str:
        return self.proposals[0].wording or self.wordings[0]

    @property
    def description(self) -> str:
        return next((p.description for p in self.proposals if p.description), "")

    @property
    def experts(self) -> int:
        return len({proposal.expert_id for proposal in self.proposals})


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
    study.proposal_stage = study.proposal_stage or ProposalStage.PLANNED


def do_without(act: Act, study: Study) -> None:
    access.require_moderator(act, study)
    if study.proposal_stage not in (ProposalStage.PLANNED, ProposalStage.SORTING):
        raise Outdated
    if len(study.lists[0].items) < 2:
        raise Refusal(_("A list needs at least two items."))
    study.proposal_stage = None


def may_propose(expert: Expert) -> bool:
    is_open = expert.study.proposal_stage == ProposalStage.OPEN
    return is_open and expert.state == ExpertState.ACTIVE and not owes_consent(expert)


def propose(act: Act, form: Form, suggestions: Sequence[Suggestion]) -> None:
    session = act.session
    _require_taking(act, form)
    known = {_key(p.text): p for p in _proposals(session, form.study)}
    own = {_key(p.text) for p in own_proposals(session, form.expert)}
    if not suggestions:
        raise Refusal(_("Send each item in words, on its own line."))
    for name, description in suggestions:
        check_item_name(name := checked(name, MAX_NAME))
        description = description and checked(description, MAX_DESCRIPTION)
        if (key := _key(name)) in own:
            continue
        if len(own) == MOST_EACH:
            raise Refusal(
                _("You can propose {limit} items at most. Send the best ones.", limit=MOST_EACH)
            )
        own.add(key)
        proposal = Proposal(expert_id=form.expert.id, text=name, description=description, idea=0)
        session.add(proposal)
        session.flush()
        proposal.idea = proposal.id
        _join([proposal], known.get(key, proposal))
    form.expert.has_proposed = True
    reconcile.after_step(act, form)


def pass_over(act: Act, form: Form) -> None:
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
    _take_back(act.session, form, suggestions, after_id, act.now)
    reconcile.after_step(act, form)


def withdraw_text(session: Session, form: Form, text: str, after_id: int, now: datetime) -> None:
    _take_back(session, form, read_proposals(text), after_id, now)


def _take_back(
    session: Session, form: Form, suggestions: Sequence[Suggestion], after_id: int, now: datetime
) -> None:
    if not (form.is_proposing and form.accepts(now)):
        return
    keys = {_key(name) for name, _description in suggestions}
    own = own_proposals(session, form.expert)
    added = [each for each in own if each.id > after_id and _key(each.text) in keys]
    form.expert.has_proposed = len(added) < len(own)
    for proposal in added:
        session.delete(proposal)


def own_proposals(session: Session, expert: Expert) -> list[Proposal]:
    own = select(Proposal).filter_by(expert_id=expert.id)
    return list(session.scalars(own.order_by(Proposal.id)))


def ideas_of(session: Session, study: Study) -> list[Idea]:
    """Return the most proposed first. Dropping one does not move it."""
    by_idea = defaultdict(list)
    for proposal in _proposals(session, study):
        by_idea[proposal.idea].append(proposal)
    ideas = map(Idea, by_idea.values())
    return sorted(ideas, key=lambda idea: (-idea.experts, term(idea.name)))


def shown_ideas(session: Session, study: Study) -> list[Idea]:
    """Return them for a moderator to read."""
    if anonymity.is_veiled(study):
        readers.require_names(study)
    return ideas_of(session, study)


def idea_by_number(session: Session, study: Study, number: int) -> Idea:
    return _ideas_by_number(session, study, [number])[0]


def most_alike(idea: Idea, ideas: Sequence[Idea]) -> list[Idea]:
    """Return the other ideas, with the likeliest duplicates first."""
    words = sorted(_key(idea.name).split())

    def likeness(other: Idea) -> tuple[int, float]:
        theirs = sorted(_key(other.name).split())
        shared = sum(len(word) > 3 and word in theirs for word in words)
        return shared, SequenceMatcher(None, " ".join(words), " ".join(theirs)).ratio()

    return sorted((each for each in ideas if each.number != idea.number), key=likeness)[::-1]


def merge(act: Act, study: Study, kept: int, others: Collection[int]) -> None:
    """Put the ideas with the numbers `others` under the name of `kept`."""
    access.require_moderator(act, study)
    first, *rest = _ideas_by_number(act.session, study, [kept, *others])
    for other in rest:
        _merge(first, other)


def split(act: Act, study: Study, number: int) -> None:
    access.require_moderator(act, study)
    firsts: dict[str, int] = {}
    for proposal in idea_by_number(act.session, study, number).proposals:
        proposal.idea, proposal.wording = firsts.setdefault(proposal.text, proposal.id), None


def reword(act: Act, study: Study, number: int, name: str, description: str | None = None) -> None:
    """None leaves the description as it is. An idea with the same name is merged in."""
    access.require_moderator(act, study)
    idea = idea_by_number(act.session, study, number)
    _reword(idea, checked(name, MAX_NAME))
    check_item_name(idea.name)
    if description is not None:
        for proposal in idea.proposals:
            proposal.description = description.strip() and checked(description, MAX_DESCRIPTION)
    for other in ideas_of(act.session, study):
        if other.number != idea.number and term(other.name) == term(idea.name):
            _merge(idea, other)


def set_dropped(act: Act, study: Study, numbers: Collection[int], *, dropped: bool) -> None:
    access.require_moderator(act, study)
    for idea in _ideas_by_number(act.session, study, numbers):
        for proposal in idea.proposals:
            proposal.dropped = dropped


def adopt_ideas(act: Act, study: Study, *, below: bool = False) -> None:
    """Make the kept ideas items; see `planning.with_items`.

    They go in the alphabet's order, which tells experts nothing of who or how many proposed them.
    """
    access.require_moderator(act, study)
    if study.proposal_stage != ProposalStage.SORTING:
        raise Outdated
    ideas = ideas_of(act.session, study)
    kept = {term(idea.name): idea for idea in ideas if not idea.dropped}
    items = {kept[key].name: kept[key].description for key in sorted(kept)}
    drafts.replace_outline(
        act, study, planning.with_items(drafts.outline_of(study), items, below=below)
    )
    stored_plan.store(study, replace(stored_plan.stored(study), proposed=count(ideas)))
    study.proposal_stage = None


def count(ideas: Sequence[Idea]) -> Proposed:
    proposals = [proposal for idea in ideas for proposal in idea.proposals]
    experts = len({proposal.expert_id for proposal in proposals})
    kept = len({term(idea.name) for idea in ideas if not idea.dropped})
    return Proposed(len(proposals), experts, len(ideas), kept)


def _require_taking(act: Act, form: Form) -> None:
    access.require_own(act, form.expert)
    if not (form.is_proposing and form.study.proposal_stage and form.accepts(act.now)):
        raise Outdated(_("The round of proposals has closed, so this was not saved."))
    if owes_consent(form.expert):
        raise Outdated(_("I need your consent first, so this was not saved."), Obstacle.NO_CONSENT)


def _proposals(session: Session, study: Study) -> Sequence[Proposal]:
    counted = select(Proposal).join(Expert).where(Expert.state.in_(COUNTED_STATES))
    return session.scalars(counted.where(Expert.study_id == study.id).order_by(Proposal.id)).all()


def _key(text: str) -> str:
    """Return what is left without case, accents, punctuation, articles and plural endings."""
    plain = re.sub(r"(?<=[a-z])[\u0300-\u036f]", "", unicodedata.normalize("NFD", folded(text)))
    words = re.findall(r"[^\s.,;:!?¡¿\"'“”‘’«»()\-–—]+", plain.removeprefix("a "))
    kept = (word for word in words if word not in _ARTICLES)
    return " ".join(_PLURAL.sub("", re.sub("ies$", "y", word)) for word in kept) or plain


def _join(proposals: Sequence[Proposal], to: Proposal) -> None:
    for proposal in proposals:
        proposal.idea, proposal.wording, proposal.dropped = to.idea, to.wording, to.dropped


def _reword(idea: Idea, wording: str) -> None:
    for proposal in idea.proposals:
        proposal.wording = wording


def _ideas_by_number(session: Session, study: Study, numbers: Collection[int]) -> list[Idea]:
    ideas = {idea.number: idea for idea in shown_ideas(session, study)}
    if not (study.proposal_stage and ideas.keys() >= set(numbers)):
        raise Outdated
    return [ideas[number] for number in numbers]


def _merge(kept: Idea, other: Idea) -> None:
    _reword(kept, kept.name)
    _join(other.proposals, kept.proposals[0])
