"""Who sits on a panel: joining, leaving, and what moderators decide about it."""

from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import select
from sqlalchemy.orm import Session

from engine.names import folded
from engine.panel import MAX_EXPERTS
from engine.record import Change
from locales import _
from models import COUNTED_STATES, Expert, Seat, Study
from models.guests import WebChat
from models.states import PRESENT_STATES, ExpertState
from rounds import access, reconcile, record
from rounds.act import Act
from rounds.forms.form import load_form
from rounds.limits import MAX_NAME, checked
from rounds.panel import count_experts, experts_in, require_running
from rounds.people import anonymity, guests, invitations, readers
from rounds.people.identity import actor_of
from rounds.people.readers import Deed
from rounds.refusal import Outdated, Refusal

FIRST_ALARMS, ALARM_EVERY = (20, 50), 100
"""The moderators are told when a panel reaches so many guests."""


@dataclass(frozen=True)
class Applied:
    expert: Expert


@dataclass(frozen=True)
class ManyGuests:
    study: Study
    count: int


@dataclass(frozen=True)
class Removed:
    study: Study
    experts: Sequence[Expert]


def join(act: Act, token: str) -> tuple[Expert, bool]:
    """Put the actor on the panel or its waiting list; also return whether that is news."""
    session, person = act.session, actor_of(act)
    study = invitations.study_for(session, token, "expert")
    invitations.require_unconfined(person, but_for=study)
    expert = session.scalar(
        select(Expert).filter_by(study_id=study.id, person_id=person.id, is_trial=False)
    )
    waits = study.needs_approval and not study.ended
    if expert and expert.state == ExpertState.APPLIED and waits:
        return expert, False
    is_news = expert is None or expert.state != ExpertState.ACTIVE
    if expert is None or is_news:
        expert = _enrol(act, study, expert)
    if expert.state == ExpertState.APPLIED:
        act.report(Applied(expert))
    else:
        reconcile.after_step(act, load_form(session, expert.id))
    return expert, is_news


def admit(act: Act, study: Study, experts: Sequence[Expert]) -> None:
    """Approve applicants, or bring back those who were removed."""
    readers.require_deed(act, study, Deed.ADMIT, experts)
    require_running(study)
    if any(each.state not in (ExpertState.APPLIED, ExpertState.REMOVED) for each in experts):
        raise Outdated
    returning = [expert for expert in experts if expert.state == ExpertState.REMOVED]
    readers.require_deed(act, study, Deed.BRING_BACK, returning)
    require_room(act.session, study, len(returning))
    changes = (
        Change("restored" if expert.state == ExpertState.REMOVED else "admitted", str(expert.id))
        for expert in experts
    )
    record.append(act, study, *changes)
    for expert in experts:
        if expert.has_left:
            expert.state = ExpertState.LEFT
        elif expert.person_id is None:
            expert.state = ExpertState.OFFLINE
        else:
            _seat(expert)
    admitted = [expert for expert in experts if expert.state == ExpertState.ACTIVE]
    reconcile.after_change(act, study, experts, admitted=admitted)


def turn_down(act: Act, study: Study, applicants: Sequence[Expert]) -> None:
    access.require_moderator(act, study)
    if any(applicant.state != ExpertState.APPLIED for applicant in applicants):
        raise Outdated
    remove(act, study, applicants)
    record.mention(act, study, *(Change("turned_down") for _applicant in applicants))


def remove(act: Act, study: Study, experts: Sequence[Expert]) -> None:
    """Take experts off the panel. Their answers stay stored but no longer count."""
    readers.require_deed(act, study, Deed.REMOVE, experts)
    require_running(study)
    if any(expert.state == ExpertState.REMOVED for expert in experts):
        raise Outdated
    act.report(Removed(study, [expert for expert in experts if expert.state in PRESENT_STATES]))
    _unseat(act, study, experts)


def remove_silent_guests(act: Act, study: Study) -> int:
    """Take off the panel those who came by its link and have answered nothing; say how many."""
    access.require_moderator(act, study)
    require_running(study)
    silent = guests.silent_ones(act.session, study)
    _unseat(act, study, silent)
    return len(silent)


def leave(act: Act, expert: Expert) -> None:
    """Ask the expert nothing more. Their answers still count."""
    access.require_own(act, expert)
    withdraw(act, expert)


def withdraw(act: Act, expert: Expert) -> None:
    """`leave`, for a place that is known to be the actor's under another of their chats."""
    expert.state, expert.has_left = ExpertState.LEFT, True
    reconcile.after_step(act, load_form(act.session, expert.id))


def rejoin(act: Act, expert_id: int) -> Expert:
    """Take up again a place that the actor has left."""
    expert = act.session.get(Expert, expert_id)
    if expert is None or expert.is_trial or not access.lock_study(act.session, expert.study_id):
        raise Outdated
    act.session.refresh(expert)
    access.require_own(act, expert)
    if not (expert.has_left or expert.state == ExpertState.ACTIVE):
        raise Outdated
    if expert.state != ExpertState.ACTIVE:
        _enrol(act, expert.study, expert)
        reconcile.after_step(act, load_form(act.session, expert.id))
    return expert


def greet(act: Act) -> bool:
    """Note that a guest has opened their chat, and say whether for the first time."""
    chat = act.session.get_one(WebChat, actor_of(act).id)
    is_first, chat.greeted = not chat.greeted, True
    if is_first:  # they have just given their name
        for place in access.places(act.session, actor_of(act)):
            tell_apart(act.session, place.study)
    return is_first


def bring_along(act: Act, study: Study, original: Study) -> None:
    """Seat those who are active in `original` too, with their competence and their questions."""
    session = act.session
    access.require_moderator(act, study)
    access.require_moderator(act, original)
    require_running(study)
    seated = set(
        session.scalars(select(Expert.person_id).filter_by(study_id=study.id, is_trial=False))
    )
    coming = [
        e for e in experts_in(session, original, ExpertState.ACTIVE) if e.person_id not in seated
    ]
    chats = guests.chats_for_copy(session, coming, study, act.now)
    if not chats:
        raise Refusal(_("There is nobody left to bring along."))
    if not original.hides_names:  # or their competences and questions might differ
        readers.require_names(study)
    require_room(session, study, len(chats))
    copies = {
        e.id: Expert(study=study, person=person, name=e.name, competence=e.competence)
        for e, person in chats.items()
    }
    for expert in () if original.hides_names else chats:  # or a card would show a hidden group
        copies[expert.id].group = expert.group
    session.add_all(copies.values())
    tell_apart(session, study)
    titled = {question.title: question for question in study.questions}
    same = {q.id: titled[q.title] for q in original.questions if q.title in titled}
    for question in original.questions:
        if question.id in same:
            same[question.id].restricted = question.restricted
    seats = select(Seat).where(Seat.expert_id.in_(copies), Seat.question_id.in_(same))
    for seat in session.scalars(seats).all():
        place = {"expert_id": copies[seat.expert_id].id, "question_id": same[seat.question_id].id}
        session.add(Seat(**place, assigned=seat.assigned, competence=seat.competence))
    newcomers = list(copies.values())
    record.append(act, study, *(Change("admitted", str(expert.id)) for expert in newcomers))
    reconcile.after_change(act, study, newcomers, admitted=newcomers)


def tell_apart(session: Session, study: Study) -> None:
    """After experts have been added: make a second Ann "Ann (2)", and draw aliases if need be."""
    session.flush()
    named = select(Expert.id, Expert.name).filter_by(study_id=study.id).where(Expert.name != "")
    taken: set[str] = set()
    for expert_id, name in session.execute(named.order_by(Expert.id)).all():
        free, number = name, 1
        while folded(free) in taken:
            number += 1
            free = f"{name} ({number})"
        taken.add(folded(free))
        if free != name:
            session.get_one(Expert, expert_id).name = free
    anonymity.give_aliases(session, study)


def rename(act: Act, expert: Expert, text: str) -> None:
    readers.require_deed(act, expert.study, Deed.RENAME, [expert])
    if not expert.name:
        raise Refusal(_("This expert asked to be forgotten, and so stays without a name."))
    name = checked(text, MAX_NAME)
    others = select(Expert.name).filter_by(study_id=expert.study_id).where(Expert.id != expert.id)
    if folded(name) in map(folded, act.session.scalars(others)):
        raise Refusal(_("“{name}” is already in this study. Choose another name.", name=name))
    expert.name = name
    record.mention(act, expert.study, Change("renamed", str(expert.id)))


def member(session: Session, study: Study, expert_id: int) -> Expert:
    expert = session.get(Expert, expert_id)
    if expert is None or expert.study_id != study.id or expert.is_trial:
        raise Refusal(_("That expert is no longer in this study."))
    return expert


def require_room(session: Session, study: Study, newcomers: int) -> None:
    taken = count_experts(session, study, Expert.state.in_((*COUNTED_STATES, ExpertState.APPLIED)))
    if taken + newcomers > MAX_EXPERTS:
        raise Refusal(_("The panel is full. Its limit of experts is {limit}.", limit=MAX_EXPERTS))


def _seat(expert: Expert) -> None:
    expert.state, expert.has_left = ExpertState.ACTIVE, False


def _enrol(act: Act, study: Study, expert: Expert | None) -> Expert:
    session, person, is_new = act.session, actor_of(act), expert is None
    if study.ended:
        raise Refusal(_("This study has ended, so it takes no more experts."))
    if expert and expert.state == ExpertState.REMOVED:
        raise Refusal(_("The moderator has taken you off this panel."))
    if expert is None:
        require_room(session, study, 1)
        expert = Expert(study=study, person=person, name=person.name, state=ExpertState.APPLIED)
        session.add(expert)
    if expert.state == ExpertState.LEFT or not study.needs_approval:
        _seat(expert)
    tell_apart(session, study)
    if is_new and person.is_guest:
        count = count_experts(session, study, guests.CAME_BY_LINK)
        if count in FIRST_ALARMS or count % ALARM_EVERY == 0:
            act.report(ManyGuests(study, count))
    return expert


def _unseat(act: Act, study: Study, experts: Sequence[Expert]) -> None:
    seated = [expert for expert in experts if expert.state != ExpertState.APPLIED]
    record.append(act, study, *(Change("removed", str(expert.id)) for expert in seated))
    for expert in experts:
        expert.state, expert.alias = ExpertState.REMOVED, None  # the record would name its holder
    reconcile.after_change(act, study, experts)
