"""One expert's answers so far, and what they should be asked next."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Protocol

from sqlalchemy import select
from sqlalchemy.orm import Session
from sqlalchemy.orm.attributes import set_committed_value

from engine.panel import Judgement, Pair, pair_of
from models import Answer, Expert, Person, Question, Request, Round, Seat, Study
from models.base import IDS
from models.states import RequestKind, SeatState
from rounds.forms.allowance import Allowance, Cell
from rounds.forms.ratings import RatedSection, last_scale_of
from rounds.forms.second_looks import pending_look, was_looked_at
from rounds.forms.sections import Section

# These run on every tap, where building a statement would cost more than running it.
_PLACES = (
    select(Expert, Person, Study, Round)
    .join_from(Expert, Study)
    .outerjoin(Expert.person)
    .outerjoin(Round, (Round.study_id == Study.id) & (Round.number == Study.round_number))
    .where(Expert.id.in_(IDS))
    .execution_options(populate_existing=True)
)
_QUESTIONS = select(Question).where(Question.study_id.in_(IDS)).order_by(Question.position)
_SEATS = select(Seat).where(Seat.expert_id.in_(IDS))
_REQUESTS = select(Request).where(Request.expert_id.in_(IDS)).order_by(Request.id)
_ANSWERS = (
    select(Answer.id, Answer.expert_id, Answer.question_id, Answer.a, Answer.b)
    .add_columns(Answer.version, Answer.flipped, Answer.ratio, Answer.scale, Answer.grade)
    .where(Answer.expert_id.in_(IDS))
    .order_by(Answer.id)
)


@dataclass(frozen=True)
class Step:
    """A pair to show, `a` first."""

    section: Section
    a: int
    b: int

    @property
    def pair(self) -> Pair:
        return pair_of(self.a, self.b)

    @property
    def version(self) -> int:
        return self.section.versions.get(self.pair, 0)


class Part(Protocol):
    """Something that a round asks of one expert."""

    @property
    def left(self) -> int:
        """How many steps are left, the optional ones too."""

    @property
    def has_enough(self) -> bool:
        """Whether the expert may leave it at what they have done."""

    def next_step(self) -> Step | None: ...


@dataclass(frozen=True)
class Proposing:
    """It is typed, so there is no step to show."""

    expert: Expert

    @property
    def left(self) -> int:
        return int(not self.expert.has_proposed)

    @property
    def has_enough(self) -> bool:
        return self.expert.has_proposed

    def next_step(self) -> None:
        return None


@dataclass(frozen=True)
class Judging:
    """The first answers to one question, with any second look at them."""

    section: Section

    @property
    def left(self) -> int:
        section = self.section
        return section.main_pairs_left + section.tie_ins_left + bool(pending_look(section))

    @property
    def has_enough(self) -> bool:
        return self.section.has_enough

    def next_step(self) -> Step | None:
        sides = pending_look(self.section) or self.section.next_first_pair()
        return Step(self.section, *sides) if sides else None


@dataclass(frozen=True)
class Rationed:
    """The first answers to all the questions, in a study that limits an expert's time."""

    allowance: Allowance
    sections: dict[int, Section]

    @property
    def left(self) -> int:
        return self.allowance.left

    @property
    def has_enough(self) -> bool:
        return not self.allowance.due

    def next_step(self) -> Step | None:
        cell = self.allowance.next_cell()
        return Step(self.sections[cell.question_id], cell.a, cell.b) if cell else None


@dataclass(frozen=True)
class Replying:
    """The requests of a follow-up round that have no reply yet."""

    steps: list[Step]

    @property
    def left(self) -> int:
        return len(self.steps)

    @property
    def has_enough(self) -> bool:
        return not self.steps

    def next_step(self) -> Step | None:
        return next(iter(self.steps), None)


@dataclass
class Form:
    expert: Expert
    round: Round | None
    """None before the first round, and for a trial. Proposals are made in round 0."""
    sections: dict[int, Section]
    """By question id, in the order of asking."""
    history: list[Cell] = field(default_factory=list)
    """Under a limit on time, what has taken the expert's time so far; see `Allowance`."""

    @property
    def study(self) -> Study:
        return self.expert.study

    @property
    def round_number(self) -> int:
        return self.round.number if self.round else 0

    @property
    def is_follow_up(self) -> bool:
        return self.round is not None and self.round.is_follow_up

    @property
    def is_proposing(self) -> bool:
        return self.round is not None and self.round.number == 0

    @property
    def has_begun(self) -> bool:
        return any(each.answers or each.state != SeatState.OPEN for each in self.sections.values())

    @property
    def open_sections(self) -> list[Section]:
        sections = () if self.is_proposing else self.sections.values()
        return [section for section in sections if section.changeable]

    @property
    def requests(self) -> list[Request]:
        """This round's, with those that show a group figure last."""
        own = (r for s in self.open_sections for r in s.requests if r.round == self.round_number)
        return sorted(own, key=lambda request: request.kind == RequestKind.REVISE)

    @property
    def allowance(self) -> Allowance | None:
        """None in a study without a limit on time."""
        if not self.study.minutes or self.is_proposing:
            return None
        return Allowance(self.expert, list(self.sections.values()), self.history)

    @property
    def first_parts(self) -> list[Part]:
        if allowance := self.allowance:
            return [Rationed(allowance, self.sections)]
        return [Judging(section) for section in self.open_sections]

    @property
    def parts(self) -> list[Part]:
        """First answers come first, so that they are given before any group figure is seen."""
        if self.is_proposing:
            return [Proposing(self.expert)]
        owed = [Step(self.sections[r.question_id], r.a, r.b) for r in self.requests if not r.reply]
        if any(request.kind == RequestKind.AGAIN for request in self.requests):
            return [Replying(owed), *self.first_parts]  # a room is waiting, and has seen the result
        return [*self.first_parts, Replying(owed)]

    @property
    def first_answers_left(self) -> int:
        return sum(part.left for part in self.first_parts)

    def is_unfinished(self, section: Section) -> bool:
        """Whether first answers are owed that will link the expert's answers to a question."""
        return not self.study.minutes and (not section.has_enough or section.tie_ins_left > 0)

    def accepts(self, now: datetime) -> bool:
        return self.expert.is_trial or (self.round is not None and self.round.accepts(now))

    def request_for(self, step: Step) -> Request | None:
        """Return what this round asks about the step's pair, replied to or not."""
        about = (self.round_number, *step.pair)
        return next((r for r in step.section.requests if (r.round, r.a, r.b) == about), None)

    def open_revision(self, step: Step) -> Request | None:
        """Return the request to revise the step's pair, while it awaits a reply."""
        request = self.request_for(step)
        return (
            request
            if request and request.kind == RequestKind.REVISE and request.reply is None
            else None
        )

    def count_left(self) -> int:
        return sum(part.left for part in self.parts)

    def next_step(self) -> Step | None:
        return next((step for part in self.parts if (step := part.next_step())), None)

    def step_before(self, step: Step) -> Step | None:
        """Return the pair that Back leads to."""
        if self.request_for(step):
            trail = [Step(self.sections[r.question_id], r.a, r.b) for r in self.requests if r.reply]
        elif self.study.minutes:
            present = {each.question.id: each for each in self.open_sections}
            trail = [
                Step(present[key], a, b)
                for key, a, b in dict.fromkeys(self.history)
                if key in present and (a, b) in present[key].answers
            ]
        else:
            trail = [Step(each, *pair) for each in self.open_sections for pair in each.answers]
        for index, earlier in enumerate(trail):
            if earlier.section is step.section and earlier.pair == step.pair:
                trail = trail[:index]
                break
        return trail[-1] if trail else None


def load_form(session: Session, expert_id: int) -> Form:
    return load_forms(session, [expert_id])[0]


def load_forms(session: Session, expert_ids: Sequence[int]) -> list[Form]:
    """Load any number of forms, in order, with the same few queries as one."""
    chosen = {"ids": expert_ids}
    places = session.execute(_PLACES, chosen).all()
    studies = {study.id: study for _expert, _person, study, _round in places}
    questions = defaultdict(list)
    for question in session.scalars(_QUESTIONS, {"ids": list(studies)}):
        questions[question.study_id].append(question)
    for study in studies.values():
        set_committed_value(study, "all_questions", questions[study.id])

    found = {}
    for expert, person, study, present in places:
        set_committed_value(expert, "study", study)
        set_committed_value(expert, "person", person)
        round_ = None if expert.is_trial else present
        sections = {q.id: section_type(q)(expert, q, round=round_) for q in study.questions}
        found[expert.id] = Form(expert, round_, sections)
    for seat in session.scalars(_SEATS, chosen):
        if section := found[seat.expert_id].sections.get(seat.question_id):
            section.seat = seat
    if any(study.round_number > 1 for study in studies.values()):
        for request in session.scalars(_REQUESTS, chosen):
            section = found[request.expert_id].sections.get(request.question_id)
            if section and in_use(section.question, request.a, request.b):
                section.requests.append(request)
    answers = session.connection().execute(_ANSWERS, chosen).all()
    timed = {key for key, form in found.items() if form.study.minutes}
    for id_, expert_id, question_id, a, b, version, flipped, ratio, scale, grade in answers:
        section = found[expert_id].sections.get(question_id)
        if expert_id in timed and (
            version == 1 or (section and was_looked_at(section, (a, b), version - 1))
        ):
            found[expert_id].history.append(Cell(question_id, a, b))
        if section and in_use(section.question, a, b):
            section.answers[a, b] = judgement_of((a, b), flipped, ratio, scale, grade)
            section.versions[a, b] = version
            section.first_answer_id = section.first_answer_id or id_
    return [found[expert_id] for expert_id in expert_ids if expert_id in found]


def forms_of(session: Session, experts: Sequence[Expert]) -> list[Form]:
    return load_forms(session, [expert.id for expert in experts])


def section_type(question: Question) -> type[Section]:
    return RatedSection if question.is_rated else Section


def in_use(question: Question, a: int, b: int) -> bool:
    """Whether the items are present, and are now judged in that way: rated, or compared."""
    if (a == b) != question.is_rated:
        return False
    dropped = question.dropped
    return not dropped or (a not in dropped and b not in dropped)


def seat_of(session: Session, section: Section) -> Seat:
    """Return the section's seat, making one if it has needed none so far."""
    if section.seat is None:
        section.seat = Seat(
            expert_id=section.expert.id, question_id=section.question.id, state=SeatState.OPEN
        )
        session.add(section.seat)
    return section.seat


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


def suggestion_of(request: Request, question: Question) -> Judgement | None:
    if request.grade is None:
        return None
    if request.a == request.b and (scale := last_scale_of(question)):
        return Judgement.rating(request.a, request.grade, scale)
    a, b = (request.b, request.a) if request.flipped else (request.a, request.b)
    return Judgement.graded(a, b, request.grade)
