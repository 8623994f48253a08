"""Why experts answered as they did, which others read when they reconsider the same pair."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import bindparam, select
from sqlalchemy.orm import Session

from engine.panel import pair_of
from models import COUNTED_STATES, Answer, Expert, Reason, Request
from models.answers import AboutPair
from models.states import RequestKind
from rounds import access
from rounds.act import Act
from rounds.forms.form import Form, Step
from rounds.limits import MAX_REASON, checked, tidy
from rounds.people import readers
from rounds.refusal import Outdated

REASONS_SHOWN = 3

_OTHERS_REASONS = (
    select(Reason)
    .filter_by(question_id=bindparam("question"), a=bindparam("a"), b=bindparam("b"))
    .join(Expert)
    .where(Expert.id != bindparam("reader"), Expert.state.in_(COUNTED_STATES), ~Expert.is_trial)
    .order_by(readers.ORDER[0], Reason.id.desc())  # a moderator may sit on the panel too
    .limit(REASONS_SHOWN)
)


@dataclass(frozen=True)
class ReasonGiven:
    reason: Reason


def may_be_one(text: str) -> bool:
    return len(tidy(text)) <= MAX_REASON


def explainable(form: Form, question_id: int, a: int, b: int) -> Step:
    """Return the answer that the expert wants to explain, which they may also after its round."""
    section = form.sections.get(question_id)
    if section is None or pair_of(a, b) not in section.answers or form.expert.is_trial:
        raise Outdated
    return Step(section, *pair_of(a, b))


def pairs_in_mind(session: Session, forms: Sequence[Form], now: datetime) -> list[Step]:
    """Return what a typed text may explain: the last reply, and the request now on screen."""
    replies = [(*own, form) for form in forms if (own := _last_reply(session, form))]
    if not replies:
        return []
    _moment, last, form = max(replies, key=lambda reply: reply[0])
    present = form.next_step() if form.accepts(now) else None
    return (
        [last, present] if present and present != last and form.open_revision(present) else [last]
    )


def give(
    act: Act, form: Form, question_id: int, a: int, b: int, text: str, *, adding: bool = False
) -> None:
    """An expert has one reason for a pair, which a new one replaces unless it is `adding` to it."""
    access.require_own(act, form.expert)
    step = explainable(form, question_id, a, b)
    session, (a, b) = act.session, step.pair
    about = {"expert_id": form.expert.id, "question_id": question_id, "a": a, "b": b}
    earlier = session.scalar(select(Reason).filter_by(**about))
    text = checked(f"{earlier.text} {text}" if earlier and adding else text, MAX_REASON)
    if earlier:
        session.delete(earlier)
        session.flush()
    asked_in = [r.round for r in step.section.requests if (r.a, r.b) == step.pair]
    number = min(form.round_number, max(asked_in, default=form.round_number))
    reason = Reason(**about, round=number, text=text)
    session.add(reason)
    act.report(ReasonGiven(reason))


def others_reasons(session: Session, step: Step) -> list[str]:
    """Return a few reasons that other experts gave about this pair, without their names."""
    section, (a, b) = step.section, step.pair
    about = {"question": section.question.id, "a": a, "b": b, "reader": section.expert.id}
    return [reason.text for reason in session.scalars(_OTHERS_REASONS, about)]


def readers_of_reason(session: Session, reason: AboutPair) -> list[Expert]:
    """Return who has yet to reply about the pair, while it has only its first few reasons."""
    about = {"question_id": reason.question_id, "a": reason.a, "b": reason.b}
    if len(session.scalars(select(Reason.id).filter_by(**about)).all()) > REASONS_SHOWN:
        return []
    asked = select(Request.expert_id).filter_by(
        **about, kind=RequestKind.REVISE, round=reason.round
    )
    unanswered = asked.filter_by(reply=None).where(Request.expert_id != reason.expert_id)
    return list(session.scalars(select(Expert).where(Expert.id.in_(unanswered), Expert.awaited)))


def _last_reply(session: Session, form: Form) -> tuple[datetime, Step] | None:
    newest = select(Answer).filter_by(expert_id=form.expert.id).order_by(Answer.id.desc()).limit(1)
    replies: list[tuple[datetime, AboutPair]] = [(a.given_at, a) for a in session.scalars(newest)]
    replies += [
        (r.replied_at, r) for s in form.sections.values() for r in s.requests if r.replied_at
    ]
    if not replies or form.study.ended:
        return None
    moment, row = max(replies, key=lambda reply: reply[0])
    section = form.sections.get(row.question_id)
    if section is None or (row.a, row.b) not in section.answers:
        return None
    return moment, Step(section, row.a, row.b)
