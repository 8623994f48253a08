"""How far the rules take a panel that is awkward: with a dissenter, or slow to accept.

Given an answers table, it simulates that panel's replies instead.
"""

import sys
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from benchmarks.markdown import print_table
from benchmarks.panels import Rng, honest_answers, question_of, true_logs
from engine.analysis import analyse
from engine.feedback.outlook import outlook
from engine.panel import Question
from engine.results import Analysis, Revision
from files.reading import read_file
from rounds.counts.course import Outcome, Situation, what_follows

SEED = 111
PANELS = 30
RUNS = 6
ROUND_LIMIT = 6
CLEAR_LEAD = 1.2
"""A winner is clear when it weighs this many times as much as the runner-up."""

Reply = Callable[[Revision], bool | None]
"""Whether a request is accepted; None for no reply."""


@dataclass(frozen=True)
class Course:
    analyses: list[Analysis]
    outcome: Outcome
    requests: int

    @property
    def follow_ups(self) -> int:
        return len(self.analyses) - 1


def follow(question: Question, reply: Reply, *, insists: bool = False) -> Course:
    """Hold follow-ups until the study ends or waits, unless its moderator `insists`."""
    analyses, requests = [], 0
    while True:
        analyses.append(analysis := analyse(question))
        view, at_limit = outlook(question, analysis), len(analyses) >= ROUND_LIMIT
        situation = Situation(
            frozenset({analysis.verdict}),
            "go_on" if insists and not at_limit else "none",
            has_requests=bool(analysis.revisions),
            camps=bool(view.camps),
            holdouts=bool(view.holdouts),
            hopeless=view.hopeless,
            at_limit=at_limit,
        )
        if (outcome := what_follows(situation)) != "follow_up":
            return Course(analyses, outcome, requests)
        requests += len(analysis.revisions)
        for revision in analysis.revisions:
            question = _replied(question, revision, reply(revision))


def _replied(question: Question, revision: Revision, accepts: bool | None) -> Question:
    expert = next(each for each in question.experts if each.key == revision.expert)
    pair = revision.suggestion.pair
    after = replace(
        expert,
        judgements=tuple(
            revision.suggestion if accepts and j.pair == pair else j for j in expert.judgements
        ),
        asked_to_revise=expert.asked_to_revise | (set() if accepts is None else {pair}),
        stood_by=expert.stood_by - {pair} if accepts else expert.stood_by | {pair},
    )
    return replace(question, experts=tuple(after if e is expert else e for e in question.experts))


def with_a_dissenter(rng: Rng, size: int, response: bool | None, *, insists: bool) -> Course:
    """The first expert believes the opposite, or anything else. The others accept everything."""
    truth = true_logs(rng, int(rng.integers(3, 7)))
    own = -truth if rng.random() < 0.5 else true_logs(rng, len(truth))
    noise = rng.choice([0.1, 0.3, 0.5])
    answers = [
        honest_answers(rng, view, noise, bias=noise / 2) for view in (own, *[truth] * (size - 1))
    ]
    question = question_of(len(truth), answers)
    dissenter = question.experts[0].key
    return follow(question, lambda r: response if r.expert == dissenter else True, insists=insists)


def clear_winner_stays(course: Course) -> bool | None:
    """None where the first round had no clear winner."""
    second, first = np.sort(course.analyses[0].weights)[-2:]
    if first < CLEAR_LEAD * second:
        return None
    return len({int(np.argmax(analysis.weights)) for analysis in course.analyses}) == 1


def rows(seed: int) -> Iterator[tuple[object, ...]]:
    rng = np.random.default_rng(seed)
    for habit, response in (("keeps", False), ("ignores", None)):
        for moderator, insists in (("stops", False), ("always goes on", True)):
            courses = [
                with_a_dissenter(rng, size, response, insists=insists)
                for size in range(3, 10)
                for _ in range(PANELS)
            ]
            stays = [
                found for course in courses if (found := clear_winner_stays(course)) is not None
            ]
            rounds = np.mean([course.follow_ups for course in courses])
            yield habit, moderator, len(courses), f"{sum(stays)} of {len(stays)}", f"{rounds:.2f}"


def real_rows(question: Question, seed: int) -> Iterator[tuple[object, ...]]:
    """Simulate the replies of a real panel, which accepts each request with the same chance."""
    rng = np.random.default_rng(seed)
    question = replace(
        question, experts=tuple(replace(e, available=True) for e in question.experts)
    )
    for share, runs in ((0.25, RUNS), (0.4, RUNS), (0.5, RUNS), (1.0, 1)):
        courses = [
            follow(question, lambda _r, share=share: rng.random() < share) for _ in range(runs)
        ]
        outcomes = ", ".join(
            f"{name} {n}" for name, n in Counter(c.outcome for c in courses).items()
        )
        each = np.mean([course.requests for course in courses]) / len(question.experts)
        yield f"{share:.0%}", runs, outcomes, max(c.follow_ups for c in courses), f"{each:.1f}"


def main() -> None:
    if len(sys.argv) > 1:
        path = Path(sys.argv[1])
        (question,) = read_file(path.read_bytes(), path.name).questions
        header = ["accepted", "runs", "outcomes", "most follow-ups", "requests a person"]
        print_table(path.name, header, real_rows(question, SEED))
        return
    header = ["the dissenter", "the moderator", "panels", "clear winners that stay", "follow-ups"]
    print_table("One dissenter among 3 to 9", header, rows(SEED))


if __name__ == "__main__":
    main()
