"""Each sentence about a plan appears somewhere, and only where brute force bears it out."""

import random
import re
from dataclasses import replace
from functools import cache, cached_property
from itertools import chain, combinations

import pytest

from engine.panel import Expert, Judgement, Question
from engine.plan import Fixed, Measure, Plan, Proposed, Rule
from reports.dossier import Dossier
from reports.sentences import planning
from reports.sentences.shares import given_weights, share_sentences
from tests.reports.claims import sentences_in, top
from tests.reports.studies import one_round, rated, simulated

ITEMS = tuple("ABCDE")


class Truth:
    """A study, and what can be worked out about it without the code under test."""

    def __init__(self, study):
        self.study, self.plan = study, study.plan

    def overall(self, mode):
        own = {a.title: dict(zip(a.items, a.weights, strict=False)) for a in self.study.analyses}
        for measure in self.plan.measures:
            power = 1 if measure.better == "higher" else -1
            own[measure.criterion] = {item: x**power for item, x in measure.figures.items()}
        goal = own.pop(self.study.title)
        if not own:
            return goal
        norm = max if mode == "ideal" else sum
        sums = {
            item: sum(goal[name] * each[item] / norm(each.values()) for name, each in own.items())
            for item in ITEMS
        }
        return {item: value / sum(sums.values()) for item, value in sums.items()}

    @cached_property
    def weights(self):
        return self.overall(self.plan.synthesis)

    def value(self, items):
        return sum(self.weights[item] for item in items)

    def cost(self, items):
        return sum(self.plan.costs[item] for item in items)

    def allows(self, items):
        def holds(rule):
            one, other = rule.item in items, rule.other in items
            return {
                "in": one,
                "out": not one,
                "needs": other or not one,
                "excludes": not (one and other),
            }[rule.kind]

        return self.cost(items) <= self.plan.budget and all(map(holds, self.plan.rules))

    @cached_property
    def best(self):
        sets = chain.from_iterable(combinations(ITEMS, size) for size in range(len(ITEMS) + 1))
        return max(filter(self.allows, sets), key=self.value)

    @cached_property
    def top_down(self):
        needs = {rule.item: {rule.other} for rule in self.plan.rules if rule.kind == "needs"}
        funded = {rule.item for rule in self.plan.rules if rule.kind == "in"}
        for item in sorted(ITEMS, key=self.weights.get, reverse=True):
            if self.allows(more := {*funded, item, *needs.get(item, ())}):
                funded = more
        return funded

    @property
    def unsure(self):
        chances = self.study.portfolio.chance_funded
        return {i for i, share in chances.items() if abs(share - (i in self.best)) > 0.1 + 1e-9}

    def judges(self, item):
        question = self.study.questions[0]
        at = question.items.index(item)
        return sum(any(at in j.pair for j in each.judgements) for each in question.experts)

    @property
    def thin(self):
        return {item for item in self.study.questions[0].items if self.judges(item) < 3}

    def hangs_on_mode(self, said, mode, other):
        winners = top(self.overall(other)) - top(self.weights)
        return self.plan.synthesis == mode and names(said)[0] in winners


def names(sentence):
    return re.findall("“(.*?)”", sentence)


def states(sentence, *figures):
    stated = [float(each) for each in re.findall(r"\d+(?:\.\d+)?", sentence)]
    return stated == pytest.approx(figures, abs=0.051)


CLAIMS = {
    "Proposals: ": lambda p, s: states(s, *vars(p.plan.proposed).values()),
    "The experts proposed items": lambda p, _: p.plan.proposed,
    "the least covered item": lambda p, s: (
        not p.thin and states(s, min(map(p.judges, p.study.questions[0].items)))
    ),
    "Thinly covered": lambda p, s: set(names(s)[1:]) == p.thin,
    "figures are missing": lambda p, s: (
        names(s) == [m.criterion for m in p.plan.measures if not m.figures]
    ),
    "is in the ideal mode": lambda p, s: p.hangs_on_mode(s, "ideal", "distributive"),
    "is in the distributive mode": lambda p, s: p.hangs_on_mode(s, "distributive", "ideal"),
    "in proportion to measured": lambda p, s: names(s) == [m.criterion for m in p.plan.measures],
    "The synthesis was in the ideal": lambda p, _: (
        p.weights == pytest.approx(p.study.synthesis.overall) and p.plan.synthesis == "ideal"
    ),
    "There is no portfolio": lambda p, _: (
        not p.study.synthesis.overall or p.weights.keys() != p.plan.costs.keys()
    ),
    "Nothing can be funded": lambda p, s: not p.best and states(s, p.plan.budget),
    "is left over": lambda p, s: states(
        s,
        p.plan.budget,
        len(p.best),
        100 * p.value(p.best),
        p.cost(p.best),
        p.plan.budget - p.cost(p.best),
    ),
    "this choice gains": lambda p, s: states(
        s, 100 * p.value(p.top_down), 100 * (p.value(p.best) - p.value(p.top_down))
    ),
    "would do as well": lambda p, _: p.value(p.top_down) == pytest.approx(p.value(p.best)),
    "is not proved to be the best": lambda p, _: p.study.portfolio.shortfall,
    "The rules: ": lambda p, s: names(s) == [i for rule in p.plan.rules for i in rule.items],
    "The portfolio was chosen": lambda p, _: p.study.portfolio.chosen,
    "No other set within them": lambda p, _: (
        not p.study.portfolio.shortfall and set(p.study.portfolio.chosen) == set(p.best)
    ),
    "was repeated for": lambda p, _: p.study.portfolio.chance_funded,
    "too few to tell how firm": lambda p, _: len(p.study.respondents) < 2,
    "stays in or out": lambda p, _: not p.unsure,
    "might decide otherwise": lambda p, s: set(names(s)) == p.unsure,
}


def briefed(study, plan):
    return replace(study, plan=plan, rounds=(replace(study.last_tally, plan=plan),))


def any_plan(seed):
    rng = random.Random(seed)
    experts, noise = rng.choice([1, 3, 4]), rng.choice([0.05, 0.6])
    questions = [
        simulated("Goal", ("Use", "Price"), experts, noise, seed),
        simulated("Use", rng.sample(ITEMS, 5), experts, noise, seed),
    ]
    figures = {item: rng.uniform(1, 20) for item in ITEMS}
    one, other = rng.sample(ITEMS, 2)
    plan = Plan(
        synthesis=rng.choice(["ideal", "distributive"]),
        measures=(Measure("Price", rng.choice(["lower", "higher"]), figures),),
        costs={item: rng.randint(2, 9) for item in ITEMS},
        budget=rng.randint(9, 20),
        rules=rng.choice(
            [(), *([Rule(kind, one)] for kind in ("in", "out"))]
            + [(Rule(kind, one, other),) for kind in ("needs", "excludes")]
        ),
    )
    return briefed(one_round(*questions), plan)


def split_by_mode(mode):
    """Copies share their weight in the distributive mode, and do not in the ideal one."""
    goal = rated("Goal", ("Use", "Price"), *[[(0, 1, 1.2)]] * 2)
    use = rated("Use", ITEMS, *[[(0, 1, 9), (0, 2, 1.1), (0, 3, 1.1), (0, 4, 1.1)]] * 2)
    price = Measure("Price", "higher", dict.fromkeys(ITEMS, 1) | {"B": 9})
    return briefed(one_round(goal, use), Plan(mode, (price,)))


def long_list(*sizes):
    """Each expert compares the first so many items."""
    items = tuple(f"Item {chr(97 + n)}" for n in range(22))
    chains = (tuple(Judgement(n, n + 1, 2) for n in range(size - 1)) for size in sizes)
    experts = tuple(Expert(f"key-{e}", chain, available=False) for e, chain in enumerate(chains))
    return one_round(Question("Goal", items, experts))


def unproved(study):
    stopped = replace(study)
    vars(stopped)[Dossier.portfolio.attrname] = replace(study.portfolio, shortfall=4e-7)
    return stopped


@cache
def everything_said():
    plain, lists = any_plan(0), [long_list(22, 22, 22), long_list(22, 22, 19)]
    changes = [
        {"budget": 1, "rules": ()},
        {"costs": {"A": 1}},
        {"measures": (Measure("Price", "lower", {}),), "synthesis": "ideal"},
        {"proposed": Proposed(9, 3, 7, 5)},
    ]
    studies = [
        *map(any_plan, range(14)),
        *(briefed(plain, replace(plain.plan, **change)) for change in changes),
        *map(split_by_mode, ("ideal", "distributive")),
        unproved(plain),
        *lists,
    ]
    sayers = (
        planning.portfolio_findings,
        planning.synthesis_findings,
        planning.coverage_findings,
        planning.method_sentences,
    )
    said = [(Truth(study), s) for study in studies for say in sayers for s in say(study)]
    for study in lists:
        judges = planning.judges_of(study.questions[0])
        said.append((Truth(study), planning.coverage_sentence("Goal", judges)))
    return said


@pytest.mark.parametrize("words", CLAIMS)
def test_a_sentence_appears_only_where_it_is_true(words):
    found = [(truth, sentence) for truth, sentence in everything_said() if words in sentence]
    assert found, "no study says this"
    for truth, sentence in found:
        assert CLAIMS[words](truth, sentence), sentence


def test_every_sentence_has_its_condition():
    assert [s for s in sentences_in("planning") if not any(w in s for w in CLAIMS)] == []


@pytest.mark.parametrize(
    ("shares", "rest"),
    [
        ({"A": 0.3}, " The experts divided the other 70% among “B” and “C”."),
        ({"A": 0.3, "B": 0.5}, " That leaves 20% for “C”."),
        ({"A": 0.3, "B": 0.5, "C": 0.2}, ""),
    ],
)
def test_experts_are_said_to_have_divided_only_what_they_did(shares, rest):
    study = briefed(any_plan(0), Plan(fixed=(Fixed("Goal", ("A", "B", "C"), shares),)))
    given = ", ".join(f"“{item}” {share:.0%}" for item, share in shares.items())
    assert share_sentences(study) == [
        f"Under “Goal”, these weights were given and not judged: {given}.{rest}"
    ]


@pytest.mark.parametrize(("share", "words"), [(0.5, "count equally"), (0.4, "were given")])
def test_equal_weights_are_not_put_down_to_anybody(share, words):
    fixed = Fixed("Goal", ("A", "B"), {"A": share, "B": 1 - share})
    assert words in given_weights(briefed(any_plan(0), Plan(fixed=(fixed,))))[0]
