"""Making a study, and changing what it asks."""

import zlib
from datetime import datetime

from sqlalchemy import delete
from sqlalchemy.orm import Session

from engine.names import term
from locales import _
from models import Correction, Expert, Moderator, Person, Question, Study
from models.talk import HeldText
from rounds.access import moderated_studies
from rounds.design import stored_plan
from rounds.limits import MAX_DESCRIPTION, MAX_NAME, MAX_TITLE, checked
from rounds.panel import has_answers
from rounds.refusal import Obstacle, Outdated, Refusal
from rounds.typed.outline import Outline, check_item_name, qualified, unqualified

_COPIED_SETTINGS = (
    "method",
    "mean",
    "threshold",
    "precision",
    "max_inconsistency",
    "equal_say",
    "stakeholder_groups",
    "asks_group",
    "round_limit",
    "follow_up_hours",
    "quorum",
    "previews_requests",
    "wording",
    "briefing",
    "needs_consent",
    "hides_names",
    "starting_scale",
    "self_rated",
    "needs_approval",
    "time_zone",
    "reminder_hours",
    "reminder_limit",
    "quiet_hours",
)


def create_study(
    session: Session, owner: Person, outline: Outline, default_zone: str, now: datetime
) -> Study:
    """Create a draft, in the time zone of its owner's last study if there is one."""
    earlier = moderated_studies(session, owner)
    study = Study(
        created_at=now,
        time_zone=earlier[0].time_zone if earlier else default_zone,
        moderators=[Moderator(person=owner, is_owner=True)],
    )
    _lay_out(study, outline)
    session.add(study)
    session.flush()
    owner.current_study_id = study.id
    return study


def copy_study(session: Session, owner: Person, original: Study, now: datetime) -> Study:
    """Create a draft with the same questions and settings, and nobody's answers."""
    study = create_study(session, owner, outline_of(original), original.time_zone, now)
    for setting in _COPIED_SETTINGS:
        setattr(study, setting, getattr(original, setting))
    stored_plan.copy(original, study)
    return study


def outline_of(study: Study) -> Outline:
    return Outline(study.title, {q.title: q.present_items for q in study.lists}, study.descriptions)


def can_restructure(session: Session, study: Study) -> bool:
    return study.round_number == 0 and not has_answers(session, study)


def require_restructurable(session: Session, study: Study) -> None:
    if not can_restructure(session, study):
        raise Refusal(
            _("The study has begun, so its items can only be changed one by one."), Obstacle.BEGUN
        )


def replace_outline(session: Session, study: Study, outline: Outline) -> None:
    require_restructurable(session, study)
    _end_trials(session, study)
    _lay_out(study, outline)
    session.flush()
    stored_plan.follow_outline(study)


def names_in(study: Study) -> list[str]:
    """Return every item's name once, in the order of asking."""
    return list(dict.fromkeys(item for question in study.lists for item in question.present_items))


def name_key(name: str) -> int:
    """A number for a button to hold. Unlike a position, it never comes to mean another item."""
    return zlib.crc32(name.encode()) >> 1


def name_by_key(study: Study, key: int) -> str:
    for name in names_in(study):
        if name_key(name) == key:
            return name
    raise Outdated


def retitle(session: Session, study: Study, text: str, now: datetime) -> None:
    title = checked(text, MAX_TITLE)
    if len(study.lists) > 1:  # lists are found by their titles, the dropped ones too
        require_unused(title, [name for q in study.all_questions for name in q.items])
    record_correction(session, study, study.title, title, now)
    if study.lists[0].title == study.title:
        study.lists[0].title = title
    study.title = title


def rename(session: Session, study: Study, old: str, text: str, now: datetime) -> str:
    """Rename an item wherever it stands, keeping its answers; return the new name."""
    new = checked(text, MAX_NAME)
    check_item_name(new)
    others = [name for q in study.all_questions for name in q.items if name != old]
    require_unused(new, [*others, study.title] if len(study.lists) > 1 else others)
    record_correction(session, study, old, new, now)
    for question in study.all_questions:
        question.items = [new if item == old else item for item in question.items]
        if question.title == old and question.position:
            question.title = new
    study.descriptions = {new if k == old else k: v for k, v in study.descriptions.items()}
    stored_plan.rename(study, {old: new})
    for item in names_in(study):
        if (plain := unqualified(item, old)) != item != new:
            rename(session, study, item, qualified(plain, new), now)
    return new


def describe(session: Session, study: Study, name: str, text: str | None, now: datetime) -> None:
    """Set an item's description, or remove it for None."""
    new = "" if text is None else checked(text, MAX_DESCRIPTION)
    old = study.descriptions.get(name, "")
    record_correction(session, study, f"{name} | {old}", f"{name} | {new}", now)
    study.descriptions = {k: v for k, v in (study.descriptions | {name: new}).items() if v}


def record_correction(session: Session, study: Study, old: str, new: str, now: datetime) -> None:
    if old != new and has_answers(session, study):
        session.add(Correction(study_id=study.id, before=old, after=new, made_at=now))


def start_trial(session: Session, study: Study, person: Person) -> Expert:
    """Seat a moderator afresh, in a place that is never counted."""
    session.execute(delete(Expert).filter_by(study_id=study.id, person_id=person.id, is_trial=True))
    expert = Expert(study=study, person=person, name="", is_trial=True)
    session.add(expert)
    session.flush()
    return expert


def delete_study(session: Session, study: Study) -> None:
    team = [moderator.person_id for moderator in study.moderators]
    session.execute(delete(HeldText).where(HeldText.person_id.in_(team)))  # its outline may be one
    session.execute(delete(Study).filter_by(id=study.id))  # the tables cascade


def _end_trials(session: Session, study: Study) -> None:
    session.execute(delete(Expert).filter_by(study_id=study.id, is_trial=True))


def _lay_out(study: Study, outline: Outline) -> None:
    # A question that stays keeps its row, and with it the experts who were given it.
    kept = {question.title: question for question in study.lists}
    questions = []
    for position, (title, items) in enumerate(outline.questions.items()):
        question = kept.get(title) or Question(title=title)
        question.position, question.items = position, list(items)
        questions.append(question)
    study.title, study.all_questions = outline.title, questions
    study.descriptions = dict(outline.descriptions)


def require_unused(name: str, names: list[str]) -> None:
    if term(name) in map(term, names):
        raise Refusal(_("“{name}” is already in this study. Choose another name.", name=name))
