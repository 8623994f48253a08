"""First answers given through the rules alone, where tapping them in is not what is tested."""

import math

from demo.experts import EQUAL_BELOW
from engine.panel import Judgement
from engine.scales import unified_value
from rounds.act import Act
from rounds.forms import sharing
from rounds.running import answering

SCALE = 5


def judge(simulated, step):
    """Return what a simulated expert would tap on this pair."""
    items = step.section.question.items
    ratio = simulated.felt_ratio(items[step.a], items[step.b])
    strength = max(ratio, 1 / ratio)
    if strength < EQUAL_BELOW:
        return Judgement.equal(*step.pair)
    grades = range(2, SCALE + 1)
    grade = min(grades, key=lambda g: abs(math.log(unified_value(g, SCALE) / strength)))
    winner, loser = (step.a, step.b) if ratio > 1 else (step.b, step.a)
    return Judgement.graded(winner, loser, grade, SCALE)


def fill(session, form, simulated, now, *, leave=0):
    """Answer the pairs that the expert has not seen yet, but for the last few."""
    act = Act(session, now, actor=form.expert.person)
    while form.accepts(now) and form.count_left() > leave:
        sharing.deal_due(session, form)
        step = form.next_step()
        if form.request_for(step):
            return
        answering.answer(act, form, step, judge(simulated, step))
