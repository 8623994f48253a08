"""Error beside the geometric mean of judgements, and what guards against careless answers."""

from collections.abc import Iterator
from itertools import combinations, product

import numpy as np

from benchmarks.markdown import print_table
from benchmarks.panels import (
    Rng,
    careless_answers,
    error,
    graded,
    honest_answers,
    question_of,
    true_logs,
)
from engine.analysis import analyse
from engine.arrays import Floats, weights_from_logs
from engine.asking.slips import find_slip
from engine.matrices import Matrices
from engine.panel import Judgement, Options, Pair
from engine.quality.experts import own_figures
from engine.weights.vectors import WorkLimit
from engine.weights.weighing import side_result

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


def cut_offs() -> Iterator[tuple[object, ...]]:
    for limit in (None, 0.1, 0.2, 0.3):
        rng, found = np.random.default_rng(SEED + 1), []
        for _ in range(PANELS):
            truth = true_logs(rng, ITEMS)
            answers = [honest_answers(rng, truth, NOISE, BIAS) for _ in range(4)]
            question = question_of(ITEMS, [*answers, careless_answers(rng, ITEMS)], available=False)
            result = analyse(question, Options(max_inconsistency=limit))
            *honest, careless = (expert.left_out for expert in result.experts)
            both = (
                error(w, weights_from_logs(truth)) for w in (result.cross_check, result.weights)
            )
            found.append([*both, careless, np.mean(honest)])
        means = np.mean(found, axis=0)
        yield limit or "none", *(f"{x:.3f}" for x in means[:2]), *(f"{x:.1%}" for x in means[2:])


def slipping_panel(
    rng: Rng, slips: float, second_look: bool, bias: float = BIAS
) -> tuple[float, float]:
    """Return a panel's error, and the extra questions an expert. A second answer can slip too."""
    truth = true_logs(rng, ITEMS)
    panel, extra = [], 0
    for own in rng.spawn(5):
        view = truth + own.normal(0, bias, ITEMS)

        def tap(pair: Pair, own: Rng = own, view: Floats = view) -> Judgement:
            meant = view[pair[0]] - view[pair[1]] + own.normal(0, NOISE)
            return graded(pair, -meant if own.random() < slips else meant)

        answers, asked = {pair: tap(pair) for pair in combinations(range(ITEMS), 2)}, []
        while second_look and (pair := find_slip(list(answers.values()), asked)):
            answers[pair] = tap(pair)
            asked.append(pair)
        panel.append(list(answers.values()))
        extra += len(asked)
    weights = side_result(question_of(ITEMS, panel), Options(), WorkLimit()).weights
    return error(weights, weights_from_logs(truth)), extra / len(panel)


def slips() -> Iterator[tuple[object, ...]]:
    for bias, share, second_look in product((BIAS, 0.0), (0.0, 0.05), (False, True)):
        rng = np.random.default_rng(SEED + 2)
        panels = [slipping_panel(rng, share, second_look, bias) for _ in range(2 * PANELS)]
        miss, extra = np.mean(panels, axis=0)
        yield bias, f"{share:.0%}", "yes" if second_look else "no", f"{miss:.4f}", f"{extra:.2f}"


def suspects() -> Iterator[tuple[object, ...]]:
    rng = np.random.default_rng(SEED + 3)
    for n in (4, 6, 8, 12):
        kinds = [[careless_answers(rng, n) for _ in range(500)]]
        kinds += [
            [honest_answers(rng, true_logs(rng, n), x) for _ in range(500)] for x in (0.3, 0.6)
        ]
        figures = [own_figures(Matrices.of(question_of(n, kind)), Options()) for kind in kinds]
        yield n, *(f"{np.mean([e.pattern == 'random' for e in f.values()]):.1%}" for f in figures)


def main() -> None:
    header = ["experts", "geometric mean", "`balanced`", "`paper`", "`balanced` against the mean"]
    print_table("Error of the weights", header, errors())
    header = ["cut-off", "geometric mean", "`balanced`", "careless left out", "honest left out"]
    print_table("One careless expert in five", header, cut_offs())
    header = ["bias", "slips", "second look", "error", "extra questions an expert"]
    print_table("A second look at slips", header, slips())
    header = ["items", "careless", "noise 0.3", "noise 0.6"]
    print_table("Experts whose answers look random", header, suspects())


if __name__ == "__main__":
    main()
