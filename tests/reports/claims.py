"""Every sentence that a result can contain, by a part of its wording, and when it is true.

A condition works from the answers and the engine's figures, never from the code under test. It is
given the case, and the names that the sentence quotes.
"""

import re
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
        if analysis.ratings:
            return analysis.luck or 0
        answers, rng = self.answers_in(analysis)[:24], np.random.default_rng(5)  # enough to tell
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
        if len(question.experts) * len(question.items) > 24:  # too slow
            return {self.now.items[i] for i in self.now.certainty.pivotal.values()} or top(
                self.weights
            )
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
        firsts = self.study.first_views if self.position is None else [self.first]
        return [expert.consistency_ratio or 0 for each in firsts for expert in each.counted]

    def patterns(self):
        firsts = self.study.first_views if self.position is None else [self.first]
        return {expert.pattern for each in firsts for expert in each.counted}

    @property
    def contenders(self):
        likeliest = sorted(
            self.chances or {}, key=lambda i: (-round(self.chances[i], 9), -self.weights[i])
        )
        totals = np.cumsum([self.chances[item] for item in likeliest])
        return likeliest[: np.searchsorted(totals, 0.9 - 1e-9) + 1]

    @property
    def goal(self):
        return by_item(self.all[0], self.all[0].weights)

    @property
    def points(self):
        return synthesise(self.all).scores

    @property
    def weighs_criteria(self):
        titles = {each.title for each in self.all}
        items = [item for each in self.all for item in each.items if item not in titles]
        return len(self.all) > 1 and len(set(items)) == len(items)

    def w(self, analysis):
        """Kendall's formula as textbooks give it."""
        own = np.log([e.eigenvector for e in analysis.counted if e.eigenvector]).round(7)
        above, tied = (
            (op(own[:, :, None], own[:, None])).sum(axis=2) for op in (np.greater, np.equal)
        )
        (m, n), sums = own.shape, (above + (tied + 1) / 2).sum(axis=0)
        return (
            12 * ((sums - sums.mean()) ** 2).sum() / (m**2 * (n**3 - n) - m * (tied**2 - 1).sum())
        )

    def ratios_of(self, analysis, a, b):
        names = self.question_of(analysis).items
        answers = (j for j in self.answers_in(analysis) if {names[j.a], names[j.b]} == {a, b})
        return [j.ratio if names[j.a] == a else 1 / j.ratio for j in answers]


def sentences_in(module):
    """All that a module of `reports` can say."""
    folder, _, name = module.rpartition("/")
    calls = extract_from_file(
        "python", Path(reports.__file__).with_name(folder or "sentences") / f"{name}.py"
    )
    texts = [
        text for _, found, *_ in calls for text in ([found] if isinstance(found, str) else found)
    ]
    return [re.sub("{(item|rivals)}", "“”", text) for text in texts if text and text.endswith(".")]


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
    "comes first, with": lambda c, n: top(c.weights) == set(n) and c.chances[n[0]] >= 0.9,
    "has the highest weight, ": lambda c, n: top(c.weights) == set(n) and not c.chances,
    "has the most points": lambda c, n: top(c.points) == set(n) and not c.chances,
    "points out of 100.": lambda c, n: not n or top(c.points) == set(n),
    "share first place.": lambda c, n: (
        len(top(c.weights)) > 1 and (among(top(c.weights), n) or len(top(c.weights)) > 3)
    ),
    "so there is no winner": lambda c, _: top(c.weights) == set(c.weights),
    "is ahead, but": lambda c, n: top(c.weights) == {n[0]} and c.chances[n[0]] < 0.9,
    "” could still be first": lambda c, n: set(n[1:]) == set(c.contenders) - {n[0]},
    "others could still be first": lambda c, n: len(set(c.contenders) - set(n)) > 3,
    "but by the first answers": lambda c, _: differ(c.first_weights, c.weights),
    "the same points": lambda c, _: top(c.points) == set(c.points),
    "ahead only after revisions": lambda c, n: (
        top(c.weights) == {n[0]} and n[1:] == c.contenders and n[0] not in top(c.first_weights)
    ),
    "Chance of first place: ": lambda c, n: (
        set(n) == set(c.contenders[:4]) and not differ(c.first_weights, c.weights)
    ),
    "Chance of first place, by the first": lambda c, n: (
        set(n) == set(c.contenders[:4]) and differ(c.first_weights, c.weights)
    ),
    " most, at ": lambda c, n: c.weighs_criteria and top(c.goal) <= set(n),
    "The heaviest single part": lambda c, n: c.weighs_criteria and top(c.weights) == {n[-1]},
    "could still prove heavier": lambda c, n: (
        set(n) == set(Case(c.study, 0).contenders) - top(c.goal)
    ),
    "is the heaviest is": lambda c, n: top(c.goal) == set(n) == set(Case(c.study, 0).contenders),
    "The budget of {budget} funds": lambda c, n: n[:3] == list(c.study.portfolio.chosen[:3]),
    "Nothing can be funded": lambda c, _: c.study.plan.budget < min(c.study.plan.costs.values()),
    "takes longer to work out": lambda c, _: not c.study.questions and c.study.plan.budget,
    "No place in the ranking is settled": lambda c, _: c.cuts == {0, len(c.weights)},
    "is slim": lambda c, n: c.gap > 0.8 and n == ranked(c.weights)[1:2],
    "Revisions changed first place": lambda c, _: top(c.first_weights) != top(c.weights),
    "are only rough": lambda c, _: c.chances and any(len(a.counted) < 5 for a in c.all),
    "not its ranges or chances": lambda c, _: c.weights and not c.chances and c.now.erased,
    "not parts of one decision": lambda c, _: len(synthesise(c.all).tops) > 1,
    "until every question has one": lambda c, _: not all(each.weights for each in c.all),
    "Without a result: ": lambda c, n: n == [each.title for each in c.all if not each.weights],
    "no lead to lose": lambda c, _: len(top(c.weights)) > 1,
    "No change in the weight of one": lambda c, _: not synthesise(c.all).tippings,
    "would take first place": lambda c, n: any(
        [each.criterion, each.new_winner] == n for each in synthesise(c.all).tippings
    ),
}

NEXT_STEPS = {
    "get the missing experts": lambda c, _: c.turnout.finished < c.turnout.needed,
    "ask more experts before relying": lambda c, _: not c.chances or c.verdicts() != {"agreed"},
    "let the camps hear": lambda c, _: any(each.camps for each in c.all),
    "discuss what is disputed": lambda c, _: "disagreed" in c.verdicts(),
    "choose among the leaders": lambda c, _: len({*c.contenders, *top(c.weights)}) > 1,
    "weigh the warning above": lambda c, _: c.weights and (c.now.erased or len(c.contenders) >= 1),
    "go ahead with": lambda c, n: top(c.weights) == set(n) and c.contenders == n,
    "rely on first place": lambda c, _: (
        top(c.weights) == set(c.contenders) and c.verdicts() != {"agreed"}
    ),
    "act on this result": lambda c, _: (
        c.study.plan.budget or (c.study.quorate and all(a.agreed or a.thin for a in c.all))
    ),
    "compare the items that it rates highly": lambda c, _: (
        sum(share >= 0.7 for share in c.now.ratings.high_shares) > 1
    ),
    "raise the cut-off": lambda c, _: any(each.experts and not each.counted for each in c.all),
    "collect the missing answers": lambda c, _: not all(each.weights for each in c.all),
    "raise the budget": lambda c, _: not c.study.portfolio.chosen,
    "open the portfolio": lambda c, _: not c.study.questions and c.study.portfolio.chosen,
    "review the close calls": lambda c, _: any(
        0.1 < share < 0.9 for share in c.study.portfolio.chance_funded.values()
    ),
}

DIFFERENCES = {
    "largely share one order": lambda c, _: all(not a.agreed and c.w(a) >= 0.695 for a in c.all),
    "differ on the order itself": lambda c, _: all(not a.agreed and c.w(a) < 0.695 for a in c.all),
    "differ on the order in": lambda c, n: any(c.w(a) < 0.695 for a in c.all if a.title in n),
    "mainly on how much in": lambda c, n: c.w(c.study.last_tally.titled(n[-1])) >= 0.695,
    "out of {total} is not agreed": lambda c, _: sum(a.verdict == "disagreed" for a in c.all) == 1,
    "out of {total} are not agreed": lambda c, _: sum(a.verdict == "disagreed" for a in c.all) > 1,
    "Questions without agreement": lambda c, n: (
        n == [each.title for each in c.all if each.verdict == "disagreed"]
    ),
    "Disputed: ": lambda c, n: len(set(c.ratios_of(c.now, *n))) > 1,
    "Disputed under ": lambda c, n: c.study.last_tally.titled(n[0]).verdict == "disagreed",
    "agreement was not sought there": lambda c, n: n == [a.title for a in c.all if a.thin],
    "this is their average": lambda c, _: any(each.camps for each in c.all),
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
    "until somebody rates": lambda c, n: (
        set(n) == set(c.now.items) - {c.now.items[j.a] for j in c.answers_in(c.now)}
    ),
    "Nobody has rated": lambda c, _: c.now.ratings and not c.now.experts,
    "Nobody has compared": lambda c, _: not (c.now.experts or c.now.erased),
    "links these groups of items": lambda c, _: len(c.now.groups) > 1,
    "until comparisons across the groups": lambda c, _: len(c.now.groups) > 1,
    "result was erased": lambda c, _: c.now.erased and not c.now.weights,
    "leaves out everyone": lambda c, _: c.now.experts and not c.now.counted,
}

CERTAINTY = {
    "rests on one expert": lambda c, _: len(c.now.counted) == 1,
    "were too few to say how sure": lambda c, _: not (c.chances or c.first.erased),
    "stays first when any one": lambda c, n: c.winners_without_each == set(n),
    "would come first": lambda c, n: (
        n[-1] not in top(c.weights) & top(c.first_weights)
        and (set(n[-1:]) in c.sides() or n[-1] in c.winners_without_each)
    ),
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
    "Left out for a consistency": lambda c, _: any(a.counted != a.experts for a in c.all),
    "that contradict each other came": lambda c, _: max(c.ratios()) > 0.5,
    "the rest agree": lambda c, _: not c.now.agreed and c.now.without_suspects.verdict == "agreed",
    "were left out, as they": lambda c, _: any(each.counted != each.experts for each in c.all),
    "would not be agreed": lambda c, _: c.verdicts() == {"agreed"} and not c.all_agree_uncut(),
    "that look random came from": lambda c, _: "random" in c.patterns(),
    "Nothing but “equal”": lambda c, _: "equal" in c.patterns(),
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

RATINGS = {
    " high ratings.": lambda c, _: len(c.all) == 1 and c.now.ratings.high_shares,
    ", nobody has rated": lambda c, n: (
        0 in c.study.last_tally.titled(n[0]).ratings.counts and len(n) > 1
    ),
    "The experts rated each item of": lambda c, n: n == [a.title for a in c.all if a.ratings],
    "An item's rating is the mean": lambda c, _: any(each.ratings for each in c.all),
    "Its points are that mean": lambda c, _: len(c.all) == 1 and c.now.ratings,
    "Each lowest criterion is worth": lambda c, _: len(c.all) > 1 and any(a.ratings for a in c.all),
}

RECORD = {
    " asked answered.": lambda c, _: c.turnout.asked,
    "is not on record": lambda c, _: not c.turnout.asked,
    "This round asked": lambda c, _: c.turnout.round_asked,
    "Over all rounds": lambda c, _: c.turnout.round_asked,
    "That leaves out": lambda c, _: c.turnout.removed,
    "to speak for the panel": lambda c, _: c.turnout.finished < c.turnout.needed,
    "may count twice": lambda c, _: c.turnout.maybe_twice,
    "changed after seeing": lambda c, _: c.turnout.revised,
    "was removed from the panel": lambda c, _: c.changes("removed"),
    "was put back": lambda c, _: c.changes("restored"),
    "at their own request": lambda c, _: c.changes("erased"),
    "was added from a file": lambda c, _: c.changes("imported"),
    "was taken off": lambda c, n: n[0] in {each.subject for each in c.changes("unassigned")},
    ": competence ": lambda c, _: c.changes("competence"),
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
    "Experts compared the items in pairs": lambda c, _: not any(each.ratings for each in c.all),
    "Skipped pairs were treated": lambda c, _: not all(each.ratings for each in c.all),
    "The limit on each expert's time": lambda c, _: c.study.minutes,
    "were spread evenly": lambda c, _: c.study.minutes and c.study.hides_names,
    "to find the winner": lambda c, _: (
        len(c.all) > 1 and not (c.weighs_criteria or c.study.hides_names)
    ),
    "to decide what is funded": lambda c, _: c.study.plan.budget and not c.study.hides_names,
    "to narrow all the weights": lambda c, _: len(c.all) == 1 or c.weighs_criteria,
    "those that were left thin": lambda c, _: all(each.agreed != each.thin for each in c.all),
    "Kendall's W compares": lambda c, _: any(
        sum(bool(e.eigenvector) for e in a.counted) > 1 for a in c.all
    ),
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
    "one pair or item at a time": lambda c, _: c.turnout or c.study.entries,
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
    "after a result had been seen": lambda c, _: any(each.changes for each in c.study.rounds[1:]),
    "Weights were derived": lambda c, _: any(a.weights and not a.ratings for a in c.all),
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
        and any(c.luck_of(each) < 0.01 for each in c.all)
    ),
    "do not rule out luck": lambda c, _: c.study.agreed and min(map(c.luck_of, c.all)) > 0.006,
    "It held among those": lambda c, _: c.verdicts() == {"agreed"} and not c.study.quorate,
    "It was not reached": lambda c, _: "disagreed" in c.verdicts(),
    "too few to measure it": lambda c, _: c.verdicts() - {"agreed", "disagreed"},
    "It used the answers given before": lambda c, _: c.turnout.revised,
    "come from a bootstrap": lambda c, _: any(first.certainty for first in c.study.first_views),
}

CLAIMS = (
    RANKING | NEXT_STEPS | DIFFERENCES | AGREEMENT | CERTAINTY | EXPERTS | RATINGS | RECORD | METHOD
)

ALWAYS_TRUE = (
    "The spread is the standard deviation",
    "item shares first place",  # the form for one, of a sentence about more than three
    "other could still be first",  # likewise
    "This report was made with",
    "To meet the ACCORD checklist",
)
