"""Questions for the engine's tests: written out, or read from answers tables."""

import csv
from pathlib import Path

import pytest

from engine.panel import Expert, Judgement, Question

ROOT = Path(__file__).parents[2]
CASES = ROOT / "tests" / "cases"


def published(name):
    """Return the path of other people's data, which is not part of the repository."""
    path = ROOT.parent / "shared" / "data" / name
    if not path.exists():
        pytest.skip(f"the published data set {name} is not beside the repository")
    return path


def expert(key, *answers, **fields):
    return Expert(key, tuple(Judgement(*answer) for answer in answers), **fields)


def question(n, *experts):
    return Question("Goal", tuple(f"Item {i:02}" for i in range(n)), experts)


def read_answers(path):
    with path.open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    items = tuple(dict.fromkeys(row[side] for row in rows for side in "ab"))
    experts = []
    for key, competence in {row["expert"]: float(row["competence"]) for row in rows}.items():
        own = [row for row in rows if row["expert"] == key and row["preferred"] != "skip"]
        experts.append(Expert(key, tuple(_judgement(row, items) for row in own), competence))
    return Question(path.stem, items, tuple(experts))


def _judgement(row, items):
    a, b = items.index(row["a"]), items.index(row["b"])
    if row["preferred"] == "equal":
        return Judgement.equal(a, b)
    winner, loser = (a, b) if row["preferred"] == row["a"] else (b, a)
    return Judgement.graded(winner, loser, int(row["grade"]), int(row["scale"]))
