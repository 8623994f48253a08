"""One expert's error against the number of answers, in the chosen order and in a random one."""

from collections.abc import Iterator

import numpy as np

from benchmarks.markdown import print_table
from benchmarks.panels import error, honest_answers, question_of, true_logs
from engine.arrays import Floats, weights_from_logs
from engine.asking.pairs import enough_answers, next_pair
from engine.matrices import Matrices
from engine.panel import Judgement, Pair, pair_of

SEED = 105
EXPERTS = 300
NOISE = 0.3


def chosen_order(n: int, seed: int) -> list[Pair]:
    order: list[Pair] = []
    while sides := next_pair(n, order, (), seed):
        order.append(pair_of(*sides))
    return order


def fit_error(answers: list[Judgement], truth: Floats) -> float:
    """Return the least squares fit's error, or NaN when the answers leave items apart."""
    matrices = Matrices.of(question_of(len(truth), [answers]))
    if not matrices.connected[0]:
        return np.nan
    return error(weights_from_logs(matrices.own_fits[0]), weights_from_logs(truth))


def rows() -> Iterator[tuple[object, ...]]:
    rng = np.random.default_rng(SEED)
    for n in (8, 15):
        counts = [n - 1, n, 3 * n // 2, enough_answers(n), 3 * n, n * (n - 1) // 2]
        errors = np.empty((len(counts), 2, EXPERTS))
        for expert in range(EXPERTS):
            truth = true_logs(rng, n)
            answers = {answer.pair: answer for answer in honest_answers(rng, truth, NOISE)}
            chosen = [answers[pair] for pair in chosen_order(n, expert)]
            shuffled = [chosen[place] for place in rng.permutation(len(chosen))]
            errors[..., expert] = [
                [fit_error(order[:count], truth) for order in (chosen, shuffled)]
                for count in counts
            ]
        for count, orders in zip(counts, errors, strict=True):
            means = [f"{np.nanmean(order):.3f}" for order in orders]
            yield n, count, *means, *(f"{np.isnan(order).mean():.0%}" for order in orders)


def main() -> None:
    header = ["items", "answers", "error, chosen", "error, random"]
    header += ["unconnected, chosen", "unconnected, random"]
    print_table("Order of pairs", header, rows())


if __name__ == "__main__":
    main()
