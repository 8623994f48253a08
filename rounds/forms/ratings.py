"""One expert's part in a rated question. A rating is an answer about the pair (item, item)."""

import hashlib
from typing import Any, ClassVar

from pydantic import TypeAdapter

from engine.panel import Pair
from engine.ratings.scale import RatingScale
from models import Question
from models.states import SeatState
from rounds.forms.sections import Section

_SCALE = TypeAdapter(RatingScale)


def scale_of(question: Question) -> RatingScale | None:
    """Return None unless the question is rated."""
    return last_scale_of(question) if question.is_rated else None


def last_scale_of(question: Question) -> RatingScale | None:
    """A question keeps its scale, like its ratings, while it is compared or measured."""
    return _SCALE.validate_python(question.scale) if question.scale else None


def to_json(scale: RatingScale) -> dict[str, Any]:
    stored: dict[str, Any] = _SCALE.dump_python(scale, mode="json", exclude_defaults=True)
    return stored


class RatedSection(Section):
    """Every item is asked about once, however long the list."""

    seconds_each: ClassVar[int] = 6  # an assumption: reading one name, and one tap

    @property
    def scale(self) -> RatingScale:
        return _SCALE.validate_python(self.question.scale)

    @property
    def state(self) -> SeatState:
        """Having finished with the pairs of a question leaves all its ratings to give."""
        return SeatState.DECLINED if super().state == SeatState.DECLINED else SeatState.OPEN

    @property
    def shares(self) -> list[list[int]]:
        return []

    @property
    def pair_count(self) -> int:
        return self.size

    @property
    def has_more(self) -> bool:
        return self.unseen > 0

    @property
    def has_enough(self) -> bool:
        return self.state == SeatState.DECLINED or not self.unseen

    @property
    def tie_ins_left(self) -> int:
        late = self.late_items if self.state == SeatState.OPEN else []
        return sum((item, item) not in self.answers for item in late)

    def next_first_pair(self) -> Pair | None:
        """Each expert has their own order, the same in all questions, so that none is favoured."""
        if not (self.main_pairs_left or self.tie_ins_left):
            return None
        names, late = self.question.items, self.late_items
        left = (item for item in self.question.positions if (item, item) not in self.answers)
        item = min(left, key=lambda item: (item in late, _lot(self.expert.seed, names[item])))
        return item, item


def _lot(seed: int, name: str) -> bytes:
    return hashlib.blake2s(f"{seed} {name}".encode()).digest()
