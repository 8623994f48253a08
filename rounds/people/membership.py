"""Who sits on a panel, on which questions, and how much each counts."""

import math
from datetime import datetime

from babel.numbers import format_decimal
from sqlalchemy import select, update
from sqlalchemy.orm import Session

from engine.names import folded
from engine.panel import MAX_EXPERTS
from locales import _, current_language
from models import COUNTED_STATES, Expert, Person, Question, Seat, Study
from models.states import ExpertState
from rounds import reconcile
from rounds.forms.form import load_form, seat_of
from rounds.forms.sections import Section
from rounds.limits import MAX_NAME, checked
from rounds.panel import count_experts, experts_in, require_running
from rounds.people import anonymity, guests
from rounds.reconcile import News
from rounds.refusal import Outdated, Refusal

COMPETENCE_RANGE = (0.01, 1000)


def join(session: Session, study: Study, person: Person) -> tuple[Expert, bool]:
    """Put the person on the panel or its waiting list; also return whether that is news."""
    expert = session.scalar(
        select(Expert).filter_by(study_id=study.id, person_id=person.id, is_trial=False)
    )
    waits = study.needs_approval and not study.ended
    if expert and (
        expert.state == ExpertState.ACTIVE or (expert.state == ExpertState.APPLIED and waits)
    ):
        return expert, False
    if study.ended:
        raise Refusal(_("This study has ended, so it takes no more experts."))
    if expert and expert.state == ExpertState.REMOVED:
        raise Refusal(_("The moderator has taken you off this panel."))
    if expert is None:
        require_room(session, study, 1)
        expert = Expert(study=study, person=person, name=person.name, state=ExpertState.APPLIED)
        session.add(expert)
    if expert.state == ExpertState.LEFT or not study.needs_approval:
        _seat(expert)
    tell_apart(session, study)
    return expert, True


def admit(session: Session, study: Study, expert: Expert, now: datetime) -> News:
    """Approve an applicant, or bring back somebody who was removed."""
    require_running(study)
    if expert.state not in (ExpertState.APPLIED, ExpertState.REMOVED):
        raise Outdated
    if expert.state == ExpertState.REMOVED:
        if expert.person_id:
            anonymity.require_names(study)
        require_room(session, study, 1)
    if expert.has_left:
        expert.state = ExpertState.LEFT
    elif expert.person_id is None:
        expert.state = ExpertState.OFFLINE
    else:
        _seat(expert)
    news = reconcile.news_after_change(session, study, now, [expert])
    news.admitted += [expert.id] if expert.state == ExpertState.ACTIVE else []
    return news


def remove(session: Session, study: Study, expert: Expert, now: datetime) -> News:
    """Take an expert off the panel. Their answers stay stored but no longer count."""
    require_running(study)
    if expert.state == ExpertState.REMOVED:
        raise Outdated
    anonymity.give_up_alias(session, expert)
    expert.state = ExpertState.REMOVED
    return reconcile.news_after_change(session, study, now, [expert])


def leave(session: Session, expert: Expert, now: datetime) -> News:
    """Ask the expert nothing more. Their answers still count."""
    expert.state, expert.has_left = ExpertState.LEFT, True
    return reconcile.news_after_step(session, load_form(session, expert.id), now)


def bring_along(session: Session, study: Study, original: Study, now: datetime) -> News:
    """Seat those who are active in `original` too, with their competence and their questions."""
    require_running(study)
    seated = set(
        session.scalars(select(Expert.person_id).filter_by(study_id=study.id, is_trial=False))
    )
    coming = [
        e for e in experts_in(session, original, ExpertState.ACTIVE) if e.person_id not in seated
    ]
    chats = guests.chats_for_copy(session, coming, study, now)
    if not chats:
        raise Refusal(_("There is nobody left to bring along."))
    if not original.hides_names:  # or their competences and questions might differ
        anonymity.require_names(study)
    require_room(session, study, len(chats))
    copies = {
        e.id: Expert(
            study=study, person=person, name=e.name, competence=e.competence, group=e.group
        )
        for e, person in chats.items()
    }
    session.add_all(copies.values())
    tell_apart(session, study)
    titled = {question.title: question for question in study.questions}
    same = {q.id: titled[q.title] for q in original.questions if q.title in titled}
    for question in original.questions:
        if question.id in same:
            same[question.id].restricted = question.restricted
    seats = select(Seat).where(Seat.expert_id.in_(copies), Seat.question_id.in_(same))
    for seat in session.scalars(seats).all():
        place = {"expert_id": copies[seat.expert_id].id, "question_id": same[seat.question_id].id}
        session.add(Seat(**place, assigned=seat.assigned, competence=seat.competence))
    news = reconcile.news_after_change(session, study, now, list(copies.values()))
    news.admitted += [expert.id for expert in copies.values()]
    return news


def tell_apart(session: Session, study: Study) -> None:
    """After experts have been added: make a second Ann "Ann (2)", and draw aliases if need be."""
    session.flush()
    named = select(Expert.id, Expert.name).filter_by(study_id=study.id).where(Expert.name != "")
    taken: set[str] = set()
    for expert_id, name in session.execute(named.order_by(Expert.id)).all():
        free, number = name, 1
        while folded(free) in taken:
            number += 1
            free = f"{name} ({number})"
        taken.add(folded(free))
        if free != name:
            session.get_one(Expert, expert_id).name = free
    anonymity.give_aliases(session, study)


def rename(session: Session, expert: Expert, text: str) -> None:
    if not expert.name:
        raise Refusal(_("This expert asked to be forgotten, and so stays without a name."))
    name = checked(text, MAX_NAME)
    others = select(Expert.name).filter_by(study_id=expert.study_id).where(Expert.id != expert.id)
    if folded(name) in map(folded, session.scalars(others)):
        raise Refusal(_("“{name}” is already in this study. Choose another name.", name=name))
    expert.name = name


def member(session: Session, study: Study, expert_id: int) -> Expert:
    expert = session.get(Expert, expert_id)
    if expert is None or expert.study_id != study.id or expert.is_trial:
        raise Refusal(_("That expert is no longer in this study."))
    return expert


def question_in(study: Study, question_id: int) -> Question:
    for question in study.questions:
        if question.id == question_id:
            return question
    raise Outdated


def parse_competence(text: str) -> float:
    try:
        return float(text.strip().lstrip("×x").replace(",", "."))
    except ValueError:
        return math.nan


def set_competence(
    session: Session, expert: Expert, section: Section | None, value: float, now: datetime
) -> News:
    """Set the moderator's figure for one question, or for all that have none of their own."""
    require_running(expert.study)
    if expert.alias:
        anonymity.require_names(expert.study)
    least, most = COMPETENCE_RANGE
    if not least <= value <= most:
        shown = format_decimal(least, locale=current_language())
        raise Refusal(_("Send a number from {least} to {most}.", least=shown, most=most))
    if section:
        seat_of(session, section).competence = value
    else:
        expert.competence = value
    return reconcile.news_after_change(session, expert.study, now, [])


def rate_self(expert: Expert, rating: int) -> None:
    require_running(expert.study)
    if not (expert.study.self_rated and 1 <= rating <= 5) or expert.self_rating:
        raise Outdated
    expert.self_rating = rating


def assign(session: Session, section: Section, now: datetime, *, assigned: bool) -> News:
    require_running(section.expert.study)
    anonymity.require_names(section.expert.study)
    seat_of(session, section).assigned = assigned
    expert = section.expert
    return reconcile.news_after_change(session, expert.study, now, [expert], more_may_follow=True)


def restrict(
    session: Session, study: Study, question: Question, now: datetime, *, restricted: bool
) -> News:
    """Give a question to everyone, or to nobody until experts are chosen for it."""
    require_running(study)
    anonymity.require_names(study)
    question.restricted = restricted
    session.execute(update(Seat).filter_by(question_id=question.id).values(assigned=None))
    return reconcile.news_after_change(session, study, now, more_may_follow=True)


def require_room(session: Session, study: Study, newcomers: int) -> None:
    taken = count_experts(session, study, Expert.state.in_((*COUNTED_STATES, ExpertState.APPLIED)))
    if taken + newcomers > MAX_EXPERTS:
        raise Refusal(_("The panel is full. Its limit of experts is {limit}.", limit=MAX_EXPERTS))


def _seat(expert: Expert) -> None:
    expert.state, expert.has_left = ExpertState.ACTIVE, False
