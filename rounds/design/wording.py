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
    if wording == "important":
        return _("Which matters more for “{title}”?", title=title)
    if wording == "likely":
        return _("Which is more likely for “{title}”?", title=title)
    # "Preferable for Risk" would read as a call for more risk.
    if question.position:
        return _("Thinking only of “{title}”, which is the better choice?", title=title)
    return _("“{title}”: which is the better choice?", title=title)


def _wording(study: Study, question: Question) -> str:
    """Where there are alternatives, the study's wording is for them, and criteria just matter."""
    alternatives = split_outline(outline_of(study))[1] if len(study.lists) > 1 else None
    if not alternatives:
        return study.wording
    if question.present_items != alternatives:
        return "important"
    return "preferable" if study.wording == "important" else study.wording
