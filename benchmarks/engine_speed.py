"""Time and memory of one analysis, each the first call in a process of its own."""

import multiprocessing
import resource
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from importlib.util import find_spec
from typing import Any

import numpy as np

from benchmarks.markdown import REPEATS, print_table, spread
from benchmarks.panels import honest_panel
from engine.analysis import analyse
from engine.asking.pairs import next_pair
from engine.matrices import Matrices
from engine.panel import Options, Pair, Question, pair_of

SEED = 101
SIZES = [(8, 1), (8, 10), (8, 40), (8, 100), (8, 400), (8, 1000)]
SIZES += [(20, 3), (20, 30), (20, 300), (20, 1000)]


def disagreeing_panel(n: int, experts: int) -> Question:
    return honest_panel(np.random.default_rng(SEED), n, experts, noise=0.6, bias=0.3)[0]


def in_new_process(measure: Callable[..., Any], *arguments: object) -> Any:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(measure, *arguments).result()


def repeated(measure: Callable[..., Any], *arguments: object) -> list[tuple[Any, ...]]:
    """Return each of the figures that `measure` gives, over several new processes."""
    return list(zip(*(in_new_process(measure, *arguments) for _ in range(REPEATS)), strict=True))


def time_engine(n: int, experts: int) -> tuple[float, float, bool, int, tuple[float, ...]]:
    question = disagreeing_panel(n, experts)
    start = time.perf_counter()
    result = analyse(question)
    seconds = time.perf_counter() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    return seconds, megabytes, result.exact, len(result.revisions), result.weights


def time_package() -> tuple[float, list[float]]:
    from pairwise_combinatorial import combinatorial_method  # only in the `bench` extra

    matrices = Matrices.of(disagreeing_panel(8, 1))
    matrix = np.exp(matrices.stacks[0].antisymmetric(matrices.cells.logs)[0])
    start = time.perf_counter()
    weights = combinatorial_method(
        matrix.T, n_workers=1
    )  # given the matrix, it inverts the ranking
    return time.perf_counter() - start, weights.tolist()


def against_package() -> Iterator[tuple[object, ...]]:
    theirs, their_weights = in_new_process(time_package)
    runs = [in_new_process(time_engine, 8, 1) for _ in range(5)]
    ours = np.median([run[0] for run in runs])
    gap = np.abs(np.subtract(runs[0][-1], their_weights)).max()
    yield f"{theirs:.1f}", f"{ours:.3f}", f"{theirs / ours:.0f}", f"{gap:.4f}"


def by_size() -> Iterator[tuple[object, ...]]:
    for n, experts in SIZES:
        seconds, megabytes, exact, revisions, _ = repeated(time_engine, n, experts)
        trees = "all" if exact[0] else "sampled"
        yield n, experts, trees, revisions[0], spread(seconds, 2), f"{max(megabytes):.0f}"


def time_workbook(n: int, experts: int) -> tuple[float, float]:
    from reports.dossier import Dossier, Tally  # they would add to an analysis's memory
    from reports.formats.workbook import workbook

    question, start = disagreeing_panel(n, experts), time.process_time()
    closed = Tally(1, (analyse(question),))
    analysed = time.process_time()
    workbook(Dossier(question.title, Options(), (question,), (closed,)))
    return analysed - start, time.process_time() - analysed


def workbooks() -> Iterator[tuple[object, ...]]:
    analysis, writing = repeated(time_workbook, 20, 400)
    ratios = np.divide(writing, analysis).tolist()
    yield 20, 400, spread(analysis, 1), spread(writing, 1), spread(ratios, 2)


def choosing_pairs() -> Iterator[tuple[object, ...]]:
    for n in (8, 20):
        calls, start = 0, time.perf_counter()
        for seed in range(20):
            answered: set[Pair] = set()
            while sides := next_pair(n, answered, (), seed):
                answered.add(pair_of(*sides))
            calls += len(answered)
        yield n, f"{(time.perf_counter() - start) / calls * 1000:.2f}"


def main() -> None:
    if find_spec("pairwise_combinatorial"):
        print_table(
            "One complete 8-item matrix",
            ["pairwise-combinatorial, s", "pairpanel, s", "ratio", "largest gap in a weight"],
            against_package(),
        )
    else:
        print("Install the `bench` extra to compare with pairwise-combinatorial.")
    header = ["items", "experts", "trees", "revisions", "seconds", "peak MB"]
    print_table("One analysis, by size", header, by_size())
    header = ["items", "experts", "analysis, CPU s", "workbook, CPU s", "ratio"]
    print_table("The workbook", header, workbooks())
    print_table("Choosing the next pair", ["items", "ms a call"], choosing_pairs())


if __name__ == "__main__":
    main()
