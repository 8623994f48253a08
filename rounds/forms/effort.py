"""How many questions a study puts to an expert, and how long they take."""

import math
from collections import Counter
from typing import NamedTuple

from engine.asking.pairs import enough_answers
from engine.asking.runs import SHORTEST_RUN
from engine.asking.sharing import pairs_asked
from models import Study
from rounds.forms.allowance import (
    SECONDS_PER_PAIR,
    SECONDS_PER_RATING,
    fitted,
    seconds_each,
    seconds_for,
    usual_count,
)
from rounds.forms.form import Form
from rounds.forms.sections import Section

OFFERED_MINUTES = 10
"""A draft that would take longer offers this limit."""
OPENING_SHARE = 0.2
"""The most of an expert's answers that their first run may take, as it is not chosen by need."""


class Effort(NamedTuple):
    least: int
    """The answers that are enough."""
    most: int
    least_minutes: int


def effort_of(study: Study) -> Effort:
    counts = _asked(study)
    minutes = math.ceil(sum(each * count for each, count in counts.items()) / 60)
    compared = () if study.minutes else (row for row in study.questions if not row.is_rated)
    sizes = (pairs_asked(len(row.positions), study.pairs_each) for row in compared)
    return Effort(counts.total(), counts.total() + sum(a - b for a, b in sizes), minutes)


def experts_to_link(study: Study) -> int:
    """Return how many experts must answer, within the limit, for every item to have a figure.

    With hidden names nobody's pairs can follow another's, so they fall as if at random. A random
    graph needs about ``ln(n) / 2`` times the edges of a tree to be connected, and more to be sure.
    """
    asked, usual, needed = _asked(study), _usual(study), Counter[int]()
    for row in study.questions:
        n = len(row.positions)
        links = min(n - 1 + SHORTEST_RUN - 1, usual_count(study, row))
        if row.is_rated:
            links = n
        elif n > usual_count(study, row):
            links = n - 1
        if study.hides_names:
            links = math.ceil(links * (math.log(n) + 3) / (1 if row.is_rated else 2))
        needed[seconds_each(row)] += links
    if asked == usual and all(needed[each] <= asked[each] for each in needed):
        return 1
    useful = {each: max(1, (1 - OPENING_SHARE) * asked[each]) for each in needed}
    return max((math.ceil(needed[each] / useful[each]) for each in needed), default=1)


def short_of_enough(section: Section) -> int:
    """Return how many more answers the expert needs to give before they may finish."""
    if section.has_enough:
        return 0
    if section.shares or section.question.is_rated:
        return section.unseen
    judged = sum(map(bool, section.main_answers.values()))
    return min(section.unseen, enough_answers(section.size) - judged)


def needed_from(form: Form) -> int:
    """Count what is left, without the answers that are optional."""
    if allowance := form.allowance:
        return form.count_left() - (0 if form.is_proposing else allowance.left - allowance.due)
    optional = (each.main_pairs_left - short_of_enough(each) for each in form.open_sections)
    return form.count_left() - sum(optional)


def minutes_left(form: Form) -> int:
    """Return about how long `needed_from` takes."""
    requested = [seconds_for(r.a, r.b) for r in form.requests if r.reply is None]
    if allowance := form.allowance:
        return math.ceil((allowance.seconds_due + sum(requested)) / 60)
    ratings = sum(short_of_enough(s) for s in form.open_sections if s.question.is_rated)
    pairs = needed_from(form) - len(requested) - ratings
    seconds = pairs * SECONDS_PER_PAIR + ratings * SECONDS_PER_RATING + sum(requested)
    return math.ceil(seconds / 60)


def _usual(study: Study) -> Counter[int]:
    counts = Counter[int]()
    for row in study.questions:
        counts[seconds_each(row)] += usual_count(study, row)
    return counts


def _asked(study: Study) -> Counter[int]:
    """Count an expert's answers by the seconds that one takes."""
    usual = _usual(study)
    return +fitted(60 * study.minutes, usual, Counter()) if study.minutes else usual
