"""Long lists that are shared out: accuracy, verdicts, time and memory; and the budget's solver."""

import resource
import sys
import time
from collections.abc import Iterator

import numpy as np

from benchmarks.engine_speed import repeated
from benchmarks.markdown import REPEATS, print_table, spread
from benchmarks.panels import Rng, answered, question_of, random_answers, true_logs
from engine.analysis import analyse
from engine.asking.pairs import next_pair
from engine.asking.sharing import PAIRS_EACH, deal
from engine.budget.portfolio import choose_portfolio
from engine.panel import Pair, pair_of
from engine.plan import Plan, Rule
from engine.weights.vectors import LIGHT

SEED = 115
PANELS = 20


def dealt(rng: Rng, n: int, experts: int, parts: int = 1) -> list[list[Pair]]:
    """Return each expert's pairs. As in the bot, a first share keeps a random opening pair."""
    cover, design, orders = dict.fromkeys(range(n), 0.0), [], {}
    for _ in range(experts):
        pairs, had = set(), set()
        for _ in range(parts):
            opening = () if had else rng.choice(n, 2, replace=False).tolist()
            items = deal(cover, PAIRS_EACH, int(rng.integers(2**30)), had, opening)
            had.update(items)
            cover.update({item: cover[item] + 1 for item in items})
            seed = int(rng.integers(10))
            order = orders[seed] = orders.get(seed) or _asked(len(items), seed)
            items = rng.permutation(items).tolist()
            pairs.update(pair_of(items[a], items[b]) for a, b in order)
        design.append(sorted(pairs))
    return design


def _asked(n: int, seed: int) -> list[Pair]:
    pairs: list[Pair] = []
    while len(pairs) < PAIRS_EACH and (sides := next_pair(n, pairs, (), seed)):
        pairs.append(pair_of(*sides))
    return pairs


def rank_correlation(weights, truth) -> float:
    return float(np.corrcoef(np.argsort(np.argsort([weights, truth])))[0, 1])


def accuracy() -> Iterator[tuple[object, ...]]:
    for n, invited in [(45, 16), (100, 40), (200, 72)]:
        rng, found = np.random.default_rng(SEED), []
        for _ in range(PANELS):
            truth, design = (
                true_logs(rng, n),
                dealt(rng, n, invited * 3 // 4),
            )  # the silent get none
            if weights := analyse(answered(rng, truth, design, noise=0.3)).weights:
                found.append(rank_correlation(weights, truth))
        yield n, invited, f"{len(found)} of {PANELS}", f"{np.mean(found):.3f}", f"{min(found):.3f}"


def verdicts() -> Iterator[tuple[object, ...]]:
    rng, n = np.random.default_rng(SEED), 100

    def camps(truth, design):
        halves = answered(rng, truth, design[::2], 0.2), answered(rng, -truth, design[1::2], 0.2)
        return question_of(n, [e.judgements for h in halves for e in h.experts], available=False)

    kinds = {
        "noise 0.2": lambda truth, design: answered(rng, truth, design, 0.2),
        "noise 0.3": lambda truth, design: answered(rng, truth, design, 0.3),
        "noise 0.6": lambda truth, design: answered(rng, truth, design, 0.6),
        "two opposite camps": camps,
        "random": lambda _, design: question_of(n, [random_answers(rng, p) for p in design], False),
    }
    for name, panel in kinds.items():
        questions = (panel(true_logs(rng, n), dealt(rng, n, 30)) for _ in range(PANELS))
        yield name, f"{sum(analyse(q, work_limit=LIGHT).agreed for q in questions)} of {PANELS}"


def time_analysis(experts: int, parts: int) -> tuple[int, int, float, float]:
    rng = np.random.default_rng(SEED)
    panel = answered(rng, true_logs(rng, 200), dealt(rng, 200, experts, parts), 0.6, bias=0.3)
    question = question_of(200, [expert.judgements for expert in panel.experts])
    start = time.process_time()
    result = analyse(question)
    seconds = time.process_time() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    return sum(e.answers for e in result.experts), len(result.revisions), seconds, megabytes


def speed() -> Iterator[tuple[object, ...]]:
    for experts, parts in [(30, 1), (100, 1), (300, 1), (1000, 1), (300, 10)]:
        answers, revisions, seconds, megabytes = repeated(time_analysis, experts, parts)
        yield experts, answers[0], revisions[0], spread(seconds, 1), f"{max(megabytes):.0f}"


def budgets() -> Iterator[tuple[object, ...]]:
    rng = np.random.default_rng(SEED)
    question = answered(rng, true_logs(rng, 200), dealt(rng, 200, 60), noise=0.3)
    weights = dict(zip(question.items, analyse(question).weights, strict=True))
    rules = [Rule(("needs", "excludes")[i % 2], *question.items[i : i + 8 : 7]) for i in range(20)]
    kinds = {
        "unrelated to the weights": lambda _weight: rng.integers(10, 500),
        "within 20% of proportion": lambda weight: 1e7 * weight * rng.uniform(0.8, 1.2),
        "in exact proportion": lambda weight: 1e7 * weight,
    }
    for name, cost in kinds.items():
        costs = {item: round(float(cost(weight))) for item, weight in weights.items()}
        plan, seconds = Plan(costs=costs, budget=sum(costs.values()) // 3, rules=tuple(rules)), []
        for questions in ([], [question]):
            runs = []
            for _ in range(REPEATS):
                start = time.process_time()
                portfolio = choose_portfolio(weights, plan, questions)
                runs.append(time.process_time() - start)
            seconds.append(spread(runs, 1))
        yield name, *seconds, f"{portfolio.shortfall:.0e}" if portfolio.shortfall else "proved"


def main() -> None:
    header = ["items", "invited", "connected", "mean rank correlation", "lowest"]
    print_table("30 pairs each, noise 0.3, a quarter silent", header, accuracy())
    print_table("100 items, 30 experts", ["panel", "agreed"], verdicts())
    header = ["experts", "answers", "revisions", "CPU s", "peak MB"]
    print_table("200 items, a panel that disagrees", header, speed())
    header = ["costs", "portfolio and curve, CPU s", "with resampling, CPU s", "shortfall"]
    print_table("A budget for 200 items, with 20 rules", header, budgets())


if __name__ == "__main__":
    main()
