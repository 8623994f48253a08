"""Each sentence of a result appears somewhere, and only where it is true."""

import random
import re
from dataclasses import replace
from functools import cache
from itertools import combinations
from math import exp
from typing import get_args

import pytest

from engine.panel import Expert, Judgement, Question
from engine.record import Change, ChangeKind
from reports.outcome import ranking, standings
from reports.sentences import phrases, settled, summary, sureness
from reports.sentences.experts import expert_findings
from reports.sentences.methods import methods_paragraphs
from reports.sentences.stakeholders import group_views, stakeholder_findings
from tests.reports import studies
from tests.reports.claims import ALWAYS_TRUE, CLAIMS, Case, ranked, sentences_in
from tests.reports.studies import STUDIES, one_round, rated, revised_to, with_turnout

UP, DOWN = [(0, 1, 3), (1, 2, 3), (0, 2, 9)], [(1, 0, 3), (2, 1, 3), (2, 0, 8)]
CIRCLE, EQUAL = [(0, 1, 9), (1, 2, 9), (2, 0, 9)], [(0, 1, 1), (1, 2, 1), (0, 2, 1)]
TWINS = [(0, 1, 1), (1, 2, 3), (0, 2, 3)]
SENTENCE_MODULES = (
    "phrases",
    "sureness",
    "settled",
    "summary",
    "experts",
    "stakeholders",
    "record",
    "methods",
)


def any_panel(seed):
    """Of any size, care, coverage and settings."""
    rng = random.Random(seed)
    n, noise, skip = (
        rng.randint(2, 5),
        rng.choice([0.1, 0.35, 0.6, 2]),
        rng.choice([0, 0, 0.3, 0.7]),
    )
    truth, groups = [rng.uniform(0, 2) for _ in range(n)], rng.choice([[""], ["North", "South"]])

    def judge(a, b):
        if rng.random() < 0.03:
            return Judgement.graded(a, b, 2, 2)
        return Judgement(a, b, exp(truth[a] - truth[b] + rng.gauss(0, noise)))

    experts = (
        Expert(
            f"key-{e}",
            tuple(judge(*pair) for pair in combinations(range(n), 2) if rng.random() >= skip),
            competence=rng.choice([1, 1, 1, 3]),
            group=rng.choice(groups),
            available=False,
        )
        for e in range(rng.randint(1, 6))
    )
    return one_round(
        Question("Q", tuple("ABCDE"[:n]), tuple(experts)),
        method=rng.choice(["balanced", "balanced", "paper"]),
        max_inconsistency=rng.choice([None, None, 0.1]),
        equal_say=rng.random() < 0.3,
    )


def tree(top, left, right, **options):
    questions = rated("Goal", "LR", *top), rated("L", "XYZ", *left), rated("R", "XYZ", *right)
    return one_round(*questions, **options)


def much_changed():
    kinds = get_args(ChangeKind)
    changes = tuple(Change(kind, "key-0", "threshold", 0.7, 0.6) for kind in kinds)
    dossier = with_turnout(studies.disagreed(), asked=0, answered=6, maybe_twice=True)
    rounds = (*dossier.rounds, replace(dossier.last_tally, recount=True, changes=changes))
    settings = {"self_rated": True, "hides_names": True, "imported": 2}
    return replace(dossier, rounds=rounds, entries=studies.revised().entries[:3], **settings)


@cache
def corpus():
    even, agreeing = [[(0, 1, 1)]] * 2, rated("Q", "ABC", *[UP] * 6)
    special = [
        revised_to(STUDIES["camps"](), agreeing),
        revised_to(
            one_round(rated("Q", "ABC", DOWN, DOWN, DOWN, UP)), rated("Q", "ABC", *[UP] * 4)
        ),
        one_round(rated("Q", "ABC", [(0, 1, 1.1), (1, 2, 3)])),
        one_round(rated("Q", "ABC", TWINS, TWINS, EQUAL)),
        one_round(rated("Q", "ABC", UP, UP, CIRCLE), max_inconsistency=9),
        one_round(studies.simulated("Q", "ABCDEFGHIJ", experts=2, noise=1.5)),
        tree(even, [UP, UP], [[*DOWN[:2], (2, 0, 9)]] * 2),
        tree(even, [UP, UP, DOWN, DOWN], [UP, UP, CIRCLE], max_inconsistency=0.2),
        tree(even[:1], [UP], [UP, CIRCLE]),
        much_changed(),
    ]
    return [*(make() for make in STUDIES.values()), *special, *map(any_panel, range(45))]


def sentences_of(dossier):
    """Yield each case of the study with all that is said of it."""
    names, whole = dossier.names, Case(dossier, None)
    said = [
        *summary.answer(dossier),
        *summary.warnings(dossier),
        *summary.turnout_findings(dossier),
        *summary.cut_off_notice(dossier),
        *summary.panel_warnings(dossier, names),
        *summary.change_findings(dossier, names),
        *summary.change_findings(dossier, names, None),
        *(summary.overall_findings(dossier) if dossier.is_hierarchy else ()),
        *methods_paragraphs(dossier),
    ]
    yield whole, said
    for position, latest in enumerate(dossier.analyses):
        yield (
            Case(dossier, position),
            [
                settled.headline(standings(dossier, position)),
                *phrases.agreement_findings(latest, quorate=dossier.quorate),
                *sureness.certainty_findings(dossier.first(position), latest, names),
                *expert_findings(latest, names),
                *stakeholder_findings(group_views(dossier, position)),
            ],
        )


@cache
def everything_said():
    pairs = (pair for dossier in corpus() for pair in sentences_of(dossier))
    return [(case, sentence) for case, said in pairs for sentence in dict.fromkeys(said)]


@pytest.mark.parametrize("words", CLAIMS)
def test_a_sentence_appears_only_where_it_is_true(words):
    pattern = re.compile(re.sub(r"\\{\w+\\}", r"\\d+", re.escape(words)))
    found = [(case, sentence) for case, sentence in everything_said() if pattern.search(sentence)]
    assert found, "no study says this"
    for case, sentence in found:
        assert CLAIMS[words](case, re.findall("“(.*?)”", sentence)), sentence


@pytest.mark.parametrize("module", SENTENCE_MODULES)
def test_every_sentence_has_its_condition(module):
    sentences = sentences_in(module)
    assert sentences
    assert [s for s in sentences if not any(w in s for w in (*CLAIMS, *ALWAYS_TRUE))] == []


def test_what_is_called_settled_or_open_is_so():
    kinds = set()
    for dossier in corpus():
        sentence, case = settled.settled_sentence(ranking(dossier)), Case(dossier, None)
        if not sentence or sentence.startswith("No place"):
            continue
        order, start = ranked(case.weights), 0
        for clause in sentence.split("; "):
            if places := re.fullmatch(r"places (\d+) (?:to|and) (\d+) are (\w+)\.?", clause):
                assert int(places[1]) == start + 1
                end, is_open = int(places[2]), places[3] == "open"
            elif many := re.fullmatch(r"The top (\d+) lead, in an open order", clause):
                end, is_open = int(many[1]), True
            else:
                items = [item for item in order if f"“{item}”" in clause]
                end, is_open = start + len(items), "open order" in clause
                assert items == order[start:end]
            inner = set() if is_open else set(range(start, end))
            assert case.cuts & set(range(start, end + 1)) == {start, end} | inner, sentence
            kinds.add((start > 0, end - start > 1, is_open))
            start = end
        assert start == len(order)
    assert len(kinds) == 5
