"""Which stakeholder group each expert speaks for."""

from collections.abc import Sequence

from sqlalchemy import select
from sqlalchemy.orm import Session

from engine.record import Change
from models import COUNTED_STATES, Expert, Study
from rounds import access, reconcile, record
from rounds.act import Act
from rounds.panel import require_running
from rounds.people import readers
from rounds.people.readers import Deed
from rounds.refusal import Outdated


def groups_of(session: Session, study: Study) -> list[str]:
    """Return the study's own groups, and then those that came with a file."""
    held = select(Expert.group).where(Expert.study_id == study.id, Expert.state.in_(COUNTED_STATES))
    others = session.scalars(held.where(Expert.group != "").distinct().order_by(Expert.group))
    return list(dict.fromkeys([*study.stakeholder_groups, *others]))


def owes_choice(expert: Expert) -> bool:
    study = expert.study
    is_asked = study.asks_group and bool(study.stakeholder_groups) and not study.ended
    return is_asked and not (expert.group or expert.chose_group)


def choose_own(act: Act, expert: Expert, group: str) -> None:
    """An empty name stands for none of the groups."""
    access.require_own(act, expert)
    if not owes_choice(expert) or group not in ("", *expert.study.stakeholder_groups):
        raise Outdated
    expert.group, expert.chose_group = group, True


def assign(act: Act, study: Study, experts: Sequence[Expert], group: str) -> None:
    readers.require_deed(act, study, Deed.GROUP, experts)
    require_running(study)
    if group not in ("", *groups_of(act.session, study)):
        raise Outdated
    moved = [expert for expert in experts if expert.group != group]
    record.append(act, study, *(Change("regrouped", str(expert.id)) for expert in moved))
    for expert in experts:
        expert.group, expert.chose_group = group, True
    reconcile.after_change(act, study, [])
