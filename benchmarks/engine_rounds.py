"""Rounds and cells that simulated experts need to reach agreement."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from benchmarks.markdown import print_table
from benchmarks.panels import Rng, after_replies, error, honest_panel
from engine.analysis import analyse
from engine.panel import Options, Question
from engine.results import Analysis
from engine.weights.vectors import WorkLimit

SEED = 104
PANELS = {5: 12, 6: 8, 7: 4}


@dataclass(frozen=True)
class Outcome:
    first: Analysis
    last: Analysis
    rounds: int
    """Rounds of revision, so not counting the first answers."""
    cells: int


def revise_to_the_end(
    question: Question, options: Options, rng: Rng, keep: float = 0.0, most: int | None = None
) -> Outcome:
    """Put the first `most` requests of each round; each is refused with the chance `keep`."""
    # One cell at a time takes dozens of analyses for each panel, so those may sample.
    budget = WorkLimit(exact_work=5e6, sampled_weights=2**16) if most else WorkLimit()
    first = result = analyse(question, options, budget=budget)
    rounds = cells = 0
    while requests := result.revisions[:most]:
        kept = [request for request in requests if rng.random() < keep]
        question = after_replies(question, [r for r in requests if r not in kept], kept)
        result = analyse(question, options, budget=budget)
        rounds, cells = rounds + 1, cells + len(requests)
    return Outcome(first, result, rounds, cells)


def rows(seed: int) -> Iterator[tuple[object, ...]]:
    rng = np.random.default_rng(seed)
    panels = [
        honest_panel(rng, n, 7, noise=0.6, bias=0.3)
        for n, count in PANELS.items()
        for _ in range(count)
    ]
    for name, method, keep, most in [
        ("`balanced`", "balanced", 0.0, None),
        ("`balanced`, one cell at a time", "balanced", 0.0, 1),
        ("`balanced`", "balanced", 0.5, None),
        ("`balanced`", "balanced", 1.0, None),
        ("`paper`", "paper", 0.0, 1),
    ]:
        outcomes = [revise_to_the_end(q, Options(method), rng, keep, most) for q, _ in panels]
        first, last = np.mean(
            [
                (error(outcome.first.weights, truth), error(outcome.last.weights, truth))
                for outcome, (_, truth) in zip(outcomes, panels, strict=True)
            ],
            axis=0,
        )
        yield (
            name,
            f"{keep:.0%}",
            f"{sum(outcome.last.agreed for outcome in outcomes)} of {len(outcomes)}",
            f"{np.mean([outcome.rounds for outcome in outcomes]):.2f}",
            max(outcome.rounds for outcome in outcomes),
            f"{np.mean([outcome.cells for outcome in outcomes]):.1f}",
            f"{first:.3f}",
            f"{last:.3f}",
        )


def main() -> None:
    header = ["method", "answers kept", "agreed", "rounds", "most rounds", "cells"]
    print_table("Revising to the end", [*header, "first error", "last error"], rows(SEED))


if __name__ == "__main__":
    main()
