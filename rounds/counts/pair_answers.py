"""The answers to one pair as a result counted them, without their authors."""

from sqlalchemy import select
from sqlalchemy.orm import Session

from engine.panel import Judgement, Pair
from models import Answer
from rounds.counts.results import Results
from rounds.forms.form import judgement_of


def judgements_on(
    session: Session, found: Results, question_id: int, pair: Pair
) -> list[Judgement]:
    """`pair` holds positions in the question. The order tells nothing of who gave which."""
    analysis = found.analyses[found.index_of(question_id)]
    counted = {int(expert.key) for expert in analysis.experts}
    rows = select(Answer.expert_id, Answer.flipped, Answer.ratio, Answer.scale, Answer.grade)
    rows = rows.filter_by(question_id=question_id, a=pair[0], b=pair[1])
    latest = {
        expert_id: judgement_of(pair, flipped, ratio, scale, grade)
        for expert_id, flipped, ratio, scale, grade in session.execute(
            rows.where(Answer.round <= found.tally.round).order_by(Answer.version)
        )
        if expert_id in counted
    }
    return sorted(filter(None, latest.values()), key=lambda each: (each.a, each.ratio))
