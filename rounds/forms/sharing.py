"""Dealing the shares of a long list, and finding how well its items are covered."""

import random
from collections import Counter
from collections.abc import Collection

from sqlalchemy import Select, select, union
from sqlalchemy.orm import Session

from engine.asking import sharing
from engine.panel import SHORT_LIST
from models import COUNTED_STATES, Answer, Expert, Question, Seat, Study
from models.states import ExpertState, SeatState
from rounds.forms.form import Form, seat_of
from rounds.forms.sections import OPENING, Section

PROMISED = 0.75
"""What an item counts for in the share of somebody who has begun, and has not reached it yet."""


def deal_due(session: Session, form: Form) -> None:
    """Deal the share that the expert is about to see.

    Everybody is shown an opening pair, but the rest is dealt only once they have answered that.
    So those who never answer hold no items, and leave no gaps.
    """
    if form.study.minutes:  # see `rounds.forms.dealing`
        return
    section = next((each for each in form.open_sections if each.main_pairs_left), None)
    if section is None or not (shares := section.shares):
        return
    *earlier, last = shares
    if len(last) > OPENING or (len(last) == OPENING and not section.answers):
        return
    question, late = section.question, section.late_items
    items = [item for item in question.positions if item not in late]
    seed = section.seed * 1009 + len(shares)
    if section.answers:
        # Shares that fill earlier gaps show the order of answering, which would undo hidden names.
        cover = {} if form.study.hides_names else _cover(session, question)
        had = {item for share in earlier for item in share}
        known = {item: cover.get(item, 0) for item in items}
        share = sharing.deal(known, form.study.pairs_each, seed, had, keep=last)
    else:
        share = sorted(random.Random(seed).sample(items, OPENING))
    seat_of(session, section).dealt = [*earlier, share]


def ask_for_more(session: Session, section: Section) -> None:
    """Make another share due, unless pairs are left of the last."""
    if section.shares and not section.unseen:
        seat_of(session, section).dealt = [*section.shares, []]


def long_lists(study: Study) -> list[Question]:
    return [q for q in study.questions if not q.is_rated and len(q.positions) > SHORT_LIST]


def judges_of(session: Session, question: Question) -> dict[str, int]:
    """Return how many experts have compared each item with another."""
    counts = Counter(item for _expert, item in _judged(session, question))
    return {question.items[item]: counts[item] for item in question.positions}


def _cover(session: Session, question: Question) -> dict[int, float]:
    judged = _judged(session, question)
    cover: dict[int, float] = dict(Counter(item for _expert, item in judged))
    seats = select(Seat.expert_id, Seat.dealt).filter_by(
        question_id=question.id, state=SeatState.OPEN
    )
    active = seats.join(Expert).where(Expert.state == ExpertState.ACTIVE, ~Expert.is_trial)
    for expert, shares in session.execute(active):
        held = {item for share in shares if len(share) > OPENING for item in share}
        for item in held:
            cover[item] = cover.get(item, 0) + PROMISED * ((expert, item) not in judged)
    return cover


def _judged(session: Session, question: Question) -> Collection[tuple[int, int]]:
    """Return each expert who counts with each item that they have compared."""

    def counted(ends: Select[int, int]) -> Select[int, int]:
        given = ends.where(Answer.question_id == question.id, Answer.ratio.is_not(None))
        return given.join(Expert).where(Expert.state.in_(COUNTED_STATES), ~Expert.is_trial)

    both = union(*(counted(select(Answer.expert_id, end)) for end in (Answer.a, Answer.b)))
    return {(expert, item) for expert, item in session.execute(both)}
