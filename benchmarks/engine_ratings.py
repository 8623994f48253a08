"""How well the ranges and contenders of a rated tender hold, and how often its panels agree."""

from collections.abc import Iterator

import numpy as np

from benchmarks.markdown import print_table
from engine.analysis import analyse
from engine.panel import Expert, Judgement, Options, Question
from engine.plan import Fixed, Plan
from engine.quality.overall import overall_certainty
from engine.ratings.scale import FIVE_LEVELS, ZERO_TO_TEN, RatingScale

SEED = 2210
PANELS, BIDDERS, EVERYONE = 150, 12, 2000
SHARES = np.array([25, 20, 15, 10, 10, 10, 5, 5]) / 100
CRITERIA = tuple(f"Criterion {number}" for number in range(len(SHARES)))
PLAN = Plan(fixed=(Fixed("Tender", CRITERIA, dict(zip(CRITERIA, SHARES.tolist(), strict=True))),))
ITEMS = tuple(f"Bidder {number}" for number in range(BIDDERS))


def marks(
    rng: np.random.Generator, truth: np.ndarray, experts: int, scale: RatingScale
) -> np.ndarray:
    """An expert is lenient or severe, leans for or against each bidder, and slips on each mark."""
    shapes = (1, 1), (1, BIDDERS), truth.shape
    errors = sum(rng.normal(0, 0.07, (experts, *shape)) for shape in shapes)
    return np.asarray((scale.low + (truth + errors).clip(0, 1) * (scale.top - scale.low)).round())


def questions(given: np.ndarray, scale: RatingScale) -> Iterator[Question]:
    for title, own in zip(CRITERIA, given.swapaxes(0, 1).tolist(), strict=True):
        experts = (
            Expert(str(k), tuple(Judgement.marked(i, mark, scale) for i, mark in enumerate(row)))
            for k, row in enumerate(own)
        )
        yield Question(title, ITEMS, tuple(experts), scale)


def trial(rng: np.random.Generator, experts: int, scale: RatingScale) -> list[float]:
    truth = rng.uniform(0.3, 0.9, (len(CRITERIA), BIDDERS))
    aim = 100 * SHARES @ marks(rng, truth, EVERYONE, scale).mean(axis=0) / scale.top
    asked = list(questions(marks(rng, truth, experts, scale), scale))
    sure = overall_certainty(asked, plan=PLAN)
    assert sure
    held = [sure.score_low[i] <= x <= sure.score_high[i] for i, x in zip(ITEMS, aim, strict=True)]
    chances = np.array([sure.chance_first[item] for item in ITEMS])
    is_contender = chances[chances > chances[aim.argmax()]].sum() < 0.9
    agreed = np.array(analyse(asked[0]).agreement) > Options().threshold
    return [float(np.mean(held)), float(is_contender), float(agreed.mean())]


def rows() -> Iterator[list[object]]:
    rng = np.random.default_rng(SEED)
    for name, scale in (("1 to 5", FIVE_LEVELS), ("0 to 10", ZERO_TO_TEN)):
        for experts in (3, 5, 12):
            means = np.mean([trial(rng, experts, scale) for _panel in range(PANELS)], axis=0)
            yield [name, experts, *(f"{mean:.0%}" for mean in means)]


if __name__ == "__main__":
    print_table(
        f"A rated tender, {PANELS} simulated panels in each row",
        ["scale", "experts", "90% ranges hold", "winner is a contender", "ratings agreed"],
        rows(),
    )
