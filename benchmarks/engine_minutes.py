"""A limit on time: what 50 chosen answers each decide, beside all 208, and a real panel's replay.

    python -m benchmarks.engine_minutes [PANELS] [climate_stations_answers.csv]

Each simulated panel is asked in all three ways. Its experts keep their views and their slips, so
the ways differ only in which answers they see.
"""

import sys
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path

import numpy as np

from benchmarks.engine_long_lists import rank_correlation
from benchmarks.markdown import print_table
from benchmarks.panels import Rng, graded, true_logs
from engine.analysis import analyse
from engine.arrays import weights_from_logs
from engine.asking.aims import Stakes
from engine.asking.bearing import is_settled
from engine.asking.estimates import Estimate
from engine.asking.pairs import enough_answers, next_pair
from engine.asking.runs import RUN, Opening, next_run
from engine.panel import Expert, Judgement, Options, Pair, Question, pair_of
from engine.plan import PLAIN
from engine.quality.overall import overall_certainty
from engine.weights.vectors import LIGHT
from engine.weights.weighing import weigh
from files.reading import read_file

SEED, PANELS, REPLAYS = 22, 400, 200
SIZES, ANSWERS, NOISE, BIAS, GRADES = (5, 12), 50, 0.3, 0.3, 5
CRITERIA = tuple(f"Criterion {number}" for number in range(1, 9))
BIDDERS = tuple(f"Bidder {number:02}" for number in range(1, 13))
TENDER = {"Tender": CRITERIA} | dict.fromkeys(CRITERIA, BIDDERS)

Lists = dict[str, tuple[str, ...]]
Judge = Callable[[int, int, int], Judgement]
"""An expert's answer to a question's place and two of its items."""
Answers = list[list[list[Judgement]]]
"""By expert and question."""


def simulated(rng: Rng, truths: list[np.ndarray]) -> Judge:
    views = [truth + rng.normal(0, BIAS, len(truth)) for truth in truths]
    slips = [rng.normal(0, NOISE, (len(truth), len(truth))) for truth in truths]

    def judge(place: int, *sides: int) -> Judgement:
        a, b = pair_of(*sides)
        return graded((a, b), views[place][a] - views[place][b] + slips[place][a, b], GRADES)

    return judge


def questions_of(lists: Lists, answers: Answers) -> list[Question]:
    return [
        Question(
            title,
            items,
            tuple(Expert(str(k), tuple(own[place])) for k, own in enumerate(answers)),
        )
        for place, (title, items) in enumerate(lists.items())
    ]


def stakes_of(lists: Lists, answers: Answers) -> Stakes:
    return Stakes(lists, [Estimate.of(each) for each in questions_of(lists, answers)], PLAIN)


def within_limit(
    rng: Rng, lists: Lists, judges: list[Judge], count: int, *, blind: bool = False
) -> Answers:
    """Ask one expert after another as the bot does: a random opening pair, and then runs."""
    answers: Answers = []
    for judge in judges:
        own: list[list[Judgement]] = [[] for _ in lists]
        answers.append(own)
        own[0].append(judge(0, *rng.choice(len(next(iter(lists.values()))), 2, False).tolist()))
        while left := count - sum(map(len, own)):
            mosts = [min(RUN, count // 5) - 1] if left == count - 1 else [left] * len(lists)
            openings = {
                place: Opening([j.pair for j in own[place]], (), most)
                for place, most in enumerate(mosts)
            }
            stakes = stakes_of(lists, [own] if blind else answers)
            concerns = None if blind else stakes.concerns
            place, cells = next_run(stakes.estimates, concerns, openings, int(rng.integers(2**30)))
            own[place] += [judge(place, a, b) for a, b in cells]
    return answers


def without_limit(rng: Rng, judges: list[Judge]) -> Answers:
    def part(judge: Judge, place: int, n: int) -> list[Judgement]:
        order = rng.permutation(n).tolist()
        return [judge(place, order[a], order[b]) for a, b in _usual_pairs(n)]

    sizes = [len(items) for items in TENDER.values()]
    return [[part(judge, place, n) for place, n in enumerate(sizes)] for judge in judges]


@cache
def _usual_pairs(n: int) -> list[Pair]:
    pairs: list[Pair] = []
    while len(pairs) < enough_answers(n):
        pairs.append(pair_of(*next_pair(n, pairs, (), SEED)))
    return pairs


def overall(local: list[np.ndarray]) -> np.ndarray:
    return local[0] @ np.array(local[1:])


def scored(answers: Answers, truth: np.ndarray, *, with_ranges: bool) -> dict[str, float]:
    """Weigh by the trees, and set the result against the truth."""
    questions = questions_of(TENDER, answers)
    figures: dict[str, float] = {}
    if with_ranges and (sure := overall_certainty(questions)):
        weights, low, high = (
            np.array([each[bidder] for bidder in BIDDERS])
            for each in (sure.weights, sure.low, sure.high)
        )
        figures["covered"] = float(np.mean((low <= truth) & (truth <= high)))
    else:
        weighings = [weigh(question, Options(), LIGHT) for question in questions]
        if not all(weighings):
            return {"linked": 0}
        weights = overall([np.array(each.listed(each.weights)) for each in weighings])
    regret = 1 - truth[weights.argmax()] / truth.max()
    if with_ranges and is_settled(stakes_of(TENDER, answers)):
        figures["settled"] = regret == 0
    correlation = rank_correlation(weights, truth)
    return figures | {"linked": 1, "regret": regret, "winner": regret == 0, "rank": correlation}


def tenders(panels: int) -> Iterator[tuple[object, ...]]:
    found = defaultdict(lambda: defaultdict(list))
    for number in range(panels):
        rng = np.random.default_rng([SEED, number])
        truths = [true_logs(rng, len(items)) for items in TENDER.values()]
        truth = overall([weights_from_logs(each) for each in truths])
        judges = [simulated(rng, truths) for _ in range(max(SIZES))]
        ways = {
            "all 208": without_limit(rng, judges),
            "50 chosen": within_limit(rng, TENDER, judges, ANSWERS),
            "50, names hidden": within_limit(rng, TENDER, judges, ANSWERS, blind=True),
        }
        for size in SIZES:
            for way, answers in ways.items():
                figures = scored(answers[:size], truth, with_ranges=way == "50 chosen")
                for name, figure in figures.items():
                    found[size, way][name].append(figure)
    for (size, way), own in found.items():
        regret, error = np.mean(own["regret"]), np.std(own["regret"]) / np.sqrt(panels)
        yield (
            size,
            way,
            f"{sum(own['linked'])} of {panels}",
            f"{np.mean(own['winner']):.0%}",
            f"{regret:.2%} ± {error:.2%}",
            f"{regret / np.mean(found[size, 'all 208']['regret']):.2f}",
            f"{np.mean(own['rank']):.3f}",
            f"{np.mean(own['covered']):.1%} in {len(own['covered'])}" if own["covered"] else "",
            f"{sum(own['settled'])} of {len(own['settled'])}" if own["settled"] else "",
        )


def replays(panel: Question, count: int, runs: int = REPLAYS) -> tuple[int, float]:
    """Return how often `count` of each real expert's answers keep the winner, and the mean error.

    The error of a run is its largest in any weight.
    """

    def recalling(expert: Expert) -> Judge:
        given = {judgement.pair: judgement for judgement in expert.judgements}
        return lambda _place, a, b: given[pair_of(a, b)]

    rng, lists = np.random.default_rng(SEED), {panel.title: panel.items}
    whole, kept, errors = np.array(analyse(panel).weights), 0, []
    for _ in range(runs):
        judges = [recalling(panel.experts[k]) for k in rng.permutation(len(panel.experts))]
        (question,) = questions_of(lists, within_limit(rng, lists, judges, count))
        weighing = weigh(question, Options(), LIGHT)
        weights = np.array(weighing.listed(weighing.weights))
        kept += weights.argmax() == whole.argmax()
        errors.append(np.abs(weights - whole).max())
    return int(kept), float(np.mean(errors))


def main(panels: str = str(PANELS), real: str = "") -> None:
    header = ["experts", "answers each", "connected", "true winner", "regret", "ratio"]
    header += ["rank correlation", "90% ranges cover", "right when told that it is settled"]
    print_table("8 criteria and 12 alternatives", header, tenders(int(panels)))
    if real:
        (panel,) = read_file(Path(real).read_bytes(), real).questions
        kept, error = replays(panel, 10)
        rows = [(f"{kept} of {REPLAYS}", f"{error:.3f}")]
        print_table("A real panel, 10 pairs each", ["winner kept", "largest error"], rows)
    print(f"CPU: {time.process_time():.0f} s")


if __name__ == "__main__":
    main(*sys.argv[1:])
