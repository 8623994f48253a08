"""Each sentence of a result appears somewhere, and only where it is true."""

import random
import re
from dataclasses import replace
from functools import cache
from itertools import combinations
from math import exp
from typing import get_args

import numpy as np
import pytest

from engine.panel import Expert, Judgement, Question
from engine.plan import Plan
from engine.ratings.scale import ZERO_TO_TEN
from engine.record import Change, ChangeKind
from locales import speaking
from reports.dossier import Tally
from reports.findings import Audience, about_question, findings, is_firm, label
from reports.outcome import ranking
from reports.sentences import settled, summary
from reports.sentences.methods import methods_paragraphs
from reports.sentences.record import author, change_sentence
from reports.sentences.stakeholders import group_views, stakeholder_findings
from tests.reports import studies
from tests.reports.claims import ALWAYS_TRUE, CLAIMS, Case, ranked, sentences_in
from tests.reports.studies import STUDIES, one_round, rated, revised_to, with_turnout
from tests.reports.test_record import said_by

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
    "methods",
    "ratings",
    "findings/decision",
    "findings/doubts",
    "findings/agreement",
    "findings/panel",
    "findings/next_step",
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
    dossier = with_turnout(
        studies.disagreed(), asked=0, answered=6, maybe_twice=True, round_asked=1, round_answered=0
    )
    rounds = (*dossier.rounds, replace(dossier.last_tally, recount=True, changes=changes))
    settings = {"self_rated": True, "hides_names": True, "imported": 2}
    return replace(dossier, rounds=rounds, entries=studies.revised().entries[:3], **settings)


def scored(*panel, items="ABC"):
    """A plain list on which each expert gave these marks out of 10."""
    experts = (
        Expert(
            f"key-{e}",
            tuple(Judgement.rating(i, mark + 1, ZERO_TO_TEN) for i, mark in enumerate(marks)),
        )
        for e, marks in enumerate(panel)
    )
    return one_round(Question("Q", tuple(items), tuple(experts), ZERO_TO_TEN))


def limited(dossier, **settings):
    experts = len(dossier.respondents)
    return replace(with_turnout(dossier, asked=experts, answered=experts), minutes=10, **settings)


def with_budget(budget):
    dossier = studies.tender()
    dossier = replace(
        dossier, rounds=(replace(dossier.last_tally, overall=dossier.overall_certainty),)
    )
    costs = dict(zip(dossier.synthesis.overall, (50, 40, 45, 20, 15, 10), strict=True))
    return limited(dossier, plan=Plan(costs=costs, budget=budget))


def decisions():
    """Each kind of headline, warning and next step."""
    level, firm = [[(0, 1, 1)]] * 2, [[(0, 1, 4)]] * 5
    close = [[(0, 1, ratio)] for ratio in (2, 1 / 2, 1.5, 1 / 1.2)]
    parts = rated("L", "ABC", *[UP] * 5), rated("R", "XYZ", *[DOWN] * 5)
    thin = tree(firm, [UP] * 5, [UP, DOWN])
    *agreed, disagreed = thin.analyses
    unproved = replace(with_budget(110), questions=())
    vars(unproved)["funded"] = None
    scattered = [[(0, 1, x), (1, 2, x), (0, 2, x * x)] for x in (1.2, 2, 3, 5)]
    return [
        studies.tender(),
        limited(studies.weighted_criteria()),
        *(one_round(rated("Goal", "LR", *top), *parts) for top in (level, firm, close)),
        limited(tree(firm, [UP] * 5, [UP] * 5)),
        limited(tree([[(0, 1, x)] for x in (1.2, 3, 9)], scattered, scattered), hides_names=True),
        tree([[(0, 1, 9)], [(1, 0, 9)]], [UP, DOWN], [UP, DOWN]),
        replace(thin, rounds=(Tally(1, (*agreed, replace(disagreed, thin=True))),)),
        *map(with_budget, (5, 60, 500)),
        replace(with_budget(110), questions=()),
        unproved,
        scored([9, 5, 2], [8, 5, 3], [9, 4, 2]),
        scored([9, 8, 2]),
        scored([9, 8, 2], [8, 9, 3], [9, 9, 1]),
        one_round(rated("Goal", "LQ", *firm), rated("L", "ABC", UP), *scored([9, 5]).questions),
        one_round(
            rated("Goal", "LQ", *firm),
            rated("L", "ABC", *[UP] * 5),
            *scored([9, 5, 2], [1, 9, 7], [5, 0, 10]).questions,
        ),
        scored([9, 8]),
        scored([7, 7, 7]),
        scored([]),
        one_round(rated("Q", "ABCDE", *[[(0, 1, 1), (1, 2, 1), (2, 3, 1), (3, 4, 5)]] * 2)),
        one_round(studies.held_views("Q", dict.fromkeys("ABCDEFG", 1), 3, 1)),
        one_round(
            rated(
                "Q",
                "ABC",
                [(0, 1, 1.1), (1, 2, 1), (0, 2, 1.1)],
                [(1, 0, 9), (1, 2, 9), (2, 0, 99)],
            ),
            max_inconsistency=0.1,
        ),
    ]


@cache
def corpus():
    even, agreeing = [[(0, 1, 1)]] * 2, rated("Q", "ABC", *[UP] * 6)
    special = [
        revised_to(STUDIES["camps"](), agreeing),
        revised_to(one_round(rated("Q", "ABC", *[DOWN] * 6)), agreeing),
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
        *decisions(),
    ]
    return [*(make() for make in STUDIES.values()), *special, *map(any_panel, range(45))]


def sentences_of(dossier):
    """Yield each case of the study with all that is said of it."""
    names = dossier.names
    if not dossier.questions:  # as on a screen: only what is said of the budget can be checked
        said = (each.text for each in findings(dossier, names))
        yield Case(dossier, None), [text for text in said if "the portfolio" in text]
        return
    said = [
        *(each.text for audience in Audience for each in findings(dossier, names, audience)),
        *summary.change_findings(dossier, names, None),
        *methods_paragraphs(dossier),
    ]
    yield Case(dossier, None), said
    for position in range(len(dossier.analyses)):
        groups = stakeholder_findings(group_views(dossier, position))
        yield Case(dossier, position), [*about_question(dossier, position, names), *groups]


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
    if module == "record":  # test_record.py gives each kind of change its one sentence
        sentences = [s for s in sentences if s not in said_by(change_sentence, author)]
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
            elif tiers := re.fullmatch(r"the rest form (\d+) tiers\.", clause):
                assert sum(cut > start for cut in case.cuts) == int(tiers[1])
                start = len(order)
                break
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


def test_a_disputed_pair_is_counted_as_it_was_answered():
    disputes = [
        (case, text)
        for case, text in everything_said()
        if re.match("Disputed.*(put|how far) “", text)
    ]
    for case, text in disputes:
        *title, a, b = re.findall("“(.*?)”", text)
        analysis = case.study.last_tally.titled(*title) if title else case.now
        logs = np.log(case.ratios_of(analysis, a, b)).round(9)
        figures = [
            float(x.replace(",", ""))
            for x in re.findall(r"\d[\d,]*(?:\.\d+)?", re.sub("“.*?”", "", text))
        ]
        if "outweighs" in text:
            assert figures == pytest.approx(np.exp([logs.min(), logs.max()]), abs=0.051)
        else:
            assert [*figures, 0][:3] == [(logs > 0).sum(), (logs < 0).sum(), (logs == 0).sum()]
    assert len(disputes) > 50


def test_the_label_and_the_headline_read_as_one_statement():
    seen = set()
    for dossier in corpus():
        headline, verdict = findings(dossier, {})[0].text, label(dossier)
        if re.search("could still be first|only after revisions|share first|no winner", headline):
            assert not is_firm(dossier)
            assert "is clear" not in verdict
            assert ("first place is open" in verdict) == dossier.agreed
        elif "comes first" in headline:
            assert "is open" not in verdict
            assert ("first place is clear" in verdict) == verdict.startswith("Not agreed")
        seen.update(re.findall(r"first place is (\w+)", verdict))
    assert seen == {"open", "clear"}


@pytest.mark.parametrize("language", ["uk", "es"])
def test_a_translation_says_the_same_of_the_same_names_and_figures(language):
    def substance(text, dossier):
        names = {name for each in dossier.analyses for name in (each.title, *each.items)}
        return names & set(re.findall("[“«](.*?)[”»]", text)), sorted(re.findall(r"\d", text))

    for dossier in corpus():
        english = findings(dossier, dossier.names)
        with speaking(language):
            translated = findings(dossier, dossier.names)
        for one, other in zip(english, translated, strict=True):
            assert one.kind == other.kind
            assert one.text != other.text
            assert substance(one.text, dossier) == substance(other.text, dossier), other.text
