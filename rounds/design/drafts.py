"""Making a study, and changing what it asks."""

import zlib
from collections.abc import Collection, Mapping
from typing import Protocol

from sqlalchemy import delete, select, update
from sqlalchemy.orm import Session

from engine.names import term
from engine.record import Change
from locales import _
from models import Expert, Moderator, Person, Proposal, Question, Study
from rounds import access, record
from rounds.act import Act
from rounds.design import stored_plan, stored_scales
from rounds.design.corrections import record_correction
from rounds.design.setting_model import Settings
from rounds.limits import MAX_DESCRIPTION, MAX_NAME, MAX_TITLE, checked
from rounds.panel import has_answers
from rounds.refusal import Obstacle, Outdated, Refusal
from rounds.typed.outline import Outline, check_item_name, check_outline, qualified, unqualified


class Host(Protocol):
    """What an installation decides about its studies."""

    @property
    def moderator_ids(self) -> frozenset[int]: ...

    @property
    def time_zone(self) -> str: ...


def create(act: Act, outline: Outline, host: Host) -> Study:
    """Create a draft that the actor owns, in the time zone of their last study if any."""
    owner = require_creator(act, host)
    earlier = access.moderated_studies(act.session, owner)
    study = Study(
        created_at=act.now,
        time_zone=earlier[0].time_zone if earlier else host.time_zone,
        moderators=[Moderator(person=owner, is_owner=True)],
    )
    act.session.add(study)
    _lay_out(act.session, study, outline)
    access.turn_to(owner, study)
    return study


def require_creator(act: Act, host: Host) -> Person:
    if act.actor is None or not access.may_create(act.actor, host.moderator_ids):
        message = _(
            "Only this bot's moderators can create studies. Whoever runs it can add your "
            "id, {id}, to MODERATOR_IDS.",
            id=act.actor and act.actor.id,
        )
        raise Refusal(message, Obstacle.FORBIDDEN)
    return act.actor


def copy_study(act: Act, original: Study, host: Host) -> Study:
    """Create a draft with the same questions and settings, and nobody's answers."""
    access.require_moderator(act, original)
    study = create(act, outline_of(original), host)
    for name in (*Settings.model_fields, "briefing", "needs_consent"):
        setattr(study, name, getattr(original, name))
    stored_plan.copy(original, study)
    stored_scales.copy(original, study)
    return study


def outline_of(study: Study) -> Outline:
    lists = {row.title: row.listed_items for row in study.lists}
    shares = {name: x for row in study.lists for name, x in stored_plan.shares_of(row).items()}
    return Outline(study.title, lists, study.descriptions, shares)


def can_restructure(session: Session, study: Study) -> bool:
    return study.round_number == 0 and not has_answers(session, study)


def require_restructurable(session: Session, study: Study) -> None:
    if not can_restructure(session, study):
        raise Refusal(
            _("The study has begun, so its items can only be changed one by one."), Obstacle.BEGUN
        )


def replace_outline(act: Act, study: Study, outline: Outline) -> None:
    access.require_moderator(act, study)
    lay_out_anew(act.session, study, outline)
    record.mention(act, study, Change("outline"))


def lay_out_anew(session: Session, study: Study, outline: Outline) -> None:
    require_restructurable(session, study)
    _end_trials(session, study)
    rating = stored_scales.rateable(study), stored_scales.common_scale(study)
    _lay_out(session, study, outline)
    stored_scales.follow_outline(study, *rating)
    keep_questions(session, study)


def require_questions(study: Study) -> None:
    if not study.questions:
        raise Refusal(
            _("Every weight is fixed or measured, so the experts would have nothing to judge.")
        )


def keep_questions(session: Session, study: Study) -> None:
    """Only a draft that nothing will open by itself may be left with no question for a while."""
    if not study.questions and (study.opens_at or not can_restructure(session, study)):
        require_questions(study)


def names_in(study: Study) -> list[str]:
    """Return every item's name once, in the order of asking."""
    return list(dict.fromkeys(item for question in study.lists for item in question.listed_items))


def name_key(name: str) -> int:
    """A number for a button to hold. Unlike a position, it never comes to mean another item."""
    return zlib.crc32(name.encode()) >> 1


def name_by_key(study: Study, key: int) -> str:
    for name in names_in(study):
        if name_key(name) == key:
            return name
    raise Outdated


def require_item(study: Study, name: str) -> None:
    if name not in names_in(study):
        raise Outdated(_("“{name}” is not in this study.", name=name))


def retitle(act: Act, study: Study, title: str) -> None:
    access.require_moderator(act, study)
    title = checked(title, MAX_TITLE)
    if len(study.lists) > 1:  # lists are found by their titles, the dropped ones too
        require_unused(title, [name for q in study.all_questions for name in q.items])
    record_correction(act, study, study.title, title)
    if study.lists[0].title == study.title:
        study.lists[0].title = title
    study.title = title


def rename(act: Act, study: Study, old: str, new: str) -> str:
    """Rename an item wherever it stands, keeping its answers; return the new name."""
    access.require_moderator(act, study)
    require_item(study, old)
    if len(new.strip().splitlines()) > 1:
        raise Refusal(_("A name takes one line."))
    new = checked(new, MAX_NAME)
    check_item_name(new)
    others = [name for q in study.all_questions for name in q.items if name != old]
    require_unused(new, [*others, study.title] if len(study.lists) > 1 else others)
    record_correction(act, study, old, new)
    for question in study.all_questions:
        question.items = [new if item == old else item for item in question.items]
        if question.title == old and question.position:
            question.title = new
    study.descriptions = {new if k == old else k: v for k, v in study.descriptions.items()}
    stored_plan.rename(study, {old: new})
    study.proposal_goals = [new if goal == old else goal for goal in study.proposal_goals]
    own = Proposal.expert_id.in_(select(Expert.id).filter_by(study_id=study.id))
    act.session.execute(update(Proposal).where(own, Proposal.goal == old).values(goal=new))
    for item in names_in(study):
        if (plain := unqualified(item, old)) != item != new:
            rename(act, study, item, qualified(plain, new))
    return new


def describe(act: Act, study: Study, name: str, text: str | None) -> None:
    """Set an item's description, or remove it for None."""
    access.require_moderator(act, study)
    require_item(study, name)
    new = "" if text is None else checked(text, MAX_DESCRIPTION)
    old = study.descriptions.get(name, "")
    record_correction(act, study, f"{name} | {old}", f"{name} | {new}")
    study.descriptions = {k: v for k, v in (study.descriptions | {name: new}).items() if v}


def start_trial(act: Act, study: Study) -> Expert:
    """Seat a moderator afresh, in a place that is never counted."""
    access.require_moderator(act, study)
    require_questions(study)
    session, person = act.session, act.actor
    assert person
    session.execute(delete(Expert).filter_by(study_id=study.id, person_id=person.id, is_trial=True))
    expert = Expert(study=study, person=person, name="", is_trial=True)
    session.add(expert)
    session.flush()
    return expert


def _end_trials(session: Session, study: Study) -> None:
    session.execute(delete(Expert).filter_by(study_id=study.id, is_trial=True))


def _lay_out(session: Session, study: Study, outline: Outline) -> None:
    check_outline(outline)
    # A question that stays keeps its row, and with it the experts who were given it.
    kept = {question.title: question for question in study.lists}
    questions = []
    for position, (title, items) in enumerate(outline.questions.items()):
        question = kept.get(title) or Question(title=title)
        question.position, question.items = position, list(items)
        set_apart(question, items, outline.shares)
        questions.append(question)
    study.title, study.all_questions = outline.title, questions
    study.descriptions = dict(outline.descriptions)
    session.flush()
    stored_plan.follow_outline(study)


def set_apart(row: Question, listed: Collection[str], shares: Mapping[str, float]) -> None:
    """Mark the items that nobody is asked about: those not `listed`, and those with `shares`."""
    places = list(enumerate(row.items))
    row.shares = {str(at): shares[item] for at, item in places if item in listed and item in shares}
    row.dropped = [at for at, item in places if item not in listed or item in shares]


def require_unused(name: str, names: list[str]) -> None:
    if term(name) in map(term, names):
        raise Refusal(_("“{name}” is already in this study. Choose another name.", name=name))
