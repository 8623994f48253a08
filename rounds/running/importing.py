"""Answers that were collected elsewhere, as offline experts.

An import takes three steps, which for a large file are many short transactions: `begin` adds its
experts as "importing", whom nothing counts or shows; `store` adds a batch of their answers; and
`finish` makes them all count at once. Until then they go with their upload.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

from sqlalchemy import delete, insert, select, update
from sqlalchemy.orm import Session

from engine import panel
from engine.names import term
from locales import _
from models import Answer, Expert, Question, Seat, Study, Upload
from models.appending import append
from models.states import ExpertState, StudyState
from rounds.forms.form import answer_columns
from rounds.limits import MAX_NAME, MAX_QUESTIONS, MAX_TITLE, checked, tidy
from rounds.panel import count_experts, counted_experts, require_open, require_running
from rounds.people.membership import require_room, tell_apart
from rounds.refusal import Refusal
from rounds.typed.outline import Outline, check_item_name

BATCH = 500  # answers; storing them takes some tens of milliseconds


class Part(NamedTuple):
    """Some of one expert's answers to one question, both given by their positions in the file."""

    expert: int
    question: int
    competence: float
    judgements: tuple[panel.Judgement, ...]
    skipped: tuple[panel.Pair, ...]
    is_first: bool


def outline_from(title: str, questions: Sequence[panel.Question]) -> Outline:
    """Return the outline of a study that asks what the file's questions ask.

    `title` is the goal if the file has several questions that refine nothing.
    """
    if len(questions) > MAX_QUESTIONS:
        raise Refusal(
            _("That makes too many lists to compare; the limit is {limit}.", limit=MAX_QUESTIONS)
        )
    lists = {
        checked(question.title or title, MAX_TITLE): [checked(i, MAX_NAME) for i in question.items]
        for question in questions
    }
    names = {item for items in lists.values() for item in items}
    for name in names:
        check_item_name(name)
    goal, *others = tops = [each for each in lists if each not in names]
    if not others:
        return Outline(goal, lists)
    for name in tops:  # a study has one goal, whose items they become
        check_item_name(checked(name, MAX_NAME))
    goal = checked(title, MAX_TITLE)
    if term(goal) in map(term, (*names, *tops)):
        goal = _("Study")
    return Outline(goal, {goal: tops} | lists)


def match(study: Study, questions: Sequence[panel.Question]) -> list[tuple[Question, list[int]]]:
    """Return, for each of the file's questions, the study's own and its items' positions there."""
    require_running(study)
    if study.state == StudyState.CLOSING:
        require_open(study)
    if study.proposal_stage:  # once it has answers, the proposals could not become items
        raise Refusal(_("The study begins with proposals. Add answers once its list is settled."))
    matches: list[tuple[Question, list[int]]] = []
    for question in questions:
        fitting = [own for own in study.questions if not _unknown_items(question, own)]
        titled = [own for own in study.questions if term(own.title) == term(question.title)]
        target = titled[0] if titled else fitting[0] if len(fitting) == 1 else None
        if target is None and fitting:
            raise Refusal(_("Several questions have these items. Name one in a “question” column."))
        if target is None or target not in fitting:
            closest = target or min(study.questions, key=lambda q: len(_unknown_items(question, q)))
            item = _unknown_items(question, closest)[0]
            raise Refusal(
                _("“{item}” is not an item of “{title}”.", item=item, title=closest.title)
            )
        if any(target is taken for taken, _positions in matches):
            raise Refusal(_("Several questions have these items. Name one in a “question” column."))
        positions = {term(target.items[position]): position for position in target.positions}
        matches.append((target, [positions[term(item)] for item in question.items]))
    return matches


def namesakes(session: Session, study: Study, questions: Sequence[panel.Question]) -> list[str]:
    """Return those on the panel who are named in the file too, and so might count twice."""
    named = {term(expert.key) for question in questions for expert in question.experts}
    return [e.name for e in counted_experts(session, study) if term(e.name) in named]


def batches(questions: Sequence[panel.Question]) -> Iterator[list[Part]]:
    """Cut the answers into batches of about `BATCH`, the same ones each time."""
    numbers = {key: number for number, key in enumerate(_people(questions))}
    batch, size = [], 0
    for index, question in enumerate(questions):
        for expert in question.experts:
            given, skipped = expert.judgements, tuple(sorted(expert.skipped))
            for start in range(0, max(len(given), len(skipped), 1), BATCH):
                own = given[start : start + BATCH], skipped[start : start + BATCH]
                batch.append(Part(numbers[expert.key], index, expert.competence, *own, start == 0))
                size += 1 + sum(map(len, own))
                if size >= BATCH:
                    yield batch
                    batch, size = [], 0
    if batch:
        yield batch


def footing(study: Study, questions: Sequence[panel.Question]) -> list[list[int]]:
    """Return the round, and each question's id and positions. An import must see them stay."""
    places = [[target.id, *positions] for target, positions in match(study, questions)]
    return [[study.round_number + (study.state != StudyState.OPEN)], *places]


def has_places(session: Session, places: list[list[int]]) -> bool:
    """Whether the questions that `footing` gave still exist."""
    ids = [question_id for question_id, *_positions in places[1:]]
    return len(session.scalars(select(Question.id).where(Question.id.in_(ids))).all()) == len(ids)


def begin(
    session: Session, study: Study, upload: Upload, questions: Sequence[panel.Question]
) -> None:
    people = _people(questions)
    require_room(session, study, len(people))
    shared = {"study_id": study.id, "state": ExpertState.IMPORTING, "upload_id": upload.id}
    rows = [
        shared
        | {
            "name": tidy(key)[:MAX_NAME],
            "competence": source.competence,
            "group": tidy(source.group)[:MAX_NAME],
        }
        for key, source in people.items()
    ]
    if rows:  # a table may name only the items
        session.execute(insert(Expert), rows)


def store(
    session: Session, upload: Upload, places: list[list[int]], batch: list[Part], now: datetime
) -> None:
    """Add a batch at the `places` that `footing` gave."""
    own = select(Expert.id, Expert.competence).filter_by(upload_id=upload.id).order_by(Expert.id)
    experts = session.execute(own).all()
    (round_number,), *targets = places
    seats, answers = [], []
    for part in batch:
        expert_id, usual = experts[part.expert]
        question_id, *positions = targets[part.question]
        owner = {"expert_id": expert_id, "question_id": question_id}
        if part.is_first:
            competence = None if part.competence == usual else part.competence
            seats.append(owner | {"assigned": True, "competence": competence})
        shared = owner | {"round": round_number, "version": 1, "given_at": now}
        for (a, b), given in (
            dict.fromkeys(part.skipped) | {j.pair: j for j in part.judgements}
        ).items():
            moved = given and replace(given, a=positions[given.a], b=positions[given.b])
            answers.append(
                shared | answer_columns(panel.pair_of(positions[a], positions[b]), moved)
            )
    append(session, Seat, seats)
    append(session, Answer, answers)


def finish(session: Session, study: Study, upload: Upload) -> int:
    """Make the upload's experts count, though they are never asked; return how many."""
    count = count_experts(session, study, Expert.upload_id == upload.id)
    require_room(session, study, count)
    own = update(Expert).filter_by(upload_id=upload.id)
    session.execute(own.values(state=ExpertState.OFFLINE, upload_id=None))
    session.delete(upload)  # so that a double tap imports nothing twice
    tell_apart(session, study)
    return count


def undo_some(session: Session, upload_id: int) -> None:
    """Delete a batch or two of the answers of an import that will not be finished."""
    stored = select(Answer.id).join(Expert).where(Expert.upload_id == upload_id).limit(2 * BATCH)
    session.execute(delete(Answer).where(Answer.id.in_(session.scalars(stored).all())))


def _people(questions: Sequence[panel.Question]) -> dict[str, panel.Expert]:
    people: dict[str, panel.Expert] = {}
    for expert in (expert for question in questions for expert in question.experts):
        people.setdefault(expert.key, expert)
    return people


def _unknown_items(question: panel.Question, own: Question) -> list[str]:
    keys = {term(item) for item in own.present_items}
    return [item for item in question.items if term(item) not in keys]
