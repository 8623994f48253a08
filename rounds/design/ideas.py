"""Proposals as moderators see them: those that say the same thing make one *idea*.

Nothing here tells who proposed an idea, or in which order proposals came.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations

from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import Session

from engine.names import term
from engine.plan import Proposed
from locales import _
from models import COUNTED_STATES, Expert, Proposal, Study
from models.states import ProposalStage
from rounds.design.drafts import name_key
from rounds.design.goals import goals_of
from rounds.limits import MAX_DESCRIPTION
from rounds.refusal import Obstacle, Outdated, Refusal
from rounds.typed.proposals import key_of, plain_form

LIKELY = 0.5
"""The share of their three-letter runs that two likely duplicates have in common."""
MOST_SEARCHED = 2000
MOST_WITH_A_STEM = 30
"""A word that more ideas than this have tells nothing."""


@dataclass(eq=False)
class Idea:
    """Its words are loaded only when they are read, as a study can have 30,000 ideas."""

    session: Session = field(repr=False)
    number: int
    goal: str
    dropped: bool
    key: str
    """To sort and liken it by."""
    authors: dict[int, int] = field(default_factory=dict, repr=False)
    """The expert's id, by that of each proposal."""

    @property
    def experts(self) -> int:
        return len(set(self.authors.values()))

    @cached_property
    def proposals(self) -> Sequence[Proposal]:
        return self.session.scalars(select(Proposal).where(Proposal.id.in_(self.authors))).all()

    @property
    def wordings(self) -> list[str]:
        """The most frequent first, and of those the neatest."""
        counts = Counter(proposal.text for proposal in self.proposals)
        return sorted(counts, key=lambda text: (-counts[text], text[0].islower(), len(text), text))

    @property
    def name(self) -> str:
        return self.proposals[0].wording or self.wordings[0]

    @property
    def descriptions(self) -> list[str]:
        """Each different one, the fullest first."""
        given = sorted({p.description for p in self.proposals if p.description}, reverse=True)
        return sorted({plain_form(t): t for t in given}.values(), key=lambda t: (-len(t), t))

    @property
    def description(self) -> str:
        """As many of the `descriptions` as an item has room for."""
        joined = ""
        for text in self.descriptions:
            if len(longer := f"{joined} / {text}" if joined else text) <= MAX_DESCRIPTION:
                joined = longer
        return joined

    @property
    def can_split(self) -> bool:
        return len(set(map(plain_form, self.wordings))) > 1


def in_study(study: Study) -> ColumnElement[bool]:
    return Proposal.expert_id.in_(select(Expert.id).filter_by(study_id=study.id))


def counted_in(study: Study) -> ColumnElement[bool]:
    counted = select(Expert.id).where(Expert.study_id == study.id, Expert.state.in_(COUNTED_STATES))
    return Proposal.expert_id.in_(counted)


def ideas_of(session: Session, study: Study, goals: Sequence[str] | None = None) -> list[Idea]:
    """Return them goal by goal, the most proposed first. Dropping one does not move it."""
    places = {goal: at for at, goal in enumerate(goals or goals_of(study))}
    ideas = _gather(session, counted_in(study) & Proposal.goal.in_(places))
    return sorted(ideas, key=lambda idea: (places[idea.goal], -idea.experts, idea.key, idea.number))


def shown_ideas(session: Session, study: Study) -> list[Idea]:
    """Return them for a moderator to read."""
    _require_sorting(study)
    return ideas_of(session, study)


def ideas_by_number(session: Session, study: Study, numbers: Collection[int]) -> list[Idea]:
    _require_sorting(study)
    chosen = counted_in(study) & Proposal.goal.in_(goals_of(study)) & Proposal.idea.in_(numbers)
    ideas = {idea.number: idea for idea in _gather(session, chosen)}
    if not ideas.keys() >= set(numbers):
        raise Outdated
    return [ideas[number] for number in dict.fromkeys(numbers)]


def idea_by_number(session: Session, study: Study, number: int) -> Idea:
    return ideas_by_number(session, study, [number])[0]


def ideas_named(session: Session, study: Study, goal: str, name: str) -> list[Idea]:
    own = counted_in(study) & (Proposal.goal == goal)
    may_match = (
        Proposal.wording.is_not(None) | (Proposal.key == key_of(name)) | Proposal.key.is_(None)
    )
    numbers = select(Proposal.idea).where(own, may_match)
    found = _gather(session, own & Proposal.idea.in_(session.scalars(numbers.distinct()).all()))
    return [idea for idea in found if idea.key == key_of(name) and term(idea.name) == term(name)]


def free_number(session: Session, study: Study, goal: str, key: str) -> int:
    """Number a new idea by its words, and not by when it came."""
    number = name_key(f"{goal}\n{key}")
    while session.scalar(
        select(Proposal.id).where(Proposal.idea == number, in_study(study)).limit(1)
    ):
        number = name_key(str(number))
    return number


def count(ideas: Sequence[Idea]) -> Proposed:
    authors = [author for idea in ideas for author in idea.authors.values()]
    kept = sum(not idea.dropped for idea in ideas)
    return Proposed(len(authors), len(set(authors)), len(ideas), kept)


def most_alike(idea: Idea, ideas: Sequence[Idea]) -> list[Idea]:
    """Return the other ideas under its goal, with the likeliest duplicates first."""
    words, runs = {word for word in idea.key.split() if len(word) > 3}, _runs(idea.key)

    def likeness(other: Idea) -> tuple[int, float]:
        shared = sum(map(f" {other.key} ".__contains__, runs))
        return len(words.intersection(other.key.split())), shared / (len(runs) + len(other.key))

    others = (each for each in ideas if each.goal == idea.goal and each.number != idea.number)
    return sorted(others, key=likeness, reverse=True)


def likely_duplicates(ideas: Sequence[Idea], most: int = 50) -> list[tuple[Idea, Idea]]:
    """Return pairs of kept ideas that are worded alike, the likeliest first.

    The first of each pair is the one that more experts proposed.
    """
    kept = sorted((i for i in ideas if not i.dropped), key=lambda i: -i.experts)[:MOST_SEARCHED]
    runs, by_stem = [_runs(idea.key) for idea in kept], defaultdict(list)
    for at, idea in enumerate(kept):
        for stem in {word[:3] for word in idea.key.split()}:
            by_stem[idea.goal, stem].append(at)
    telling = (places for places in by_stem.values() if len(places) <= MOST_WITH_A_STEM)
    likeness = {
        (a, b): 2 * len(runs[a] & runs[b]) / (len(runs[a]) + len(runs[b]))
        for a, b in {pair for places in telling for pair in combinations(places, 2)}
    }
    likely = sorted((p for p in likeness if likeness[p] >= LIKELY), key=lambda p: (-likeness[p], p))
    return [(kept[a], kept[b]) for a, b in likely[:most]]


def _runs(key: str) -> set[str]:
    padded = f" {key} "
    return {padded[at : at + 3] for at in range(len(key))}


def _require_sorting(study: Study) -> None:
    if study.proposal_stage == ProposalStage.OPEN:  # who has replied is on show meanwhile
        message = _("I show the proposals once the round has closed, so that none has a name.")
        raise Refusal(message, Obstacle.ROUND_OPEN)
    if study.proposal_stage is None:
        raise Outdated


def _gather(session: Session, chosen: ColumnElement[bool]) -> list[Idea]:
    keyless = session.scalars(select(Proposal).where(chosen, Proposal.key.is_(None)))
    late_keys = {proposal.id: key_of(proposal.text) for proposal in keyless}
    about = Proposal.idea, Proposal.goal, Proposal.dropped, Proposal.wording, Proposal.key
    rows = session.connection().execute(
        select(Proposal.id, Proposal.expert_id, *about).where(chosen)
    )
    ideas: dict[int, Idea] = {}
    for id_, expert_id, number, goal, dropped, wording, key in rows:
        own = late_keys[id_] if key is None else key
        if (idea := ideas.get(number)) is None:
            first = key_of(wording) if wording else own
            idea = ideas[number] = Idea(session, number, goal, dropped, first)
        elif not wording and own < idea.key:
            idea.key = own
        idea.authors[id_] = expert_id
    return list(ideas.values())
