"""How far sampled results lie from exact ones, where both can be run."""

from collections.abc import Iterator

import numpy as np

from benchmarks.markdown import print_table
from benchmarks.panels import careless_answers, honest_answers, question_of, true_logs
from engine.analysis import analyse
from engine.panel import Options
from engine.weights.vectors import WorkLimit

SEED = 202
PANELS = 3
ALL_TREES, SAMPLED = WorkLimit(exact_work=np.inf), WorkLimit(exact_work=0)
# items, honest experts, their noise, careless experts, skipped share, options
CASES = [
    (8, 3, 0.2, 0, 0.0, Options()),
    (8, 3, 0.6, 0, 0.0, Options()),
    (9, 5, 0.3, 0, 0.35, Options()),
    (7, 29, 0.2, 1, 0.0, Options()),
    (7, 60, 0.6, 0, 0.0, Options()),
    (8, 0, 0.0, 3, 0.0, Options()),
    (8, 2, 0.6, 1, 0.0, Options(mean="arithmetic")),
    (8, 2, 0.6, 1, 0.0, Options("paper")),
    (8, 3, 0.6, 0, 0.0, Options("paper")),
]


def rows() -> Iterator[tuple[object, ...]]:
    rng = np.random.default_rng(SEED)
    for n, honest, noise, careless, skip, options in CASES:
        gaps = []
        for _ in range(PANELS):
            truth = true_logs(rng, n)
            answers = [honest_answers(rng, truth, noise, skip=skip) for _ in range(honest)]
            answers += [careless_answers(rng, n) for _ in range(careless)]
            question = question_of(n, answers, available=False)
            exact, sampled = (analyse(question, options, budget=b) for b in (ALL_TREES, SAMPLED))
            weights = np.abs(np.subtract(exact.weights, sampled.weights)).max()
            indices = np.abs(np.subtract(exact.agreement, sampled.agreement)).max()
            gaps.append((weights, sampled.sampling_error, indices))
        weights, stated, indices = np.max(gaps, axis=0)
        people = [f"{honest} with noise {noise}"] * bool(honest)
        people += [f"{careless} careless"] * bool(careless)
        yield (
            f"{options.method}, {options.mean}",
            n,
            ", ".join(people),
            f"{skip:.0%}",
            f"{weights:.5f}",
            f"{stated:.5f}",
            f"{indices:.3f}",
        )


def main() -> None:
    header = ["method", "items", "experts", "skipped", "weight", "stated error", "index"]
    print_table("Largest gaps between sampled and exact results", header, rows())


if __name__ == "__main__":
    main()
