"""Having lists rated in place of compared, and going on from a screening."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta

from sqlalchemy import delete, exists, select

from engine.ratings.scale import Level, RatingScale
from engine.record import Change
from files.score_sheet import written_scale
from locales import _
from models import Answer, Expert, Question, Study
from models.states import ExpertState
from rounds import access, reconcile, record
from rounds.act import Act
from rounds.design import drafts, stored_scales
from rounds.design.corrections import record_correction
from rounds.forms.ratings import last_scale_of, scale_of
from rounds.limits import MAX_LEVEL_DESCRIPTION, MAX_LEVEL_NAME, checked
from rounds.panel import count_experts, require_running
from rounds.people import membership
from rounds.refusal import Outdated, Refusal
from rounds.typed.outline import Outline

DOUBLE_TAP = timedelta(minutes=1)


def set_scale(act: Act, study: Study, rows: Sequence[Question], scale: RatingScale | None) -> None:
    """Have lowest criteria, or the only list, rated on `scale`; for None, compared in pairs.

    Answers of the other kind stay stored, and count again if the list is changed back.
    """
    access.require_moderator(act, study)
    require_running(study)
    if not set(rows) <= set(stored_scales.rateable(study)):
        raise Outdated
    scale = scale and _checked(scale)
    changing = [row for row in rows if scale_of(row) != scale]
    for row in changing:
        old = last_scale_of(row)
        if scale and old:
            _replace_scale(act, study, row, old, scale)
        if not (row.is_rated and scale and old and scale.marks == old.marks):
            marks = written_scale(scale) if scale and row.is_rated else None
            change = Change("rated" if scale else "compared", subject=row.title, after=marks)
            record.append(act, study, change)
        stored_scales.store(row, scale)
    if changing:
        reconcile.after_change(act, study, more_may_follow=True)


def compare_kept(act: Act, screening: Study, kept: Sequence[str], host: drafts.Host) -> Study:
    """Create a draft in which the same panel compares the `kept` items of a rated list."""
    access.require_moderator(act, screening)
    (row, *others), names = screening.lists, set(kept)
    if others or not row.is_rated or not names <= set(row.present_items):
        raise Outdated(_("The items have changed since the result. Work it out again first."))
    if len(names) < 2:
        raise Refusal(_("A list needs at least two items."))
    items = [item for item in row.present_items if item in names]
    if made := _just_made(act, screening, items):
        return made
    study = drafts.copy_study(act, screening, host)
    stored_scales.store(study.lists[0], None)
    descriptions = {name: text for name, text in study.descriptions.items() if name in names}
    drafts.replace_outline(act, study, Outline(study.title, {row.title: items}, descriptions))
    if count_experts(act.session, screening, Expert.state == ExpertState.ACTIVE):
        membership.bring_along(act, study, screening)
    return study


def _just_made(act: Act, screening: Study, items: list[str]) -> Study | None:
    """Find the draft of a first tap, so that a second does not call the panel to another."""
    assert act.actor
    for study in access.moderated_studies(act.session, act.actor):
        is_fresh = study.id > screening.id and act.now - study.created_at < DOUBLE_TAP
        if is_fresh and drafts.outline_of(study).questions == {screening.lists[0].title: items}:
            access.turn_to(act.actor, study)
            return study
    return None


def _replace_scale(
    act: Act, study: Study, row: Question, old: RatingScale, new: RatingScale
) -> None:
    """Once anybody has rated, the levels can be reworded but must keep their marks."""
    if old.marks == new.marks:
        for before, after in zip(old.levels, new.levels, strict=True):
            record_correction(act, study, _written(row, before), _written(row, after))
        return
    rated = exists().where(
        Answer.expert_id == Expert.id,
        Answer.question_id == row.id,
        Answer.a == Answer.b,
        Answer.ratio.is_not(None),
    )
    if act.session.scalar(
        select(Expert.id).filter_by(study_id=study.id).where(~Expert.is_trial, rated)
    ):
        raise Refusal(
            _(
                "“{title}” has ratings already, so the marks of its scale must stay.",
                title=row.title,
            )
        )
    act.session.execute(delete(Expert).filter_by(study_id=study.id, is_trial=True))


def _written(row: Question, level: Level) -> str:
    return " | ".join(filter(None, (f"{row.title}: {level.mark:g}", level.name, level.description)))


def _checked(scale: RatingScale) -> RatingScale:
    return RatingScale(
        tuple(
            replace(
                level,
                name=level.name and checked(level.name, MAX_LEVEL_NAME),
                description=level.description and checked(level.description, MAX_LEVEL_DESCRIPTION),
            )
            for level in scale.levels
        )
    )
