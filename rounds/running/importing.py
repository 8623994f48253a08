"""Answers that were collected elsewhere, as offline experts.

An import takes three steps, which for a large file are many short transactions: its experts are
added as "importing", whom nothing counts or shows; their answers are stored a batch at a time; and
then they all count at once. Until then they go with their upload.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from pathlib import PurePath
from typing import Any, NamedTuple

from sqlalchemy import delete, insert, select, update
from sqlalchemy.orm import Session

from engine import panel
from engine.names import term
from engine.record import Change
from locales import _
from models import Answer, Expert, Question, Seat, Study, Upload
from models.appending import append
from models.states import ExpertState, StudyState
from rounds import access, reconcile, record
from rounds.act import Act
from rounds.design import drafts, stored_scales
from rounds.forms.form import answer_columns
from rounds.limits import MAX_LEVELS, MAX_NAME, MAX_QUESTIONS, MAX_TITLE, checked, tidy
from rounds.panel import count_experts, counted_experts, require_open, require_running
from rounds.people import readers
from rounds.people.membership import require_room, tell_apart
from rounds.refusal import Refusal
from rounds.running import second_files, uploads
from rounds.running.second_files import MOMENT
from rounds.running.uploads import note, noted
from rounds.typed.outline import Outline, check_item_name, split_outline

BATCH = 500  # answers; storing them takes some tens of milliseconds


class Part(NamedTuple):
    """Some of one expert's answers to one question, both given by their positions in the file."""

    expert: int
    question: int
    competence: float
    judgements: tuple[panel.Judgement, ...]
    skipped: tuple[panel.Pair, ...]
    is_first: bool
    earlier: tuple[tuple[panel.Pair, panel.Judgement | None], ...] = ()
    """What was said before revising, of those of these pairs where that differs."""


class Import(NamedTuple):
    study: Study
    upload: Upload
    experts: int | None
    """How many now count, or None while a worker is still storing their answers."""


def start_study(act: Act, upload_id: int, host: drafts.Host) -> Import:
    """Create a study that asks what the file asks, and import its answers."""
    upload = uploads.own_upload(act, upload_id)
    imported = uploads.reading_of(upload)
    outline = outline_of_file(upload.name, imported.questions)
    study = drafts.create(act, outline, host)
    scales = {tidy(question.title): question.scale for question in imported.questions}
    for row in stored_scales.rateable(study):
        stored_scales.store(row, scales.get(row.title))
    for setting, value in vars(imported.options).items() if imported.options else ():
        setattr(study, setting, value)
    return add_to_study(act, study, upload_id)


def add_to_study(act: Act, study: Study, upload_id: int) -> Import:
    """Import a small file's answers at once, and have a worker store those of a large one."""
    access.require_moderator(act, study)
    upload = uploads.own_upload(act, upload_id)
    questions = uploads.reading_of(upload).questions
    places = _footing(study, questions)
    _begin(act.session, study, upload, questions)
    if noted(upload).get("is_large"):
        upload.confirmed = True
        note(upload, study=study.id, places=places, stored=0)
        act.report(uploads.WorkWanted(upload, "store"))
        return Import(study, upload, None)
    for batch in batches(questions):
        _store(act.session, upload, places, batch, act.now)
    return _finish(act, study, upload, questions)


def store_batch(act: Act, upload: Upload, number: int, batch: list[Part]) -> None:
    """Store a batch, unless an earlier attempt did, or the study has lost its place for it."""
    places = noted(upload)["places"]
    if noted(upload)["stored"] == number and _has_places(act.session, places):
        _store(act.session, upload, places, batch, act.now)
        note(upload, stored=number + 1)


def complete(act: Act, upload: Upload, questions: Sequence[panel.Question]) -> Import:
    """End an import whose batches are all stored."""
    study = access.lock_study(act.session, noted(upload)["study"])
    if study is None or _footing(study, questions) != noted(upload)["places"]:
        raise Refusal(_("The study changed while I was importing the file. Send it again."))
    return _finish(act, study, upload, questions)


def outline_of_file(name: str, questions: Sequence[panel.Question]) -> Outline:
    """Return the outline of a study that asks what the file's questions ask, if there can be one.

    The file's `name` is the goal if it has several questions that refine nothing.
    """
    outline = _outline_from(PurePath(name).stem, questions)
    if max(depth for depth, _item in split_outline(outline)[0]) >= MAX_LEVELS:
        raise Refusal(_("Too many levels; the limit is {limit}.", limit=MAX_LEVELS))
    return outline


def _outline_from(title: str, questions: Sequence[panel.Question]) -> Outline:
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
    if len(lists) == 1:  # whose title may well be one of its items
        return Outline(next(iter(lists)), lists)
    for own in (own for own, items in lists.items() if own in items):
        raise Refusal(_("“{name}” is both a question and one of its items. Rename one.", name=own))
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
    drafts.require_questions(study)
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
        stored_scales.require_same(target, question.scale)
        positions = {term(target.items[position]): position for position in target.listed_positions}
        matches.append((target, [positions[term(item)] for item in question.items]))
    return matches


def namesakes(session: Session, study: Study, questions: Sequence[panel.Question]) -> list[str]:
    """Return those on the panel who are named in the file too, and so might count twice."""
    named = {term(expert.key) for question in questions for expert in question.experts}
    named -= second_files.lacking(session, study, rated=_are_rated(questions)).keys()
    names = map(readers.name_of, counted_experts(session, study))
    return [name for name in names if term(name) in named]


def batches(questions: Sequence[panel.Question]) -> Iterator[list[Part]]:
    """Cut the answers into batches of about `BATCH`, the same ones each time."""
    numbers = {key: number for number, key in enumerate(_people(questions))}
    batch, size = [], 0
    for index, question in enumerate(questions):
        for expert in question.experts:
            given, earlier = expert.judgements, _earlier(expert)
            answered = {each.pair for each in given}
            skipped = tuple(sorted((expert.skipped | earlier.keys()) - answered))
            for start in range(0, max(len(given), len(skipped), 1), BATCH):
                own = given[start : start + BATCH], skipped[start : start + BATCH]
                pairs = (*(each.pair for each in own[0]), *own[1]) if earlier else ()
                revised = tuple((pair, earlier[pair]) for pair in pairs if pair in earlier)
                place = numbers[expert.key], index, expert.competence
                batch.append(Part(*place, *own, start == 0, revised))
                size += 1 + sum(map(len, own))
                if size >= BATCH:
                    yield batch
                    batch, size = [], 0
    if batch:
        yield batch


def _earlier(expert: panel.Expert) -> dict[panel.Pair, panel.Judgement | None]:
    """Return the first answers that are not the present ones; None where there was none."""
    if expert.first_judgements is None:
        return {}
    first, now = ({j.pair: j for j in own} for own in (expert.first_judgements, expert.judgements))
    return {pair: first.get(pair) for pair in first | now if first.get(pair) != now.get(pair)}


def _footing(study: Study, questions: Sequence[panel.Question]) -> list[list[int]]:
    """Return the round, and each question's id and positions. An import must see them stay."""
    places = [[target.id, *positions] for target, positions in match(study, questions)]
    return [[study.round_number + (study.state != StudyState.OPEN)], *places]


def _has_places(session: Session, places: list[list[int]]) -> bool:
    """Whether the questions that `_footing` gave still exist."""
    ids = [question_id for question_id, *_positions in places[1:]]
    return len(session.scalars(select(Question.id).where(Question.id.in_(ids))).all()) == len(ids)


def _begin(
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


def _store(
    session: Session, upload: Upload, places: list[list[int]], batch: list[Part], now: datetime
) -> None:
    """Add a batch at the `places` that `_footing` gave.

    Those who have revised saw a result at some unknown time. The moment at which the file came
    stands for it, so first answers are dated just before that, and revised ones after.
    """
    own = select(Expert.id, Expert.competence).filter_by(upload_id=upload.id).order_by(Expert.id)
    experts = session.execute(own).all()
    (round_number,), *targets = places
    seats, answers, seen_at = [], [], upload.received_at
    for part in batch:
        expert_id, usual = experts[part.expert]
        question_id, *positions = targets[part.question]
        owner = {"expert_id": expert_id, "question_id": question_id}
        if part.is_first:
            competence = None if part.competence == usual else part.competence
            seats.append(owner | {"assigned": True, "competence": competence})
        shared = owner | {"round": round_number, "version": 1, "given_at": seen_at - MOMENT}
        present = dict.fromkeys(part.skipped) | {j.pair: j for j in part.judgements}
        earlier = dict(part.earlier)
        for pair, given in present.items():
            answers.append(shared | _columns(pair, earlier.get(pair, given), positions))
            if pair in earlier:
                revised = {"version": 2, "given_at": max(now, seen_at)}
                answers.append(shared | revised | _columns(pair, given, positions))
    if revisers := {experts[part.expert].id for part in batch if part.earlier}:
        session.execute(update(Expert).where(Expert.id.in_(revisers)).values(saw_result_at=seen_at))
    append(session, Seat, seats)
    append(session, Answer, answers)


def _columns(
    pair: panel.Pair, given: panel.Judgement | None, positions: Sequence[int]
) -> dict[str, Any]:
    moved = given and replace(given, a=positions[given.a], b=positions[given.b])
    return answer_columns(panel.pair_of(positions[pair[0]], positions[pair[1]]), moved)


def _are_rated(questions: Sequence[panel.Question]) -> bool:
    return any(question.scale for question in questions)


def _finish(act: Act, study: Study, upload: Upload, questions: Sequence[panel.Question]) -> Import:
    """Make the upload's experts count, though they are never asked."""
    session = act.session
    united = second_files.unite(session, study, upload, rated=_are_rated(questions))
    count = count_experts(session, study, Expert.upload_id == upload.id)
    require_room(session, study, count)
    own = update(Expert).filter_by(upload_id=upload.id)
    ids = session.scalars(
        select(Expert.id).filter_by(upload_id=upload.id).order_by(Expert.id)
    ).all()
    session.execute(own.values(state=ExpertState.OFFLINE, upload_id=None))
    record.append(act, study, *(Change("imported", str(key)) for key in (*united, *ids)))
    session.delete(upload)  # so that a double tap imports nothing twice
    tell_apart(session, study)
    reconcile.after_change(act, study, [])
    return Import(study, upload, count + len(united))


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
    keys = {term(item) for item in own.listed_items}
    return [item for item in question.items if term(item) not in keys]
