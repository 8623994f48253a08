"""Erasing a human: every chat that is theirs, their name, and if they wish what they said."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from sqlalchemy import delete, func, or_, select, update
from sqlalchemy.orm import Session

from engine.names import WORD, blanking
from engine.record import Change
from locales import _
from models import (
    Expert,
    HeldText,
    Job,
    Message,
    Moderator,
    Person,
    Proposal,
    Reason,
    RecordEntry,
    Study,
    marks,
)
from models.experts import NameTrace
from models.states import ExpertState, MailState
from rounds import access, record
from rounds.act import Act
from rounds.counts import results
from rounds.panel import has_contributed
from rounds.people import guests, membership, readers, stored_chats
from rounds.people.identity import actor_of
from rounds.refusal import Obstacle, Refusal

BLANK = "[…]"


@dataclass(frozen=True)
class Withdrawn:
    """These chats have lost messages of the study."""

    study: Study
    chat_ids: Collection[int]


def require_forgettable(session: Session, person: Person) -> None:
    for study in access.moderated_studies(session, person):
        if access.owns(person, study):
            raise Refusal(_("You own the study “{title}”.", title=study.title), Obstacle.OWNS_STUDY)


def forget(act: Act, *, with_answers: bool) -> bool:
    """Erase who the actor is, and perhaps what they said. Say if all their chats were in reach."""
    session = act.session
    selves, is_whole = _selves(session, actor_of(act))
    ids = [person.id for person in selves]
    for person in selves:
        require_forgettable(session, person)
    roles = (select(t.study_id).where(t.person_id.in_(ids)) for t in (Expert, Moderator))
    study_ids = sorted({key for role in roles for key in session.scalars(role)})
    studies = [study for key in study_ids if (study := access.lock_study(session, key))]
    for study in studies:
        _forget_in(act, study, selves, with_answers=with_answers)
    for person in selves:
        stored_chats.remove_address(session, person)
    session.flush()
    guests.erase(session, ids)
    marks.unfocus(session)
    return is_whole


def _selves(session: Session, person: Person) -> tuple[list[Person], bool]:
    """Find one human's chats: those made for them, and the invitations to their address.

    A moderator may be the one in a chat that was handed over. From there, nothing is reached that
    they could not have had a link to as well.
    """
    selves, spared = [person], set()
    for known in selves:  # which grows meanwhile
        links = [Person.human == known.human] if known.human else []
        if known.mail in (MailState.ON, MailState.STOPPED):  # so they have had mail there
            links.append((Person.address == known.address) & Person.only_study_id.is_not(None))
        for other in session.scalars(select(Person).where(or_(*links))).all() if links else ():
            if other in selves:
                continue
            if _may_be_moderator(person, known) and not _is_within_moderators_reach(session, other):
                spared.add(other)
            else:
                selves.append(other)
    return selves, spared <= set(selves)


def _may_be_moderator(asking: Person, known: Person) -> bool:
    """The address of a chat that was handed over may be the moderator's own, too."""
    return asking.handed_over or (known.handed_over and known.human != asking.human)


def _is_within_moderators_reach(session: Session, person: Person) -> bool:
    if person.only_study_id:
        return not session.get_one(Study, person.only_study_id).hides_names
    return not guests.has_role(session, person)


def _forget_in(act: Act, study: Study, selves: Sequence[Person], *, with_answers: bool) -> None:
    session, ids = act.session, [person.id for person in selves]
    own = select(Expert).where(Expert.study_id == study.id, Expert.person_id.in_(ids))
    seats = session.scalars(own).all()
    going = [
        seat for seat in seats if with_answers or seat.is_trial or seat.state == ExpertState.APPLIED
    ]
    names = {name for person in selves for name in (person.name, person.invited_as) if name}
    names |= {seat.name for seat in seats}
    addresses = {person.address for person in selves if person.address and person.owns_address}

    wanted = [mark for person in selves for mark in guests.marks_of(person)]
    wanted += [marks.of_name(seat.id) for seat in seats]
    wanted += [marks.of_answers(seat.id) for seat in going]
    chats = stored_chats.remove_marked(session, study, wanted)
    making = update(Job).where(Job.study_id == study.id, Job.person_id.is_not(None))
    session.execute(making.values(claims=Job.claims + 1, due_at=act.now))  # exports start afresh

    study.moderators = [each for each in study.moderators if each.person_id not in ids]
    for seat in seats:
        _give_up(act, seat, with_answers=seat in going)
    session.flush()
    chats |= _blank_name(session, study, names, addresses, [seat.id for seat in seats])
    if chats := chats - set(ids):
        act.report(Withdrawn(study, chats))


def _give_up(act: Act, seat: Expert, *, with_answers: bool) -> None:
    session, study = act.session, seat.study
    if seat.state == ExpertState.ACTIVE:
        membership.withdraw(act, seat)
    session.execute(delete(Message).filter_by(expert_id=seat.id))
    if not with_answers:
        newest = select(func.max(Expert.id)).filter_by(study_id=study.id)
        seat.forgotten_after = session.scalar(newest)
        seat.name, seat.person, seat.message_id = "", None, None
        return
    if has_contributed(session, seat) and not seat.is_trial:
        record.append(act, study, Change("erased"))
    results.erase_expert(session, study, str(seat.id))
    # Merging puts one proposal's words on the others of its idea.
    own = select(Proposal.text).filter_by(expert_id=seat.id)
    panel = select(Expert.id).filter_by(study_id=study.id)
    merged = update(Proposal).where(Proposal.expert_id.in_(panel), Proposal.wording.in_(own))
    session.execute(merged.values(wording=None))
    session.delete(seat)


def _blank_name(
    session: Session, study: Study, names: set[str], addresses: set[str], seat_ids: Sequence[int]
) -> set[int]:
    """Others' words lose the whole name. The person's own lose its parts too, as in a signature.

    Return the chats that lost a message for quoting such words.
    """
    items = [study.title, *(item for question in study.all_questions for item in question.items)]
    spared = [*items, *_other_names(session, study)]
    parts = _words(names - addresses) - _words(items)
    in_others = blanking(names | addresses, spared, BLANK)
    in_own = blanking(names | addresses | parts, spared, BLANK)

    quoted, left = set(), [study.briefing, *study.descriptions.values()]
    for model, mark_of in ((Reason, marks.of_answers), (Message, marks.of_name)):
        for row in session.scalars(select(model).join(Expert).where(Expert.study_id == study.id)):
            assert isinstance(row, Reason | Message)
            text = (in_own if row.expert_id in seat_ids else in_others)(row.text)
            if text != row.text:
                row.text = text
                quoted.add(mark_of(row.expert_id))
            left.append(text)
    team = [moderator.person_id for moderator in study.moderators]
    for held in session.scalars(select(HeldText).where(HeldText.person_id.in_(team))):
        held.text = in_others(held.text)

    logged = session.scalars(select(RecordEntry.values).filter_by(study_id=study.id))
    left += [str(value) for values in logged for value in values.values()]
    for word in parts & _words(left):
        session.merge(NameTrace(study_id=study.id, digest=readers.trace_of(study, word)))

    signed = quoted & {marks.of_answers(key) for key in seat_ids}
    lost = stored_chats.remove_marked(session, study, sorted(signed)) if signed else set()
    return lost | stored_chats.follow_blanking(session, study, in_others, quoted)


def _other_names(session: Session, study: Study) -> set[str]:
    panel = select(Expert.name, Person.name, Person.invited_as).outerjoin(Person)
    rows = session.execute(panel.where(Expert.study_id == study.id))
    team = (moderator.person.name for moderator in study.moderators)
    return {*team, *(name for row in rows for name in row if name)}


def _words(texts: Collection[str]) -> set[str]:
    return {word for text in texts for word in WORD.findall(text)}
