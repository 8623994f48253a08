"""How many questions a study puts to an expert, and how long they take."""

import math
from typing import NamedTuple

from engine.asking.pairs import enough_answers
from engine.asking.sharing import pairs_asked
from models import Study
from rounds.forms.form import Form, Judging, section_type
from rounds.forms.sections import Section


class Effort(NamedTuple):
    least: int
    """The answers that are enough."""
    most: int
    least_seconds: int

    @property
    def least_minutes(self) -> int:
        return math.ceil(self.least_seconds / 60)


def effort_of(study: Study) -> Effort:
    least = most = seconds = 0
    for question in study.questions:
        size = len(question.positions)
        asked, enough = (size, size) if question.is_rated else pairs_asked(size, study.pairs_each)
        least, most = least + enough, most + asked
        seconds += enough * section_type(question).seconds_each
    return Effort(least, most, seconds)


def minutes_left(form: Form) -> int:
    """Estimate the time for what is `needed_from` the expert."""
    seconds = sum(
        each.seconds_each * (Judging(each).left - each.main_pairs_left + short_of_enough(each))
        for each in form.open_sections
    )
    owed = (form.sections[r.question_id] for r in form.requests if r.reply is None)
    return math.ceil((seconds + sum(each.seconds_each for each in owed)) / 60)


def short_of_enough(section: Section) -> int:
    """Return how many more answers the expert needs to give before they may finish."""
    if section.has_enough:
        return 0
    if section.shares or section.question.is_rated:
        return section.unseen
    judged = sum(map(bool, section.main_answers.values()))
    return min(section.unseen, enough_answers(section.size) - judged)


def needed_from(form: Form) -> int:
    """Count what is left, without the pairs that are optional."""
    optional = (each.main_pairs_left - short_of_enough(each) for each in form.open_sections)
    return form.count_left() - sum(optional)
