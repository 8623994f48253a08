"""When a study can hide names, and when its answers may be looked at.

`rounds.people.readers` has what moderators then see. No two views of the answers may differ by one
person, unless the panel itself has changed.
"""

import secrets

from sqlalchemy import exists, select
from sqlalchemy.orm import Session

from locales import _
from models import Expert, Person, Seat, Study
from models.states import ExpertState, StudyState
from rounds.panel import count_experts, has_answers
from rounds.refusal import Obstacle, Refusal

FIRST_ALIAS, ALIASES = 100, 900


def check_switch(session: Session, study: Study, *, hidden: bool) -> None:
    if hidden == study.hides_names:
        return
    if not hidden and count_experts(session, study, Expert.alias.is_not(None)):
        raise Refusal(
            _("Experts were promised hidden names, so this stays on."), Obstacle.NEEDS_NEW_STUDY
        )
    if hidden and has_answers(session, study):
        raise Refusal(
            _("Names can be hidden only before the first answer."), Obstacle.NEEDS_NEW_STUDY
        )
    if hidden and _treats_some_differently(session, study):
        raise Refusal(
            _("A competence or a question of somebody's own would give them away."),
            Obstacle.UNEQUAL_PANEL,
        )
    if hidden and count_experts(session, study, Expert.self_rating.is_not(None)):
        raise Refusal(
            _("You can see how experts have rated themselves, which would give them away."),
            Obstacle.NEEDS_NEW_STUDY,
        )
    relinked = Expert.person.has(Person.handed_over), Expert.state != ExpertState.REMOVED
    if hidden and count_experts(session, study, *relinked):
        raise Refusal(
            _("A moderator has seen a guest's personal link, which would open their answers."),
            Obstacle.NEEDS_NEW_STUDY,
        )


def give_aliases(session: Session, study: Study) -> None:
    """Draw a number for each person who has none. Experts from a file are known anyway."""
    if not study.hides_names:
        return
    panel = select(Expert).filter_by(study_id=study.id, is_trial=False)
    taken = set(session.scalars(panel.with_only_columns(Expert.alias)))
    lacking = panel.filter_by(alias=None).where(
        Expert.state.not_in((ExpertState.OFFLINE, ExpertState.IMPORTING, ExpertState.REMOVED))
    )
    for expert in session.scalars(lacking):
        while expert.alias is None or expert.alias in taken:
            expert.alias = FIRST_ALIAS + secrets.randbelow(max(ALIASES, 2 * len(taken)))
        taken.add(expert.alias)


def is_veiled(study: Study) -> bool:
    """While answers come in, two looks at them would show whose had come in between."""
    return study.hides_names and study.state == StudyState.OPEN


def require_exportable(study: Study) -> None:
    if is_veiled(study):
        raise Refusal(
            _(
                "Names are hidden, so I export only between rounds: two exports could show whose "
                "answers came in between."
            )
        )


def _treats_some_differently(session: Session, study: Study) -> bool:
    own_seat = exists().where(
        Seat.expert_id == Expert.id, Seat.assigned.is_(False) | (Seat.competence != 1)
    )
    restricted = any(question.restricted for question in study.questions)
    return (
        restricted
        or count_experts(session, study, (Expert.competence != 1) | (Expert.group != "") | own_seat)
        > 0
    )
