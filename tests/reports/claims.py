"""Every sentence that a result can contain, by a part of its wording, and when it is true.

A condition works from the answers and the engine's figures, never from the code under test. It is
given the case, and the names that the sentence quotes.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from math import exp, log
from pathlib import Path

import numpy as np
from babel.messages.extract import extract_from_file

import reports
from engine.analysis import analyse
from engine.hierarchy import synthesise
from engine.results import Analysis
from engine.scales import unified_value
from reports.dossier import Dossier


@dataclass
class Case:
    """One question of a study, or with `position` None the study as a whole."""

    study: Dossier
    position: int | None

    @property
    def now(self) -> Analysis:
        return self.study.last_tally.analyses[self.position or 0]

    @property
    def first(self) -> Analysis:
        return self.study.first_views[self.position or 0]

    @property
    def all(self):
        return self.study.analyses if self.position is None else [self.now]

    @property
    def turnout(self):
        return self.study.last_tally.turnout

    @property
    def weights(self):
        return synthesise(self.all).overall

    @property
    def first_weights(self):
        return synthesise(self.study.first_views if self.position is None else [self.first]).overall

    @property
    def chances(self):
        if len(self.all) > 1:
            return self.study.overall_certainty and self.study.overall_certainty.chance_first
        return self.first.certainty and by_item(self.first, self.first.certainty.chance_first)

    @property
    def cuts(self):
        """The places after which both the first answers' tiers and today's weights are parted."""
        if len(self.all) > 1:
            tiers = self.study.overall_certainty.tiers
        else:
            tiers = [[self.first.items[i] for i in tier] for tier in self.first.certainty.tiers]
        tops = [{item for tier in tiers[:end] for item in tier} for end in range(len(tiers) + 1)]
        return {len(top) for top in tops if top == set(ranked(self.weights)[: len(top)])}

    @property
    def gap(self):
        best, second = sorted(self.weights.values(), reverse=True)[:2]
        return second / best

    @property
    def miss(self):
        w, answers = self.now.weights, self.answers_in(self.now)
        return exp(np.mean([log(j.ratio * w[j.b] / w[j.a]) ** 2 for j in answers]) ** 0.5)

    def question_of(self, analysis):
        return next(each for each in self.study.questions if each.title == analysis.title)

    def answers_in(self, analysis):
        counted, experts = {e.key for e in analysis.counted}, self.question_of(analysis).experts
        return [j for expert in experts if expert.key in counted for j in expert.judgements]

    def luck_of(self, analysis):
        """Fit random answers to the same pairs, with a plain solver."""
        answers, rng = self.answers_in(analysis), np.random.default_rng(5)
        ends = np.eye(len(analysis.items))
        design = np.array([ends[j.a] - ends[j.b] for j in answers])
        rows = []
        for j in answers:
            up = [log(unified_value(grade, j.scale)) for grade in range(2, j.scale + 1)]
            rows.append([log(j.ratio), *rng.choice([0, *up, *np.negative(up)], 20_000)])
        logs = np.array([rows, design @ np.linalg.lstsq(design, rows)[0]])
        given, fitted = np.sign(logs) * (np.exp(abs(logs)).clip(max=9) - 1)
        misfits = ((given - fitted) ** 2).sum(axis=0)
        return np.mean(misfits[1:] <= misfits[0] + 1e-9)

    def all_agree_uncut(self):
        uncut = replace(self.now.options, max_inconsistency=None)
        return all(analyse(self.question_of(each), uncut).agreed for each in self.all)

    @cached_property
    def winners_without_each(self):
        """Really count again. After revisions the first answers are not at hand."""
        if self.first != self.now:
            return {self.first.items[i] for i in self.first.certainty.pivotal.values()} or top(
                self.first_weights
            )
        question, found = self.question_of(self.now), set()
        for gone in self.now.counted:
            rest = tuple(replace(e, available=False) for e in question.experts if e.key != gone.key)
            result = analyse(
                replace(question, items=self.now.items, experts=rest), self.now.options
            )
            found |= top(by_item(result, result.weights))
        return found

    def failing(self):
        indices = by_item(self.now, self.now.measured_agreement)
        return {i for i, k in indices.items() if k is not None and k <= self.now.options.threshold}

    def sides(self):
        results = (self.now.everyone, self.now.without_suspects)
        return [top(by_item(self.now, side.weights)) for side in results if side]

    def group_winners(self):
        groups = self.now.stakeholders.values()
        return [top(by_item(self.now, group.weights)) for group in groups if group.weights]

    def changes(self, kind):
        counted = [change for closed in self.study.rounds for change in closed.changes]
        return [each for each in (*counted, *self.study.uncounted_changes) if each.kind == kind]

    def verdicts(self):
        return {analysis.verdict for analysis in self.all}

    def ratios(self):
        return [expert.consistency_ratio or 0 for each in self.all for expert in each.counted]


def sentences_in(module):
    """All that a module of `reports` can say."""
    calls = extract_from_file(
        "python", Path(reports.__file__).with_name("sentences") / f"{module}.py"
    )
    texts = [
        text for _, found, *_ in calls for text in ([found] if isinstance(found, str) else found)
    ]
    return [text.replace("{item}", "“”") for text in texts if text and text.endswith(".")]


def by_item(analysis, figures):
    return dict(zip(analysis.items, figures, strict=False))


def ranked(weights):
    return sorted(weights, key=weights.get, reverse=True)


def top(weights):
    return {item for item, weight in weights.items() if weight > max(weights.values()) - 1e-9}


def among(items, names):
    """Whether the names are those items. A long list of names is cut."""
    return set(names) == set(items) or (len(items) > 8 and set(names) < set(items))


def differ(one, other):
    return any(abs(one[item] - other[item]) > 1e-9 for item in one)


RANKING = {
    "There is no result.": lambda c, _: not c.weights,
    "comes first, with": lambda c, n: top(c.weights) == set(n) and c.chances[n[0]] >= 0.9,
    "has the highest weight, ": lambda c, n: top(c.weights) == set(n),
    "share first place.": lambda c, n: len(n) > 1 and among(top(c.weights), n),
    "so there is no winner": lambda c, _: top(c.weights) == set(c.weights),
    "No place in the ranking is settled": lambda c, _: c.cuts == {0, len(c.weights)},
    "It is a close call": lambda c, n: c.gap > 0.8 and 0.25 <= c.chances[n[0]] < 0.9,
    "is slim": lambda c, n: c.gap > 0.8 and n == ranked(c.weights)[1:2],
    "Judged by the first answers": lambda c, _: differ(c.first_weights, c.weights),
    "hance that a far larger": lambda c, n: top(c.weights) == set(n) and c.chances[n[0]] < 0.9,
    "Chance of coming first": lambda c, n: c.chances[n[0]] == max(c.chances.values()),
    "Revisions changed first place": lambda c, _: top(c.first_weights) != top(c.weights),
    "come from the first answers": lambda c, _: c.chances and differ(c.first_weights, c.weights),
    "are only rough": lambda c, _: c.chances and any(len(a.counted) < 5 for a in c.all),
    "not its ranges or chances": lambda c, _: c.weights and not c.chances and c.now.erased,
    "no ranges or chances for the overall": lambda c, _: c.weights and not c.chances,
    "not parts of one decision": lambda c, _: len(synthesise(c.all).tops) > 1,
    "until every question has one": lambda c, _: not all(each.weights for each in c.all),
    "no lead to lose": lambda c, _: len(top(c.weights)) > 1,
    "No change in the weight of one": lambda c, _: not synthesise(c.all).tippings,
    "would take first place": lambda c, n: any(
        [each.criterion, each.new_winner] == n for each in synthesise(c.all).tippings
    ),
}

AGREEMENT = {
    "The panel agrees on every": lambda c, _: c.now.agreed and c.study.quorate,
    "Those who answered agree": lambda c, _: c.now.agreed and not c.failing(),
    "The agreement may be luck": lambda c, _: c.now.agreed and c.luck_of(c.now) > 0.006,
    "whose agreement may be luck": lambda c, n: (
        n == [each.title for each in c.all if each.agreed and c.luck_of(each) > 0.0075]
    ),
    "agreement on any item": lambda c, _: c.failing() == set(c.now.items),
    " out of {total}: ": lambda c, n: among(c.failing(), n),
    " out of {total}. Read these": lambda c, _: "disagreed" in c.verdicts() and len(c.all) > 1,
    "not reached agreement. Read": lambda c, _: c.failing(),
    "too few to measure the panel's": lambda c, _: "unmeasured" in c.verdicts(),
    "too few answers to measure agreement on": lambda c, n: among(
        [c.now.items[i] for i in c.now.unchecked], n
    ),
    "Only one expert answered": lambda c, _: len(c.now.experts) == 1,
    "can be checked against others": lambda c, _: set(c.now.measured_agreement) == {None},
    "The lowest is": lambda c, n: (
        by_item(c.now, c.now.measured_agreement)[n[0]]
        == min(k for k in c.now.measured_agreement if k is not None)
    ),
    "by less than a quarter": lambda c, _: c.miss < 1.25,
    "by about a third": lambda c, _: 1.25 <= c.miss < 1.42,
    "by about a half": lambda c, _: 1.42 <= c.miss < 1.65,
    "by a factor of": lambda c, _: c.miss >= 1.65,
    "a random sample was used": lambda c, _: not c.now.exact,
    "Nobody has compared": lambda c, _: not (c.now.experts or c.now.erased),
    "links these groups of items": lambda c, _: len(c.now.groups) > 1,
    "until comparisons across the groups": lambda c, _: len(c.now.groups) > 1,
    "result was erased": lambda c, _: c.now.erased and not c.now.weights,
    "leaves out everyone": lambda c, _: c.now.experts and not c.now.counted,
}

CERTAINTY = {
    "rests on one expert": lambda c, _: len(c.now.counted) == 1,
    "were too few to say how sure": lambda c, _: not (c.first.certainty or c.first.erased),
    "no reason to put any item first": lambda c, _: top(c.first_weights) == set(c.now.items),
    "stays first when any one": lambda c, n: c.winners_without_each == set(n),
    "would come first": lambda c, n: n[-1] in c.winners_without_each - top(c.first_weights),
    "splits into camps:": lambda c, _: c.now.camps,
    "splits into camps on": lambda c, n: n == [each.title for each in c.all if each.camps],
    "Before revisions, the panel split": lambda c, _: c.first.camps and not c.now.camps,
    "gives first place to": lambda c, n: (
        set(n) == top(by_item(c.now, c.now.cross_check)) != top(c.weights)
    ),
    "gives the same weights": lambda c, _: np.allclose(c.now.weights, c.now.cross_check, atol=5e-4),
    "gives the same first place": lambda c, _: (
        top(by_item(c.now, c.now.cross_check)) == top(c.weights)
    ),
}

EXPERTS = {
    "leaves nobody out": lambda c, _: (
        c.now.counted == c.now.experts and max(c.ratios()) <= c.now.options.max_inconsistency
    ),
    "Left out for a consistency": lambda c, _: c.now.counted != c.now.experts,
    "were left out, as they": lambda c, _: any(each.counted != each.experts for each in c.all),
    "would not be agreed": lambda c, _: c.verdicts() == {"agreed"} and not c.all_agree_uncut(),
    "leaves experts out of": lambda c, n: n == [a.title for a in c.all if a.counted != a.experts],
    "that look random came from": lambda c, _: "random" in {e.pattern for e in c.now.counted},
    "Nothing but “equal”": lambda c, _: "equal" in {e.pattern for e in c.now.counted},
    "look random, are inconsistent or": lambda c, _: (
        max(c.ratios()) > 0.5 or any(each.suspects for each in c.all)
    ),
    "with a consistency ratio above": lambda c, _: max(c.ratios()) > 0.1,
    "but not by how much": lambda c, _: any(expert.bare_answers for expert in c.now.counted),
    "there is no result.": lambda c, _: not c.weights or set() in c.sides(),
    "share first place (": lambda c, n: len(n) > 1 and set(n) in c.sides(),
    "stays on top": lambda c, n: set(n) == top(c.weights) and set(n) in c.sides(),
    "takes first place, with": lambda c, n: set(n) != top(c.weights) and set(n) in c.sides(),
    "given an equal say": lambda c, _: c.now.options.equal_say and len(c.now.stakeholders) > 1,
    "has the highest weight in": lambda c, n: all(each == {n[0]} for each in c.group_winners()),
    "Each group's highest weight": lambda c, n: set().union(*c.group_winners()) == set(n),
    "These groups differ most on": lambda c, n: (
        c.now.items[
            np.ptp([g.weights for g in c.now.stakeholders.values() if g.weights], 0).argmax()
        ]
        == n[0]
    ),
    "for a ranking of their own": lambda c, n: not any(c.now.stakeholders[g].weights for g in n),
}

RECORD = {
    " asked answered.": lambda c, _: c.turnout.asked,
    "is not on record": lambda c, _: not c.turnout.asked,
    "That leaves out": lambda c, _: c.turnout.removed,
    "to speak for the panel": lambda c, _: c.turnout.finished < c.turnout.needed,
    "may count twice": lambda c, _: c.turnout.maybe_twice,
    "changed after seeing": lambda c, _: c.turnout.revised,
    "was removed from the panel": lambda c, _: c.changes("removed"),
    "was put back": lambda c, _: c.changes("restored"),
    "at their own request": lambda c, _: c.changes("erased"),
    "was added from a file": lambda c, _: c.changes("imported"),
    "was taken off": lambda c, n: n[0] in {each.subject for each in c.changes("unassigned")},
    "competence was changed": lambda c, _: c.changes("competence"),
    "” was added.": lambda c, n: n[0] in {each.subject for each in c.changes("item_added")},
    "was dropped": lambda c, n: n[0] in {each.subject for each in c.changes("item_dropped")},
    "in another stakeholder group": lambda c, _: c.changes("regrouped"),
    "The figures of": lambda c, _: c.changes("figures"),
    "is now measured": lambda c, _: c.changes("measured"),
    "is now judged": lambda c, _: c.changes("judged"),
    "The setting ": lambda c, _: c.changes("setting"),
    " earlier change": lambda c, _: sum(len(closed.changes) for closed in c.study.rounds) > 5,
}

METHOD = {
    "The quorum was": lambda c, _: c.turnout.needed,
    "The analysis took in": lambda c, _: not any(each.erased for each in c.all),
    "was left out of that question": lambda c, _: c.now.options.max_inconsistency is not None,
    "√(m·r/3)": lambda c, _: c.study.self_rated,
    "by the competence assigned": lambda c, _: len({e.competence for e in c.now.counted}) > 1,
    "the same competence": lambda c, _: len({e.competence for e in c.now.counted}) <= 1,
    "There was {n} round": lambda c, _: c.study.last_tally.number == 1,
    "There were {n} rounds": lambda c, _: c.study.last_tally.number > 1,
    "were recorded on": lambda c, _: len({entry.at.date() for entry in c.study.entries}) == 1,
    "were recorded from": lambda c, _: len({entry.at.date() for entry in c.study.entries}) > 1,
    "one pair at a time": lambda c, _: c.turnout or c.study.entries,
    "It shows experts neither": lambda c, _: c.turnout or c.study.entries,
    "under random numbers": lambda c, _: c.study.hides_names,
    "whose answers were whose": lambda c, _: not c.study.hides_names,
    "collected elsewhere": lambda c, _: c.study.imported,
    "while it was agreed": lambda c, _: (
        not any(
            each.agreed and each.revisions for closed in c.study.rounds for each in closed.analyses
        )
    ),
    "Between rounds": lambda c, _: any(entry.suggestion for entry in c.study.entries),
    "They could give reasons": lambda c, _: c.study.reasons,
    "after a result had been seen": lambda c, _: any(each.changes for each in c.study.rounds),
    "Weights were derived": lambda c, _: any(each.weights for each in c.all),
    "weighted geometric mean": lambda c, _: c.now.options.mean == "geometric",
    "weighted arithmetic mean": lambda c, _: c.now.options.mean == "arithmetic",
    "The “balanced” variant": lambda c, _: c.now.options.method == "balanced",
    "The “paper” variant": lambda c, _: c.now.options.method == "paper",
    "were sampled uniformly": lambda c, _: not all(each.exact for each in c.all),
    "All trees were enumerated": lambda c, _: all(each.exact for each in c.all),
    "along the hierarchy": lambda c, _: len(c.all) > 1 and c.weights,
    "Agreement was defined": lambda c, _: any(each.weights for each in c.all),
    "reached through revisions": lambda c, _: c.verdicts() == {"agreed"} and c.turnout.revised,
    "It was reached.": lambda c, _: (
        c.study.quorate
        and all(first.agreed for first in c.study.first_views)
        and min(map(c.luck_of, c.all)) < 0.01
    ),
    "do not rule out luck": lambda c, _: c.study.agreed and min(map(c.luck_of, c.all)) > 0.006,
    "It held among those": lambda c, _: c.verdicts() == {"agreed"} and not c.study.quorate,
    "It was not reached": lambda c, _: "disagreed" in c.verdicts(),
    "too few to measure it": lambda c, _: c.verdicts() - {"agreed", "disagreed"},
    "It used the answers given before": lambda c, _: c.turnout.revised,
    "come from a bootstrap": lambda c, _: any(first.certainty for first in c.study.first_views),
}

CLAIMS = RANKING | AGREEMENT | CERTAINTY | EXPERTS | RECORD | METHOD

ALWAYS_TRUE = (
    "A range says how",
    "A line parts two tiers",
    "Experts compared the items in pairs",
    "Skipped pairs were treated",
    "This report was made with",
    "To meet the ACCORD checklist",
)
