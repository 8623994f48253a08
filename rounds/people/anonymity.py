"""Hiding from a study's moderators whose answers are whose.

They still see the panel's names, and who has finished the first round. Beside answers stands only
a random number, so nothing that they can set for one person may show there, and no two views of
the answers may differ by one person unless the panel itself has changed.
"""

import secrets

from sqlalchemy import exists, select
from sqlalchemy.orm import Session

from locales import _
from models import Answer, Expert, Seat, Study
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


def alias_of(expert: Expert) -> str | None:
    """Whoever was removed has given up their number, and is not named either."""
    if expert.alias:
        return _("Expert {number}", number=expert.alias)
    return _("An expert") if expert.study.hides_names and expert.person_id else None


def order_of(expert: Expert) -> tuple[int, int]:
    """The key to list experts by beside answers, where the order of joining would name them."""
    return expert.alias or 0, expert.id


def may_be_named_as_awaited(expert: Expert) -> bool:
    """After the first round, who is awaited tells whose answers were questioned."""
    return not expert.study.hides_names or expert.study.round_number <= 1


def require_names(study: Study) -> None:
    if study.hides_names:
        raise Refusal(
            _("Names are hidden in this study, and this would show whose answers are whose.")
        )


def give_up_alias(session: Session, expert: Expert) -> None:
    """Prepare a removal, which results record. It must not put a name to any answers."""
    if expert.alias and session.scalar(select(exists().where(Answer.expert_id == expert.id))):
        require_names(expert.study)
    expert.alias = None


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
