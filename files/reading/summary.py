"""A reading in words, so that its owner can see whether it is the right one."""

from engine.scales import BARE_SCALE
from files.reading.imported import Imported
from files.reading.words import quoted
from locales import _


def example(imported: Imported, *, named: bool = True) -> str | None:
    """Return the first comparison that has a direction, in which a transposed matrix shows."""
    answers = (
        (question, expert, each)
        for question in imported.questions
        for expert in question.experts
        for each in expert.judgements
        if each.ratio != 1 or each.is_rating
    )
    for question, expert, each in answers:
        a, b = (each.a, each.b) if each.ratio > 1 else (each.b, each.a)
        more, less = question.items[a], question.items[b]
        if question.scale:
            marks = {
                "mark": f"{question.scale.mark_of(each.ratio):g}",
                "top": f"{question.scale.top:g}",
            }
            said = _("{item} gets {mark} of {top}", item=more, **marks)
        elif each.scale == BARE_SCALE:
            said = _("{more} matters more than {less}", more=more, less=less)
        else:
            times = f"{round(max(each.ratio, 1 / each.ratio), 1):g}"
            said = _("{more} is {times} times {less}", more=more, times=times, less=less)
        source = [expert.key] * named + [quoted(question.title)] * (len(imported.questions) > 1)
        said += f" ({', '.join(source)})" if source else ""
        return _("Check one answer: {answer}.", answer=said)
    return None
