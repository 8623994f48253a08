"""CPU time and memory of a very large study's report and PDF, in a process of their own."""

import pickle
import resource
import sys
import time
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.engine_speed import in_new_process
from benchmarks.markdown import print_table
from engine.panel import Expert, Judgement, Options, Question
from engine.plan import Plan
from engine.quality.overall import overall_certainty
from reports.counting import count
from reports.dossier import Dossier, Entry

SEED = 131
EXPERTS, ALTERNATIVES, CRITERIA, SHARE = 100, 200, 5, 12


def question_of(rng: np.random.Generator, title: str, items: list[str]) -> Question:
    """Each simulated expert compares a share of the items, each with its next two in a ring."""
    truth, size = rng.uniform(0, np.log(9), len(items)), min(SHARE, len(items))
    dealt = np.concatenate([rng.permutation(len(items)) for _ in range(EXPERTS)])

    def answers(expert: int) -> Iterator[Judgement]:
        own = list(dict.fromkeys(dealt[expert * size : (expert + 1) * size].tolist()))
        for step in (1, 2):
            for a, b in zip(own, own[step:] + own[:step], strict=True):
                yield Judgement(a, b, float(np.exp(truth[a] - truth[b] + rng.normal(0, 0.6))))

    experts = (Expert(f"Expert {e}", tuple(answers(e))) for e in range(EXPERTS))
    return Question(title, tuple(items), tuple(experts))


def large_study() -> Dossier:
    rng = np.random.default_rng(SEED)
    criteria = [f"Criterion {number}" for number in range(CRITERIA)]
    items = [f"Project {number} of the regional programme" for number in range(ALTERNATIVES)]
    questions = (
        question_of(rng, "Programme", criteria),
        *(question_of(rng, title, items) for title in criteria),
    )
    entries = tuple(
        Entry(1, expert.key, position, judgement.pair, "answered", judgement)
        for position, question in enumerate(questions)
        for expert in question.experts
        for judgement in expert.judgements
    )
    tally = replace(count(questions, Options()), overall=overall_certainty(questions))
    return Dossier("Programme", Options(), questions, (tally,), entries=entries)


def prepare(folder: Path) -> None:
    plain = large_study()
    items = plain.questions[1].items
    costs = dict(
        zip(
            items,
            np.random.default_rng(SEED).uniform(10, 90, len(items)).round().tolist(),
            strict=True,
        )
    )
    budgeted = replace(plain, plan=Plan(costs=costs, budget=sum(costs.values()) / 3))
    for name, dossier in (("ranking", plain), ("portfolio", budgeted)):
        (folder / name).write_bytes(pickle.dumps(dossier))


def make_both(path: Path) -> tuple[float, float, float, int]:
    """The times include starting Python, every import and reading the study."""
    from reports.formats.files import content_of

    dossier = pickle.loads(path.read_bytes())
    content_of(dossier, ".html")
    report = time.process_time()
    size = len(content_of(dossier, ".pdf"))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return (
        report,
        time.process_time(),
        peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024),
        size,
    )


def rows() -> Iterator[tuple[object, ...]]:
    with TemporaryDirectory() as folder:
        in_new_process(prepare, Path(folder))
        for name in ("ranking", "portfolio"):
            report, both, megabytes, size = in_new_process(make_both, Path(folder, name))
            yield name, f"{report:.1f}", f"{both:.1f}", f"{megabytes:.0f}", size // 1000


def main() -> None:
    print_table(
        f"{EXPERTS} experts on {ALTERNATIVES} alternatives under {CRITERIA} criteria",
        ["result", "report, CPU s", "with its PDF, CPU s", "peak, MB", "PDF, kB"],
        rows(),
    )


if __name__ == "__main__":
    main()
