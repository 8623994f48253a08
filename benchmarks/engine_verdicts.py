"""How often `balanced` finds agreement and camps, by the kind of panel."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import product

import numpy as np

from benchmarks.markdown import print_table
from benchmarks.panels import Rng, careless_answers, honest_answers, honest_panel, question_of
from engine.analysis import analyse
from engine.panel import Question
from engine.results import Analysis
from engine.vectors import Budget

SEED = 103
# A small sample lets many panels run. It only adds chance to the verdicts.
QUICK = Budget(exact_work=1e6, sampled_weights=2**15)
# items, experts, panels. Verdicts are least sure where answers are fewest, so those run most.
GRID = [
    (3, 3, 1000), (3, 5, 300), (3, 30, 60), (4, 3, 300), (4, 30, 40), (6, 3, 100), (6, 10, 40),
    (10, 3, 40), (10, 30, 15), (20, 3, 20), (20, 30, 10),
]  # fmt: skip


def honest(rng: Rng, n: int, experts: int, noise: float, **habits: float) -> Question:
    return honest_panel(rng, n, experts, noise, available=False, **habits)[0]


def careless(rng: Rng, n: int, experts: int, skip: float = 0.0) -> Question:
    return question_of(n, [careless_answers(rng, n, skip) for _ in range(experts)], available=False)


def two_camps(rng: Rng, n: int, experts: int, skip: float = 0.0) -> Question:
    """Every other expert holds the opposite of a ranking whose ends are 9 times apart."""
    truth = rng.permutation(np.linspace(0, np.log(9), n))
    answers = [honest_answers(rng, truth * (-1) ** k, 0.2, skip=skip) for k in range(experts)]
    return question_of(n, answers, available=False)


def measured(draw: Callable[[], Question], panels: int) -> list[Analysis]:
    """Return the results of so many panels, drawing again where skips left nothing to measure."""
    results: list[Analysis] = []
    while len(results) < panels:
        result = analyse(draw(), budget=QUICK)
        if result.verdict in ("agreed", "disagreed"):
            results.append(result)
    return results


def passes(rng: Rng) -> Iterator[tuple[object, ...]]:
    for (n, experts, panels), skip in product(GRID, (0.0, 0.3)):
        kinds = partial(honest, noise=0.2), careless, two_camps
        results = [measured(partial(kind, rng, n, experts, skip=skip), panels) for kind in kinds]
        shares = [f"{np.mean([result.agreed for result in kind]):.1%}" for kind in results]
        yield n, experts, f"{skip:.0%}", panels, *shares


def thresholds(rng: Rng) -> Iterator[tuple[object, ...]]:
    for noise in (0.0, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1.2):
        cells = []
        for n in (3, 6, 12):
            results = measured(partial(honest, rng, n, 7, noise), 30)
            lowest = np.median([min(result.agreement) for result in results])
            cells.append(f"{lowest:.2f} ({np.mean([result.agreed for result in results]):.0%})")
        yield noise, f"×{np.exp(noise):.1f}", *cells


def camp_warnings(rng: Rng) -> Iterator[tuple[object, ...]]:
    for n, experts in [(2, 10), (3, 4), (3, 10), (5, 4), (5, 10), (8, 6)]:
        kinds = two_camps, partial(honest, noise=0.6, bias=0.3), careless
        results = [measured(partial(kind, rng, n, experts), 50) for kind in kinds]
        yield n, experts, *(f"{np.mean([bool(r.camps) for r in kind]):.0%}" for kind in results)


def main() -> None:
    first, second, third = np.random.default_rng(SEED).spawn(3)
    header = ["items", "experts", "skipped", "panels", "noise 0.2", "careless", "two camps"]
    print_table("Panels that pass", header, passes(first))
    header = ["noise", "typical miss", "3 items", "6 items", "12 items"]
    print_table("Lowest index, and panels that pass, by noise", header, thresholds(second))
    header = ["items", "experts", "two camps", "noise 0.6, bias 0.3", "careless"]
    print_table("Panels warned of camps", header, camp_warnings(third))


if __name__ == "__main__":
    main()
