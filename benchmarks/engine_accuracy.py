"""Error beside the geometric mean of judgements, and how often the intervals hold the truth."""

from collections.abc import Iterator

import numpy as np

from benchmarks.markdown import print_table
from benchmarks.panels import (
    careless_answers,
    error,
    honest_answers,
    honest_panel,
    question_of,
    true_logs,
)
from engine.analysis import analyse
from engine.arrays import weights_from_logs
from engine.panel import Options

SEED = 206
PANELS = 200
ITEMS = 6
NOISE, BIAS = 0.3, 0.1
KINDS = {  # honest experts, their skipped share, careless experts
    "5 honest": (5, 0.0, 0),
    "5 honest who skip 30%": (5, 0.3, 0),
    "4 honest, 1 careless": (4, 0.0, 1),
    "4 honest who skip 35%, 1 careless": (4, 0.35, 1),
}


def errors() -> Iterator[tuple[object, ...]]:
    rng = np.random.default_rng(SEED)
    for name, (honest, skip, careless) in KINDS.items():
        found = []
        while len(found) < PANELS:
            truth = true_logs(rng, ITEMS)
            answers = [honest_answers(rng, truth, NOISE, BIAS, skip) for _ in range(honest)]
            answers += [careless_answers(rng, ITEMS) for _ in range(careless)]
            question = question_of(ITEMS, answers, available=False)
            balanced, paper = analyse(question), analyse(question, Options("paper"))
            if balanced.weights:
                results = balanced.cross_check, balanced.weights, paper.weights
                found.append([error(weights, weights_from_logs(truth)) for weights in results])
        means = np.mean(found, axis=0)
        yield name, *(f"{mean:.3f}" for mean in means), f"{means[1] / means[0] - 1:+.0%}"


def coverage() -> Iterator[tuple[object, ...]]:
    rng = np.random.default_rng(SEED + 1000)
    n, habits = 5, {"noise": 0.3, "bias": 0.3, "available": False}
    for experts, skip in [(2, 0), (3, 0), (5, 0), (5, 0.3), (10, 0), (10, 0.3), (30, 0)]:
        held, widths, first = [], [], []
        for _ in range(PANELS):
            question, truth = honest_panel(rng, n, experts, skip=skip, **habits)
            result = analyse(question)
            if certainty := result.certainty:
                held.append((certainty.low <= truth) & (truth <= certainty.high))
                widths.append(np.subtract(certainty.high, certainty.low))
                winner = np.argmax(result.weights)
                first.append((certainty.chance_first[winner], winner == truth.argmax()))
        shares = (f"{share:.0%}" for share in np.mean(first, axis=0))
        yield experts, f"{skip:.0%}", f"{np.mean(held):.1%}", f"{np.mean(widths):.3f}", *shares


def main() -> None:
    header = ["experts", "geometric mean", "`balanced`", "`paper`", "`balanced` against the mean"]
    print_table("Error of the weights", header, errors())
    header = ["experts", "skipped", "true weights inside", "mean width"]
    header += ["winner's stated chance", "winner truly first"]
    print_table("Coverage of the 90% intervals", header, coverage())


if __name__ == "__main__":
    main()
