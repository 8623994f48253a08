"""How far studies have come, in counts that cost one query however large the panels are."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from channels.dashboard.forms import mark
from models import Expert, RecordEntry, Round, Study, Tally
from models.states import ExpertState, StudyState
from rounds.people.invitations import existing_token
from rounds.running.room import count_votes, room_of


@dataclass
class Progress:
    joined: int = 0
    awaited: int = 0
    applied: int = 0
    imported: int = 0

    @property
    def finished(self) -> int:
        """It means something only while a round is open."""
        return self.joined - self.awaited


def of_studies(session: Session, studies: Sequence[Study]) -> dict[int, Progress]:
    kinds = (Expert.study_id, Expert.state, Expert.awaited)
    panels = select(*kinds, func.count()).where(~Expert.is_trial).group_by(*kinds)
    found: dict[int, Progress] = defaultdict(Progress)
    own = panels.where(Expert.study_id.in_([study.id for study in studies]))
    for study_id, state, awaited, count in session.execute(own):
        progress = found[study_id]
        progress.joined += count * (state == ExpertState.ACTIVE)
        progress.awaited += count * (state == ExpertState.ACTIVE and awaited)
        progress.applied += count * (state == ExpertState.APPLIED)
        progress.imported += count * (state == ExpertState.OFFLINE)
    return found


def of_study(session: Session, study: Study) -> Progress:
    return of_studies(session, [study])[study.id]


def open_round(session: Session, study: Study) -> Round | None:
    is_open = study.state == StudyState.OPEN
    return session.get(Round, (study.id, study.round_number)) if is_open else None


def deadline_of(session: Session, study: Study) -> datetime | None:
    """Return the open round's, or the one that is planned for the next."""
    round_ = open_round(session, study)
    return round_.deadline if round_ else study.planned_deadline


def stage_of(session: Session, study: Study) -> str:
    """Return a mark that changes whenever the study's next steps do."""
    tallies = session.scalar(select(func.count()).where(Tally.study_id == study.id))
    return mark(study.state, study.round_number, study.proposal_stage, tallies)


def beat_of(session: Session, study: Study) -> str:
    """Return a mark that changes whenever a live page would."""
    room = room_of(session, study)
    times = deadline_of(session, study), study.opens_at, study.nudged_at
    shown = room and (room.screen_key, room.revealed, count_votes(session, study))
    token = existing_token(session, study, "expert")
    logged = session.scalar(select(func.count()).where(RecordEntry.study_id == study.id))
    standing = stage_of(session, study), study.title, of_study(session, study)
    return mark(standing, times, shown, token, logged)


def tone_of(study: Study) -> str:
    """Return the colour of the state's badge."""
    return {
        StudyState.OPEN: "blue",
        StudyState.CLOSING: "blue",
        StudyState.PAUSED: "amber",
        StudyState.AGREED: "green",
    }.get(study.state, "")
