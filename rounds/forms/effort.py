"""How many questions a study puts to an expert, and how long they take."""

import math
from typing import NamedTuple

from engine.asking.pairs import enough_answers
from engine.asking.sharing import pairs_asked
from models import Study
from rounds.forms.form import Form
from rounds.forms.sections import Section

SECONDS_PER_PAIR = 12  # an assumption: reading two names, and two taps


class Effort(NamedTuple):
    least: int
    """The answers that are enough."""
    most: int

    @property
    def least_minutes(self) -> int:
        return minutes_for(self.least)


def effort_of(study: Study) -> Effort:
    counts = [pairs_asked(len(each.positions), study.pairs_each) for each in study.questions]
    return Effort(sum(least for _most, least in counts), sum(most for most, _least in counts))


def minutes_for(pairs: int) -> int:
    return math.ceil(pairs * SECONDS_PER_PAIR / 60)


def short_of_enough(section: Section) -> int:
    """Return how many more answers the expert needs to give before they may finish."""
    if section.has_enough:
        return 0
    if section.shares:
        return section.unseen
    judged = sum(map(bool, section.main_answers.values()))
    return min(section.unseen, enough_answers(section.size) - judged)


def needed_from(form: Form) -> int:
    """Count what is left, without the pairs that are optional."""
    optional = (each.main_pairs_left - short_of_enough(each) for each in form.open_sections)
    return form.count_left() - sum(optional)
