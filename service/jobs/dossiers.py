"""Gathering a study from the database into the plain values that exports are made from."""

from dataclasses import replace
from typing import cast

from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import Session

from engine.panel import Judgement, Pair
from engine.record import Change, Event
from handlers.records import changes_after, tally_of
from handlers.screens.record import in_words
from models import COUNTED_STATES, Answer, Expert, Reason, Request, Round, Study
from models.answers import AboutPair
from models.states import ExpertState, RequestKind
from reports import dossier
from reports.dossier import Action, Dossier, Entry, Tally
from rounds import record
from rounds.counts import basis, inputs, results, tallies
from rounds.counts.results import Results
from rounds.design import stored_plan
from rounds.design.wording import question_asked
from rounds.forms.form import forms_of, judgement_of, suggestion_of
from rounds.panel import counted_experts
from rounds.people import readers
from service.jobs.hidden_names import without_traces


def gather(session: Session, study: Study, *, with_history: bool = True) -> Dossier:
    positions = {question.id: position for position, question in enumerate(study.questions)}
    reasons = (
        select(Reason)
        .join(Expert)
        .where(Reason.question_id.in_(positions), Expert.state.in_(COUNTED_STATES))
        .where(_as_now(study, Reason))
    )
    events = [in_words(study, event) for event in record.entries(session, study)]
    names = readers.labels(session, study)
    forms = forms_of(session, counted_experts(session, study))
    entries = _entries(session, study, positions) if with_history else []
    made = [results.of_tally(session, study, t) for t in tallies.made_tallies(session, study)[::-1]]
    plan = stored_plan.plan_of(study)
    firsts = inputs.first_answers(session, study, forms)
    found = Dossier(
        title=study.title,
        options=basis.options_of(study),
        questions=tuple(inputs.with_history(row, forms, firsts) for row in study.questions),
        all_items=tuple(tuple(row.items) for row in study.questions),
        rounds=tuple(
            _tally(session, study, events, *pair) for pair in zip([None, *made], made, strict=False)
        ),
        uncounted_changes=_changes_after(events, made[-1] if made else None),
        names=names,
        ongoing=not study.ended,
        entries=tuple(entry for entry in entries if entry.expert in names),
        reasons=tuple(
            dossier.Reason(r.round, str(r.expert_id), positions[r.question_id], (r.a, r.b), r.text)
            for r in session.scalars(reasons.order_by(Reason.id))
        ),
        record=tuple(events),
        self_rated=made[-1].basis.self_rated if made else study.self_rated,
        hides_names=study.hides_names,
        minutes=study.minutes,
        purpose=study.briefing,
        asked_as="\n".join(dict.fromkeys(question_asked(study, q) for q in study.questions)),
        descriptions=study.descriptions,
        plan=plan,
    )
    if made:
        from_file = {str(key) for key, came in basis.came_from_file(session, study).items() if came}
        found = replace(found, imported=len(from_file & found.respondents))
    return without_traces(session, study, found) if study.hides_names else found


def _changes_after(events: list[Event], found: Results | None) -> tuple[Change, ...]:
    return changes_after(events, found.tally.number if found else 0)


def _tally(
    session: Session, study: Study, events: list[Event], before: Results | None, found: Results
) -> Tally:
    changes = _changes_after(events, before)
    recount = before is not None and before.tally.round == found.tally.round
    closed_at = session.get_one(Round, (study.id, found.tally.round)).closed_at
    return replace(tally_of(found, changes, recount=recount), closed_at=closed_at)


def _entries(session: Session, study: Study, positions: dict[int, int]) -> list[Entry]:
    """Return every answer and every request to revise, by round."""

    questions = study.questions

    def cell(row: Answer | Request) -> tuple[str, int, Pair]:
        return str(row.expert_id), positions[row.question_id], (row.a, row.b)

    revisions = select(Request).where(
        Request.question_id.in_(positions),
        Request.kind == RequestKind.REVISE,
        Request.round <= study.round_number,
        _as_now(study, Request),
    )
    requests = {(r.round, cell(r)): r for r in session.scalars(revisions.order_by(Request.id))}
    answers = select(Answer.__table__).where(Answer.question_id.in_(positions)).order_by(Answer.id)
    answers = answers.join(Expert).where(
        Expert.state != ExpertState.IMPORTING, _as_now(study, Answer)
    )
    entries = []
    history: dict[tuple[str, int, Pair], list[tuple[int, Judgement | None]]] = {}
    for row in session.execute(answers):
        answer = cast(Answer, row)
        judgement = judgement_of((row.a, row.b), row.flipped, row.ratio, row.scale, row.grade)
        history.setdefault(cell(answer), []).append((answer.round, judgement))
        if (answer.round, cell(answer)) not in requests:
            action: Action = "answered" if judgement else "skipped"
            entries.append(
                Entry(answer.round, *cell(answer), action, judgement, None, answer.given_at)
            )
    for (number, where), request in requests.items():
        standing = [judgement for given_in, judgement in history[where] if given_in <= number][-1]
        reply = cast(Action, request.reply or "unanswered")
        suggestion = suggestion_of(request, questions[positions[request.question_id]])
        entries.append(Entry(number, *where, reply, standing, suggestion, request.replied_at))
    return sorted(entries, key=lambda entry: entry.round)


def _as_now(study: Study, table: type[AboutPair]) -> ColumnElement[bool]:
    """Leave out the pairs of what is now rated, and the ratings of what is now compared."""
    rated = [question.id for question in study.questions if question.is_rated]
    return (table.a == table.b) == table.question_id.in_(rated)
