"""The levels of a rating scale in words."""

from engine.panel import Judgement
from engine.ratings.scale import FIVE_LEVELS, RatingScale
from locales import _
from models import Question, Study
from reports.sentences.phrases import number
from reports.sentences.ratings import mark_in_words, scale_in_full
from rounds.design.wording import rates_quality
from rounds.forms.ratings import last_scale_of


def stock_names(study: Study, question: Question) -> list[str]:
    """Return the names of the five levels, from the lowest."""
    if rates_quality(study, question):
        return [_("Very poor"), _("Poor"), _("Fair"), _("Good"), _("Very good")]
    return [_("Not at all"), _("Slightly"), _("Moderately"), _("Very"), _("Extremely")]


def names_of(study: Study, question: Question, scale: RatingScale) -> list[str]:
    """A level that is just a number has an empty name."""
    if scale == FIVE_LEVELS:
        return stock_names(study, question)
    return [level.name for level in scale.levels]


def label(mark: float, name: str) -> str:
    return f"{number(mark)} · {name}" if name else number(mark)


def rating_in_words(study: Study, question: Question, rating: Judgement) -> str:
    """Return, for example, "4 · Good" or "7 of 10"."""
    scale = last_scale_of(question)
    assert scale
    mark = scale.mark_of(rating.ratio)
    names = dict(zip(scale.marks, names_of(study, question, scale), strict=True))
    if name := names.get(mark):
        return label(mark, name)
    return mark_in_words(scale, rating.ratio)


def scale_in_words(scale: RatingScale | None) -> str:
    if scale is None:
        return _("compared in pairs")
    if scale == FIVE_LEVELS:
        return _("five levels")
    if scale.levels[0].name:
        return _("own levels")
    return scale_in_full(scale)
