"""All that is known about a study, as plain values: what every export is made from."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property
from typing import Literal

from engine.budget.funding_rules import find_clash
from engine.budget.portfolio import Portfolio, choose_portfolio
from engine.first_answers import at_first
from engine.hierarchy import synthesise
from engine.matrices import Matrices
from engine.panel import Judgement, Options, Pair, Question
from engine.plan import PLAIN, Plan
from engine.quality.experts import without
from engine.quality.group_matrix import group_matrix
from engine.quality.overall import overall_certainty
from engine.record import Change, Event, Turnout
from engine.results import Analysis, GroupMatrix, OverallCertainty, Synthesis
from engine.weights.vectors import LIGHT
from engine.weights.weighing import planned

Action = Literal["answered", "skipped", "accepted", "changed", "kept", "unanswered"]
REPLIES: tuple[Action, ...] = ("accepted", "changed", "kept", "unanswered")
"""What can come of a request to revise an answer."""


@dataclass(frozen=True)
class Tally:
    """One count of the answers."""

    number: int
    analyses: tuple[Analysis, ...]
    """Of the questions and items of that time, in their present wording."""
    closed_at: datetime | None = None
    recount: bool = False
    """The same round counted again, under the same `number`."""
    turnout: Turnout | None = None
    changes: tuple[Change, ...] = ()
    """What was done since the previous result."""
    first_views: tuple[Analysis, ...] = ()
    """For each analysis, that of the answers which its experts gave before seeing any group figure.

    Empty where these are the `analyses` themselves. One may have no weights.
    """
    overall: OverallCertainty | None = None
    """Of a hierarchy's first views."""
    plan: Plan = PLAIN
    """Of this, the measures and the mode of synthesis are what the count used."""

    def titled(self, title: str) -> Analysis | None:
        return next((each for each in self.analyses if each.title == title), None)


@dataclass(frozen=True)
class Entry:
    """An answer, or a reply to a request to revise one."""

    round: int
    expert: str
    question: int
    """A position in `Dossier.questions`."""
    pair: Pair
    """Positions in `Dossier.items_ever`, as are the ends of the judgements."""
    action: Action
    judgement: Judgement | None
    """The expert's answer after this entry; None for a skip."""
    suggestion: Judgement | None = None
    at: datetime | None = None


@dataclass(frozen=True)
class Reason:
    """`question` and `pair` are as in `Entry`."""

    round: int
    expert: str
    question: int
    pair: Pair
    text: str


@dataclass(frozen=True)
class Dossier:
    """Questions and items can come and go, so results are matched by title and by name.

    `history`, `first` and `latest` take a position in `analyses`, not in `questions`.
    """

    title: str
    options: Options
    questions: tuple[Question, ...]
    """Everyone's present answers, to the present questions and items."""
    rounds: tuple[Tally, ...] = ()
    """Oldest first; empty while the first round is open."""
    names: dict[str, str] = field(default_factory=dict)
    """Each expert's name by key. Names may repeat; a key that is missing is its own name."""
    ongoing: bool = False
    """Whether more rounds may follow."""
    entries: tuple[Entry, ...] = ()
    reasons: tuple[Reason, ...] = ()
    record: tuple[Event, ...] = ()
    """All that was done after the first answer, oldest first."""
    self_rated: bool = False
    """Whether each competence is ``sqrt(moderator's figure * own rating from 1 to 5 / 3)``."""
    hides_names: bool = False
    """Whether moderators see answers under random numbers."""
    imported: int = 0
    """In a study of the bot, how many of the `respondents` came from a file."""
    uncounted_changes: tuple[Change, ...] = ()
    """What has been done since the latest result."""
    all_items: tuple[tuple[str, ...], ...] = ()
    """For each of `questions`, its items with the dropped ones; empty if none was dropped."""
    purpose: str = ""
    asked_as: str = ""
    """The question as experts read it; in a hierarchy, a line for each."""
    descriptions: dict[str, str] = field(default_factory=dict)
    """By item."""
    plan: Plan = PLAIN
    """As it stands now."""
    minutes: int | None = None
    """The time that each expert is asked for in a round, if it is limited."""

    def items_ever(self, question: int) -> tuple[str, ...]:
        """Return the items that the entries and reasons of ``questions[question]`` point to."""
        return self.all_items[question] if self.all_items else self.questions[question].items

    def history(self, question: int) -> list[tuple[Tally, Analysis]]:
        """Return every count that `question` was in, with its result there."""
        title = self.latest(question).title
        return [(closed, found) for closed in self.rounds if (found := closed.titled(title))]

    def first(self, question: int) -> Analysis:
        """Return the result of the answers that were given before any group figure was seen."""
        return (self.last_tally.first_views or self.analyses)[question]

    def latest(self, question: int) -> Analysis:
        return self.last_tally.analyses[question]

    @property
    def last_tally(self) -> Tally:
        if not self.rounds:
            raise ValueError("there is no result before the first round has closed")
        return self.rounds[-1]

    @property
    def analyses(self) -> list[Analysis]:
        """The latest result, question by question."""
        return list(self.last_tally.analyses)

    @property
    def first_views(self) -> list[Analysis]:
        return list(self.last_tally.first_views or self.analyses)

    @property
    def turnout(self) -> Turnout | None:
        return self.last_tally.turnout

    @property
    def rounds_held(self) -> int:
        """A recount is not a round."""
        return len({closed.number for closed in self.rounds})

    @property
    def options_used(self) -> Options:
        """The settings that made the latest result; `options` may have changed since."""
        return self.latest(0).options

    @property
    def quorate(self) -> bool:
        return self.turnout is None or self.turnout.quorate

    @property
    def agreed(self) -> bool:
        return self.quorate and all(analysis.agreed for analysis in self.analyses)

    def agreed_beyond_luck(self, question: int | None = None) -> bool:
        """Of a whole study, one such question is enough to show that the answers are not random."""
        analyses = self.analyses if question is None else [self.latest(question)]
        agreed = self.quorate and all(analysis.agreed for analysis in analyses)
        return agreed and not all(analysis.luck for analysis in analyses)

    @property
    def respondents(self) -> set[str]:
        """The keys of the experts who answered for the latest result, and are not erased."""
        return {expert.key for analysis in self.analyses for expert in analysis.experts}

    @property
    def is_hierarchy(self) -> bool:
        """Whether there is more to the result than one question's weights."""
        plan = self.plan_used
        return len(self.analyses) + len(plan.measures) + len(plan.fixed) > 1

    @cached_property
    def synthesis(self) -> Synthesis:
        return self.synthesised(self.analyses)

    def synthesised(self, analyses: Sequence[Analysis]) -> Synthesis:
        """Sum up other results of the same questions as the latest ones are."""
        return synthesise(analyses, self.plan_used)

    @property
    def plan_used(self) -> Plan:
        """Today's costs and budget, with the figures, weights and mode of the latest result."""
        counted = self.last_tally.plan
        return replace(
            counted,
            costs=self.plan.costs,
            budget=self.plan.budget,
            rules=self.plan.rules,
            proposed=self.plan.proposed,
        )

    @cached_property
    def can_fund(self) -> bool:
        """Whether there is a budget, a result, and a cost for just the result's items."""
        plan, weights = self.plan_used, self.synthesis.overall
        if plan.budget is None or not weights or weights.keys() != plan.costs.keys():
            return False
        named = {item for rule in plan.rules for item in rule.items}
        return named <= weights.keys() and not find_clash(plan.rules, plan.costs, plan.budget)

    @cached_property
    def portfolio(self) -> Portfolio | None:
        if not self.can_fund:
            return None
        counted = {each.title for each in self.analyses}  # others were measured or fixed then
        questions = [at_first(each) for each in self.questions if each.title in counted]
        return choose_portfolio(
            self.synthesis.overall, self.plan_used, questions, self.options_used
        )

    @cached_property
    def funded(self) -> tuple[str, ...] | None:
        """What the portfolio chooses, from the heaviest down.

        A dossier without answers is for a screen, and knows this only if it is quick to prove.
        """
        if not self.can_fund:
            return None
        if self.questions and self.portfolio:
            return self.portfolio.chosen
        from engine.budget.knapsack import CORE_NODES, Knapsack

        plan, weights = self.plan_used, self.synthesis.overall
        chosen, shortfall = Knapsack(weights, plan.costs, plan.budget or 0, plan.rules).best(
            CORE_NODES
        )
        ranked = sorted(chosen, key=lambda item: (-round(weights[item], 12), item))
        return None if shortfall else tuple(ranked)

    @cached_property
    def overall_certainty(self) -> OverallCertainty | None:
        """As stored, or else from the present answers if these are still the first views."""
        closed = self.last_tally
        if closed.overall or not self.is_hierarchy:
            return closed.overall
        if self.first_views != self.analyses or not self._holds_counted_answers:
            return None
        return overall_certainty(self.questions, self.options_used, self.plan_used)

    def group_matrix(self, question: int) -> GroupMatrix | None:
        """As stored, or for an older result from its answers, if these have not changed since."""
        latest = self.latest(question)
        if latest.group_matrix or latest.ratings or not latest.weights:
            return latest.group_matrix
        if not self._holds_counted_answers:
            return None
        left_out = {expert.key for expert in latest.experts if expert.left_out}
        matrices = Matrices.of(without(self.questions[question], left_out))
        return group_matrix(planned(matrices, latest.options, LIGHT)[0])

    @cached_property
    def _holds_counted_answers(self) -> bool:
        closed = self.last_tally
        return (
            all(entry.round <= closed.number for entry in self.entries)
            and len(self.questions) == len(closed.analyses)
            and all(map(_is_result_of, closed.analyses, self.questions))
        )


def _is_result_of(analysis: Analysis, question: Question) -> bool:
    counted = {e.key: (e.answers, e.competence) for e in analysis.experts}
    present = {e.key: (len(e.judgements), e.competence) for e in question.experts if e.judgements}
    return not analysis.erased and analysis.items == question.items and counted == present
