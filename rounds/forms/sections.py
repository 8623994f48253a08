"""One expert's part in one question: their answers, and the pairs that they still owe."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import combinations
from typing import ClassVar

from engine.asking.pairs import enough_answers, may_finish, next_pair
from engine.asking.sharing import part_size
from engine.panel import SHORT_LIST, Judgement, Pair, pair_of
from models import Expert, Question, Request, Round, Seat
from models.states import ExpertState, SeatState

NEUTRAL_RATING = 3
OPENING = 2
TIE_INS = 3
"""The pairs that an expert gets for an item that was added after they had begun."""


@dataclass
class Section:
    """One expert's part in one question."""

    seconds_each: ClassVar[int] = 12  # an assumption: reading two names, and two taps

    expert: Expert
    question: Question
    seat: Seat | None = None
    round: Round | None = None
    answers: dict[Pair, Judgement | None] = field(default_factory=dict)
    """The present answers in the order first given, on items in use; None is a skip."""
    versions: dict[Pair, int] = field(default_factory=dict)
    requests: list[Request] = field(default_factory=list)
    first_answer_id: int | None = None

    @property
    def assigned(self) -> bool:
        if self.seat and self.seat.assigned is not None:
            return self.seat.assigned
        return self.expert.is_trial or not self.question.restricted

    @property
    def changeable(self) -> bool:
        return self.assigned and not (self.round and self.question.id in self.round.resting)

    @property
    def seed(self) -> int:
        return self.expert.seed * 1009 + self.question.position

    @property
    def state(self) -> SeatState:
        return self.seat.state if self.seat else SeatState.OPEN

    @property
    def judgements(self) -> list[Judgement]:
        return [judgement for judgement in self.answers.values() if judgement]

    @property
    def judged(self) -> frozenset[Pair]:
        return frozenset(pair for pair, judgement in self.answers.items() if judgement)

    @property
    def skipped(self) -> frozenset[Pair]:
        return frozenset(self.answers) - self.judged

    @property
    def late_items(self) -> list[int]:
        """The items that were added after this expert had begun."""
        question, begun = self.question, self.first_answer_id
        if not (question.added and begun):
            return []
        return [item for item in question.positions if question.added.get(str(item), 0) >= begun]

    @property
    def size(self) -> int:
        """The number of items of which the expert may compare any pair."""
        return len(self.question.items) - len(self.question.dropped) - len(self.late_items)

    @property
    def shares(self) -> list[list[int]]:
        """The items in each of the expert's shares of a long list; empty for a short list.

        Until `rounds.forms.sharing` has dealt a share, it holds an `OPENING` pair at most.
        """
        if not (self.seat and self.seat.dealt):
            return [[]] if self.size > SHORT_LIST else []
        dropped = self.question.dropped
        return [[item for item in share if item not in dropped] for share in self.seat.dealt]

    @property
    def pair_count(self) -> int:
        """How many pairs the expert gets: all of a short list, or so many for each share."""
        if not (shares := self.shares):
            return math.comb(self.size, 2)
        count, answers = sum(map(self._quota, shares)), self.main_answers
        if len(shares[-1]) <= OPENING:
            return count
        # Earlier shares may have used up the pairs of this one.
        free = sum(pair not in answers for pair in combinations(shares[-1], 2))
        return min(count, len(answers) + free)

    @property
    def has_more(self) -> bool:
        """Whether any pair is left that the expert could be given."""
        return len(self.main_answers) < math.comb(self.size, 2)

    @property
    def main_answers(self) -> dict[Pair, Judgement | None]:
        """The answers without those that tie in a late item."""
        if late := set(self.late_items):
            return {pair: given for pair, given in self.answers.items() if late.isdisjoint(pair)}
        return self.answers

    @property
    def unseen(self) -> int:
        return max(0, self.pair_count - len(self.main_answers))

    @property
    def has_enough(self) -> bool:
        if self.state != SeatState.OPEN or not self.unseen:
            return True
        if shares := self.shares:
            return len(self.main_answers) >= self._quota(shares[0])
        return may_finish(self.size, [pair for pair, given in self.main_answers.items() if given])

    @property
    def is_in_hand(self) -> bool:
        """Whether the expert is giving first answers in this round, and so may go past enough."""
        number = self.round.number if self.round else 0
        return number <= 1 or (self.seat is not None and self.seat.last_worked_in == number)

    @property
    def main_pairs_left(self) -> int:
        goes_on = self.state == SeatState.OPEN and (self.is_in_hand or not self.has_enough)
        return self.unseen if goes_on else 0

    @property
    def tie_ins_left(self) -> int:
        return sum(count for count, _pairs in self._tie_ins())

    def next_first_pair(self) -> tuple[int, int] | None:
        """Return the most useful pair that the expert owes, in the order to show it."""
        late, shares = self.late_items, self.shares
        if self.main_pairs_left:
            return self._best(shares[-1] if shares else self._own_items(), set())
        if owed := {pair for count, pairs in self._tie_ins() if count for pair in pairs}:
            items = sorted({*self._own_items(), *late})
            return self._best(items, set(combinations(items, 2)) - owed)
        return None

    def _quota(self, share: list[int]) -> int:
        usual = part_size(self.size, self.expert.study.pairs_each)
        return enough_answers(len(share) if len(share) > OPENING else usual)

    def _own_items(self) -> list[int]:
        """Return the items that the expert deals with, the late ones aside."""
        dealt, late = {item for share in self.shares for item in share}, self.late_items
        return [item for item in sorted(dealt) or self.question.positions if item not in late]

    def _tie_ins(self) -> list[tuple[int, set[Pair]]]:
        """Return, for each late item, how many more pairs it needs and which it may have."""
        late = self.late_items if self.state != SeatState.DECLINED else []
        needs = []
        for item in late:
            partners = [*self._own_items(), *(other for other in late if other < item)]
            pairs = {pair_of(item, partner) for partner in partners}
            seen = len(pairs & self.answers.keys())
            needs.append((max(0, min(TIE_INS, len(pairs)) - seen), pairs))
        return needs

    def _best(self, items: list[int], barred: set[Pair]) -> tuple[int, int] | None:
        index = {item: place for place, item in enumerate(items)}

        def among_items(pairs: Iterable[Pair]) -> list[Pair]:
            return [(index[a], index[b]) for a, b in pairs if a in index and b in index]

        judged = self.judged
        passed = (self.skipped | barred) - judged
        sides = next_pair(len(items), among_items(judged), among_items(passed), self.seed)
        return sides and (items[sides[0]], items[sides[1]])

    @property
    def moderators_figure(self) -> float:
        return (self.seat and self.seat.competence) or self.expert.competence

    @property
    def competence(self) -> float:
        """The moderator's figure, or its geometric mean with the expert's own rating."""
        if not self.expert.study.self_rated or self.expert.state == ExpertState.OFFLINE:
            return self.moderators_figure
        own = (self.expert.self_rating or NEUTRAL_RATING) / NEUTRAL_RATING
        return math.sqrt(self.moderators_figure * own)
