"""Holding a study in front of a shared screen.

While a room is open, a result is shown only when the moderator reveals it, and what follows a round
is always theirs to choose; see `rounds.counts.course`.
"""

import re
import secrets
from collections.abc import Collection
from datetime import datetime
from enum import StrEnum, auto
from typing import NamedTuple

from sqlalchemy import exists, func, select, update
from sqlalchemy.orm import Session

from engine.record import Change
from locales import _
from models import Expert, Request, Seat, Study
from models.appending import append
from models.dashboard import Room
from models.states import ExpertState, ProposalStage, RequestKind, SeatState, StudyState
from rounds import record
from rounds.access import require_moderator
from rounds.act import Act
from rounds.counts import requests, tallies
from rounds.people import invitations
from rounds.refusal import Outdated, Refusal
from rounds.running import lifecycle
from rounds.typed.times import require_future

CODE_LETTERS = "23456789ABCDEFGHJKMNPQRSTUVWXYZ"  # none that could be taken for another
CODE_LENGTH = 8
FEWEST_FOR_SPLIT = 5
"""Among fewer, those who have heard the discussion can tell who gave which answer."""
MOST_PAIRS_AGAIN = 5


class Scene(StrEnum):
    """What the screen shows."""

    JOINING = auto()
    ANSWERING = auto()
    COUNTING = auto()
    HELD = auto()
    """There is a result, which the moderator has not revealed."""
    REVEALED = auto()


class AskedPair(NamedTuple):
    """`a` and `b` are positions in the question, the lower first."""

    question_id: int
    a: int
    b: int


def open_room(act: Act, study: Study) -> None:
    require_moderator(act, study)
    invitations.token_for(act.session, study, "expert")
    if room_of(act.session, study) is None:
        code = "".join(secrets.choice(CODE_LETTERS) for _letter in range(CODE_LENGTH))
        act.session.add(Room(study_id=study.id, code=code, screen_key=secrets.token_hex(16)))
        record.append(act, study, Change("room_opened"))


def close_room(act: Act, study: Study) -> None:
    """Its code and its screen stop working. The study stays where it is."""
    require_moderator(act, study)
    if room := room_of(act.session, study):
        act.session.delete(room)
        record.append(act, study, Change("room_closed"))


def reveal(act: Act, study: Study) -> None:
    """Show the latest result. No later answer of the present panel is a first answer."""
    require_moderator(act, study)
    room = _require_scene(act.session, study, Scene.HELD)
    room.revealed = _result_in_hand(act.session, study)
    _note_seen(act, study)
    record.append(act, study, Change("revealed"))


def ask_again(
    act: Act, study: Study, pairs: Collection[AskedPair], deadline: datetime | None = None
) -> None:
    """Open a round that puts these pairs to everyone, in place of the usual requests."""
    require_moderator(act, study)
    _require_scene(act.session, study, Scene.REVEALED)
    lifecycle.require_between_rounds(study)
    if not 1 <= len(pairs) <= MOST_PAIRS_AGAIN:
        raise Refusal(_("Choose from 1 to {most} pairs.", most=MOST_PAIRS_AGAIN))
    if deadline:
        require_future(deadline, act.now)
    requests.discard_prepared(act.session, study)
    asked = {"round": study.round_number + 1, "kind": RequestKind.AGAIN, "flipped": False}
    rows = [
        {**asked, **pair._asdict(), "expert_id": expert_id, "grade": None}
        for pair in dict.fromkeys(pairs)
        for expert_id in _voters(act.session, study, pair)
    ]
    if not rows:
        raise Refusal(_("There is nobody on the panel to ask."))
    append(act.session, Request, rows)
    _note_seen(act, study)
    record.append(act, study, *(_as_change(study, pair) for pair in dict.fromkeys(pairs)))
    study.planned_deadline = deadline
    act.report(lifecycle.StatusChanged(study))
    lifecycle.open_follow_up(act, study)


def room_of(session: Session, study: Study) -> Room | None:
    return session.get(Room, study.id)


def room_with_screen(session: Session, key: str) -> Room | None:
    return session.scalar(select(Room).filter_by(screen_key=key))


def study_with_code(session: Session, typed: str) -> Study:
    """Whoever calls this limits the tries."""
    code = re.sub(r"[\W_]", "", typed).upper()
    study = session.scalar(select(Study).join(Room).where(Room.code == code))
    if study is None:
        raise Refusal(_("No open room has this code. Check it against the screen."))
    return study


def scene_of(session: Session, study: Study, room: Room) -> Scene:
    if study.state == StudyState.OPEN:
        return Scene.ANSWERING
    if study.state == StudyState.CLOSING:
        return Scene.COUNTING
    number = _result_in_hand(session, study)
    if number is None:
        return Scene.COUNTING if study.proposal_stage == ProposalStage.SORTING else Scene.JOINING
    # At the end everybody is sent the ranking, so there is nothing left to hold back.
    return Scene.REVEALED if study.ended or room.revealed == number else Scene.HELD


def pairs_asked_again(session: Session, study: Study) -> list[AskedPair]:
    """Return those of the latest round."""
    pair = (Request.question_id, Request.a, Request.b)
    asked = select(*pair).filter_by(kind=RequestKind.AGAIN, round=study.round_number)
    asked = asked.where(Request.question_id.in_([question.id for question in study.questions]))
    return [AskedPair(*row) for row in session.execute(asked.distinct().order_by(*pair))]


def count_votes(session: Session, study: Study) -> tuple[int, int] | None:
    """Return how many the open round puts pairs to again, and how many of them have voted."""
    if study.state != StudyState.OPEN or study.round_number < 2:
        return None
    asked = select(func.count(Request.reply) == func.count()).join_from(Request, Expert)
    asked = asked.where(Request.kind == RequestKind.AGAIN, Request.round == study.round_number)
    panel = Expert.study_id == study.id, Expert.state == ExpertState.ACTIVE
    voted = session.scalars(asked.where(*panel).group_by(Expert.id)).all()
    return (len(voted), sum(voted)) if voted else None


def _result_in_hand(session: Session, study: Study) -> int | None:
    """Return the number of the newest tally that has results."""
    return next((tally.number for tally in tallies.made_tallies(session, study, 1)), None)


def _require_scene(session: Session, study: Study, scene: Scene) -> Room:
    room = room_of(session, study)
    if room is None or scene_of(session, study, room) != scene:
        raise Outdated
    return room


def _note_seen(act: Act, study: Study) -> None:
    """Nobody knows who is looking at the screen, so the whole panel counts as having seen it."""
    panel = update(Expert).filter_by(study_id=study.id, state=ExpertState.ACTIVE, is_trial=False)
    act.session.execute(panel.filter_by(saw_result_at=None).values(saw_result_at=act.now))


def _as_change(study: Study, pair: AskedPair) -> Change:
    row = next(row for row in study.questions if row.id == pair.question_id)
    return Change("asked_again", None, row.title, row.items[pair.a], row.items[pair.b])


def _voters(session: Session, study: Study, pair: AskedPair) -> list[int]:
    """Return the experts who have the pair's question, and have not passed it over."""
    question = next((row for row in study.questions if row.id == pair.question_id), None)
    if (
        question is None
        or question.is_rated
        or pair.a >= pair.b
        or not {pair.a, pair.b} <= set(question.positions)
    ):
        raise Outdated
    seat = exists().where(Seat.expert_id == Expert.id, Seat.question_id == question.id)
    has_it = (
        seat.where(Seat.assigned.is_(True))
        if question.restricted
        else ~seat.where(Seat.assigned.is_(False))
    )
    panel = select(Expert.id).filter_by(study_id=study.id, state=ExpertState.ACTIVE, is_trial=False)
    return list(session.scalars(panel.where(has_it, ~seat.where(Seat.state == SeatState.DECLINED))))
