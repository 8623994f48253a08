"""Who may act on which study.

Whoever changes a study holds its row's lock until the commit, so a tap and the closing of its
round happen one after the other, also on different replicas.
"""

from sqlalchemy import select
from sqlalchemy.orm import Session

from locales import _
from models import Expert, Moderator, Person, Study, marks
from models.base import IDS
from models.states import ExpertState
from rounds.act import Act
from rounds.forms.form import Form, load_forms
from rounds.refusal import Obstacle, Refusal

_HELD = "locked studies"
_LOCKED = select(Study).with_for_update(key_share=True).execution_options(populate_existing=True)
_LOCK_BY_EXPERTS = (
    select(Study.id)
    .where(Study.id.in_(select(Expert.study_id).where(Expert.id.in_(IDS))))
    .with_for_update(key_share=True)
)
_LOCK_FREE_BY_EXPERTS = _LOCK_BY_EXPERTS.with_for_update(key_share=True, skip_locked=True)


def lock_study(session: Session, study_id: int) -> Study | None:
    session.info.setdefault(_HELD, set()).add(study_id)
    if study := session.scalar(_LOCKED.where(Study.id == study_id)):
        marks.focus(session, study_id)
    return study


def require_moderator(act: Act, study: Study, *, owner: bool = False) -> None:
    """Lock the study, and refuse anybody but its moderators and the bot itself."""
    if study.id not in act.session.info.get(_HELD, ()) and not lock_study(act.session, study.id):
        raise _not_yours()
    if act.actor and not moderates(act.actor, study):
        raise _not_yours()
    if act.actor and owner:
        require_owner(act.actor, study)


def require_own(act: Act, expert: Expert) -> None:
    """Refuse anybody but the person whose place this is."""
    if act.actor is None or expert.person_id != act.actor.id:
        raise Refusal(_("You are not on that panel, so nothing was saved."), Obstacle.FORBIDDEN)


def moderates(person: Person, study: Study) -> bool:
    return any(moderator.person_id == person.id for moderator in study.moderators)


def _not_yours() -> Refusal:
    # One message for both, so that nobody can learn which studies exist.
    message = _("That study no longer exists, or you are not its moderator.")
    return Refusal(message, Obstacle.FORBIDDEN)


def may_create(person: Person, moderator_ids: frozenset[int]) -> bool:
    return person.claimed_bot or person.id in moderator_ids


def moderated_study(session: Session, person: Person, study_id: int) -> Study:
    study = lock_study(session, study_id)
    if study is None or not moderates(person, study):
        raise _not_yours()
    return study


def study_to_read(session: Session, person: Person, study_id: int) -> Study:
    """Like `moderated_study`, for a snapshot, in which nothing can be locked."""
    study = session.get(Study, study_id)
    if study is None or not moderates(person, study):
        raise _not_yours()
    return study


def current_study(session: Session, person: Person, *, may_create: bool = False) -> Study:
    """Return the study that a moderator was last shown, or last worked on, or else their newest."""
    ids = [study.id for study in moderated_studies(session, person)]
    if not ids and may_create:
        raise Refusal(_("You have no study yet."), Obstacle.NO_STUDY)
    if not ids:
        raise Refusal(
            _("That is for moderators, and you moderate no study."), Obstacle.NO_MODERATOR
        )
    recent = (key for key in (person.shown_study_id, person.current_study_id) if key and key in ids)
    return moderated_study(session, person, next(recent, ids[0]))


def is_in_doubt(session: Session, person: Person) -> bool:
    """Whether the study that they last worked on has gone, or is not the last that they saw."""
    ids, used = [study.id for study in moderated_studies(session, person)], person.current_study_id
    if used in ids:
        return person.shown_study_id in ids and person.shown_study_id != used
    return bool(ids)


def turn_to(person: Person, study: Study) -> None:
    person.current_study_id = person.shown_study_id = study.id


def require_owner(person: Person, study: Study) -> None:
    if not owns(person, study):
        raise Refusal(_("Only the person who created this study can do that."), Obstacle.FORBIDDEN)


def owns(person: Person, study: Study) -> bool:
    return any(m.is_owner and m.person_id == person.id for m in study.moderators)


def free_forms(session: Session, expert_ids: list[int]) -> dict[int, Form | None]:
    """Lock and load them without waiting. None stands for one whose study somebody else holds."""
    locked = set(session.connection().scalars(_LOCK_FREE_BY_EXPERTS, {"ids": expert_ids}))
    forms = load_forms(session, expert_ids)
    return {w.expert.id: w if w.study.id in locked else None for w in forms}


def own_form(session: Session, person: Person, expert_id: int) -> Form:
    """Return the form of the person's own active place on a panel."""
    # A statement of its own: rows joined to a lock that had to be waited for would be stale.
    session.connection().execute(_LOCK_BY_EXPERTS, {"ids": [expert_id]}).all()
    form = next(iter(load_forms(session, [expert_id])), None)
    if form is None or not is_own(form, person.id):
        raise Refusal(_("You are not on that panel, so nothing was saved."))
    marks.focus(session, form.study.id)
    return form


def is_own(form: Form, person_id: int) -> bool:
    return form.expert.person_id == person_id and form.expert.state == ExpertState.ACTIVE


def moderated_studies(session: Session, person: Person) -> list[Study]:
    """Return them newest first."""
    query = select(Study).join(Moderator).where(Moderator.person_id == person.id)
    return list(session.scalars(query.order_by(Study.id.desc())))


def places(
    session: Session, person: Person, state: ExpertState = ExpertState.ACTIVE
) -> list[Expert]:
    """Return the panels that the person sits on, or has applied to, newest first."""
    query = select(Expert).filter_by(person_id=person.id, state=state, is_trial=False)
    return list(session.scalars(query.order_by(Expert.id.desc())))
