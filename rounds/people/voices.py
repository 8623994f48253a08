"""Who answers which question, and how much each counts."""

from collections.abc import Sequence

from babel.numbers import format_decimal
from sqlalchemy import update
from sqlalchemy.orm import Session

from engine.record import Change, ChangeKind
from locales import _, current_language
from models import Expert, Question, Seat, Study
from rounds import access, reconcile, record
from rounds.act import Act
from rounds.forms.form import load_form, seat_of
from rounds.panel import require_running
from rounds.people import readers
from rounds.people.readers import Deed
from rounds.refusal import Outdated, Refusal

COMPETENCE_RANGE = (0.01, 1000)


def set_competence(
    act: Act,
    study: Study,
    experts: Sequence[Expert],
    value: float,
    question: Question | None = None,
) -> None:
    """Set the moderator's figure for one question, or for all that have none of their own."""
    readers.require_deed(act, study, Deed.WEIGH, experts)
    require_running(study)
    least, most = COMPETENCE_RANGE
    if not least <= value <= most:
        shown = format_decimal(least, locale=current_language())
        raise Refusal(_("Send a number from {least} to {most}.", least=shown, most=most))
    changes = []
    for expert in experts:
        seat = question and _seat_at(act.session, expert, question)
        before = (seat and seat.competence) or expert.competence
        (seat or expert).competence = value
        if value != before:
            subject = question.title if question else ""
            changes.append(Change("competence", str(expert.id), subject, before, value))
    record.append(act, study, *changes)
    reconcile.after_change(act, study, [])


def rate_oneself(act: Act, expert: Expert, rating: int) -> None:
    access.require_own(act, expert)
    require_running(expert.study)
    if not (expert.study.self_rated and 1 <= rating <= 5) or expert.self_rating:
        raise Outdated
    expert.self_rating = rating


def assign(act: Act, expert: Expert, question: Question, *, assigned: bool) -> None:
    readers.require_deed(act, expert.study, Deed.ASSIGN, [expert])
    require_running(expert.study)
    readers.require_names(expert.study)  # a question's panel would differ by one
    _seat_at(act.session, expert, question).assigned = assigned
    kind: ChangeKind = "assigned" if assigned else "unassigned"
    record.append(act, expert.study, Change(kind, str(expert.id), question.title))
    reconcile.after_change(act, expert.study, [expert], more_may_follow=True)


def restrict(act: Act, study: Study, question: Question, *, restricted: bool) -> None:
    """Give a question to everyone, or to nobody until experts are chosen for it."""
    access.require_moderator(act, study)
    require_running(study)
    readers.require_names(study)
    question_in(study, question.id).restricted = restricted
    act.session.execute(update(Seat).filter_by(question_id=question.id).values(assigned=None))
    kind: ChangeKind = "restricted" if restricted else "unrestricted"
    record.append(act, study, Change(kind, subject=question.title))
    reconcile.after_change(act, study, more_may_follow=True)


def question_in(study: Study, question_id: int) -> Question:
    for question in study.questions:
        if question.id == question_id:
            return question
    raise Outdated


def _seat_at(session: Session, expert: Expert, question: Question) -> Seat:
    sections = load_form(session, expert.id).sections
    return seat_of(session, sections[question_in(expert.study, question.id).id])
