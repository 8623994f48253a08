"""One expert's answers so far, and what they should be asked next."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime

from sqlalchemy import bindparam, select
from sqlalchemy.orm import Session
from sqlalchemy.orm.attributes import set_committed_value

from engine.asking import next_pair
from engine.panel import Judgement, Pair, pair_of
from models import Answer, Expert, Question, Request, Round, Seat, Study

NEUTRAL_RATING = 3

# These run on every tap, where a statement costs more than its rows. So they are few and prebuilt.
_EXPERTS = bindparam("experts", expanding=True)  # type: ignore[var-annotated]
_SEATS = select(Seat).where(Seat.expert_id.in_(_EXPERTS))
_REQUESTS = select(Request).where(Request.expert_id.in_(_EXPERTS)).order_by(Request.id)
_ANSWERS = select(
    *(Answer.expert_id, Answer.question_id, Answer.a, Answer.b, Answer.version),
    *(Answer.flipped, Answer.ratio, Answer.scale, Answer.grade),
).order_by(Answer.id)
_ANSWERS_OF_ONE = _ANSWERS.where(Answer.expert_id == bindparam("expert"))
_ANSWERS_OF_MANY = _ANSWERS.where(Answer.expert_id.in_(_EXPERTS))
_PLACE = (
    select(Expert, Study, Round, Question, Seat)
    .join_from(Expert, Study)
    .join(Study.questions)
    .outerjoin(Round, (Round.study_id == Study.id) & (Round.number == Study.round_number))
    .outerjoin(Seat, (Seat.expert_id == Expert.id) & (Seat.question_id == Question.id))
    .where(Expert.id == bindparam("expert"))
    .order_by(Question.position)
    .execution_options(populate_existing=True)
)


@dataclass
class Sheet:
    """One expert's part in one question."""

    expert: Expert
    question: Question
    seat: Seat | None = None
    answers: dict[Pair, Judgement | None] = field(default_factory=dict)
    """The present answers in the order first given; None is a skip."""
    versions: dict[Pair, int] = field(default_factory=dict)
    requests: list[Request] = field(default_factory=list)

    @property
    def assigned(self) -> bool:
        if self.seat and self.seat.assigned is not None:
            return self.seat.assigned
        return self.expert.is_trial or not self.question.restricted

    @property
    def changeable(self) -> bool:
        return self.assigned and (self.expert.is_trial or not self.question.settled)

    @property
    def state(self) -> str:
        return self.seat.state if self.seat else "open"

    @property
    def judgements(self) -> list[Judgement]:
        return [judgement for judgement in self.answers.values() if judgement]

    @property
    def judged(self) -> frozenset[Pair]:
        return frozenset(pair for pair, judgement in self.answers.items() if judgement)

    @property
    def skipped(self) -> frozenset[Pair]:
        return frozenset(self.answers) - self.judged

    @property
    def pair_count(self) -> int:
        return math.comb(len(self.question.items), 2)

    @property
    def moderators_figure(self) -> float:
        return (self.seat and self.seat.competence) or self.expert.competence

    @property
    def competence(self) -> float:
        """The moderator's figure, or its geometric mean with the expert's own rating."""
        if not self.expert.study.self_rated or self.expert.state == "offline":
            return self.moderators_figure
        own = (self.expert.self_rating or NEUTRAL_RATING) / NEUTRAL_RATING
        return math.sqrt(self.moderators_figure * own)


@dataclass(frozen=True)
class Step:
    """A pair to show, `a` first."""

    sheet: Sheet
    a: int
    b: int

    @property
    def pair(self) -> Pair:
        return pair_of(self.a, self.b)

    @property
    def version(self) -> int:
        return self.sheet.versions.get(self.pair, 0)


@dataclass
class Worksheet:
    expert: Expert
    round: Round | None
    """None before the first round, and for a trial."""
    sheets: dict[int, Sheet]
    """By question id, in the order of asking."""

    @property
    def study(self) -> Study:
        return self.expert.study

    @property
    def round_number(self) -> int:
        return self.round.number if self.round else 0

    @property
    def is_full(self) -> bool:
        """Whether this round puts all pairs to the expert."""
        return self.expert.full_round == self.round_number

    @property
    def open_sheets(self) -> list[Sheet]:
        return [sheet for sheet in self.sheets.values() if sheet.changeable]

    @property
    def requests(self) -> list[Request]:
        return [r for s in self.open_sheets for r in s.requests if r.round == self.round_number]

    def accepts(self, now: datetime) -> bool:
        return self.expert.is_trial or (self.round is not None and self.round.accepts(now))

    def request_for(self, step: Step) -> Request | None:
        """Return what this round asks about the step's pair, replied to or not."""
        about = (self.round_number, *step.pair)
        return next((r for r in step.sheet.requests if (r.round, r.a, r.b) == about), None)

    def count_left(self) -> int:
        requested = sum(request.reply is None for request in self.requests)
        return requested + sum(s.pair_count - len(s.answers) for s in self._unfinished())

    def next_step(self) -> Step | None:
        for request in self.requests:
            if request.reply is None:
                return Step(self.sheets[request.question_id], request.a, request.b)
        for sheet in self._unfinished():
            seed = self.expert.id * 1009 + sheet.question.position
            if sides := next_pair(len(sheet.question.items), sheet.judged, sheet.skipped, seed):
                return Step(sheet, *sides)
        return None

    def step_before(self, step: Step) -> Step | None:
        """Return the pair that Back leads to."""
        if self.is_full:
            trail = [Step(sheet, *pair) for sheet in self.open_sheets for pair in sheet.answers]
        else:
            trail = [Step(self.sheets[r.question_id], r.a, r.b) for r in self.requests if r.reply]
        for index, earlier in enumerate(trail):
            if earlier.sheet is step.sheet and earlier.pair == step.pair:
                trail = trail[:index]
                break
        return trail[-1] if trail else None

    def _unfinished(self) -> list[Sheet]:
        return [s for s in self.open_sheets if s.state == "open"] if self.is_full else []


def load_worksheet(session: Session, expert_id: int) -> Worksheet:
    rows = session.execute(_PLACE, {"expert": expert_id}).all()
    expert, study, round_, _question, _seat = rows[0]
    sheets = {question.id: Sheet(expert, question, seat) for *_same, question, seat in rows}
    set_committed_value(study, "questions", [sheet.question for sheet in sheets.values()])
    set_committed_value(expert, "study", study)
    _fill_in(session, study, {expert_id: sheets})
    return Worksheet(expert, None if expert.is_trial else round_, sheets)


def load_worksheets(session: Session, study: Study, experts: Sequence[Expert]) -> list[Worksheet]:
    """Load a whole panel's worksheets with a few queries."""
    round_ = session.get(Round, (study.id, study.round_number))
    sheets = {e.id: {q.id: Sheet(e, q) for q in study.questions} for e in experts}
    for seat in session.scalars(_SEATS, {"experts": list(sheets)}):
        sheets[seat.expert_id][seat.question_id].seat = seat
    _fill_in(session, study, sheets)
    return [Worksheet(expert, round_, sheets[expert.id]) for expert in experts]


def _fill_in(session: Session, study: Study, sheets: dict[int, dict[int, Sheet]]) -> None:
    chosen = {"experts": list(sheets)}
    if study.round_number > 1:
        for request in session.scalars(_REQUESTS, chosen):
            sheets[request.expert_id][request.question_id].requests.append(request)
    if len(sheets) == 1:
        rows = session.connection().execute(_ANSWERS_OF_ONE, {"expert": next(iter(sheets))})
    else:
        rows = session.connection().execute(_ANSWERS_OF_MANY, chosen)
    for expert_id, question_id, a, b, version, flipped, ratio, scale, grade in rows.all():
        sheet = sheets[expert_id][question_id]
        sheet.answers[a, b] = judgement_of((a, b), flipped, ratio, scale, grade)
        sheet.versions[a, b] = version


def seat_of(session: Session, sheet: Sheet) -> Seat:
    """Return the sheet's seat, making one if it has needed none so far."""
    if sheet.seat is None:
        sheet.seat = Seat(expert_id=sheet.expert.id, question_id=sheet.question.id, state="open")
        session.add(sheet.seat)
    return sheet.seat


def judgement_of(
    pair: Pair, flipped: bool, ratio: float | None, scale: int | None, grade: int | None
) -> Judgement | None:
    """Return what an answer's columns say; None is a skip."""
    if ratio is None or scale is None:
        return None
    a, b = reversed(pair) if flipped else pair
    return Judgement(a, b, ratio, scale, grade)


def answer_columns(pair: Pair, judgement: Judgement | None) -> dict[str, object]:
    """The inverse of `judgement_of`."""
    return {
        "a": pair[0],
        "b": pair[1],
        "flipped": judgement is not None and judgement.a > judgement.b,
        "ratio": judgement and judgement.ratio,
        "scale": judgement and judgement.scale,
        "grade": judgement and judgement.grade,
    }


def suggestion_of(request: Request) -> Judgement | None:
    if request.grade is None:
        return None
    a, b = (request.b, request.a) if request.flipped else (request.a, request.b)
    return Judgement.graded(a, b, request.grade)
