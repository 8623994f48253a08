"""A round in which experts propose the items, and the sorting of what they sent.

It is round 0, so deadlines and reminders work as in any other. Proposals that say the same thing
make one *idea*. Nothing here returns who proposed an idea.
"""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from difflib import SequenceMatcher

from sqlalchemy import select
from sqlalchemy.orm import Session

from engine.names import folded, term
from engine.plan import Proposed
from locales import _
from models import COUNTED_STATES, Expert, Person, Proposal, Study
from models.states import ExpertState, ProposalStage
from rounds.design import drafts, planning, stored_plan
from rounds.design.briefings import owes_consent
from rounds.forms.form import Form
from rounds.limits import MAX_DESCRIPTION, MAX_NAME, checked, tidy
from rounds.people import anonymity
from rounds.refusal import Obstacle, Outdated, Refusal
from rounds.typed.outline import Outline, check_item_name

MOST_EACH = 30

_BULLET = re.compile(r"^(?:[-–—•*·]|\d{1,2}[.)])\s+")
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


def create_study(session: Session, owner: Person, title: str, zone: str, now: datetime) -> Study:
    study = drafts.create_study(session, owner, Outline(title, {title: []}), zone, now)
    study.proposal_stage = ProposalStage.PLANNED
    return study


def plan_round(session: Session, study: Study) -> None:
    """Have the next opening be for proposals. Those of an earlier such round stay."""
    if not drafts.can_restructure(session, study):
        raise Refusal(_("The comparisons have begun, so it is too late for proposals."))
    study.proposal_stage = study.proposal_stage or ProposalStage.PLANNED


def do_without(study: Study) -> None:
    if study.proposal_stage not in (ProposalStage.PLANNED, ProposalStage.SORTING):
        raise Outdated
    if len(study.lists[0].items) < 2:
        raise Refusal(_("A list needs at least two items."))
    study.proposal_stage = None


def may_propose(expert: Expert) -> bool:
    is_open = expert.study.proposal_stage == ProposalStage.OPEN
    return is_open and expert.state == ExpertState.ACTIVE and not owes_consent(expert)


def propose(session: Session, form: Form, text: str, now: datetime) -> None:
    """Take an item from each line. One that is too long for a name is kept as a description."""
    _require_taking(form, now)
    known = {_key(p.text): p for p in _proposals(session, form.study)}
    own = {_key(p.text) for p in own_proposals(session, form.expert)}
    if not (lines := _read_lines(text)):
        raise Refusal(_("Send each item in words, on its own line."))
    for name, description in lines:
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


def pass_over(form: Form, now: datetime) -> None:
    _require_taking(form, now)
    form.expert.has_proposed = True


def withdraw(session: Session, form: Form, proposal_id: int, now: datetime) -> None:
    _require_taking(form, now)
    for proposal in own_proposals(session, form.expert):
        if proposal.id == proposal_id:
            session.delete(proposal)


def withdraw_text(session: Session, form: Form, text: str, after_id: int, now: datetime) -> None:
    """Take back what `text` added after the proposal `after_id`, unless the round has closed."""
    if not (form.is_proposing and form.accepts(now)):
        return
    keys = {_key(name) for name, _description in _read_lines(text)}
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
        anonymity.require_names(study)
    return ideas_of(session, study)


def idea_by_number(session: Session, study: Study, number: int) -> Idea:
    for idea in shown_ideas(session, study) if study.proposal_stage else ():
        if idea.number == number:
            return idea
    raise Outdated


def most_alike(idea: Idea, ideas: Sequence[Idea]) -> list[Idea]:
    """Return the other ideas, with the likeliest duplicates first."""
    words = sorted(_key(idea.name).split())

    def likeness(other: Idea) -> tuple[int, float]:
        theirs = sorted(_key(other.name).split())
        shared = sum(len(word) > 3 and word in theirs for word in words)
        return shared, SequenceMatcher(None, " ".join(words), " ".join(theirs)).ratio()

    return sorted((each for each in ideas if each.number != idea.number), key=likeness)[::-1]


def merge(kept: Idea, other: Idea) -> None:
    """The whole goes under the name of `kept`."""
    _reword(kept, kept.name)
    _join(other.proposals, kept.proposals[0])


def split(idea: Idea) -> None:
    firsts: dict[str, int] = {}
    for proposal in idea.proposals:
        proposal.idea, proposal.wording = firsts.setdefault(proposal.text, proposal.id), None


def reword(session: Session, study: Study, idea: Idea, text: str) -> None:
    """Text after | replaces the description. An idea with the same name is merged in."""
    name, bar, description = text.partition("|")
    _reword(idea, checked(name, MAX_NAME))
    check_item_name(idea.name)
    for proposal in idea.proposals if bar else ():
        proposal.description = description.strip() and checked(description, MAX_DESCRIPTION)
    for other in ideas_of(session, study):
        if other.number != idea.number and term(other.name) == term(idea.name):
            merge(idea, other)


def set_dropped(idea: Idea, dropped: bool) -> None:
    for proposal in idea.proposals:
        proposal.dropped = dropped


def adopt(session: Session, study: Study, *, below: bool = False) -> None:
    """Make the kept ideas items; see `planning.with_items`.

    They go in the alphabet's order, which tells experts nothing of who or how many proposed them.
    """
    if study.proposal_stage != ProposalStage.SORTING:
        raise Outdated
    ideas = ideas_of(session, study)
    kept = {term(idea.name): idea for idea in ideas if not idea.dropped}
    items = {kept[key].name: kept[key].description for key in sorted(kept)}
    drafts.replace_outline(session, study, planning.with_items(study, items, below=below))
    stored_plan.store(study, replace(stored_plan.stored(study), proposed=count(ideas)))
    study.proposal_stage = None


def count(ideas: Sequence[Idea]) -> Proposed:
    proposals = [proposal for idea in ideas for proposal in idea.proposals]
    experts = len({proposal.expert_id for proposal in proposals})
    kept = len({term(idea.name) for idea in ideas if not idea.dropped})
    return Proposed(len(proposals), experts, len(ideas), kept)


def _require_taking(form: Form, now: datetime) -> None:
    if not (form.is_proposing and form.study.proposal_stage and form.accepts(now)):
        raise Outdated(_("The round of proposals has closed, so this was not saved."))
    if owes_consent(form.expert):
        raise Outdated(_("I need your consent first, so this was not saved."), Obstacle.NO_CONSENT)


def _proposals(session: Session, study: Study) -> Sequence[Proposal]:
    counted = select(Proposal).join(Expert).where(Expert.state.in_(COUNTED_STATES))
    return session.scalars(counted.where(Expert.study_id == study.id).order_by(Proposal.id)).all()


def _read_lines(text: str) -> list[tuple[str, str]]:
    return [_read(line) for line in map(tidy, text.splitlines()) if re.search(r"\w", line)]


def _read(line: str) -> tuple[str, str]:
    name, _bar, description = (part.strip() for part in _BULLET.sub("", line).partition("|"))
    name = name.rstrip(",;") if name.count(".") > 1 else name.rstrip(".,;")
    if len(name) > MAX_NAME:
        description = f"{name} {description}"
        name = name[: MAX_NAME - 1].rsplit(" ", 1)[0] + "…"
    check_item_name(name)
    return checked(name, MAX_NAME), description and checked(description, MAX_DESCRIPTION)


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
