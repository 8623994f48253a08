"""Known panels in every layout, among decoys: read rightly, asked about or refused, never misread.

A question is also answered as the owner would, and the reading that follows must be right.
"""

import csv
import io
import math
import random
from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import combinations, zip_longest

import pytest

from files.reading import FileError, ReplyNeeded, read_file
from tests.files.reading.helpers import xlsx

ITEMS = ["Seating", "Lighting", "Storage", "Heating", "Parking", "Drains"]
NAMES = ["Ana", "Cai", "Ivo", "Uma"]
SEEDS = range(192)


@dataclass
class Person:
    name: str
    items: list
    said: dict

    def ratio(self, a, b):
        return self.said.get((a, b)) or 1 / self.said.get((b, a), Fraction(1))


def bounds(ratio):
    if ratio < 1:
        return [1 / each for each in reversed(bounds(1 / ratio))]
    return [max(ratio - 1, Fraction(1)), ratio, ratio + (ratio > 1)]


def weights(person):
    means = [math.prod(person.ratio(a, b) for b in person.items) for a in person.items]
    means = [float(each) ** (1 / len(means)) for each in means]
    return [round(each / sum(means), 3) for each in means]


def square(person, cells, width=1):
    head = ["", *(text for item in person.items for text in [item] + [""] * (width - 1))]
    return [head, *([a, *(c for b in person.items for c in cells(a, b))] for a in person.items)]


def matrix(person):
    return square(person, lambda a, b: [person.ratio(a, b)])


def triangle(person):
    return square(person, lambda a, b: ["" if (b, a) in person.said else person.ratio(a, b)])


def with_weights(person):
    rows = matrix(person)
    sums = [round(float(sum(row[n] for row in rows[1:])), 3) for n in range(1, len(rows))]
    return [[*r, w] for r, w in zip(rows, ["Weight", *weights(person)], strict=True)] + [
        ["Sum", *sums]
    ]


def transposed(person):
    rows = square(person, lambda a, b: [person.ratio(b, a)])
    return [[*row, w] for row, w in zip(rows, ["Weight", *weights(person)], strict=True)]


def fuzzy_cells(person):
    return square(person, lambda a, b: [f"({', '.join(map(str, bounds(person.ratio(a, b))))})"])


def fuzzy_wide(person):
    return square(person, lambda a, b: bounds(person.ratio(a, b)), width=3)


def fuzzy_tall(person):
    return [
        list(row)
        for row in zip(*square(person, lambda a, b: bounds(person.ratio(b, a)), 3), strict=True)
    ]


def pair_list(person):
    return [["Item A", "Item B", "Ratio"], *([a, b, r] for (a, b), r in person.said.items())]


def fuzzy_list(person):
    return [["first", "second", *"lmu"], *([a, b, *bounds(r)] for (a, b), r in person.said.items())]


def side_and_strength(person):
    lines = ([a, b, "A" if r >= 1 else "B", max(r, 1 / r)] for (a, b), r in person.said.items())
    return [["A", "B", "Which?", "How much?"], *lines]


def best_worst(person):
    best, worst = person.items[0], person.items[-1]
    person.said = {p: max(r, 1 / r, 2) for p, r in person.said.items() if {best, worst} & {*p}}
    lines = ([item, person.ratio(best, item), person.ratio(item, worst)] for item in person.items)
    return [["factor", "Best to others", "Others to worst"], *lines]


def survey(panel):
    head = ["name", *(f"{a} vs {b}" for a, b in panel[0].said)]
    return [head, *([each.name, *each.said.values()] for each in panel)]


def signed(panel):
    head = ["name", *(f"{a}_{b}" for a, b in panel[0].said)]
    return [head, *([p.name, *(-r if r > 1 else 1 / r for r in p.said.values())] for p in panel)]


def long_list(panel):
    lines = ([each.name, a, b, r] for each in panel for (a, b), r in each.said.items())
    return [["judge", "left", "right", "value"], *lines]


def answers(panel):
    return [["expert", "a", "b", "ratio"], *long_list(panel)[1:]]


def vote_log(panel):
    for each in panel:
        each.said = {p: Fraction(11, 2) ** (1 if r >= 1 else -1) for p, r in each.said.items()}
    lines = ([e.name, *p[:: 1 if r > 1 else -1]] for e in panel for p, r in e.said.items())
    return [["voter", "winner", "loser"], *lines]


MATRICES = [matrix, triangle, with_weights, transposed, fuzzy_cells, fuzzy_wide, fuzzy_tall]
FOR_ONE = [*MATRICES, pair_list, fuzzy_list, side_and_strength, best_worst]
FOR_ALL = [survey, signed, long_list, answers, vote_log]
SPARSE = [pair_list, fuzzy_list, long_list, answers, vote_log]


def normalised(person):
    sums = {b: sum(person.ratio(a, b) for a in person.items) for b in person.items}
    return [
        ["Normalised"],
        *square(person, lambda a, b: [round(float(person.ratio(a, b) / sums[b]), 4)]),
    ]


def bare_copy(person):
    return [["Check"], *(row[1:] for row in matrix(person)[1:])]


def random_index(_person):
    return [["n", *range(1, 9)], ["RI", 0, 0, 0.58, 0.9, 1.12, 1.24, 1.32, 1.41]]


def scores(person):
    return [
        ["Site", *person.items],
        *([s, *range(n, n + len(person.items))] for n, s in enumerate("PQ", 20)),
    ]


def blank_form(person, chance):
    filler = chance.choice(["", 1])
    return square(person, lambda a, b: [1 if a == b else filler])


def group_mean(panel):
    def mean(a, b):
        return [round(float(math.prod(p.ratio(a, b) for p in panel)) ** (1 / len(panel)), 4)]

    return [["Group"], *square(panel[0], mean)]


def panel_for(layout, chance):
    items = chance.sample(ITEMS, chance.randint(3, 6))
    pairs = list(combinations(items, 2))
    names = chance.choice([NAMES, [f"Expert {n}" for n in range(1, 5)]])[: chance.randint(1, 4)]
    panel = []
    for name in names:
        own = chance.sample(pairs, 3) if layout in SPARSE and chance.random() < 0.5 else pairs
        said = {pair: Fraction(chance.randint(2, 9)) ** chance.choice([1, -1]) for pair in own}
        panel.append(Person(name, items, said))
    return panel


def sections(layout, panel, chance):
    """Return each section's name with its blocks."""
    if layout in FOR_ALL:
        return [("", [layout(panel)]), ("Notes", [random_index(None)])][: chance.randint(1, 2)]
    decoys = [random_index, scores] + [normalised, bare_copy] * (layout in MATRICES[:3])
    decoys = chance.sample(decoys, chance.randint(0, 2))
    found = [(each.name, [layout(each), *(decoy(each) for decoy in decoys)]) for each in panel]
    if layout in MATRICES[:3] and len(panel) > 1 and chance.random() < 0.3:
        found.append(("Group", [group_mean(panel)[1:]]))
    if layout in MATRICES and chance.random() < 0.4:
        form = blank_form(panel[0], chance)
        found += [(f"Expert {n}", [form]) for n in range(7, chance.randint(9, 10))]
    return found


def written(found, chance):
    def lines(blocks):
        if chance.random() < 0.3:  # side by side
            blocks = [[row + [""] * (max(map(len, b)) + 1 - len(row)) for row in b] for b in blocks]
            height = max(map(len, blocks))
            blocks = [b + [[""] * len(b[0])] * (height - len(b)) for b in blocks]
            return [[str(c) for part in parts for c in part] for parts in zip_longest(*blocks)]
        return [[*map(str, row)] for block in blocks for row in [*block, []]]

    if chance.random() < 0.25 or found[-1][0] == "Notes":
        return xlsx({name or "Data": lines(blocks) for name, blocks in found})
    text = io.StringIO()
    rows = (row for name, blocks in found for row in [[name], *lines(blocks)])
    csv.writer(text, delimiter=chance.choice(",;\t")).writerows(rows)
    return text.getvalue().encode()


TRUTH = {
    "blocks": "experts",
    "negative": "first",
    "ones": "out",
    "direction": "columns",
    "bounds": "no",
    "order": "no",
    "mistakes": "out",
}


def in_short(people):
    def one_way(a, b, ratio):
        return (a, b, round(float(ratio), 3)) if a < b else (b, a, round(float(1 / ratio), 3))

    return sorted(sorted(one_way(*answer) for answer in own) for own in people)


@cache
def trial(seed):
    chance = random.Random(seed)
    layout = (FOR_ONE + FOR_ALL)[seed % len(FOR_ONE + FOR_ALL)]
    panel = panel_for(layout, chance)
    data, replies = written(sections(layout, panel, chance), chance), {}
    truth = TRUTH | {"numbers": "times-first" if layout is not signed else None}
    while True:
        try:
            imported = read_file(data, "panel", replies=replies)
            break
        except ReplyNeeded as error:
            ask = error.asks[0]
            replies[ask.key] = truth.get(ask.key.split()[0])
            if replies[ask.key] not in ask.choices:
                return layout, "asked"
        except FileError:
            return layout, "refused"
    found = {}
    for question in imported.questions:
        for expert in question.experts:
            own = [(question.items[j.a], question.items[j.b], j.ratio) for j in expert.judgements]
            found.setdefault(expert.key, []).extend(own)
    meant = [[(*pair, ratio) for pair, ratio in each.said.items()] for each in panel]
    assert in_short(found.values()) == in_short(meant), (seed, layout.__name__)
    if all(len(each.said) == math.comb(len(each.items), 2) for each in panel):
        assert len(imported.questions) == 1
    return layout, "read"


@pytest.mark.parametrize("seeds", [SEEDS, pytest.param(range(192, 1200), marks=pytest.mark.slow)])
def test_no_file_is_misread(seeds):
    for seed in seeds:
        trial(seed)  # which asserts that a reading is the right one


def test_most_files_of_every_layout_are_read():
    outcomes = Counter(map(trial, SEEDS))
    for layout in FOR_ONE + FOR_ALL:
        assert outcomes[layout, "read"] > 3 * (
            outcomes[layout, "asked"] + outcomes[layout, "refused"]
        )
