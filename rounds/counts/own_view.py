"""An expert's own rankings and, once the study has ended, the panel's beside them."""

from dataclasses import dataclass, replace

from sqlalchemy.orm import Session

from engine.hierarchy import synthesise
from engine.panel import Options
from engine.plan import Plan
from engine.quality.own_view import own_weights
from engine.results import Analysis, Ratings
from rounds.counts.results import FEWEST_TO_HIDE_AMONG, Results, latest
from rounds.design.stored_plan import plan_of
from rounds.forms.form import Form
from rounds.forms.ratings import scale_of
from rounds.forms.sections import Section


@dataclass(frozen=True)
class OwnRanking:
    """Of one question's linked items, or without a `section` of a whole hierarchy."""

    section: Section | None
    own: dict[str, float]
    """Weights, or where anything is rated points out of 100."""
    panel: dict[str, float]
    """The same for all the items, and empty until the panel's result may be seen."""
    in_points: bool
    is_whole: bool = True
    """Whether the expert's answers cover all the items."""


def own_rankings(session: Session, form: Form) -> list[OwnRanking]:
    study = form.study
    found = latest(session, study) if study.ended and not form.expert.is_trial else None
    plan = found.plan if found else plan_of(study)
    judged = (each for section in form.sections.values() for each in _of_section(section, found))
    lists = [_with_fixed_weights(each, plan) for each in judged]
    whole = [each for each in lists if each.is_whole]
    is_tree = len(form.sections) + len(plan.measures) + len(plan.fixed) > 1
    # Measured figures, such as prices, could be read off a ranking and sway the answers.
    if is_tree and len(whole) == len(form.sections) and (found or not plan.measures):
        return [*_overall(whole, plan, found), *lists]
    return lists


def _of_section(section: Section, found: Results | None) -> list[OwnRanking]:
    question = section.question
    if not (section.assigned and section.judgements):
        return []
    if question.is_rated:
        parts = [{rating.a: 100 * rating.ratio for rating in section.judgements}]
    else:
        parts = own_weights(section.judgements)
    return [
        OwnRanking(
            section,
            {question.items[item]: figure for item, figure in part.items()},
            _panels(found, question.id) if found else {},
            question.is_rated,
            len(part) == len(question.positions),
        )
        for part in parts
    ]


def _with_fixed_weights(ranking: OwnRanking, plan: Plan) -> OwnRanking:
    """Show a list as the result uses it: the judged items share what the fixed ones leave."""
    title = ranking.section and ranking.section.question.title
    fixed = next((each for each in plan.fixed if each.parent == title), None)
    if fixed is None:
        return ranking

    def whole(figures: dict[str, float]) -> dict[str, float]:
        if figures.keys() != set(fixed.free):
            return figures
        return dict(zip(fixed.items, fixed.weights(figures).tolist(), strict=True))

    return replace(ranking, own=whole(ranking.own), panel=whole(ranking.panel))


def _panels(found: Results, question_id: int) -> dict[str, float]:
    """Of a hierarchy's question that few answered, the result would tell the others' answers."""
    if question_id not in found.rows or not found.synthesis.overall:
        return {}
    analysis = found.analyses[found.index_of(question_id)]
    if found.synthesis.criteria and len(analysis.counted) < FEWEST_TO_HIDE_AMONG:
        return {}
    figures = [100 * merit for merit in analysis.merits] or analysis.weights
    return dict(zip(analysis.items, figures, strict=True))


def _overall(lists: list[OwnRanking], plan: Plan, found: Results | None) -> list[OwnRanking]:
    own = synthesise([_as_analysis(each) for each in lists], plan)
    panel = (found.synthesis.scores or found.synthesis.overall) if found else {}
    ranking = OwnRanking(None, own.scores or own.overall, panel, bool(own.scores))
    return [ranking] if own.overall else []


def _as_analysis(ranking: OwnRanking) -> Analysis:
    assert ranking.section
    question, figures = ranking.section.question, tuple(ranking.own.values())
    scale = scale_of(question) if question.is_rated else None
    return Analysis(
        question.title,
        tuple(ranking.own),
        Options(),
        "unmeasured",
        weights=figures,
        ratings=Ratings(scale, tuple(points / 100 for points in figures)) if scale else None,
    )
