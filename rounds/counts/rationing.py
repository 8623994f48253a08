"""What a limit on time makes of a tally: the thin questions, and the requests that fit."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from engine import panel
from engine.asking.aims import Stakes
from engine.asking.bearing import Leverage, thin_questions
from engine.asking.estimates import Estimate
from engine.plan import Plan
from engine.results import Analysis
from models import Study
from rounds.counts.requests import Ask
from rounds.design import stored_plan
from rounds.forms.allowance import seconds_for
from rounds.forms.form import Form
from rounds.forms.picture import lists_of, places_of


@dataclass(frozen=True)
class Rationing:
    questions: dict[int, panel.Question]
    """By id."""
    places: dict[int, dict[int, int]]
    lists: Mapping[str, Sequence[str]]
    plan: Plan
    spare_seconds: dict[int, int]
    """Of each expert's next round, once they have given the first answers that they owe."""

    def adjusted(self, question_id: int, analysis: Analysis) -> Analysis:
        """Mark a thin question. Where there are revisions, spend no time on joining pairs."""
        if question_id in self._thin and analysis.weights and not analysis.agreed:
            return replace(analysis, thin=True, revisions=(), joining_pairs=(), camps=())
        return replace(analysis, joining_pairs=()) if analysis.revisions else analysis

    def rationed(self, asks: Iterable[Ask]) -> list[Ask]:
        """Keep of each expert's requests the weightiest that fit, and put those first.

        They stay together by question. A question that has no weights yet goes before all others.
        """
        left, kept = dict(self.spare_seconds), defaultdict(list)
        for ask in sorted(asks, key=self._importance, reverse=True):
            if left.get(ask.expert_id, 0) >= (seconds := seconds_for(ask.a, ask.b)):
                left[ask.expert_id] -= seconds
                kept[ask.expert_id, ask.question_id].append(ask)
        return [ask for own in kept.values() for ask in own]

    def _importance(self, ask: Ask) -> tuple[bool, float]:
        places = self.places[ask.question_id]
        cell = panel.pair_of(places[ask.a], places[ask.b])
        leverage = self._leverages[ask.question_id].of(str(ask.expert_id), cell)
        return ask.question_id in self._unlinked, leverage

    @cached_property
    def _stakes(self) -> Stakes:
        return Stakes(self.lists, [Estimate.of(q) for q in self.questions.values()], self.plan)

    @cached_property
    def _thin(self) -> set[int]:
        return {list(self.questions)[place] for place in thin_questions(self._stakes)}

    @cached_property
    def _unlinked(self) -> set[int]:
        estimates = zip(self.questions, self._stakes.estimates, strict=True)
        return {key for key, estimate in estimates if not estimate.is_linked}

    @cached_property
    def _leverages(self) -> dict[int, Leverage]:
        leverages = map(Leverage, self._stakes.estimates, self._stakes.concerns)
        return dict(zip(self.questions, leverages, strict=True))


def rationing_of(
    study: Study, forms: Sequence[Form], questions: dict[int, panel.Question]
) -> Rationing | None:
    """Return None for a study without a limit."""
    if not study.minutes:
        return None
    spare = {
        form.expert.id: 60 * study.minutes - allowance.seconds_due
        for form in forms
        if (allowance := form.allowance)
    }
    places = {row.id: places_of(row) for row in study.questions}
    return Rationing(questions, places, lists_of(study), stored_plan.plan_of(study), spare)
