"""From a question's answers to its weights and its verdict."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from engine.arrays import Flags, Floats, weights_from_logs
from engine.checks import check_spread
from engine.graphs import parts_of
from engine.matrices import Matrices
from engine.panel import Options, Question
from engine.quality.luck import chance_of_luck
from engine.quality.scatter import Scatter
from engine.quality.spectra import BalancedSpectra, PaperSpectra, Spectra
from engine.results import SideResult, Verdict
from engine.weights.aggregate import Aggregate
from engine.weights.ratings import rated
from engine.weights.vectors import TreePlan, WorkLimit, plan_trees, tree_vectors

Progress = Callable[[float], None]

FEWEST_REDUNDANT = 3
"""Random answers pass fewer checks than this more often than once in a hundred."""


@dataclass(frozen=True)
class Weighing:
    """The rated trees of a connected panel. Arrays follow the rows of `matrices`."""

    matrices: Matrices
    plan: TreePlan
    options: Options
    aggregate: Aggregate
    spectra: Spectra

    @classmethod
    def of(
        cls, matrices: Matrices, plan: TreePlan, options: Options, progress: Progress | None = None
    ) -> Self:
        aggregate = Aggregate(matrices, options)
        spectra = (
            PaperSpectra(matrices.n, options.precision, sum(plan.trees))
            if options.method == "paper"
            else BalancedSpectra(matrices, plan.voices)
        )
        done, total = 0, sum(plan.sizes)
        for block, ratings in rated(matrices, tree_vectors(matrices, plan)):
            aggregate.add(block, ratings)
            spectra.add(block.logs, block.mass, block.expert)
            done += block.logs.shape[1]
            if progress:
                progress(done / total)
        return cls(matrices, plan, options, aggregate, spectra)

    @cached_property
    def weights(self) -> Floats:
        return self.aggregate.weights()

    @cached_property
    def indices(self) -> Floats:
        return self.spectra.indices()

    @cached_property
    def scatter(self) -> Scatter:
        return Scatter(self.matrices)

    @cached_property
    def comparable(self) -> bool:
        """Whether two experts have trees, and some answer can be set against others."""
        return bool(np.count_nonzero(self.plan.voices) >= 2 and self.scatter.redundant > 0)

    @cached_property
    def checked(self) -> Flags:
        """The items whose index says something about the panel."""
        checked = self.scatter.checked & self.comparable
        # Forests are placed by the pooled fit, which the published index takes for agreement.
        placed = self.options.method == "paper" and not self.matrices.connected.any()
        lucky = not self.matrices.complete and self.scatter.redundant < FEWEST_REDUNDANT
        if placed or lucky:  # such answers can show that the panel differs, but not that it agrees
            checked &= self.indices <= self.options.threshold
        return checked

    @cached_property
    def verdict(self) -> Verdict:
        if (self.indices[self.checked] <= self.options.threshold).any():
            return "disagreed"
        return "agreed" if self.checked.all() else "unmeasured"

    @property
    def luck(self) -> float | None:
        return chance_of_luck(self.matrices, self.scatter) if self.verdict == "agreed" else None

    def listed(self, figures: Floats) -> tuple[float, ...]:
        """Return figures for the rows in the order of the question's items."""
        return tuple(figures[self.matrices.rows].tolist())

    @property
    def cross_check(self) -> tuple[float, ...]:
        return self.listed(weights_from_logs(self.matrices.mean_judgement_fit))


def planned(
    matrices: Matrices, options: Options, work_limit: WorkLimit
) -> tuple[Matrices, TreePlan]:
    """Plan the trees. For an equal say, competences are first scaled to even the groups' voices."""
    check_spread(matrices)
    plan = plan_trees(matrices, options.method, work_limit)
    if not options.equal_say:
        return matrices, plan
    voices: dict[str, float] = defaultdict(float)
    for expert, voice in zip(matrices.experts, plan.voices.tolist(), strict=True):
        voices[expert.group] += voice
    experts = (
        replace(expert, competence=expert.competence / (voices[expert.group] or 1))
        for expert in matrices.experts
    )
    evened = replace(matrices, experts=tuple(experts))
    return evened, plan_trees(evened, options.method, work_limit)


def panel_parts(matrices: Matrices) -> list[int]:
    """Label the question's items by the group that all answers together link them in."""
    labels: list[int] = parts_of(matrices.mean_judgements[1])[matrices.rows].tolist()
    return labels


def weigh(question: Question, options: Options, work_limit: WorkLimit) -> Weighing | None:
    """Rate the trees of all who are in `question`; None if their answers give no weights."""
    if not any(expert.judgements for expert in question.experts):
        return None
    matrices = Matrices.of(question)
    if any(panel_parts(matrices)):
        return None
    return Weighing.of(*planned(matrices, options, work_limit), options)


def side_result(question: Question, options: Options, work_limit: WorkLimit) -> SideResult:
    experts = sum(bool(expert.judgements) for expert in question.experts)
    weighing = weigh(question, options, work_limit)
    if weighing is None:
        return SideResult(experts, "unconnected" if experts else "empty")
    checked = weighing.checked[weighing.matrices.rows]
    indices = zip(weighing.listed(weighing.indices), checked, strict=True)
    return SideResult(
        experts,
        weighing.verdict,
        weighing.listed(weighing.weights),
        tuple(index if measured else None for index, measured in indices),
        weighing.cross_check,
        weighing.luck,
    )
