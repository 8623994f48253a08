"""How often panels pass the index, and how often beyond luck, where luck has most room."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import combinations

import numpy as np

from benchmarks.engine_verdicts import QUICK, honest
from benchmarks.markdown import print_table
from benchmarks.panels import Rng, question_of, random_answers
from engine.panel import Options, Question
from engine.weights.weighing import side_result

SEED = 1224
CARELESS_PANELS, HONEST_PANELS = 4000, 500
# items, experts, grades, the first expert's competence, threshold
DESIGNS = [
    *((2, experts, grades, 1, 0.7) for grades in (9, 5) for experts in range(2, 7)),
    (2, 6, 9, 100, 0.7), (3, 2, 9, 1, 0.7), (3, 2, 5, 1, 0.7), (3, 2, 3, 1, 0.7),
    (3, 3, 9, 100, 0.7), (3, 3, 9, 1, 0.5),
]  # fmt: skip


def careless(rng: Rng, n: int, experts: int, grades: int) -> Question:
    pairs = list(combinations(range(n), 2))
    return question_of(n, [random_answers(rng, pairs, grades) for _ in range(experts)])


def passing(
    draw: Callable[[], Question], panels: int, competence: float, threshold: float
) -> list[str]:
    """Return the share of panels that pass the index, and the share that do so beyond luck."""
    passes = []
    for _ in range(panels):
        question = draw()
        first, *others = question.experts
        seated = replace(question, experts=(replace(first, competence=competence), *others))
        result = side_result(seated, Options(threshold=threshold), QUICK)
        passes.append((result.verdict == "agreed", result.verdict == "agreed" and not result.luck))
    return [f"{share:.1%}" for share in np.mean(passes, axis=0)]


def rows(rng: Rng) -> Iterator[tuple[object, ...]]:
    for n, experts, grades, *settings in DESIGNS:
        random = passing(partial(careless, rng, n, experts, grades), CARELESS_PANELS, *settings)
        careful = partial(honest, rng, n, experts, 0.2, scale=grades)
        calm = passing(careful, HONEST_PANELS, *settings)
        yield n, experts, grades, *settings, *random, *calm


def main() -> None:
    header = ["items", "experts", "grades", "first expert's competence", "threshold"]
    header += ["careless pass", "beyond luck", "noise 0.2 pass", "beyond luck"]
    print_table("Luck", header, rows(np.random.default_rng(SEED)))


if __name__ == "__main__":
    main()
