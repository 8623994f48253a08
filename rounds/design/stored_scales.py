"""Which of a study's lists are rated, and how that follows changes of its outline."""

from collections.abc import Collection

from engine.ratings.scale import RatingScale
from files.score_sheet import written_scale
from locales import _
from models import Question, Study
from models.states import ASKED_KINDS, QuestionKind
from rounds.design import stored_plan
from rounds.forms.ratings import scale_of, to_json
from rounds.refusal import Refusal


def rateable(study: Study) -> list[Question]:
    """Return the lowest criteria that experts are asked about, or the only list."""
    lowest = stored_plan.lowest_criteria(study) if len(study.lists) > 1 else study.lists
    return [row for row in lowest if row.kind in ASKED_KINDS and not row.shares]


def rated(study: Study) -> list[Question]:
    return [row for row in study.lists if row.is_rated]


def store(row: Question, scale: RatingScale | None) -> None:
    row.kind = QuestionKind.RATED if scale else QuestionKind.COMPARED
    if scale:
        row.scale = to_json(scale)


def common_scale(study: Study) -> RatingScale | None:
    """Return the scale on which all is rated that can be, if there is one."""
    scales = {scale_of(row) for row in rateable(study)}
    return scales.pop() if len(scales) == 1 else None


def follow_outline(study: Study, before: Collection[Question], scale: RatingScale | None) -> None:
    """What was not rateable `before` takes the study's common `scale`; what is not now, none."""
    present = rateable(study)
    for row in study.lists:
        if row.is_rated and row not in present:
            store(row, None)
        elif scale and row in present and row not in before and not row.scale:
            store(row, scale)


def copy(original: Study, study: Study) -> None:
    scales = {row.title: scale_of(row) for row in original.lists}
    for row in rateable(study):
        store(row, scales.get(row.title))


def require_same(row: Question, scale: RatingScale | None) -> None:
    """Refuse a file's answers unless they are of the kind, and on the scale, that `row` takes."""
    own, title = scale_of(row), row.title
    if own and not scale:
        raise Refusal(_("“{title}” is rated, and the file compares pairs.", title=title))
    if scale and not own:
        raise Refusal(_("“{title}” is compared in pairs, and the file has ratings.", title=title))
    if scale and own and scale.marks != own.marks:
        cause = _(
            "“{title}” is rated on the scale {own}, and the file on {other}.",
            title=title,
            own=written_scale(own),
            other=written_scale(scale),
        )
        raise Refusal(cause)
