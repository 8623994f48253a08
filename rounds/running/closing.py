"""From a closed round's answers to what happens next.

`gather` only reads and `TallyInput.run` only computes, both in a worker. The rest are short.
"""

import hashlib
from dataclasses import asdict, dataclass, replace
from typing import cast

from sqlalchemy.orm import Session

from engine import panel
from engine.analysis import analyse
from engine.feedback.outlook import Outlook, outlook
from engine.plan import Plan
from engine.quality.overall import overall_certainty
from engine.record import Turnout
from engine.results import Analysis, OverallCertainty, Verdict
from models import Study, Tally
from models.dashboard import Room
from rounds import reconcile
from rounds.act import Act
from rounds.counts import basis, inputs, requests, results, tallies
from rounds.counts.basis import Basis
from rounds.counts.course import ENDINGS, Situation, Wish, what_follows
from rounds.counts.rationing import Rationing, rationing_of
from rounds.counts.results import Storable
from rounds.forms.form import forms_of
from rounds.panel import counted_experts, current_round
from rounds.running import lifecycle

_ADDITIONS = ("restored", "imported", "item_added")
"""Changes that only put agreement to a harder test."""


@dataclass(frozen=True)
class ResultIn:
    study: Study


@dataclass(frozen=True)
class Computed:
    """All that is to be stored of one count."""

    basis: Basis
    turnout: Turnout
    results: list[Storable]
    verdicts: frozenset[Verdict]
    has_requests: bool
    thinned: bool
    overall: OverallCertainty | None


@dataclass(frozen=True)
class _Task:
    """One question to analyse, with the last result's analyses by their fingerprints."""

    question_id: int
    present: panel.Question
    first: panel.Question
    known: dict[str, Analysis]
    unfinished: frozenset[int]
    """Those who still owe first answers, and so need no joining pairs."""


@dataclass(frozen=True)
class TallyInput:
    basis: Basis
    turnout: Turnout
    tasks: list[_Task]
    plan: Plan
    rationing: Rationing | None

    def run(self) -> tuple[Computed, list[requests.Ask]]:
        storable, verdicts, asks, has_requests, thinned = [], set(), [], False, False
        for task in self.tasks:
            analysis, result = self._analyse(task)
            storable.append(result)
            if not analysis.thin:
                verdicts.add(analysis.verdict)
            thinned |= self._is_thinned(analysis)
            positions = self.basis.questions[task.question_id].positions
            for ask in requests.asks_of(analysis, task.question_id, positions):
                has_requests = True
                if ask.grade or ask.expert_id not in task.unfinished:
                    asks.append(ask)
        if self.rationing:
            asks = self.rationing.rationed(asks)
        firsts = [task.first for task in self.tasks]
        overall = overall_certainty(firsts, self.basis.options, self.plan)
        found = storable, frozenset(verdicts), has_requests, thinned, overall
        return Computed(self.basis, self.turnout, *found), asks

    def _is_thinned(self, analysis: Analysis) -> bool:
        needed = round(self.basis.quorum * len(analysis.experts), 9)
        return analysis.needs_cut_off and len(analysis.counted) < needed

    def _analyse(self, task: _Task) -> tuple[Analysis, Storable]:
        options = self.basis.options
        own, first_own = _fingerprint(task.present, options), _fingerprint(task.first, options)
        analysis, first = task.known.get(own) or analyse(task.present, options), None
        if self.rationing:
            analysis = self.rationing.adjusted(task.question_id, analysis)
        if _judgements(task.first) != _judgements(task.present):
            first = task.known.get(first_own) or analyse(task.first, options)
            first = replace(first, revisions=(), joining_pairs=())
        return analysis, Storable(
            task.question_id,
            analysis.agreed,
            results.to_text(analysis),
            own,
            results.to_text(first) if first else None,
            first_own,
            Outlook() if analysis.thin else outlook(task.present, analysis),
        )


def seal(session: Session, study: Study) -> None:
    """Begin the analysis: from here on no late tap counts."""
    current_round(session, study).sealed = True
    requests.discard_prepared(session, study)  # by an earlier tally, or an attempt that broke off


def gather(session: Session, study: Study) -> TallyInput:
    forms = forms_of(session, counted_experts(session, study))
    firsts, last = inputs.first_answers(session, study, forms), results.latest(session, study)
    tasks = [
        _Task(
            row.id,
            inputs.with_history(row, forms, firsts),
            inputs.as_first_question(row, forms, firsts),
            _known(last, row.id) if last and row.id in last.rows else {},
            frozenset(f.expert.id for f in forms if f.is_unfinished(f.sections[row.id])),
        )
        for row in study.questions
    ]
    turnout = inputs.turnout(session, study, forms, firsts)
    present = basis.present_basis(session, study)
    rationing = rationing_of(study, forms, {task.question_id: task.present for task in tasks})
    return TallyInput(present, turnout, tasks, basis.plan_of(present, study), rationing)


def conclude(act: Act, study: Study, computed: Computed) -> None:
    """Store the results, then end the study, ask for more, or leave it to the moderator.

    The requests must have been prepared. If the study has changed since it was read, nothing is
    stored, and the analysis is queued again.
    """
    session = act.session
    tally = _under_way(session, study)
    if computed.basis != basis.present_basis(session, study):
        tallies.queue_analysis(session, study, tally.ordered_at)
        return
    tally.outcome = what_follows(_situation(session, study, tally, computed))
    tally.basis, tally.turnout = basis.to_json(computed.basis), asdict(computed.turnout)
    tally.overall = asdict(computed.overall) if computed.overall else None
    results.store(session, tally, computed.results)
    act.report(ResultIn(study))
    if tally.outcome == "follow_up":
        lifecycle.open_follow_up(act, study)
    elif tally.outcome in ENDINGS:
        lifecycle.end(act, study)
    else:
        reconcile.after_change(act, study, [])


def abandon(act: Act, study: Study) -> None:
    """Hand a study whose analysis keeps failing back to its moderator, who can close it again."""
    _under_way(act.session, study).outcome = "failed"
    requests.discard_prepared(act.session, study)
    act.report(lifecycle.StatusChanged(study))
    reconcile.after_change(act, study, [])


def _under_way(session: Session, study: Study) -> Tally:
    tally = tallies.last_tally(session, study)
    assert tally
    return tally


def _situation(session: Session, study: Study, tally: Tally, computed: Computed) -> Situation:
    changes = [
        change
        for last in tallies.made_tallies(session, study, 1)
        for change in basis.changes_between(session, study, basis.basis_of(last), computed.basis)
    ]
    return Situation(
        verdicts=computed.verdicts,
        wish=cast(Wish, tally.wish),
        has_requests=computed.has_requests,
        quorate=computed.turnout.quorate,
        lacks_figures=any(None in m.figures.values() for m in computed.basis.measures.values()),
        thinned=computed.thinned,
        maybe_twice=computed.turnout.maybe_twice,
        steered=any(change.kind not in _ADDITIONS for change in changes),
        camps=any(each.outlook.camps for each in computed.results),
        holdouts=any(each.outlook.holdouts for each in computed.results),
        hopeless=any(each.outlook.hopeless for each in computed.results),
        at_limit=study.round_number >= study.round_limit,
        scheduled=study.opens_at is not None,
        previews=study.previews_requests,
        in_room=session.get(Room, study.id) is not None,
    )


def _known(last: results.Results, question_id: int) -> dict[str, Analysis]:
    index, stored = last.index_of(question_id), last.rows[question_id]
    analysis = last.analyses[index]
    if analysis.thin:  # it holds no requests, and may matter by now
        return {}
    return {stored.first_fingerprint: last.first_views[index], stored.fingerprint: analysis}


def _judgements(question: panel.Question) -> list[tuple[panel.Judgement, ...]]:
    return [expert.judgements for expert in question.experts]


def _fingerprint(question: panel.Question, options: panel.Options) -> str:
    return hashlib.sha256(repr((question, options)).encode()).hexdigest()
