"""Which stakeholder group each expert speaks for."""

from datetime import datetime

from sqlalchemy import select
from sqlalchemy.orm import Session

from models import COUNTED_STATES, Expert, Study
from rounds import reconcile
from rounds.design.drafts import name_key
from rounds.panel import require_running
from rounds.people import anonymity
from rounds.reconcile import News
from rounds.refusal import Outdated

NO_GROUP = 0  # stands where a group's key would


def groups_of(session: Session, study: Study) -> list[str]:
    """Return the study's own groups, and then those that came with a file."""
    held = select(Expert.group).where(Expert.study_id == study.id, Expert.state.in_(COUNTED_STATES))
    others = session.scalars(held.where(Expert.group != "").distinct().order_by(Expert.group))
    return list(dict.fromkeys([*study.stakeholder_groups, *others]))


def owes_choice(expert: Expert) -> bool:
    study = expert.study
    is_asked = study.asks_group and bool(study.stakeholder_groups) and not study.ended
    return is_asked and not (expert.group or expert.chose_group)


def choose_own(expert: Expert, key: int) -> None:
    if not owes_choice(expert):
        raise Outdated
    expert.group, expert.chose_group = _named(expert.study.stakeholder_groups, key), True


def assign(session: Session, expert: Expert, key: int, now: datetime) -> News:
    study = expert.study
    require_running(study)
    if expert.alias:
        anonymity.require_names(study)
    expert.group, expert.chose_group = _named(groups_of(session, study), key), True
    return reconcile.news_after_change(session, study, now, [])


def _named(groups: list[str], key: int) -> str:
    keyed = {NO_GROUP: ""} | {name_key(group): group for group in groups}
    if key not in keyed:
        raise Outdated
    return keyed[key]
