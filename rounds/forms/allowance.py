"""What is left of one expert's first answers in a study that limits their time.

The count follows from the study's shape and the expert's own answers alone. Which cells fill it is
for `rounds.forms.dealing` to choose, a run at a time.
"""

import math
import random
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from engine.asking.sharing import pairs_asked
from engine.panel import pair_of
from models import Expert, Question, Study
from models.states import SeatState
from rounds.forms.ratings import RatedSection
from rounds.forms.second_looks import pending_look
from rounds.forms.sections import Section

SECONDS_PER_PAIR, SECONDS_PER_RATING = Section.seconds_each, RatedSection.seconds_each
OFFERED_MORE = 10


class Cell(NamedTuple):
    """A pair of one question's items, or one item twice for its rating."""

    question_id: int
    a: int
    b: int


def seconds_for(a: int, b: int) -> int:
    return SECONDS_PER_RATING if a == b else SECONDS_PER_PAIR


def seconds_each(question: Question) -> int:
    return SECONDS_PER_RATING if question.is_rated else SECONDS_PER_PAIR


def usual_count(study: Study, question: Question) -> int:
    """Return how many answers to a question are enough where time is not limited."""
    size = len(question.positions)
    return size if question.is_rated else pairs_asked(size, study.pairs_each)[1]


def unseen_cells(section: Section) -> int:
    size = len(section.question.positions)
    return (size if section.question.is_rated else math.comb(size, 2)) - len(section.answers)


def fitted(seconds: int, wanted: Counter[int], spent: Counter[int]) -> Counter[int]:
    """Return how many more answers fit. All three counters are by the seconds of one answer.

    Pairs and ratings get fixed shares, so that their count is known in advance. Ratings are cut
    back half as much: an item needs its one rating, while about half of the pairs are spare.
    """
    pair, rating, whole = SECONDS_PER_PAIR, SECONDS_PER_RATING, wanted + spent
    for_pairs, for_ratings = pair * whole[pair], rating * whole[rating]
    rated = min(for_ratings, seconds * 2 * for_ratings / (for_pairs + 2 * for_ratings or 1))
    share = max(1, math.floor((seconds - rated) / pair)) - spent[pair]
    left = max(0, seconds - sum(each * count for each, count in spent.items()))
    pairs = max(0, min(share, wanted[pair], left // pair))
    return Counter({pair: pairs, rating: min(wanted[rating], (left - pairs * pair) // rating)})


@dataclass
class Allowance:
    """A view of a form as it stands, so make a new one after an answer."""

    expert: Expert
    sections: Sequence[Section]
    history: Sequence[Cell]
    """All that has taken the expert's time, in order: first answers, skips and second looks."""

    def __post_init__(self) -> None:
        study = self.expert.study
        willing = [s for s in self.sections if s.assigned and s.state == SeatState.OPEN]
        self._open = {s.question.id: s for s in willing if s.changeable}
        given = {section.question.id: section.answers for section in willing}
        seen = Counter(key for key, a, b in self.history if (a, b) in given.get(key, ()))
        wanted, self._room = Counter[int](), Counter[int]()
        for section in willing:
            question, each = section.question, section.seconds_each
            wanted[each] += usual_count(study, question) - seen[question.id]
            if question.id in self._open:
                self._room[each] += unseen_cells(section)
        spent = Counter(seconds_for(cell.a, cell.b) for cell in self.history)
        self._due = fitted(60 * (study.minutes or 0), wanted & self._room, spent)

    @property
    def due(self) -> int:
        """How many more answers the expert is asked for."""
        return self._due.total()

    @property
    def seconds_due(self) -> int:
        return sum(each * count for each, count in self._due.items())

    @property
    def optional(self) -> int:
        """How many more they have offered in this round."""
        offered = min(self.expert.answers_offered - len(self.history), self._room.total())
        return offered if offered > 0 and any(s.is_in_hand for s in self._open.values()) else 0

    @property
    def left(self) -> int:
        return self.due or self.optional

    def left_for(self, section: Section) -> int:
        """Return how many of those that are left may be of this question."""
        if section.question.id not in self._open:
            return 0
        return self._due[section.seconds_each] if self.due else self.optional

    def dealt(self) -> Iterator[Cell]:
        """Yield what still holds of the expert's run."""
        for cell in map(Cell._make, self.expert.run):
            section = self._open.get(cell.question_id)
            if section and self.left_for(section) and _is_unseen(section, cell.a, cell.b):
                yield cell

    def next_cell(self) -> Cell | None:
        for key, section in self._open.items():
            if (pair := pending_look(section)) and self.left_for(section):
                return Cell(key, *pair)
        return next(self.dealt(), None) or self._opening()

    def _opening(self) -> Cell | None:
        """Return a cell to show where none is dealt, which costs no look at the panel."""
        for key, section in self._open.items():
            if self.left_for(section):
                items = section.question.positions
                random.Random(section.seed).shuffle(items)
                rated = section.question.is_rated
                for a, b in zip(items, items, strict=True) if rated else combinations(items, 2):
                    if _is_unseen(section, a, b):
                        return Cell(key, a, b)
        return None


def _is_unseen(section: Section, a: int, b: int) -> bool:
    question = section.question
    fits = (a == b) == question.is_rated and max(a, b) < len(question.items)
    return fits and {a, b}.isdisjoint(question.dropped) and pair_of(a, b) not in section.answers
