"""The CPU time and memory that reading a large file takes, each in a fresh process.

python -m benchmarks.files_reading [PAIRS]; PAIRS is how many each expert compares of a long list.
"""

import multiprocessing
import random
import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import combinations
from pathlib import Path

from benchmarks.markdown import print_table
from engine.panel import Expert, Judgement, Options, Question
from files.reading import read_file
from files.reading.long_table import small_enough
from reports.dossier import Dossier
from reports.formats.answers_csv import answers_csv

EXPERTS = 1000
ITEMS = [f"Item {number}" for number in range(1, 21)]


def matrices():
    chance, lines = random.Random(1), []
    for number in range(EXPERTS):
        lines.append(",".join([f"Expert {number}", *ITEMS]))
        for row, item in enumerate(ITEMS):
            upper = (str(chance.randint(2, 9)) for _column in ITEMS[row + 1 :])
            lines.append(",".join([item, *[""] * row, "1", *upper]))
    return "\n".join(lines).encode()


def survey():
    chance, pairs = random.Random(1), list(combinations(ITEMS, 2))
    rows = ([chance.choice(["3", "1/5"]) for _pair in pairs] for _expert in range(EXPERTS))
    return "\n".join(map(",".join, [[f"{a} vs {b}" for a, b in pairs], *rows])).encode()


def export(pairs_each):
    chance = random.Random(1)
    criteria = tuple(f"Criterion {number}" for number in range(1, 8))
    sites = tuple(f"Proposal for a green space, number {number}" for number in range(200))

    def question(title, items, count):
        pairs = list(combinations(range(len(items)), 2))
        experts = (
            Expert(
                f"Expert {number}",
                tuple(
                    Judgement.graded(*p, chance.randint(2, 9)) for p in chance.sample(pairs, count)
                ),
            )
            for number in range(EXPERTS)
        )
        return Question(title, items, tuple(experts))

    questions = (
        question("Goal", criteria, 21),
        *(question(c, sites, pairs_each) for c in criteria),
    )
    return small_enough("answers.csv", answers_csv(Dossier("Goal", Options(), questions)))[1]


def write(make, path):
    path.write_bytes(make())


def measure(path):
    data, begun = path.read_bytes(), time.process_time()
    imported = read_file(data, "answers")
    seconds = time.process_time() - begun
    answers = sum(len(expert.judgements) for each in imported.questions for expert in each.experts)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return f"{len(data) / 2**20:.1f}", f"{answers:,}", f"{seconds:.0f}", f"{megabytes:.0f}"


def main(pairs_each):
    cases = {
        "1,000 matrices of 20 items": matrices,
        "The same as a survey": survey,
        f"Export of 200 alternatives, 7 criteria, {pairs_each} pairs each": partial(
            export, pairs_each
        ),
    }
    context = multiprocessing.get_context("spawn")
    with (
        tempfile.TemporaryDirectory() as folder,
        ProcessPoolExecutor(1, context, max_tasks_per_child=1) as pool,
    ):
        path, rows = Path(folder, "file"), []
        for name, make in cases.items():
            pool.submit(write, make, path).result()
            rows.append((name, *pool.submit(measure, path).result()))
    print_table("Reading a large file", ["file", "MB", "answers", "CPU s", "peak MB"], rows)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 30)
