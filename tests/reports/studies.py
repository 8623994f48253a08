"""Dossiers of simulated studies, analysed by the real engine."""

import random
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from functools import cache
from itertools import combinations
from math import exp, log

from engine.analysis import analyse
from engine.first_answers import at_first, with_first_answers
from engine.panel import Expert, Judgement, Options, Question, pair_of
from engine.record import Change, Event, Turnout
from engine.results import Analysis
from engine.scales import nearest_grade
from reports.dossier import Dossier, Entry, Reason, Tally

START = datetime(2026, 3, 2, 9, 30, tzinfo=UTC)
SITE = ("Rainfall", "Road access", "Slope", "Elevation", "Distance to water")
NAMES = ("Olena Koval", "Marta Ruiz", "Sam Okafor", "Ivan Petrenko", "Lena Vogt", "Tom Reed")
AWKWARD = (
    "=HYPERLINK(A1) costs $5 or $\\frac{6$",
    "<script>alert(1)</script> [bold]{x}[/] :smile:",
    "Відстань до найближчої дороги з твердим покриттям, якою можна проїхати взимку "
    "й навесні без тягача",
    "🍕 Pizza \x1b[31m\u202e",
    "🚀",
    "降水量",
    "W" * 100,
)


def simulated(title, items, experts=6, noise=0.5, seed=1):
    """A question whose first item truly weighs most, and whose last least."""
    rng = random.Random(seed)
    truth = [-2 * i / len(items) for i in range(len(items))]

    def judge(a, b):
        log_ratio = truth[a] - truth[b] + rng.gauss(0, noise)
        grade = nearest_grade(exp(abs(log_ratio)))
        winner, loser = (a, b) if log_ratio > 0 else (b, a)
        return Judgement.graded(winner, loser, grade) if grade > 1 else Judgement.equal(a, b)

    pairs = list(combinations(range(len(items)), 2))
    panel = (Expert(f"key-{e}", tuple(judge(*pair) for pair in pairs)) for e in range(experts))
    return Question(title, tuple(items), tuple(panel))


def rated(title, items, *panel):
    """A question from each expert's ``(a, b, ratio)`` triples."""
    experts = (
        Expert(f"key-{e}", tuple(Judgement(*each) for each in answers))
        for e, answers in enumerate(panel)
    )
    return Question(title, tuple(items), tuple(experts))


def one_round(*questions, **options):
    chosen = Options(**options)
    closed = Tally(1, tuple(analyse(question, chosen) for question in questions))
    keys = sorted({expert.key for question in questions for expert in question.experts})
    return Dossier(
        questions[0].title, chosen, questions, (closed,), dict(zip(keys, NAMES, strict=False))
    )


def with_feedback(dossier):
    """Add a round in which the first expert keeps their answers and the others accept."""
    number = len(dossier.rounds) + 1
    at = START + timedelta(days=number)
    entries = list(dossier.entries) or [
        Entry(1, expert.key, q, judgement.pair, "answered", judgement, at=START)
        for q, question in enumerate(dossier.questions)
        for expert in question.experts
        for judgement in expert.judgements
    ]
    questions = []
    for q, question in enumerate(dossier.questions):
        answers = {e.key: {j.pair: j for j in e.judgements} for e in question.experts}
        for asked in dossier.latest(q).revisions:
            pair, action = pair_of(asked.a, asked.b), "kept"
            if asked.expert != "key-0":
                answers[asked.expert][pair], action = asked.suggestion, "accepted"
            answer = answers[asked.expert][pair]
            entries.append(
                Entry(number, asked.expert, q, pair, action, answer, asked.suggestion, at)
            )
        experts = (replace(e, judgements=tuple(answers[e.key].values())) for e in question.experts)
        present = replace(question, experts=tuple(experts))
        questions.append(with_first_answers(present, at_first(question)))
    experts, answers = len(dossier.respondents), sum(entry.round == 1 for entry in entries)
    changed = sum(entry.action == "accepted" for entry in entries)
    closed = Tally(
        number,
        tuple(analyse(question, dossier.options) for question in questions),
        at,
        turnout=Turnout(experts + 1, experts, experts, answers=answers, revised=changed),
        first_views=tuple(dossier.first_views),
        overall=dossier.overall_certainty,
    )
    return replace(
        dossier,
        questions=tuple(questions),
        rounds=(*dossier.rounds, closed),
        entries=tuple(entries),
    )


def revised_to(dossier, *questions):
    """Add a round after which the same experts' answers are those of `questions`."""
    revised = map(with_first_answers, questions, dossier.questions)
    after, experts = one_round(*revised), len(dossier.respondents)
    closed = replace(
        after.last_tally,
        number=2,
        first_views=dossier.last_tally.analyses,
        overall=dossier.overall_certainty,
        turnout=Turnout(experts, experts, experts, answers=18, revised=9),
    )
    return replace(after, rounds=(*dossier.rounds, closed))


def with_reason(dossier, text):
    reply = dossier.entries[-1]
    reason = Reason(reply.round, reply.expert, reply.question, reply.pair, text)
    return replace(dossier, reasons=(*dossier.reasons, reason))


@cache
def disagreed():
    return one_round(simulated("Where should the weather station go?", SITE, noise=0.9))


@cache
def revised():
    dossier = with_reason(with_feedback(disagreed()), "The upper road is closed all winter.")
    return replace(dossier, record=(reworded("Acess", "Road access"),))


@cache
def hierarchy():
    sites = ("North ridge", "River meadow", "Old airfield")
    questions = (
        simulated("Choose a site", ("Climate", "Cost", "Access"), noise=0.2),
        simulated("Climate", ("Rainfall", "Wind"), noise=0.2),
        simulated("Rainfall", sites, noise=0.2),
        simulated("Wind", sites[::-1], noise=1.2),
        simulated("Cost", sites[::-1], noise=0.2),
        simulated("Access", sites[1:] + sites[:1], noise=0.2),
    )
    return with_feedback(one_round(*questions))


@cache
def awkward():
    """Markup, formulas, control codes and long names in every place that users write."""
    dossier = with_feedback(one_round(simulated(AWKWARD[1], AWKWARD, noise=1.0)))
    return replace(
        with_reason(dossier, f"{AWKWARD[0]}\n{AWKWARD[1]}"),
        names={f"key-{e}": name for e, name in enumerate(AWKWARD[:6])},
        record=(reworded("=1+1", AWKWARD[1]),),
    )


def held_views(title, truth, experts, seed, bias=0.3, noise=0.3):
    """A question on which each expert has a view of their own, near the weights in `truth`."""
    rng, items = random.Random(f"{title}{seed}"), tuple(truth)

    def answers():
        view = [log(truth[item]) + rng.gauss(0, bias) for item in items]
        for a, b in combinations(range(len(items)), 2):
            gap = view[a] - view[b] + rng.gauss(0, noise)
            grade, sides = nearest_grade(exp(abs(gap))), (a, b) if gap > 0 else (b, a)
            yield Judgement.graded(*sides, grade) if grade > 1 else Judgement.equal(a, b)

    return Question(
        title, items, tuple(Expert(f"key-{e}", tuple(answers())) for e in range(experts))
    )


@cache
def weighted_criteria():
    """Five criteria of four parts each, weighed by 15 experts."""
    parts = {
        "Cost": ("Purchase price", "Running costs", "Training", "Cost of leaving"),
        "Quality": ("Reliability", "Accuracy", "Ease of use", "Documentation"),
        "Delivery": ("Lead time", "Punctuality", "Capacity", "Flexibility"),
        "Service": ("Response time", "Warranty", "Spare parts", "Local presence"),
        "Sustainability": ("Energy use", "Materials", "Labour standards", "Packaging"),
    }
    goal = held_views(
        "What makes a good supplier?", dict(zip(parts, (5, 6, 3, 2, 1), strict=True)), 15, 1
    )
    below = (
        held_views(title, dict(zip(own, (6, 3, 2, 1), strict=True)), 15, 1, bias=0.1 * number + 0.1)
        for number, (title, own) in enumerate(parts.items())
    )
    return one_round(goal, *below)


@cache
def tender():
    """Six bidders, of whom three are close."""
    bidders = ("Helix", "Fjord", "Lumen", "Atlas", "Borea", "Cobalt")
    merits = {
        "Price": (3, 6, 4, 2, 3, 1),
        "Quality": (6, 3.5, 5, 3, 1, 2),
        "Support": (4, 5, 5, 1, 2, 3),
    }
    goal = held_views(
        "Which bidder builds the portal?", {"Price": 4, "Quality": 5, "Support": 2}, 7, 2
    )
    below = (held_views(t, dict(zip(bidders, own, strict=True)), 7, 2) for t, own in merits.items())
    return one_round(goal, *below)


def expert_gone():
    before = disagreed()
    question = before.questions[0]
    after = one_round(replace(question, experts=question.experts[:1]))
    return replace(after, rounds=(*before.rounds, replace(after.rounds[0], number=2)))


def joined_later():
    before = one_round(rated("Q", "ABCD", [(0, 1, 2)], [(2, 3, 3)]))
    after = one_round(rated("Q", "ABCD", [(0, 1, 2), (1, 2, 2)], [(2, 3, 3), (0, 3, 7)]))
    return replace(after, rounds=(*before.rounds, replace(after.rounds[0], number=2)))


def in_groups(question, *groups):
    experts = (replace(e, group=group) for e, group in zip(question.experts, groups, strict=True))
    return replace(question, experts=tuple(experts))


def joined(question, *others):
    """Seat the experts of `others`, whose items are the same in any order, with the question's."""
    experts = list(question.experts)
    for other in others:
        at = [question.items.index(item) for item in other.items]
        for expert in other.experts:
            answers = tuple(replace(j, a=at[j.a], b=at[j.b]) for j in expert.judgements)
            experts.append(replace(expert, key=f"key-{len(experts)}", judgements=answers))
    return replace(question, experts=tuple(experts))


def careless(title="Where should the weather station go?"):
    """Four who take care, one who taps at random, and one who finds everything equal."""
    pairs = list(combinations(range(len(SITE)), 2))
    random_ones = [(a, b, 9 if (b - a) % 2 else 1 / 9) for a, b in pairs]
    others = rated(title, SITE, random_ones, [(a, b, 1) for a, b in pairs])
    return joined(simulated(title, SITE, experts=4, noise=0.2), others)


@cache
def stakeholders():
    farmers, title = simulated("Q", SITE, 3, 0.2), "Where should the weather station go?"
    others = simulated("Q", SITE[2:] + SITE[:2], 4, 0.3)
    question = in_groups(joined(farmers, others), *["Farmers"] * 3, *["Officials"] * 3, "Mayor")
    return one_round(replace(question, title=title), equal_say=True)


@cache
def reshaped():
    """Since the first count, an expert was removed, an item dropped and another added."""
    before = disagreed()
    title, items = before.title, (*SITE[1:], "Cost")
    question = simulated(title, items, experts=5, noise=0.2)
    changes = (
        Change("removed", "key-5"),
        Change("item_dropped", subject=SITE[0]),
        Change("item_added", subject="Cost"),
    )
    turnout = Turnout(asked=7, answered=6, finished=6, needed=5, answers=60)
    recount = replace(
        one_round(question).rounds[0],
        closed_at=START,
        recount=True,
        turnout=replace(turnout, answered=5, finished=5, removed=1, needed=4, answers=50),
        changes=changes,
    )
    return replace(
        before,
        questions=(replace(question, items=(*items, "Wind")),),
        all_items=((*SITE, "Cost", "Wind"),),
        rounds=(replace(before.rounds[0], turnout=turnout, closed_at=START), recount),
        uncounted_changes=(Change("item_added", subject="Wind"),),
        reasons=(Reason(1, "key-0", 0, (0, 1), "Rain matters."),),
        purpose="The council will build one station next spring.",
        asked_as="Which matters more for the site?",
        descriptions={"Slope": "The steepness of the last 200 m", "Cost": "To build, not to run"},
        ongoing=True,
    )


def erased(*kept):
    """Of the result, only the `kept` figures are left."""
    whole = disagreed().latest(0)
    bare = Analysis(whole.title, whole.items, whole.options, "empty", erased=1)
    left = replace(bare, **{name: getattr(whole, name) for name in kept})
    closed = Tally(1, (left,), turnout=Turnout(6, 6, 6), changes=())
    return replace(disagreed(), rounds=(closed,), uncounted_changes=(Change("erased"),))


def question_added():
    before = one_round(rated("Q", "ABC", _UP, _UP), rated("C", "UVW", _UP, _UP))
    after = one_round(rated("Q", "ABC", _UP, _UP), rated("A", "XYZ", _UP, _DOWN))
    questions = (*after.questions, rated("B", "ST"))
    rounds = (*before.rounds, replace(after.rounds[0], number=2))
    return replace(after, questions=questions, rounds=rounds)


def with_turnout(dossier, **figures):
    closed = replace(dossier.last_tally, turnout=Turnout(**figures))
    return replace(dossier, rounds=(*dossier.rounds[:-1], closed))


_UP = [(0, 1, 3), (1, 2, 3), (0, 2, 9)]
_DOWN = [(1, 0, 3), (2, 1, 3), (2, 0, 8)]
_EQUAL = [(0, 1, 1), (1, 2, 1), (0, 2, 1)]

STUDIES = {
    "agreed": lambda: one_round(rated("Q", "ABC", _UP, _UP, _UP)),
    "disagreed": disagreed,
    "revised": revised,
    "hierarchy": hierarchy,
    "awkward": awkward,
    "paper": lambda: one_round(simulated("Q", SITE[:4]), method="paper", mean="arithmetic"),
    "two items": lambda: one_round(rated("Q", "AB", [(0, 1, 3)], [(0, 1, 4)])),
    "lopsided": lambda: one_round(
        rated("Q", "ABC", [(0, 1, 1e6), (1, 2, 1e6), (2, 0, 1e6)], [(0, 1, 1e6), (1, 2, 1e6)])
    ),
    "camps": lambda: one_round(rated("Q", "ABC", _UP, _UP, _UP, _DOWN, _DOWN, _DOWN)),
    "all equal": lambda: one_round(rated("Q", "ABC", _EQUAL, _EQUAL)),
    "one expert": lambda: one_round(rated("Q", "ABC", _UP)),
    "empty": lambda: one_round(rated("Q", "ABC", [])),
    "unconnected": lambda: one_round(rated("Q", "ABCD", [(0, 1, 2)], [(2, 3, 3)])),
    "suspects": lambda: one_round(careless()),
    "cut off": lambda: one_round(careless(), max_inconsistency=0.2),
    "all cut off": lambda: one_round(
        rated("Q", "ABC", [(0, 1, 9), (1, 2, 9), (2, 0, 9)]), max_inconsistency=0.1
    ),
    "stakeholders": stakeholders,
    "reshaped": reshaped,
    "erased": lambda: erased("verdict", "weights", "agreement"),
    "wholly erased": erased,
    "question added": question_added,
    "no quorum": lambda: with_turnout(
        one_round(rated("Q", "ABC", _UP, _UP)), asked=6, answered=2, finished=2, needed=4
    ),
    "partly checked": lambda: one_round(rated("Q", "ABCD", _UP, _UP, [*_UP, (2, 3, 2)])),
    "expert gone": expert_gone,
    "joined later": joined_later,
    "unfinished hierarchy": lambda: one_round(rated("Q", "ABC", _UP, _UP), rated("A", "XY")),
    "separate questions": lambda: one_round(rated("Q", "ABC", _UP), rated("R", "XYZ", _DOWN)),
    "item named as its question": lambda: one_round(
        rated("A", "ABC", _UP), rated("B", "BYZ", _DOWN)
    ),
}
STUDIES = {name: cache(make) for name, make in STUDIES.items()}


def reworded(before, after):
    return Event(Change("reworded", before=before, after=after), 1, 0, START, "Mod")
