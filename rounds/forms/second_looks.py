"""Pairs that are asked afresh, because the answer is far from what the expert's others imply.

`Seat.second_looks` holds three numbers for each: the pair, and the version of the doubted answer.
"""

from engine.asking.slips import find_slip
from engine.panel import Pair
from rounds.forms.sections import Section


def pending_look(section: Section) -> Pair | None:
    """Return the pair that awaits its second answer. It does so only in the round of the first."""
    if not (section.seat and section.seat.second_looks and section.is_in_hand):
        return None
    a, b, version = section.seat.second_looks[-3:]
    return (a, b) if section.versions.get((a, b)) == version else None


def was_looked_at(section: Section, pair: Pair, version: int) -> bool:
    """Tell whether this version of an answer was doubted, so that the next is a second look."""
    looks = (section.seat and section.seat.second_looks) or []
    return any(looks[start : start + 3] == [*pair, version] for start in range(0, len(looks), 3))


def next_look(section: Section) -> Pair | None:
    """Return the pair to ask afresh, if the expert's answers so far call for one."""
    if section.question.is_rated or not section.is_in_hand or pending_look(section):
        return None
    looks = (section.seat and section.seat.second_looks) or []
    return find_slip(section.judgements, list(zip(looks[::3], looks[1::3], strict=True)))
