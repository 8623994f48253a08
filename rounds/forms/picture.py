"""The panel's answers so far, as much of them as a choice of questions needs.

Only the experts who answered most recently are read, so the cost does not grow with the panel.
Nothing is kept, so an expert who is removed or erased is gone from the next picture.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from sqlalchemy import bindparam, exists, select
from sqlalchemy.orm import Session

from engine import panel
from engine.asking.aims import Stakes
from engine.asking.estimates import Estimate
from engine.panel import Judgement, Pair, pair_of
from models import COUNTED_STATES, Answer, Expert, Question, Study
from models.base import IDS
from rounds.design import stored_plan
from rounds.forms.form import Form, judgement_of
from rounds.forms.ratings import scale_of

MOST_ANSWERS = 10_000
"""Experts from a file may have any number."""

_LATEST = (
    select(Expert.id, Expert.competence, Expert.run)
    .where(Expert.study_id == bindparam("study"), Expert.id != bindparam("but"))
    .where(Expert.state.in_(COUNTED_STATES), ~Expert.is_trial)
    .where(Expert.dealt_at.is_not(None) | exists().where(Answer.expert_id == Expert.id))
    .order_by(Expert.dealt_at.desc().nulls_last(), Expert.id)
    .limit(bindparam("most"))
)
_ANSWERS = (
    select(Answer.expert_id, Answer.question_id, Answer.a, Answer.b)
    .add_columns(Answer.flipped, Answer.ratio, Answer.scale)
    .where(Answer.expert_id.in_(IDS))
    .order_by(Answer.id.desc())
    .limit(MOST_ANSWERS)
)

_Answers = dict[Pair, Judgement | None]


@dataclass
class Picture:
    study: Study
    competences: dict[int, float] = field(default_factory=dict)
    answers: dict[tuple[int, int], _Answers] = field(default_factory=lambda: defaultdict(dict))
    """By question and expert."""
    promised: dict[int, list[Pair]] = field(default_factory=lambda: defaultdict(list))
    """By question, the cells that were dealt and have no answer yet."""

    def add_own(self, form: Form) -> None:
        self.competences[form.expert.id] = form.expert.competence
        for key, section in form.sections.items():
            self.answers[key, form.expert.id] = section.answers

    def add_latest(self, session: Session, most: int, but: int = 0) -> None:
        chosen = {"study": self.study.id, "but": but, "most": most}
        experts = session.execute(_LATEST, chosen).all()
        rows = session.connection().execute(_ANSWERS, {"ids": [each.id for each in experts]})
        for expert, key, a, b, flipped, ratio, scale in reversed(rows.all()):
            self.answers[key, expert][a, b] = judgement_of((a, b), flipped, ratio, scale, None)
        for expert, competence, run in experts:
            self.competences[expert] = competence
            for key, a, b in run:
                if pair_of(a, b) not in self.answers[key, expert]:
                    self.promised[key].append((a, b))

    def stakes(self) -> Stakes:
        """Its estimates follow `Study.questions`, and their items `Question.positions`."""
        estimates = [self._estimate(row) for row in self.study.questions]
        return Stakes(lists_of(self.study), estimates, stored_plan.plan_of(self.study))

    def _estimate(self, row: Question) -> Estimate:
        key, places, rated = row.id, places_of(row), row.is_rated
        promised = [(a, b) for a, b in self.promised[key] if (a == b) == rated]
        experts = tuple(
            panel.Expert(str(expert), _moved(self.answers[key, expert], places, rated), competence)
            for expert, competence in self.competences.items()
        )
        question = panel.Question(row.title, tuple(row.present_items), experts, scale_of(row))
        return Estimate.of(question, among(promised, places))


def lists_of(study: Study) -> dict[str, Sequence[str]]:
    return {row.title: row.listed_items for row in study.lists}


def places_of(row: Question) -> dict[int, int]:
    """Return, by its position, where each item that is asked about stands among those."""
    return {position: place for place, position in enumerate(row.positions)}


def among(pairs: Iterable[Pair], places: dict[int, int]) -> list[Pair]:
    return [(places[a], places[b]) for a, b in pairs if a in places and b in places]


def _moved(answers: _Answers, places: dict[int, int], rated: bool) -> tuple[Judgement, ...]:
    fitting = (j for j in answers.values() if j and j.is_rating == rated)
    given = (j for j in fitting if j.a in places and j.b in places)
    return tuple(
        j
        if (places[j.a], places[j.b]) == (j.a, j.b)
        else Judgement(places[j.a], places[j.b], j.ratio, j.scale)
        for j in given
    )
