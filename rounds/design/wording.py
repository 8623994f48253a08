"""The question that experts are asked about each pair."""

from locales import _
from models import Question, Study
from rounds.design.drafts import outline_of
from rounds.typed.outline import split_outline

STOCK_WORDINGS = ("important", "preferable", "likely")
_QUESTION_MARKS = ("?", "？", "؟")


def question_asked(study: Study, question: Question) -> str:
    wording, title = _wording(study, question), question.title
    if wording not in STOCK_WORDINGS:
        return wording
    if title.endswith(_QUESTION_MARKS):
        return title
    if question.is_rated:
        return _asked_to_rate(question, wording)
    if wording == "important":
        return _("Which matters more for “{title}”?", title=title)
    if wording == "likely":
        return _("Which is more likely for “{title}”?", title=title)
    # "Preferable for Risk" would read as a call for more risk.
    if question.position:
        return _("Thinking only of “{title}”, which is the better choice?", title=title)
    return _("“{title}”: which is the better choice?", title=title)


def rates_quality(study: Study, question: Question) -> bool:
    """Whether a rating says how good an item is, rather than how much it is something."""
    return _wording(study, question) == "preferable"


def _asked_to_rate(question: Question, wording: str) -> str:
    if wording == "important":
        return _("How important is this for “{title}”?", title=question.title)
    if wording == "likely":
        return _("How likely is this for “{title}”?", title=question.title)
    if question.position:
        return _("Thinking only of “{title}”, how good is this one?", title=question.title)
    return _("“{title}”: how good a choice is this?", title=question.title)


def _wording(study: Study, question: Question) -> str:
    """Where there are alternatives, the study's wording is for them, and criteria just matter."""
    alternatives = split_outline(outline_of(study))[1] if len(study.lists) > 1 else None
    if not alternatives:
        return study.wording
    if question.listed_items != alternatives:
        return "important"
    if question.is_rated and study.wording not in STOCK_WORDINGS:  # it is worded for a pair
        return "preferable"
    return "preferable" if study.wording == "important" else study.wording
