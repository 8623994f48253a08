"""How often `balanced` finds agreement and camps, by the kind of panel."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import product

import numpy as np

from benchmarks.markdown import print_table
from benchmarks.panels import (
    Rng,
    answered,
    careless_answers,
    honest_answers,
    honest_panel,
    question_of,
    random_answers,
    shared_out,
    true_logs,
)
from engine.analysis import analyse
from engine.panel import Options, Question
from engine.results import SideResult
from engine.weights.vectors import WorkLimit
from engine.weights.weighing import side_result

SEED = 103
# A small sample lets many panels run. It only adds chance to the verdicts.
QUICK = WorkLimit(exact_work=1e6, sampled_weights=2**15)
# items, experts, panels. Verdicts are least sure where answers are fewest, so those run most.
GRID = [
    (3, 2, 500), (3, 3, 1000), (3, 5, 300), (3, 30, 60), (4, 3, 300), (4, 30, 40), (6, 3, 100),
    (6, 10, 40), (10, 3, 40), (10, 30, 15), (20, 3, 20), (20, 30, 10),
]  # fmt: skip
# items, items an expert, whether only a chain of pairs, panels. Every item has five judges.
DESIGNS = [
    (3, 2, False, 3000), (4, 2, False, 1000), (6, 2, False, 3000), (7, 2, False, 2000),
    (8, 2, False, 2000), (10, 2, False, 500), (20, 2, False, 100), (8, 3, False, 100),
    (12, 6, False, 40), (20, 4, False, 50),
    (4, 4, True, 200), (8, 8, True, 100), (20, 20, True, 50),
]  # fmt: skip
JUDGES = 5


def honest(rng: Rng, n: int, experts: int, noise: float, **habits: float) -> Question:
    return honest_panel(rng, n, experts, noise, available=False, **habits)[0]


def careless(rng: Rng, n: int, experts: int, skip: float = 0.0) -> Question:
    return question_of(n, [careless_answers(rng, n, skip) for _ in range(experts)], available=False)


def two_camps(rng: Rng, n: int, experts: int, skip: float = 0.0) -> Question:
    """Every other expert holds the opposite of a ranking whose ends are 9 times apart."""
    truth = rng.permutation(np.linspace(0, np.log(9), n))
    answers = [honest_answers(rng, truth * (-1) ** k, 0.2, skip=skip) for k in range(experts)]
    return question_of(n, answers, available=False)


def sparse(rng: Rng, n: int, each: int, noise: float | None, chain: bool = False) -> Question:
    """Five experts judge each item, at random if `noise` is None."""
    design = shared_out(rng, n, each, JUDGES, chain)
    if noise is None:
        return question_of(n, [random_answers(rng, pairs) for pairs in design], available=False)
    return answered(rng, true_logs(rng, n), design, noise)


def measured(draw: Callable[[], Question], panels: int) -> list[SideResult]:
    """Return so many panels' results, drawing again where skips left too little to measure."""
    results: list[SideResult] = []
    while len(results) < panels:
        result = side_result(draw(), Options(), QUICK)
        if result.verdict in ("agreed", "disagreed"):
            results.append(result)
    return results


def passing(results: list[SideResult], digits: int = 1) -> str:
    return f"{np.mean([result.verdict == 'agreed' for result in results]):.{digits}%}"


def designs(rng: Rng) -> Iterator[tuple[object, ...]]:
    for n, each, chain, panels in DESIGNS:
        draws = [partial(sparse, rng, n, each, noise, chain) for noise in (None, 0.2, 0.6)]
        draws.append(partial(honest, rng, n, JUDGES, 0.6))
        answers = f"a chain of {each - 1}" if chain else each * (each - 1) // 2
        yield n, each, answers, panels, *(passing(measured(draw, panels)) for draw in draws)


def passes(rng: Rng) -> Iterator[tuple[object, ...]]:
    for (n, experts, panels), skip in product(GRID, (0.0, 0.3)):
        kinds = partial(honest, noise=0.2), careless, two_camps
        results = [measured(partial(kind, rng, n, experts, skip=skip), panels) for kind in kinds]
        yield n, experts, f"{skip:.0%}", panels, *map(passing, results)


def thresholds(rng: Rng) -> Iterator[tuple[object, ...]]:
    for noise in (0.0, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1.2):
        cells = []
        for n in (3, 6, 12):
            results = measured(partial(honest, rng, n, 7, noise), 30)
            lowest = np.median([min(result.agreement) for result in results])
            cells.append(f"{lowest:.2f} ({passing(results, 0)})")
        yield noise, f"×{np.exp(noise):.1f}", *cells


def camp_warnings(rng: Rng) -> Iterator[tuple[object, ...]]:
    for n, experts in [(2, 10), (3, 4), (3, 10), (5, 4), (5, 10), (8, 6)]:
        kinds = two_camps, partial(honest, noise=0.6, bias=0.3), careless
        results = [
            [analyse(kind(rng, n, experts), work_limit=QUICK) for _ in range(50)] for kind in kinds
        ]
        yield n, experts, *(f"{np.mean([bool(r.camps) for r in kind]):.0%}" for kind in results)


def main() -> None:
    first, second, third, fourth = np.random.default_rng(SEED).spawn(4)
    header = ["items", "experts", "skipped", "panels", "noise 0.2", "careless", "two camps"]
    print_table("Panels that pass", header, passes(first))
    header = ["items", "items an expert", "answers an expert", "panels", "careless", "noise 0.2"]
    header += ["noise 0.6", "noise 0.6, complete"]
    print_table("Panels that pass, with five judges an item", header, designs(fourth))
    header = ["noise", "typical miss", "3 items", "6 items", "12 items"]
    print_table("Lowest index, and panels that pass, by noise", header, thresholds(second))
    header = ["items", "experts", "two camps", "noise 0.6, bias 0.3", "careless"]
    print_table("Panels warned of camps", header, camp_warnings(third))


if __name__ == "__main__":
    main()
