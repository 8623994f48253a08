"""A study's answers as the method takes them: the present ones, the first ones, and turnout."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from engine import panel
from engine.first_answers import with_first_answers
from engine.panel import Judgement, Pair, pair_of
from engine.record import Turnout
from models import Answer, Expert, Question, Request, Study
from models.states import ExpertState, RequestKind, SeatState
from rounds.forms.form import Form, judgement_of
from rounds.forms.ratings import scale_of
from rounds.forms.sections import Section
from rounds.panel import HAS_CONTRIBUTED, count_experts
from rounds.people.readers import order_of

Answers = Mapping[Pair, Judgement | None]
FirstAnswers = dict[tuple[int, int], dict[Pair, Judgement | None]]
"""By expert and question, for just those who have seen a group figure."""


def as_question(
    row: Question, forms: Sequence[Form], positions: Sequence[int] | None = None
) -> panel.Question:
    """Return the answers that count now, on the items in use or on those at `positions`."""
    index = _index(row.positions if positions is None else positions)
    experts = tuple(_as_expert(section, index) for section in _counted(row, forms))
    items = tuple(row.items[position] for position in index)
    return panel.Question(row.title, items, experts, scale_of(row))


def as_first_question(row: Question, forms: Sequence[Form], firsts: FirstAnswers) -> panel.Question:
    """Return what the same experts said on their own. Nobody is to be asked anything about it."""
    index = _index(row.positions)
    experts = tuple(
        panel.Expert(
            key=str(section.expert.id),
            judgements=_judgements(firsts.get((section.expert.id, row.id), section.answers), index),
            competence=section.competence,
            group=section.expert.group,
            available=False,
        )
        for section in _counted(row, forms)
    )
    return panel.Question(row.title, tuple(row.present_items), experts, scale_of(row))


def with_history(row: Question, forms: Sequence[Form], firsts: FirstAnswers) -> panel.Question:
    """Return the answers that count now, with the first ones of those who have revised."""
    present = as_question(row, forms)
    return with_first_answers(present, as_first_question(row, forms, firsts)) if firsts else present


def first_answers(session: Session, study: Study, forms: Sequence[Form]) -> FirstAnswers:
    """Find the last answer to each pair that an expert gave before seeing any group figure.

    A request shows one, but only once the first answers are done, and so does a final ranking.
    No figure can have been shown for an item that was added later.
    """
    questions = [question.id for question in study.all_questions]
    revisions = (
        select(Request.expert_id, func.min(Request.round), func.min(Request.replied_at))
        .where(Request.question_id.in_(questions), Request.round <= study.round_number)
        .where(Request.kind == RequestKind.REVISE)
        .group_by(Request.expert_id)
    )
    shown: dict[int, tuple[float, datetime | None]] = {
        key: (number, reply) for key, number, reply in session.execute(revisions)
    }
    exposed = {f.expert.id: f for f in forms if f.expert.id in shown or f.expert.saw_result_at}
    firsts: FirstAnswers = {(key, q): {} for key, form in exposed.items() for q in form.sections}
    history = select(Answer.__table__).where(Answer.expert_id.in_(exposed)).order_by(Answer.id)
    for row in session.execute(history):
        section = exposed[row.expert_id].sections.get(row.question_id)
        if section is None or (row.a == row.b) != section.question.is_rated:
            continue
        asked_in, first_reply = shown.get(row.expert_id, (math.inf, None))
        is_new = row.version == 1
        unprompted = row.round < asked_in or (is_new and _before(row.given_at, first_reply))
        if (unprompted and _before(row.given_at, section.expert.saw_result_at)) or (
            is_new and not {row.a, row.b}.isdisjoint(section.late_items)
        ):
            given = judgement_of((row.a, row.b), row.flipped, row.ratio, row.scale, row.grade)
            firsts[row.expert_id, row.question_id][row.a, row.b] = given
    return firsts


def turnout(session: Session, study: Study, forms: Sequence[Form], firsts: FirstAnswers) -> Turnout:
    """`forms` are those of everyone who counts."""
    sections = [s for form in forms for s in form.sections.values() if s.assigned]
    heard = {s.expert.id: s.expert for s in sections if s.judged}
    asked = [
        form
        for form in forms
        if form.expert.id in heard
        or (form.expert.was_asked and any(s.assigned for s in form.sections.values()))
    ]
    took_part = Expert.was_asked | HAS_CONTRIBUTED
    removed = count_experts(session, study, Expert.state == ExpertState.REMOVED, took_part)
    newest = max((key for key, e in heard.items() if e.state != ExpertState.OFFLINE), default=0)
    round_asked, round_answered = _round_turnout(session, study, forms)
    return Turnout(
        round_asked=round_asked,
        round_answered=round_answered,
        asked=len(asked) + removed,
        answered=len(heard),
        finished=sum(map(has_finished, asked)),
        removed=removed,
        needed=math.ceil(round(study.quorum * len(asked), 9)),
        answers=sum(len(s.judged) for s in sections),
        revised=sum(
            first is not None and s.answers.get(pair) not in (None, first)
            for s in sections
            for pair, first in firsts.get((s.expert.id, s.question.id), {}).items()
        ),
        maybe_twice=any(newest > (e.forgotten_after or newest) for e in heard.values()),
    )


def _round_turnout(session: Session, study: Study, forms: Sequence[Form]) -> tuple[int, int]:
    """Count whom the latest round asked, and who of them gave an answer or a reply in it."""
    number, questions = study.round_number, [question.id for question in study.questions]
    gave = select(Answer.expert_id).filter_by(round=number).where(Answer.ratio.is_not(None))
    heard = set(session.scalars(gave.where(Answer.question_id.in_(questions)).distinct()))
    replied = select(Request.expert_id).filter_by(round=number).where(Request.reply.is_not(None))
    heard |= set(session.scalars(replied.where(Request.question_id.in_(questions)).distinct()))
    answered = sum(form.expert.id in heard for form in forms)
    silent = sum(
        form.expert.asked_in == number and any(s.assigned for s in form.sections.values())
        for form in forms
        if form.expert.id not in heard
    )
    return answered + silent, answered


def has_finished(form: Form) -> bool:
    """Whether the expert has given enough first answers, or passed, on all that was put to them."""
    if form.expert.state == ExpertState.OFFLINE:
        return True
    return form.has_begun and all(part.has_enough for part in form.first_parts)


def _before(moment: datetime, limit: datetime | None) -> bool:
    return limit is None or moment < limit


def _index(positions: Sequence[int]) -> dict[int, int]:
    return {position: place for place, position in enumerate(positions)}


def _counted(row: Question, forms: Sequence[Form]) -> list[Section]:
    ordered = sorted(forms, key=lambda form: order_of(form.expert))
    sections = (form.sections.get(row.id) for form in ordered)
    return [section for section in sections if section and section.assigned]


def _judgements(answers: Answers, index: Mapping[int, int]) -> tuple[Judgement, ...]:
    return tuple(
        j if (index[j.a], index[j.b]) == (j.a, j.b) else replace(j, a=index[j.a], b=index[j.b])
        for j in answers.values()
        if j and j.a in index and j.b in index
    )


def _as_expert(section: Section, index: Mapping[int, int]) -> panel.Expert:
    def moved(pairs: frozenset[Pair] | set[Pair]) -> frozenset[Pair]:
        return frozenset(pair_of(index[a], index[b]) for a, b in pairs if a in index and b in index)

    expert = section.expert
    sent = [r for r in section.requests if r.round <= expert.study.round_number]
    replies = {
        (r.a, r.b): r.reply for r in sent if r.kind == RequestKind.REVISE
    }  # the latest of each
    reachable = expert.person is not None and expert.person.unreachable_since is None
    return panel.Expert(
        key=str(expert.id),
        judgements=_judgements(section.answers, index),
        competence=section.competence,
        group=expert.group,
        skipped=moved(section.skipped),
        asked_to_revise=moved({pair for pair, reply in replies.items() if reply}),
        stood_by=moved({pair for pair, reply in replies.items() if reply in (None, "kept")}),
        asked_to_join=moved({(r.a, r.b) for r in sent if r.kind == RequestKind.JOIN}),
        available=expert.state == ExpertState.ACTIVE
        and reachable
        and section.state != SeatState.DECLINED,
    )
