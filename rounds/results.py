"""The analyses that closed rounds have stored."""

import json
from dataclasses import replace
from typing import Any

from pydantic import TypeAdapter
from sqlalchemy import Text, func, insert, select, type_coerce
from sqlalchemy.orm import Session

from engine.results import Analysis
from models import Question, Result, Study

_ANALYSIS = TypeAdapter(Analysis)


def to_json(analysis: Analysis) -> dict[str, Any]:
    stored: dict[str, Any] = _ANALYSIS.dump_python(analysis, mode="json")
    return stored


def to_text(analysis: Analysis) -> str:
    return json.dumps(to_json(analysis))


def store_result(
    session: Session, question: Question, number: int, text: str, fingerprint: str
) -> None:
    """Store what `to_text` wrote."""
    row = {"question_id": question.id, "round": number, "fingerprint": fingerprint}
    session.execute(insert(Result).values(**row, analysis=type_coerce(text, Text)))


def from_json(result: Result, question: Question) -> Analysis:
    """Return a stored analysis under the question's present wording."""
    analysis = _ANALYSIS.validate_python(result.analysis)
    return replace(analysis, title=question.title, items=tuple(question.items))


def analysed_rounds(session: Session, study: Study) -> list[int]:
    query = select(Result.round).filter_by(question_id=study.questions[0].id)
    return list(session.scalars(query.order_by(Result.round)))


def round_analyses(session: Session, study: Study, number: int) -> list[Analysis]:
    return [from_json(session.get_one(Result, (q.id, number)), q) for q in study.questions]


def latest_results(session: Session, study: Study) -> dict[int, Result]:
    """Return them by question id; none before the first round has closed."""
    last = select(func.max(Result.round)).filter_by(question_id=study.questions[0].id)
    query = select(Result).join(Question).where(Question.study_id == study.id)
    results = session.scalars(query.where(Result.round == last.correlate(None).scalar_subquery()))
    return {result.question_id: result for result in results}


def latest_analyses(session: Session, study: Study) -> list[Analysis]:
    results = latest_results(session, study)
    return [from_json(results[q.id], q) for q in study.questions] if results else []


def first_analysis(session: Session, question: Question) -> Analysis | None:
    """Return the question's earliest analysis that has weights."""
    results = session.scalars(
        select(Result).filter_by(question_id=question.id).order_by(Result.round)
    )
    return next((from_json(r, question) for r in results.all() if r.analysis["weights"]), None)


def erase_expert(session: Session, study: Study, key: str) -> None:
    """Take one expert's own figures and answers out of past results; the group's figures stay."""
    for question in study.questions:
        for result in session.scalars(select(Result).filter_by(question_id=question.id)):
            old = from_json(result, question)
            certainty = old.certainty and replace(
                old.certainty, pivotal={k: v for k, v in old.certainty.pivotal.items() if k != key}
            )
            new = replace(
                old,
                experts=tuple(figures for figures in old.experts if figures.key != key),
                certainty=certainty,
                camps=tuple(tuple(k for k in camp if k != key) for camp in old.camps),
                revisions=tuple(r for r in old.revisions if r.expert != key),
                joining_pairs=tuple(j for j in old.joining_pairs if j.expert != key),
            )
            result.analysis, result.fingerprint = to_json(new), ""
