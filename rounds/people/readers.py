"""What a study's moderators may see of its experts, and what they may do to one of them.

There are two views. *People* have names and progress. *Contributions* are answers and reasons,
each under a label. With hidden names the label is a random number, contributions stand in the
order of those numbers, and nothing leads from one view to the other.

No other module reads a name; `make lint` checks that. Reading one here also marks the messages
that show it, so that they can be erased (`models.marks`).
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto

from sqlalchemy import exists, func, select
from sqlalchemy.orm import Session, joinedload

from engine.names import WORD, mentions
from engine.panel import Pair
from engine.record import Change
from locales import _
from models import COUNTED_STATES, Answer, Expert, Person, Proposal, Reason, Study, marks
from models.experts import NameTrace
from models.states import ExpertState, MailState, StudyState
from rounds import access
from rounds.act import Act
from rounds.panel import HAS_CONTRIBUTED
from rounds.people.personal_links import digest
from rounds.refusal import Refusal

HAS_TAKEN_PART = (
    HAS_CONTRIBUTED | Expert.has_proposed | exists().where(Proposal.expert_id == Expert.id)
)
"""In a query of experts, those whose removal would make something vanish from the study."""
CAME_FROM_FILE = Expert.person_id.is_(None) & (Expert.name != "")


class Deed(Enum):
    """What a moderator can do to one person."""

    ADMIT = auto()
    RENAME = auto()
    WRITE_TO = auto()
    REMOVE = auto()
    BRING_BACK = auto()
    WEIGH = auto()
    """Set their competence."""
    GROUP = auto()
    ASSIGN = auto()
    """Give or take a question."""
    RELINK = auto()


HARMLESS = frozenset({Deed.ADMIT, Deed.RENAME, Deed.WRITE_TO})
"""All that is allowed with hidden names, besides removing somebody who has not taken part."""


class Progress(Enum):
    NOT_BEGUN = auto()
    BEGUN = auto()
    """Has answered something, and the open round waits for more."""
    FINISHED = auto()
    """The open round has all that it asks of them."""
    TOOK_PART = auto()
    """Has answered something. No round is open, or whom it waits for is hidden."""


@dataclass(frozen=True)
class Member:
    """One of the *people*. None stands for what would lead to their answers."""

    id: int
    name: str
    state: ExpertState
    progress: Progress
    awaited: bool | None
    answers: int | None
    """How many pairs or ratings they have answered or skipped."""
    group: str | None
    competence: float | None
    self_rating: int | None
    is_guest: bool
    telegram_id: int | None
    never_came: bool
    mail: MailState
    address: str | None
    """Only that of an invitation that was refused. One that a guest has left is private."""
    unreachable: bool
    deeds: frozenset[Deed]
    """What the promise of hidden names allows. Whether it fits their state is another matter."""


@dataclass(frozen=True)
class Remark:
    """A reason, as one of the *contributions*."""

    key: str
    """Its author's in a result, and in `labels`. It is never to be shown."""
    author: str
    question_id: int
    pair: Pair
    round: int
    text: str


def name_of(who: Expert | Person) -> str:
    """Return the name for a list of people. It must never stand beside answers."""
    if isinstance(who, Person):
        return marks.note(who, marks.of_person(who.id), who.name)
    name = who.name or _("Former expert {number}", number=who.id)
    return marks.note(who, marks.of_name(who.id), name)


def is_forgotten(expert: Expert) -> bool:
    return not expert.name


def is_hidden(expert: Expert) -> bool:
    """Experts from a file keep their names, as whoever sent it knows their answers."""
    return bool(expert.alias or (expert.study.hides_names and expert.person_id))


def people(session: Session, study: Study) -> list[Member]:
    """Return everyone who has joined or applied, in that order. It takes three queries."""
    panel = Expert.study_id == study.id, ~Expert.is_trial, Expert.state != ExpertState.IMPORTING
    rows = select(Expert).where(*panel).options(joinedload(Expert.person)).order_by(Expert.id)
    took_part = set(session.scalars(select(Expert.id).where(*panel, HAS_TAKEN_PART)))
    firsts = select(Answer.expert_id, func.count()).filter_by(version=1).join(Expert).where(*panel)
    answers = dict(session.execute(firsts.group_by(Answer.expert_id)).all())
    return [
        _member(expert, answers.get(expert.id, 0), took_part=expert.id in took_part)
        for expert in session.scalars(rows)
    ]


def shows_awaited(study: Study) -> bool:
    """After the first round, who is awaited tells whose answers were questioned."""
    return not study.hides_names or study.round_number <= 1


def signature_of(writer: Expert) -> str:
    """For a message to the moderators. An alias would tie its content to the answers."""
    return _("An expert") if writer.study.hides_names else name_of(writer)


def label_of(expert: Expert) -> str:
    """Return what to call an expert beside answers. Whoever was removed has no number."""
    if not is_hidden(expert):
        return name_of(expert)
    if expert.alias is None:
        return _("An expert")
    label = _("Expert {number}", number=expert.alias)
    return marks.note(expert, marks.of_answers(expert.id), label)


def order_of(expert: Expert) -> tuple[int, int]:
    """The key to list experts by beside answers, where the order of joining would name them."""
    return expert.alias or 0, expert.id


ORDER = func.coalesce(Expert.alias, 0), Expert.id
"""`order_of`, for a query."""


def labels(session: Session, study: Study) -> dict[str, str]:
    """Return the label of everyone who ever joined, by their key in a result."""
    everyone = select(Expert).filter_by(study_id=study.id, is_trial=False).order_by(*ORDER)
    stored = session.scalars(everyone.where(Expert.state != ExpertState.IMPORTING))
    return {str(expert.id): label_of(expert) for expert in stored}


def reasons(session: Session, study: Study, question_id: int | None = None) -> list[Remark]:
    """Return the reasons of those who count: newest first, or with hidden names by label."""
    query = select(Reason, Expert).join(Expert).where(Expert.study_id == study.id)
    query = query.where(~Expert.is_trial, Expert.state.in_(COUNTED_STATES))
    if question_id is not None:
        query = query.where(Reason.question_id == question_id)
    if study.hides_names:
        query = query.order_by(*ORDER, Reason.question_id, Reason.a, Reason.b)
    rows = session.execute(query.order_by(Reason.id.desc())).all()
    veil = name_blanker(session, study) if rows and study.hides_names else str
    return [
        Remark(
            str(author.id),
            label_of(author),
            row.question_id,
            (row.a, row.b),
            row.round,
            marks.note(row, marks.of_answers(author.id), veil(row.text)),
        )
        for row, author in rows
    ]


def unlinked(session: Session, study: Study, changes: Sequence[Change]) -> tuple[Change, ...]:
    """Leave out whom a change was made to. Its maker knows the name, and would read the alias."""
    if not (study.hides_names and any(change.expert for change in changes)):
        return tuple(changes)
    named = select(Expert.id).filter_by(study_id=study.id).where(CAME_FROM_FILE)
    known = set(map(str, session.scalars(named)))
    return tuple(c if c.expert in known else replace(c, expert=None) for c in changes)


def name_blanker(session: Session, study: Study) -> Callable[[str], str]:
    """Return what blanks out of a text every name that the panel has or had, and their parts."""
    named = select(Expert.name, Person.name, Person.invited_as).outerjoin(Person)
    rows = session.execute(named.where(Expert.study_id == study.id, ~Expert.is_trial))
    items = (item for question in study.all_questions for item in question.items)
    mention, blank = mentions({name for row in rows for name in row if name}, items), _("[name]")
    traces = set(session.scalars(select(NameTrace.digest).filter_by(study_id=study.id)))

    def unless_traced(word: re.Match[str]) -> str:
        return blank if trace_of(study, word[0]) in traces else word[0]

    def blanked(text: str) -> str:
        return mention.sub(blank, WORD.sub(unless_traced, text) if traces else text)

    return blanked


def trace_of(study: Study, word: str) -> str:
    return digest(f"{study.id} {word}")


def deeds(session: Session, expert: Expert) -> frozenset[Deed]:
    took_part = is_hidden(expert) and bool(
        session.scalar(select(Expert.id).where(Expert.id == expert.id, HAS_TAKEN_PART))
    )
    return _deeds(expert, took_part=took_part)


def require_deed(act: Act, study: Study, deed: Deed, experts: Sequence[Expert]) -> None:
    """Refuse unless the actor moderates the study, and may do this to each of these experts."""
    access.require_moderator(act, study)
    if any(expert.study_id != study.id or expert.is_trial for expert in experts):
        raise Refusal(_("That expert is no longer in this study."))
    if any(deed not in deeds(act.session, expert) for expert in experts):
        raise _unmasking()


def require_names(study: Study) -> None:
    """For what treats the panel's members differently, without naming one."""
    if study.hides_names:
        raise _unmasking()


def _unmasking() -> Refusal:
    return Refusal(
        _("Names are hidden in this study, and this would show whose answers are whose.")
    )


def _deeds(expert: Expert, *, took_part: bool) -> frozenset[Deed]:
    if not is_hidden(expert):
        return frozenset(Deed)
    return HARMLESS if took_part else HARMLESS | {Deed.REMOVE}


def _member(expert: Expert, answers: int, *, took_part: bool) -> Member:
    study, person, hidden = expert.study, expert.person, is_hidden(expert)
    is_followed = study.state == StudyState.OPEN and expert.state == ExpertState.ACTIVE
    if not took_part:
        progress = Progress.NOT_BEGUN
    elif is_followed and shows_awaited(study):
        progress = Progress.BEGUN if expert.awaited else Progress.FINISHED
    else:
        progress = Progress.TOOK_PART
    is_bounced = person and person.never_came and person.mail == MailState.REFUSED
    return Member(
        id=expert.id,
        name=name_of(expert),
        state=expert.state,
        progress=progress,
        awaited=expert.awaited if shows_awaited(study) else None,
        answers=None if hidden else answers,
        group=None if hidden else expert.group,
        competence=None if hidden else expert.competence,
        self_rating=None if hidden else expert.self_rating,
        is_guest=bool(person and person.is_guest),
        telegram_id=person.id if person and not person.is_guest else None,
        never_came=bool(person and person.never_came),
        mail=person.mail if person else MailState.NONE,
        address=person.address if person and is_bounced else None,
        unreachable=bool(person and person.unreachable_since),
        deeds=_deeds(expert, took_part=took_part),
    )
