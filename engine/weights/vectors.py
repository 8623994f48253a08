"""Whose trees count, how much, and whether they are enumerated or sampled."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import comb

import numpy as np

from engine.arrays import Floats, Ints
from engine.graphs import count_trees
from engine.matrices import Matrices, Stack
from engine.panel import SHORT_LIST, Method
from engine.weights.trees import enumerate_trees, sample_trees

SEED = 2018
TREE_OVERHEAD = 10
"""Building a tree's vector and binning it costs about as much as this many experts' ratings."""
SMALLEST_SAMPLE = 16
SMALLEST_LONG_SAMPLE = 8
"""Every expert rates every tree, so on a long list this floor is what large panels pay for."""


@dataclass(frozen=True)
class WorkLimit:
    """Work is ``trees * pairs * (experts + TREE_OVERHEAD)``: every expert rates every tree."""

    exact_work: float = 1.5e9
    """Up to this much, every tree is enumerated. It covers 10 complete matrices of 8 items."""
    sampled_work: float = 1e9
    """Beyond it, the experts share one sample of about this much work."""
    sampled_weights: int = 2**21
    """A sample is held in memory, so ``trees * items`` is limited too."""


LIGHT = WorkLimit(exact_work=5e7, sampled_work=5e7, sampled_weights=2**17)
"""For figures that stand beside a result, and must not cost as much again."""


@dataclass(frozen=True)
class TreePlan:
    """For each expert: their trees, their share of the spectrum, and the size of their sample."""

    trees: tuple[int, ...]
    voices: Floats
    samples: Ints
    """0 for an expert whose trees are all enumerated."""

    @property
    def exact(self) -> bool:
        return not self.samples.any()

    @property
    def sizes(self) -> list[int]:
        """How many vectors stand for each expert."""
        return [int(size) or trees for size, trees in zip(self.samples, self.trees, strict=True)]


@dataclass(frozen=True)
class Vectors:
    """Some of one expert's trees. A sample always comes whole."""

    expert: int
    logs: Floats
    """Centred log weights, a column for each tree."""
    scale_weights: Floats
    """Formula (1): the geometric mean of the bits of each tree's answers."""
    mass: float
    """The share of the whole spectrum that each of these trees holds."""
    sampled: bool


def plan_trees(matrices: Matrices, method: Method, work_limit: WorkLimit) -> TreePlan:
    """Count the experts' trees, and share out a sample if there are too many.

    A voice is competence times trees under `paper`, and competence times answers under `balanced`.
    """
    trees = _tree_counts(matrices)
    if method == "paper" and matrices.connected.any():
        trees = [count if ok else 0 for count, ok in zip(trees, matrices.connected, strict=True)]
    most = max(trees)  # on a long list it can be past the largest float
    amounts = [count / most for count in trees] if method == "paper" else matrices.answers
    voices = matrices.competence * amounts
    voices /= voices.sum()

    # Of a long list, an expert rates only the few pairs that they answered.
    pairs = max(comb(min(matrices.n, SHORT_LIST), 2), int(matrices.answers.mean()))
    work_per_tree = pairs * (len(trees) + TREE_OVERHEAD)
    if sum(trees) * work_per_tree <= work_limit.exact_work:
        return TreePlan(tuple(trees), voices, np.zeros(len(trees), dtype=np.intp))
    affordable = min(
        work_limit.sampled_work / work_per_tree, work_limit.sampled_weights / matrices.n
    )
    samples = share_out(affordable, voices, matrices.n)
    too_many = [count > size for count, size in zip(trees, samples.tolist(), strict=True)]
    return TreePlan(tuple(trees), voices, np.where(too_many, samples, 0))


def _tree_counts(matrices: Matrices) -> list[int]:
    trees = [0] * len(matrices.experts)
    for stack in matrices.stacks:
        counts: dict[bytes, int] = {}
        for expert, graph in zip(stack.experts, stack.graphs, strict=True):
            key = graph.tobytes()
            trees[expert] = counts[key] = counts.get(key) or count_trees(graph)
    return trees


def share_out(trees: float, voices: Floats, n: int) -> Ints:
    """Split a sample of about `trees` on `n` items in proportion to `voices`.

    Sizes are powers of two, so that a competence rounded in a file draws the same trees.
    """
    least = SMALLEST_SAMPLE if n <= SHORT_LIST else SMALLEST_LONG_SAMPLE
    exponents = np.rint(np.log2(np.maximum(trees * voices, least)))
    return 2 ** exponents.astype(np.intp)


def tree_vectors(matrices: Matrices, plan: TreePlan) -> Iterator[Vectors]:
    """Yield the vectors that `plan` calls for, expert by expert."""
    edges = matrices.answers - matrices.redundant  # in a forest, bridges aside
    sizes = plan.sizes
    for number, stack in enumerate(matrices.stacks):
        for layer, logs, log_bits in _trees_of(stack, matrices, plan, SEED + number):
            k, items = int(stack.experts[layer]), stack.items[layer]
            vectors = matrices.placed(items, stack.parts[layer], logs)
            if len(items) < matrices.n:  # an item that is a part by itself stands at the pooled fit
                own, vectors = vectors, matrices.pooled_fit[:, None].repeat(logs.shape[1], axis=1)
                vectors[items] = own
            scale_weights, mass = np.exp(log_bits / edges[k]), plan.voices[k] / sizes[k]
            yield Vectors(k, vectors, scale_weights, mass, bool(plan.samples[k]))


def _trees_of(
    stack: Stack, matrices: Matrices, plan: TreePlan, seed: int
) -> Iterator[tuple[int, Floats, Floats]]:
    """Yield an expert's place in `stack` with some trees' log weights and sums of ``ln(bits)``."""
    graphs, samples = stack.graphs, plan.samples[stack.experts]
    logs = stack.antisymmetric(matrices.cells.logs)
    log_bits = stack.symmetric(np.log(matrices.cells.bits))
    sample, starts = sample_trees(graphs, samples, seed), np.cumsum(samples)[:-1]
    drawn = np.split(sample.vectors(logs), starts, axis=1)
    totals = np.split(sample.totals(log_bits), starts)
    for layer, expert in enumerate(stack.experts):
        if samples[layer]:
            yield layer, drawn[layer], totals[layer]
        elif plan.trees[expert]:
            for block in enumerate_trees(graphs[layer], logs[layer], log_bits[layer]):
                yield layer, *block
