"""What an expert does in a round."""

from datetime import datetime
from typing import NamedTuple

from sqlalchemy import bindparam, delete, select
from sqlalchemy.orm import Session

from engine.asking import Contradiction, find_contradiction, may_finish
from engine.panel import Judgement, pair_of
from locales import _
from models import COUNTED_STATES, Answer, Expert, Reason, Request
from models.appending import append
from rounds.limits import MAX_REASON, checked
from rounds.refusal import Outdated
from rounds.reminders import next_reminder
from rounds.worksheet import Sheet, Step, Worksheet, answer_columns, seat_of, suggestion_of

REASONS_SHOWN = 3

_OTHERS_REASONS = (
    select(Reason.text)
    .filter_by(question_id=bindparam("question"), a=bindparam("a"), b=bindparam("b"))
    .join(Expert)
    .where(Expert.id != bindparam("reader"), Expert.state.in_(COUNTED_STATES))
    .order_by(Reason.id.desc())
    .limit(REASONS_SHOWN)
)


class Spot(NamedTuple):
    """What a keyboard was drawn for. A tap counts only while all of it still holds."""

    round: int
    question_id: int
    a: int
    b: int
    version: int


class AlreadyAnswered(Outdated):
    def __init__(self) -> None:
        super().__init__(_("You have already answered that one. /answers lets you change it."))


def spot_of(worksheet: Worksheet, step: Step) -> Spot:
    return Spot(worksheet.round_number, step.sheet.question.id, step.a, step.b, step.version)


def locate(worksheet: Worksheet, spot: Spot, now: datetime) -> Step:
    """Return the pair that a tap is about, if the tap may still count."""
    sheet = open_sheet(worksheet, spot.round, spot.question_id, now)
    if spot.a == spot.b or max(spot.a, spot.b) >= len(sheet.question.items):
        raise Outdated
    step = Step(sheet, spot.a, spot.b)
    if step.version != spot.version:
        raise AlreadyAnswered
    return step


def open_sheet(worksheet: Worksheet, round_number: int, question_id: int, now: datetime) -> Sheet:
    if round_number != worksheet.round_number or not worksheet.accepts(now):
        raise Outdated(
            _("That round has closed, so this tap was not counted. Earlier ones are saved.")
        )
    sheet = worksheet.sheets.get(question_id)
    if sheet is None or not sheet.changeable:
        raise Outdated
    return sheet


def record(
    session: Session, worksheet: Worksheet, step: Step, judgement: Judgement | None, now: datetime
) -> None:
    """Add an answer, or a skip for None. It also settles a request about the same pair."""
    sheet, version = step.sheet, step.version + 1
    if judgement and sheet.seat and sheet.seat.state == "declined":
        sheet.seat.state = "open"
    if request := worksheet.request_for(step):
        request.reply = _reply(request, sheet.answers.get(step.pair), judgement)
        request.replied_at = now
    columns = {
        "expert_id": worksheet.expert.id,
        "question_id": sheet.question.id,
        "round": worksheet.round_number,
        "version": version,
        "given_at": now,
    }
    append(session, Answer, [columns | answer_columns(step.pair, judgement)])
    sheet.answers[step.pair], sheet.versions[step.pair] = judgement, version


def accept(session: Session, worksheet: Worksheet, step: Step, now: datetime) -> None:
    record(session, worksheet, step, suggestion_of(_require_revision(worksheet, step)), now)


def keep(worksheet: Worksheet, step: Step, now: datetime) -> None:
    request = _require_revision(worksheet, step)
    request.reply, request.replied_at = "kept", now


def can_finish(worksheet: Worksheet, sheet: Sheet) -> bool:
    """Whether the expert may leave the rest of this question's pairs unanswered."""
    unfinished = sheet.state == "open" and len(sheet.answers) < sheet.pair_count
    return worksheet.is_full and unfinished and may_finish(len(sheet.question.items), sheet.judged)


def can_decline(worksheet: Worksheet, sheet: Sheet) -> bool:
    """Whether the expert may pass over this whole question."""
    several = len(worksheet.sheets) > 1
    return worksheet.is_full and several and sheet.state == "open" and not sheet.judged


def finish(session: Session, worksheet: Worksheet, sheet: Sheet) -> None:
    if not can_finish(worksheet, sheet):
        raise Outdated
    seat_of(session, sheet).state = "finished"


def decline(session: Session, worksheet: Worksheet, sheet: Sheet) -> None:
    if not can_decline(worksheet, sheet):
        raise Outdated
    seat_of(session, sheet).state = "declined"


def resume_all(worksheet: Worksheet, now: datetime) -> None:
    """Bring back the pairs that Finish or a declined question left out."""
    if not (worksheet.is_full and worksheet.accepts(now)):
        raise Outdated
    for sheet in worksheet.open_sheets:
        if sheet.seat:
            sheet.seat.state = "open"


def new_contradiction(session: Session, worksheet: Worksheet, sheet: Sheet) -> Contradiction | None:
    """Return a circle in a question that has just been completed, the first time only."""
    complete = sheet.state == "finished" or len(sheet.answers) == sheet.pair_count
    if not (worksheet.is_full and complete) or (sheet.seat and sheet.seat.contradiction_shown):
        return None
    contradiction = find_contradiction(sheet.judgements)
    if contradiction:
        seat_of(session, sheet).contradiction_shown = True
    return contradiction


def note_progress(worksheet: Worksheet, now: datetime) -> bool:
    """Bring `awaited` and the reminder up to date; return whether the expert has just finished."""
    expert, round_ = worksheet.expert, worksheet.round
    present = expert.state == "active" and worksheet.study.state == "open"
    awaited = present and round_ is not None and worksheet.count_left() > 0
    if awaited == expert.awaited:
        return False
    expert.awaited = awaited
    expert.remind_at = next_reminder(worksheet.study, round_, now) if awaited and round_ else None
    return not awaited


def explainable(worksheet: Worksheet, question_id: int, a: int, b: int) -> Request:
    """Return the request on which the expert may give a reason, also after its round."""
    sheet = worksheet.sheets.get(question_id)
    for request in sheet.requests if sheet else ():
        if request.kind == "revise" and request.reply and (request.a, request.b) == pair_of(a, b):
            return request
    raise Outdated


def give_reason(session: Session, request: Request, text: str) -> None:
    text = checked(text, MAX_REASON)
    about = {name: getattr(request, name) for name in ("expert_id", "question_id", "a", "b")}
    session.execute(delete(Reason).filter_by(**about))
    session.add(Reason(**about, round=request.round, text=text))


def others_reasons(session: Session, step: Step) -> list[str]:
    """Return the newest reasons that other experts gave about this pair, without their names."""
    sheet, (a, b) = step.sheet, step.pair
    about = {"question": sheet.question.id, "a": a, "b": b, "reader": sheet.expert.id}
    return list(session.scalars(_OTHERS_REASONS, about))


def readers_of_reason(session: Session, request: Request) -> list[Expert]:
    """Return who has yet to reply about the pair, while it has only its first few reasons."""
    about = {"question_id": request.question_id, "a": request.a, "b": request.b}
    if len(session.scalars(select(Reason.id).filter_by(**about)).all()) > REASONS_SHOWN:
        return []
    unanswered = select(Request.expert_id).filter_by(**about, kind="revise", reply=None)
    return list(session.scalars(select(Expert).where(Expert.id.in_(unanswered), Expert.awaited)))


def _require_revision(worksheet: Worksheet, step: Step) -> Request:
    request = worksheet.open_revision(step)
    if request is None:
        raise AlreadyAnswered
    return request


def _reply(request: Request, before: Judgement | None, after: Judgement | None) -> str:
    if request.kind == "join":
        return "answered"
    if after == suggestion_of(request):
        return "accepted"
    return "kept" if after == before and request.reply in (None, "kept") else "changed"
