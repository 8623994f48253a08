"""How often ranges, chances and tiers hold, for one question and for a hierarchy."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import accumulate

import numpy as np

from benchmarks.engine_verdicts import QUICK
from benchmarks.markdown import print_table
from benchmarks.panels import (
    Rng,
    answered,
    honest_answers,
    honest_panel,
    question_of,
    shared_out,
    true_logs,
)
from engine.analysis import analyse
from engine.arrays import Floats, weights_from_logs
from engine.panel import Question
from engine.quality.overall import overall_certainty
from engine.results import Certainty

SEED = 1206
PANELS, REPEATS = 200, 1000
NOISE, BIAS = 0.3, 0.3
CRITERIA, ALTERNATIVES = ("Cost", "Quality", "Risk"), ("A", "B", "C", "D")
HEADER = ["true weights inside", "mean width", "winner's stated chance", "winner truly first"]
HEADER += ["cuts a panel", "cuts that are true"]

Outcome = tuple[Floats, Certainty | None, Floats]
"""The weights, their certainty, and the weights that such panels have on average."""


def one_question(rng: Rng, experts: int, skip: float, bias: float = BIAS) -> Outcome:
    question, truth = honest_panel(rng, 5, experts, NOISE, False, bias=bias, skip=skip)
    result = analyse(question)
    return np.array(result.weights), result.certainty, truth


def shared_list(rng: Rng, n: int, each: int) -> Outcome:
    truth = true_logs(rng, n)
    question = answered(rng, truth, shared_out(rng, n, each, judges=5), NOISE, BIAS)
    result = analyse(question, work_limit=QUICK)
    return np.array(result.weights), result.certainty, weights_from_logs(truth)


def hierarchy_of(rng: Rng, experts: int, halo: float) -> tuple[list[Question], Floats]:
    """Each expert adds the same normal `halo` to an alternative under every criterion."""
    top, below = (
        true_logs(rng, len(CRITERIA)),
        [true_logs(rng, len(ALTERNATIVES)) for _ in CRITERIA],
    )
    halos = rng.normal(0, halo, (experts, len(ALTERNATIVES)))

    def asked(title: str, items: tuple[str, ...], views: list[Floats]) -> Question:
        answers = [honest_answers(rng, view, NOISE, BIAS) for view in views]
        return replace(question_of(len(items), answers), title=title, items=items)

    questions = [asked("Goal", CRITERIA, [top] * experts)]
    for title, truth in zip(CRITERIA, below, strict=True):
        questions.append(asked(title, ALTERNATIVES, list(truth + halos)))
    return questions, weights_from_logs(np.array(below).T) @ weights_from_logs(top)


def hierarchy(rng: Rng, experts: int, halo: float) -> Outcome:
    questions, truth = hierarchy_of(rng, experts, halo)
    found = overall_certainty(questions)
    weights, low, high, chances = (
        tuple(figures[leaf] for leaf in ALTERNATIVES)
        for figures in (found.weights, found.low, found.high, found.chance_first)
    )
    tiers = tuple(tuple(map(ALTERNATIVES.index, tier)) for tier in found.tiers)
    return np.array(weights), Certainty(low, high, chances, {}, tiers), truth


def scores(draw: Callable[[], Outcome], panels: int = PANELS) -> list[str]:
    held, widths, first, cuts = [], [], [], []
    while len(held) < panels:
        weights, certainty, truth = draw()
        if certainty is None:
            continue
        held.append((certainty.low <= truth) & (truth <= certainty.high))
        widths.append(np.subtract(certainty.high, certainty.low))
        first.append((certainty.chance_first[weights.argmax()], weights.argmax() == truth.argmax()))
        for above in accumulate(certainty.tiers[:-1]):
            cuts.append(truth[list(above)].min() > np.delete(truth, above).max())
    return [
        f"{np.mean(held):.1%}",
        f"{np.mean(widths):.3f}",
        *(f"{share:.0%}" for share in np.mean(first, axis=0)),
        f"{len(cuts) / panels:.1f}",
        f"{np.mean(cuts):.1%}" if cuts else "–",
    ]


def questions(rng: Rng) -> Iterator[tuple[object, ...]]:
    for experts, skip in [(2, 0), (3, 0), (5, 0), (5, 0.3), (10, 0), (10, 0.3), (30, 0)]:
        name = f"{experts} experts" + (f" who skip {skip:.0%}" if skip else "")
        yield name, *scores(partial(one_question, rng, experts, skip))
    yield "5 experts with no bias", *scores(partial(one_question, rng, 5, 0, bias=0))
    for n, each in [(8, 2), (20, 4)]:
        yield f"{n} items, {each} an expert", *scores(partial(shared_list, rng, n, each), 100)


def repeats(rng: Rng) -> Iterator[tuple[object, ...]]:
    """Set the winner's stated chance against an endless panel, and a second of the same size."""
    for n, each in [(5, 5), (20, 20), (8, 2), (20, 4)]:
        rows = []
        while len(rows) < REPEATS:
            truth = true_logs(rng, n)
            designs = (shared_out(rng, n, each, judges=5) for _ in range(2))
            panels = (answered(rng, truth, design, NOISE, BIAS) for design in designs)
            first, second = (analyse(panel, work_limit=QUICK) for panel in panels)
            if first.certainty and second.weights:
                winner = np.argmax(first.weights)
                kept = (winner == np.argmax(other) for other in (truth, second.weights))
                rows.append((first.certainty.chance_first[winner], *kept))
        yield n, each, *(f"{share:.0%}" for share in np.mean(rows, axis=0))


def hierarchies(rng: Rng) -> Iterator[tuple[object, ...]]:
    for experts, halo in [(3, 0), (5, 0), (5, 0.4), (10, 0), (10, 0.4), (30, 0.4)]:
        yield experts, halo, *scores(partial(hierarchy, rng, experts, halo))


def main() -> None:
    first, second, third = np.random.default_rng(SEED).spawn(3)
    print_table("One question", ["panel", *HEADER], questions(first))
    print_table("A hierarchy", ["experts", "halo", *HEADER], hierarchies(second))
    header = ["items", "items an expert", "stated chance", "truly first", "first in a second panel"]
    print_table("The winner's chance, with five judges an item", header, repeats(third))


if __name__ == "__main__":
    main()
