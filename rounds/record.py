"""A study's one log: what was done to it after the first answer, by whom and when."""

from dataclasses import dataclass

from sqlalchemy import func, select
from sqlalchemy.orm import Session, joinedload

from engine.record import ROUND_STEPS, Change, Event
from models import RecordEntry, Study, Tally
from rounds.act import Act
from rounds.counts import tallies
from rounds.counts.basis import basis_of, changes_between, present_basis
from rounds.panel import has_answers
from rounds.people import readers

BEGUN = "record_begun"
"""Marks the upgrade of a study that had answers before there was a log."""


@dataclass(frozen=True)
class Changed:
    """News for the other moderators: all that one act did to a study."""

    study: Study
    changes: list[Change]


def append(act: Act, study: Study, *changes: Change) -> None:
    """Log the changes if anybody has answered, and tell the other moderators in any case."""
    if not changes:
        return
    session = act.session
    changes = readers.unlinked(session, study, changes)
    by_moderator = act.actor is not None and changes[0].kind != "erased"
    if by_moderator:
        mention(act, study, *(change for change in changes if change.kind not in ROUND_STEPS))
    made = select(func.max(Tally.number)).where(
        Tally.study_id == study.id, Tally.basis.is_not(None)
    )
    after_tally = session.scalar(made) or 0
    if not (after_tally or has_answers(session, study)):
        return
    shared = {
        "study_id": study.id,
        "made_at": act.now,
        "round": study.round_number,
        "after_tally": after_tally,
        "by_moderator": by_moderator,
        "person_id": act.actor.id if act.actor and by_moderator else None,
    }
    session.add_all(
        RecordEntry(
            **shared,
            kind=change.kind,
            expert_id=int(change.expert) if change.expert else None,
            subject=change.subject,
            values={"before": change.before, "after": change.after},
        )
        for change in changes
    )


def mention(act: Act, study: Study, *changes: Change) -> None:
    """Tell the other moderators of changes that cannot bear on a result."""
    if not (changes and act.actor and len(study.moderators) > 1):
        return
    changes = readers.unlinked(act.session, study, changes)
    for news in act.news:
        if isinstance(news, Changed) and news.study is study:
            news.changes.extend(changes)
            return
    act.report(Changed(study, list(changes)))


def entries(session: Session, study: Study) -> list[Event]:
    """Return the whole record, oldest first."""
    query = select(RecordEntry).filter_by(study_id=study.id).options(joinedload(RecordEntry.person))
    rows = session.scalars(query.order_by(RecordEntry.id)).all()
    logged = [_event(row) for row in rows if row.kind != BEGUN]
    begun = next((row.after_tally for row in rows if row.kind == BEGUN), 0)
    earlier = _before_the_log(session, study, begun, logged) if begun else []
    return sorted([*earlier, *logged], key=lambda event: event.after_tally)


def _event(row: RecordEntry) -> Event:
    expert = None if row.expert_id is None else str(row.expert_id)
    change = Change(row.kind, expert, row.subject, **row.values)  # type: ignore[arg-type]
    by = (readers.name_of(row.person) if row.person else "") if row.by_moderator else None
    return Event(change, row.round, row.after_tally, row.made_at, by)


def _before_the_log(session: Session, study: Study, last: int, logged: list[Event]) -> list[Event]:
    """Work out what was done up to the result after tally `last`, from how the results differ."""
    made = tallies.made_tallies(session, study)[::-1]
    later = [*map(basis_of, made[1:]), present_basis(session, study)]
    known = {(event.after_tally, *_gist(event.change)) for event in logged}
    return [
        Event(change, tally.round, tally.number)
        for tally, following in zip(made, later, strict=True)
        if tally.number <= last
        for change in changes_between(session, study, basis_of(tally), following)
        if (tally.number, *_gist(change)) not in known
    ]


def _gist(change: Change) -> tuple[str, str | None, str]:
    return change.kind, change.expert, change.subject
