"""All that a result depends on besides the answers.

Each tally stores its basis. Comparing two tells whether a result is out of date and what was
changed after it, so that no use case has to remember to say so.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from typing import Any, cast

from pydantic import TypeAdapter
from sqlalchemy import exists, select
from sqlalchemy.orm import Session

from engine import panel
from engine.plan import Better, Fixed, Measure, Mode, Plan
from engine.record import Change
from models import COUNTED_STATES, Answer, Expert, Question, Seat, Study, Tally
from models.states import ExpertState, QuestionKind
from rounds.design import stored_plan
from rounds.forms.ratings import scale_of
from rounds.forms.sections import Section
from rounds.panel import experts_in
from rounds.people import readers


@dataclass(frozen=True)
class QuestionBasis:
    positions: tuple[int, ...]
    """Of the items in use."""
    voices: dict[int, float]
    """The competence of each expert who counts and has judged something, by id."""
    marks: tuple[float, ...] = ()
    """Of the scale, if it is rated."""


@dataclass(frozen=True)
class MeasureBasis:
    better: Better
    figures: dict[int, float | None]
    """By the position of each item in use; None where it is missing."""


@dataclass(frozen=True)
class FixedBasis:
    positions: tuple[int, ...]
    """Of the whole list."""
    shares: dict[int, float]


@dataclass(frozen=True)
class Basis:
    """Stored as JSON, so a new field needs a default."""

    options: panel.Options
    self_rated: bool
    quorum: float
    questions: dict[int, QuestionBasis]
    """By id, in the order of asking."""
    removed: tuple[int, ...] = ()
    groups: dict[int, str] = field(default_factory=dict, kw_only=True)
    """The stakeholder groups of those with a voice."""
    synthesis: Mode = "distributive"
    measures: dict[int, MeasureBasis] = field(default_factory=dict)
    """By the id of the list that is measured."""
    fixed: dict[int, FixedBasis] = field(default_factory=dict, kw_only=True)
    """By the id of each list that has fixed weights."""
    minutes: int | None = field(default=None, kw_only=True)
    """The limit on time decides which requests follow."""

    @property
    def experts(self) -> set[int]:
        return {key for question in self.questions.values() for key in question.voices}

    @property
    def positions(self) -> dict[int, tuple[int, ...]]:
        """Of the items in use, in every list."""
        judged = {key: question.positions for key, question in self.questions.items()}
        measured = {key: tuple(measure.figures) for key, measure in self.measures.items()}
        return judged | measured | {key: own.positions for key, own in self.fixed.items()}

    @property
    def settings(self) -> dict[str, Any]:
        own = {"self_rated": self.self_rated, "quorum": self.quorum, "synthesis": self.synthesis}
        return asdict(self.options) | own


_BASIS = TypeAdapter(Basis)


def options_of(study: Study) -> panel.Options:
    method, mean = cast(panel.Method, study.method), cast(panel.Mean, study.mean)
    limits = study.threshold, study.precision, study.max_inconsistency
    return panel.Options(method, mean, *limits, study.equal_say)


def present_settings(study: Study) -> dict[str, Any]:
    """Return the settings that a result depends on, by name."""
    return Basis(options_of(study), study.self_rated, study.quorum, {}).settings


def present_basis(session: Session, study: Study) -> Basis:
    """It costs a row for each expert and question, however many answers there are."""
    experts = {e.id: e for e in experts_in(session, study, ExpertState.REMOVED, *COUNTED_STATES)}
    seated = (
        select(Seat)
        .join(Expert)
        .where(
            Expert.study_id == study.id, Seat.assigned.is_not(None) | Seat.competence.is_not(None)
        )
    )
    seats = {(seat.expert_id, seat.question_id): seat for seat in session.scalars(seated)}
    judged = exists().where(
        Answer.expert_id == Expert.id,
        Answer.question_id == Question.id,
        Answer.ratio.is_not(None),
        (Answer.a == Answer.b) == (Question.kind == QuestionKind.RATED),
    )
    places = select(Expert.id, Question.id).join(Question, Question.study_id == Expert.study_id)
    heard = defaultdict(list)
    for key, question_id in session.connection().execute(
        places.where(Expert.study_id == study.id, ~Expert.is_trial, judged).order_by(Expert.id)
    ):
        heard[question_id].append(key)
    # Most experts have no seat, and so count alike on every question that goes to everyone.
    anywhere = Question()
    usual = {
        key: Section(expert, anywhere).competence
        for key, expert in experts.items()
        if expert.state != ExpertState.REMOVED
    }
    questions = {}
    for question in study.questions:
        voices, question_id, is_for_all = {}, question.id, not question.restricted
        for key in filter(usual.__contains__, heard[question_id]):
            if seat := seats.get((key, question_id)):
                if (section := Section(experts[key], question, seat)).assigned:
                    voices[key] = section.competence
            elif is_for_all:
                voices[key] = usual[key]
        marks = scale.marks if (scale := scale_of(question)) else ()
        questions[question.id] = QuestionBasis(tuple(question.positions), voices, marks)
    took_part = set().union(*heard.values()) | {k for k, e in experts.items() if e.was_asked}
    removed = tuple(
        k for k, e in experts.items() if e.state == ExpertState.REMOVED and k in took_part
    )
    speaking = set().union(*(question.voices for question in questions.values()))
    groups = {key: e.group for key, e in experts.items() if key in speaking and e.group}
    settings = options_of(study), study.self_rated, study.quorum
    measures = {
        row.id: MeasureBasis(m.better, {p: m.figures.get(row.items[p]) for p in row.positions})
        for row, m in stored_plan.measured(study)
    }
    rest = removed, stored_plan.stored(study).synthesis, measures
    fixed = {
        row.id: FixedBasis(tuple(row.listed_positions), {int(p): x for p, x in row.shares.items()})
        for row in study.lists
        if row.shares
    }
    return Basis(*settings, questions, *rest, groups=groups, fixed=fixed, minutes=study.minutes)


def plan_of(basis: Basis, study: Study) -> Plan:
    """Return the figures, the fixed weights and the mode of synthesis, in today's wording."""
    rows, measures = {question.id: question for question in study.all_questions}, []
    for key, own in basis.measures.items():
        figures = {rows[key].items[p]: x for p, x in own.figures.items() if x is not None}
        whole = len(figures) == len(own.figures)
        measures.append(Measure(rows[key].title, own.better, figures if whole else {}))
    fixed = tuple(_fixed(rows[key], own) for key, own in basis.fixed.items())
    return Plan(basis.synthesis, tuple(measures), fixed=fixed)


def _fixed(row: Question, own: FixedBasis) -> Fixed:
    shares = {row.items[position]: share for position, share in own.shares.items()}
    return Fixed(row.title, tuple(row.items[position] for position in own.positions), shares)


def basis_of(tally: Tally) -> Basis:
    return _BASIS.validate_python(tally.basis)


def to_json(basis: Basis) -> dict[str, Any]:
    return cast(dict[str, Any], _BASIS.dump_python(basis, mode="json"))


def came_from_file(session: Session, study: Study) -> dict[int, bool]:
    """Tell it for every expert who has not been erased, the removed ones too."""
    people = select(Expert.id, readers.CAME_FROM_FILE)
    return dict(session.execute(people.where(Expert.study_id == study.id)).all())


def changes_between(session: Session, study: Study, old: Basis, new: Basis) -> list[Change]:
    """Return what was done to the study in between, other than answering."""
    if old == new:
        return []
    from_file = came_from_file(session, study)
    rows = {question.id: question for question in study.all_questions}
    return [
        *_panel_changes(old, new, from_file),
        *_voice_changes(old, new, rows, from_file),
        *_item_changes(old, new, rows),
        *_measure_changes(old, new, rows),
        *_share_changes(old, new, rows),
        *(
            Change("regrouped", _key(expert, from_file))
            for expert in sorted(old.experts & new.experts)
            if new.options.equal_say and old.groups.get(expert) != new.groups.get(expert)
        ),
        *(
            Change("setting", subject=name, before=old.settings[name], after=value)
            for name, value in new.settings.items()
            if value != old.settings[name]
        ),
    ]


def _key(expert_id: int, from_file: dict[int, bool]) -> str | None:
    return str(expert_id) if expert_id in from_file else None


def _panel_changes(old: Basis, new: Basis, from_file: dict[int, bool]) -> Iterator[Change]:
    """`from_file` tells it for every expert who has not been erased."""
    before, after = old.experts | set(old.removed), new.experts | set(new.removed)
    for expert in sorted(before | after):
        key = _key(expert, from_file)
        if key is None and expert not in after:
            yield Change("erased")
        elif (expert in new.removed) != (expert in old.removed):
            yield Change("removed" if expert in new.removed else "restored", key)
        elif expert not in before and from_file.get(expert):
            yield Change("imported", key)


def _voice_changes(
    old: Basis, new: Basis, rows: dict[int, Question], from_file: dict[int, bool]
) -> Iterator[Change]:
    staying = (new.experts | from_file.keys()) - set(new.removed)
    figures: dict[tuple[int, float, float], None] = {}  # once, though it holds for many questions
    for question_id, question in old.questions.items():
        if question_id not in new.questions:
            continue
        if (marks := new.questions[question_id].marks) != question.marks:
            yield Change("rated" if marks else "compared", subject=rows[question_id].title)
            continue
        voices = new.questions[question_id].voices
        for expert, figure in question.voices.items():
            if expert not in voices and expert in staying:
                yield Change("unassigned", _key(expert, from_file), rows[question_id].title)
            elif voices.get(expert, figure) != figure and old.self_rated == new.self_rated:
                figures[expert, figure, voices[expert]] = None
    for expert, before, after in figures:
        yield Change("competence", _key(expert, from_file), before=before, after=after)


def _item_changes(old: Basis, new: Basis, rows: dict[int, Question]) -> Iterator[Change]:
    before, after = (
        dict.fromkeys(rows[key].items[p] for key, own in basis.positions.items() for p in own)
        for basis in (old, new)
    )
    yield from (Change("item_dropped", subject=item) for item in before if item not in after)
    yield from (Change("item_added", subject=item) for item in after if item not in before)
    # A project that stays may have left or joined one of several goals.
    for key in sorted(old.positions.keys() & new.positions.keys()):
        row, then, now = rows[key], set(old.positions[key]), set(new.positions[key])
        for p in sorted(then ^ now):
            if (item := row.items[p]) in before and item in after and p in now:
                yield Change("item_added", subject=item, after=row.title)
            elif item in before and item in after:
                yield Change("item_dropped", subject=item, before=row.title)


def _measure_changes(old: Basis, new: Basis, rows: dict[int, Question]) -> Iterator[Change]:
    """An item that came or went is a change of its own, and so is its figure."""
    for key in sorted(old.positions.keys() & new.positions.keys()):
        before, after = old.measures.get(key), new.measures.get(key)
        if before and after:
            moved = any(before.figures.get(p, x) != x for p, x in after.figures.items())
            if moved or before.better != after.better:
                yield Change("figures", subject=rows[key].title)
        elif before or after:
            yield Change("measured" if after else "judged", subject=rows[key].title)


def _share_changes(old: Basis, new: Basis, rows: dict[int, Question]) -> Iterator[Change]:
    for key in sorted(old.positions.keys() & new.positions.keys()):
        before, after = (b.fixed[key].shares if key in b.fixed else {} for b in (old, new))
        for p in new.positions[key]:
            if before.get(p) != after.get(p):
                yield Change("share", None, rows[key].items[p], before.get(p), after.get(p))
